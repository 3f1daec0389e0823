//! Data as people have it: frames, digits, streams of JSON, and schemas in folders.

use std::io::{BufRead, BufReader, Write};

use crate::run::*;

fn framed(header: &[u8]) -> Vec<u8> {
    [header, ADA_BINARY].concat()
}

#[test]
fn every_framing_goes_both_ways_in_every_spelling() {
    let folder = Folder::new();
    let two = ADA_JSON.repeat(2);
    for (framing, header) in [
        ("varint", &b"\x08"[..]),
        ("grpc", b"\0\0\0\0\x08"),
        ("u32-be", b"\0\0\0\x08"),
        ("u32-le", b"\x08\0\0\0"),
    ] {
        let run = |command: &str, input: &[u8]| {
            folder.run(&format!("{command} --framing {framing}"), input)
        };
        let write = |to: &str| {
            run(&format!("convert {PERSON} --from json --to {to}"), two.as_bytes()).bytes()
        };
        assert_eq!(write("binary"), framed(header).repeat(2));
        for format in ["binary", "hex", "base64"] {
            assert_eq!(
                run(&format!("convert {PERSON} --from {format}"), &write(format)).text(),
                two
            );
            let shown = run(&format!("inspect --from {format}"), &write(format)).text();
            assert!(shown.contains("record 2, 8 bytes\n     0  1: len 4 \"Adé\""), "{shown}");
        }
    }
}

#[test]
fn grpc_web_ends_at_its_trailer_and_compression_is_named() {
    let folder = Folder::new();
    let convert = |flags: &str, input: &[u8]| {
        folder.run(&format!("convert {PERSON} --framing grpc {flags}"), input)
    };
    // Each chunk has its own padding.
    let body = b"AAAAAAIQBw==gAAAAA9ncnBjLXN0YXR1czowDQo=";
    assert_eq!(convert("--from base64", body).text(), "{\"id\":7}\n");
    assert_eq!(convert("--from base64 --to text", body).text(), "id: 7\n");
    convert("", b"\x80\0\0\0\x22grpc-status: 5\r\ngrpc-message:a%20b")
        .says(0, "grpc-status 5: \"a b\"");
    convert("", b"\0\0\0\0\0\x01\0\0\0\x02ab").says(1, "record 2: the gRPC frame is compressed");
    convert("", b"\0\x7f\0\0\0ab").says(1, "after 2 of a message's 2130706432 bytes");
    convert("", b"\x80\0\0\0\0\0\0\0\0\x02\x10\x07").says(0, "7 bytes after the call's trailer");
    convert("", b"\0\0\0\0\x02\x78\x07").says(0, "none of its fields belongs");
    convert("--to text", &[0; 10]).says(2, "text holds one message");
}

#[test]
fn a_kafka_record_loses_its_header() {
    let folder = Folder::new();
    let convert =
        |input: &[u8]| folder.run(&format!("convert {PERSON} --framing confluent"), input);
    for header in [&b"\0\0\0\0\x2a\0"[..], b"\0\0\0\x01\0\x02\0", b"\x010123456789abcdef\0"] {
        assert_eq!(convert(&framed(header)).text(), ADA_JSON);
    }
    convert(&framed(b"\0\0\0\x01\0\x04\x02\x80\x01"))
        .says(0, "[1, 64], which addressbook.proto does not have");
    convert(b"\x01short").says(1, "ends in its Confluent header");
    convert(b"")
        .says(1, "the record is empty, as a tombstone is: it has no header and no message\n");
    convert(b"\n").says(1, "empty but for white space");
    folder.run("convert -p classic.proto -t classic.Card", "").says(1, "the input is empty");
    convert(ADA_BINARY).says(1, "starts with a zero byte, not 0x0a");
    convert(b"\0\0\0\0\x01\xfe\xff\xff\xff\x0f\0").says(1, "ends in its message indexes");
    folder
        .run(&format!("convert {PERSON} --framing confluent --from json"), "{}")
        .says(2, "binary input");
}

#[test]
fn a_kafka_header_names_the_type() {
    let folder = Folder::new();
    folder.write(
        "post.proto",
        "syntax = 'proto3'; package post; import 'addressbook.proto';
        message Sent { int32 grams = 1; }
        message Lost { int32 days = 1; map<int32, int32> costs = 2;
            message Claim { int32 sum = 1; } message Note { int32 page = 1; } }",
    );
    let convert = |flags: &str, indexes: &[u8]| {
        let record = [b"\0\0\0\0\x09", indexes, b"\x08\x03"].concat();
        folder.run(&format!("convert -p post.proto --framing confluent {flags}"), record)
    };
    for (indexes, field) in
        [(&[0][..], "grams"), (&[2, 2], "days"), (&[4, 2, 0], "sum"), (&[4, 2, 4], "page")]
    {
        assert_eq!(
            convert(&format!("--fields {field}"), indexes).text(),
            format!("{{\"{field}\":3}}\n")
        );
    }
    convert("", &[4, 2, 2]).says(0, "post.Lost.Claim, or post.Lost.Note");
    convert("-t post.Lost.Note", &[4, 2, 2]).bytes();
    convert("-t post.Sent", &[2, 2]).says(0, "names post.Lost, but it is read as post.Sent");
    convert("", &[2, 4]).says(1, "[2], which post.proto does not have");
    convert("-p modern.proto", &[0]).says(2, "give one .proto file, or --type");
    folder.run("convert -p post.proto", "").says(2, "--type is required");
}

