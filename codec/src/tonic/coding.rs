//! tonic's traits, for both codecs.

use alloc::{format, string::ToString};
use core::fmt;
use core::marker::PhantomData;

use ::tonic::Status;
use ::tonic::codec::{self, DecodeBuf, EncodeBuf};
use bytes::BufMut;

use super::carried::{Carried, StaticFormOf};
use super::inbound::Inbound;
use super::{Codec, CodecWith, Options};
use crate::owning::Encoded;
use crate::typed::binary::write;
use crate::{Error, Message, OwningMessage, Shared, SharedMessage};
use rs_hpp_json_core::raw::compat;

struct Defaults;

impl Options for Defaults {}

/// `Codec` cannot be `CodecWith` with a default parameter, as `Codec::default()` would not infer it.
macro_rules! codec {
    ($codec:ident<W, R $(, $parameter:ident)?> with $options:ty) => {
        impl<W, R $(, $parameter)?> Default for $codec<W, R $(, $parameter)?> {
            fn default() -> Self {
                Self { stream: Inbound::default(), types: PhantomData }
            }
        }

        impl<W, R $(, $parameter)?> Clone for $codec<W, R $(, $parameter)?> {
            fn clone(&self) -> Self {
                Self::default()
            }
        }

        impl<W, R $(, $parameter)?> fmt::Debug for $codec<W, R $(, $parameter)?> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(stringify!($codec))
            }
        }

        // `W` and `R` are `Sent` and `Received`, but for the lifetime. The module `carried` says why.
        impl<W, R, Sent, Received $(, $parameter: Options)?> codec::Codec for $codec<W, R $(, $parameter)?>
        where
            W: Carried<Static = Sent>,
            R: Carried<Static = Received>,
            Sent: StaticFormOf<W> + Send + 'static,
            Received: StaticFormOf<R> + Send + 'static,
            $codec<Sent, Received $(, $parameter)?>: codec::Encoder<Item = Sent, Error = Status>
                + codec::Decoder<Item = Received, Error = Status>,
        {
            type Encode = Sent;
            type Decode = Received;
            type Encoder = $codec<Sent, Received $(, $parameter)?>;
            type Decoder = $codec<Sent, Received $(, $parameter)?>;

            fn encoder(&mut self) -> Self::Encoder {
                $codec::default()
            }

            fn decoder(&mut self) -> Self::Decoder {
                $codec::default()
            }
        }

        impl<W: Message, R $(, $parameter: Options)?> codec::Encoder for $codec<W, R $(, $parameter)?> {
            type Item = W;
            type Error = Status;

            fn encode(&mut self, message: W, buffer: &mut EncodeBuf<'_>) -> Result<(), Status> {
                send::<_, $options>(&message, buffer)
            }
        }

        impl<W: SharedMessage, R $(, $parameter: Options)?> codec::Encoder
            for $codec<Shared<W>, R $(, $parameter)?>
        {
            type Item = Shared<W>;
            type Error = Status;

            fn encode(&mut self, message: Shared<W>, buffer: &mut EncodeBuf<'_>) -> Result<(), Status> {
                send::<_, $options>(message.get(), buffer)
            }
        }

        impl<W: OwningMessage, R $(, $parameter: Options)?> codec::Encoder
            for $codec<Encoded<W>, R $(, $parameter)?>
        {
            type Item = Encoded<W>;
            type Error = Status;

            fn encode(&mut self, message: Encoded<W>, buffer: &mut EncodeBuf<'_>) -> Result<(), Status> {
                let checked = <$options>::WRITE.policy.check_size(message.as_bytes().len());
                checked.map_err(|error| status("write", W::FULL_NAME, &error))?;
                buffer.put_slice(message.as_bytes());
                Ok(())
            }
        }

        impl<W, R: OwningMessage $(, $parameter: Options)?> codec::Decoder
            for $codec<W, Encoded<R> $(, $parameter)?>
        {
            type Item = Encoded<R>;
            type Error = Status;

            fn decode(&mut self, buffer: &mut DecodeBuf<'_>) -> Result<Option<Encoded<R>>, Status> {
                let read = self.stream.receive(buffer, |input| <$options>::READ.keep_encoded(input));
                read.map_err(|error| status("read", R::FULL_NAME, &error))
            }
        }

        impl<W, R: OwningMessage $(, $parameter: Options)?> codec::Decoder for $codec<W, R $(, $parameter)?> {
            type Item = R;
            type Error = Status;

            fn decode(&mut self, buffer: &mut DecodeBuf<'_>) -> Result<Option<R>, Status> {
                let read = self.stream.receive(buffer, |input| <$options>::READ.from_buf(input));
                read.map_err(|error| status("read", R::FULL_NAME, &error))
            }
        }

        impl<W, R: SharedMessage $(, $parameter: Options)?> codec::Decoder
            for $codec<W, Shared<R> $(, $parameter)?>
        {
            type Item = Shared<R>;
            type Error = Status;

            fn decode(&mut self, buffer: &mut DecodeBuf<'_>) -> Result<Option<Shared<R>>, Status> {
                let read = self.stream.receive(buffer, |input| <$options>::READ.from_shared(input));
                read.map_err(|error| status("read", R::FULL_NAME, &error))
            }
        }
    };
}

codec!(Codec<W, R> with Defaults);
codec!(CodecWith<W, R, O> with O);

fn send<M: Message, O: Options>(message: &M, buffer: &mut EncodeBuf<'_>) -> Result<(), Status> {
    write::to_buf(message, buffer, EncodeBuf::reserve, &O::WRITE.policy)
        .map_err(|error| status("write", M::FULL_NAME, &error))
}

/// Converts `error` to a gRPC status. A status travels in an HTTP header, so the middle of a long
/// field path is cut out.
#[cold]
fn status(verb: &str, full_name: &str, error: &Error) -> Status {
    const END: usize = 80;

    let (path, mut text) = (error.path(), error.to_string());
    if path.len() > 2 * END {
        let middle = compat::floor_char_boundary(path, END)
            ..compat::ceil_char_boundary(path, path.len() - END);
        text.replace_range(middle, "...");
    }
    Status::internal(format!("cannot {verb} {full_name}: {text}"))
}
