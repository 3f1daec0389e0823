//! Applying a `google.protobuf.FieldMask` to owning and dynamic messages.
//!
//! A path is field names as they appear in the schema, joined by dots: `address.postal_code`. It ends at a
//! list or a map, and cannot name an extension. The path `*` names everything, and a mask with no paths
//! names nothing.
//!
//! ```
//! use rs_hpp::owning::google::protobuf::{Api, FieldMask};
//! use rs_hpp::{field_mask, json};
//!
//! let mut stored: Api = json::from_str(r#"{"name": "shop", "version": "v1", "edition": "2023"}"#)?;
//! let update: Api = json::from_str(r#"{"name": "ignored", "version": "v2"}"#)?;
//! let mask: FieldMask = json::from_str(r#""version,edition""#)?;
//!
//! field_mask::apply(&mut stored, &update, &mask)?;
//! assert_eq!(json::to_string(&stored)?, r#"{"name":"shop","version":"v2"}"#);
//!
//! field_mask::retain(&mut stored, &mask)?;
//! assert_eq!(json::to_string(&stored)?, r#"{"version":"v2"}"#);
//! # Ok::<(), rs_hpp::Error>(())
//! ```

use crate::Writable;
use crate::dynamic::mask::Mask;
use crate::dynamic::{DynamicMessage, type_of};
use crate::owning::google::protobuf::FieldMask;
use crate::reflect::MessageType;
use crate::{Error, ErrorKind, OwningMessage};
use alloc::format;

/// Gives each field of `target` that `mask` names the value that it has in `source`, or clears it if
/// `source` lacks it. Lists, maps and sub-messages are replaced whole. What the mask does not name
/// stays, unknown fields too.
///
/// # Errors
///
/// If a path does not name a field, as in [`check`]. [`UnknownType`](ErrorKind::UnknownType) for dynamic
/// messages of two types, and [`DepthLimit`](ErrorKind::DepthLimit) for an owning one that nests deeper
/// than the default limit. An error changes nothing.
pub fn apply<M: Maskable>(target: &mut M, source: &M, mask: &FieldMask) -> Result<(), Error> {
    target.__apply(source, mask)
}

/// Clears all that `mask` does not name, extensions and unknown fields too. The result is that of
/// applying the mask to an empty message, so a mask with no paths clears everything. Where a request
/// without a mask means all fields, as in Google's APIs, test for that first.
///
/// # Errors
///
/// If a path does not name a field, as in [`check`], or an owning message nests deeper than the default
/// limit. An error changes nothing.
pub fn retain<M: Maskable>(message: &mut M, mask: &FieldMask) -> Result<(), Error> {
    message.__retain(mask)
}

/// Checks that each path of `mask` names a field of `ty`.
///
/// # Errors
///
/// [`UnknownField`](ErrorKind::UnknownField) for a name that its message does not have, and
/// [`InvalidValue`](ErrorKind::InvalidValue) for a path that goes on after a list, a map or a scalar.
pub fn check(ty: MessageType<'_>, mask: &FieldMask) -> Result<(), Error> {
    Mask::new(ty, &mask.paths).map(drop)
}

/// A message that a mask can change: an [`OwningMessage`] or a [`DynamicMessage`]. No other type can
/// implement it.
///
/// The depth of an owning message is checked first, so a call takes time in proportion to the whole
/// message.
///
/// ```
/// use rs_hpp::field_mask::{self, Maskable};
/// use rs_hpp::owning::google::protobuf::FieldMask;
///
/// fn project<M: Maskable>(page: &mut [M], mask: &FieldMask) -> Result<(), rs_hpp::Error> {
///     page.iter_mut().try_for_each(|message| field_mask::retain(message, mask))
/// }
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an owning message or a `DynamicMessage`",
    note = "for a `Box` of a message, pass `&mut *message`"
)]
pub trait Maskable: Writable {
    #[doc(hidden)]
    fn __apply(&mut self, source: &Self, mask: &FieldMask) -> Result<(), Error>;

    #[doc(hidden)]
    fn __retain(&mut self, mask: &FieldMask) -> Result<(), Error>;
}

impl Maskable for DynamicMessage<'_> {
    fn __apply(&mut self, source: &Self, mask: &FieldMask) -> Result<(), Error> {
        if source.ty() != self.ty() {
            let (found, wanted) = (source.ty().full_name(), self.ty().full_name());
            let cause = format!("the source is a {found}, not a {wanted} of the target's `Schema`");
            return Err(Error::new(ErrorKind::UnknownType, cause));
        }
        Mask::new(self.ty(), &mask.paths).map(|mask| mask.apply(self, source))
    }

    fn __retain(&mut self, mask: &FieldMask) -> Result<(), Error> {
        Mask::new(self.ty(), &mask.paths).map(|mask| mask.retain(self))
    }
}

impl<M: OwningMessage> Maskable for M {
    fn __apply(&mut self, source: &Self, mask: &FieldMask) -> Result<(), Error> {
        Mask::new(type_of::<M>(), &mask.paths)?.apply_owning(self, source)
    }

    fn __retain(&mut self, mask: &FieldMask) -> Result<(), Error> {
        Mask::new(type_of::<M>(), &mask.paths)?.retain_owning(self)
    }
}