#[test]
fn advice_names_flags_that_work() {
    let folder = Folder::new();
    let grpc = framed(b"\0\0\0\0\x08").repeat(2);
    for (flags, input, advice) in [
        ("", &grpc[..], "--framing grpc"),
        ("--delimited", &grpc, "--framing grpc"),
        ("--framing u32-be", &grpc, "--framing grpc"),
        ("", &framed(b"\0\0\0\x08"), "--framing u32-be"),
        ("", &framed(b"\x08\0\0\0"), "--framing u32-le"),
        ("", &framed(b"\0\0\0\0\x2a\0"), "--framing confluent"),
        ("", b"0a04 4164c3a9 1007\n", "--from hex"),
        ("", b"AAAAAAIQBw==", "--from base64 --framing grpc"),
    ] {
        for command in [&format!("convert {PERSON}"), "inspect"] {
            let said = folder.run(&format!("{command} {flags}"), input).0.stderr;
            let said = String::from_utf8(said).unwrap();
            assert!(said.ends_with(&format!(": use {advice}\n")), "{command} {flags}: {said}");
            assert!(folder.run(&format!("{command} {flags} {advice}"), input).text().contains('7'));
        }
    }
    folder.run(&format!("convert {PERSON}"), &grpc[..9]).says(1, "reads as none of them");
    folder.run(&format!("convert {PERSON}"), b"k8s\0\x0a\0").says(1, "Kubernetes");
    let too_long = format!("convert {PERSON} --from json --default-values --max-size 9");
    folder.run(&too_long, r#"{"id":1}"#).says(1, "--max-size raises it\n");
    assert!(
        !String::from_utf8(folder.run(&too_long, r#"{"id":1}"#).0.stderr)
            .unwrap()
            .contains("looks")
    );
}

#[test]
fn digits_read_however_they_were_saved() {
    let folder = Folder::new();
    let convert = |format: &str, input: &[u8]| {
        folder.run(&format!("convert {PERSON} --from {format}"), input)
    };
    for (format, text) in [("hex", "0a 04 41 6\n4C3A91007\n"), ("base64", "CgRBZ\nMOpEAc\n")] {
        for saved in saved_forms(text) {
            assert_eq!(convert(format, &saved).text(), ADA_JSON);
        }
    }
    let bytes =
        |text: &str| folder.run("convert -t google.protobuf.BytesValue --from base64", text).text();
    assert_eq!([bytes("CgT_-__7"), bytes("CgT/+//7")], ["\"//v/+w==\"\n"; 2]);
    convert("hex", b"0a\n00000000: 0a").says(1, "':' is not a digit of hex (line 2, column 9)");
    convert("hex", b"100").says(1, "odd number");
    convert("base64", b"EAc=\nEAg=\n")
        .says(1, "after its padding; convert one message at a time (line 2");
    convert("base64", b"EAcQA").says(1, "cut short");
    convert("hex", b"10 \xe9 07").says(1, "UTF-8");
}

#[test]
fn a_stream_of_json_is_lines_documents_or_an_array() {
    let folder = Folder::new();
    let convert =
        |input: &[u8]| folder.run(&format!("convert {PERSON} --from json --delimited"), input);
    let pretty = "{\n  \"id\": 1\n}\n{\n  \"name\": \"]}\"\n}\n";
    for text in [pretty, "[\n{\"id\":1},\n{\"name\":\"]}\"}]\n[]\n"] {
        for saved in saved_forms(text) {
            assert_eq!(convert(&saved).text(), "{\"id\":1}\n{\"name\":\"]}\"}\n");
        }
    }
    let long = format!("{{\"name\":\"{}\"}}", "é".repeat(100_000));
    assert_eq!(
        convert(format!("[{long}, {long}]").as_bytes()).text(),
        format!("{long}\n").repeat(2)
    );
    convert(b"[{}, {\"id\": true}]")
        .says(1, "record 2: id: expected an int32, found true (line 1, column 13)");
    convert(b"[{},\n {\n\"id\": true}]").says(1, "(line 3, column 7)");
    convert(b"[{}, {}").says(1, "record 3");
    let lists =
        folder.run("convert -t google.protobuf.ListValue --from json --delimited", "[1]\n[]\n");
    assert_eq!(lists.text(), "[1]\n[]\n");
}

#[test]
fn a_record_comes_out_before_the_next_goes_in() {
    let folder = Folder::new();
    for (command, record, line) in [
        (format!("convert {PERSON} --from json --delimited"), &b"{}\n"[..], "{}\n"),
        (format!("convert {PERSON} --delimited"), b"\x02\x10\x07", "{\"id\":7}\n"),
        (format!("convert {PERSON} --from base64 --framing grpc"), b"AAAAAAIQBw==", "{\"id\":7}\n"),
        ("inspect --from hex --delimited".into(), b"00", ", 0 bytes\n"),
    ] {
        let mut child = folder.command(&command).spawn().unwrap();
        let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        let (sender, lines) = std::sync::mpsc::channel();
        std::thread::spawn(move || {
            BufReader::new(output).lines().try_for_each(|line| sender.send(line.unwrap()))
        });
        for _ in 0..3 {
            input.write_all(record).unwrap();
            let came = lines.recv_timeout(std::time::Duration::from_secs(60)).expect(&command);
            assert!(came.ends_with(line.trim_end()), "{came}");
        }
        drop(input);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn names_of_files_choose_formats() {
    let folder = Folder::new();
    folder.write("ada.prototxt", ADA_TEXT);
    let convert = |name: &str| folder.run(&format!("convert {PERSON} ada.prototxt -o {name}"), "");
    for (name, content) in [
        ("a.asciipb", ADA_TEXT.as_bytes()),
        ("a.onnx", ADA_BINARY),
        ("a.hex", b"0a044164c3a91007\n"),
    ] {
        convert(name).bytes();
        assert_eq!(folder.read(name), content);
    }
    convert("a.dat").says(0, "no format is known for .dat");
}

#[test]
fn schemas_come_from_folders_packages_and_several_sets() {
    let folder = Folder::new();
    std::fs::create_dir_all(folder.path("api/shop/v1")).unwrap();
    let head = "syntax = 'proto3'; package acme.shop.v1;";
    folder.write("api/shop/v1/money.proto", format!("{head} message Money {{ int32 cents = 1; }}"));
    let order = "import 'shop/v1/money.proto'; message Order { Money total = 1; }";
    folder.write("api/shop/v1/order.proto", format!("{head} {order}"));
    let set = |name: &str, json: &str| {
        let write = format!("convert -t google.protobuf.FileDescriptorSet --from text -o {name}");
        folder
            .run(&write, format!("file {{ name: '{name}' package: 'acme.shop.v1' {json} }}"))
            .bytes();
    };
    set(
        "a.binpb",
        "message_type { name: 'Money' field { name: 'cents' number: 1 type: TYPE_INT32 } }",
    );
    set(
        "b.binpb",
        "dependency: 'a.binpb' message_type { name: 'Order' field { name: 'total' number: 1 type_name: 'Money' } }",
    );
    for schema in [
        "-p api",
        "-p api/shop",
        "-p api/../api/shop",
        "-p api/../api/shop/v1/order.proto -p api/../api/shop/v1/money.proto",
        "-p api/shop/v1/order.proto",
        "-p api/shop/v1/order.proto -p api/shop/v1/money.proto",
        "--descriptor-set b.binpb --descriptor-set a.binpb",
    ] {
        let run =
            folder.run(&format!("convert {schema} -t acme.shop.v1.Order"), b"\x0a\x02\x08\x05");
        assert_eq!(run.text(), "{\"total\":{\"cents\":5}}\n");
    }
}

#[test]
fn lenient_flags_are_advised_only_where_they_help() {
    let folder = Folder::new();
    let fields =
        "optional string name = 1; optional google.protobuf.Any item = 2; optional bytes hash = 3;";
    folder.write(
        "box.proto",
        format!(
            "syntax = 'proto2'; import 'google/protobuf/any.proto'; message Box {{ {fields} }}"
        ),
    );
    let convert = |flags: &str, input: &[u8]| {
        folder.run(&format!("convert -p box.proto -t Box {flags}"), input)
    };
    convert("", b"\x0a\x01\xe9").says(1, "--allow-invalid-utf8 accepts it");
    for flags in ["--allow-invalid-utf8", "--allow-invalid-utf8 --fields name"] {
        assert_eq!(convert(flags, b"\x0a\x01\xe9").text(), "{\"name\":\"\u{fffd}\"}\n");
    }
    let proto3 = folder.run(&format!("convert {PERSON}"), b"\x0a\x01\xe9").0;
    assert!(
        !proto3.status.success() && !String::from_utf8_lossy(&proto3.stderr).contains("--allow")
    );
    convert("", b"\x12\x05\x0a\x03a/B")
        .says(1, "another --proto, or keep it encoded with --keep-unknown-any");
    convert("--from json", br#"{"item":{"@type":"a/B","x":1}}"#).says(1, "with another --proto\n");
    assert_eq!(convert("--hex-fields hash", b"\x1a\x01\xab").text(), "{\"hash\":\"ab\"}\n");
    convert("--hex-fields hsah", b"").says(2, "the nearest is hash");
    convert("--hex-fields name", b"").says(2, "no bytes field name");
}
