//! Writing a message as an object.

use super::JsonOut;
use super::fields::{print_list, print_map};
use crate::ground::error::Step;
use crate::json_form::keys::Field;
use crate::json_form::write::{close, field_key, invalid, missing_required, open};
use crate::storage::{ListView, MapView, Presence};
use crate::typed::table::{Table, Visit, WriteEntry, WriteField};
use crate::typed::upward::{MessageType, Resolver, print_extensions};

#[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
pub(crate) fn print_object<const NO_OPTIONS: bool, M: Table>(
    message: &M,
    out: &mut JsonOut<'_, '_>,
) -> Step {
    let redacts = !NO_OPTIONS && out.state().settings.redact;
    let redacted = if redacts { Some(own_type(M::__PROTO_NAME, out)?) } else { None };
    open::<NO_OPTIONS>(out, b'{');
    message.__visit_fields(&mut Members::<NO_OPTIONS, true> {
        fields: M::__JSON_KEYS.fields,
        index: 0,
        redacted,
        out,
    })?;
    if const { !M::__EXTENSION_RANGES.is_empty() } && !message.__unknown_bytes().is_empty() {
        out.call(|out| print_extensions(M::__PROTO_NAME, message.__unknown_bytes(), out))?;
    }
    close::<NO_OPTIONS>(out, b'}');
    Ok(())
}

/// Writes a message as its one field, or the member of its oneof, with no key and even if empty.
#[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
pub(crate) fn print_bare<const NO_OPTIONS: bool, M: Table>(
    message: &M,
    out: &mut JsonOut<'_, '_>,
) -> Step {
    message.__visit_fields(&mut Members::<NO_OPTIONS, false> {
        fields: M::__JSON_KEYS.fields,
        index: 0,
        redacted: None,
        out,
    })
}

/// The message's type in its compiled schema. Redaction is recorded there and not in the table, so that all
/// paths share one definition.
#[cold]
fn own_type<'s>(full_name: &str, out: &mut JsonOut<'_, 's>) -> Step<MessageType<'s>> {
    let found = out.state().resolver.own_message(full_name);
    found.ok_or_else(|| invalid(out, "cannot redact a message that is not in the compiled schema"))
}

#[cold]
fn is_redacted<'s>(ty: MessageType<'s>, field: &Field, resolver: Resolver<'s>) -> bool {
    ty.field_by_number(field.number).is_none_or(|field| resolver.redacts(field))
}

struct Members<'o, 'w, 's, const NO_OPTIONS: bool, const KEYED: bool> {
    fields: &'static [Field],
    /// The field that is visited next.
    index: usize,
    /// The message's type, if its redacted fields are left out.
    redacted: Option<MessageType<'s>>,
    out: &'o mut JsonOut<'w, 's>,
}

impl<const NO_OPTIONS: bool, const KEYED: bool> Members<'_, '_, '_, NO_OPTIONS, KEYED> {
    /// Moves to the next field, and writes its key if `is_written` and the field is not redacted. Returns
    /// whether it wrote the key.
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn key(&mut self, is_written: bool) -> Step<bool> {
        let field = &self.fields[self.index];
        self.index += 1;
        let hides = |ty| is_redacted(ty, field, self.out.state().resolver);
        let is_written = is_written && (NO_OPTIONS || !self.redacted.is_some_and(hides));
        if is_written && KEYED {
            if NO_OPTIONS && field.is_literal {
                self.out.bytes(field.key.as_bytes());
            } else {
                self.out.call(|out| any_key::<NO_OPTIONS>(field, out))?;
            }
        }
        Ok(is_written)
    }

    /// `key`, for a field without presence.
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn key_unless_default(&mut self, is_default: bool) -> Step<bool> {
        self.key(!is_default || !KEYED || !NO_OPTIONS && self.out.state().settings.default_values)
    }
}

#[inline(never)]
fn any_key<'w, 's, const NO_OPTIONS: bool>(
    field: &Field,
    mut out: JsonOut<'w, 's>,
) -> Step<JsonOut<'w, 's>> {
    out.state_mut().begin_field(field.name);
    field_key::<NO_OPTIONS>(
        &mut out,
        field.name,
        field.name_is_taken,
        field.json_name,
        field.is_shadowed,
    )?;
    Ok(out)
}

impl<'m, const NO_OPTIONS: bool, const KEYED: bool> Visit<'m>
    for Members<'_, '_, '_, NO_OPTIONS, KEYED>
{
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn implicit<K: WriteField<V>, V>(&mut self, _: u32, value: &'m V) -> Step {
        if self.key_unless_default(K::is_default(value))? {
            K::print::<NO_OPTIONS>(value, self.out)
        } else {
            Ok(())
        }
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn optional<K: WriteField<P::Value>, P: Presence<'m>>(&mut self, _: u32, value: P) -> Step {
        let value = value.present();
        match (self.key(value.is_some())?, value) {
            (true, Some(value)) => K::print::<NO_OPTIONS>(value, self.out),
            _ => Ok(()),
        }
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn required<K: WriteField<V>, V>(&mut self, number: u32, value: &'m Option<V>) -> Step {
        if value.is_none() {
            let name = self.fields[self.index].name;
            self.out.call(|out| missing_required(out, name))?;
        }
        self.optional::<K, _>(number, value)
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn repeated<K: WriteField<L::Item>, L: ListView>(&mut self, _: u32, list: &'m L) -> Step {
        let items = list.items();
        if self.key_unless_default(items.is_empty())? {
            self.out.call(|out| print_list::<NO_OPTIONS, K, _>(items, out))
        } else {
            Ok(())
        }
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn map<K: WriteEntry<M>, M: MapView>(&mut self, _: u32, map: &'m M) -> Step {
        if self.key_unless_default(map.entries().len() == 0)? {
            self.out.call(|out| print_map::<NO_OPTIONS, K, M>(map, out))
        } else {
            Ok(())
        }
    }
}
