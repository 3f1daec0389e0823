//! The router, called over loopback.

use router::pb::owning::routing::{
    Batch, Group, Reading, Subscription, router_client::RouterClient,
};
use rs_hpp::owning::Encoded;
use tonic::Code;

fn batch(groups: &[&'static [u8]]) -> Batch {
    let groups = groups.iter().map(|bytes| Encoded::from_bytes((*bytes).into())).collect();
    Batch { groups, ..Batch::DEFAULT }
}

#[tokio::test]
async fn each_subscriber_gets_its_groups_unchanged() -> Result<(), Box<dyn std::error::Error>> {
    let mut client = RouterClient::connect(router::start()?).await?;
    let mut streams = Vec::new();
    for topic in ["a", "a", "b"] {
        let subscription = Subscription { topic: topic.into(), ..Subscription::DEFAULT };
        streams.push(client.subscribe(Encoded::new(&subscription)?).await?.into_inner());
    }

    // A topic that is cut short stops the whole batch.
    let status = client.publish(batch(&[b"\x0a\x01a", b"\x0a\x09b"])).await.unwrap_err();
    assert_eq!(status.code(), Code::InvalidArgument);
    assert!(status.message().starts_with("groups[1]: topic:"), "{status}");

    // Encoding the first reading again would drop its empty sensor. The second is not valid at all.
    let receipt =
        client.publish(batch(&[b"\x0a\x01a\x12\x02\x0a\x00", b"\x0a\x01b\x12\x01\xff"])).await?;
    assert_eq!(receipt.get_ref().groups, 2);
    let mut groups: Vec<Group> = Vec::new();
    for stream in &mut streams {
        groups.extend(stream.message().await?);
    }
    assert_eq!(groups[0], groups[1]);
    assert_eq!(groups[0].readings[0].as_bytes(), &b"\x0a\x00"[..]);
    assert_eq!(groups[0].readings[0].read()?, Reading::DEFAULT);
    assert!(groups[2].topic == "b" && groups[2].readings[0].read().is_err());
    Ok(())
}
