//! What a model's `[TIMES]` and `[PATTERNS]` say of the clock.

use serde::{Deserialize, Serialize};

use super::lines::{Lines, starts_with};
use crate::case::DAY_S;
use crate::words;

/// Patterns that take longer than this to come round together are not taken to repeat.
const LONGEST_CYCLE_DAYS: u32 = 28;

/// How a model's time relates to the clock.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct ModelTimes {
    /// Its `Start ClockTime`, in seconds since midnight, if it states one.
    pub clock_s: Option<f64>,
    /// Its `Duration`.
    pub duration_s: f64,
    /// The fewest whole days after which all its patterns start again, in seconds.
    pub cycle_s: Option<f64>,
}

impl ModelTimes {
    /// Those of an `.inp` text, or none if it is not one.
    pub(crate) fn of_text(text: &str) -> Self {
        Lines::new(text, &mut Vec::new()).map_or_else(|_| Self::default(), |lines| Self::new(&lines))
    }

    /// What to say if the model has to be run past its own end, up to `last_s`.
    pub(crate) fn extension_to(&self, last_s: f64) -> Option<String> {
        let (last, duration) = (words::clock(last_s), words::clock(self.duration_s));
        (last_s > self.duration_s).then(|| {
            format!(
                "The readings run to {last} after the model's start, past its Duration of {duration}. It was extended, \
                 with its patterns repeating."
            )
        })
    }

    pub(super) fn new(lines: &Lines) -> Self {
        let mut lengths = std::collections::HashMap::<&str, usize>::new();
        lines.of("PATTERNS").for_each(|line| *lengths.entry(&line.words[0]).or_default() += line.words.len() - 1);
        let step_s = pattern_step_s(lines);
        let repeats =
            |cycle_s: &f64| lengths.values().all(|&length| length < 2 || cycle_s % (length as f64 * step_s) == 0.0);
        Self {
            clock_s: setting(lines, &["STAR"]).map(|clock| clock % DAY_S),
            duration_s: setting(lines, &["DURA"]).unwrap_or(0.0),
            cycle_s: (1..=LONGEST_CYCLE_DAYS).map(|days| f64::from(days) * DAY_S).find(repeats),
        }
    }
}

pub fn pattern_step_s(lines: &Lines) -> f64 {
    setting(lines, &["PATT", "TIME"]).filter(|&step| step > 0.0).unwrap_or(3600.0)
}

fn setting(lines: &Lines, keywords: &[&str]) -> Option<f64> {
    let is_named = |words: &&Vec<String>| {
        words.len() > keywords.len() && words.iter().zip(keywords).all(|(word, key)| starts_with(word, key))
    };
    let words = lines.of("TIMES").map(|line| &line.words).filter(is_named).last()?;
    let first =
        words.iter().position(|word| word.starts_with(|letter: char| letter.is_ascii_digit() || letter == '.'))?;
    seconds(&words[first], words.get(first + 1).map_or("", String::as_str))
}

/// A time as EPANET writes it: hours or h:mm[:ss], and then a unit, AM or PM.
fn seconds(number: &str, unit: &str) -> Option<f64> {
    let mut parts = number.split(':').zip([1.0, 60.0, 3600.0]);
    let count = parts.try_fold(0.0, |sum, (part, per)| Some(sum + part.parse::<f64>().ok()? / per))?;
    let units = [("SEC", 1.0), ("MIN", 60.0), ("DAY", DAY_S)];
    let seconds = match units.into_iter().find(|(name, _)| starts_with(unit, name)) {
        Some((_, each)) => count * each,
        None if starts_with(unit, "AM") => count % 12.0 * 3600.0,
        None if starts_with(unit, "PM") => (count % 12.0 + 12.0) * 3600.0,
        None => count * 3600.0,
    };
    Some(seconds.round()).filter(|seconds| seconds.is_finite())
}
