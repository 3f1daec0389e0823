//! The options of writing binary, and the verbs that apply them.

use crate::ground::policy::{Policy, policy_setters};
use crate::typed::binary::write;
use crate::{Error, Writable};
use alloc::vec::Vec;

/// How binary is written.
///
/// ```
/// use rs_hpp::owning::google::protobuf::StringValue;
///
/// let small = rs_hpp::binary::WriteOptions::new().max_size(4);
/// assert!(small.to_vec(&StringValue::from("Ada")).is_err());
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct WriteOptions {
    pub(crate) policy: Policy,
}

impl WriteOptions {
    /// The default limits.
    pub const fn new() -> Self {
        Self { policy: Policy::DEFAULT }
    }

    policy_setters!(write: policy);

    /// See [`to_vec`](super::to_vec).
    #[inline]
    pub fn to_vec<M: Writable>(&self, message: &M) -> Result<Vec<u8>, Error> {
        write::to_vec(message, &self.policy)
    }

    /// See [`append`](super::append).
    #[inline]
    pub fn append<M: Writable>(&self, message: &M, buffer: &mut Vec<u8>) -> Result<(), Error> {
        write::append(message, buffer, &self.policy)
    }

    /// See [`to_slice`](super::to_slice).
    pub fn to_slice<M: Writable>(&self, message: &M, buffer: &mut [u8]) -> Result<usize, Error> {
        let (len, capacity) = (self.encoded_len(message)?, buffer.len());
        write::fill(
            message,
            buffer.get_mut(..len).ok_or_else(|| Error::buffer_too_small(len, capacity))?,
            &self.policy,
        )
    }

    /// See [`to_writer`](super::to_writer).
    #[cfg(feature = "std")]
    pub fn to_writer<M: Writable>(
        &self,
        mut writer: impl std::io::Write,
        message: &M,
    ) -> Result<(), Error> {
        Ok(writer.write_all(&self.to_vec(message)?)?)
    }

    /// See [`to_buf`](super::to_buf).
    #[cfg(feature = "bytes")]
    pub fn to_buf<M: Writable>(
        &self,
        message: &M,
        buf: &mut impl bytes::BufMut,
    ) -> Result<(), Error> {
        write::to_buf(message, buf, |_, _| {}, &self.policy)
    }

    /// See [`encoded_len`](super::encoded_len).
    #[inline]
    pub fn encoded_len<M: Writable>(&self, message: &M) -> Result<usize, Error> {
        write::encoded_len(message, &self.policy)
    }
}
