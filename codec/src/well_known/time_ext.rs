//! Making and normalizing a `Timestamp` or a `Duration` from its parts.

use crate::owning::google::protobuf::{Duration, Timestamp};

const NANOS_PER_SECOND: i128 = 1_000_000_000;
const LEAST_WHOLE_SECONDS: i128 = i64::MIN as i128 * NANOS_PER_SECOND;
const MOST: i128 = i64::MAX as i128 * NANOS_PER_SECOND + (NANOS_PER_SECOND - 1);

/// Constructs and normalizes the owning `Timestamp` and `Duration`. No other type can implement it.
///
/// Conversions and JSON refuse a value whose nanoseconds are out of range, where prost normalizes it. Call
/// [`normalized`](Self::normalized) first to get prost's result.
///
/// ```
/// use rs_hpp::{TimeExt, owning::google::protobuf::Duration};
///
/// let delay = Duration::new(0, 1_500_000_000);
/// assert!(std::time::Duration::try_from(&delay).is_err());
/// assert_eq!(delay.normalized(), Duration::new(1, 500_000_000));
/// ```
pub trait TimeExt: sealed::Sealed {
    /// The message with these two fields, which are not checked.
    fn new(seconds: i64, nanos: i32) -> Self;

    /// The same time with under a second of nanoseconds. Those of a `Timestamp` are not negative, and those
    /// of a `Duration` have the sign of its seconds. It saturates where the seconds would overflow, so the
    /// result may still be outside the range that JSON allows.
    #[must_use]
    fn normalized(&self) -> Self;
}

mod sealed {
    pub trait Sealed {}
    impl Sealed for super::Timestamp {}
    impl Sealed for super::Duration {}
}

fn total_nanos(seconds: i64, nanos: i32) -> i128 {
    i128::from(seconds) * NANOS_PER_SECOND + i128::from(nanos)
}

impl TimeExt for Timestamp {
    fn new(seconds: i64, nanos: i32) -> Self {
        Self { seconds, nanos, ..Self::DEFAULT }
    }

    fn normalized(&self) -> Self {
        let total = total_nanos(self.seconds, self.nanos).clamp(LEAST_WHOLE_SECONDS, MOST);
        let (seconds, nanos) =
            (total.div_euclid(NANOS_PER_SECOND), total.rem_euclid(NANOS_PER_SECOND));
        Self { seconds: seconds as i64, nanos: nanos as i32, ..self.clone() }
    }
}

impl TimeExt for Duration {
    fn new(seconds: i64, nanos: i32) -> Self {
        Self { seconds, nanos, ..Self::DEFAULT }
    }

    fn normalized(&self) -> Self {
        let least = LEAST_WHOLE_SECONDS - (NANOS_PER_SECOND - 1);
        let total = total_nanos(self.seconds, self.nanos).clamp(least, MOST);
        let (seconds, nanos) = (total / NANOS_PER_SECOND, total % NANOS_PER_SECOND);
        Self { seconds: seconds as i64, nanos: nanos as i32, ..self.clone() }
    }
}
