//! Text to binary.
//!
//! Fields are written as they come. A second pass merges and sorts them, and checks required fields.

use super::lexer::Lexer;
use super::names::{field_named, is_bracketable_url, name_of};
use super::read::{Strings, TextReadSettings};
use super::scalar::Literal;
use crate::ground::depth::Depth;
use crate::ground::hint;
use crate::ground::policy::Policy;
use crate::reflection::data::Type;
use crate::reflection::numbers::with_number;
use crate::reflection::well_known::WellKnown;
use crate::reflection::{Cardinality, EnumType, Field, MessageType, Resolver};
use crate::transcode::canonical::{Reach, rewrite};
use crate::transcode::walker::Walker;
use crate::transcode::write_nested;
use crate::wire::kind;
use crate::wire::output::Builder;
use crate::{Error, ErrorKind};
use alloc::{borrow::Cow, collections::BTreeMap, format, string::String, vec::Vec};

type Parsed<T = ()> = Result<T, Error>;

pub(super) struct Parser<'a, 's> {
    lexer: Lexer<'a>,
    policy: Policy,
    ignore_unknown_fields: bool,
    resolver: Resolver<'s>,
    strings: Strings<'a>,
    depth: Depth,
    /// How many unknown enum values have been skipped.
    skipped_values: usize,
    scratch: Vec<u8>,
}

/// The fields that have occurred so far inside one pair of braces.
#[derive(Default)]
struct Given {
    /// How many values each field number has.
    counts: BTreeMap<u32, usize>,
    /// For each oneof, by its index, the field number of the member that has occurred.
    members: BTreeMap<usize, u32>,
}

impl<'a, 's> Parser<'a, 's> {
    pub fn new(
        text: &'a str,
        settings: &TextReadSettings<'_>,
        resolver: Resolver<'s>,
        strings: Strings<'a>,
    ) -> Self {
        Self {
            lexer: Lexer::new(text),
            policy: settings.policy_for(text),
            ignore_unknown_fields: settings.ignore_unknown_fields,
            resolver,
            strings,
            depth: Depth::new(settings.policy.depth),
            skipped_values: 0,
            scratch: Vec::new(),
        }
    }

    /// Appends the binary of the whole text.
    pub fn document(mut self, ty: MessageType<'s>, output: &mut Vec<u8>) -> Parsed {
        self.encode(ty, output, |parser, out| parser.fields(ty, None, out))
    }

    fn encode(
        &mut self,
        ty: MessageType<'s>,
        output: &mut Vec<u8>,
        parse: impl FnOnce(&mut Self, &mut Builder<'_, '_>) -> Parsed,
    ) -> Parsed {
        let (start, policy, mut raw) = (self.lexer, self.policy, Vec::new());
        Builder::append(&mut raw, &policy, |out| parse(self, out))?;
        let mut walker = Walker::new(&raw, policy, self.resolver, true);
        walker.checks_strings = self.strings == Strings::Checked;
        rewrite(walker, ty, output, Reach::Extensions).map_err(|error| start.locate(error))
    }

    /// Reads what is between braces or angle brackets with `fields`, which is given the closing bracket
    /// to stop at.
    fn nested(&mut self, fields: impl FnOnce(&mut Self, u8) -> Parsed) -> Parsed {
        let closer = match self.lexer.peek() {
            Some(b'{') => b'}',
            Some(b'<') => b'>',
            _ => return Err(self.lexer.expected("`{`")),
        };
        if !self.depth.enter() {
            return Err(self.too_deep());
        }
        let _ = self.lexer.eat(b'{') || self.lexer.eat(b'<');
        fields(self, closer)?;
        self.depth.leave();
        self.lexer.expect(closer)
    }

    fn message(&mut self, ty: MessageType<'s>, out: &mut Builder<'_, '_>) -> Parsed {
        // A map's message value counts as a level even if it is left out.
        if self.depth.levels_left() == 1
            && ty.is_map_entry()
            && ty.field_by_index(1).message_type().is_some()
        {
            return Err(self.too_deep());
        }
        self.nested(|parser, closer| parser.fields(ty, Some(closer), out))
    }

    /// Reads up to `closer`, or else to the end of the input.
    fn fields(
        &mut self,
        ty: MessageType<'s>,
        closer: Option<u8>,
        out: &mut Builder<'_, '_>,
    ) -> Parsed {
        let mut given = Given::default();
        while self.lexer.peek() != closer {
            let key = self.lexer;
            match self.key(ty, closer)? {
                FieldName::Field(field) => self.field(field, key, &mut given, out)?,
                FieldName::Any(url, payload) => self.any(&url, payload, key, &mut given, out)?,
                FieldName::Skipped => self.skip_field()?,
            }
            let _ = self.lexer.eat(b',') || self.lexer.eat(b';');
        }
        Ok(())
    }

