//! Which vectors the kernels may use.
//!
//! With `std` the processor is asked once, and the environment variable `RS_HPP_VECTORS` can cap the
//! answer: `base` allows only what every processor of the target has, and `wide` also AVX2 or NEON's
//! shuffles. Without `std`, the target's features decide at compile time.

#![allow(dead_code, reason = "no target has every level, and some have none to ask about")]

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Base = 1,
    /// AVX2 with BMI, or NEON.
    Wide,
    /// AVX-512 with VBMI and VBMI2.
    Avx512,
}

#[cfg(feature = "std")]
#[inline(always)]
pub(super) fn has(level: Level) -> bool {
    use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

    static FOUND: AtomicU8 = AtomicU8::new(0);

    #[cold]
    fn find() -> u8 {
        let cap = match std::env::var_os("RS_HPP_VECTORS") {
            Some(name) if name == "base" => Level::Base,
            Some(name) if name == "wide" => Level::Wide,
            _ => Level::Avx512,
        };
        let level = supported().min(cap) as u8;
        FOUND.store(level, Relaxed);
        level
    }

    match FOUND.load(Relaxed) {
        0 => find() >= level as u8,
        found => found >= level as u8,
    }
}

#[cfg(not(feature = "std"))]
#[inline(always)]
pub(super) fn has(level: Level) -> bool {
    supported() >= level
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[inline(always)]
fn supported() -> Level {
    macro_rules! has {
        ($($feature:tt)*) => {{
            #[cfg(feature = "std")]
            {
                $(std::is_x86_feature_detected!($feature))&&*
            }
            #[cfg(not(feature = "std"))]
            cfg!(all($(target_feature = $feature),*))
        }};
    }
    if !has!("avx2" "bmi1" "bmi2" "lzcnt" "popcnt") {
        Level::Base
    } else if has!("fma" "f16c" "avx512f" "avx512bw" "avx512cd" "avx512vl" "avx512vbmi" "avx512vbmi2")
    {
        Level::Avx512
    } else {
        Level::Wide
    }
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
#[inline(always)]
fn supported() -> Level {
    let has_neon =
        cfg!(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"));
    if has_neon { Level::Wide } else { Level::Base }
}

#[cfg(all(test, feature = "std"))]
mod tests {
    use super::*;

    #[test]
    fn the_environment_caps_the_level() {
        let most = match std::env::var("RS_HPP_VECTORS").as_deref() {
            Ok("base") => Level::Base,
            Ok("wide") => Level::Wide,
            _ => Level::Avx512,
        };
        for level in [Level::Base, Level::Wide, Level::Avx512] {
            assert_eq!(has(level), level <= most && level <= supported(), "{level:?}");
        }
    }
}
