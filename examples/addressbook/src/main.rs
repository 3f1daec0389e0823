//! Builds an address book, writes it as binary and JSON, and reads it back in both modes.

mod pb {
    rs_hpp::include_protos!();
}

use pb::borrowing::tutorial as borrowing;
use pb::owning::tutorial::person::{Delivery, PhoneNumber, PhoneType};
use pb::owning::tutorial::{AddressBook, Person};
use rs_hpp::owning::google::protobuf::Timestamp;
use rs_hpp::{Arena, binary, json};

fn address_book() -> AddressBook {
    let phone =
        PhoneNumber { number: "555-0100".into(), r#type: PhoneType::HOME, ..Default::default() };
    let alice = Person {
        name: "Alice".into(),
        id: 1,
        email: Some("alice@example.com".into()),
        phones: vec![phone],
        last_updated: Some(Timestamp { seconds: 1_700_000_000, ..Default::default() }),
        labels: [("team".into(), "engines".into())].into(),
        ..Default::default()
    };
    let bob = Person {
        name: "Bob".into(),
        id: 2,
        delivery: Some(Delivery::Locker(42)),
        ..Default::default()
    };
    AddressBook { people: vec![alice, bob], ..Default::default() }
}

fn main() -> Result<(), rs_hpp::Error> {
    let book = address_book();

    let bytes = binary::to_vec(&book)?;
    println!("Wrote {} people as {} bytes of binary.", book.people.len(), bytes.len());
    let text = json::WriteOptions::new().pretty(true).to_string(&book)?;
    println!("Wrote them as JSON:\n{text}");

    // Owning types hold `String`s and `Vec`s, and outlive the input.
    assert_eq!(binary::from_slice::<AddressBook>(&bytes)?, book);
    assert_eq!(json::from_str::<AddressBook>(&text)?, book);
    println!("Read both back into owning structs.");

    // Borrowing types point into the input, and keep their lists in an arena.
    let arena = Arena::new();
    let borrowed: borrowing::AddressBook = binary::from_slice_in(&bytes, &arena)?;
    assert_eq!(json::from_str_in::<borrowing::AddressBook>(&text, &arena)?, borrowed);
    assert_eq!(AddressBook::from(&borrowed), book);
    println!("Read both back into borrowing structs:");
    for person in borrowed.people {
        let email = person.email.unwrap_or("no email");
        println!("  {} ({email}), phone numbers: {}", person.name, person.phones.len());
    }

    if let Err(error) = json::from_str::<AddressBook>(&text.replace("_HOME", "_HOEM")) {
        println!("A mistake in the input is reported with its place:\n  {error}");
    }
    Ok(())
}

#[test]
fn runs() -> Result<(), rs_hpp::Error> {
    main()
}
