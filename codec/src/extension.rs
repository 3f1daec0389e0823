//! Typed access to extensions, whose values stay encoded among a message's unknown fields.
//!
//! Each extension has a private *carrier*: a message with that one field. Reading the unknown fields
//! as a carrier gives the value, by the same codecs and merging rules as any other field.

use alloc::vec::Vec;

use crate::binary::cursor::Cursor;
use crate::binary::wire::{self, DELIMITED, END_GROUP, START_GROUP, VARINT};
use crate::{Arena, BorrowingMessage, Error, Message, OwningMessage, binary, borrowing, owning};

/// The parts of a message-set item, which is a group.
const ITEM_START: u32 = wire::tag(1, START_GROUP);
const ITEM_NUMBER: u32 = wire::tag(2, VARINT);
const ITEM_PAYLOAD: u32 = wire::tag(3, DELIMITED);
const ITEM_END: u32 = wire::tag(1, END_GROUP);

/// Where an extension's value is among the unknown fields.
#[derive(Clone, Copy)]
pub enum ExtensionKey {
    /// In the fields of this number, which is also the carrier's.
    Field(u32),
    /// In the message-set items of this number. The carrier's field is 3, like their payload.
    Item(u32),
}

impl ExtensionKey {
    pub fn read<C: OwningMessage>(self, fields: &owning::UnknownFields) -> Result<C, Error> {
        match self {
            Self::Field(_) => binary::from_slice(fields.as_bytes()),
            Self::Item(_) => binary::from_slice(&self.payloads(fields.as_bytes())),
        }
    }

    pub fn read_in<'a, C: BorrowingMessage<'a>>(
        self,
        fields: &borrowing::UnknownFields<'a>,
        arena: &'a Arena,
    ) -> Result<C, Error> {
        let input = match self {
            Self::Field(_) => fields.as_bytes(),
            Self::Item(_) => arena.alloc_slice(&self.payloads(fields.as_bytes())),
        };
        binary::from_slice_in(input, arena)
    }

    pub fn write(
        self,
        fields: &mut owning::UnknownFields,
        carrier: &impl Message,
    ) -> Result<(), Error> {
        *fields = owning::UnknownFields::from_encoded(self.replaced(fields.as_bytes(), carrier)?);
        Ok(())
    }

    pub fn write_in<'a>(
        self,
        fields: &mut borrowing::UnknownFields<'a>,
        carrier: &impl Message,
        arena: &'a Arena,
    ) -> Result<(), Error> {
        let encoded = arena.alloc_slice(&self.replaced(fields.as_bytes(), carrier)?);
        *fields = borrowing::UnknownFields::from_encoded(encoded, arena);
        Ok(())
    }

    pub fn clear(self, fields: &mut owning::UnknownFields) {
        *fields = owning::UnknownFields::from_encoded(self.others(fields.as_bytes()));
    }

    pub fn clear_in<'a>(self, fields: &mut borrowing::UnknownFields<'a>, arena: &'a Arena) {
        let encoded = arena.alloc_slice(&self.others(fields.as_bytes()));
        *fields = borrowing::UnknownFields::from_encoded(encoded, arena);
    }

    fn replaced(self, fields: &[u8], carrier: &impl Message) -> Result<Vec<u8>, Error> {
        let mut encoded = self.others(fields);
        if let Self::Item(number) = self {
            let (bytes, len) = wire::varint_bytes(number.into());
            encoded.extend([ITEM_START as u8, ITEM_NUMBER as u8]);
            encoded.extend(&bytes[..len]);
            binary::append(carrier, &mut encoded)?;
            encoded.push(ITEM_END as u8);
        } else {
            binary::append(carrier, &mut encoded)?;
        }
        Ok(encoded)
    }

    fn others(self, fields: &[u8]) -> Vec<u8> {
        let others = records(fields).filter(|record| !self.owns(record));
        others.map(|record| record.whole).collect::<Vec<_>>().concat()
    }

    /// The payloads of this extension's items, each as a field of the carrier.
    fn payloads(self, fields: &[u8]) -> Vec<u8> {
        let mut encoded = Vec::new();
        let mut push = |record: Record<'_>| {
            encoded.push(ITEM_PAYLOAD as u8);
            encoded.extend(record.value);
        };
        for record in records(fields).filter(|record| self.owns(record)) {
            if record.tag == ITEM_START {
                records(record.value).filter(|part| part.tag == ITEM_PAYLOAD).for_each(&mut push);
            } else if record.tag & 7 == DELIMITED {
                push(record);
            }
        }
        encoded
    }

    fn owns(self, record: &Record<'_>) -> bool {
        match self {
            Self::Item(number) if record.tag == ITEM_START => {
                let first = records(record.value).find(|part| part.tag == ITEM_NUMBER);
                first.and_then(|part| Cursor::new(part.value).varint()) == Some(number.into())
            }
            Self::Field(number) | Self::Item(number) => record.tag >> 3 == number,
        }
    }
}

/// One encoded field.
struct Record<'a> {
    tag: u32,
    whole: &'a [u8],
    /// All that follows the tag.
    value: &'a [u8],
}

/// The fields of `bytes`, up to the end tag if it is the inside of a group. A read or a write has
/// already checked them, and their depth.
fn records(bytes: &[u8]) -> impl Iterator<Item = Record<'_>> {
    let mut cursor = Cursor::new(bytes);
    core::iter::from_fn(move || {
        let start = cursor;
        let tag = cursor.tag()?;
        let value = cursor;
        cursor.skip(tag, u32::MAX).ok()?;
        Some(Record { tag, whole: start.until(cursor), value: value.until(cursor) })
    })
}
