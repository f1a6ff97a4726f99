//! Dates and times of day, in the forms that spreadsheets and loggers write.

use super::date::{Date, DateOrder};
use super::spelling::{respelled, spaced_out};
use crate::case::DAY_S;

/// A date, a time, or both, as written.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Moment {
    pub date: Option<Date>,
    /// Since midnight, or since the model's start if there is no date. It may pass 24 hours.
    pub seconds: f64,
    /// Whether it says AM or PM, and so cannot be time elapsed.
    pub is_time_of_day: bool,
    /// Seconds ahead of UTC, if it says.
    pub offset: Option<f64>,
}

impl Moment {
    /// From seconds since 1970.
    pub fn of_seconds(seconds: f64, offset: Option<f64>) -> Option<Self> {
        let date = Some(Date::of_days((seconds / DAY_S).floor())?);
        Some(Self { date, seconds: seconds.rem_euclid(DAY_S), is_time_of_day: false, offset })
    }

    pub fn parse(text: &str) -> Option<Self> {
        Self::plain(text).or_else(|| Self::plain(&respelled(text.trim())?))
    }

    /// From `20250314` or `202503140630`. Only a heading can tell those from a count or a sample's number.
    pub fn of_digits(text: &str) -> Option<Self> {
        Self::plain(&spaced_out(text)?)
            .filter(|moment| moment.date.and_then(|date| date.days(DateOrder::Dmy)).is_some())
    }

    fn plain(text: &str) -> Option<Self> {
        let text = text.trim();
        let Some(colon) = text.find(':') else {
            return Some(Self { date: Some(Date::parse(text)?), seconds: 0.0, is_time_of_day: false, offset: None });
        };
        let date_text = text[..colon].trim_end_matches(|letter: char| letter.is_ascii_digit());
        let date =
            if date_text.is_empty() { None } else { Some(Date::parse(date_text.trim_end_matches(['T', 't', '_']))?) };
        let rest = &text[date_text.len()..];
        let (clock, suffix) = rest.split_at(
            rest.find(|letter: char| !letter.is_ascii_digit() && !":.,".contains(letter)).unwrap_or(rest.len()),
        );
        let mut seconds = clock_seconds(clock)?;

        let suffix = suffix.trim().to_ascii_lowercase().replace(['.', ' '], "");
        let is_time_of_day = suffix.starts_with("am") || suffix.starts_with("pm");
        if is_time_of_day {
            seconds = Some(seconds).filter(|&seconds| seconds < 13.0 * 3600.0)? % 43_200.0
                + if suffix.starts_with("pm") { 43_200.0 } else { 0.0 };
        }
        let offset = match suffix[if is_time_of_day { 2 } else { 0 }..].trim() {
            "" => None,
            zone => Some(zone_offset(zone)?),
        };
        (date.is_none() || seconds <= DAY_S).then_some(Self { date, seconds, is_time_of_day, offset })
    }
}

/// h:mm or h:mm:ss.
fn clock_seconds(clock: &str) -> Option<f64> {
    let sixtieths = |part: &str| part.replace(',', ".").parse::<f64>().ok().filter(|&value| value < 60.0);
    let whole = |part: &str| part.parse::<u32>().ok().map(f64::from);
    let (hours, minutes, seconds) = match clock.split(':').collect::<Vec<_>>()[..] {
        [hours, minutes] => (hours, minutes, "0"),
        [hours, minutes, seconds] => (hours, minutes, seconds),
        _ => return None,
    };
    Some(whole(hours)? * 3600.0 + whole(minutes).and(sixtieths(minutes))? * 60.0 + sixtieths(seconds)?)
}

/// The offset in a heading such as `Time (UTC+02:00)`.
pub fn zone_in(heading: &str) -> Option<f64> {
    let mut words = heading.split([' ', '(', ')', '[', ']', ',', '_']).rev();
    words.find_map(|word| zone_offset(word).filter(|_| word.len() > 1))
}

/// Z, UTC, CEST, +01:00, -0500 or +01.
pub fn zone_offset(zone: &str) -> Option<f64> {
    let zone = zone.to_ascii_lowercase();
    // Only names that mean one offset the world over.
    let named = [
        ("cet", 1),
        ("cest", 2),
        ("mez", 1),
        ("mesz", 2),
        ("eet", 2),
        ("eest", 3),
        ("edt", -4),
        ("est", -5),
        ("mdt", -6),
        ("mst", -7),
        ("pdt", -7),
        ("pst", -8),
    ];
    if let Some((_, hours)) = named.into_iter().find(|(name, _)| *name == zone) {
        return Some(f64::from(hours) * 3600.0);
    }
    let shift =
        ["z", "utc", "gmt"].into_iter().find_map(|name| zone.strip_prefix(name)).unwrap_or(&zone).replace(':', "");
    if shift.is_empty() {
        return zone.starts_with(char::is_alphabetic).then_some(0.0);
    }
    let number = f64::from(shift.parse::<i16>().ok().filter(|_| shift.starts_with(['+', '-']))?);
    let offset =
        if shift.len() <= 3 { number * 3600.0 } else { (number / 100.0).trunc() * 3600.0 + number % 100.0 * 60.0 };
    (offset.abs() <= 14.0 * 3600.0).then_some(offset)
}
