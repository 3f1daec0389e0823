//! `prost_table!`, which only the generator's option `prost` puts in generated code.

/// Implements prost's traits for one owning message, given its package and its name in the schema.
/// `shares_input` says that it may have fields that are `Bytes`.
#[cfg(feature = "prost")]
#[doc(hidden)]
#[macro_export]
macro_rules! prost_table {
    ($message:ident = $package:literal $name:literal) => {
        $crate::prost_table! { @traits $message $package $name false }
    };
    ($message:ident = $package:literal $name:literal [shares_input]) => {
        $crate::prost_table! { @traits $message $package $name true }
    };
    (@traits $message:ident $package:literal $name:literal $shares:literal) => {
        #[allow(deprecated)]
        const _: () = {
            use $crate::__private::prost as __prost;
            type __Decoded<T> = ::core::result::Result<T, __prost::DecodeError>;

            impl __prost::Message for $message {
                #[inline]
                fn encoded_len(&self) -> ::core::primitive::usize {
                    __prost::encoded_len(self)
                }

                #[inline]
                fn encode_to_vec(&self) -> __prost::Vec<::core::primitive::u8> {
                    __prost::encode_to_vec(self)
                }

                fn encode(
                    &self,
                    buf: &mut impl __prost::BufMut,
                ) -> ::core::result::Result<(), __prost::EncodeError> {
                    __prost::encode(self, buf)
                }

                fn encode_raw(&self, buf: &mut impl __prost::BufMut) {
                    __prost::encode_raw(self, buf);
                }

                #[inline]
                fn decode(buf: impl __prost::Buf) -> __Decoded<Self> {
                    __prost::decode::<Self, $shares>(buf)
                }

                fn merge(&mut self, buf: impl __prost::Buf) -> __Decoded<()> {
                    __prost::merge::<Self, $shares>(self, buf)
                }

                fn merge_length_delimited(&mut self, buf: impl __prost::Buf) -> __Decoded<()> {
                    __prost::merge_length_delimited::<Self, $shares>(self, buf)
                }

                fn merge_field(
                    &mut self,
                    number: ::core::primitive::u32,
                    wire_type: __prost::WireType,
                    buf: &mut impl __prost::Buf,
                    _: __prost::DecodeContext,
                ) -> __Decoded<()> {
                    __prost::merge_field(self, number, wire_type, buf)
                }

                #[inline]
                fn clear(&mut self) {
                    *self = Self::DEFAULT;
                }
            }

            impl __prost::Name for $message {
                const NAME: &'static ::core::primitive::str = $name;
                const PACKAGE: &'static ::core::primitive::str = $package;

                #[inline]
                fn full_name() -> __prost::String {
                    ::core::convert::From::from(<Self as $crate::Message>::FULL_NAME)
                }

                #[inline]
                fn type_url() -> __prost::String {
                    __prost::type_url(<Self as $crate::Message>::FULL_NAME)
                }
            }
        };
    };
}

/// Without the feature `prost` this expands to nothing. The runtime's own types then lack the
/// traits, and other generated code gets a compile error from its `needs_feature!`.
#[cfg(not(feature = "prost"))]
#[doc(hidden)]
#[macro_export]
macro_rules! prost_table {
    ($($table:tt)*) => {};
}
