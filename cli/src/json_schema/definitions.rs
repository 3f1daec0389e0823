//! One definition for each type that the message reaches. They refer to each other by name, so
//! recursive types need no care.

use std::collections::{HashMap, HashSet, VecDeque};

use rs_hpp::__tools::{WellKnown, json_keys, well_known};
use rs_hpp::reflect::{Cardinality, EnumType, Field, Kind, MessageType};
use rs_hpp_json_core::{Object, json};

use super::comments;
use super::forms::{self, Json, Scalar};

const NULL_VALUE: &str = "google.protobuf.NullValue";

pub fn document(root: MessageType<'_>) -> Json {
    let mut builder = Builder {
        comments: comments::by_name(root.schema()),
        seen: HashSet::new(),
        pending: VecDeque::new(),
    };
    let mut reference = builder.refer(Named::Message(root));
    let mut definitions = Vec::new();
    while let Some(named) = builder.pending.pop_front() {
        definitions.push((named.name().to_owned(), builder.define(named)));
    }
    json!({
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": root.full_name().to_owned(),
        "$ref": reference["$ref"].take(),
        "$defs": Object::from_iter(definitions)
    })
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Named<'s> {
    Message(MessageType<'s>),
    Enum(EnumType<'s>),
    Scalar(Scalar),
}

impl<'s> Named<'s> {
    fn name(self) -> &'s str {
        match self {
            Self::Message(ty) => ty.full_name(),
            Self::Enum(ty) => ty.full_name(),
            Self::Scalar(scalar) => scalar.name(),
        }
    }
}

struct Builder<'s> {
    comments: HashMap<String, String>,
    seen: HashSet<Named<'s>>,
    pending: VecDeque<Named<'s>>,
}

impl<'s> Builder<'s> {
    fn refer(&mut self, named: Named<'s>) -> Json {
        if self.seen.insert(named) {
            self.pending.push_back(named);
        }
        json!({"$ref": format!("#/$defs/{}", named.name())})
    }

    fn define(&mut self, named: Named<'s>) -> Json {
        let name = named.name();
        let mut description = self.comments.get(name).cloned().unwrap_or_default();
        let form = match named {
            Named::Scalar(scalar) => scalar.form(),
            Named::Message(ty) => {
                match (well_known(ty).map(forms::well_known), ty.field_by_number(1)) {
                    (Some(Some(form)), _) => return form,
                    (Some(None), Some(wrapped)) => return self.value(wrapped.kind()),
                    _ => self.message(ty),
                }
            }
            Named::Enum(ty) => {
                for value in ty.values() {
                    if let Some(comment) = self.comments.get(&format!("{name}.{}", value.name())) {
                        description += &format!("\n\n{}: {comment}", value.json_name());
                    }
                }
                enumeration(ty)
            }
        };
        described(form, description.trim_start())
    }

    fn message(&mut self, ty: MessageType<'s>) -> Json {
        let (mut properties, mut exclusive) = (Vec::new(), Vec::new());
        let (mut required, mut rules) = (Vec::new(), Vec::new());
        for field in ty.fields().chain(ty.extended_by()) {
            let (keys, form) = (keys(field), self.field(field));
            properties.extend(keys.iter().map(|key| (key.clone(), form.clone())));
            if let [key, other] = &keys[..] {
                exclusive.push((key.clone(), json!({"not": {"required": [other.clone()]}})));
            }
            match (field.cardinality(), &keys[..]) {
                (Cardinality::Required, [key]) => required.push(key.clone()),
                (Cardinality::Required, _) => rules.push(is_set(field)),
                _ => {}
            }
        }
        for oneof in ty.oneofs().filter(|oneof| oneof.fields().len() > 1) {
            let mut choices: Vec<Json> = oneof.fields().map(is_set).collect();
            choices.push(json!({"not": {"anyOf": choices.clone()}}));
            let title = format!("at most one field of the oneof {}", oneof.name());
            rules.push(json!({"title": title, "oneOf": choices}));
        }
        let mut form = json!({
            "type": "object",
            "properties": Object::from_iter(properties),
            "additionalProperties": false
        });
        if !required.is_empty() {
            form["required"] = required.into();
        }
        if !exclusive.is_empty() {
            form["dependentSchemas"] = Object::from_iter(exclusive).into();
        }
        if !rules.is_empty() {
            form["allOf"] = rules.into();
        }
        form
    }

