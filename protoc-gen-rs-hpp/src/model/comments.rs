//! Finds the comments and the position of a declaration in a file's source info.

use std::collections::HashMap;

use rs_hpp::owning::google::protobuf::source_code_info::Location;
use rs_hpp::reflect::{EnumType, Field, File, MessageType};

use super::docs;

/// The source-info path of a declaration: the field numbers and indices that lead to it from its file's
/// descriptor.
#[derive(Clone, Default)]
pub(super) struct Spot(Vec<i32>);

/// The lists of a descriptor that hold declarations.
#[derive(Clone, Copy)]
pub(super) enum List {
    Messages,
    Enums,
    Extensions,
    Services,
    Fields,
    Oneofs,
    /// The values of an enum, or the methods of a service.
    Entries,
}

impl Spot {
    pub fn child(&self, list: List, index: usize) -> Self {
        let in_file = self.0.is_empty();
        let number = match list {
            List::Messages if in_file => 4,
            List::Enums if in_file => 5,
            List::Extensions if in_file => 7,
            List::Services | List::Extensions => 6,
            List::Fields | List::Entries => 2,
            List::Messages => 3,
            List::Enums => 4,
            List::Oneofs => 8,
        };
        Self([&self.0[..], &[number, index as i32]].concat())
    }

    /// Pairs each of `items` with its source-info path.
    pub fn each<T>(&self, list: List, items: impl Iterator<Item = T>) -> Vec<(T, Self)> {
        items.enumerate().map(|(index, item)| (item, self.child(list, index))).collect()
    }

    /// The oneof that `member` of this message is in.
    pub fn oneof_of(&self, member: Field<'_>) -> Self {
        self.child(List::Oneofs, member.descriptor().oneof_index() as usize)
    }
}

/// What a file or a message declares.
pub(super) struct Members<'a> {
    pub messages: Vec<(MessageType<'a>, Spot)>,
    pub enums: Vec<(EnumType<'a>, Spot)>,
    pub extensions: Vec<(Field<'a>, Spot)>,
}

impl<'a> Members<'a> {
    pub fn of_file(file: File<'a>) -> Self {
        Self::new(&Spot::default(), file.messages(), file.enums(), file.extensions())
    }

    pub fn of_message(message: MessageType<'a>, spot: &Spot) -> Self {
        Self::new(spot, message.messages(), message.enums(), message.extensions())
    }

    fn new(
        spot: &Spot,
        messages: impl Iterator<Item = MessageType<'a>>,
        enums: impl Iterator<Item = EnumType<'a>>,
        extensions: impl Iterator<Item = Field<'a>>,
    ) -> Self {
        let mut messages = spot.each(List::Messages, messages);
        messages.retain(|(message, _)| !message.is_map_entry());
        let enums = spot.each(List::Enums, enums);
        Self { messages, enums, extensions: spot.each(List::Extensions, extensions) }
    }
}

pub(super) struct Comments<'a>(HashMap<&'a [i32], &'a Location>);

impl<'a> Comments<'a> {
    pub fn new(file: File<'a>) -> Self {
        let locations = file.descriptor().source_code_info().location.iter();
        let declarations = locations.filter(|location| location.path.len() % 2 == 0);
        Self(declarations.map(|location| (location.path.as_slice(), location)).collect())
    }

    /// Orders declarations as the source does. Without source info, all are equal.
    pub fn position(&self, spot: &Spot) -> &'a [i32] {
        self.0
            .get(spot.0.as_slice())
            .and_then(|location| location.span.get(..2))
            .unwrap_or_default()
    }

    pub fn docs(&self, spot: &Spot) -> Vec<String> {
        let Some(location) = self.0.get(spot.0.as_slice()) else { return Vec::new() };
        let parts = [location.leading_comments(), location.trailing_comments()].map(docs::lines);
        let parts: Vec<_> = parts.into_iter().filter(|lines| !lines.is_empty()).collect();
        parts.join(&String::new())
    }
}

/// The source location of each message, field, extension, enum and enum value of a file, with its full
/// name. An enum value's name is the enum's full name, a dot and the value's own name.
pub fn locations_by_name(file: File<'_>) -> Vec<(String, &Location)> {
    let (mut named, mut pending) = (Vec::new(), vec![Members::of_file(file)]);
    while let Some(Members { messages, enums, extensions: mut fields }) = pending.pop() {
        for (message, spot) in messages {
            fields.extend(spot.each(List::Fields, message.fields()));
            pending.push(Members::of_message(message, &spot));
            named.push((message.full_name().to_owned(), spot));
        }
        for (ty, spot) in enums {
            for (value, spot) in spot.each(List::Entries, ty.values()) {
                named.push((format!("{}.{}", ty.full_name(), value.name()), spot));
            }
            named.push((ty.full_name().to_owned(), spot));
        }
        named.extend(fields.into_iter().map(|(field, spot)| (field.full_name(), spot)));
    }
    let Comments(locations) = Comments::new(file);
    let locate = |(name, spot): (String, Spot)| Some((name, *locations.get(spot.0.as_slice())?));
    named.into_iter().filter_map(locate).collect()
}
