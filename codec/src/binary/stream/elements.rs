//! Separates the elements of one field from the rest of a message, as its bytes arrive.

use crate::binary::framing::Header;
use crate::ground::error::Remedy;
use crate::ground::policy::Policy;
use crate::wire::cursor::Cursor;
use crate::wire::fault::{WireFault, fault_error};
use crate::wire::token::{OpenGroups, read_head};
use crate::wire::{DELIMITED, END_GROUP, START_GROUP};
use crate::{Error, ErrorKind};
use alloc::{collections::BTreeSet, format, vec::Vec};
use std::io::{self, Read};

/// Input can have half a billion field numbers, and a warning needs only a few.
const MOST_SKIPPED_NUMBERS: usize = 1024;

/// The records of the outer message that are not elements.
#[derive(Debug, Default)]
pub(super) struct Rest {
    bytes: Vec<u8>,
    /// How many of the bytes are whole records of the outer message.
    whole_len: usize,
    /// How many bytes of the latest record's value have not arrived.
    missing: u64,
    /// Nothing inside a group is an element.
    open_groups: OpenGroups,
    /// If this is set, no bytes are kept, and only the numbers of their fields are.
    pub skipped: Option<BTreeSet<u32>>,
}

impl Rest {
    pub fn whole_records(&self) -> &[u8] {
        &self.bytes[..self.whole_len]
    }

    /// Whether the input may end here.
    pub fn is_between_records(&self) -> bool {
        self.missing == 0 && self.open_groups.is_empty()
    }

    /// Parses the start of a record, if `prefix` holds all of it. For an element, returns its header. Any
    /// other record's start is removed from `prefix`, and the caller must then call `read_value`.
    pub fn take_header(
        &mut self,
        prefix: &mut Vec<u8>,
        element_tag: u32,
        policy: &Policy,
    ) -> Result<Option<Header>, Error> {
        let (tag, len) = match read_head(&mut Cursor::new(prefix)) {
            Ok((tag, len)) if tag & 7 == DELIMITED => (tag, len),
            Ok((tag, _)) => (tag, 0),
            Err(WireFault::Cut) => return Ok(None),
            Err(fault) => return Err(fault_error(fault, policy)),
        };
        let (number, is_outermost) = (tag >> 3, self.open_groups.is_empty());
        if is_outermost && tag == element_tag {
            let len = usize::try_from(len).map_err(|_| policy.too_large())?;
            policy.check_size(len)?;
            return Ok(Some(Header { width: prefix.len(), len, is_trailer: false }));
        }
        let size = len.saturating_add((self.bytes.len() + prefix.len()) as u64);
        if self.skipped.is_none() && size > policy.size as u64 {
            let cause = format!(
                "the fields other than field {} are together over the size limit of {} bytes",
                element_tag >> 3,
                policy.size
            );
            return Err(Error::new(ErrorKind::SizeLimit, cause).with_remedy(Remedy::MAX_SIZE));
        }
        match tag & 7 {
            START_GROUP if is_outermost && number == element_tag >> 3 => {
                let cause = format!("field {number} is a group, and an element must have a length");
                return Err(Error::new(ErrorKind::Malformed, cause));
            }
            START_GROUP => self.open_groups.start(number, policy.depth),
            END_GROUP => self.open_groups.end(number),
            _ => Ok(()),
        }
        .map_err(|fault| fault_error(fault, policy))?;
        match &mut self.skipped {
            None => self.bytes.extend_from_slice(prefix),
            Some(numbers) if is_outermost && numbers.len() < MOST_SKIPPED_NUMBERS => {
                numbers.insert(number);
            }
            Some(_) => {}
        }
        prefix.clear();
        self.missing = len;
        Ok(None)
    }

    /// Reads what is missing of the latest record. The buffer grows with what arrives, not with what the
    /// length promises.
    pub fn read_value(&mut self, input: impl Read) -> Result<(), Error> {
        if self.missing > 0 {
            let mut value = input.take(self.missing);
            let read = match self.skipped {
                None => value.read_to_end(&mut self.bytes).map(drop),
                Some(_) => io::copy(&mut value, &mut io::sink()).map(drop),
            };
            self.missing = value.limit();
            read?;
        }
        if self.missing > 0 {
            return Err(cut_record());
        }
        if self.open_groups.is_empty() {
            self.whole_len = self.bytes.len();
        }
        Ok(())
    }
}

pub(super) fn cut_record() -> Error {
    Error::new(ErrorKind::Truncated, "the stream ends in the middle of a field")
}
