//! The second pass over descriptors: resolves and checks fields, extensions and methods.

use alloc::vec::Vec;
use alloc::{format, vec};
use core::ops::Range;

use super::data::{FieldData, Location, MethodData, OneofData, Symbol, Type, sorted_by};
use super::declare::{Builder, MAX_FIELD_NUMBER, check_identifier};
use super::features::{Features, json_name};
use super::well_known::WellKnown;
use super::{Cardinality, invalid};
use crate::Error;
use crate::json_form::keys::JsonKey;
use crate::owning::google::protobuf::field_descriptor_proto::{Label, Type as Declared};
use crate::owning::google::protobuf::{FieldDescriptorProto, FileDescriptorProto};
use crate::wire;

impl Builder<'_, '_> {
    pub fn link(mut self, files: &[FileDescriptorProto]) -> Result<(), Error> {
        for id in 0..self.messages.len() {
            self.link_message(id)?;
        }
        for (id, file) in files.iter().enumerate() {
            let location = Location { file: id, parent: None, position: 0 };
            let features = self.schema.files[id].features;
            self.schema.files[id].members.extensions =
                self.link_extensions(&file.extension, file.package(), location, features)?;
            self.link_services(id, file)?;
        }
        for id in 0..self.schema.fields.len() {
            let field = &self.schema.fields[id];
            if let (Cardinality::Map, Type::Message(entry)) = (field.cardinality, field.ty) {
                let value = self.schema.messages[entry].fields.end - 1;
                self.schema.fields[id].has_closed_enum = self.schema.fields[value].has_closed_enum;
            }
        }
        for id in 0..self.messages.len() {
            self.schema.messages[id].well_known = WellKnown::recognize(self.schema, id);
            self.schema.messages[id].index_extensions(&self.schema.fields)?;
        }
        Ok(())
    }

    fn link_message(&mut self, id: usize) -> Result<(), Error> {
        let descriptor = self.messages[id];
        let message = &self.schema.messages[id];
        let (scope, features) = (message.full_name.clone(), message.features);
        let location = Location { parent: Some(id), ..message.location };

        let first = self.schema.fields.len();
        let mut declared = vec![0; descriptor.field.len()];
        for position in sorted_by(0..declared.len(), |at| descriptor.field[at].number()) {
            let field = &descriptor.field[position];
            let oneof = field.oneof_index.and_then(|at| descriptor.oneof_decl.get(at as usize));
            let features =
                oneof.map_or(features, |oneof| features.with(oneof.options().features()));
            let data =
                self.field(field, &scope, Location { position, ..location }, features, id)?;
            let number = data.number;
            if field.extendee.is_some() {
                return Err(field_error(&scope, field, "only an extension can have an extendee"));
            }
            if let (Some(index), None) = (field.oneof_index, oneof) {
                return Err(field_error(&scope, field, format_args!("there is no oneof {index}")));
            }
            if number > MAX_FIELD_NUMBER || self.schema.messages[id].is_extension_number(number) {
                return Err(field_error(
                    &scope,
                    field,
                    format_args!("cannot have number {number}"),
                ));
            }
            declared[position] = self.schema.fields.len();
            self.schema.fields.push(data);
        }
        self.schema.messages[id].fields = first..self.schema.fields.len();
        self.schema.messages[id].declared = declared;
        self.link_oneofs(id, &scope)?;
        self.schema.messages[id].index_fields(&mut self.schema.fields)?;
        self.schema.messages[id].members.extensions =
            self.link_extensions(&descriptor.extension, &scope, location, features)?;
        Ok(())
    }

