//! `DynamicMessage` and its public accessors.

use super::admit::{admit, check_member};
use super::entries::{ENCODED, Entry};
use super::stored::Stored;
use super::view::{default_of, view};
use super::{ListMut, MapMut, Value, ValueMut};
use crate::reflection::{Cardinality, Field, MessageType};
use crate::{Error, ErrorKind};
use alloc::{borrow::Cow, vec::Vec};
use core::fmt;

/// A message whose type is known only at run time. It owns its data, and borrows its schema.
///
/// `from_slice_as` in [`binary`](crate::binary), [`json`](crate::json) and [`text`](crate::text) reads one,
/// and every write verb takes one. Its size in memory depends only on the fields that are set.
///
/// ```
/// use rs_hpp::reflect::Value;
/// use rs_hpp::{binary, json};
///
/// let ty = rs_hpp::schema().message("google.protobuf.Api").unwrap();
/// let mut api = binary::from_slice_as(ty, b"\x0a\x04shop")?;
/// assert_eq!(api.get(ty.field("name").unwrap())?, Value::from("shop"));
///
/// api.set(ty.field("version").unwrap(), "v2")?;
/// api.clear(ty.field("name").unwrap());
/// assert_eq!(json::to_string(&api)?, r#"{"version":"v2"}"#);
/// # Ok::<(), rs_hpp::Error>(())
/// ```
///
/// Extensions in the message's schema are fields like any other. As in a generated message, one that
/// was read stays encoded until it is edited, and is checked when it is used, under the options of that
/// read.
#[derive(Clone)]
pub struct DynamicMessage<'s> {
    pub(crate) ty: MessageType<'s>,
    pub(super) entries: Vec<Entry<'s>>,
}

impl<'s> DynamicMessage<'s> {
    /// A message with no field set. It allocates nothing.
    #[inline]
    pub fn new(ty: MessageType<'s>) -> Self {
        Self { ty, entries: Vec::new() }
    }

