//! A wide vector in two NEON registers, which this target always has.

use super::{Kernel, Wide};
use core::arch::aarch64::*;
use core::mem::transmute;

#[derive(Clone, Copy)]
pub struct Neon([uint8x16_t; 2]);

impl Neon {
    #[inline(never)]
    #[target_feature(enable = "neon")]
    pub fn enter<K: Kernel>(kernel: K) -> K::Output {
        kernel.run(Self([vdupq_n_u8(0); 2]))
    }
}

impl Neon {
    #[inline(always)]
    fn each_half(
        self,
        other: Self,
        combine: impl Fn(uint8x16_t, uint8x16_t) -> uint8x16_t,
    ) -> Self {
        Self([combine(self.0[0], other.0[0]), combine(self.0[1], other.0[1])])
    }
}

impl Wide for Neon {
    operations! {
        fn load(self, bytes: [u8; 32]) -> Self { transmute::<[u8; 32], Self>(bytes) }
        fn bytes(self) -> [u8; 32] { transmute::<Self, [u8; 32]>(self) }
        fn high_bits(self) -> u32 {
            // Each byte with its high bit set becomes `1 << (index % 8)`, and three pairwise additions
            // sum each eight into one byte.
            let bits = self.splat(0).greater(self).and(self.repeat([1, 2, 4, 8, 16, 32, 64, 128]));
            let pairs = vpaddq_u8(bits.0[0], bits.0[1]);
            let fours = vpaddq_u8(pairs, pairs);
            vgetq_lane_u32::<0>(vreinterpretq_u32_u8(vpaddq_u8(fours, fours)))
        }
        fn shuffle(self, positions: Self) -> Self { self.each_half(positions, |half, positions| vqtbl1q_u8(half, positions)) }
        fn and(self, other: Self) -> Self { self.each_half(other, |left, right| vandq_u8(left, right)) }
        fn without(self, other: Self) -> Self { self.each_half(other, |left, right| vbicq_u8(left, right)) }
        fn add(self, other: Self) -> Self { self.each_half(other, |left, right| vaddq_u8(left, right)) }
        fn equal(self, other: Self) -> Self { self.each_half(other, |left, right| vceqq_u8(left, right)) }
        fn greater(self, other: Self) -> Self {
            self.each_half(other, |left, right| vcgtq_s8(vreinterpretq_s8_u8(left), vreinterpretq_s8_u8(right)))
        }
        fn decrement_u32(self) -> Self {
            self.each_half(self, |half, _| vreinterpretq_u8_u32(vsubq_u32(vreinterpretq_u32_u8(half), vdupq_n_u32(1))))
        }
        fn decrement_u64(self) -> Self {
            self.each_half(self, |half, _| vreinterpretq_u8_u64(vsubq_u64(vreinterpretq_u64_u8(half), vdupq_n_u64(1))))
        }
        fn join_digits(self, base: u8) -> Self {
            self.each_half(self, |half, _| {
                let bytes = vreinterpretq_u16_u8(half);
                let pairs = vmlaq_n_u16(vandq_u16(bytes, vdupq_n_u16(0xff)), vshrq_n_u16::<8>(bytes), base.into());
                let pairs = vreinterpretq_u32_u16(pairs);
                let low = vandq_u32(pairs, vdupq_n_u32(0xffff));
                vreinterpretq_u8_u32(vmlaq_n_u32(low, vshrq_n_u32::<16>(pairs), u32::from(base).pow(2)))
            })
        }
    }
}