    fn link_oneofs(&mut self, message: usize, scope: &str) -> Result<(), Error> {
        let descriptor = self.messages[message];
        let mut members = vec![Vec::new(); descriptor.oneof_decl.len()];
        for (field, &id) in descriptor.field.iter().zip(&self.schema.messages[message].declared) {
            let Some(position) = field.oneof_index else { continue };
            if self.schema.fields[id].cardinality != Cardinality::Optional {
                return Err(field_error(scope, field, "a oneof member must be optional"));
            }
            if !field.proto3_optional() {
                members[position as usize].push(id);
            }
        }
        let first = self.schema.oneofs.len();
        for (position, fields) in members.into_iter().enumerate() {
            check_identifier(scope, descriptor.oneof_decl[position].name())?;
            for &field in &fields {
                self.schema.fields[field].oneof = Some(self.schema.oneofs.len());
            }
            if !fields.is_empty() {
                self.schema.oneofs.push(OneofData { message, position, fields });
            }
        }
        self.schema.messages[message].oneofs = first..self.schema.oneofs.len();
        Ok(())
    }

    fn link_extensions(
        &mut self,
        extensions: &[FieldDescriptorProto],
        scope: &str,
        location: Location,
        features: Features,
    ) -> Result<Range<usize>, Error> {
        let first = self.schema.fields.len();
        for (position, field) in extensions.iter().enumerate() {
            let id = first + position;
            let full_name = self.define(scope, field.name(), Symbol::Extension(id))?;
            let extendee = self.message_named(scope, field.extendee(), &full_name)?;
            let data =
                self.field(field, scope, Location { position, ..location }, features, extendee)?;
            let message = &mut self.schema.messages[extendee];
            if !message.is_extension_number(data.number) {
                let (name, number) = (&message.full_name, data.number);
                let problem = format_args!("{name} does not allow extension number {number}");
                return Err(invalid(&full_name, problem));
            }
            let ty = match (data.ty, data.cardinality, message.message_set) {
                (Type::Message(ty) | Type::Group(ty), Cardinality::Optional, true) => {
                    Type::Message(ty)
                }
                (_, _, true) => {
                    return Err(invalid(&full_name, "a message set holds optional messages only"));
                }
                (ty, Cardinality::Optional | Cardinality::Repeated, false) => ty,
                _ => return Err(invalid(&full_name, "an extension cannot be required or a map")),
            };
            message.extended_by.push(id);
            let json_name = format!("[{full_name}]").into();
            self.schema.fields.push(FieldData { json_name, ty, extension: true, ..data });
        }
        Ok(first..self.schema.fields.len())
    }

    fn link_services(
        &mut self,
        file: usize,
        descriptor: &FileDescriptorProto,
    ) -> Result<(), Error> {
        for (service, descriptor) in
            self.schema.files[file].services.clone().zip(&descriptor.service)
        {
            let scope = self.schema.services[service].full_name.clone();
            let first = self.schema.methods.len();
            for method in &descriptor.method {
                check_identifier(&scope, method.name())?;
                let name = self.join(&scope, method.name())?;
                let input = self.message_named(&scope, method.input_type(), &name)?;
                let output = self.message_named(&scope, method.output_type(), &name)?;
                self.schema.methods.push(MethodData { service, input, output });
            }
            self.schema.services[service].methods = first..self.schema.methods.len();
        }
        Ok(())
    }

    fn field(
        &mut self,
        field: &FieldDescriptorProto,
        scope: &str,
        location: Location,
        inherited: Features,
        message: usize,
    ) -> Result<FieldData, Error> {
        check_identifier(scope, field.name())?;
        if field.number() < 1 {
            let problem = format!("cannot have number {}", field.number());
            return Err(field_error(scope, field, problem));
        }
        let features = inherited.with(field.options().features());
        let mut ty = self.field_type(field, scope)?;
        let messages = &self.schema.messages;
        let map = matches!(ty, Type::Message(id) | Type::Group(id) if messages[id].map_entry);
        if let Type::Message(id) = ty
            && features.is_delimited(map || messages[message].map_entry)
        {
            ty = Type::Group(id);
        }
        let cardinality = features.cardinality(field, ty, map);
        if map && (cardinality != Cardinality::Map || matches!(ty, Type::Group(_))) {
            return Err(field_error(scope, field, "only a map can hold a map entry"));
        }
        let packed = features.is_packed(field, ty);
        Ok(FieldData {
            name: field.name().into(),
            json_name: json_name(field).into(),
            location,
            number: field.number().unsigned_abs(),
            ty,
            cardinality,
            packed,
            extension: false,
            redacted: false,
            demands_utf8: features.demands_utf8(),
            has_closed_enum: matches!(ty, Type::Enum(id) if self.schema.enums[id].closed),
            json_name_is_shadowed: false,
            name_is_taken: false,
            json_key: JsonKey::NONE,
            usual_tag: wire::tag(
                field.number().unsigned_abs(),
                if packed { wire::DELIMITED } else { ty.wire_type() },
            ),
            message,
            oneof: None,
        })
    }

