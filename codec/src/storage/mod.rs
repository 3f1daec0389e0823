//! Where a read puts values. This is all that differs between owning and borrowing: each trait here
//! has one implementation per storage, and the formats are written once against them.

mod child;
mod list;
mod map;
mod registry;
mod slot;
mod store;
mod text;

pub use child::{Child, Holder, Settle};
pub use list::{List, ListView, Spare, Tail};
pub use map::{Entries, Map, MapView};
pub use slot::{Always, Empty, Member, Piece, Presence, Slot};
pub use store::{HasStore, Store};
pub use text::{Blob, Text};
