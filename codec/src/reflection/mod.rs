//! Floor 4: schemas at run time. The public module `reflect` exports these and dynamic messages.

/// Defines a handle: a schema and an index into one of its lists.
macro_rules! handle {
    ($(#[$doc:meta])* $name:ident, $list:ident: $data:ty, $label:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $name<'a> {
            pub(crate) schema: &'a $crate::reflection::Schema,
            pub(crate) id: usize,
        }

        impl<'a> $name<'a> {
            #[inline(always)]
            pub(crate) fn data(self) -> &'a $data {
                &self.schema.$list[self.id]
            }
        }

        impl PartialEq for $name<'_> {
            fn eq(&self, other: &Self) -> bool {
                core::ptr::eq(self.schema, other.schema) && self.id == other.id
            }
        }

        impl Eq for $name<'_> {}

        impl core::hash::Hash for $name<'_> {
            fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
                state.write_usize(self.id);
            }
        }

        impl core::fmt::Debug for $name<'_> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_tuple(stringify!($name)).field(&self.$label()).finish()
            }
        }
    };
}

mod additions;
mod copies;
pub(crate) mod data;
mod declare;
mod embedded;
mod enum_json_name;
mod enumeration;
mod error_path;
pub(crate) mod escapes;
pub(crate) mod features;
mod field;
mod file;
pub(crate) mod guards;
mod index;
mod link;
mod message;
pub(crate) mod numbers;
pub(crate) mod options;
pub(crate) mod records;
mod resolver;
mod schema;
mod service;
pub(crate) mod stray_bytes;
pub(crate) mod well_known;

pub(crate) use additions::Additions;
#[doc(hidden)]
pub use embedded::EmbeddedSchema;
pub use enumeration::{EnumType, EnumValue};
pub use field::{Cardinality, Field, Kind};
pub use file::File;
pub use message::{MessageType, Oneof};
pub(crate) use resolver::Resolver;
pub use schema::Schema;
pub use service::{Method, Service};

#[cold]
fn invalid(location: &str, problem: impl core::fmt::Display) -> crate::Error {
    crate::Error::new(crate::ErrorKind::InvalidSchema, alloc::format!("{location}: {problem}"))
}

fn last_segment(full_name: &str) -> &str {
    full_name.rsplit_once('.').map_or(full_name, |(_, name)| name)
}
