//! Dates and times.

use std::fmt::{self, Display};
use std::ops::RangeInclusive;
use std::str::FromStr;

#[derive(Clone, Copy, Debug)]
pub enum Datetime {
    /// With the minutes that it is ahead of UTC.
    Offset(Date, Time, i16),
    Local(Date, Time),
    LocalDate(Date),
    LocalTime(Time),
}

#[derive(Clone, Copy, Debug)]
pub struct Date {
    pub year: u16,
    pub month: u8,
    pub day: u8,
}

#[derive(Clone, Copy, Debug)]
pub struct Time {
    pub hour: u8,
    pub minute: u8,
    pub second: u8,
    pub nanosecond: u32,
}

/// It takes the text of a `DATETIME` token, whose pattern has put every field in its place.
pub fn datetime(text: &str) -> Result<Datetime, String> {
    if text.as_bytes()[2] == b':' {
        return Ok(Datetime::LocalTime(time(text)?));
    }
    let date = date(text)?;
    let Some(rest) = text.get(11..) else { return Ok(Datetime::LocalDate(date)) };
    Ok(match rest.find(['Z', 'z', '+', '-']) {
        Some(at) => Datetime::Offset(date, time(&rest[..at])?, offset(&rest[at..])?),
        None => Datetime::Local(date, time(rest)?),
    })
}

fn date(text: &str) -> Result<Date, String> {
    let (year, month) = (field("year", &text[..4], 0..=9999)?, field("month", &text[5..7], 1..=12)?);
    let days = match month {
        2 if year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) => 29,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    };
    Ok(Date { year, month, day: field("day", &text[8..10], 1..=days)? })
}

fn time(text: &str) -> Result<Time, String> {
    let fraction = text.bytes().skip("00:00:00.".len()).chain([b'0'; 9]).take(9);
    Ok(Time {
        hour: field("hour", &text[..2], 0..=23)?,
        minute: field("minute", &text[3..5], 0..=59)?,
        // 60 is a leap second.
        second: field("second", &text[6..8], 0..=60)?,
        nanosecond: fraction.fold(0, |value, digit| 10 * value + u32::from(digit - b'0')),
    })
}

fn offset(text: &str) -> Result<i16, String> {
    let Some((hour, minute)) = text[1..].split_once(':') else { return Ok(0) };
    let minutes = 60 * field("offset's hour", hour, 0..=23)? + field("offset's minute", minute, 0..=59)?;
    Ok(if text.starts_with('-') { -minutes } else { minutes })
}

fn field<T: FromStr + PartialOrd + Display>(
    name: &str,
    digits: &str,
    range: RangeInclusive<T>,
) -> Result<T, String> {
    let value = digits.parse().ok().filter(|value| range.contains(value));
    value.ok_or_else(|| format!("the {name} must be from {} to {}, not {digits}", range.start(), range.end()))
}

/// As RFC 3339 writes it.
impl Display for Datetime {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Offset(date, time, 0) => write!(formatter, "{date}T{time}Z"),
            Self::Offset(date, time, minutes) => {
                let sign = if minutes < 0 { '-' } else { '+' };
                write!(formatter, "{date}T{time}{sign}{:02}:{:02}", minutes.abs() / 60, minutes.abs() % 60)
            }
            Self::Local(date, time) => write!(formatter, "{date}T{time}"),
            Self::LocalDate(date) => date.fmt(formatter),
            Self::LocalTime(time) => time.fmt(formatter),
        }
    }
}

impl Display for Date {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:04}-{:02}-{:02}", self.year, self.month, self.day)
    }
}

impl Display for Time {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:02}:{:02}:{:02}", self.hour, self.minute, self.second)?;
        match self.nanosecond {
            0 => Ok(()),
            fraction if fraction % 1_000_000 == 0 => write!(formatter, ".{:03}", fraction / 1_000_000),
            fraction if fraction % 1_000 == 0 => write!(formatter, ".{:06}", fraction / 1_000),
            fraction => write!(formatter, ".{fraction:09}"),
        }
    }
}
