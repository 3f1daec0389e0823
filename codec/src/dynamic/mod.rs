//! Floor 5: messages whose type is known only at run time.
//!
//! A message is a sorted list of the fields that are set. Binary is read into it and written from it
//! directly. JSON and text go through binary and the transcoder.

mod admit;
mod convert;
mod encoded;
mod entries;
mod extensions;
mod list;
mod map;
pub(crate) mod mask;
mod message;
pub(crate) mod read;
mod stored;
mod value;
mod view;
mod write;

pub use convert::type_of;
pub use list::{List, ListMut};
pub use map::{Map, MapMut};
pub use message::DynamicMessage;
pub use value::{Value, ValueMut};
