//! The names of a message's fields.

/// A message's fields as one string, with `NUMBER NAME;` for each. The space becomes `*` for a field
/// whose records each hold one of many values, and `!` for a required field. Only errors read it, and
/// an array would cost every program several times the space.
#[derive(Clone, Copy)]
pub struct Names(pub &'static str);

impl Names {
    pub(crate) const MAP_ENTRY: Self = Self("1 key;2 value;");

    /// A field's name, and whether each occurrence is one of many values.
    pub(crate) fn find(self, number: u32) -> Option<(&'static str, bool)> {
        let mut start = 0;
        for line in self.0.as_bytes().split(|byte| *byte == b';') {
            let digits = &line[..line.iter().position(|byte| !byte.is_ascii_digit())?];
            let end = start + line.len();
            let value =
                digits.iter().fold(0u32, |sum, digit| sum.wrapping_mul(10) + u32::from(digit & 15));
            if value == number {
                let name = self.0.get(start + digits.len() + 1..end)?;
                return Some((name, line[digits.len()] == b'*'));
            }
            start = end + 1;
        }
        None
    }

    pub(crate) fn name(self, number: u32) -> &'static str {
        self.find(number).map_or("", |(name, _)| name)
    }

    pub(crate) const fn has_required(self) -> bool {
        let mut rest = self.0.as_bytes();
        while let [first, after @ ..] = rest {
            if *first == b'!' {
                return true;
            }
            rest = after;
        }
        false
    }
}
