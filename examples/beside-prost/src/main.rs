//! A crate that still uses prost, above the crate `money`, which has moved to rs-hpp. It starts a gRPC
//! server on a free loopback port and calls it, both through tonic-prost's codec.
//!
//! Messages cross between the libraries as they are. Enums cross as numbers: prost's derive needs a Rust enum,
//! where rs-hpp has a struct around an `i32`, so each library has its own type for an enum.

mod pb {
    pub mod money {
        include!(concat!(env!("OUT_DIR"), "/money.rs"));
    }
    pub mod till {
        include!(concat!(env!("OUT_DIR"), "/till.rs"));
    }
}

use std::error::Error;

use money::{Amount, Currency};
use pb::till::Basket;
use pb::till::till_client::TillClient;
use pb::till::till_server::{Till, TillServer};
use tonic::transport::{Server, server::TcpIncoming};
use tonic::{Request, Response, Status};

/// prost's type for `money.Amount.Rounding`, with the numbers of the schema.
#[derive(Clone, Copy, Debug, PartialEq, Eq, prost::Enumeration)]
pub enum Rounding {
    Down = 0,
    Up = 1,
}

struct Service;

#[tonic::async_trait]
impl Till for Service {
    async fn total(&self, request: Request<Basket>) -> Result<Response<Amount>, Status> {
        let basket = request.into_inner();
        // From prost's field to rs-hpp's enum. A number that is not declared survives.
        let currency = Currency(basket.currency);
        if basket.prices.iter().chain(&basket.voucher).any(|amount| amount.currency != currency) {
            return Err(Status::invalid_argument(format!("an amount is not in {currency}")));
        }
        let units = |amount: &Amount| i128::from(amount.minor_units);
        let sum = basket.prices.iter().map(units).sum::<i128>();
        let sum = sum - basket.voucher.as_ref().map_or(0, units);
        let hundredths = sum * i128::from(100_u32.saturating_sub(basket.discount_percent));
        let total = match basket.rounding() {
            Rounding::Down => hundredths.div_euclid(100),
            Rounding::Up => (hundredths + 99).div_euclid(100),
        };
        let minor_units = total.try_into().map_err(|_| Status::out_of_range("too much money"))?;
        Ok(Response::new(Amount { currency, minor_units, ..Amount::DEFAULT }))
    }
}

fn cents(minor_units: i64) -> Amount {
    Amount { currency: Currency::EUR, minor_units, ..Amount::DEFAULT }
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn Error>> {
    let incoming = TcpIncoming::bind("127.0.0.1:0".parse()?)?;
    let address = incoming.local_addr()?;
    tokio::spawn(Server::builder().serve_with_incoming(TillServer::new(Service), incoming));
    let mut client = TillClient::connect(format!("http://{address}")).await?;

    let mut basket = Basket {
        prices: vec![cents(250), cents(199)],
        voucher: Some(cents(100)),
        discount_percent: 10,
        // From rs-hpp's enum to prost's field.
        currency: Currency::EUR.0,
        rounding: money::amount::Rounding::UP.0,
    };
    assert_eq!(basket.currency(), pb::money::Currency::Eur);
    let total = client.total(basket.clone()).await?.into_inner();
    println!("{total:?}");
    assert_eq!(total, cents(315));

    basket.set_currency(pb::money::Currency::Jpy);
    let refusal = client.total(basket).await.expect_err("the prices are in euros");
    assert_eq!(refusal.message(), "an amount is not in CURRENCY_JPY");
    Ok(())
}

#[test]
fn runs() -> Result<(), Box<dyn Error>> {
    main()
}
