//! Recognizes the messages that have their own JSON form.

use super::data::Type;
use super::{Cardinality, Schema};

/// A message of `google.protobuf` with its own JSON form. A message is recognized only if it has
/// exactly the fields that Google gives it, so code that matches on this enum may rely on those
/// fields.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[allow(missing_docs, reason = "public only for the generator")]
pub enum WellKnown {
    Any,
    Duration,
    Timestamp,
    FieldMask,
    Struct,
    Value,
    ListValue,
    /// One of the nine wrappers, whose only field has number 1.
    Wrapper,
}

impl WellKnown {
    pub(super) fn recognize(schema: &Schema, id: usize) -> Option<Self> {
        use Cardinality::{Implicit, Map, Optional, Repeated};

        let name = schema.messages[id].full_name.strip_prefix("google.protobuf.")?;
        let has = |id: usize, expected: &[(Cardinality, Type)]| {
            let fields = &schema.fields[schema.messages[id].fields.clone()];
            let found = fields.iter().map(|field| (field.number, (field.cardinality, field.ty)));
            found.eq((1..).zip(expected.iter().copied()))
        };
        let wrapper = |ty| has(id, &[(Implicit, ty)]).then_some(Self::Wrapper);
        let time = [(Implicit, Type::Int64), (Implicit, Type::Int32)];
        match name {
            "Any" => {
                has(id, &[(Implicit, Type::String), (Implicit, Type::Bytes)]).then_some(Self::Any)
            }
            "Duration" => has(id, &time).then_some(Self::Duration),
            "Timestamp" => has(id, &time).then_some(Self::Timestamp),
            "FieldMask" => has(id, &[(Repeated, Type::String)]).then_some(Self::FieldMask),
            "DoubleValue" => wrapper(Type::Double),
            "FloatValue" => wrapper(Type::Float),
            "Int64Value" => wrapper(Type::Int64),
            "UInt64Value" => wrapper(Type::Uint64),
            "Int32Value" => wrapper(Type::Int32),
            "UInt32Value" => wrapper(Type::Uint32),
            "BoolValue" => wrapper(Type::Bool),
            "StringValue" => wrapper(Type::String),
            "BytesValue" => wrapper(Type::Bytes),
            // These three hold each other, so they are recognized together or not at all.
            "Struct" | "Value" | "ListValue" => {
                let value = schema.message("google.protobuf.Value")?;
                let object = schema.message("google.protobuf.Struct")?;
                let list = schema.message("google.protobuf.ListValue")?;
                let entry = object.field_by_number(1)?.message_type()?;
                let kinds = [
                    Type::Enum(schema.enum_type("google.protobuf.NullValue")?.id),
                    Type::Double,
                    Type::String,
                    Type::Bool,
                    Type::Message(object.id),
                    Type::Message(list.id),
                ];
                let element = Type::Message(value.id);
                let intact = has(value.id, &kinds.map(|ty| (Optional, ty)))
                    && value.oneofs().map(|oneof| oneof.fields().len()).eq([kinds.len()])
                    && has(object.id, &[(Map, Type::Message(entry.id))])
                    && has(entry.id, &[(Implicit, Type::String), (Optional, element)])
                    && has(list.id, &[(Repeated, element)]);
                intact.then_some(match name {
                    "Struct" => Self::Struct,
                    "Value" => Self::Value,
                    _ => Self::ListValue,
                })
            }
            _ => None,
        }
    }
}
