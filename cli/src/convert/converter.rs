//! One message from any format to any other, by way of binary.

use rs_hpp::owning::google::protobuf::FieldMask;
use rs_hpp::reflect::MessageType;
use rs_hpp::{Error, binary, field_mask, json, text};

use super::Options;
use crate::records::Format;

pub(super) struct Converter<'s> {
    pub ty: MessageType<'s>,
    pub from: Format,
    pub to: Format,
    pub flags: &'s Options,
    hex_fields: &'s [&'s str],
    mask: Option<FieldMask>,
    read_binary: binary::ReadOptions<'static>,
    read_json: json::ReadOptions<'s>,
    read_text: text::ReadOptions<'s>,
    write_binary: binary::WriteOptions,
    write_json: json::WriteOptions<'s>,
    write_text: text::WriteOptions<'s>,
    /// The intermediate binary when neither format is binary. The buffer is reused for the next record.
    between: Vec<u8>,
}

impl<'s> Converter<'s> {
    pub fn new(
        ty: MessageType<'s>,
        from: Format,
        to: Format,
        flags: &'s Options,
        hex_fields: &'s [&'s str],
    ) -> Self {
        // The options types have the same setters, but no trait in common.
        macro_rules! limited {
            ($options:ty) => {
                <$options>::new()
                    .max_depth(flags.max_depth)
                    .max_size(flags.max_size)
                    .allow_partial(flags.allow_partial)
            };
        }
        macro_rules! reader {
            ($options:ty) => {{
                let options = limited!($options);
                flags.max_memory.map_or(options, |bytes| options.max_memory(bytes))
            }};
        }
        let read_json = reader!(json::ReadOptions)
            .ignore_unknown_fields(flags.ignore_unknown_fields)
            .relaxed(flags.relaxed)
            .loose_enums(flags.loose_enums)
            .hex_fields(hex_fields)
            .keep_unknown_any(flags.keep_unknown_any);
        let write_json = limited!(json::WriteOptions)
            .hex_fields(hex_fields)
            .keep_unknown_any(flags.keep_unknown_any)
            .allow_invalid_utf8(flags.allow_invalid_utf8)
            .redact(flags.redact)
            .pretty(flags.pretty)
            .default_values(flags.default_values)
            .schema_field_names(flags.schema_field_names)
            .enums_as_numbers(flags.enums_as_numbers)
            .unquoted_int64(flags.unquoted_int64);
        let write_json = if flags.otlp { write_json.otlp() } else { write_json };
        Self {
            ty,
            from,
            to,
            flags,
            hex_fields,
            mask: flags.mask(),
            read_binary: reader!(binary::ReadOptions).allow_invalid_utf8(flags.allow_invalid_utf8),
            read_json: if flags.otlp { read_json.otlp() } else { read_json },
            read_text: reader!(text::ReadOptions)
                .allow_invalid_utf8(flags.allow_invalid_utf8)
                .ignore_unknown_fields(flags.ignore_unknown_fields),
            write_binary: limited!(binary::WriteOptions),
            write_json: flags.decimal_places.map_or(write_json, |n| write_json.decimal_places(n)),
            write_text: limited!(text::WriteOptions)
                .allow_invalid_utf8(flags.allow_invalid_utf8)
                .redact(flags.redact)
                .single_line(flags.single_line)
                .unknown_fields(flags.unknown_fields),
            between: Vec::new(),
        }
    }

    /// The same conversion, of another type.
    pub fn for_type(&self, ty: MessageType<'s>) -> Self {
        Self::new(ty, self.from, self.to, self.flags, self.hex_fields)
    }

    /// Appends to `output`.
    pub fn convert(&mut self, input: &[u8], output: &mut Vec<u8>) -> Result<(), Error> {
        if let Some(mask) = &self.mask {
            return self.convert_masked(mask, input, output);
        }
        match self.from {
            from if self.to.holds_binary() => self.read(from, input, output),
            from if from.holds_binary() => self.write(input, output),
            from => {
                let mut between = std::mem::take(&mut self.between);
                between.clear();
                self.read(from, input, &mut between)?;
                self.between = between;
                self.write(&self.between, output)
            }
        }
    }

    /// Whether `input` would convert with a change to the flags.
    pub fn works_with(&self, change: impl FnOnce(&mut Options), input: &[u8]) -> bool {
        let mut flags = self.flags.clone();
        change(&mut flags);
        let mut changed = Converter::new(self.ty, self.from, self.to, &flags, self.hex_fields);
        changed.convert(input, &mut Vec::new()).is_ok()
    }

    fn convert_masked(
        &self,
        mask: &FieldMask,
        input: &[u8],
        output: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let mut message = match self.from {
            Format::Binary | Format::Hex | Format::Base64 => {
                self.read_binary.from_slice_as(self.ty, input)
            }
            Format::Json => self.read_json.from_slice_as(self.ty, input),
            Format::Text => self.read_text.from_slice_as(self.ty, input),
        }?;
        field_mask::retain(&mut message, mask)?;
        // The input had its required fields, but the mask need not name them.
        match self.to {
            Format::Binary | Format::Hex | Format::Base64 => {
                self.write_binary.allow_partial(true).append(&message, output)
            }
            Format::Json => self.write_json.allow_partial(true).append(&message, output),
            Format::Text => self.write_text.allow_partial(true).append(&message, output),
        }
    }

    /// Appends the canonical binary of `input`.
    pub fn read(&self, format: Format, input: &[u8], output: &mut Vec<u8>) -> Result<(), Error> {
        match format {
            Format::Binary | Format::Hex | Format::Base64 => {
                self.read_binary.canonicalize(self.ty, input, output)
            }
            Format::Json => self.read_json.to_binary(self.ty, input, output),
            Format::Text => self.read_text.to_binary(self.ty, input, output),
        }
    }

    fn write(&self, binary: &[u8], output: &mut Vec<u8>) -> Result<(), Error> {
        match self.to {
            Format::Binary | Format::Hex | Format::Base64 => {
                self.read(Format::Binary, binary, output)
            }
            Format::Json => self.write_json.from_binary(self.ty, binary, output),
            Format::Text => self.write_text.from_binary(self.ty, binary, output),
        }
    }
}
