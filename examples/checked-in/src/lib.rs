//! Generated code in the source tree. With `protoc-gen-rs-hpp` on `PATH`, either command renews it:
//!
//! ```sh
//! protoc --rs-hpp_out=src/pb --rs-hpp_opt=mode=both -I proto shop/v1/product.proto
//! buf generate
//! ```

pub mod pb;
