//! Times that are counted from a start: a number, with or without a unit, or days and a clock.

use serde::{Deserialize, Serialize};

use super::calendar::Moment;
use super::number;
use crate::case::DAY_S;
use crate::import::readings::cell::number::DecimalMark;

/// What the cells of a column of times count.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum TimeUnit {
    /// From the model's start, as are the next five.
    Milliseconds,
    /// Seconds.
    Seconds,
    /// Minutes.
    Minutes,
    /// Hours.
    Hours,
    /// Days.
    Days,
    /// Steps of the case.
    Steps,
    /// h:mm from the model's start.
    Elapsed,
    /// The time of day, as h:mm or hhmm.
    Clock,
    /// Seconds or milliseconds since 1970.
    Unix,
    /// A spreadsheet's days since 1900.
    Spreadsheet,
}

impl TimeUnit {
    /// Each with the words for it, its own name first.
    const WORDS: [(Self, &str); 10] = [
        (Self::Milliseconds, "milliseconds ms msec millisecond"),
        (Self::Seconds, "seconds s sec secs second sekunden"),
        (Self::Minutes, "minutes m min mins minute minuten minutos"),
        (Self::Hours, "hours h hr hrs hour std stunden heures horas"),
        (Self::Days, "days d day"),
        (Self::Steps, "steps step timestep"),
        (Self::Elapsed, "elapsed"),
        (Self::Clock, "clock"),
        (Self::Unix, "unix epoch"),
        (Self::Spreadsheet, "spreadsheet"),
    ];

    pub(crate) fn named(word: &str) -> Option<Self> {
        let is_named = |(_, words): &(Self, &str)| words.split(' ').any(|known| known.eq_ignore_ascii_case(word));
        Self::WORDS.into_iter().find(is_named).map(|(unit, _)| unit)
    }

    pub(crate) fn name(self) -> &'static str {
        Self::WORDS[self as usize].1.split(' ').next().unwrap_or_default()
    }

    /// Its length, if it has one of its own.
    pub(crate) fn seconds(self) -> Option<f64> {
        [0.001, 1.0, 60.0, 3600.0, DAY_S].get(self as usize).copied()
    }
}

pub fn without_unit(text: &str) -> &str {
    text.trim_end_matches(|letter: char| letter.is_ascii_alphabetic())
}

/// A number, and the seconds in the unit written after it, if one is. `0 days 00:10:00` is 600 of a second.
pub fn parse(text: &str, mark: DecimalMark) -> Option<(f64, Option<f64>)> {
    if let Some((days, clock)) = text.split_once(" day").filter(|(_, rest)| rest.contains(':')) {
        let clock = Moment::parse(clock.trim_start_matches(['s', ',', ' ']))?;
        return Some((f64::from(days.parse::<i32>().ok()?) * DAY_S + clock.seconds, Some(1.0)));
    }
    let digits = without_unit(text);
    let unit = if digits.len() == text.len() { None } else { Some(TimeUnit::named(&text[digits.len()..])?.seconds()?) };
    Some((number::parse(digits, mark)?, unit))
}

pub fn parse_either(text: &str) -> Option<(f64, Option<f64>)> {
    parse(text, DecimalMark::Point).or_else(|| parse(text, DecimalMark::Comma))
}

/// The seconds since midnight in hhmm, as in 0500 or 1730. A spreadsheet may have dropped its leading zeros.
pub fn military(text: &str) -> Option<f64> {
    let number = text.parse::<u32>().ok().filter(|number| text.len() <= 4 && number % 100 < 60 && *number <= 2400)?;
    Some(f64::from(number / 100 * 3600 + number % 100 * 60))
}
