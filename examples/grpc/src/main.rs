//! Starts a gRPC server on a free loopback port and calls it. With `--serve`, it prints its address
//! and serves other clients, such as `client.py`, until it is stopped.

mod proxy;
mod server;

mod pb {
    rs_hpp::include_protos!();
}

use std::error::Error;

use pb::owning::words::Text;
use pb::owning::words::words_client::WordsClient;
use pb::owning::words::words_server::WordsServer;
use tokio_stream::StreamExt;
use tonic::transport::server::TcpIncoming;
use tonic::transport::{Channel, Server};
use tonic::{Request, Status};

fn text(content: &str) -> Text {
    Text { content: content.into(), ..Default::default() }
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn Error>> {
    let incoming = TcpIncoming::bind("127.0.0.1:0".parse()?)?;
    let address = incoming.local_addr()?;
    println!("{address}");
    let server = Server::builder().serve_with_incoming(WordsServer::new(server::Service), incoming);
    if std::env::args().any(|argument| argument == "--serve") {
        return Ok(server.await?);
    }
    tokio::spawn(server);

    let channel = Channel::from_shared(format!("http://{address}"))?.connect().await?;
    tokio::spawn(call_each_kind(WordsClient::new(channel.clone()))).await??;

    let received = rs_hpp::json::from_shared(r#"{"content": "passed on"}"#.into())?;
    let tally = tokio::spawn(proxy::count(channel, Request::new(received))).await??.into_inner();
    println!("proxy: {:?}", tally.get().counts);
    assert_eq!(tally.get().counts, [("on", 1), ("passed", 1)]);
    Ok(())
}

async fn call_each_kind(mut client: WordsClient<Channel>) -> Result<(), Status> {
    let tally = client.count(text("to be or not to be")).await?.into_inner();
    println!("count: {:?}", tally.get().counts);
    assert_eq!(tally.get().counts[0], ("be", 2));

    let words = client.split(text("one by one")).await?.into_inner();
    let words = words.map(|word| word.map(|word| Text::from(word.get())));
    let words: Vec<Text> = words.collect::<Result<_, _>>().await?;
    println!("split: {} words", words.len());

    let joined = client.join(tokio_stream::iter(words)).await?.into_inner();
    let joined = Text::from(joined.get());
    println!("join: {}", joined.content);
    assert_eq!(joined, text("one by one"));

    let mut answers = client.shout(tokio_stream::once(joined)).await?.into_inner();
    while let Some(answer) = answers.message().await? {
        println!("shout: {}", answer.get().content);
        assert_eq!(answer.get().content, "ONE BY ONE");
    }
    Ok(())
}

#[test]
fn runs() -> Result<(), Box<dyn Error>> {
    main()
}
