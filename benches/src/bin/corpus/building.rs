//! Building a message from a program's own data, and then writing it.

use crate::generated::{ours, prost};
use rs_hpp::{Arena, binary};
use rs_hpp_benches::operation::{BUILD, BUILD_BORROWING};
use rs_hpp_benches::{Case, OURS, leak};

/// What the program has before it builds a message.
struct Row {
    id: u64,
    service: String,
    body: String,
    keys: Vec<String>,
}

/// Builds a `Log` in one library's types. `$text` and `$list` make its strings and lists.
macro_rules! log {
    ($package:path, $rows:expr, $text:expr, $list:path $(, $arena:expr)?) => {{
        use $package as package;
        let attribute = |key: &'static String| package::Attribute { key: $text(key), ..Default::default() };
        let record = |row: &'static Row| package::Record {
            sequence_number: row.id,
            service_name: $text(&row.service),
            body_text: $text(&row.body),
            attributes: $list($($arena,)? row.keys.iter().map(attribute)),
            ..Default::default()
        };
        #[allow(clippy::needless_update, reason = "some libraries have more fields")]
        let log = package::Log { records: $list($($arena,)? $rows.iter().map(record)), ..Default::default() };
        log
    }};
}

pub fn add(case: &mut Case<'_>, log: &ours::owning::shapes::Log) {
    let rows = log.records.iter().map(|record| Row {
        id: record.sequence_number,
        service: record.service_name.clone(),
        body: record.body_text.clone(),
        keys: record.attributes.iter().map(|attribute| attribute.key.clone()).collect(),
    });
    let rows = leak([rows.collect::<Vec<Row>>()]);

    case.add_writer(BUILD, OURS, rows, move |rows, out| {
        binary::append(&log!(ours::owning::shapes, rows, String::clone, Vec::from_iter), out)
            .unwrap();
    });
    let mut arena = Arena::new();
    case.add_writer(BUILD_BORROWING, OURS, rows, move |rows, out| {
        arena.reset();
        binary::append(
            &log!(ours::borrowing::shapes, rows, String::as_str, Arena::alloc_iter, &arena),
            out,
        )
        .unwrap();
    });
    case.add_writer(BUILD, "prost", rows, move |rows, out| {
        ::prost::Message::encode(&log!(prost::shapes, rows, String::clone, Vec::from_iter), out)
            .unwrap();
    });
    #[cfg(feature = "peers")]
    case.add_writer(BUILD, "buffa", rows, move |rows, out| {
        buffa::Message::encode(
            &log!(crate::generated::buffa::shapes, rows, String::clone, Vec::from_iter),
            out,
        );
    });
}
