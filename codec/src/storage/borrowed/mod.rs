//! The fields of borrowing messages: shared references into the input and the arena.
//!
//! # Fields that come in pieces
//!
//! Binary input may give a list, a map or a sub-message in any number of pieces, with other fields
//! between them. A field is a shared reference, so a later piece cannot be written through it; and
//! copying the field for each piece would be quadratic.
//!
//! So the second piece *reopens* the field: it copies the contents to a new block, and has the lease
//! *remember* that block by its address. Every later piece *reclaims* the block from the lease, writes
//! to it in place, and sets the field again. The pointer that allows writing comes from the lease,
//! never from the field. What the read did not allocate is never remembered, so it never changes.
//!
//! # Maps that come in pieces
//!
//! A later run of entries leaves a map unsorted until the read ends. Every block on the path to that map
//! must be writable then, so each list, map and sub-message is also remembered if `Store::unsorted_runs`
//! grew while it was read. At the end, one walk follows the remembered blocks and sorts each map once.
//!
//! # Why this is sound
//!
//! This module is trusted. Reclaiming needs the field to be the only reference to its block.
//!
//! - The lease lasts for one read, and that read has the only access to the message.
//! - The tables only hand fields to the formats, as the contract of `Generated` says. The formats see
//!   a field as a `List`, a `Map` or a `Holder`, none of which they can copy.
//! - Where this module copies a message or a list, the copy takes the place of the original, and the
//!   original is never read again. `UnknownFields::append` and `Encoded::join` do the same with their
//!   slices.
#![allow(unsafe_code)]

mod holder;
mod list;
mod map;

use super::Store;
use crate::ground::memory::Block;

/// The block behind a field, if this read has remembered it. The caller must set the field from the
/// block, and must not read the field after changing the block's items.
#[inline(always)]
fn reclaim<'a, T>(field: *const [T], store: &mut Store<'a>) -> Option<Block<'a, T>> {
    // SAFETY: `Lease::reclaim` needs the whole slice of a block, and no other live reference to it. This
    // module always sets a field to a whole block, and never reads an older copy of the field (see the
    // module's docs).
    unsafe { store.lease.reclaim(field) }
}
