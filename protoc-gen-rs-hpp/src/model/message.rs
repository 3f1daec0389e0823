//! Models a message: its struct, its table, its oneofs and the module of its nested types.

use std::collections::HashMap;

use rs_hpp::__tools;
use rs_hpp::reflect::{self, Field, MessageType};

use super::build::Builder;
use super::comments::{List, Members, Spot};
use super::defaults::default_of;
use super::ident::{Scope, camel, snake, with_underscore};
use super::own_json::own_json;
use super::{Access, Content, Header, Item, Message, Oneof, Prost, Row, StructField, Variant};
use crate::Error;
use crate::config::Target;
use crate::selector::{any_matches, last_match};

const UNKNOWN_FIELDS: &str = "unknown_fields";

/// Methods that a message has from a prelude or derived trait, and that a getter would hide.
const TRAIT_METHODS: &[&str] = &[
    "as_mut",
    "as_ref",
    "clone",
    "clone_from",
    "clone_into",
    "default",
    "eq",
    "fmt",
    "from",
    "hash",
    "hash_slice",
    "into",
    "ne",
    "to_owned",
    "to_string",
    "try_from",
    "try_into",
];

/// The methods of the traits that the option `prost` adds, which a getter would also hide.
const PROST_METHODS: &[&str] = &[
    "clear",
    "decode",
    "decode_length_delimited",
    "encode",
    "encode_length_delimited",
    "encode_length_delimited_to_vec",
    "encode_raw",
    "encode_to_vec",
    "encoded_len",
    "full_name",
    "merge",
    "merge_field",
    "merge_length_delimited",
    "type_url",
];

/// The parts of a message, as its fields are added in declaration order.
struct Draft<'a> {
    /// The names of struct fields and getters.
    scope: Scope,
    struct_fields: Vec<StructField>,
    rows: Vec<Row>,
    oneofs: Vec<Oneof>,
    /// For each oneof seen: its index in `oneofs`, its struct field, and its variants' names.
    open: HashMap<reflect::Oneof<'a>, (usize, String, Scope)>,
}

