//! The limits and the optional checks that all formats share, with their errors and their option setters.

use super::error::Remedy;
use crate::{Error, ErrorKind};
use alloc::format;

#[derive(Clone, Copy, Debug)]
pub struct Policy {
    /// How many messages, groups and map entries may nest below the outermost message.
    pub depth: u32,
    pub size: usize,
    /// `None` scales with the input.
    pub memory: Option<usize>,
    pub allow_partial: bool,
    pub allow_invalid_utf8: bool,
}

impl Policy {
    pub const DEFAULT: Self = Self {
        depth: 100,
        size: i32::MAX as usize,
        memory: None,
        allow_partial: false,
        allow_invalid_utf8: false,
    };

    /// The policy for a message that is in memory already: only its depth is limited, to protect the stack.
    pub const HELD: Self = Self {
        size: isize::MAX as usize,
        memory: Some(usize::MAX),
        allow_partial: true,
        ..Self::DEFAULT
    };

    /// Allows missing required fields if `is_partial`, for a step that leaves that check to a later one.
    #[inline]
    pub fn partial_if(self, is_partial: bool) -> Self {
        Self { allow_partial: self.allow_partial || is_partial, ..self }
    }

    /// The bytes that reading an input of this length may allocate.
    #[inline]
    pub fn memory_for(&self, input_len: usize) -> usize {
        self.memory.unwrap_or(default_memory(input_len, 64)).min(isize::MAX as usize / 2)
    }

    /// This policy, with the default memory limit resolved for `input_len` bytes of JSON.
    ///
    /// JSON is denser than binary where it has no schema: `{"":0}` is a whole map in six bytes. The
    /// factor leaves enough for any document as a `google.protobuf.Value`.
    #[inline]
    pub fn for_json(self, input_len: usize) -> Self {
        Self { memory: self.memory.or(Some(default_memory(input_len, 256))), ..self }
    }

    #[inline]
    pub fn check_size(&self, len: usize) -> Result<(), Error> {
        if len > self.size { Err(self.too_large()) } else { Ok(()) }
    }

    #[cold]
    pub fn too_large(&self) -> Error {
        let cause = format!("the message is over the size limit of {} bytes", self.size);
        Error::new(ErrorKind::SizeLimit, cause).with_remedy(Remedy::MAX_SIZE)
    }

    #[cold]
    pub fn too_deep(&self) -> Error {
        let cause = format!("messages nest deeper than the depth limit of {}", self.depth as usize);
        Error::new(ErrorKind::DepthLimit, cause).with_remedy(Remedy::MAX_DEPTH)
    }

    #[cold]
    pub fn out_of_memory(&self, input_len: usize) -> Error {
        let cause = format!(
            "reading needs more than the memory limit of {} bytes",
            self.memory_for(input_len)
        );
        Error::new(ErrorKind::MemoryLimit, cause).with_remedy(Remedy::MAX_MEMORY)
    }

    /// Reads to the end, but never much past the size limit.
    #[cfg(feature = "std")]
    pub fn read_all(&self, reader: impl std::io::Read) -> Result<alloc::vec::Vec<u8>, Error> {
        let mut input = alloc::vec::Vec::new();
        let mut bounded = reader.take((self.size as u64).saturating_add(1));
        std::io::Read::read_to_end(&mut bounded, &mut input)?;
        self.check_size(input.len())?;
        Ok(input)
    }
}

#[inline]
fn default_memory(input_len: usize, factor: usize) -> usize {
    input_len.saturating_mul(factor).saturating_add(32 << 20)
}

impl Default for Policy {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// Defines the setters of an options type, given the field path to its `Policy`. `read` adds `max_memory`.
/// `utf8` defines `allow_invalid_utf8`, for options that read a schema's strings from binary or text.
macro_rules! policy_setters {
    (write: $($policy:ident).+) => {
        /// How many messages, groups and map entries may nest below the outermost message. The
        /// default is 100. Each level takes stack, so raise it together with the stack's size.
        #[must_use]
        pub const fn max_depth(mut self, levels: u32) -> Self {
            self.$($policy).+.depth = levels;
            self
        }

        /// The largest message, in bytes. The default is one byte under 2 GiB.
        #[must_use]
        pub const fn max_size(mut self, bytes: usize) -> Self {
            // No buffer is larger, and the cap keeps a sum of two sizes from overflowing.
            let most = isize::MAX as usize;
            self.$($policy).+.size = if bytes < most { bytes } else { most };
            self
        }

        /// Accepts messages whose required fields are not all set.
        #[must_use]
        pub const fn allow_partial(mut self, allow: bool) -> Self {
            self.$($policy).+.allow_partial = allow;
            self
        }
    };
    (utf8: $($policy:ident).+) => {
        /// Accepts a string that is not UTF-8 where the schema does not demand it: in proto2, and with
        /// `features.utf8_validation = NONE`. Binary and text keep its bytes, and JSON gets U+FFFD.
        ///
        /// It is for the verbs that take a [`MessageType`](crate::reflect::MessageType), and for writing
        /// dynamic messages.
        ///
        /// A Rust string cannot hold such a value; the generator's `string_as_bytes` makes a field that can.
        #[must_use]
        pub const fn allow_invalid_utf8(mut self, allow: bool) -> Self {
            self.$($policy).+.allow_invalid_utf8 = allow;
            self
        }
    };
    (read: $($policy:ident).+) => {
        $crate::ground::policy::policy_setters!(write: $($policy).+);

        /// How many bytes one read may allocate. The default is 32 MiB plus 64 times the input, or 256
        /// times for JSON.
        #[must_use]
        pub const fn max_memory(mut self, bytes: usize) -> Self {
            self.$($policy).+.memory = Some(bytes);
            self
        }
    };
}
pub(crate) use policy_setters;
