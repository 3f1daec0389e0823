//! The counter with which every reader and writer enforces the depth limit.

use super::policy::Policy;

/// How many more levels of messages, groups and map entries may be entered.
#[derive(Clone, Copy)]
pub struct Depth(u32);

impl Depth {
    #[inline(always)]
    pub const fn new(levels_left: u32) -> Self {
        Self(levels_left)
    }

    /// The counter for code that also enters the outermost message, which the limit does not count.
    #[inline(always)]
    pub const fn outside_message(policy: &Policy) -> Self {
        Self(policy.depth.saturating_add(1))
    }

    #[inline(always)]
    pub const fn levels_left(self) -> u32 {
        self.0
    }

    /// Takes one level. If none is left, it returns false and changes nothing.
    #[inline(always)]
    #[must_use]
    pub const fn enter(&mut self) -> bool {
        let Some(left) = self.0.checked_sub(1) else { return false };
        self.0 = left;
        true
    }

    /// Gives back the level that `enter` took.
    #[inline(always)]
    pub const fn leave(&mut self) {
        self.0 += 1;
    }
}
