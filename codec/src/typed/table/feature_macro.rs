//! `needs_feature!`: names the Cargo feature that generated code finds missing.

/// Fails to compile if a Cargo feature of the runtime is off. The generator writes a call wherever an
/// option needs one: `needs_feature! { tonic for grpc_client }`. A feature that has no rule here counts
/// as off.
#[doc(hidden)]
#[macro_export]
macro_rules! needs_feature {
    (bytes for $option:ident) => {
        $crate::__unless_bytes! { $crate::__missing_feature! { bytes $option } }
    };
    (compact_str for $option:ident) => {
        $crate::__unless_compact_str! { $crate::__missing_feature! { compact_str $option } }
    };
    (prost for $option:ident) => {
        $crate::__unless_prost! { $crate::__missing_feature! { prost $option } }
    };
    (serde for $option:ident) => {
        $crate::__unless_serde! { $crate::__missing_feature! { serde $option } }
    };
    (tonic for $option:ident) => {
        $crate::__unless_tonic! { $crate::__missing_feature! { tonic $option } }
    };
    ($feature:ident for $option:ident) => {
        $crate::__missing_feature! { $feature $option }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __missing_feature {
    ($feature:ident $option:ident) => {
        ::core::compile_error! { ::core::concat!(
            "the generator option `", ::core::stringify!($option), "` needs the feature `",
            ::core::stringify!($feature), "` of rs-hpp: add `features = [\"",
            ::core::stringify!($feature), "\"]` to that dependency in Cargo.toml"
        ) }
    };
}

/// Defines macros that keep an item only when a feature is off. A `cfg` inside an exported macro
/// would test the features of the crate that calls it.
macro_rules! unless {
    ($dollar:tt $($name:ident $feature:literal,)*) => {$(
        #[cfg(feature = $feature)]
        #[doc(hidden)]
        #[macro_export]
        macro_rules! $name {
            ($dollar item:item) => {};
        }

        #[cfg(not(feature = $feature))]
        #[doc(hidden)]
        #[macro_export]
        macro_rules! $name {
            ($dollar item:item) => { $dollar item };
        }
    )*};
}

unless! { $
    __unless_bytes "bytes",
    __unless_compact_str "compact_str",
    __unless_prost "prost",
    __unless_serde "serde",
    __unless_tonic "tonic",
}
