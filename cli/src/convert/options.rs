//! A flag for each of the runtime's options.

use anyhow::Result;
use rs_hpp::__tools::{WellKnown, closest, well_known};
use rs_hpp::field_mask;
use rs_hpp::owning::google::protobuf::FieldMask;
use rs_hpp::reflect::{Field, File, Kind, MessageType};

use crate::failure::usage;
use crate::input::MAX_SIZE;
use crate::stack::MAX_DEPTH;

#[derive(Clone, clap::Args)]
pub struct Options {
    /// Skip unknown fields and enum values in JSON and text
    #[arg(long, help_heading = "Reading")]
    pub ignore_unknown_fields: bool,
    /// Accept comments, trailing commas, and bare NaN and Infinity in JSON
    #[arg(long, help_heading = "Reading")]
    pub relaxed: bool,
    /// Accept messages that lack required fields
    #[arg(long, help_heading = "Reading")]
    pub allow_partial: bool,
    /// Accept enum names in JSON in any case, with or without their prefix
    #[arg(long, help_heading = "Reading")]
    pub loose_enums: bool,
    /// Accept strings that are not UTF-8, where the schema does not demand it
    #[arg(long, help_heading = "Reading")]
    pub allow_invalid_utf8: bool,

    /// OpenTelemetry's JSON: ids in hex, enums as numbers, unknown fields skipped
    #[arg(long, conflicts_with = "schema_field_names", help_heading = "Reading and writing JSON")]
    pub otlp: bool,
    /// Bytes fields of these names are hex, not base64: a,b
    #[arg(
        long,
        value_name = "NAMES",
        value_delimiter = ',',
        help_heading = "Reading and writing JSON"
    )]
    pub hex_fields: Vec<String>,
    /// An Any of unknown type is {"@type": URL, "@value": BASE64}
    #[arg(long, help_heading = "Reading and writing JSON")]
    pub keep_unknown_any: bool,

    /// Keep only these fields, named as in the schema: a.b,c
    #[arg(long, value_name = "PATHS", value_delimiter = ',', help_heading = "Choosing fields")]
    pub fields: Vec<String>,
    /// Leave fields with debug_redact out of JSON and text
    #[arg(long, help_heading = "Choosing fields")]
    pub redact: bool,

    /// Put each member on a line of its own
    #[arg(long, help_heading = "Writing JSON")]
    pub pretty: bool,
    /// Write fields without presence even when they are zero or empty
    #[arg(long, help_heading = "Writing JSON")]
    pub default_values: bool,
    /// Name fields as the schema does: user_id, not userId
    #[arg(long, help_heading = "Writing JSON")]
    pub schema_field_names: bool,
    /// Write enum values as numbers
    #[arg(long, help_heading = "Writing JSON")]
    pub enums_as_numbers: bool,
    /// Write 64-bit integers without quotes
    #[arg(long, help_heading = "Writing JSON")]
    pub unquoted_int64: bool,
    /// Round floats and doubles
    #[arg(long, value_name = "N", help_heading = "Writing JSON")]
    pub decimal_places: Option<u8>,

    /// Write the message on one line
    #[arg(long, help_heading = "Writing text")]
    pub single_line: bool,
    /// Show unknown fields by number. They cannot be read back from text
    #[arg(long, help_heading = "Writing text")]
    pub unknown_fields: bool,

    /// How deep messages may nest
    #[arg(long, value_name = "LEVELS", default_value_t = 100, help_heading = "Limits")]
    #[arg(value_parser = clap::value_parser!(u32).range(..=MAX_DEPTH))]
    pub max_depth: u32,
    /// The largest message
    #[arg(long, value_name = "BYTES", default_value_t = MAX_SIZE, help_heading = "Limits")]
    pub max_size: usize,
    /// What reading one message may allocate [default: 32 MiB plus 64 times its size, or 256 times
    /// for JSON]
    #[arg(long, value_name = "BYTES", help_heading = "Limits")]
    pub max_memory: Option<usize>,
}

impl Options {
    /// Refuses field names that `ty` does not have. A misspelt hex field would be read as base64.
    pub fn check(&self, ty: MessageType<'_>) -> Result<()> {
        if let Some(mask) = self.mask() {
            field_mask::check(ty, &mask).map_err(|error| usage(format!("--fields: {error}")))?;
        }
        let schema = ty.schema();
        let names = || {
            let nested = schema.messages().flat_map(|ty| ty.fields().chain(ty.extensions()));
            nested
                .chain(schema.files().flat_map(File::extensions))
                .filter(holds_bytes)
                .map(Field::name)
        };
        for name in self.hex_names() {
            if !names().any(|known| known == name) {
                let nearest =
                    closest(name, names()).map(|(_, near)| format!("; the nearest is {near}"));
                return Err(usage(format!(
                    "--hex-fields: the schema has no bytes field {name}{}",
                    nearest.unwrap_or_default()
                )));
            }
        }
        Ok(())
    }

    pub fn hex_names(&self) -> Vec<&str> {
        self.hex_fields.iter().map(|name| name.trim()).collect()
    }

    pub fn mask(&self) -> Option<FieldMask> {
        let paths = self.fields.iter().map(|path| path.trim().into()).collect();
        (!self.fields.is_empty()).then_some(FieldMask { paths, ..FieldMask::DEFAULT })
    }
}

/// Whether the field holds bytes: directly, in a wrapper type, or as the values of a map.
fn holds_bytes(field: &Field<'_>) -> bool {
    match field.kind() {
        Kind::Message(ty) if ty.is_map_entry() || well_known(ty) == Some(WellKnown::Wrapper) => {
            ty.fields().any(|inner| holds_bytes(&inner))
        }
        kind => kind == Kind::Bytes,
    }
}
