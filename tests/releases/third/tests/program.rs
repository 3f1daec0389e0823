//! A program on what the third release added. Change nothing that is here.

use prost::{Message, Name};
use rs_hpp::binary::{self, DelimitedReader, DelimitedWriter, Framing};
use rs_hpp::owning::Encoded;
use rs_hpp::owning::google::protobuf::{Any, Duration, Timestamp};
use rs_hpp::{Arena, TimeExt, json};
use rs_hpp_compatibility_third::frozen::{borrowing, owning};
use rs_hpp_compatibility_third::{OPTIONS, frozen_plain};
use std::collections::HashSet;
use tonic::{Code, Request, Response, Status};

use owning::post::office_client::OfficeClient;
use owning::post::office_server::{Office, OfficeServer};
use owning::post::{Letter, Sack};

type Outcome = Result<(), Box<dyn std::error::Error>>;

const SACK: &str = r#"{"label":"a","top":{"fullText":"b"},"letters":[{},{"fullText":"c"}],"byStreet":{"d":{"fullText":"e"}},"note":{"fullText":"f"}}"#;

fn sack() -> Sack {
    json::from_str(SACK).unwrap()
}

fn letter(text: &str) -> Letter {
    Letter { full_text: text.into(), ..Letter::DEFAULT }
}

#[test]
fn the_generator_takes_its_options() -> Outcome {
    let folder = tempfile::tempdir()?;
    let _: protoc_gen_rs_hpp::Config = protoc_gen_rs_hpp::Config::new().options(OPTIONS)?;
    protoc_gen_rs_hpp::Config::new()
        .prost(true)
        .serde(true)
        .serde_options("post.Letter", "crate::Lenient")
        .encoded("post.Sack")
        .grpc_client(true)
        .grpc_server(true)
        .grpc_encoded("post.Office")
        .grpc_default_stubs(true)
        .grpc_client_attribute("post", "#[cfg(client)]")
        .grpc_server_attribute("post", "#[cfg(server)]")
        .grpc_trait_attribute("post", "#[cfg(handler)]")
        .field_attribute("*.unknown_fields", "#[cfg(kept)]")
        .out_dir(folder.path())
        .compile(&["proto/post.proto"], &["proto"])?;
    let code = std::fs::read_to_string(folder.path().join("owning/post.rs"))?;
    for part in ["Encoded<", "cfg(client)", "cfg(server)", "cfg(handler)", "cfg(kept)"] {
        assert!(code.contains(part), "{part}");
    }
    Ok(())
}

#[test]
fn owning_encoded_fields() -> Outcome {
    let sack: Sack = binary::from_slice(&binary::to_vec(&sack())?)?;
    assert_eq!(json::to_string(&sack)?, SACK);
    assert_eq!((sack.top().read()?, sack.note().read()?), (letter("b"), letter("f")));
    assert_eq!(sack.letters, [Encoded::default(), Encoded::new(&letter("c"))?]);
    let view = borrowing::post::Letter { full_text: "e", ..Default::default() };
    let made: Encoded<Letter> = Encoded::new(&view)?;
    assert_eq!(Encoded::from_bytes(made.as_bytes().clone()), sack.by_street["d"]);
    assert!(format!("{made:?}").contains("Letter"));
    assert_eq!(HashSet::from([made.clone(), made]).len(), 1);
    Ok(())
}

#[test]
fn borrowing_encoded_fields() -> Outcome {
    use rs_hpp::borrowing::Encoded;

    let (arena, owned, input) = (Arena::new(), sack(), binary::to_vec(&sack())?);
    let view: borrowing::post::Sack<'_> = binary::from_slice_in(&input, &arena)?;
    assert_eq!(json::to_string(&view)?, SACK);
    assert_eq!(arena.view(&owned), view);
    assert_eq!(view.top().read_in(&arena)?.full_text, "b");
    assert_eq!(view.letters, [Encoded::default(), Encoded::new_in(&letter("c"), &arena)?]);
    assert_eq!(Encoded::from_bytes(view.letters[1].as_bytes()), view.letters[1]);
    Ok(())
}

