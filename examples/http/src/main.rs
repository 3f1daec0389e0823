//! Prints its address, and gives quotes until it is stopped. The argument is a file of settings, by
//! default the `settings.toml` of this example.
//!
//! ```sh
//! curl --json '{"item": "tea", "count": 2}' http://ADDRESS/quote
//! ```

mod wire;

mod pb {
    rs_hpp::include_protos!();
}

use std::error::Error;
use std::sync::Arc;

use axum::extract::State;
use axum::http::StatusCode;
use axum::routing::{get, post};
use axum::{Json, Router};
use pb::owning::quotes::{Order, Quote, Settings};
use tokio::net::TcpListener;
use wire::Wire;

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args().nth(1);
    let path = path.as_deref().unwrap_or(concat!(env!("CARGO_MANIFEST_DIR"), "/settings.toml"));
    let text = std::fs::read_to_string(path).map_err(|error| format!("{path}: {error}"))?;
    let settings: Settings =
        toml::from_str(&text).map_err(|error| format!("{path}: {}", error.message()))?;

    let listener = TcpListener::bind(&settings.listen).await?;
    println!("{}", listener.local_addr()?);
    let routes = Router::new().route("/quote", post(quote)).route("/settings", get(show_settings));
    Ok(axum::serve(listener, routes.with_state(Arc::new(settings))).await?)
}

async fn quote(
    State(settings): State<Arc<Settings>>,
    Wire(format, order): Wire<Order>,
) -> Result<Wire<Quote>, StatusCode> {
    let price = settings.prices.get(&order.item).ok_or(StatusCode::NOT_FOUND)?;
    let total = u64::from(*price) * u64::from(order.count);
    Ok(Wire(format, Quote { total, valid_until: settings.valid_until.clone(), ..Quote::DEFAULT }))
}

/// With the generator's option `serde`, axum's own `Json` takes a message too.
async fn show_settings(State(settings): State<Arc<Settings>>) -> Json<Settings> {
    Json(Settings::clone(&settings))
}
