//! A SIMD JSON reader, writer and document type.
