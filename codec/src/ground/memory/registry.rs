//! The blocks that a read may write to again, by address.
//!
//! The input chooses the addresses, so it could force collisions in a hash table. This is a digital search
//! tree: the path to a block is given by the bits of its address, two at each step, and the block is in the
//! first node that was vacant along it. Two addresses differ in some bit, so no path is longer than 32
//! steps, whatever the input. Nodes live in the arena, as a warm read must not allocate.

use super::ALIGN;

pub(super) struct Node<'a> {
    pub start: *mut u8,
    pub capacity: usize,
    children: [Link<'a>; 4],
}

pub(super) type Link<'a> = Option<&'a mut Node<'a>>;

impl Node<'_> {
    pub fn new(start: *mut u8, capacity: usize) -> Self {
        Self { start, capacity, children: Default::default() }
    }
}

/// The link to the node for `address`, or else the vacant link where it belongs.
#[inline]
pub(super) fn find<'l, 'a>(mut link: &'l mut Link<'a>, address: usize) -> &'l mut Link<'a> {
    let mut path = address / ALIGN;
    while link.as_ref().is_some_and(|node| node.start.addr() != address) {
        let Some(node) = link else { unreachable!() };
        link = &mut node.children[path % 4];
        path /= 4;
    }
    link
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::vec::Vec;

    fn height(link: &Link<'_>) -> u32 {
        link.as_ref().map_or(0, |node| 1 + node.children.iter().map(height).max().unwrap())
    }

    #[test]
    fn every_stride_is_found_within_the_bound() {
        for stride in (3..20).map(|bits| 1 << bits).chain([8 * 987, 8 * 46_368]) {
            let node = |index| Node::new(core::ptr::without_provenance_mut(index * stride), index);
            let mut nodes: Vec<Node<'_>> = (1..4000).map(node).collect();
            let mut root = None;
            for node in &mut nodes {
                assert!(find(&mut root, node.start.addr()).replace(node).is_none());
            }
            for index in 1..4000 {
                assert_eq!(find(&mut root, index * stride).as_ref().unwrap().capacity, index);
            }
            assert!(find(&mut root, 4000 * stride).is_none());
            assert!(height(&root) <= usize::BITS / 2);
        }
    }
}
