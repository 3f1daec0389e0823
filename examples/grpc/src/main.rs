//! Starts a gRPC server on a free loopback port and calls it. With `--serve`, it prints its address
//! and serves other clients, such as `client.py`, until it is stopped.

mod server;

mod pb {
    rs_hpp::include_protos!();
}

use std::error::Error;

use pb::owning::words::Text;
use pb::owning::words::words_client::WordsClient;
use pb::owning::words::words_server::WordsServer;
use tokio_stream::StreamExt;
use tonic::transport::Server;
use tonic::transport::server::TcpIncoming;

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

    let mut client = WordsClient::connect(format!("http://{address}")).await?;

    let tally = client.count(text("to be or not to be")).await?.into_inner();
    println!("count: {:?}", tally.counts);
    assert_eq!(tally.counts["be"], 2);

    let words = client.split(text("one by one")).await?.into_inner();
    let words: Vec<Text> = words.collect::<Result<_, _>>().await?;
    println!("split: {} words", words.len());

    let joined = client.join(tokio_stream::iter(words)).await?.into_inner();
    println!("join: {}", joined.content);
    assert_eq!(joined, text("one by one"));

    let mut answers = client.shout(tokio_stream::once(joined)).await?.into_inner();
    while let Some(answer) = answers.message().await? {
        println!("shout: {}", answer.content);
        assert_eq!(answer, text("ONE BY ONE"));
    }
    Ok(())
}

#[test]
fn runs() -> Result<(), Box<dyn Error>> {
    main()
}
