//! Ties model time to the clock on the wall, so that times are shown as the readings had them.

use serde::{Deserialize, Serialize};

use crate::words;

pub(crate) const DAY_S: f64 = 86_400.0;
const MONTHS: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
/// The Julian day of 1 January 1970.
pub(crate) const EPOCH_DAY: i32 = 2_440_588;

/// What the wall clock said at the model's time 0.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Calendar {
    /// Days since 1970, if the readings had dates.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub day: Option<i32>,
    /// Seconds since midnight.
    pub clock_s: f64,
    /// Seconds ahead of UTC, if the readings said.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub utc_offset_s: Option<f64>,
    /// For each change to or from summer time: its model time, and the seconds that the clocks went forward.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub shifts: Vec<[f64; 2]>,
}

impl Calendar {
    /// The wall clock at a model time, in seconds since 1970, or since the first midnight if there is no date.
    pub(crate) fn wall_s(&self, model_s: f64) -> f64 {
        let shifted: f64 = self.shifts.iter().filter(|[at, _]| *at <= model_s).map(|[_, by]| by).sum();
        f64::from(self.day.unwrap_or(0)) * DAY_S + self.clock_s + model_s + shifted
    }

    /// How many seconds this calendar's time 0 lies after another's, if both have dates.
    pub(super) fn after(&self, other: &Self) -> Option<f64> {
        let zones = self.utc_offset_s.zip(other.utc_offset_s).map_or(0.0, |(own, others)| own - others);
        self.day.and(other.day).map(|_| self.wall_s(0.0) - other.wall_s(0.0) - zones)
    }

    /// The wall clock's day at a model time, counted as in [`Self::wall_s`], and its whole seconds since midnight.
    pub(crate) fn day_and_seconds(&self, model_s: f64) -> (i32, f64) {
        let wall_s = self.wall_s(model_s).round();
        ((wall_s / DAY_S).floor() as i32, wall_s.rem_euclid(DAY_S))
    }

    /// "06:10".
    pub(crate) fn time_of_day(&self, model_s: f64) -> String {
        let clock = words::clock(self.day_and_seconds(model_s).1);
        if clock.find(':') == Some(1) { format!("0{clock}") } else { clock }
    }

    /// "14 Mar 06:10"; or with no date "06:10", and "06:10 (day 2)".
    pub fn describe(&self, model_s: f64) -> String {
        let (day, clock) = (self.day_and_seconds(model_s).0, self.time_of_day(model_s));
        match self.day.and_then(|_| time::Date::from_julian_day(day.saturating_add(EPOCH_DAY)).ok()) {
            Some(date) => format!("{} {} {clock}", date.day(), MONTHS[date.month() as usize - 1]),
            None if day == 0 => clock,
            None if day < 0 => format!("{clock} (the day before)"),
            None => format!("{clock} (day {})", day + 1),
        }
    }

    pub(super) fn is_valid(&self) -> bool {
        let mut seconds =
            [&self.clock_s].into_iter().chain(&self.utc_offset_s).chain(self.shifts.iter().map(|[_, by]| by));
        seconds.all(|seconds| seconds.abs() <= DAY_S) && self.day.is_none_or(|day| (-700_000..2_900_000).contains(&day))
    }
}
