//! `Display` and `FromStr` for `Timestamp` and `Duration`, in their JSON form without the quotes.

use crate::ground::hint;
use crate::json_form::calendar::{Parts, Time};
use crate::{Error, ErrorKind, borrowing, owning};
use alloc::format;
use core::{fmt, str::FromStr};

fn write_time(time: Time, (seconds, nanos): Parts, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let Some(printed) = time.print((seconds, nanos)) else {
        return write!(f, "out of range ({seconds} s, {nanos} ns)");
    };
    let text = str::from_utf8(&printed.bytes[..printed.len]).map_err(|_| fmt::Error)?;
    let text = text.trim_matches(['"', ',']);
    // `pad` would truncate the text to the precision, and the result would denote a different time.
    if f.precision().is_some() { f.write_str(text) } else { f.pad(text) }
}

fn parse(time: Time, text: &str) -> Result<Parts, Error> {
    time.parse(text).ok_or_else(|| {
        let cause = format!("{} is not {}", hint::quoted(text), time.description());
        Error::new(ErrorKind::InvalidValue, cause)
    })
}

macro_rules! text_forms {
    ($time:ident: $($message:ty),*) => {$(
        /// The JSON form, whatever the precision. A value that has none is shown as
        /// `out of range (1 s, -1 ns)`.
        impl fmt::Display for $message {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write_time(Time::$time, (self.seconds, self.nanos), f)
            }
        }

        /// Parses the JSON form, without the quotes. Anything else is an
        /// [`InvalidValue`](ErrorKind::InvalidValue).
        impl FromStr for $message {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self, Error> {
                parse(Time::$time, text).map(|(seconds, nanos)| Self { seconds, nanos, ..Self::DEFAULT })
            }
        }
    )*};
}

text_forms!(Timestamp: owning::google::protobuf::Timestamp, borrowing::google::protobuf::Timestamp<'_>);
text_forms!(Duration: owning::google::protobuf::Duration, borrowing::google::protobuf::Duration<'_>);

#[test]
fn a_precision_does_not_cut_the_text() {
    let span: owning::google::protobuf::Duration = "1234.5s".parse().unwrap();
    assert_eq!(format!("{span:.3} {span:>10}"), "1234.500s  1234.500s");
}
