//! A program written against release 0.1.0. Add to it, but change nothing that is here.

mod formats;
mod generator;
mod json_core;
mod reflect;
mod tables;
mod values;

use rs_hpp_compatibility::frozen::{
    borrowing::frozen as borrowing, owning::frozen as owning, schema,
};

/// Names the traits that a type must keep.
macro_rules! assert_traits {
    ($($type:ty),+ => $($bound:tt)+) => {{
        fn check<T: $($bound)+>() {}
        $(check::<$type>();)+
    }};
}
use assert_traits;
