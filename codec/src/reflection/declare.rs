//! The first pass over descriptors: gives every message, enum and service its name and index.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::{Range, RangeInclusive};

use super::data::{
    EnumData, FileData, Location, Members, MessageData, ServiceData, Symbol, ValueData, duplicate,
    name_key, sorted_by,
};
use super::enum_json_name::enum_json_name;
use super::features::Features;
use super::{Schema, invalid};
use crate::Error;
use crate::owning::google::protobuf::{DescriptorProto, EnumDescriptorProto, FileDescriptorProto};

pub(super) const MAX_FIELD_NUMBER: u32 = (1 << 29) - 1;

pub(super) struct Builder<'s, 'd> {
    pub schema: &'s mut Schema,
    /// Parallel to the schema's messages.
    pub messages: Vec<&'d DescriptorProto>,
    /// How many more bytes of full names may be built. Each full name repeats its scope, so without a
    /// limit a small descriptor set could take quadratic time and memory.
    name_budget: usize,
}

impl<'s, 'd> Builder<'s, 'd> {
    pub fn new(schema: &'s mut Schema, input_len: usize) -> Self {
        let name_budget = input_len.saturating_mul(16).saturating_add(8 << 20);
        Self { schema, messages: Vec::new(), name_budget }
    }

    pub fn build(mut self, files: &'d [FileDescriptorProto]) -> Result<(), Error> {
        for file in files {
            self.declare_file(file)?;
        }
        self.link(files)
    }

    pub fn join(&mut self, scope: &str, name: &str) -> Result<Box<str>, Error> {
        self.name_budget = (self.name_budget.checked_sub(scope.len() + name.len()))
            .ok_or_else(|| invalid("descriptor set", "its full names are too long"))?;
        Ok(if scope.is_empty() { name.into() } else { [scope, name].join(".").into() })
    }

    /// Enters `name` of `scope` in the symbol table and returns its full name.
    pub fn define(&mut self, scope: &str, name: &str, symbol: Symbol) -> Result<Box<str>, Error> {
        check_identifier(scope, name)?;
        let full_name = self.join(scope, name)?;
        match self.schema.symbols.insert(full_name.clone(), symbol) {
            None => Ok(full_name),
            Some(_) => Err(invalid(&full_name, "defined twice")),
        }
    }

    fn declare_file(&mut self, file: &'d FileDescriptorProto) -> Result<(), Error> {
        let package = file.package();
        if !package.is_empty() {
            package.split('.').try_for_each(|segment| check_identifier(file.name(), segment))?;
        }
        let features = Features::of_file(file)?;
        let location = Location { file: self.schema.files.len(), parent: None, position: 0 };
        let members = Members {
            messages: self.declare_messages(&file.message_type, package, location, features)?,
            enums: self.declare_enums(&file.enum_type, package, location, features)?,
            extensions: 0..0,
        };
        let first = self.schema.services.len();
        for (position, service) in file.service.iter().enumerate() {
            let full_name =
                self.define(package, service.name(), Symbol::Service(first + position))?;
            let location = Location { position, ..location };
            self.schema.services.push(ServiceData { full_name, location, methods: 0..0 });
        }
        let services = first..self.schema.services.len();
        self.schema.files.push(FileData { features, members, services });
        Ok(())
    }

    /// Recurses no deeper than the reader that produced the descriptors did.
    fn declare_messages(
        &mut self,
        messages: &'d [DescriptorProto],
        scope: &str,
        location: Location,
        inherited: Features,
    ) -> Result<Range<usize>, Error> {
        let first = self.schema.messages.len();
        for (position, message) in messages.iter().enumerate() {
            let full_name =
                self.define(scope, message.name(), Symbol::Message(first + position))?;
            self.messages.push(message);
            self.schema.messages.push(MessageData {
                extension_ranges: extension_ranges(&full_name, message)?,
                full_name,
                location: Location { position, ..location },
                features: inherited.with(message.options().features()),
                members: Members::default(),
                fields: 0..0,
                oneofs: 0..0,
                declared: Vec::new(),
                by_name: Vec::new(),
                by_json_name: Vec::new(),
                by_small_number: Vec::new(),
                required: Vec::new(),
                extended_by: Vec::new(),
                displaced: Vec::new(),
                map_entry: message.options().map_entry(),
                message_set: message.options().message_set_wire_format(),
                well_known: None,
            });
        }
        for (id, message) in (first..).zip(messages) {
            let data = &self.schema.messages[id];
            let (scope, features) = (data.full_name.clone(), data.features);
            let location = Location { parent: Some(id), ..location };
            self.schema.messages[id].members = Members {
                messages: self.declare_messages(
                    &message.nested_type,
                    &scope,
                    location,
                    features,
                )?,
                enums: self.declare_enums(&message.enum_type, &scope, location, features)?,
                extensions: 0..0,
            };
        }
        Ok(first..first + messages.len())
    }

