//! `Timestamp` and `Duration` to and from the time types of `core`, `std` and other crates.

use crate::json_form::calendar::{Parts, Time};
use crate::{Error, ErrorKind};
use alloc::format;

fn checked(time: Time, parts: Option<Parts>) -> Result<Parts, Error> {
    parts
        .filter(|parts| time.is_valid(*parts))
        .ok_or_else(|| Error::new(ErrorKind::InvalidValue, time.range()))
}

/// Conversions both ways, in both modes. `$parts` gives the seconds and nanoseconds of a `$native`, and
/// `$build` makes one from those of a valid message. Either gives `None` for a value that does not fit.
macro_rules! conversions {
    ($time:ident <=> $native:ty, $parts:expr, $build:expr $(,)?) => {
        const _: () = {
            const PARTS: fn($native) -> Option<Parts> = $parts;
            const BUILD: fn(i64, i32) -> Option<$native> = $build;
    conversions!(@one $time, $native, crate::owning::google::protobuf::$time);
    conversions!(@one $time, $native, crate::borrowing::google::protobuf::$time<'_>);
        };
    };
    (@one $time:ident, $native:ty, $message:ty) => {
        /// It fails for a value that is outside the message's range.
        impl TryFrom<$native> for $message {
            type Error = Error;

            fn try_from(value: $native) -> Result<Self, Error> {
                let (seconds, nanos) = checked(Time::$time, PARTS(value))?;
                Ok(Self { seconds, nanos, ..Self::DEFAULT })
            }
        }

        /// It fails for a message that is not valid, or is outside this type's range.
        impl TryFrom<&$message> for $native {
            type Error = Error;

            fn try_from(message: &$message) -> Result<Self, Error> {
                let (seconds, nanos) =
                    checked(Time::$time, Some((message.seconds, message.nanos)))?;
                BUILD(seconds, nanos).ok_or_else(|| outside(message, stringify!($native)))
            }
        }

        /// The same conversion as from a reference to the message.
        impl TryFrom<$message> for $native {
            type Error = Error;

            fn try_from(message: $message) -> Result<Self, Error> {
                Self::try_from(&message)
            }
        }
    };
}

#[cold]
fn outside(message: &dyn core::fmt::Display, native: &str) -> Error {
    Error::new(ErrorKind::InvalidValue, format!("{message} is outside the range of {native}"))
}

fn duration_parts(duration: core::time::Duration) -> Option<Parts> {
    Some((duration.as_secs().try_into().ok()?, duration.subsec_nanos() as i32))
}

/// Converts to a timestamp's form, whose nanoseconds are never negative, even before the epoch.
#[cfg(any(feature = "std", feature = "jiff"))]
fn forwards((seconds, nanos): Parts) -> Parts {
    match nanos {
        ..0 => (seconds - 1, nanos + crate::json_form::calendar::NANOS_PER_SECOND),
        _ => (seconds, nanos),
    }
}

conversions! {
    Duration <=> core::time::Duration,
    duration_parts,
    |seconds, nanos| Some(core::time::Duration::new(seconds.try_into().ok()?, nanos.try_into().ok()?)),
}

#[cfg(feature = "std")]
conversions! {
    Timestamp <=> std::time::SystemTime,
    |time| match time.duration_since(std::time::UNIX_EPOCH) {
        Ok(after) => duration_parts(after),
        Err(before) => duration_parts(before.duration()).map(|(seconds, nanos)| forwards((-seconds, -nanos))),
    },
    |seconds, nanos| {
        let (epoch, whole) = (std::time::UNIX_EPOCH, core::time::Duration::from_secs(seconds.unsigned_abs()));
        let time = if seconds < 0 { epoch.checked_sub(whole) } else { epoch.checked_add(whole) };
        time?.checked_add(core::time::Duration::from_nanos(nanos as u64))
    },
}

#[cfg(feature = "chrono")]
conversions! {
    Timestamp <=> chrono::DateTime<chrono::Utc>,
    |time| Some((time.timestamp(), time.timestamp_subsec_nanos() as i32)),
    |seconds, nanos| chrono::DateTime::from_timestamp(seconds, nanos as u32),
}

#[cfg(feature = "chrono")]
conversions! {
    Duration <=> chrono::TimeDelta,
    |span| Some((span.num_seconds(), span.subsec_nanos())),
    |seconds, nanos| {
        chrono::TimeDelta::try_seconds(seconds)?.checked_add(&chrono::TimeDelta::nanoseconds(nanos.into()))
    },
}

#[cfg(feature = "jiff")]
conversions! {
    Timestamp <=> jiff::Timestamp,
    |time| Some(forwards((time.as_second(), time.subsec_nanosecond()))),
    |seconds, nanos| jiff::Timestamp::new(seconds, nanos).ok(),
}

#[cfg(feature = "jiff")]
conversions! {
    Duration <=> jiff::SignedDuration,
    |span| Some((span.as_secs(), span.subsec_nanos())),
    |seconds, nanos| Some(jiff::SignedDuration::new(seconds, nanos)),
}

#[cfg(feature = "time")]
conversions! {
    Timestamp <=> time::OffsetDateTime,
    |time| Some((time.unix_timestamp(), time.nanosecond() as i32)),
    |seconds, nanos| {
        time::OffsetDateTime::from_unix_timestamp(seconds).ok()?.replace_nanosecond(nanos as u32).ok()
    },
}

#[cfg(feature = "time")]
conversions! {
    Duration <=> time::Duration,
    |span| Some((span.whole_seconds(), span.subsec_nanoseconds())),
    |seconds, nanos| Some(time::Duration::new(seconds, nanos)),
}
