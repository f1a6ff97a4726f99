//! Turns a column of times into seconds from the model's start.

use super::calendar::Moment;
use super::layout::{Entry, Layout};
use super::{DateOrder, DecimalMark, Question, ReadingsOptions, header, number};
use crate::error::{quoted, refuse};
use crate::{Error, Result};

/// A year. Anything later is a date in some other count, such as Unix time.
const LATEST_S: f64 = 366.0 * 86_400.0;

/// Reads a time typed on its own: seconds, a number with a unit (`90 min`), or h:mm.
pub fn parse_time(text: &str) -> Result<f64> {
    let as_number = || with_unit(text, DecimalMark::Point).map(|(count, unit)| count * unit.unwrap_or(1.0));
    let as_clock = || Moment::parse(text).filter(|moment| moment.date.is_none() && !moment.is_time_of_day);
    match as_number().or_else(|| as_clock().map(|moment| moment.seconds)) {
        Some(seconds) if (0.0..=LATEST_S).contains(&seconds) => Ok(seconds),
        _ => refuse!(
            "{} is not a time from 0 to a year. Write seconds, h:mm, or a number and a unit (90 min).",
            quoted(text)
        ),
    }
}

/// A number, and the seconds in the unit written after it, if one is.
fn with_unit(text: &str, mark: DecimalMark) -> Option<(f64, Option<f64>)> {
    let digits = without_unit(text);
    let unit = if digits.len() == text.len() { None } else { Some(header::time_unit(&text[digits.len()..])?.0) };
    Some((number::parse(digits, mark)?, unit))
}

fn without_unit(text: &str) -> &str {
    text.trim_end_matches(|letter: char| letter.is_ascii_alphabetic())
}

pub fn is_time(text: &str) -> bool {
    is_count(text) || Moment::parse(text).is_some()
}

fn is_count(text: &str) -> bool {
    with_unit(text, DecimalMark::Point).or_else(|| with_unit(text, DecimalMark::Comma)).is_some()
}

/// The time of each entry, and a phrase for how they were read.
pub fn read(
    layout: &Layout,
    options: &ReadingsOptions,
    step_s: Option<f64>,
    warnings: &mut Vec<String>,
) -> Result<(Vec<f64>, String)> {
    let (times, form) = if is_count(layout.entries[0].time) {
        read_counts(layout, options, step_s, warnings)?
    } else {
        read_moments(&layout.entries, options)?
    };
    for (entry, &time) in layout.entries.iter().zip(&times) {
        if time < 0.0 {
            return Err(entry
                .row
                .fault(format!("the time {} is negative: it is before the model's start.", quoted(entry.time))));
        }
        if time > LATEST_S {
            let time = quoted(entry.time);
            return Err(entry
                .row
                .fault(format!("the time {time} is over a year after the model's start. Count from that start.")));
        }
    }
    // Whole seconds, as in EPANET, so that 0.0833 hours is five minutes.
    Ok((times.into_iter().map(f64::round).collect(), form))
}

fn not_a_time(entry: &Entry, expected: &str) -> Error {
    entry.row.fault(match entry.time {
        "" => "the time is missing.".to_owned(),
        text => format!("the time {} is not {expected}.", quoted(text)),
    })
}

fn read_counts(
    layout: &Layout,
    options: &ReadingsOptions,
    step_s: Option<f64>,
    warnings: &mut Vec<String>,
) -> Result<(Vec<f64>, String)> {
    let cells = layout.entries.iter().map(|entry| (entry.row, without_unit(entry.time)));
    let mark = number::decimal_mark(cells, layout.delimiter, options.decimal_mark)?;
    let read = |entry: &Entry| {
        with_unit(entry.time, mark).ok_or_else(|| not_a_time(entry, "a finite number like those before it"))
    };
    let counts = layout.entries.iter().map(read).collect::<Result<Vec<_>>>()?;
    let (unit, name) = match header::time_unit(layout.time_heading) {
        Some(named) => named,
        None if header::counts_steps(layout.time_heading) => (step_s.unwrap_or(60.0), "steps"),
        None if counts.iter().all(|(_, unit)| unit.is_some()) => (1.0, "the units written"),
        None => {
            if let Some(at) = counts.iter().position(|(count, unit)| unit.is_none() && count.fract() != 0.0) {
                let cause = "a time with a fraction needs its unit. Name it in the header (time_s, time_min, time_h), or \
                             format spreadsheet dates as dates.";
                return Err(layout.entries[at].row.fault(cause));
            }
            warnings.push("The header names no unit of time, so the times were read as seconds.".to_owned());
            (1.0, "seconds")
        }
    };
    let times = counts.iter().map(|(count, own_unit)| count * own_unit.unwrap_or(unit)).collect();
    Ok((times, format!("in {name} from the model's start")))
}

