//! A program on what the second release added. Add to it, but change nothing that is here.

use rs_hpp::binary::{DelimitedReader, DelimitedWriter, Frame, Framing};
use rs_hpp::owning::google::protobuf::{Duration, FieldMask, ListValue, Struct, Timestamp};
use rs_hpp::reflect::{DynamicMessage, Schema, Value, ValueMut, type_of};
use rs_hpp::{Shared, SharedMessage, Writable, binary, field_mask, json, text};
use rs_hpp_compatibility_second::frozen::{borrowing, owning, schema};
use rs_hpp_compatibility_second::{OPTIONS, Tight};

use owning::shop::{Known, KnownState, Order, Point, State};

type Outcome = Result<(), Box<dyn std::error::Error>>;

const ORDER: &str = r#"{"name":"a","pin":"1","state":"STATE_PAID","traceId":"qw==","path":[{"x":1}],"places":{"b":{"y":2}},"card":"9"}"#;

fn order() -> Order {
    json::from_str(ORDER).unwrap()
}

fn show(message: &impl Writable) -> String {
    json::to_string(message).unwrap()
}

#[test]
fn the_generator_takes_its_options() -> Outcome {
    let folder = tempfile::tempdir()?;
    let _: protoc_gen_rs_hpp::Config = protoc_gen_rs_hpp::Config::new().options(OPTIONS)?;
    protoc_gen_rs_hpp::Config::new()
        .mode(protoc_gen_rs_hpp::Mode::Both)
        .serde(true)
        .compact_strings("shop.Order")
        .omit_unknown_fields("shop.Point")
        .known_enums("shop")
        .redact("shop.Order.pin")
        .grpc_server(true)
        .grpc_borrowing("shop.Orders")
        .grpc_options("shop.Orders", "crate::Tight")
        .out_dir(folder.path())
        .compile(&["proto/shop.proto"], &["proto"])?;
    assert!(std::fs::read_to_string(folder.path().join("owning/shop.rs"))?.contains("KnownState"));
    Ok(())
}

#[test]
fn lean_types_enums_and_redaction() -> Outcome {
    let order = order();
    assert_eq!((order.path[0], order.name.as_str()), (Point { x: 1, y: 0 }, "a"));
    assert_eq!(order.state.known(), Some(KnownState::Paid));
    assert_eq!(State::from(KnownState::Unset), State::UNSET);
    let shown = [
        format!("{order:?}"),
        json::WriteOptions::new().redact(true).to_string(&order)?,
        text::WriteOptions::new().redact(true).to_string(&order)?,
    ];
    assert!(
        shown.iter().all(|it| it.contains("\"a\"") && !it.contains("\"1\"") && !it.contains('9'))
    );
    Ok(())
}

#[test]
fn copies_of_well_known_types_have_their_json() -> Outcome {
    let text = r#"{"time":"1970-01-01T00:00:01Z","span":"2s","mask":"aB","count":3,"any":{"@type":"a/shop.Point","x":1},"value":{"a":[null]}}"#;
    assert_eq!(show(&json::from_str::<Known>(text)?), text);
    let shared = json::from_shared::<borrowing::shop::Known<'static>>(text.into())?;
    assert_eq!(show(shared.get()), text);
    Ok(())
}

#[test]
fn reads_that_spare_allocations() -> Outcome {
    fn keep<M: SharedMessage + 'static>(shared: &Shared<M>) -> impl Send + Sync + 'static {
        shared.clone()
    }
    let encoded = binary::to_vec(&order())?;
    let shared: Shared<borrowing::shop::Order<'static>> =
        binary::from_shared(encoded.clone().into())?;
    drop(keep(&shared));
    assert_eq!(shared, binary::ReadOptions::new().from_shared(encoded.clone().into())?);
    assert_eq!(shared, json::ReadOptions::new().from_shared(ORDER.into())?);

    let mut reused = [Order::DEFAULT; 4];
    binary::read_into(&mut reused[0], &encoded)?;
    binary::ReadOptions::new().read_into(&mut reused[1], &encoded)?;
    json::read_into(&mut reused[2], ORDER.as_bytes())?;
    json::ReadOptions::new().read_into(&mut reused[3], ORDER.as_bytes())?;
    assert!(reused.iter().all(|it| *it == order()));
    Ok(())
}

#[test]
fn serde() -> Outcome {
    assert_eq!(serde_json::to_string(&serde_json::from_str::<Order>(ORDER)?)?, ORDER);
    assert_eq!(serde_json::to_string(&State::PAID)?, "\"STATE_PAID\"");
    let value = rs_hpp::serde::serialize(&order(), serde_json::value::Serializer)?;
    assert_eq!(
        value,
        json::WriteOptions::new().serialize(&order(), serde_json::value::Serializer)?
    );
    assert_eq!(rs_hpp::serde::deserialize::<Order, _>(&value)?, order());
    assert_eq!(json::ReadOptions::new().deserialize::<Order, _>(&value)?, order());
    Ok(())
}

