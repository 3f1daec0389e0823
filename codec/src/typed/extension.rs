//! Typed access to extensions, whose values stay encoded among a message's unknown fields.
//!
//! Each extension has a private *carrier*: a message with that one field. Reading the unknown fields
//! as a carrier gives the value, by the same codecs and merging rules as any other field.

use alloc::vec::Vec;

use super::binary::read::{BinaryReader, from_slice};
use super::binary::write::append;
use crate::ground::policy::Policy;
use crate::wire::message_set::{self, MESSAGE_TAG};
use crate::wire::record::{Record, records};
use crate::wire::{DELIMITED, varint_bytes};
use crate::{Arena, BorrowingMessage, Error, Message, OwningMessage, borrowing, owning};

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
        .map_err(not_read)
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
        BinaryReader::new(input, arena, &Policy::DEFAULT).message().map_err(not_read)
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
        let varint = |out: &mut Vec<u8>, number: u32| {
            let (bytes, len) = varint_bytes(number.into());
            out.extend(&bytes[..len]);
        };
        let write = |out: &mut Vec<u8>| append(carrier, out, &Policy::DEFAULT).map_err(not_written);
        match self {
            Self::Item(number) => message_set::write_item(
                &mut encoded,
                number,
                Vec::extend_from_slice,
                varint,
                write,
            )?,
            Self::Field(_) => write(&mut encoded)?,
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
            encoded.push(MESSAGE_TAG as u8);
            encoded.extend(record.value);
        };
        for record in records(fields).filter(|record| self.owns(record)) {
            if let Some(item) = record.item() {
                message_set::message_records(item).for_each(&mut push);
            } else if record.tag & 7 == DELIMITED {
                push(record);
            }
        }
        encoded
    }

    fn owns(self, record: &Record<'_>) -> bool {
        if let Self::Item(number) = self
            && let Some(item) = record.item()
        {
            return message_set::number(item) == Some(number);
        }
        let (Self::Field(number) | Self::Item(number)) = self;
        record.tag >> 3 == number
    }
}

#[cold]
fn not_read(error: Error) -> Error {
    error.with_advice(
        "an extension's getter takes no options: read the message as a `DynamicMessage`, with \
         `binary::ReadOptions::from_slice_as`, and get the extension there",
    )
}

#[cold]
fn not_written(error: Error) -> Error {
    error.with_advice(
        "an extension's setter takes no options: set the extension on a `DynamicMessage`, and \
         write that with `binary::WriteOptions`",
    )
}
