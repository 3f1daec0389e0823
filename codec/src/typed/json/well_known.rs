//! The generated well-known types that have a JSON form of their own, in both modes.

use super::read::parse_field;
use super::write::print_bare;
use super::{Out, Reader};
use crate::ground::error::Step;
use crate::spelling::calendar::Time;
use crate::spelling::forms::{
    check_value, parse_mask, parse_time, print_mask, print_time, value_member,
};
use crate::storage::{Blob, List, Slot, Tail, Text};
use crate::typed::upward::{parse_any, print_any};
use crate::{borrowing, owning};
use rs_hpp_json_core::raw::Cursor;

/// Cannot be named outside the crate. Code that held a `Reader` could break the promise of `Generated`.
pub trait Sealed {}

/// What `own_json` in a table calls to write.
pub trait PrintOwn: Sealed {
    fn print_own<const PLAIN: bool>(&self, out: &mut Out<'_, '_>) -> Step;
}

/// What `own_json` in a table calls to read.
pub trait ParseOwn<'a>: Sealed {
    fn parse_own(&mut self, cursor: Cursor<'a>, reader: &mut Reader<'a, '_>) -> Step<Cursor<'a>>;
}

/// Gives each type, in both modes, the two bodies. In them `protobuf` is the mode's package.
macro_rules! own_json {
    ($($type:ident),+ => $bodies:tt) => {$(
        own_json!(owning $type [] $bodies);
        own_json!(borrowing $type ['a] $bodies);
    )+};
    ($mode:ident $type:ident [$($lifetime:lifetime)?] {
        |$printed:ident, $out:ident| $print:expr,
        |$parsed:ident, $cursor:pat_param, $reader:ident| $parse:expr $(,)?
    }) => {
        #[allow(clippy::needless_borrow, reason = "one body serves both modes")]
        const _: () = {
            use $mode::google::protobuf;

            impl<$($lifetime)?> Sealed for protobuf::$type<$($lifetime)?> {}

            impl<$($lifetime)?> PrintOwn for protobuf::$type<$($lifetime)?> {
                #[inline]
                fn print_own<const PLAIN: bool>(&self, $out: &mut Out<'_, '_>) -> Step {
                    let $printed = self;
                    $print
                }
            }

            impl<'a> ParseOwn<'a> for protobuf::$type<$($lifetime)?> {
                #[inline]
                fn parse_own(&mut self, $cursor: Cursor<'a>, $reader: &mut Reader<'a, '_>) -> Step<Cursor<'a>> {
                    let $parsed = self;
                    $parse
                }
            }
        };
    };
}

own_json!(
    DoubleValue, FloatValue, Int64Value, UInt64Value, Int32Value, UInt32Value, BoolValue, StringValue,
    BytesValue, Struct, ListValue => {
        |message, out| print_bare::<PLAIN, _>(message, out),
        |message, cursor, reader| parse_field(message, 1, cursor, reader),
    }
);

own_json!(Value => {
    |value, out| {
        let number = match value.kind {
            Some(protobuf::value::Kind::NumberValue(number)) => Some(number),
            _ => None,
        };
        check_value(value.kind.is_some(), number, out)?;
        print_bare::<PLAIN, _>(value, out)
    },
    |value, cursor, reader| parse_field(value, value_member(cursor, reader)?, cursor, reader),
});

own_json!(Timestamp => {
    |time, out| print_time(Time::Timestamp, (time.seconds, time.nanos), out),
    |time, mut cursor, reader| {
        (time.seconds, time.nanos) = parse_time(Time::Timestamp, &mut cursor, reader)?;
        Ok(cursor)
    },
});

own_json!(Duration => {
    |span, out| print_time(Time::Duration, (span.seconds, span.nanos), out),
    |span, mut cursor, reader| {
        (span.seconds, span.nanos) = parse_time(Time::Duration, &mut cursor, reader)?;
        Ok(cursor)
    },
});

own_json!(FieldMask => {
    |mask, out| print_mask(mask.paths.iter().map(AsRef::as_ref), out),
    |mask, mut cursor, reader| {
        let mut paths = mask.paths.open(0, &mut reader.store)?;
        parse_mask(&mut cursor, reader, |path, store| {
            let path = Text::from_scratch(path, store)?;
            paths.next(store).map(|mut next| next.set(path))
        })?;
        paths.close(&mut reader.store)?;
        Ok(cursor)
    },
});

own_json!(Any => {
    |any, out| out.call(|out| print_any(&any.type_url, &any.value, out)),
    |any, mut cursor, reader| {
        let (type_url, value) = parse_any(&mut cursor, reader)?;
        any.type_url = Text::from_scratch(&type_url, &mut reader.store)?;
        any.value = Blob::from_scratch(&value, &mut reader.store)?;
        Ok(cursor)
    },
});
