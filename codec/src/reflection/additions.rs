//! The JSON and text options that supplement a message's own schema.

use super::Schema;
use crate::json_form::hex::HexFields;

/// What the options add to the schema of a message.
#[derive(Clone, Copy, Debug, Default)]
pub struct Additions<'s> {
    pub schema: Option<&'s Schema>,
    pub hex: HexFields<'s>,
    pub keep_unknown_any: bool,
}

impl Additions<'_> {
    pub const NONE: Self = Self { schema: None, hex: HexFields::NONE, keep_unknown_any: false };
}

impl<'s> From<Option<&'s Schema>> for Additions<'s> {
    fn from(schema: Option<&'s Schema>) -> Self {
        Self { schema, ..Self::NONE }
    }
}