#[test]
fn well_known_types_convert() -> Outcome {
    let (time, span) = ("1970-01-01T00:00:01Z".parse::<Timestamp>()?, "2s".parse::<Duration>()?);
    assert!(Timestamp::DEFAULT < time && span.to_string() == "2s");
    assert_eq!(
        Timestamp::try_from(chrono::DateTime::<chrono::Utc>::try_from(time.clone())?)?,
        time
    );
    assert_eq!(Timestamp::try_from(jiff::Timestamp::try_from(time.clone())?)?, time);
    assert_eq!(Timestamp::try_from(time::OffsetDateTime::try_from(time.clone())?)?, time);
    assert_eq!(Duration::try_from(chrono::TimeDelta::try_from(span.clone())?)?, span);
    assert_eq!(Duration::try_from(jiff::SignedDuration::try_from(span.clone())?)?, span);
    assert_eq!(Duration::try_from(time::Duration::try_from(span.clone())?)?, span);
    let object: Struct = [("a", [true].into_iter().collect::<ListValue>())].into_iter().collect();
    assert_eq!(show(&object), r#"{"a":[true]}"#);
    Ok(())
}

#[test]
fn services_have_codecs() {
    use tonic::codec::Codec;
    fn is_codec<C: Codec<Encode = Point> + Default>() {}
    is_codec::<rs_hpp::tonic::CodecWith<Point, Shared<borrowing::shop::Order<'static>>, Tight>>();
    assert_eq!(owning::shop::orders_server::SERVICE_NAME, "shop.Orders");
}

#[test]
fn dynamic_messages() -> Outcome {
    let loaded = Schema::from_descriptor_set(&schema().to_descriptor_set()?)?;
    let ty = loaded.message("shop.Order").ok_or("no type")?;
    let field = |name: &str| ty.field(name).unwrap();
    let mut message = json::from_slice_as(ty, ORDER.as_bytes())?;
    assert_eq!(message, binary::from_slice_as(ty, &binary::to_vec(&message)?)?);
    assert_eq!(message, text::from_slice_as(ty, &text::to_vec(&message)?)?);
    assert_eq!((message.ty(), message.fields().len()), (ty, 7));
    assert_eq!(message.get(field("state"))?, Value::Enum(1));
    message.set(field("name"), "b")?;
    assert!(message.clear(field("pin")) && !message.has(field("pin")));
    message.clear_unknown_fields();
    assert!(message.unknown_fields().is_empty());

    let point = DynamicMessage::new(loaded.message("shop.Point").ok_or("no type")?);
    let ValueMut::List(mut path) = message.get_mut(field("path"))? else { panic!("no list") };
    path.push(point.clone())?;
    path.set(0, point.clone())?;
    path.retain(|_| true);
    assert!(path.message_mut(1).is_some() && path.messages_mut().count() == 2);
    let list = path.as_list();
    assert!(!list.is_empty() && list.len() == list.iter().count() && list.get(2).is_none());
    let ValueMut::Map(mut places) = message.get_mut(field("places"))? else { panic!("no map") };
    places.insert("c", point)?;
    assert!(places.remove("b") && places.message_mut("c").is_some());
    assert_eq!(places.messages_mut().count(), 1);
    let map = places.as_map();
    assert!(!map.is_empty() && map.len() == map.iter().count() && map.get("c").is_some());
    assert_eq!(message.to_message::<Order>()?.name, "b");

    let any = DynamicMessage::from_message(&rs_hpp::any::pack(&message)?)?;
    assert_eq!(any.unpack_any(&loaded)?, message);
    assert!(loaded.custom_option(field("pin").descriptor().options(), "shop.none").is_err());
    Ok(())
}

#[test]
fn field_masks() -> Outcome {
    fn kept<M: field_mask::Maskable>(mut message: M, mask: &FieldMask) -> M {
        field_mask::retain(&mut message, mask).unwrap();
        message
    }
    let (mask, mut target) = (json::from_str(r#""name""#)?, Order::DEFAULT);
    field_mask::check(type_of::<Order>(), &mask)?;
    field_mask::apply(&mut target, &order(), &mask)?;
    assert_eq!([show(&target), show(&kept(order(), &mask))], [r#"{"name":"a"}"#; 2]);
    Ok(())
}

#[test]
fn framings() -> Outcome {
    for framing in [Framing::Varint, Framing::Grpc, Framing::U32Be, Framing::U32Le] {
        let mut writer = DelimitedWriter::new(Vec::new()).framing(framing);
        writer.write(&Point { x: 1, y: 0 })?;
        let stream = writer.into_inner();
        let mut reader = DelimitedReader::new(&stream[..]).framing(framing);
        assert_eq!((reader.read()?, reader.trailer()), (Some(Point { x: 1, y: 0 }), None));
        assert_eq!(framing.split(&mut &stream[..])?, Some(Frame::Message(b"\x08\x01")));
    }
    let trailer = binary::ReadOptions::new().split(Framing::Grpc, &mut &b"\x80\0\0\0\0"[..])?;
    assert_eq!(trailer, Some(Frame::Trailer(b"")));
    Ok(())
}

#[test]
fn data_that_is_not_canonical() -> Outcome {
    let read = json::ReadOptions::new().otlp().hex_fields(&["other"]).loose_enums(true);
    let write = json::WriteOptions::new().otlp().hex_fields(&["other"]).allow_invalid_utf8(true);
    let order: Order = read.from_str(r#"{"state":"paid","traceId":"AB"}"#)?;
    assert_eq!(write.to_string(&order)?, r#"{"state":1,"traceId":"ab"}"#);
    let kept = r#"{"any":{"@type":"a/B","@value":"CAc="}}"#;
    let known: Known = read.keep_unknown_any(true).from_str(kept)?;
    assert_eq!(write.keep_unknown_any(true).to_string(&known)?, kept);

    let ty = type_of::<rs_hpp::owning::google::protobuf::FileDescriptorProto>();
    let (mut encoded, mut again, mut shown) = (Vec::new(), Vec::new(), Vec::new());
    text::ReadOptions::new().allow_invalid_utf8(true).to_binary(
        ty,
        br"name: '\351'",
        &mut encoded,
    )?;
    binary::ReadOptions::new().allow_invalid_utf8(true).canonicalize(ty, &encoded, &mut again)?;
    text::WriteOptions::new().allow_invalid_utf8(true).from_binary(ty, &again, &mut shown)?;
    assert_eq!(shown, b"name: \"\\351\"\n");
    Ok(())
}
