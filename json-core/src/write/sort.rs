//! Sorting members after they are written, so that it works for every source of events.
//!
//! The buffer is cut into byte ranges (`Piece`s) at both ends of each member, and each piece links to the
//! one that follows it. Sorting an object changes only those links. The bytes move once, when the outermost
//! object ends, however deeply objects nest.

use alloc::{boxed::Box, vec::Vec};
use core::ops::Range;

/// The bytes from `start` up to the start of the piece that was written after this one.
#[derive(Debug)]
struct Piece {
    start: usize,
    /// The piece that follows this one in the output.
    next: usize,
}

#[derive(Debug)]
struct Member {
    key: Box<str>,
    /// Its pieces, without the separators around them.
    pieces: Range<usize>,
}

#[derive(Debug)]
struct OpenObject {
    first_member: usize,
    first_piece: usize,
}

/// Where the members of the open objects lie in the writer's buffer.
#[derive(Debug, Default)]
pub(super) struct Sorter {
    open: Vec<OpenObject>,
    members: Vec<Member>,
    pieces: Vec<Piece>,
    /// The pieces from this one on are linked in the order in which they were written.
    in_order_from: usize,
}

impl Sorter {
    /// Whether the buffer holds members that may yet move.
    pub fn is_holding(&self) -> bool {
        !self.open.is_empty()
    }

    /// Notes an object whose opening bracket ends at `at`.
    pub fn begin_object(&mut self, at: usize) {
        let first_piece = self.cut(at);
        self.open.push(OpenObject { first_member: self.members.len(), first_piece });
    }

    pub fn begin_member(&mut self, key: &str, at: usize) {
        let first = self.cut(at);
        self.members.push(Member { key: key.into(), pieces: first..first });
    }

    pub fn end_member(&mut self, at: usize) {
        let after = self.cut(at);
        if let Some(member) = self.members.last_mut() {
            member.pieces.end = after;
        }
    }

    /// Puts in order the members of the innermost object, with which `buffer` ends.
    pub fn end_object(&mut self, buffer: &mut Vec<u8>) {
        let Some(OpenObject { first_member, first_piece }) = self.open.pop() else { return };
        let members = &mut self.members[first_member..];
        if !members.is_sorted_by(|a, b| a.key <= b.key) {
            let ranges: Vec<_> = members.iter().map(|member| member.pieces.clone()).collect();
            members.sort_by(|a, b| a.key.cmp(&b.key));
            for (range, member) in ranges.iter().zip(members) {
                self.pieces[range.start - 1].next = member.pieces.start;
                self.pieces[member.pieces.end - 1].next = range.end;
            }
            self.in_order_from = self.pieces.len();
        }
        self.members.truncate(first_member);
        if self.in_order_from <= first_piece {
            self.pieces.truncate(first_piece);
        } else if self.open.is_empty() {
            self.follow_links(buffer);
        }
    }

    /// Starts a piece at `at`, and returns its number.
    fn cut(&mut self, at: usize) -> usize {
        let number = self.pieces.len();
        self.pieces.push(Piece { start: at, next: number + 1 });
        number
    }

    fn follow_links(&mut self, buffer: &mut Vec<u8>) {
        let (base, len) = (self.pieces[0].start, buffer.len());
        let written = buffer.split_off(base);
        let mut number = 0;
        while let Some(piece) = self.pieces.get(number) {
            let end = self.pieces.get(number + 1).map_or(len, |after| after.start);
            buffer.extend_from_slice(&written[piece.start - base..end - base]);
            number = piece.next;
        }
        self.pieces.clear();
        self.in_order_from = 0;
    }
}
