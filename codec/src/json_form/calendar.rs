//! The text of `Timestamp` (RFC 3339) and `Duration`.

const SECONDS_PER_DAY: i64 = 86_400;
pub const NANOS_PER_SECOND: i32 = 1_000_000_000;
/// 0001-01-01T00:00:00Z to 9999-12-31T23:59:59Z.
const TIMESTAMP_SECONDS: core::ops::RangeInclusive<i64> = -62_135_596_800..=253_402_300_799;
/// Ten thousand years.
const MAX_DURATION_SECONDS: u64 = 315_576_000_000;
/// From 0000-03-01, on which the calendar's 400-year cycles start, to 1970-01-01.
const DAYS_TO_EPOCH: i64 = 719_468;
const DAYS_PER_CYCLE: i64 = 146_097;

/// The fields of a `Timestamp` or a `Duration`.
pub(crate) type Parts = (i64, i32);

/// Whether a pair of seconds and nanoseconds is a `Timestamp` or a `Duration`.
#[derive(Clone, Copy)]
pub(crate) enum Time {
    Timestamp,
    Duration,
}

impl Time {
    pub fn is_valid(self, (seconds, nanos): Parts) -> bool {
        match self {
            Self::Timestamp => {
                TIMESTAMP_SECONDS.contains(&seconds) && (0..NANOS_PER_SECOND).contains(&nanos)
            }
            Self::Duration => {
                seconds.unsigned_abs() <= MAX_DURATION_SECONDS
                    && nanos.unsigned_abs() < NANOS_PER_SECOND as u32
                    && seconds.signum() * i64::from(nanos.signum()) >= 0
            }
        }
    }

    /// Describes a valid value, for an error message after the words "is not".
    pub fn description(self) -> &'static str {
        match self {
            Self::Timestamp => {
                "a timestamp in the years 1 to 9999, such as \"2024-02-29T12:30:00.5Z\""
            }
            Self::Duration => "a duration within 10,000 years, such as \"-1.5s\"",
        }
    }

    /// Describes the JSON form, for an error message after the word "expected".
    pub fn as_string(self) -> &'static str {
        match self {
            Self::Timestamp => "a string such as \"2024-02-29T12:30:00.5Z\"",
            Self::Duration => "a string such as \"-1.5s\"",
        }
    }

    /// Describes what `text`, which does not parse, should have been, for an error message after "is not".
    /// Each common mistake is detected by correcting it and parsing again.
    #[cold]
    pub fn shortfall(self, text: &str) -> &'static str {
        let parses = |parts: &[&str]| self.parse(&parts.concat()).is_some();
        let parses_with_zone = |text: &str| parses(&[text]) || parses(&[text, "Z"]);
        let number = text.trim_end_matches(char::is_alphabetic);
        let is_digit = |char: char| char.is_ascii_digit();
        let fraction = text.split_once('.').map_or("", |(_, rest)| rest);
        // The parts of "2024-02-29T12:30:00.5Z", by their positions.
        let [until_minutes, after_minutes, after_date, after_seconds] =
            [text.get(..16), text.get(16..), text.get(10..), text.get(19..)]
                .map(Option::unwrap_or_default);
        let zone = after_seconds.trim_start_matches(|char| is_digit(char) || char == '.');
        let (date, local) = (text.get(..10).unwrap_or_default(), &text[..text.len() - zone.len()]);
        let year_digits = text.len() - text.trim_start_matches(is_digit).len();
        match self {
            _ if fraction.len() - fraction.trim_start_matches(is_digit).len() > 9 => {
                "exact in nanoseconds: at most nine digits may follow the point"
            }
            Self::Timestamp if parses(&[text, "Z"]) => {
                "a timestamp: it has no time zone, which is \"Z\" or an offset such as \"+01:00\""
            }
            Self::Timestamp if parses_with_zone(&text.replacen(' ', "T", 1)) => {
                "a timestamp: it has a space where \"T\" goes between the date and the time"
            }
            Self::Timestamp if parses_with_zone(&text.to_ascii_uppercase()) => {
                "a timestamp: its \"T\" and \"Z\" are in upper case"
            }
            Self::Timestamp if parses(&[text, "T00:00:00Z"]) => {
                "a timestamp: it has no time of day and zone, such as \"T00:00:00Z\""
            }
            Self::Duration if parses(&[number.trim_end(), "s"]) => {
                "a duration: the only unit is \"s\", right after the seconds, as in \"0.25s\""
            }
            Self::Timestamp if parses_with_zone(&text.replacen(',', ".", 1)) => {
                "a timestamp: it has a comma where a point goes before the fraction"
            }
            Self::Timestamp
                if parses_with_zone(&[until_minutes, ":00", after_minutes].concat()) =>
            {
                "a timestamp: it has no seconds"
            }
            Self::Timestamp if parses(&[local, "Z"]) => {
                match parses(&["2000-01-01T00:00:00", zone]) {
                    true => self.description(),
                    false => {
                        "a timestamp: its zone must be \"Z\", or an offset with a colon such as \"+01:00\""
                    }
                }
            }
            Self::Timestamp
                if text.starts_with("0000-")
                    || year_digits > 4 && text[year_digits..].starts_with('-') =>
            {
                self.description()
            }
            Self::Timestamp if parses(&["2000-01-01", after_date]) => {
                "a timestamp: its date is not a day of the calendar in the form \"2024-02-29\""
            }
            Self::Timestamp
                if parses(&[date, "T00:00:00", after_seconds]) && after_date.starts_with('T') =>
            {
                "a timestamp: its time of day must be from \"00:00:00\" to \"23:59:59\""
            }
            Self::Timestamp => "a timestamp such as \"2024-02-29T12:30:00.5Z\"",
            Self::Duration
                if text.trim_start_matches('-').bytes().take_while(u8::is_ascii_digit).count()
                    >= 12 =>
            {
                self.description()
            }
            Self::Duration => {
                "a duration, which is decimal seconds and then \"s\", as in \"-1.5s\""
            }
        }
    }

    /// The error message for a value that is out of range.
    pub fn range(self) -> &'static str {
        match self {
            Self::Timestamp => {
                "a Timestamp must be in the years 1 to 9999, with nanos from 0 to 999,999,999"
            }
            Self::Duration => {
                "a Duration must be within 10,000 years, with nanos below a second and of the seconds' sign"
            }
        }
    }

    #[inline]
    pub fn parse(self, text: &str) -> Option<Parts> {
        let text = Scanner(text.as_bytes());
        match self {
            Self::Timestamp => parse_timestamp(text),
            Self::Duration => parse_duration(text),
        }
        .filter(|parts| self.is_valid(*parts))
    }

    /// The text as a JSON string with a comma after it.
    #[inline]
    pub fn print(self, (seconds, nanos): Parts) -> Option<Printed> {
        if !self.is_valid((seconds, nanos)) {
            return None;
        }
        let mut text = Printed { bytes: [b'"'; 40], len: 1 };
        match self {
            Self::Timestamp => text.date_and_time(seconds),
            Self::Duration => {
                if seconds < 0 || nanos < 0 {
                    text.push(b'-');
                }
                let whole = seconds.unsigned_abs();
                text.digits(whole, whole.checked_ilog10().map_or(1, |log| log as usize + 1));
            }
        }
        text.fraction(nanos.unsigned_abs().into());
        text.push(if matches!(self, Self::Timestamp) { b'Z' } else { b's' });
        text.push(b'"');
        text.push(b',');
        Some(text)
    }
}

