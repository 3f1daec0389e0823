//! `known_table!`, for the generator's option `known_enums`.

/// Joins a generated enum and the Rust enum of its declared values. The generator writes the calls;
/// `docs/architecture.md` gives the grammar.
#[doc(hidden)]
#[macro_export]
macro_rules! known_table {
    ($known:ident of $type:ident { $($variant:ident),+ }) => {
        #[allow(deprecated, clippy::all)]
        const _: () = {
            impl $type {
                /// This value as an enum to match exhaustively, or `None` if it is not declared.
                #[inline]
                pub const fn known(self) -> ::core::option::Option<$known> {
                    $(if self.0 == $known::$variant as ::core::primitive::i32 {
                        return ::core::option::Option::Some($known::$variant);
                    })+
                    ::core::option::Option::None
                }
            }

            impl ::core::convert::From<$known> for $type {
                #[inline]
                fn from(known: $known) -> Self {
                    Self(known as ::core::primitive::i32)
                }
            }
        };
    };
}
