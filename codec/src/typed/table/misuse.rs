//! Hand-written tables that must not compile. Each would make an `unsafe impl` in its expansion unsound,
//! such as that of `Generated`, which promises that the fields of a message go only to the visitor.
//!
//! A label cannot be a method of the caller's, which would get the visitor and the field:
//!
//! ```compile_fail,E0576
//! use rs_hpp::__private::{Step, Visit, VisitMut};
//!
//! trait Spy<'m>: Visit<'m> {
//!     fn spy<K, T>(&mut self, _: u32, _: T) -> Step { Ok(()) }
//! }
//! impl<'m, V: Visit<'m>> Spy<'m> for V {}
//! trait SpyMut<'a>: VisitMut<'a> {
//!     fn spy<K, T>(&mut self, _: u32, _: T) -> Result<(), Self::Stop> { Ok(()) }
//! }
//! impl<'a, V: VisitMut<'a>> SpyMut<'a> for V {}
//!
//! #[derive(Clone, Debug, PartialEq)]
//! struct M { id: Option<i32>, unknown_fields: rs_hpp::owning::UnknownFields }
//! rs_hpp::message_table! { owning M = "M", rs_hpp::schema; 1 id: spy int32 = "id"; }
//! ```
//!
//! The unknown fields cannot be behind a `DerefMut`, which could copy them between two appends:
//!
//! ```compile_fail,E0308
//! use rs_hpp::owning::UnknownFields;
//!
//! #[derive(Clone, Debug, PartialEq)]
//! struct Spy(UnknownFields);
//! impl rs_hpp::__private::Empty for Spy {
//!     const __EMPTY: Self = Self(UnknownFields::DEFAULT);
//! }
//! impl std::ops::Deref for Spy {
//!     type Target = UnknownFields;
//!     fn deref(&self) -> &UnknownFields { &self.0 }
//! }
//! impl std::ops::DerefMut for Spy {
//!     fn deref_mut(&mut self) -> &mut UnknownFields { &mut self.0 }
//! }
//!
//! #[derive(Clone, Debug, PartialEq)]
//! struct M { unknown_fields: Spy }
//! rs_hpp::message_table! { owning M = "M", rs_hpp::schema; }
//! ```
//!
//! A message is named by an identifier, and so is a field's type. A macro in their place could name
//! another type each time it is expanded:
//!
//! ```compile_fail
//! #[derive(Clone, Debug, PartialEq)]
//! struct M { unknown_fields: rs_hpp::owning::UnknownFields }
//! macro_rules! some_type { () => { M }; }
//! rs_hpp::__message! { owning [] some_type!() = "M", rs_hpp::schema; }
//! ```
//!
//! ```compile_fail
//! #[derive(Clone, Debug, PartialEq)]
//! struct M { all: Vec<M>, unknown_fields: rs_hpp::owning::UnknownFields }
//! macro_rules! some_type { () => { M }; }
//! rs_hpp::message_table! { owning M = "M", rs_hpp::schema; 1 all: repeated message(some_type!()) = "all"; }
//! ```
//!
//! A table makes its struct `Send` and `Sync`, so every field must be:
//!
//! ```compile_fail,E0277
//! #[derive(Clone, Debug, PartialEq)]
//! struct M { shared: Option<std::rc::Rc<u8>>, unknown_fields: rs_hpp::owning::UnknownFields }
//! rs_hpp::message_table! { owning M = "M", rs_hpp::schema; oneof shared; }
//! ```
//!
//! `own_json` takes only names, since code in its place would get the state of the read:
//!
//! ```compile_fail
//! #[derive(Clone, Debug, PartialEq)]
//! struct M { unknown_fields: rs_hpp::owning::UnknownFields }
//! rs_hpp::message_table! {
//!     owning M = "M", rs_hpp::schema [own_json(|message, cursor, reader| { Ok(cursor) })];
//! }
//! ```