pub(crate) struct Printed {
    pub bytes: [u8; 40],
    pub len: usize,
}

impl Printed {
    #[inline(always)]
    fn push(&mut self, byte: u8) {
        self.bytes[self.len] = byte;
        self.len += 1;
    }

    #[inline(always)]
    fn digits(&mut self, mut value: u64, width: usize) {
        for digit in self.bytes[self.len..self.len + width].iter_mut().rev() {
            *digit = b'0' + (value % 10) as u8;
            value /= 10;
        }
        self.len += width;
    }

    #[inline(always)]
    fn date_and_time(&mut self, seconds: i64) {
        let (year, month, day) = date_of(seconds.div_euclid(SECONDS_PER_DAY));
        let time = seconds.rem_euclid(SECONDS_PER_DAY);
        self.digits(year as u64, 4);
        for (separator, value) in [
            (b'-', month),
            (b'-', day),
            (b'T', time / 3600),
            (b':', time / 60 % 60),
            (b':', time % 60),
        ] {
            self.push(separator);
            self.digits(value as u64, 2);
        }
    }

    /// Writes the fraction of a second with three, six or nine digits, or nothing if it is zero.
    #[inline(always)]
    fn fraction(&mut self, nanos: u64) {
        if nanos != 0 {
            self.push(b'.');
            self.digits(nanos, 9);
            self.len -= 3
                * (usize::from(nanos.is_multiple_of(1000))
                    + usize::from(nanos.is_multiple_of(1_000_000)));
        }
    }
}

/// The year, month and day, this many days after the epoch. The calculation starts each year in March,
/// so that the leap day is the year's last day.
#[inline(always)]
fn date_of(days: i64) -> (i64, i64, i64) {
    let quarter_days = 4 * (days + DAYS_TO_EPOCH) as u32 + 3;
    let (century, in_century) =
        (quarter_days / DAYS_PER_CYCLE as u32, (quarter_days % DAYS_PER_CYCLE as u32) | 3);
    let (year, day_of_year) = (100 * century + in_century / 1461, in_century % 1461 / 4);
    let month = (5 * day_of_year + 2) / 153;
    let day = day_of_year - (153 * month + 2) / 5 + 1;
    ((year + month / 10).into(), ((month + 2) % 12 + 1).into(), day.into())
}

