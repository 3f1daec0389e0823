//! The options that ease a move from prost.

use pb::owning::moving::{Step, Task, box_stream__server::BoxStream_};
use prost::{Message, Name};
use rs_hpp::{Arena, json};
use tonic::{Code, Request};

mod pb {
    rs_hpp::include_protos!("moving");
}

struct Strict;

impl rs_hpp::serde::Options for Strict {}

struct Lenient;

impl rs_hpp::serde::Options for Lenient {
    const READ: json::ReadOptions<'static> = json::ReadOptions::new().ignore_unknown_fields(true);
    const WRITE: json::WriteOptions<'static> = json::WriteOptions::new().schema_field_names(true);
}

#[test]
fn getters_leave_the_methods_of_prost_visible() {
    let mut task = Task { clear: Some(true), type_url: Some("own".into()), ..Task::DEFAULT };
    assert_eq!((task.clear_(), task.type_url_()), (true, "own"));
    assert_eq!(Task::type_url(), "type.googleapis.com/moving.Task");
    task.clear();
    assert_eq!(task, Task::DEFAULT);
}

#[test]
fn the_serde_options_of_the_outermost_message_govern() {
    let step = r#"{"stepId": 1, "newer": 2}"#;
    assert!(serde_json::from_str::<Step>(step).is_err());
    let task: Task = serde_json::from_str(&format!(r#"{{"firstStep": {step}}}"#)).unwrap();
    assert_eq!(serde_json::to_string(task.first_step()).unwrap(), r#"{"stepId":"1"}"#);
    let expected = r#"{"first_step":{"step_id":"1"}}"#;
    assert_eq!(serde_json::to_string(&task).unwrap(), expected);
    assert_eq!(serde_json::to_string(&Arena::new().view(&task)).unwrap(), expected);
}

#[tokio::test]
async fn a_stub_answers_unimplemented() {
    struct Nothing;
    impl BoxStream_ for Nothing {}

    let unary = Nothing.run(Request::new(Task::DEFAULT)).await.err();
    let streaming = Nothing.follow(Request::new(Task::DEFAULT)).await.err();
    assert_eq!([unary, streaming].map(|status| status.unwrap().code()), [Code::Unimplemented; 2]);
}

#[test]
fn attributes_go_on_the_modules_and_the_trait() {
    let code = include_str!(concat!(env!("OUT_DIR"), "/rs-hpp/moving/owning/moving.rs"));
    let item_after =
        |at: usize| code[at..].lines().map(str::trim).find(|line| line.starts_with("pub "));
    let items = |attribute| -> Vec<_> {
        code.match_indices(attribute).filter_map(|(at, _)| item_after(at)).collect()
    };
    assert_eq!(items("#[cfg(any())]"), ["pub mod hidden_client {", "pub mod hidden_server {"]);
    let traits = items("#[diagnostic::on_unimplemented");
    assert!(
        traits.len() == 2 && traits.iter().all(|item| item.starts_with("pub trait")),
        "{traits:?}"
    );
}
