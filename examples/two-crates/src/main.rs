//! A message of this crate holds the very types that another crate generated.

mod pb {
    rs_hpp::include_protos!();
}

use checked_in::pb::{borrowing, owning};
use rs_hpp::{Arena, binary};

fn main() -> Result<(), rs_hpp::Error> {
    let tea = owning::shop::v1::Product { sku: "tea".into(), ..Default::default() };
    let basket = pb::owning::checkout::Basket { products: vec![tea], ..Default::default() };
    let bytes = binary::to_vec(&basket)?;

    let arena = Arena::new();
    let borrowed: pb::borrowing::checkout::Basket = binary::from_slice_in(&bytes, &arena)?;
    let products: &[borrowing::shop::v1::Product] = borrowed.products;
    assert_eq!(pb::owning::checkout::Basket::from(&borrowed), basket);
    println!("The basket holds {}.", products[0].sku);
    Ok(())
}

#[test]
fn runs() -> Result<(), rs_hpp::Error> {
    main()
}
