//! prost's traits for owning messages, so that they fit into code that still uses prost.
//!
//! A whole message goes through our own codec. Inside a prost message, prost drives the read and hands over
//! one field at a time, which `field` turns back into input for that codec.

mod field;
pub mod methods;
mod well_known;
