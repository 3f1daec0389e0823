//! The codec that carries messages over gRPC with tonic.
//!
//! Generated clients and servers use it already. Name it only in code written by hand, or as the
//! `codec_path` of `tonic_build::manual`. [`Options`] sets its limits.

mod carried;
mod coding;
mod watch;

use core::marker::PhantomData;

use crate::binary;
#[doc(hidden)]
pub use watch::watch as __watch;

/// Writes `W` and reads `R` in the binary format. Each is an owning message or a
/// [`Shared`](crate::Shared) one. What is shared, and `Bytes` fields, stay in tonic's buffer.
///
/// A message that cannot be read or written ends its call with the status `INTERNAL`.
///
/// ```
/// use rs_hpp::owning::google::protobuf::{Empty, Timestamp};
///
/// // For `tonic::client::Grpc::unary`, on a method that takes nothing and gives the time.
/// let codec = rs_hpp::tonic::Codec::<Empty, Timestamp>::default();
/// ```
pub struct Codec<W, R>(PhantomData<fn(W) -> R>);

/// A [`Codec`] with the limits of `O`.
///
/// ```
/// use rs_hpp::owning::google::protobuf::Struct;
/// # struct Roomy;
/// # impl rs_hpp::tonic::Options for Roomy {}
///
/// let codec = rs_hpp::tonic::CodecWith::<Struct, Struct, Roomy>::default();
/// ```
pub struct CodecWith<W, R, O>(PhantomData<fn(W, O) -> R>);

/// How a codec reads and writes. The generator's option `grpc_options` names the type for a service.
///
/// ```
/// use rs_hpp::binary::ReadOptions;
///
/// struct Roomy;
///
/// impl rs_hpp::tonic::Options for Roomy {
///     const READ: ReadOptions<'static> = ReadOptions::new().max_memory(1 << 30);
/// }
/// ```
pub trait Options: 'static {
    /// For what a side receives.
    const READ: binary::ReadOptions<'static> = binary::ReadOptions::new();
    /// For what a side sends.
    const WRITE: binary::WriteOptions = binary::WriteOptions::new();
}
