//! The counterpart of `storage::Holder` for writing. It is on this floor because it names `Table`.

use super::Table;
use alloc::boxed::Box;

/// How a field holds an `M`, as a write sees it.
pub trait HolderView<M> {
    /// Always `M`. As an associated type with this bound, it is known to outlive the borrow of the field.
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
