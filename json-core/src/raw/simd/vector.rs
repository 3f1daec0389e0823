//! The few vector operations that the kernels need, once for each instruction set.

/// A vector of bytes. A value exists only where its instructions are available, since the only
/// ways to make one are unsafe and ask for that.
pub trait Vector: Copy {
    const LANES: usize;

    /// # Safety
    /// `LANES` bytes are readable at `from`, and the processor has this type's instructions.
    unsafe fn load(from: *const u8) -> Self;

    /// # Safety
    /// `LANES` bytes are writable at `to`.
    unsafe fn store(self, to: *mut u8);

    /// The first lane that cannot stand in a string: a quote, a backslash or a control character.
    fn first_special(self) -> Option<usize>;

    /// The first lane that is not JSON white space.
    fn first_non_space(self) -> Option<usize>;

    /// The first lane that is not a decimal digit.
    fn first_non_digit(self) -> Option<usize>;
}

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
pub use core::arch::aarch64::uint8x16_t as Baseline;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub use core::arch::x86_64::__m128i as Baseline;
/// The 16-byte vector that every processor of the target has.
#[cfg(not(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
)))]
pub type Baseline = u128;

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod x86 {
    use core::arch::x86_64::*;

    /// SSE2 and AVX2 differ only in their names.
    macro_rules! vector {
        ($type:ty, $load:ident, $store:ident, $splat:ident, $eq:ident, $gt:ident, $or:ident,
         $xor:ident, $mask:ident) => {
            impl super::Vector for $type {
                const LANES: usize = size_of::<Self>();

                #[inline(always)]
                unsafe fn load(from: *const u8) -> Self {
                    // SAFETY: the caller's promise.
                    unsafe { $load(from.cast()) }
                }

                #[inline(always)]
                unsafe fn store(self, to: *mut u8) {
                    // SAFETY: the caller's promise.
                    unsafe { $store(to.cast(), self) }
                }

                #[inline(always)]
                fn first_special(self) -> Option<usize> {
                    // SAFETY: `self` exists, so the instructions do.
                    let mask = unsafe {
                        // Flipping bit 1 moves the quote next to the control characters, and
                        // flipping bit 7 makes the signed comparison an unsigned one.
                        let low = $gt($splat(0xA1_u8 as i8), $xor(self, $splat(0x82_u8 as i8)));
                        $mask($or(low, $eq(self, $splat(b'\\' as i8))))
                    };
                    (mask != 0).then(|| mask.trailing_zeros() as usize)
                }

                #[inline(always)]
                fn first_non_digit(self) -> Option<usize> {
                    // SAFETY: `self` exists, so the instructions do.
                    let mask = unsafe {
                        // This moves the digits to the ten lowest signed values.
                        let moved = $xor(self, $splat(0xB0_u8 as i8));
                        $mask($gt(moved, $splat(i8::MIN + 9)))
                    };
                    (mask != 0).then(|| mask.trailing_zeros() as usize)
                }

                #[inline(always)]
                fn first_non_space(self) -> Option<usize> {
                    // SAFETY: `self` exists, so the instructions do.
                    let spaces = unsafe {
                        let blank = $or($eq(self, $splat(0x20)), $eq(self, $splat(0x09)));
                        let line_end = $or($eq(self, $splat(0x0A)), $eq(self, $splat(0x0D)));
                        $mask($or(blank, line_end))
                    };
                    let mask = spaces as u32 ^ (u32::MAX >> (32 - Self::LANES));
                    (mask != 0).then(|| mask.trailing_zeros() as usize)
                }
            }
        };
    }

    vector! {
        __m128i, _mm_loadu_si128, _mm_storeu_si128, _mm_set1_epi8, _mm_cmpeq_epi8, _mm_cmpgt_epi8,
        _mm_or_si128, _mm_xor_si128, _mm_movemask_epi8
    }
    vector! {
        __m256i, _mm256_loadu_si256, _mm256_storeu_si256, _mm256_set1_epi8, _mm256_cmpeq_epi8,
        _mm256_cmpgt_epi8, _mm256_or_si256, _mm256_xor_si256, _mm256_movemask_epi8
    }
}

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
mod neon {
    use core::arch::aarch64::*;

