//! Clears every field marked `(privacy.personal)` from a delimited stream, with no generated code.
//! Halfway through, it loads a newer schema and frees the old one.

use std::collections::HashSet;
use std::error::Error;
use std::path::Path;

use rs_hpp::binary::{self, DelimitedReader, DelimitedWriter};
use rs_hpp::json;
use rs_hpp::reflect::{DynamicMessage, Field, Kind, Schema, Value, ValueMut};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// The schema that each batch of orders is written with, and the orders.
const BATCHES: [(&str, &[&str]); 2] = [
    ("v1", &[r#"{"id": 1, "card": "4111"}"#, r#"{"id": 2}"#]),
    (
        "v2",
        &[r#"{"id": 3, "card": "5500", "parcels": [{"city": "Oslo", "street": "Storgata 1"}]}"#],
    ),
];

fn main() -> Result<()> {
    scrub_stream(&produce()?)?.iter().for_each(|order| println!("{order}"));
    Ok(())
}

/// A service would fetch the descriptor set from a schema registry.
fn load(version: &str) -> Result<Schema> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("proto");
    let file = folder.join(version).join("order.proto");
    Ok(Schema::from_descriptor_set(&protoc_gen_rs_hpp::descriptor_set(&[file], &[folder])?)?)
}

fn produce() -> Result<Vec<u8>> {
    let mut stream = DelimitedWriter::new(Vec::new());
    for (version, orders) in BATCHES {
        let schema = load(version)?;
        let ty = schema.message("shop.Order").ok_or("the schema has no shop.Order")?;
        for order in orders {
            stream.write(&json::from_slice_as(ty, order.as_bytes())?)?;
        }
    }
    Ok(stream.into_inner())
}

fn scrub_stream(stream: &[u8]) -> Result<Vec<String>> {
    let (mut input, mut output) = (DelimitedReader::new(stream), Vec::new());
    for (version, orders) in BATCHES {
        // Types, fields and messages borrow this, and it is freed with them at the end of the batch.
        let schema = load(version)?;
        let ty = schema.message("shop.Order").ok_or("the schema has no shop.Order")?;
        let personal = marked_fields(&schema, "privacy.personal")?;
        for _ in orders {
            let bytes = input.read_bytes()?.ok_or("the stream ends early")?;
            let mut order = binary::from_slice_as(ty, bytes)?;
            scrub(&mut order, &personal)?;
            output.push(json::to_string(&order)?);
        }
    }
    Ok(output)
}

fn marked_fields<'s>(schema: &'s Schema, option: &str) -> Result<HashSet<Field<'s>>> {
    let mut marked = HashSet::new();
    for field in schema.messages().flat_map(|ty| ty.fields().chain(ty.extended_by())) {
        if schema.custom_option(field.descriptor().options(), option)? == Some(Value::Bool(true)) {
            marked.insert(field);
        }
    }
    Ok(marked)
}

/// The payload of an `Any` is not looked into: `unpack_any` would open it.
fn scrub<'s>(message: &mut DynamicMessage<'s>, marked: &HashSet<Field<'s>>) -> Result<()> {
    // A newer schema may mark these.
    message.clear_unknown_fields();
    for field in message.fields() {
        if marked.contains(&field) {
            message.clear(field);
        } else if let Kind::Message(_) | Kind::Group(_) = field.kind() {
            match message.get_mut(field)? {
                ValueMut::Message(child) => scrub(child, marked)?,
                ValueMut::List(mut list) => {
                    list.messages_mut().try_for_each(|child| scrub(child, marked))?
                }
                ValueMut::Map(mut map) => {
                    map.messages_mut().try_for_each(|child| scrub(child, marked))?
                }
                _ => {}
            }
        }
    }
    Ok(())
}

#[test]
fn marked_fields_are_cleared_under_both_schemas() {
    let orders = scrub_stream(&produce().unwrap()).unwrap();
    assert_eq!(orders, [r#"{"id":1}"#, r#"{"id":2}"#, r#"{"id":3,"parcels":[{"city":"Oslo"}]}"#]);
}

#[test]
fn an_option_that_the_schema_lacks_is_an_error() {
    let error = marked_fields(&load("v1").unwrap(), "privacy.private").unwrap_err();
    assert!(error.to_string().contains(r#"no extension "privacy.private""#), "{error}");
}
