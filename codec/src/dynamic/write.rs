//! Writing binary in one pass, with the writer and the codecs of generated types.

use super::DynamicMessage;
use super::encoded::KeptFields;
use super::entries::{EXTENSIONS, Entry};
use super::map::key_and_value;
use super::stored::{Element, MapKey, Pairs, Stored};
use crate::ground::error::{Failed, Step};
use crate::reflection::numbers::with_number;
use crate::reflection::{Field, MessageType};
use crate::typed::binary::write::{BinaryOut, Body, Encode, Writer};
use crate::wire::message_set::{self, MESSAGE_TAG};
use crate::wire::output::{Tag, Target};
use crate::wire::{DELIMITED, END_GROUP, FIXED32, FIXED64, Number, START_GROUP, kind};
use crate::{Error, ErrorKind};
use alloc::format;

impl Body for DynamicMessage<'_> {
    #[inline(never)]
    fn __write_fields<'w, 'l, 'm, T: Target<'m>>(
        &'m self,
        mut out: BinaryOut<'w, 'l, T>,
    ) -> Step<BinaryOut<'w, 'l, T>> {
        if let Some(field) = self.missing_required() {
            out.state().missing_required().map_err(|_| out.state().inside(field.name(), None))?;
        }
        for entry in &self.entries {
            match &entry.value {
                Stored::Bits(bits) => number(entry.tag, *bits, &mut out),
                Stored::Blob(blob) => out.delimited(tag_of(entry.tag), blob.as_bytes()),
                Stored::KeptFields(encoded) if encoded.has_removed() => {
                    out.call(|out| live_records(self.ty, encoded, out))?;
                }
                Stored::KeptFields(encoded) => out.encoded(&encoded.fields),
                _ => composite(self.field_of(entry), entry, &mut out)?,
            }
        }
        Ok(out)
    }
}

#[cold]
#[inline(never)]
fn live_records<'w, 'l, 'm, T: Target<'m>>(
    ty: MessageType<'_>,
    encoded: &'m KeptFields,
    mut out: BinaryOut<'w, 'l, T>,
) -> Step<BinaryOut<'w, 'l, T>> {
    encoded.live(ty).for_each(|record| out.encoded(record.bytes));
    Ok(out)
}

#[inline(always)]
fn tag_of(tag: u32) -> Tag {
    Tag::new(tag >> 3, tag & 7)
}

#[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
fn number<'m, T: Target<'m>>(tag: u32, bits: u64, out: &mut BinaryOut<'_, '_, T>) {
    match tag & 7 {
        FIXED32 => out.number::<kind::Fixed32>(tag_of(tag), bits as u32),
        FIXED64 => out.number::<kind::Fixed64>(tag_of(tag), bits),
        _ => out.number::<kind::Uint64>(tag_of(tag), bits),
    }
}

/// A message, a list or a map, or an entry that has no value.
#[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
fn composite<'m, T: Target<'m>>(
    field: Field<'_>,
    entry: &'m Entry<'_>,
    out: &mut BinaryOut<'_, '_, T>,
) -> Step {
    match &entry.value {
        Stored::Message(message) => {
            match entry.rank >= EXTENSIONS && field.message().is_message_set() {
                true => out.call(|out| item(field, message, out)),
                false => nested(field, entry.tag, message, out),
            }
            .map_err(|Failed| out.state().inside(field.name(), None))
        }
        Stored::Vacant | Stored::LastMember(_) => Ok(()),
        Stored::List(items) => out.call(|out| list(field, items, out)),
        Stored::Map(pairs) => out.call(|out| map(field, pairs, out)),
        list => {
            with_number!(field.data().ty, N => out.call(|out| numbers::<N, T>(field, list, out)),
                _ => out.call(|out| numbers::<kind::Int32, T>(field, list, out)),
            )
        }
    }
}