#[test]
fn one_field_as_a_stream() -> Outcome {
    let rest = Sack { label: "a".into(), ..Sack::DEFAULT };
    let mut writer = DelimitedWriter::new(Vec::new()).field(3);
    writer.write_rest(&rest)?;
    writer.write(&letter("b"))?;
    let file = writer.into_inner();
    assert_eq!(file, b"\x0a\x01a\x1a\x03\x0a\x01b");
    let mut reader = DelimitedReader::new(&file[..]).field(3);
    assert_eq!([reader.read()?, reader.read()?], [Some(letter("b")), None]);
    assert_eq!(binary::from_slice::<Sack>(reader.rest())?, rest);

    let mut frame = Vec::new();
    Framing::Varint.append(&letter("b"), &mut frame)?;
    assert_eq!(frame, b"\x03\x0a\x01b");
    Ok(())
}

#[test]
fn the_traits_of_prost() -> Outcome {
    #[derive(Clone, PartialEq, prost::Message)]
    struct Van {
        #[prost(message, repeated, tag = "1")]
        sacks: Vec<Sack>,
        #[prost(message, optional, tag = "2")]
        departure: Option<Timestamp>,
    }

    let van = Van { sacks: vec![sack()], departure: Some(Timestamp::new(1, 2)) };
    assert_eq!(Van::decode(&van.encode_to_vec()[..])?, van);
    assert_eq!(Letter::decode(&b"\x0a\x01b"[..])?, letter("b"));
    let plain = frozen_plain::owning::post::Sack::decode(&sack().encode_to_vec()[..])?;
    assert_eq!(json::to_string(&plain)?, SACK);
    assert_eq!((Sack::PACKAGE, Sack::NAME), ("post", "Sack"));
    assert_eq!(Sack::type_url(), "type.googleapis.com/post.Sack");
    let mut sack = Sack { clear: Some(true), ..sack() };
    assert!(sack.clear_());
    sack.clear();
    assert_eq!(sack.encoded_len(), 0);
    Ok(())
}

#[test]
fn well_known_types_beside_those_of_prost() -> Outcome {
    let time = Timestamp::new(1, -1).normalized();
    let theirs = prost_types::Timestamp { seconds: 0, nanos: 999_999_999 };
    assert_eq!((Timestamp::from(theirs), time.clone().into()), (time, theirs));
    let span = Duration::new(0, 1_500_000_000).normalized();
    let theirs = prost_types::Duration { seconds: 1, nanos: 500_000_000 };
    assert_eq!((Duration::from(theirs), span.clone().into()), (span, theirs));
    let any: Any = rs_hpp::any::pack(&letter("a"))?;
    let theirs = prost_types::Any::from_msg(&letter("a"))?;
    assert_eq!((Any::from(theirs.clone()), any.clone().into()), (any, theirs));
    Ok(())
}

#[test]
fn serde_options() -> Outcome {
    let read: Letter = serde_json::from_str(r#"{"fullText": "a", "stamp": 1}"#)?;
    assert_eq!(serde_json::to_string(&read)?, r#"{"full_text":"a"}"#);
    assert_eq!(serde_json::to_string(&Arena::new().view(&read))?, r#"{"full_text":"a"}"#);
    assert_eq!(serde_json::to_string(&sack())?, SACK);
    Ok(())
}

#[tokio::test]
async fn encoded_calls_and_default_stubs() -> Outcome {
    struct Opener;

    #[tonic::async_trait]
    impl Office for Opener {
        async fn open(&self, request: Request<Sack>) -> Result<Response<Encoded<Letter>>, Status> {
            Ok(Response::new(request.into_inner().top().clone()))
        }
    }

    let mut client = OfficeClient::new(OfficeServer::new(Opener));
    assert_eq!(client.open(Encoded::new(&sack())?).await?.into_inner(), letter("b"));
    assert_eq!(client.weigh(letter("a")).await.unwrap_err().code(), Code::Unimplemented);
    Ok(())
}
