//! Strings in descriptors that are not UTF-8, which protoc passes on as it finds them.
//!
//! A comment is read as Latin-1. A default or an option keeps its bytes: it is *set aside* among
//! the unknown fields, under a number that no schema may use. A name stays an error.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use super::records::{DescriptorRecord, records, rewrite};
use super::{Field, Kind, MessageType};
use crate::typed::binary::read::from_slice;
use crate::{Error, ErrorKind, OwningMessage};

/// The first of the thousand field numbers that are reserved for implementations.
const ASIDE: u32 = 19_000;

/// `FieldDescriptorProto.default_value`.
const DEFAULT_VALUE: u32 = 7;

/// Reads one of the built-in messages that hold descriptors. Also returns the bytes that were decoded,
/// which differ from `bytes` if a string was not UTF-8.
pub fn read_descriptors<M: OwningMessage>(bytes: &[u8]) -> Result<(M, Cow<'_, [u8]>), Error> {
    match from_slice(bytes) {
        Err(error) if error.kind() == ErrorKind::InvalidUtf8 => {
            let mended = rewrite(M::FULL_NAME, crate::schema(), bytes, &mut mend);
            Ok((from_slice(&mended)?, mended.into()))
        }
        result => Ok((result?, bytes.into())),
    }
}

fn mend(ty: MessageType<'_>, fields: &mut Vec<DescriptorRecord<'_>>) {
    for record in fields {
        let Some(field) = stray_string(ty, record.number, &record.payload) else { continue };
        if record.wire_type != field.data().ty.wire_type() {
            continue;
        }
        if ty.full_name() == "google.protobuf.SourceCodeInfo.Location" {
            record.payload = utf8_or_latin1(&record.payload).into_bytes().into();
        } else if ty.name().ends_with("Options")
            || matches!(field.name(), "default_value" | "reserved_name")
        {
            record.number += ASIDE;
        }
    }
}

/// Restores the original field numbers of the strings that were set aside.
pub(super) fn put_back(ty: MessageType<'_>, fields: &mut [DescriptorRecord<'_>]) {
    for record in fields {
        if let Some(number) = record.number.checked_sub(ASIDE).filter(|&number| number < 1000)
            && stray_string(ty, number, &record.payload).is_some()
        {
            record.number = number;
        }
    }
}

fn stray_string<'s>(ty: MessageType<'s>, number: u32, payload: &[u8]) -> Option<Field<'s>> {
    let field = ty.field_by_number(number).filter(|field| field.kind() == Kind::String);
    field.filter(|_| str::from_utf8(payload).is_err())
}

/// The default of `field` as its descriptor writes it, whether or not that is UTF-8.
pub fn default_value(field: Field<'_>) -> Option<Cow<'_, [u8]>> {
    let descriptor = field.descriptor();
    if let Some(text) = &descriptor.default_value {
        return Some(text.as_bytes().into());
    }
    let mut aside = records(descriptor.unknown_fields.as_bytes())?.into_iter();
    aside.rfind(|record| record.number == ASIDE + DEFAULT_VALUE).map(|record| record.payload)
}

/// `bytes` as text, with whatever is not UTF-8 taken as Latin-1.
pub fn utf8_or_latin1(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().copied().map(char::from));
    }
    text
}
