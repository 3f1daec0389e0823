//! The runner's protocol: requests and responses, each after its length in four bytes.

use pb::owning::conformance::conformance_request::Payload;
use pb::owning::conformance::conformance_response::Result as Outcome;
use pb::owning::conformance::{ConformanceRequest, ConformanceResponse, TestCategory, WireFormat};
use rs_hpp::binary;
use rs_hpp_runtime_tests::{Format, Options, Path, Subject, check_deepest, subject};
use std::error::Error;
use std::io::{self, BufRead, Read, Write};

mod pb {
    rs_hpp::include_protos!("suite");
}

mod compact {
    rs_hpp::include_protos!("compact_suite");
}

/// Each type as it usually is, then read with `read_into`, through serde_json, and with compact strings.
macro_rules! subjects {
    ($($($ty:ident)::+),* $(,)?) => {[
        [$(subject!(pb, $($ty)::+)),*],
        [$(Subject { owning: Options::reused::<pb::owning::$($ty)::+>, ..subject!(pb, $($ty)::+) }),*],
        [$(Subject { owning: Options::through_serde::<pb::owning::$($ty)::+>, ..subject!(pb, $($ty)::+) }),*],
        [$(Subject { owning: Options::owning::<compact::owning::$($ty)::+>, ..subject!(pb, $($ty)::+) }),*],
    ]};
}

static SUBJECTS: [[Subject; 6]; 4] = subjects![
    protobuf_test_messages::proto2::TestAllTypesProto2,
    protobuf_test_messages::proto3::TestAllTypesProto3,
    protobuf_test_messages::editions::proto2::TestAllTypesProto2,
    protobuf_test_messages::editions::proto3::TestAllTypesProto3,
    protobuf_test_messages::editions::TestAllTypesEdition2023,
    protobuf_test_messages::edition_unstable::TestAllTypesEditionUnstable,
];

pub fn run(argument: Option<&str>) -> Result<(), Box<dyn Error>> {
    let [usual, reused, serde, compact] = &SUBJECTS;
    match argument {
        Some("owning") => serve(usual, Path::Owning),
        Some("borrowing") => serve(usual, Path::Borrowing),
        Some("schema") => serve(usual, Path::Schema),
        Some("dynamic") => serve(usual, Path::Dynamic),
        Some("reused") => serve(reused, Path::Owning),
        Some("serde") => serve(serde, Path::Owning),
        Some("compact") => serve(compact, Path::Owning),
        Some("stack") => {
            usual
                .iter()
                .chain(reused)
                .for_each(|subject| check_deepest(subject, "recursive_message {"));
            Ok(())
        }
        _ => Err("the argument must be a path that conformance/run.sh names, or stack".into()),
    }
}

fn serve(subjects: &[Subject], path: Path) -> Result<(), Box<dyn Error>> {
    let (mut input, mut output) = (io::stdin().lock(), io::stdout().lock());
    while !input.fill_buf()?.is_empty() {
        let mut len = [0; 4];
        input.read_exact(&mut len)?;
        let request = binary::from_reader(input.by_ref().take(u32::from_le_bytes(len).into()))?;
        let result = Some(answer(subjects, path, &request).unwrap_or_else(Outcome::RuntimeError));
        let response = binary::to_vec(&ConformanceResponse { result, ..Default::default() })?;
        output.write_all(&u32::try_from(response.len())?.to_le_bytes())?;
        output.write_all(&response)?;
        output.flush()?;
    }
    Ok(())
}

fn answer(
    subjects: &[Subject],
    path: Path,
    request: &ConformanceRequest,
) -> Result<Outcome, String> {
    let subject = subjects.iter().find(|subject| subject.name == request.message_type);
    let subject = subject.ok_or_else(|| format!("unknown type {}", request.message_type))?;
    let (from, input) = match &request.payload {
        Some(Payload::ProtobufPayload(bytes)) => (Format::Binary, &bytes[..]),
        Some(Payload::JsonPayload(text)) => (Format::Json, text.as_bytes()),
        Some(Payload::TextPayload(text)) => (Format::Text, text.as_bytes()),
        _ => return Err("unknown input format".into()),
    };
    let text = |bytes| String::from_utf8(bytes).expect("JSON and text are UTF-8");
    let (to, payload): (_, &dyn Fn(Vec<u8>) -> Outcome) = match request.requested_output_format {
        WireFormat::PROTOBUF => (Format::Binary, &Outcome::ProtobufPayload),
        WireFormat::JSON => (Format::Json, &|bytes| Outcome::JsonPayload(text(bytes))),
        WireFormat::TEXT_FORMAT => (Format::Text, &|bytes| Outcome::TextPayload(text(bytes))),
        _ => return Err("unknown output format".into()),
    };

    let mut options = Options::default();
    let ignores = request.test_category == TestCategory::JSON_IGNORE_UNKNOWN_PARSING_TEST;
    options.binary_read = options.binary_read.schema(pb::schema());
    options.json_read = options.json_read.ignore_unknown_fields(ignores);
    options.text_write = options.text_write.unknown_fields(request.print_unknown_fields);

    Ok(match subject.convert(path, &options, from, to, input) {
        Ok(output) => payload(output),
        // What has been read can always be written as binary.
        Err(error) => match subject.convert(path, &options, from, Format::Binary, input) {
            Ok(_) => Outcome::SerializeError(error.to_string()),
            Err(error) => Outcome::ParseError(error.to_string()),
        },
    })
}
