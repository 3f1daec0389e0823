//! One schema, generated with and without `encoded`, gives the same results.

use crate::flag;
use rs_hpp_runtime_tests::Format::{self, Binary, Json, Text};
use rs_hpp_runtime_tests::{ENCODED_ENVELOPE, ENVELOPE, Options, Path, everywhere};

pub(crate) const FORMATS: [Format; 4] = [Binary, Binary, Json, Text];

/// An envelope in any format.
pub fn encoded(input: &[u8]) {
    let [choice, data @ ..] = input else { return };
    let from = FORMATS[usize::from(choice & 3)];
    let path = if flag(*choice, 2) { Path::Owning } else { Path::Borrowing };
    let options: Options = everywhere!(allow_partial(flag(*choice, 3)));
    let plain = |to, data: &[u8]| ENVELOPE.convert(path, &options, from, to, data);
    let encoded = |to| ENCODED_ENVELOPE.convert(path, &options, from, to, data).ok();
    if from != Binary {
        return assert_eq!(encoded(Binary), plain(Binary, data).ok());
    }
    let opened = if flag(*choice, 4) { Json } else { Text };
    match plain(Binary, data) {
        Ok(canonical) => {
            let forwarded = encoded(Binary).expect("a valid message can be forwarded");
            assert_eq!(plain(Binary, &forwarded).unwrap(), canonical);
            assert_eq!(encoded(opened), plain(opened, data).ok());
        }
        // Nothing opens a member of a oneof or a map's value that a later one has replaced.
        Err(error) => {
            let field = error.path().trim_start_matches("next.");
            let may_be_replaced = field.starts_with("chosen") || field.starts_with("by_name");
            assert!(encoded(opened).is_none() || may_be_replaced, "{error}");
        }
    }
}