    /// The first lane of a comparison's result that is set. Narrowing leaves four bits a lane.
    #[inline(always)]
    fn first_set(lanes: uint8x16_t) -> Option<usize> {
        // SAFETY: the target has NEON.
        let mask = unsafe {
            vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(vreinterpretq_u16_u8(lanes))))
        };
        (mask != 0).then(|| mask.trailing_zeros() as usize / 4)
    }

    impl super::Vector for uint8x16_t {
        const LANES: usize = 16;

        #[inline(always)]
        unsafe fn load(from: *const u8) -> Self {
            // SAFETY: the caller's promise.
            unsafe { vld1q_u8(from) }
        }

        #[inline(always)]
        unsafe fn store(self, to: *mut u8) {
            // SAFETY: the caller's promise.
            unsafe { vst1q_u8(to, self) }
        }

        #[inline(always)]
        fn first_special(self) -> Option<usize> {
            // SAFETY: the target has NEON.
            first_set(unsafe {
                // Flipping bit 1 moves the quote next to the control characters.
                let low = vcltq_u8(veorq_u8(self, vdupq_n_u8(2)), vdupq_n_u8(0x21));
                vorrq_u8(low, vceqq_u8(self, vdupq_n_u8(b'\\')))
            })
        }

        #[inline(always)]
        fn first_non_digit(self) -> Option<usize> {
            // SAFETY: the target has NEON.
            first_set(unsafe { vcgtq_u8(veorq_u8(self, vdupq_n_u8(b'0')), vdupq_n_u8(9)) })
        }

        #[inline(always)]
        fn first_non_space(self) -> Option<usize> {
            // SAFETY: the target has NEON.
            first_set(unsafe {
                let is = |byte| vceqq_u8(self, vdupq_n_u8(byte));
                vmvnq_u8(vorrq_u8(vorrq_u8(is(b' '), is(b'\t')), vorrq_u8(is(b'\n'), is(b'\r'))))
            })
        }
    }
}

/// The portable twin: a lane is a byte of an integer, and a test's result is its high bit.
mod portable {
    const ONES: u128 = u128::MAX / 0xFF;
    const HIGH: u128 = ONES * 0x80;

    #[inline(always)]
    fn below(lanes: u128, limit: u8) -> u128 {
        !(((lanes & !HIGH) + ONES * u128::from(0x80 - limit)) | lanes) & HIGH
    }

    #[inline(always)]
    fn equal(lanes: u128, byte: u8) -> u128 {
        below(lanes ^ (ONES * u128::from(byte)), 1)
    }

    #[inline(always)]
    fn first_set(mask: u128) -> Option<usize> {
        (mask != 0).then(|| mask.trailing_zeros() as usize / 8)
    }

    impl super::Vector for u128 {
        const LANES: usize = 16;

        #[inline(always)]
        unsafe fn load(from: *const u8) -> Self {
            // SAFETY: the caller's promise.
            Self::from_le_bytes(unsafe { from.cast::<[u8; 16]>().read() })
        }

        #[inline(always)]
        unsafe fn store(self, to: *mut u8) {
            // SAFETY: the caller's promise.
            unsafe { to.cast::<[u8; 16]>().write(self.to_le_bytes()) }
        }

        #[inline(always)]
        fn first_special(self) -> Option<usize> {
            first_set(below(self ^ (ONES * 2), 0x21) | equal(self, b'\\'))
        }

        #[inline(always)]
        fn first_non_digit(self) -> Option<usize> {
            first_set(below(self ^ (ONES * 0x30), 10) ^ HIGH)
        }

        #[inline(always)]
        fn first_non_space(self) -> Option<usize> {
            let blank = equal(self, b' ') | equal(self, b'\t');
            first_set((blank | equal(self, b'\n') | equal(self, b'\r')) ^ HIGH)
        }
    }
}
