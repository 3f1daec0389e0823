//! Where written bytes go.

use crate::Error;

/// Where a [`Writer`](crate::Writer) can write: any `std::io::Write`. Without the `std` feature it
/// is `Vec<u8>` or `&mut Vec<u8>`. It cannot be implemented outside this crate.
///
/// ```
/// use rs_hpp_json_core::{Error, Output, Writer};
///
/// fn write_id(writer: &mut Writer<impl Output>, id: u64) -> Result<(), Error> {
///     writer.key("id").and_then(|writer| writer.u64(id)).map(drop)
/// }
/// ```
pub trait Output: sealed::Output {}

impl<W: sealed::Output> Output for W {}

mod sealed {
    pub trait Output {
        fn put(&mut self, bytes: &[u8]) -> Result<(), crate::Error>;

        fn flush_all(&mut self) -> Result<(), crate::Error> {
            Ok(())
        }
    }
}

#[cfg(feature = "std")]
impl<W: std::io::Write> sealed::Output for W {
    fn put(&mut self, bytes: &[u8]) -> Result<(), Error> {
        Ok(self.write_all(bytes)?)
    }

    fn flush_all(&mut self) -> Result<(), Error> {
        Ok(self.flush()?)
    }
}

#[cfg(not(feature = "std"))]
impl sealed::Output for alloc::vec::Vec<u8> {
    fn put(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.extend_from_slice(bytes);
        Ok(())
    }
}

#[cfg(not(feature = "std"))]
impl sealed::Output for &mut alloc::vec::Vec<u8> {
    fn put(&mut self, bytes: &[u8]) -> Result<(), Error> {
        (**self).put(bytes)
    }
}
