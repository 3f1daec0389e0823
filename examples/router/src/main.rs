//! Starts the router, subscribes to one topic, and publishes two.

use router::pb::owning::routing::{Batch, Subscription, router_client::RouterClient};
use rs_hpp::{json, owning::Encoded};

const BATCH: &str = r#"{"groups": [
    {"topic": "cellar", "readings": [{"sensor": "pump", "value": 0.4}]},
    {"topic": "hall", "readings": [{"sensor": "door", "value": 1}, {"sensor": "air", "value": 21.5}]}
]}"#;

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut client = RouterClient::connect(router::start()?).await?;
    let subscription = Subscription { topic: "hall".into(), ..Subscription::DEFAULT };
    let mut hall = client.subscribe(Encoded::new(&subscription)?).await?.into_inner();

    client.publish(json::from_str::<Batch>(BATCH)?).await?;

    let group = hall.message().await?.ok_or("the router has stopped")?;
    for reading in &group.readings {
        let reading = reading.read()?;
        println!("{}: {} is {}", group.topic, reading.sensor, reading.value);
    }
    Ok(())
}
