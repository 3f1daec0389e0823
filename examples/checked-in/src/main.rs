use checked_in::pb::owning::shop::v1::{product::Measure, Availability, Product};

fn main() -> Result<(), rs_hpp::Error> {
    let tea = Product {
        sku: "tea".into(),
        unit_price: 450,
        availability: Availability::IN_STOCK,
        measure: Some(Measure::Grams(100)),
        ..Default::default()
    };
    let bytes = rs_hpp::binary::to_vec(&tea)?;
    assert_eq!(rs_hpp::binary::from_slice::<Product>(&bytes)?, tea);
    println!("{} bytes hold {tea:?}", bytes.len());
    Ok(())
}

#[test]
fn runs() -> Result<(), rs_hpp::Error> {
    main()
}
