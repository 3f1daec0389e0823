//! Small messages of remote calls.

use super::pb::borrowing;
use super::pb::owning::traffic::{Card, Customer, Item, Order, Status, order::Payment};
use super::words::{hex, name, phrase, pick, sentence, word};
use super::{enough, maybe, some, traffic};
use fastrand::Rng;
use rs_hpp::owning::google::protobuf::Timestamp;
use rs_hpp::{Arena, binary, json};

/// About 400 bytes each. They have what slows a reader down: long strings that are not ASCII, long varints,
/// maps in no order, and field numbers above 15.
pub fn orders() -> Vec<Vec<u8>> {
    enough(hard_orders(|order| binary::to_vec(order).unwrap()))
}

/// The first `count` of the same orders as JSON, whose maps are in no order either.
pub fn orders_as_json(count: usize) -> Vec<Vec<u8>> {
    hard_orders(|order| json::to_vec(order).unwrap()).take(count).collect()
}

fn hard_orders(
    write: fn(&borrowing::traffic::Order<'_>) -> Vec<u8>,
) -> impl Iterator<Item = Vec<u8>> {
    let mut rng = Rng::with_seed(0x5eed);
    std::iter::repeat_with(move || {
        let rng = &mut rng;
        let mut order = easy_order(rng);
        order.note = maybe(rng, 50, |rng| sentence(rng, 30..=140));
        order.address = maybe(rng, 70, |rng| sentence(rng, 30..=60)).unwrap_or_default();
        order.session = rng.u64(..) >> rng.u32(..24);
        for item in &mut order.items {
            item.title = maybe(rng, 30, |rng| sentence(rng, 30..=50)).unwrap_or_else(|| name(rng));
            item.price_cents = rng.i64(50..100_000_000);
        }
        // A borrowing map is written in the order of its slice.
        let arena = Arena::new();
        let view = arena.view(&order);
        let mut labels = view.labels.to_vec();
        rng.shuffle(&mut labels);
        write(&borrowing::traffic::Order { labels: &labels, ..view })
    })
}

/// About 250 bytes each, with short strings and sorted maps.
pub fn easy_orders() -> Vec<Vec<u8>> {
    traffic(easy_order)
}

/// Its fields are present at random.
fn easy_order(rng: &mut Rng) -> Order {
    let label =
        |rng: &mut Rng| (pick(rng, "channel campaign region source tier").into(), word(rng).into());
    Order {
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
    }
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