    fn field(&mut self, field: Field<'s>) -> Json {
        let mut form = match (field.cardinality(), field.kind()) {
            (Cardinality::Map, Kind::Message(entry)) => self.map(entry),
            (Cardinality::Repeated, kind) => json!({"type": "array", "items": self.value(kind)}),
            (_, kind) => self.value(kind),
        };
        // `null` stands for a field that is not set.
        if field.cardinality() != Cardinality::Required {
            match form["type"].as_str().map(str::to_owned) {
                Some(ty) => form["type"] = json!([ty, "null"]),
                None => form = json!({"anyOf": [form, {"type": "null"}]}),
            }
        }
        if field.descriptor().options.as_ref().is_some_and(|options| options.deprecated()) {
            form["deprecated"] = true.into();
        }
        described(form, self.comments.get(&field.full_name()).map_or("", String::as_str))
    }

    fn map(&mut self, entry: MessageType<'s>) -> Json {
        let mut form = json!({"type": "object"});
        for part in entry.fields() {
            match (part.number(), part.kind()) {
                (1, Kind::String) => {}
                (1, Kind::Bool) => form["propertyNames"] = json!({"enum": ["true", "false"]}),
                (1, key) => form["propertyNames"] = self.value(key),
                (_, value) => form["additionalProperties"] = self.value(value),
            }
        }
        form
    }

    fn value(&mut self, kind: Kind<'s>) -> Json {
        match (kind, Scalar::of(kind)) {
            (_, Some(scalar)) => self.refer(Named::Scalar(scalar)),
            (Kind::Message(ty) | Kind::Group(ty), _) => self.refer(Named::Message(ty)),
            (Kind::Enum(ty), _) => self.refer(Named::Enum(ty)),
            (Kind::Bool, _) => json!({"type": "boolean"}),
            _ => json!({"type": "string"}),
        }
    }
}

fn enumeration(ty: EnumType<'_>) -> Json {
    let mut names: Vec<Json> =
        ty.values().map(|value| value.json_name().to_owned().into()).collect();
    if ty.full_name() == NULL_VALUE {
        names.push(Json::Null);
    }
    if ty.is_closed() {
        let mut seen = HashSet::new();
        let numbers = ty.values().map(|value| value.number()).filter(|number| seen.insert(*number));
        names.extend(numbers.map(Json::from));
        return json!({"enum": names});
    }
    let number = json!({"type": "integer", "minimum": i32::MIN, "maximum": i32::MAX});
    json!({"anyOf": [{"enum": names}, number]})
}

/// The JSON keys that a reader accepts for a field. The key that a writer uses comes first.
fn keys(field: Field<'_>) -> Vec<String> {
    json_keys(field).map(String::from).collect()
}

/// Matches an object in which the field has a value.
fn is_set(field: Field<'_>) -> Json {
    let null_is_a_value = match field.kind() {
        Kind::Enum(ty) => ty.full_name() == NULL_VALUE,
        Kind::Message(ty) => well_known(ty) == Some(WellKnown::Value),
        _ => false,
    };
    let under = |key: String| {
        let mut rule = json!({"required": [key.clone()]});
        if !null_is_a_value {
            rule["properties"] =
                Object::from_iter([(key, json!({"not": {"type": "null"}}))]).into();
        }
        rule
    };
    let mut rules: Vec<Json> = keys(field).into_iter().map(under).collect();
    if rules.len() > 1 { json!({"anyOf": rules}) } else { rules.pop().unwrap_or(false.into()) }
}

fn described(mut form: Json, description: &str) -> Json {
    if !description.is_empty() {
        form["description"] = description.to_owned().into();
    }
    form
}
