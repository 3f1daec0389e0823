//! The codec's tests, in one program so that the generated code is linked once.

mod properties;
