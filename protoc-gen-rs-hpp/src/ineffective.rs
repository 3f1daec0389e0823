//! Warns of selectors (the name patterns that options take) that match something in the schema, but
//! nothing that their option can change.

use rs_hpp::reflect::{Cardinality, Field, File, Kind, Schema};

use crate::Config;
use crate::config::Target;
use crate::selector::{Selector, any_matches};

/// What an option can change.
#[derive(Clone, Copy)]
enum Subject {
    SingularMessageField,
    BytesField,
    StringField,
    Method,
    Item(Target),
}

pub(crate) fn warnings(config: &Config, schema: &Schema) -> Vec<String> {
    let lists = [
        ("boxed", &config.boxed, Subject::SingularMessageField),
        ("bytes", &config.bytes, Subject::BytesField),
        ("compact_strings", &config.compact_strings, Subject::StringField),
        ("string_as_bytes", &config.string_as_bytes, Subject::StringField),
        ("drop_unknown_fields", &config.drop_unknown_fields, Subject::Item(Target::Message)),
        ("omit_unknown_fields", &config.omit_unknown_fields, Subject::Item(Target::Message)),
        ("known_enums", &config.known_enums, Subject::Item(Target::Enum)),
        ("grpc_borrowing", &config.grpc_borrowing, Subject::Method),
        ("grpc_encoded", &config.grpc_encoded, Subject::Method),
    ];
    let mut uses: Vec<(&str, &Selector, Subject)> = Vec::new();
    for (option, selectors, subject) in lists {
        uses.extend(selectors.iter().map(|selector| (option, selector, subject)));
    }
    uses.extend(config.grpc_options.iter().map(|(it, _)| ("grpc_options", it, Subject::Method)));
    let message = Subject::Item(Target::Message);
    uses.extend(config.serde_options.iter().map(|(it, _)| ("serde_options", it, message)));
    for attribute in &config.attributes {
        let option = match attribute.target {
            Target::Type => "type_attribute",
            Target::Message => "message_attribute",
            Target::Oneof => "oneof_attribute",
            Target::Enum => "enum_attribute",
            Target::Field => "field_attribute",
            Target::ClientModule => "grpc_client_attribute",
            Target::ServerModule => "grpc_server_attribute",
            Target::ServerTrait => "grpc_trait_attribute",
        };
        uses.push((option, &attribute.selector, Subject::Item(attribute.target)));
    }
    // `.` asks for the option wherever it applies, so it gets no warning if it applies nowhere.
    uses.retain(|(_, selector, subject)| {
        !selector.is_everything() && !subject.is_selected(selector, config, schema)
    });
    uses.into_iter()
        .map(|(option, selector, subject)| describe(option, selector, subject, schema))
        .collect()
}

fn describe(option: &str, selector: &Selector, subject: Subject, schema: &Schema) -> String {
    let (text, noun) = (selector.as_str(), subject.noun());
    let services = schema.files().flat_map(File::services).map(|service| service.full_name());
    let mut scopes = schema.messages().map(|ty| ty.full_name()).chain(services);
    let hint = scopes.find(|name| text.starts_with("*.") && selector.matches(name)).map(|name| {
        format!("; `*.` selects only the names that end so, and `{name}` selects all inside it")
    });
    format!("`{option}={text}` has no effect, as it selects no {noun}{}", hint.unwrap_or_default())
}

impl Subject {
    fn noun(self) -> &'static str {
        match self {
            Self::SingularMessageField => "singular message field",
            Self::BytesField => "bytes field",
            Self::StringField => "string field",
            Self::Method => "method",
            Self::Item(Target::Type) => "message, oneof or enum",
            Self::Item(Target::Message) => "message",
            Self::Item(Target::Oneof) => "oneof",
            Self::Item(Target::Enum) => "enum",
            Self::Item(Target::Field) => "field",
            Self::Item(Target::ClientModule | Target::ServerModule | Target::ServerTrait) => {
                "service"
            }
        }
    }

    fn is_selected(self, selector: &Selector, config: &Config, schema: &Schema) -> bool {
        let messages = || schema.messages().filter(|ty| !ty.is_map_entry());
        let fields = || messages().flat_map(|ty| ty.fields());
        let has = |field: Field<'_>| selector.matches(&field.full_name());
        let has_member = |scope: &str, name: &str| selector.matches(&format!("{scope}.{name}"));
        let has_item = |target| Self::Item(target).is_selected(selector, config, schema);
        match self {
            Self::SingularMessageField => fields().any(|field| {
                !matches!(field.cardinality(), Cardinality::Repeated | Cardinality::Map)
                    && matches!(field.kind(), Kind::Message(_) | Kind::Group(_))
                    && has(field)
            }),
            Self::BytesField => fields().any(|field| {
                let is_stored_as_bytes =
                    || any_matches(&config.string_as_bytes, &field.full_name());
                (holds(field, Kind::Bytes) || holds(field, Kind::String) && is_stored_as_bytes())
                    && has(field)
            }),
            Self::StringField => fields()
                .chain(messages().flat_map(|ty| ty.extensions()))
                .chain(schema.files().flat_map(File::extensions))
                .any(|field| holds(field, Kind::String) && has(field)),
            Self::Method => schema.files().flat_map(File::services).any(|service| {
                service.methods().any(|method| has_member(service.full_name(), method.name()))
            }),
            Self::Item(Target::ClientModule | Target::ServerModule | Target::ServerTrait) => {
                schema.files().flat_map(File::services).any(|it| selector.matches(it.full_name()))
            }
            Self::Item(Target::Type) => {
                [Target::Message, Target::Oneof, Target::Enum].into_iter().any(has_item)
            }
            Self::Item(Target::Message) => messages().any(|ty| selector.matches(ty.full_name())),
            Self::Item(Target::Oneof) => messages()
                .any(|ty| ty.oneofs().any(|oneof| has_member(ty.full_name(), oneof.name()))),
            Self::Item(Target::Enum) => messages()
                .flat_map(|ty| ty.enums())
                .chain(schema.files().flat_map(File::enums))
                .any(|ty| selector.matches(ty.full_name())),
            Self::Item(Target::Field) => {
                messages().any(|ty| has_member(ty.full_name(), "unknown_fields"))
                    || fields().any(has)
                    || has_item(Target::Oneof)
            }
        }
    }
}

/// Whether the field's values, or the keys of its map, are of this kind.
fn holds<'a>(field: Field<'a>, kind: Kind<'a>) -> bool {
    match field.kind() {
        Kind::Message(entry) if entry.is_map_entry() => {
            entry.fields().any(|part| part.kind() == kind)
        }
        own => own == kind,
    }
}