fn read_moments(entries: &[Entry], options: &ReadingsOptions) -> Result<(Vec<f64>, String)> {
    let read = |entry: &Entry| {
        Moment::parse(entry.time).ok_or_else(|| not_a_time(entry, "a number, h:mm, or a date and time"))
    };
    let moments = entries.iter().map(read).collect::<Result<Vec<_>>>()?;
    let is_dated = moments[0].date.is_some();
    if let Some(at) = moments.iter().position(|moment| moment.date.is_some() != is_dated) {
        return Err(entries[at].row.fault("some times have a date and others do not. Give all of them one."));
    }
    let Some(start_text) = options.start.as_deref() else {
        if !is_dated && moments.iter().all(|moment| !moment.is_time_of_day) {
            return Ok((
                moments.iter().map(|moment| moment.seconds).collect(),
                "h:mm from the model's start".to_owned(),
            ));
        }
        let message =
            format!("The times are by the clock, such as {}. When is the model's time 0?", quoted(entries[0].time));
        return Err(Error::Unsettled { question: Question::Start, message });
    };
    let Some(mut start) = Moment::parse(start_text).filter(|start| start.date.is_some() || !is_dated) else {
        refuse!("The model's start, {}, is not a date and time such as 2025-03-14 06:00.", quoted(start_text));
    };
    start.date = start.date.filter(|_| is_dated);
    let order = date_order(entries, &moments, start, options.date_order)?;
    // A time with no zone is in that of the first time that has one.
    let local = moments.iter().chain([&start]).find_map(|moment| moment.offset).unwrap_or(0.0);
    let absolute = |moment: &Moment| {
        let days = moment.date.map_or(Some(0), |date| date.days(order))?;
        Some(days as f64 * 86_400.0 + moment.seconds - moment.offset.unwrap_or(local))
    };
    let Some(zero) = absolute(&start) else { refuse!("The model's start, {}, is no real date.", quoted(start_text)) };
    let since_start = |(entry, moment)| {
        Ok(absolute(moment).ok_or_else(|| not_a_time(entry, "a real date, in the order of the others"))? - zero)
    };
    let times = entries.iter().zip(&moments).map(since_start).collect::<Result<_>>()?;
    Ok((times, format!("by the clock, counted from {}", start_text.trim())))
}

/// The order given; or that of the first date that only one order can read; or a question.
fn date_order(entries: &[Entry], moments: &[Moment], start: Moment, given: Option<DateOrder>) -> Result<DateOrder> {
    let mut doubtful = None;
    let texts = entries.iter().map(|entry| entry.time).chain(["the model's start"]);
    for (text, moment) in texts.zip(moments.iter().chain([&start])).filter(|_| given.is_none()) {
        match moment.date.map(|date| (date.days(DateOrder::Dmy), date.days(DateOrder::Mdy))) {
            Some((Some(_), None)) => return Ok(DateOrder::Dmy),
            Some((None, Some(_))) => return Ok(DateOrder::Mdy),
            Some((day_first, month_first)) if day_first != month_first => doubtful = doubtful.or(Some(text)),
            _ => {}
        }
    }
    let Some(text) = doubtful else { return Ok(given.unwrap_or(DateOrder::Dmy)) };
    let message = format!("The date in {} is ambiguous. Does the day or the month come first?", quoted(text));
    Err(Error::Unsettled { question: Question::DateOrder, message })
}
