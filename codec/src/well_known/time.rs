//! `Timestamp` and `Duration` to and from the time types of `core` and `std`.

use crate::spelling::calendar::{Parts, Time};
use crate::{Error, ErrorKind, borrowing, owning};

fn checked(time: Time, parts: Option<Parts>) -> Result<Parts, Error> {
    parts
        .filter(|parts| time.is_valid(*parts))
        .ok_or_else(|| Error::new(ErrorKind::InvalidValue, time.range()))
}

fn duration_parts(duration: core::time::Duration) -> Option<Parts> {
    Some((duration.as_secs().try_into().ok()?, duration.subsec_nanos() as i32))
}

fn to_duration(parts: Parts) -> Result<core::time::Duration, Error> {
    match checked(Time::Duration, Some(parts))? {
        (seconds @ 0.., nanos @ 0..) => Ok(core::time::Duration::new(seconds as u64, nanos as u32)),
        _ => Err(Error::new(
            ErrorKind::InvalidValue,
            "a negative Duration has no core::time::Duration",
        )),
    }
}

#[cfg(feature = "std")]
fn system_time_parts(time: std::time::SystemTime) -> Option<Parts> {
    match time.duration_since(std::time::UNIX_EPOCH) {
        Ok(after) => duration_parts(after),
        // Nanoseconds count forwards, before the epoch too.
        Err(before) => match duration_parts(before.duration())? {
            (seconds, 0) => Some((-seconds, 0)),
            (seconds, nanos) => {
                Some((-seconds - 1, crate::spelling::calendar::NANOS_PER_SECOND - nanos))
            }
        },
    }
}

#[cfg(feature = "std")]
fn to_system_time(parts: Parts) -> Result<std::time::SystemTime, Error> {
    use core::time::Duration;
    let (seconds, nanos) = checked(Time::Timestamp, Some(parts))?;
    let whole = Duration::from_secs(seconds.unsigned_abs());
    let epoch = std::time::UNIX_EPOCH;
    (if seconds < 0 { epoch.checked_sub(whole) } else { epoch.checked_add(whole) })
        .and_then(|time| time.checked_add(Duration::from_nanos(nanos as u64)))
        .ok_or_else(|| {
            Error::new(ErrorKind::InvalidValue, "the Timestamp is outside this system's clock")
        })
}

macro_rules! conversions {
    ($time:ident, $native:ty, $parts:ident, $from_parts:ident: $($message:ty),*) => {$(
        impl TryFrom<$native> for $message {
            type Error = Error;

            fn try_from(value: $native) -> Result<Self, Error> {
                let (seconds, nanos) = checked(Time::$time, $parts(value))?;
                Ok(Self { seconds, nanos, ..Self::DEFAULT })
            }
        }

        impl TryFrom<&$message> for $native {
            type Error = Error;

            fn try_from(message: &$message) -> Result<Self, Error> {
                $from_parts((message.seconds, message.nanos))
            }
        }

        impl TryFrom<$message> for $native {
            type Error = Error;

            fn try_from(message: $message) -> Result<Self, Error> {
                Self::try_from(&message)
            }
        }
    )*};
}

conversions!(Duration, core::time::Duration, duration_parts, to_duration:
    owning::google::protobuf::Duration, borrowing::google::protobuf::Duration<'_>);

#[cfg(feature = "std")]
conversions!(Timestamp, std::time::SystemTime, system_time_parts, to_system_time:
    owning::google::protobuf::Timestamp, borrowing::google::protobuf::Timestamp<'_>);