    fn declare_enums(
        &mut self,
        enums: &[EnumDescriptorProto],
        scope: &str,
        location: Location,
        inherited: Features,
    ) -> Result<Range<usize>, Error> {
        let first = self.schema.enums.len();
        for (position, descriptor) in enums.iter().enumerate() {
            let id = first + position;
            let full_name = self.define(scope, descriptor.name(), Symbol::Enum(id))?;
            let values = self.declare_values(descriptor, id, &full_name)?;
            let all = &self.schema.values;
            let by_name = sorted_by(values.clone(), |value| name_key(&all[value].name));
            if let Some(value) = duplicate(&by_name, |value| &all[value].name) {
                let problem = format_args!("two values are named {}", all[value].name);
                return Err(invalid(&full_name, problem));
            }
            let renamed = values.clone().filter(|&value| all[value].json_name.is_some());
            self.schema.enums.push(EnumData {
                full_name,
                location: Location { position, ..location },
                closed: inherited.with(descriptor.options().features()).closed_enums(),
                by_number: sorted_by(values.clone(), |value| all[value].number),
                by_json_name: sorted_by(renamed, |value| &all[value].json_name),
                by_name,
                values,
            });
        }
        Ok(first..self.schema.enums.len())
    }

    fn declare_values(
        &mut self,
        descriptor: &EnumDescriptorProto,
        enumeration: usize,
        full_name: &str,
    ) -> Result<Range<usize>, Error> {
        if descriptor.value.is_empty() {
            return Err(invalid(full_name, "an enum needs at least one value"));
        }
        let first = self.schema.values.len();
        for value in &descriptor.value {
            check_identifier(full_name, value.name())?;
            let json_name = enum_json_name(value.options()).map_err(|error| {
                invalid(full_name, format_args!("the JSON name of {}: {error}", value.name()))
            })?;
            let (name, number) = (value.name().into(), value.number());
            self.schema.values.push(ValueData { name, json_name, number, enumeration });
        }
        Ok(first..self.schema.values.len())
    }
}

pub(super) fn check_identifier(location: &str, name: &str) -> Result<(), Error> {
    let starts_well = name.starts_with(|c: char| !c.is_ascii_digit());
    if starts_well && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_') {
        return Ok(());
    }
    let location = if location.is_empty() { "descriptor set" } else { location };
    Err(invalid(location, format_args!("{name:?} is not a valid name")))
}

fn extension_ranges(
    full_name: &str,
    message: &DescriptorProto,
) -> Result<Vec<RangeInclusive<u32>>, Error> {
    let highest = match message.options().message_set_wire_format() {
        true => i32::MAX.unsigned_abs(),
        false => MAX_FIELD_NUMBER,
    };
    let mut ranges = Vec::with_capacity(message.extension_range.len());
    for range in &message.extension_range {
        let (start, end) = (range.start(), range.end());
        if start < 1 || end <= start || end.unsigned_abs() - 1 > highest {
            return Err(invalid(full_name, format_args!("invalid extension range {start}..{end}")));
        }
        ranges.push(start.unsigned_abs()..=end.unsigned_abs() - 1);
    }
    ranges.sort_unstable_by_key(|range| *range.start());
    if ranges.windows(2).any(|pair| pair[0].end() >= pair[1].start()) {
        return Err(invalid(full_name, "extension ranges overlap"));
    }
    Ok(ranges)
}
