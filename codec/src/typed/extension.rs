//! Typed access to extensions, whose values stay encoded among a message's unknown fields.
//!
//! Each extension has a private *carrier*: a message with that one field. Reading the unknown fields
//! as a carrier gives the value, by the same codecs and merging rules as any other field.

use alloc::vec::Vec;

use super::binary::read::{Reader, from_slice};
use super::binary::write::append;
use crate::ground::limits::Limits;
use crate::wire::message_set::{ITEM, ITEM_MESSAGE, ITEM_NUMBER};
use crate::wire::record::{Record, records};
use crate::wire::{self, DELIMITED, END_GROUP, START_GROUP, VARINT};
use crate::{Arena, BorrowingMessage, Error, Message, OwningMessage, borrowing, owning};

const START_TAG: u32 = wire::tag(ITEM, START_GROUP);
const NUMBER_TAG: u32 = wire::tag(ITEM_NUMBER, VARINT);
const PAYLOAD_TAG: u32 = wire::tag(ITEM_MESSAGE, DELIMITED);
const END_TAG: u32 = wire::tag(ITEM, END_GROUP);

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
            Self::Field(_) => from_slice(fields.as_bytes()),
            Self::Item(_) => from_slice(&self.payloads(fields.as_bytes())),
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
        Reader::new(input, arena, &Limits::DEFAULT).message()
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
            encoded.extend([START_TAG as u8, NUMBER_TAG as u8]);
            encoded.extend(&bytes[..len]);
            append(carrier, &mut encoded, &Limits::DEFAULT)?;
            encoded.push(END_TAG as u8);
        } else {
            append(carrier, &mut encoded, &Limits::DEFAULT)?;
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
            encoded.push(PAYLOAD_TAG as u8);
            encoded.extend(record.value);
        };
        for record in records(fields).filter(|record| self.owns(record)) {
            if let Some(item) = record.item() {
                records(item).filter(|part| part.tag == PAYLOAD_TAG).for_each(&mut push);
            } else if record.tag & 7 == DELIMITED {
                push(record);
            }
        }
        encoded
    }

    fn owns(self, record: &Record<'_>) -> bool {
        match self {
            Self::Item(number) if let Some(item) = record.item() => {
                wire::message_set::number(item, u32::MAX) == Some(number)
            }
            Self::Field(number) | Self::Item(number) => record.tag >> 3 == number,
        }
    }
}
