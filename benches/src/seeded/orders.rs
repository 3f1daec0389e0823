//! Small messages of remote calls.

use super::pb::owning::traffic::{Card, Customer, Item, Order, Status, order::Payment};
use super::words::{hex, name, phrase, pick, word};
use super::{maybe, some, traffic};
use fastrand::Rng;
use rs_hpp::owning::google::protobuf::Timestamp;

/// About 250 bytes each, with fields present at random.
pub fn orders() -> Vec<Vec<u8>> {
    let label =
        |rng: &mut Rng| (pick(rng, "channel campaign region source tier").into(), word(rng).into());
    traffic(|rng| Order {
        id: format!("ord_{}", hex(rng, 16)),
        customer: maybe(rng, 90, customer),
        status: Status(rng.i32(0..=3)),
        created: maybe(rng, 95, time),
        shipped: maybe(rng, 40, time),
        items: some(rng, 1..=4, item),
        labels: some(rng, 0..=4, label),
        payment: maybe(rng, 85, payment),
        note: maybe(rng, 30, |rng| phrase(rng, 2..=8, " ")),
        total_cents: rng.i64(100..500_000),
        is_gift: rng.u8(..5) == 0,
        priority: maybe(rng, 25, |rng| rng.u32(..4)),
        ..Order::DEFAULT
    })
}

fn customer(rng: &mut Rng) -> Customer {
    Customer {
        id: rng.u64(1..1 << 34),
        name: name(rng),
        email: maybe(rng, 70, |rng| phrase(rng, 1..=2, ".") + "@example.com").unwrap_or_default(),
        city: maybe(rng, 60, name).unwrap_or_default(),
        ..Customer::DEFAULT
    }
}

fn time(rng: &mut Rng) -> Timestamp {
    let nanos = maybe(rng, 60, |rng| rng.i32(0..1000) * 1_000_000).unwrap_or_default();
    Timestamp { seconds: rng.i64(1_700_000_000..1_800_000_000), nanos, ..Timestamp::DEFAULT }
}

fn item(rng: &mut Rng) -> Item {
    Item {
        sku: format!("SKU-{}", rng.u32(100..1_000_000)),
        title: name(rng),
        quantity: rng.u32(1..=5),
        price_cents: rng.i64(50..100_000),
        discount: maybe(rng, 20, |rng| f32::from(rng.u8(1..50)) / 100.0),
        ..Item::DEFAULT
    }
}

fn payment(rng: &mut Rng) -> Payment {
    match rng.u8(..5) {
        0 => Payment::Voucher(hex(rng, 10)),
        1 => Payment::CreditCents(rng.i64(1..50_000)),
        _ => Payment::Card(Card {
            brand: pick(rng, "credit debit prepaid").into(),
            last_digits: rng.u32(1000..10_000).to_string(),
            expiry: rng.u32(2601..3112),
            ..Card::DEFAULT
        }),
    }
}