    /// The message's type.
    pub fn ty(&self) -> MessageType<'s> {
        self.ty
    }

    /// Whether the field would be written: it is present, or has no presence and is not zero or empty.
    /// False for a field of another message.
    pub fn has(&self, field: Field<'_>) -> bool {
        field.message() == self.ty
            && (self.stored(field).is_some_and(|value| value.len() > 0) || self.has_encoded(field))
    }

    /// The fields that the message [`has`](Self::has), in number order, and then the extensions that it
    /// has.
    ///
    /// The iterator does not borrow the message, which can be edited on the way.
    pub fn fields(&self) -> impl ExactSizeIterator<Item = Field<'s>> + use<'s> {
        let set =
            self.entries.iter().filter(|entry| entry.rank != ENCODED && entry.value.len() > 0);
        let mut fields: Vec<_> = set.map(|entry| self.field_of(entry)).collect();
        fields.extend(self.encoded_extensions());
        fields.sort_by_key(|field| (field.is_extension(), field.number()));
        fields.dedup();
        fields.into_iter()
    }

    /// The field's value, or its default. Nothing is copied, but an extension that is still encoded is
    /// decoded for each call.
    ///
    /// # Errors
    ///
    /// [`UnknownField`](ErrorKind::UnknownField) for a field of another message, or of another
    /// `Schema`. For an extension that is still encoded, the errors of the binary reader, under the
    /// options of the read that kept it. Its depth counts from the outermost message of that read.
    pub fn get(&self, field: Field<'s>) -> Result<Value<'_, 's>, Error> {
        check_member(self.ty, field)?;
        let value = match self.stored(field) {
            Some(value) => Some(Cow::Borrowed(value)),
            None => self.decode_extension(field)?.map(Cow::Owned),
        };
        Ok(value.map_or_else(|| default_of(field), |value| view(field, value)))
    }

    /// A sub-message, a list or a map, to edit in place. A sub-message that was not set is now, and the
    /// other members of its oneof are cleared.
    ///
    /// # Errors
    ///
    /// [`UnknownField`](ErrorKind::UnknownField) for a field of another message, and
    /// [`InvalidValue`](ErrorKind::InvalidValue) for a singular scalar, string or bytes field, which only
    /// [`set`](Self::set) changes. An extension that is still encoded may fail to decode, as in
    /// [`get`](Self::get). An error changes nothing.
    pub fn get_mut(&mut self, field: Field<'s>) -> Result<ValueMut<'_, 's>, Error> {
        check_member(self.ty, field)?;
        if field.message_type().is_none() && field.cardinality() != Cardinality::Repeated {
            let cause = "only a message, a list or a map is edited in place; `set` changes this";
            return Err(Error::new(ErrorKind::InvalidValue, cause).inside(field.name(), None));
        }
        self.expand_extension(field)?;
        Ok(match self.open(field) {
            Stored::Message(message) => ValueMut::Message(message),
            Stored::Map(pairs) => ValueMut::Map(MapMut { field, pairs }),
            items => ValueMut::List(ListMut { field, items }),
        })
    }

    /// Replaces the field's value, and clears the other members of its oneof. A message of the right
    /// name from another `Schema` is converted. A string takes bytes that are not UTF-8 where the
    /// schema allows them, as [`get`](Self::get) gives them after `allow_invalid_utf8`.
    ///
    /// # Errors
    ///
    /// [`UnknownField`](ErrorKind::UnknownField) for a field of another message, and
    /// [`InvalidValue`](ErrorKind::InvalidValue) for a value of the wrong type or a number that a
    /// closed enum does not declare. An error names the field, and changes nothing.
    pub fn set<'v>(
        &mut self,
        field: Field<'s>,
        value: impl Into<Value<'v, 's>>,
    ) -> Result<(), Error>
    where
        's: 'v,
    {
        check_member(self.ty, field)?;
        let value = admit(field, value.into())?;
        self.drop_extension(field);
        self.put(field, value);
        Ok(())
    }

    /// Unsets the field, and says whether the message [had](Self::has) it.
    pub fn clear(&mut self, field: Field<'_>) -> bool {
        let had = self.has(field);
        if field.message() == self.ty {
            self.drop_extension(field);
            self.remove(field);
        }
        had
    }

    /// The fields that its schema does not know, in the binary format and in the order read.
    pub fn unknown_fields(&self) -> Cow<'_, [u8]> {
        match self.ty.extended_by().len() {
            0 => self.encoded_fields().into(),
            _ => self.encoded_where(|record| record.extension(self.ty).is_none()).into(),
        }
    }

    /// Removes its own [`unknown_fields`](Self::unknown_fields). Those of sub-messages stay.
    pub fn clear_unknown_fields(&mut self) {
        self.replace_encoded(self.encoded_where(|record| record.extension(self.ty).is_some()));
    }
}

/// Messages are equal if they have the same type of one `Schema`, and equal fields. Extensions are
/// compared by value, however they are encoded. Unknown fields are compared by their bytes, and so are
/// two extensions that are both malformed, or both beyond the limits of their reads.
impl PartialEq for DynamicMessage<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.ty == other.ty
            && self.fields().eq(other.fields())
            && self.fields().all(|field| self.has_equal_field(other, field))
            && self.unknown_fields() == other.unknown_fields()
    }
}

/// Shows the fields that are set. Redacted values and unknown fields are not shown.
impl fmt::Debug for DynamicMessage<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut shown = f.debug_struct(self.ty.name());
        for field in self.fields() {
            let name = if field.is_extension() { field.json_name() } else { field.name() };
            match self.get(field) {
                _ if field.is_redacted() => shown.field(name, &format_args!("[REDACTED]")),
                // An encoded message extension is not shown: each level would hold a decoded copy of all
                // those below it.
                Ok(_) if self.stored(field).is_none() && field.message_type().is_some() => {
                    shown.field(name, &format_args!(".."))
                }
                Ok(value) => shown.field(name, &value),
                Err(error) => shown.field(name, &error),
            };
        }
        match self.unknown_fields().len() {
            0 => shown.finish(),
            len => shown.field("unknown_fields", &format_args!("[{len} bytes]")).finish(),
        }
    }
}
