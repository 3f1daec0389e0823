//! The codec's tests, in one program so that the generated code is linked once.

mod allocation;
mod binary;
mod buffers;
mod counting;
mod dynamic;
mod edge_cases;
mod encoded;
mod encoded_agreement;
mod errors;
mod field_streams;
mod grpc_stream;
mod io;
mod json;
mod json_options;
mod kept_memory;
mod lenient;
mod limits;
mod masks;
mod pieces;
mod properties;
mod prost_traits;
mod read_into;
mod recovery;
mod reflect;
mod serde;
mod serde_types;
mod shared;
mod text;
mod truncation;
mod values;

use rs_hpp::{Error, ErrorKind};
use rs_hpp_runtime_tests::{Format, Options, Path, Subject};

/// What all four paths write for input that is text or JSON.
#[track_caller]
fn convert(subject: &Subject, options: &Options, from: Format, to: Format, input: &str) -> String {
    String::from_utf8(subject.agreed_with(options, from, to, input.as_bytes()).unwrap()).unwrap()
}

/// The errors of all four paths, which must be of this kind.
#[track_caller]
fn refusals(
    subject: &Subject,
    options: &Options,
    (from, to): (Format, Format),
    input: &[u8],
    kind: ErrorKind,
) -> Vec<Error> {
    let mut errors = Vec::new();
    for path in Path::ALL {
        match subject.convert(path, options, from, to, input) {
            Err(error) if error.kind() == kind => errors.push(error),
            other => panic!(
                "{path:?} on {}: {:?}, not {kind:?}",
                from.show(input),
                other.map(|output| to.show(&output))
            ),
        }
    }
    errors
}

/// All four paths refuse to read `input`, with an error of this kind.
#[track_caller]
fn refused(
    subject: &Subject,
    from: Format,
    input: impl AsRef<[u8]>,
    kind: ErrorKind,
) -> Vec<Error> {
    refusals(subject, &Options::default(), (from, Format::Binary), input.as_ref(), kind)
}
