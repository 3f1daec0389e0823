//! Sorting members after they are written, so that it works for every source of events.

use alloc::{boxed::Box, vec::Vec};
use core::ops::Range;

/// Where the members of the open objects lie in the writer's buffer.
#[derive(Debug, Default)]
pub(super) struct Sorter {
    /// Each member's key and bytes, without the separators around them.
    members: Vec<(Box<str>, Range<usize>)>,
    /// For each open object, where its members start in `members`.
    starts: Vec<usize>,
}

impl Sorter {
    /// Whether the buffer holds members that may yet move.
    pub fn is_holding(&self) -> bool {
        !self.starts.is_empty()
    }

    pub fn begin_object(&mut self) {
        self.starts.push(self.members.len());
    }

    pub fn begin_member(&mut self, key: &str, at: usize) {
        self.members.push((key.into(), at..at));
    }

    pub fn end_member(&mut self, at: usize) {
        if let Some((_, bytes)) = self.members.last_mut() {
            bytes.end = at;
        }
    }

    /// Puts in order the members of the innermost object, with which `buffer` ends.
    pub fn end_object(&mut self, buffer: &mut Vec<u8>) {
        let start = self.starts.pop().unwrap_or(0);
        let members = &mut self.members[start..];
        if !members.is_sorted_by(|a, b| a.0 <= b.0) {
            let base = members[0].1.start;
            let separator = members[0].1.end..members[1].1.start;
            let written = buffer.split_off(base);
            let bytes = |range: &Range<usize>| &written[range.start - base..range.end - base];
            members.sort_by(|a, b| a.0.cmp(&b.0));
            for (_, member) in members {
                buffer.extend_from_slice(bytes(member));
                buffer.extend_from_slice(bytes(&separator));
            }
            buffer.truncate(base + written.len());
        }
        self.members.truncate(start);
    }
}