/// The inverse of `date_of`, for years from 1. A day that the month lacks runs into the next.
#[inline(always)]
fn days_of(year: i64, month: i64, day: i64) -> i64 {
    let (year, month) = if month > 2 { (year, month - 3) } else { (year - 1, month + 9) };
    year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day
        - 1
        - DAYS_TO_EPOCH
}

struct Scanner<'t>(&'t [u8]);

impl Scanner<'_> {
    #[inline(always)]
    fn eat(&mut self, byte: u8) -> bool {
        self.0.strip_prefix(&[byte]).map(|rest| self.0 = rest).is_some()
    }

    #[inline(always)]
    fn digits(&mut self, count: usize) -> Option<i64> {
        self.0.split_off(..count)?.iter().try_fold(0i64, |value, byte| {
            value.checked_mul(10)?.checked_add(char::from(*byte).to_digit(10)?.into())
        })
    }

    /// A separator and two digits up to `max`.
    #[inline(always)]
    fn part(&mut self, separator: u8, max: i64) -> Option<i64> {
        if self.eat(separator) { self.digits(2).filter(|value| *value <= max) } else { None }
    }

    #[inline(always)]
    fn digit_count(&self) -> usize {
        self.0.iter().take_while(|byte| byte.is_ascii_digit()).count()
    }

    #[inline(always)]
    fn nanos(&mut self) -> Option<i32> {
        if !self.eat(b'.') {
            return Some(0);
        }
        let count = Some(self.digit_count()).filter(|count| (1..=9).contains(count))?;
        Some(self.digits(count)? as i32 * 10i32.pow(9 - count as u32))
    }
}

fn parse_timestamp(mut text: Scanner<'_>) -> Option<Parts> {
    let (year, month, day) = (text.digits(4)?, text.part(b'-', 12)?, text.part(b'-', 31)?);
    let time = text.part(b'T', 23)? * 3600 + text.part(b':', 59)? * 60 + text.part(b':', 59)?;
    let nanos = text.nanos()?;
    let offset = match *text.0.first()? {
        b'Z' if text.eat(b'Z') => 0,
        sign @ (b'+' | b'-') => {
            (text.part(sign, 23)? * 3600 + text.part(b':', 59)? * 60)
                * if sign == b'+' { 1 } else { -1 }
        }
        _ => return None,
    };
    let days = days_of(year, month, day);
    let is_a_date =
        year > 0 && month > 0 && day > 0 && (day <= 28 || date_of(days) == (year, month, day));
    (is_a_date && text.0.is_empty()).then_some((days * SECONDS_PER_DAY + time - offset, nanos))
}

fn parse_duration(mut text: Scanner<'_>) -> Option<Parts> {
    let sign = if text.eat(b'-') { -1 } else { 1 };
    let count = Some(text.digit_count()).filter(|count| *count > 0)?;
    let (seconds, nanos) = (text.digits(count)?, text.nanos()?);
    (text.0 == b"s").then_some((seconds * i64::from(sign), nanos * sign))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_value_out_of_range_is_blamed_on_the_range() {
        use Time::{Duration, Timestamp};
        for (time, text, cause) in [
            (Timestamp, "2026-03-01T10:00:00+0100", "offset with a colon"),
            (Timestamp, "2026-03-01T10:00:00.5-01", "offset with a colon"),
            (Timestamp, "2026-03-01T10:00:00 UTC", "its zone"),
            (Timestamp, "2026-03-01T10:00Z", "no seconds"),
            (Timestamp, "2026-03-01T10:00:00,5Z", "comma"),
            (Timestamp, "2026-03-01T10:00:00.1234567891Z", "nine digits"),
            (Timestamp, "2026-02-29T10:00:00Z", "its date"),
            (Timestamp, "2016-12-31T23:59:60Z", "time of day"),
            (Timestamp, "1772359200", "such as"),
            (Timestamp, "éééééééééééé", "such as"),
            (Timestamp, "10000-01-01T00:00:00Z", "years"),
            (Timestamp, "0001-01-01T00:00:00+01:00", "years"),
            (Duration, "0.1234567891s", "nine digits"),
            (Duration, "1h30m", "decimal seconds"),
            (Duration, "-315576000001s", "years"),
        ] {
            let said = time.shortfall(text);
            assert!(time.parse(text).is_none() && said.contains(cause), "{text}: {said}");
            assert_eq!(said.contains("years"), cause == "years", "{text}: {said}");
        }
    }

    #[test]
    fn every_date_matches_counting_the_days() {
        let mut days = TIMESTAMP_SECONDS.start() / SECONDS_PER_DAY;
        for year in 1..=9999 {
            let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
            for (month, len) in
                (1..).zip([31, 28 + i64::from(is_leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
            {
                for day in [1, len] {
                    assert_eq!(date_of(days + day - 1), (year, month, day));
                    assert_eq!(days_of(year, month, day), days + day - 1);
                }
                days += len;
            }
        }
        assert_eq!(days * SECONDS_PER_DAY - 1, *TIMESTAMP_SECONDS.end());
    }
}
