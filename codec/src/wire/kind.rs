//! One marker type for each protobuf type. Each format implements its field codecs on these.

use core::marker::PhantomData;

/// A number, a bool or an enum.
pub struct Scalar<S>(PhantomData<S>);
pub struct Str;
pub struct Bytes;
/// A string field that is generated as bytes: text in JSON, and unchecked in binary.
pub struct StrBytes;
/// A sub-message, written as a group if `GROUP`.
pub struct Nested<M, const GROUP: bool>(PhantomData<M>);
/// A sub-message that stays encoded. A value that is there already is joined with the next, unless the
/// kind `REPLACES` it for `read_into`.
pub struct Encoded<M, const REPLACES: bool>(PhantomData<M>);

pub struct Double;
pub struct Float;
pub struct Int32;
pub struct Int64;
pub struct Uint32;
pub struct Uint64;
pub struct Sint32;
pub struct Sint64;
pub struct Fixed32;
pub struct Fixed64;
pub struct Sfixed32;
pub struct Sfixed64;
pub struct Bool;
pub struct Enum<E>(PhantomData<E>);
