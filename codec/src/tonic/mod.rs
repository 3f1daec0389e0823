//! The codec that carries messages over gRPC with tonic.
//!
//! Generated clients and servers use it already. Name it only in code written by hand, or as the
//! `codec_path` of `tonic_build::manual`. [`Options`] sets its limits.

mod carried;
mod coding;
mod inbound;
mod watch;

use core::marker::PhantomData;

use crate::binary;
use inbound::Inbound;
#[doc(hidden)]
pub use watch::watch as __watch;

/// Writes `W` and reads `R` in the binary format. Each is an owning message, a
/// [`Shared`](crate::Shared) one or an [`Encoded`](crate::owning::Encoded) one. A large message that
/// is `Shared`, or has `Bytes` fields, stays in tonic's buffer. A small one is copied out, so that keeping
/// it does not keep that buffer.
///
/// A message that cannot be read or written gives the status `INTERNAL`. After one that cannot be read,
/// the stream delivers no more messages. Stop reading it then: in a later call, tonic buffers all that the
/// peer still sends.
///
/// ```
/// use rs_hpp::owning::google::protobuf::{Empty, Timestamp};
///
/// // For `tonic::client::Grpc::unary`, on a method that takes nothing and gives the time.
/// let codec = rs_hpp::tonic::Codec::<Empty, Timestamp>::default();
/// ```
pub struct Codec<W, R> {
    stream: Inbound,
    types: PhantomData<fn(W) -> R>,
}

/// A [`Codec`] with the limits of `O`.
///
/// ```
/// use rs_hpp::owning::google::protobuf::Struct;
/// # struct Roomy;
/// # impl rs_hpp::tonic::Options for Roomy {}
///
/// let codec = rs_hpp::tonic::CodecWith::<Struct, Struct, Roomy>::default();
/// ```
pub struct CodecWith<W, R, O> {
    stream: Inbound,
    types: PhantomData<fn(W, O) -> R>,
}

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
    /// For the messages that the client or the server receives.
    const READ: binary::ReadOptions<'static> = binary::ReadOptions::new();
    /// For the messages that the client or the server sends.
    const WRITE: binary::WriteOptions = binary::WriteOptions::new();
}
