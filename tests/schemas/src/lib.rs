//! The generated code of every folder of `proto`, in both modes. It must compile without a warning.

#![forbid(unsafe_code)]
#![deny(warnings)]

include!(concat!(env!("OUT_DIR"), "/folders.rs"));
