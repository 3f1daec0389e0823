//! Floor 2: where a read puts values. This is all that differs between owning and borrowing.
//!
//! Each kind of field has a trait, and the formats are written once against those. The owning
//! implementation is beside its trait, and the borrowing one in `borrowed`.

mod borrowed;
mod holder;
mod key;
mod list;
mod map;
mod slot;
pub mod stale;
mod store;
mod text;
pub mod unknown;

pub use holder::Holder;
pub use key::{MapKey, SHORT_MAP, sort_distinct};
pub use list::{List, ListView, Tail, push_in_place};
pub use map::{Entries, Map, MapView};
pub use slot::{Always, Empty, Member, Presence, Slot, filled};
pub use store::{HasStore, Store};
pub use text::{Blob, Text, note_replaced};
