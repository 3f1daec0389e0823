//! The limits that every format shares, their errors, and their setters.

use crate::{Error, ErrorKind};
use alloc::format;

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// How many messages, groups and map entries may nest below the outermost message.
    pub depth: u32,
    pub size: usize,
    /// `None` scales with the input.
    pub memory: Option<usize>,
    pub allow_partial: bool,
    pub allow_invalid_utf8: bool,
}

impl Limits {
    pub const DEFAULT: Self = Self {
        depth: 100,
        size: i32::MAX as usize,
        memory: None,
        allow_partial: false,
        allow_invalid_utf8: false,
    };

    /// For a step that must leave required fields to another.
    #[inline]
    pub fn partial_if(self, is_partial: bool) -> Self {
        Self { allow_partial: self.allow_partial || is_partial, ..self }
    }

    /// The bytes that reading an input of this length may allocate.
    #[inline]
    pub fn memory_for(&self, input_len: usize) -> usize {
        let scaled = input_len.saturating_mul(64).saturating_add(32 << 20);
        self.memory.unwrap_or(scaled).min(isize::MAX as usize / 2)
    }

    #[inline]
    pub fn check_size(&self, len: usize) -> Result<(), Error> {
        if len > self.size { Err(self.too_large()) } else { Ok(()) }
    }

    #[cold]
    pub fn too_large(&self) -> Error {
        let cause = format!(
            "the message is over the size limit of {} bytes; `max_size` raises it",
            self.size
        );
        Error::new(ErrorKind::SizeLimit, cause)
    }

    #[cold]
    pub fn too_deep(&self) -> Error {
        let cause = format!(
            "messages nest deeper than the depth limit of {}; `max_depth` raises it",
            self.depth as usize
        );
        Error::new(ErrorKind::DepthLimit, cause)
    }

    #[cold]
    pub fn out_of_memory(&self, input_len: usize) -> Error {
        let cause = format!(
            "reading needs more than the memory limit of {} bytes; `max_memory` raises it",
            self.memory_for(input_len)
        );
        Error::new(ErrorKind::MemoryLimit, cause)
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

impl Default for Limits {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// The setters of an options type, given the way to its `Limits`. `read` adds the one for memory.
/// `utf8` is one more, for the options that take a schema's strings from binary or text.
macro_rules! limit_setters {
    (write: $($limits:ident).+) => {
        /// How many messages, groups and map entries may nest below the outermost message. The
        /// default is 100. Each level takes stack, so raise it together with the stack's size.
        #[must_use]
        pub const fn max_depth(mut self, levels: u32) -> Self {
            self.$($limits).+.depth = levels;
            self
        }

        /// The largest message, in bytes. The default is one byte under 2 GiB.
        #[must_use]
        pub const fn max_size(mut self, bytes: usize) -> Self {
            // No buffer is larger, and sums of sizes then have room not to overflow.
            let most = isize::MAX as usize;
            self.$($limits).+.size = if bytes < most { bytes } else { most };
            self
        }

        /// Accepts messages whose required fields are not all set.
        #[must_use]
        pub const fn allow_partial(mut self, allow: bool) -> Self {
            self.$($limits).+.allow_partial = allow;
            self
        }
    };
    (utf8: $($limits:ident).+) => {
        /// Accepts a string that is not UTF-8 where the schema does not demand it: in proto2, and with
        /// `features.utf8_validation = NONE`. Binary and text keep its bytes, and JSON gets U+FFFD.
        ///
        /// It is for the verbs that take a [`MessageType`](crate::reflect::MessageType), and for writing
        /// dynamic messages.
        ///
        /// A Rust string cannot hold such a value; the generator's `string_as_bytes` makes a field that can.
        #[must_use]
        pub const fn allow_invalid_utf8(mut self, allow: bool) -> Self {
            self.$($limits).+.allow_invalid_utf8 = allow;
            self
        }
    };
    (read: $($limits:ident).+) => {
        $crate::ground::limits::limit_setters!(write: $($limits).+);

        /// How many bytes one read may allocate. The default is 32 MiB plus 64 times the input.
        #[must_use]
        pub const fn max_memory(mut self, bytes: usize) -> Self {
            self.$($limits).+.memory = Some(bytes);
            self
        }
    };
}
pub(crate) use limit_setters;
