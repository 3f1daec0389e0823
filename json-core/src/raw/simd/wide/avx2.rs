//! A wide vector in one AVX2 register. A value exists only inside `enter`, which runs with AVX2 enabled.

use super::{Kernel, Wide};
use core::arch::x86_64::*;
use core::mem::transmute;

#[derive(Clone, Copy)]
pub struct Avx2(__m256i);

impl Avx2 {
    #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
    pub fn enter<K: Kernel>(kernel: K) -> K::Output {
        kernel.run(Self(_mm256_setzero_si256()))
    }
}

impl Wide for Avx2 {
    operations! {
        fn load(self, bytes: [u8; 32]) -> Self { Self(transmute::<[u8; 32], __m256i>(bytes)) }
        fn bytes(self) -> [u8; 32] { transmute::<__m256i, [u8; 32]>(self.0) }
        fn high_bits(self) -> u32 { _mm256_movemask_epi8(self.0) as u32 }
        fn shuffle(self, positions: Self) -> Self { Self(_mm256_shuffle_epi8(self.0, positions.0)) }
        fn and(self, other: Self) -> Self { Self(_mm256_and_si256(self.0, other.0)) }
        fn without(self, other: Self) -> Self { Self(_mm256_andnot_si256(other.0, self.0)) }
        fn add(self, other: Self) -> Self { Self(_mm256_add_epi8(self.0, other.0)) }
        fn equal(self, other: Self) -> Self { Self(_mm256_cmpeq_epi8(self.0, other.0)) }
        fn greater(self, other: Self) -> Self { Self(_mm256_cmpgt_epi8(self.0, other.0)) }
        fn decrement_u32(self) -> Self { Self(_mm256_sub_epi32(self.0, _mm256_set1_epi32(1))) }
        fn decrement_u64(self) -> Self { Self(_mm256_sub_epi64(self.0, _mm256_set1_epi64x(1))) }
        fn join_digits(self, base: u8) -> Self {
            let pairs = _mm256_maddubs_epi16(_mm256_set1_epi16(i16::from_le_bytes([1, base])), self.0);
            Self(_mm256_madd_epi16(pairs, _mm256_set1_epi32(i32::from(base).pow(2) << 16 | 1)))
        }
    }
}