#[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
fn nested<'m, T: Target<'m>>(
    field: Field<'_>,
    tag: u32,
    message: &'m DynamicMessage<'_>,
    out: &mut BinaryOut<'_, '_, T>,
) -> Step {
    if field.message_type() != Some(message.ty) {
        return Err(misplaced(message, out.state()));
    }
    let is_group = tag & 7 == START_GROUP;
    let mark = if is_group {
        out.tag(tag_of(tag));
        None
    } else {
        Some(out.open(tag_of(tag)))
    };
    out.state().enter()?;
    out.call(|out| message.__write_fields(out))?;
    out.state().leave();
    match mark {
        Some(mark) => out.close(mark),
        None => {
            out.tag(Tag::new(tag >> 3, END_GROUP));
            out.check_size()
        }
    }
}

#[cold]
fn misplaced(message: &DynamicMessage<'_>, writer: &mut Writer<'_>) -> Failed {
    let name = message.ty.full_name();
    let cause = format!("a {name} was assigned here, which is of another type or `Schema`");
    writer.fail(Error::new(ErrorKind::InvalidValue, cause))
}

/// Writes an extension of a message set.
#[inline(never)]
fn item<'w, 'l, 'm, T: Target<'m>>(
    field: Field<'_>,
    message: &'m DynamicMessage<'_>,
    mut out: BinaryOut<'w, 'l, T>,
) -> Step<BinaryOut<'w, 'l, T>> {
    message_set::write_item(
        &mut out,
        field.number(),
        |out, tags| out.encoded(tags),
        |out, number| out.number::<kind::Uint32>(Tag::NONE, number),
        |out| nested(field, MESSAGE_TAG, message, out),
    )?;
    Ok(out)
}

/// One element of a list, or the value of a map's entry.
#[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
fn single<'m, T: Target<'m>>(
    field: Field<'_>,
    tag: u32,
    value: &'m Stored<'_>,
    out: &mut BinaryOut<'_, '_, T>,
) -> Step {
    match value {
        Stored::Message(message) => return nested(field, tag, message, out),
        Stored::Blob(blob) => out.delimited(tag_of(tag), blob.as_bytes()),
        Stored::Bits(bits) => number(tag, *bits, out),
        _ => {}
    }
    Ok(())
}

#[inline(never)]
fn list<'w, 'l, 'm, T: Target<'m>>(
    field: Field<'_>,
    items: &'m [Stored<'_>],
    mut out: BinaryOut<'w, 'l, T>,
) -> Step<BinaryOut<'w, 'l, T>> {
    let tag = field.data().usual_tag;
    for (index, item) in items.iter().enumerate() {
        single(field, tag, item, &mut out)
            .map_err(|Failed| out.state().inside(field.name(), Some(index)))?;
    }
    Ok(out)
}

#[inline(never)]
fn numbers<'w, 'l, 'm, N: Number<Value: Element>, T: Target<'m>>(
    field: Field<'_>,
    list: &'m Stored<'_>,
    mut out: BinaryOut<'w, 'l, T>,
) -> Step<BinaryOut<'w, 'l, T>> {
    let (items, tag) = (N::Value::items(list), tag_of(field.data().usual_tag));
    if field.is_packed() && !items.is_empty() {
        return kind::Scalar::<N>::encode_packed(items, tag, out);
    }
    items.iter().for_each(|item| out.number::<N>(tag, *item));
    Ok(out)
}

#[inline(never)]
fn map<'w, 'l, 'm, T: Target<'m>>(
    field: Field<'_>,
    pairs: &'m Pairs<'_>,
    mut out: BinaryOut<'w, 'l, T>,
) -> Step<BinaryOut<'w, 'l, T>> {
    if pairs.is_empty() {
        return Ok(out);
    }
    let (keys, values) = key_and_value(field);
    let [tag, key_tag, value_tag] = [field, keys, values].map(|field| field.data().usual_tag);
    out.state().enter().map_err(|Failed| out.state().inside(field.name(), None))?;
    for (index, (key, value)) in pairs.iter().enumerate() {
        let mark = out.open(tag_of(tag));
        match key {
            MapKey::Number { bits, .. } => number(key_tag, *bits, &mut out),
            MapKey::Text(text) => out.delimited(Tag::new(1, DELIMITED), text.as_bytes()),
        }
        if single(values, value_tag, value, &mut out).is_err() {
            out.state().inside("value", None);
            return Err(out.state().inside(field.name(), Some(index)));
        }
        out.close(mark)?;
    }
    out.state().leave();
    Ok(out)
}