    fn field_type(&mut self, field: &FieldDescriptorProto, scope: &str) -> Result<Type, Error> {
        let is_list = field.label() == Label::REPEATED;
        Ok(match field.r#type {
            Some(Declared::DOUBLE) => Type::Double,
            Some(Declared::FLOAT) => Type::Float,
            Some(Declared::INT32) => Type::Int32,
            Some(Declared::INT64) => Type::Int64,
            Some(Declared::UINT32) => Type::Uint32,
            Some(Declared::UINT64) => Type::Uint64,
            Some(Declared::SINT32) => Type::Sint32,
            Some(Declared::SINT64) => Type::Sint64,
            Some(Declared::FIXED32) => Type::Fixed32,
            Some(Declared::FIXED64) => Type::Fixed64,
            Some(Declared::SFIXED32) => Type::Sfixed32,
            Some(Declared::SFIXED64) => Type::Sfixed64,
            Some(Declared::BOOL) => Type::Bool,
            Some(Declared::STRING) => Type::String,
            Some(Declared::BYTES) => Type::Bytes,
            declared => match (declared, self.resolve(scope, field.type_name(), is_list)?) {
                (None | Some(Declared::ENUM), Some(Symbol::Enum(id))) => Type::Enum(id),
                (None | Some(Declared::MESSAGE), Some(Symbol::Message(id))) => Type::Message(id),
                (Some(Declared::GROUP), Some(Symbol::Message(id))) => Type::Group(id),
                (_, found) => {
                    let fault = if found.is_some() { "of another kind" } else { "not defined" };
                    let problem = format_args!("its type {:?} is {fault}", field.type_name());
                    return Err(field_error(scope, field, problem));
                }
            },
        })
    }

    fn message_named(&mut self, scope: &str, name: &str, user: &str) -> Result<usize, Error> {
        match self.resolve(scope, name, false)? {
            Some(Symbol::Message(id)) if !self.schema.messages[id].map_entry => Ok(id),
            _ => Err(invalid(user, format_args!("{name:?} is not a known message"))),
        }
    }

    /// A name without a leading dot is looked for in `scope`, then in each scope around it.
    ///
    /// Only a repeated field can have a map's entry as its type. This matters because Node's gRPC loader
    /// names the entry type of `map<string, Label> label` `Label` too, and writes both names without a
    /// scope.
    fn resolve(
        &mut self,
        mut scope: &str,
        name: &str,
        is_list: bool,
    ) -> Result<Option<Symbol>, Error> {
        while !name.starts_with('.') && !scope.is_empty() {
            let candidate = self.join(scope, name)?;
            match self.schema.symbol(&candidate) {
                Some(Symbol::Message(id)) if self.schema.messages[id].map_entry && !is_list => {}
                found @ Some(Symbol::Message(_) | Symbol::Enum(_)) => return Ok(found),
                _ => {}
            }
            scope = scope.rsplit_once('.').map_or("", |(outer, _)| outer);
        }
        Ok(self.schema.symbol(name))
    }
}

fn field_error(
    scope: &str,
    field: &FieldDescriptorProto,
    problem: impl core::fmt::Display,
) -> Error {
    invalid(format!("{scope}.{}", field.name()).trim_start_matches('.'), problem)
}