impl<'a> Builder<'_, 'a> {
    /// The struct, followed by its module if anything is nested in it.
    pub fn message(&self, message: MessageType<'a>, spot: &Spot) -> Result<Vec<Item>, Error> {
        let full_name = message.full_name();
        let mut draft = Draft {
            scope: Scope::reserving(&[UNKNOWN_FIELDS]),
            struct_fields: Vec::new(),
            rows: Vec::new(),
            oneofs: Vec::new(),
            open: HashMap::new(),
        };
        for (field, field_spot) in spot.each(List::Fields, message.fields()) {
            if let Some(oneof) = field.oneof().filter(|oneof| !draft.open.contains_key(oneof)) {
                self.add_oneof(&mut draft, oneof, &spot.oneof_of(field));
            }
            self.add_field(&mut draft, field, &field_spot)?;
        }
        let Draft { mut scope, mut struct_fields, mut rows, mut oneofs, .. } = draft;
        // The runtime's own types always have the option `prost`, and their getters are released names.
        let yields_to_prost = self.config.prost && message.file().package() != "google.protobuf";
        rows.iter_mut().for_each(|row| rename_getter(row, &mut scope, yields_to_prost));
        rows.sort_by_key(|row| row.number);
        // Extensions live among the unknown fields.
        let omits_unknown_fields = any_matches(&self.config.omit_unknown_fields, full_name)
            && message.extension_ranges().next().is_none();
        if !omits_unknown_fields {
            struct_fields.push(self.unknown_fields_member(full_name));
        }
        let only_scalars = omits_unknown_fields && rows.iter().all(|row| row.shape.is_scalar());
        oneofs.iter_mut().for_each(|oneof| oneof.only_scalars = only_scalars);

        let name = &self.names.of_message(message).name;
        let header = self.header(name, spot, message.descriptor().options().deprecated());
        let mut items = vec![Item::Message(Message {
            header: self.decorate(header, Target::Message, full_name),
            full_name: full_name.into(),
            exact: message.fields().all(|field| self.graph.is_exact(field)),
            own_json: own_json(message, &rows),
            serde_options: last_match(&self.config.serde_options, full_name),
            prost: self.config.prost.then(|| Prost {
                package: message.file().package().into(),
                name: message.name().into(),
                shares_input: !self.config.bytes.is_empty() || !self.config.encoded.is_empty(),
            }),
            only_scalars,
            struct_fields,
            rows,
            extension_ranges: message.extension_ranges().collect(),
            message_set: message.is_message_set(),
            simple: self.graph.is_simple(message),
            drop_unknown_fields: any_matches(&self.config.drop_unknown_fields, full_name),
        })];

        let mut nested: Vec<Item> = oneofs.into_iter().map(Item::Oneof).collect();
        nested.extend(self.members(Members::of_message(message, spot))?);
        if !nested.is_empty() {
            let module = self.names.of_module(message);
            let path = module.modules.iter().chain([&module.name]).cloned().collect();
            items.push(Item::Module(name.clone(), self.module(path, nested)));
        }
        Ok(items)
    }

    fn unknown_fields_member(&self, message: &str) -> StructField {
        let header = Header { name: UNKNOWN_FIELDS.into(), ..Header::default() };
        StructField {
            header: self.decorate(header, Target::Field, &format!("{message}.{UNKNOWN_FIELDS}")),
            redacted: false,
            content: Content::UnknownFields,
        }
    }

    fn add_oneof(&self, draft: &mut Draft<'a>, oneof: reflect::Oneof<'a>, spot: &Spot) {
        let full_name = format!("{}.{}", oneof.message().full_name(), oneof.name());
        let name = draft.scope.claim(snake(oneof.name()));
        let path = self.names.of_oneof(oneof).clone();
        let borrows = !oneof.fields().all(|field| self.shape(field).is_scalar());
        draft.open.insert(oneof, (draft.oneofs.len(), name.clone(), Scope::default()));
        draft.oneofs.push(Oneof {
            header: self.decorate(self.header(&path.name, spot, false), Target::Oneof, &full_name),
            exact: oneof.fields().all(|field| self.graph.is_exact(field)),
            borrows,
            only_scalars: false,
            variants: Vec::new(),
        });
        draft.struct_fields.push(StructField {
            header: self.decorate(self.header(&name, spot, false), Target::Field, &full_name),
            redacted: false,
            content: Content::Oneof { path, borrows },
        });
    }

    fn add_field(&self, draft: &mut Draft<'a>, field: Field<'a>, spot: &Spot) -> Result<(), Error> {
        __tools::check_enum_default(field).map_err(Error::descriptors)?;
        let name = draft.scope.claim(snake(field.name()));
        let (shape, redacted) = (self.shape(field), __tools::is_redacted(field));
        let deprecated = field.descriptor().options().deprecated();
        let header = |name: &str| {
            let header = self.header(name, spot, deprecated);
            self.decorate(header, Target::Field, &field.full_name())
        };
        let open = field.oneof().and_then(|oneof| Some((oneof, draft.open.get_mut(&oneof)?)));
        let access = if let Some((oneof, (index, struct_field, variants))) = open {
            let variant = variants.claim(camel(field.name()));
            let value = shape.value.clone();
            draft.oneofs[*index].variants.push(Variant {
                header: header(&variant),
                redacted,
                value,
            });
            let oneof = self.names.of_oneof(oneof).clone();
            Access::Member { getter: name, field: struct_field.clone(), oneof, variant }
        } else {
            let content = Content::Field(shape.clone());
            draft.struct_fields.push(StructField { header: header(&name), redacted, content });
            Access::Field { name, renamed_getter: None }
        };
        draft.rows.push(Row {
            number: field.number(),
            access,
            deprecated_getter: deprecated && shape.has_presence(),
            default: default_of(field, &shape, self.names)?,
            shape,
            name: field.name().into(),
            json_name: field.json_name().into(),
        });
        Ok(())
    }
}

fn rename_getter(row: &mut Row, scope: &mut Scope, yields_to_prost: bool) {
    let hides = |name: &str| {
        TRAIT_METHODS.contains(&name) || yields_to_prost && PROST_METHODS.contains(&name)
    };
    let mut renamed = |name: &str| {
        (row.shape.has_presence() && hides(name)).then(|| scope.claim(with_underscore(name)))
    };
    match &mut row.access {
        Access::Field { name, renamed_getter } => *renamed_getter = renamed(name),
        Access::Member { getter, .. } => {
            if let Some(name) = renamed(getter) {
                *getter = name;
            }
        }
    }
}
