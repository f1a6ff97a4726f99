//! A time that is typed on its own.

use super::LATEST_S;
use crate::case::{Case, DAY_S, EPOCH_DAY};
use crate::error::{Result, quoted, refuse};
use crate::import::readings::cell::calendar::Moment;
use crate::import::readings::cell::count;
use crate::import::readings::cell::date::DateOrder;
use crate::import::readings::cell::number::DecimalMark;

/// Reads seconds, a number with a unit (`90 min`), or h:mm.
pub fn parse_time(text: &str) -> Result<f64> {
    let as_number = || count::parse(text, DecimalMark::Point).map(|(count, unit)| count * unit.unwrap_or(1.0));
    let as_clock = || Moment::parse(text).filter(|moment| moment.date.is_none() && !moment.is_time_of_day);
    match as_number().or_else(|| as_clock().map(|moment| moment.seconds)) {
        Some(seconds) if (0.0..=LATEST_S).contains(&seconds) => Ok(seconds),
        _ => refuse!(
            "{} is not a time from 0 to a year. Write seconds, h:mm, or a number and a unit (90 min).",
            quoted(text)
        ),
    }
}

/// The model time of a moment, typed as [`Case::describe_time`] writes it or with a full date.
///
/// A time of day alone is the one nearest the last reading. With no calendar this is [`parse_time`].
pub fn parse_moment(text: &str, case: &Case) -> Result<f64> {
    let Some(calendar) = &case.calendar else { return parse_time(text) };
    let last_s = calendar.wall_s(case.time_of(case.steps() as i32).unwrap_or(0.0));
    let with_year = || {
        let year = time::Date::from_julian_day((last_s / DAY_S) as i32 + EPOCH_DAY).ok()?.year();
        text.trim().rsplit_once(' ').and_then(|(date, clock)| Moment::parse(&format!("{date} {year} {clock}")))
    };
    let (clock, day) = text
        .split_once("(day")
        .map_or((text, None), |(clock, day)| (clock, day.trim_matches([' ', ')']).parse::<f64>().ok()));
    let wall_s = Moment::parse(clock).or_else(with_year).and_then(|moment| {
        let day = match moment.date {
            Some(date) => calendar.day.and(date.days(DateOrder::Dmy))? as f64,
            None => day.map_or(((last_s - moment.seconds) / DAY_S).round().max(0.0), |day| day - 1.0),
        };
        Some(day * DAY_S + moment.seconds)
    });
    let Some(wall_s) = wall_s else {
        refuse!("{} is not a time such as {}.", quoted(text), calendar.describe(0.0));
    };
    let unshifted = wall_s - calendar.wall_s(0.0);
    Ok(unshifted - (calendar.wall_s(unshifted) - wall_s))
}
