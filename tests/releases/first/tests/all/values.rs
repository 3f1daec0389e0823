//! The arena and the well-known types.

use std::time::{self, SystemTime};

use rs_hpp::borrowing::google::protobuf as borrowed;
use rs_hpp::owning::google::protobuf as owned;
use rs_hpp::{Arena, Error, Message, any, json, json_core};

use crate::{assert_traits, borrowing, owning};

#[test]
fn arena() {
    assert_traits!(Arena => Default + std::fmt::Debug + Send);
    let mut arena = const { Arena::new() };
    assert_eq!((arena.alloc(1), arena.alloc_str("a")), (&1, "a"));
    arena.reset();
    assert_eq!(arena.alloc_slice(&[1, 2]), arena.alloc_iter(1..=2));
}

#[test]
fn any() -> Result<(), Error> {
    let (arena, terse) = (Arena::new(), owning::Terse { id: 7, ..Default::default() });
    let packed = any::pack(&terse)?;
    assert!(any::is::<owning::Terse>(&packed.type_url));
    assert_eq!(any::unpack::<owning::Terse>(&packed)?, terse);
    assert_eq!(any::unpack_in::<borrowing::Terse>(&any::pack_in(&terse, &arena)?, &arena)?.id, 7);
    assert_eq!(
        json::to_string(&owning::Item { extra: Some(packed), ..Default::default() })?,
        r#"{"extra":{"@type":"type.googleapis.com/frozen.Terse","id":7}}"#,
    );
    Ok(())
}

#[test]
fn time() -> Result<(), Error> {
    let span = time::Duration::new(90, 5);
    let duration = owned::Duration { seconds: 90, nanos: 5, unknown_fields: Default::default() };
    assert_eq!(owned::Duration::try_from(span)?, duration);
    assert_eq!(time::Duration::try_from(&duration)?, span);
    assert_eq!(time::Duration::try_from(borrowed::Duration::try_from(span)?)?, span);

    let moment = SystemTime::UNIX_EPOCH + span;
    let stamp = owned::Timestamp { seconds: 90, nanos: 5, unknown_fields: Default::default() };
    assert_eq!(owned::Timestamp::try_from(moment)?, stamp);
    assert_eq!(SystemTime::try_from(stamp)?, moment);
    assert_eq!(SystemTime::try_from(&borrowed::Timestamp::try_from(moment)?)?, moment);
    Ok(())
}

#[test]
fn documents() -> Result<(), Error> {
    let (arena, document) = (Arena::new(), json_core::json!({"a": [null, 1]}));
    let (value, object) = (owned::Value::try_from(&document)?, owned::Struct::try_from(&document)?);
    assert_eq!(json_core::Value::try_from(&value)?, document);
    assert_eq!(json_core::Value::try_from(&object)?, document);
    assert_eq!(json_core::Value::try_from(&arena.view(&value))?, document);
    assert_eq!(json_core::Value::try_from(&arena.view(&object))?, document);
    Ok(())
}

#[test]
fn a_type_from_each_built_in_file() {
    macro_rules! check {
        ($($($name:ident)::+),*) => {$(
            assert_eq!(owned$(::$name)+::FULL_NAME, borrowed$(::$name)+::FULL_NAME);
            assert!(rs_hpp::schema().message(owned$(::$name)+::FULL_NAME).is_some());
        )*};
    }
    check!(Any, Api, Duration, Empty, FieldMask, FileDescriptorSet, Int32Value, ListValue);
    check!(SourceContext, Timestamp, Type, compiler::CodeGeneratorRequest);
}
