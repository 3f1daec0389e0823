//! One message from any format to any other, by way of binary.

use rs_hpp::owning::google::protobuf::FieldMask;
use rs_hpp::reflect::MessageType;
use rs_hpp::{Error, binary, field_mask, json, text};

use super::{Format, Options};

pub(super) struct Converter<'s> {
    pub ty: MessageType<'s>,
    pub from: Format,
    pub to: Format,
    pub max_size: usize,
    pub relaxed: bool,
    /// Whether a flag leaves out fields that the schema knows.
    pub drops_fields: bool,
    mask: Option<FieldMask>,
    pub read_binary: binary::ReadOptions<'static>,
    read_json: json::ReadOptions<'s>,
    read_text: text::ReadOptions<'s>,
    write_binary: binary::WriteOptions,
    write_json: json::WriteOptions<'s>,
    write_text: text::WriteOptions<'s>,
    /// The binary between two other formats, kept for the next record.
    between: Vec<u8>,
}

impl<'s> Converter<'s> {
    pub fn new(ty: MessageType<'s>, from: Format, to: Format, flags: &Options) -> Self {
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
        let write_json = limited!(json::WriteOptions)
            .redact(flags.redact)
            .pretty(flags.pretty)
            .default_values(flags.default_values)
            .schema_field_names(flags.schema_field_names)
            .enums_as_numbers(flags.enums_as_numbers)
            .unquoted_int64(flags.unquoted_int64);
        Self {
            ty,
            from,
            to,
            max_size: flags.max_size,
            relaxed: flags.relaxed,
            drops_fields: flags.redact || !flags.fields.is_empty(),
            mask: flags.mask(),
            read_binary: reader!(binary::ReadOptions),
            read_json: reader!(json::ReadOptions)
                .ignore_unknown_fields(flags.ignore_unknown_fields)
                .relaxed(flags.relaxed),
            read_text: reader!(text::ReadOptions)
                .ignore_unknown_fields(flags.ignore_unknown_fields),
            write_binary: limited!(binary::WriteOptions),
            write_json: flags.decimal_places.map_or(write_json, |n| write_json.decimal_places(n)),
            write_text: limited!(text::WriteOptions)
                .redact(flags.redact)
                .single_line(flags.single_line)
                .unknown_fields(flags.unknown_fields),
            between: Vec::new(),
        }
    }

    /// Appends to `output`.
    pub fn convert(&mut self, input: &[u8], output: &mut Vec<u8>) -> Result<(), Error> {
        if let Some(mask) = &self.mask {
            return self.convert_masked(mask, input, output);
        }
        match (self.from, self.to) {
            (from, Format::Binary) => self.read(from, input, output),
            (Format::Binary, _) => self.write(input, output),
            (from, _) => {
                let mut between = std::mem::take(&mut self.between);
                between.clear();
                self.read(from, input, &mut between)?;
                self.between = between;
                self.write(&self.between, output)
            }
        }
    }

    fn convert_masked(
        &self,
        mask: &FieldMask,
        input: &[u8],
        output: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let mut message = match self.from {
            Format::Binary => self.read_binary.from_slice_as(self.ty, input),
            Format::Json => self.read_json.from_slice_as(self.ty, input),
            Format::Text => self.read_text.from_slice_as(self.ty, input),
        }?;
        field_mask::retain(&mut message, mask)?;
        // The input had its required fields, but the mask need not name them.
        match self.to {
            Format::Binary => self.write_binary.allow_partial(true).append(&message, output),
            Format::Json => self.write_json.allow_partial(true).append(&message, output),
            Format::Text => self.write_text.allow_partial(true).append(&message, output),
        }
    }

    /// Appends the canonical binary of `input`.
    pub fn read(&self, format: Format, input: &[u8], output: &mut Vec<u8>) -> Result<(), Error> {
        match format {
            Format::Binary => self.read_binary.canonicalize(self.ty, input, output),
            Format::Json => self.read_json.to_binary(self.ty, input, output),
            Format::Text => self.read_text.to_binary(self.ty, input, output),
        }
    }

    fn write(&self, binary: &[u8], output: &mut Vec<u8>) -> Result<(), Error> {
        match self.to {
            Format::Binary => self.read(Format::Binary, binary, output),
            Format::Json => self.write_json.from_binary(self.ty, binary, output),
            Format::Text => self.write_text.from_binary(self.ty, binary, output),
        }
    }
}