    fn name(&mut self, closer: Option<u8>) -> Parsed<Cow<'a, str>> {
        if self.lexer.peek() == Some(b'[') {
            return Ok(self.lexer.bracketed()?.into());
        }
        match (self.lexer.word(), closer) {
            ("", None) => Err(self.lexer.expected("a field")),
            ("", Some(closer)) => {
                Err(self.lexer.expected(&format!("a field or `{}`", char::from(closer))))
            }
            (name, _) => Ok(name.into()),
        }
    }

    fn key(&mut self, ty: MessageType<'s>, closer: Option<u8>) -> Parsed<FieldName<'s>> {
        let (start, name) = (self.lexer, self.name(closer)?);
        let bracketed = name.strip_prefix('[').and_then(|name| name.strip_suffix(']'));
        let field = match bracketed {
            Some(url) if ty.data().well_known == Some(WellKnown::Any) => {
                if !is_bracketable_url(url) {
                    let cause = format!("{} is not a type URL", hint::quoted(url));
                    return Err(start.error(ErrorKind::InvalidValue, cause));
                }
                let payload = self.resolver.any_type(url).map_err(|error| start.locate(error))?;
                return Ok(FieldName::Any(url.into(), payload));
            }
            Some(_) => self.resolver.extension_named(ty, &name),
            None => field_named(ty, &name),
        };
        if let Some(field) = field {
            return Ok(FieldName::Field(field));
        }
        if self.ignore_unknown_fields
            || ty.descriptor().reserved_name.iter().any(|old| *old == name)
        {
            return Ok(FieldName::Skipped);
        }
        let names = ty.fields().map(name_of).chain(ty.extended_by().map(Field::json_name));
        Err(start.locate(Error::unknown_field(ty.full_name(), &name, names)))
    }

    fn field(
        &mut self,
        field: Field<'s>,
        key: Lexer<'a>,
        given: &mut Given,
        out: &mut Builder<'_, '_>,
    ) -> Parsed {
        let name = if field.is_extension() { field.json_name() } else { name_of(field) };
        if !self.lexer.eat(b':') && field.message_type().is_none() {
            return Err(self.lexer.expected("`:`").inside(name, None));
        }
        // A skipped value does not count as set, so it does not conflict with another member of its oneof.
        if self.skip_unknown_value(field) {
            return Ok(());
        }
        let count = given.admit(field, key).map_err(|error| error.inside(name, None))?;
        let (is_list, strings) = (is_list(field), self.strings);
        // Extensions and the payloads of `Any` stay encoded, so no generated type checks them.
        if field.is_extension() {
            self.strings = Strings::Checked;
        }
        let mut value = |parser: &mut Self| {
            *count += 1;
            parser
                .value(field, out)
                .map_err(|error| error.inside(name, is_list.then(|| *count - 1)))
        };
        if is_list { self.one_or_list(value) } else { value(self) }?;
        self.strings = strings;
        Ok(())
    }

    fn one_or_list(&mut self, mut value: impl FnMut(&mut Self) -> Parsed) -> Parsed {
        if !self.lexer.eat(b'[') {
            return value(self);
        }
        let mut has_more = self.lexer.peek() != Some(b']');
        while has_more {
            value(self)?;
            has_more = self.lexer.eat(b',');
        }
        self.lexer.expect(b']')
    }

    fn value(&mut self, field: Field<'s>, out: &mut Builder<'_, '_>) -> Parsed {
        match field.message_type() {
            Some(ty) if self.may_skip_entry(ty) => self.entry_unless_skipped(field, ty, out),
            Some(ty) => write_nested(field, out, |out| self.message(ty, out)),
            None if self.skip_unknown_value(field) => Ok(()),
            None => self.scalar(field, out),
        }
    }

    /// Steps over an enum value if it is unknown and the options say to ignore it.
    fn skip_unknown_value(&mut self, field: Field<'s>) -> bool {
        let (mut ahead, ty) =
            (self.lexer, field.enum_type().filter(|_| self.ignore_unknown_fields));
        let is_unknown =
            |ty| Literal::read(&mut ahead).is_ok_and(|value| value.is_unknown_value(ty));
        let is_skipped = ty.is_some_and(is_unknown);
        if is_skipped {
            self.lexer = ahead;
            self.skipped_values += 1;
        }
        is_skipped
    }

    fn may_skip_entry(&self, ty: MessageType<'s>) -> bool {
        self.ignore_unknown_fields
            && ty.is_map_entry()
            && ty.field_by_index(1).enum_type().is_some()
    }

    /// Reads a map entry, and drops it if its value is skipped. Otherwise the key would get the default
    /// value.
    #[inline(never)]
    fn entry_unless_skipped(
        &mut self,
        map: Field<'s>,
        entry: MessageType<'s>,
        out: &mut Builder<'_, '_>,
    ) -> Parsed {
        let (mut fields, policy, skipped_values) = (Vec::new(), self.policy, self.skipped_values);
        Builder::append(&mut fields, &policy, |out| self.message(entry, out))?;
        if self.skipped_values == skipped_values {
            out.copied_bytes(map.number(), &fields);
        }
        Ok(())
    }

    #[inline(never)]
    fn scalar(&mut self, field: Field<'s>, out: &mut Builder<'_, '_>) -> Parsed {
        let (start, number, schema) = (self.lexer, field.number(), field.schema);
        with_number!(field.data().ty, N => out.number::<N>(Some(number), Literal::read(&mut self.lexer)?.parse()?),
            Type::Enum(id) => {
                let value = Literal::read(&mut self.lexer)?.enum_number(EnumType { schema, id })?;
                out.number::<kind::Int32>(Some(number), value);
            }
            ty => {
                self.lexer.string(&mut self.scratch)?;
                if ty == Type::String && self.strings.refuses(&self.scratch) && !field.data().takes_invalid_utf8(&self.policy) {
                    return Err(start.locate(Error::invalid_utf8()));
                }
                out.copied_bytes(number, &self.scratch);
            }
        );
        Ok(())
    }

    /// Reads an `Any` in the expanded form `[url] { … }`, which sets both `type_url` and `value`.
    #[inline(never)]
    fn any(
        &mut self,
        url: &str,
        ty: MessageType<'s>,
        key: Lexer<'a>,
        given: &mut Given,
        out: &mut Builder<'_, '_>,
    ) -> Parsed {
        if !given.counts.is_empty() {
            return Err(key.error(ErrorKind::DuplicateField, "this Any has a value already"));
        }
        given.counts.extend([(1, 1), (2, 1)]);
        self.lexer.eat(b':');
        let (mut payload, strings) = (Vec::new(), self.strings);
        self.strings = Strings::Checked;
        self.encode(ty, &mut payload, |parser, out| parser.message(ty, out))
            .map_err(|error| error.inside(&format!("[{url}]"), None))?;
        self.strings = strings;
        out.copied_bytes(1, url.as_bytes());
        out.copied_bytes(2, &payload);
        Ok(())
    }

    /// Steps over all that follows the name of a field whose type is not known.
    fn skip_field(&mut self) -> Parsed {
        let has_colon = self.lexer.eat(b':');
        self.one_or_list(|parser| match parser.lexer.peek() {
            Some(b'{' | b'<') => parser.nested(|parser, closer| {
                while parser.lexer.peek() != Some(closer) {
                    parser.name(Some(closer))?;
                    parser.skip_field()?;
                    let _ = parser.lexer.eat(b',') || parser.lexer.eat(b';');
                }
                Ok(())
            }),
            _ if !has_colon => Err(parser.lexer.expected("`:` or `{`")),
            _ if parser.lexer.is_at_string() => parser.lexer.string(&mut parser.scratch),
            _ => Literal::read(&mut parser.lexer)?.check(),
        })
    }

    #[cold]
    fn too_deep(&self) -> Error {
        self.lexer.locate(self.policy.too_deep())
    }
}

enum FieldName<'s> {
    Field(Field<'s>),
    /// A type URL and its type.
    Any(String, MessageType<'s>),
    Skipped,
}

impl Given {
    /// Checks that `field` may occur here, and returns its count of values. A list may occur again, and so
    /// may a message, which merges.
    fn admit(&mut self, field: Field<'_>, key: Lexer<'_>) -> Parsed<&mut usize> {
        let (number, oneof) = (field.number(), field.data().oneof);
        let count = self.counts.entry(number).or_default();
        if *count > 0 && !is_list(field) && field.message_type().is_none() {
            return Err(key.error(ErrorKind::DuplicateField, "this field is given twice"));
        }
        if oneof.is_some_and(|oneof| *self.members.entry(oneof).or_insert(number) != number) {
            let cause = "another member of this oneof is given too";
            return Err(key.error(ErrorKind::DuplicateField, cause));
        }
        Ok(count)
    }
}

fn is_list(field: Field<'_>) -> bool {
    matches!(field.cardinality(), Cardinality::Repeated | Cardinality::Map)
}
