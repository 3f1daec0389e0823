//! Custom options: those that redact a field, and those that share a number.

use rs_hpp::{Arena, Error};

mod pb {
    rs_hpp::include_protos!("privacy");
}

use pb::owning::privacy::{Account, RANK, account::Proof};

#[test]
fn an_enum_value_in_an_option_redacts_the_field() {
    let account = Account {
        name: Some("shown".into()),
        pin: Some("hidden".into()),
        codes: vec!["hidden".into()],
        proof: Some(Proof::Phrase("hidden".into())),
        ..Account::DEFAULT
    };
    let arena = Arena::new();
    let view: pb::borrowing::privacy::Account = arena.view(&account);
    for printed in [format!("{account:?}"), format!("{view:?}")] {
        assert!(printed.contains("shown") && !printed.contains("hidden"), "{printed}");
    }
}

#[test]
fn options_that_share_a_number_both_work() -> Result<(), Error> {
    let account = pb::schema().message("privacy.Account").unwrap();
    let options = |name| account.field(name).unwrap().descriptor().options();
    assert_eq!(RANK.get(options("name"))?, Some(1));
    assert_eq!(pb::owning::captions::CAPTION.get(options("city"))?.as_deref(), Some("Town"));
    Ok(())
}
