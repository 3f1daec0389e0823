//! A flag for each of the runtime's options.

use rs_hpp::owning::google::protobuf::FieldMask;

use crate::input::MAX_SIZE;
use crate::stack::MAX_DEPTH;

#[derive(clap::Args)]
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
    /// Show unknown fields by number. No reader takes them back
    #[arg(long, help_heading = "Writing text")]
    pub unknown_fields: bool,

    /// How deep messages may nest
    #[arg(long, value_name = "LEVELS", default_value_t = 100, help_heading = "Limits")]
    #[arg(value_parser = clap::value_parser!(u32).range(..=MAX_DEPTH))]
    pub max_depth: u32,
    /// The largest message
    #[arg(long, value_name = "BYTES", default_value_t = MAX_SIZE, help_heading = "Limits")]
    pub max_size: usize,
    /// What reading one message may allocate [default: 32 MiB plus 64 times its size]
    #[arg(long, value_name = "BYTES", help_heading = "Limits")]
    pub max_memory: Option<usize>,
}

impl Options {
    pub fn mask(&self) -> Option<FieldMask> {
        let paths = self.fields.iter().map(|path| path.trim().into()).collect();
        (!self.fields.is_empty()).then_some(FieldMask { paths, ..FieldMask::DEFAULT })
    }
}
