//! The other side of `storage::Holder`. It is on this floor because it names `Table`.

use super::Table;
use alloc::boxed::Box;

/// How a field holds an `M`, as a write sees it.
pub trait HolderView<M> {
    /// Always `M`. Named so, it is known to live as long as the field.
    type Message<'m>: Table + 'm
    where
        Self: 'm;

    fn message(&self) -> &Self::Message<'_>;
}

impl<M: Table> HolderView<M> for M {
    type Message<'m>
        = M
    where
        Self: 'm;

    #[inline(always)]
    fn message(&self) -> &M {
        self
    }
}

impl<M: Table> HolderView<M> for Box<M> {
    type Message<'m>
        = M
    where
        Self: 'm;

    #[inline(always)]
    fn message(&self) -> &M {
        self
    }
}

impl<M: Table> HolderView<M> for &M {
    type Message<'m>
        = M
    where
        Self: 'm;

    #[inline(always)]
    fn message(&self) -> &M {
        self
    }
}
