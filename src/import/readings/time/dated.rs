//! Dates and times: counted from the model's start, through time zones and changes to summer time.

use super::frame::{Frame, Times};
use super::stamp::{ask_for_start, time_text};
use super::summer;
use crate::case::{Calendar, DAY_S};
use crate::error::{Question, Result, quoted, refuse};
use crate::import::readings::cell::calendar::Moment;
use crate::import::readings::cell::date::DateOrder;
use crate::import::readings::entries::Entry;
use crate::import::readings::mapping::Mapping;
use crate::words;

pub fn read(
    mapping: &Mapping,
    entries: &[&Entry],
    moments: &[Moment],
    frame: &Frame,
    warnings: &mut Vec<String>,
) -> Result<Times> {
    let known = frame.case.calendar.as_ref().filter(|known| known.day.is_some());
    let known = known.and_then(|known| Moment::of_seconds(known.wall_s(0.0), known.utc_offset_s));
    let Some(start) = frame.start(warnings)?.or(known) else {
        return Err(ask_for_start(
            mapping,
            entries[0],
            "On which day does the model start? The first reading's will do.",
        ));
    };
    let order = date_order(mapping, entries, moments, start, frame.options.date_order)?;
    let wall_s = |moment: &Moment| Some(moment.date?.days(order)? as f64 * DAY_S + moment.seconds);
    let Some(zero) = wall_s(&start) else {
        refuse!(
            "The model's start, {}, is not a real date such as 2025-03-14.",
            quoted(frame.options.start.as_deref().unwrap_or(""))
        );
    };
    let on_the_wall = |(entry, moment): (&&Entry, &Moment)| {
        let cause = || {
            format!(
                "the time {} is not a real date, in the order of the others.",
                quoted(&time_text(mapping, entry.row))
            )
        };
        wall_s(moment).ok_or_else(|| entry.row.fault(cause()))
    };
    let walls = entries.iter().zip(moments).map(on_the_wall).collect::<Result<Vec<_>>>()?;

    // A time with no zone is in that of the earliest time that has one.
    let mut zoned: Vec<_> =
        walls.iter().zip(moments).filter_map(|(wall, moment)| Some((wall - moment.offset?, moment.offset?))).collect();
    zoned.sort_by(|first, second| first.0.total_cmp(&second.0));
    let local = zoned.first().map(|&(_, offset)| offset).or(start.offset);
    let utc_offset_s = start.offset.or(local);
    let zero_utc = zero - utc_offset_s.unwrap_or(0.0);
    let mut each: Vec<_> = walls
        .iter()
        .zip(moments)
        .map(|(wall, moment)| wall - moment.offset.or(local).unwrap_or(0.0) - zero_utc)
        .collect();
    let changes = zoned
        .windows(2)
        .filter(|pair| pair[0].1 != pair[1].1)
        .map(|pair| [pair[1].0 - zero_utc, pair[1].1 - pair[0].1]);
    let mut shifts: Vec<_> = changes.collect();
    if shifts.len() > 2 || shifts.iter().any(|[_, by]| by.abs() != 3600.0) || local != utc_offset_s {
        shifts.clear();
    }
    if zoned.is_empty()
        && let Some(change) = summer::find(entries, &walls)
    {
        each.iter_mut()
            .zip(&change.is_after)
            .filter(|(_, is_after)| **is_after)
            .for_each(|(time, _)| *time -= change.by_s);
        shifts.push([change.wall_s - zero, change.by_s]);
        let (way, when) = (
            if change.by_s > 0.0 { "forward" } else { "back" },
            Calendar { day: Some(0), ..Calendar::default() }.describe(change.wall_s),
        );
        warnings.push(format!(
            "The clocks seem to have gone {way} an hour on {when}, and the times after that were corrected for it."
        ));
    }
    if start.offset.is_none() && zoned.iter().all(|&(_, offset)| offset == 0.0) && !zoned.is_empty() {
        warnings.push("The readings are in UTC, so the model's start was taken to be too. If it is local time, add its offset, such as +01:00.".to_owned());
    }

    // The model's patterns repeat, so whole cycles before a late record need not be simulated.
    let first = each.iter().copied().fold(f64::INFINITY, f64::min);
    let cycle_s = frame.model.cycle_s.filter(|_| first > frame.model.duration_s);
    let skipped = cycle_s.map_or(0.0, |cycle_s| (first / cycle_s).floor() * cycle_s);
    each.iter_mut().chain(shifts.iter_mut().map(|[at, _]| at)).for_each(|time| *time -= skipped);
    let origin = zero + skipped;
    let calendar = Calendar {
        day: Some((origin / DAY_S).floor() as i32),
        clock_s: origin.rem_euclid(DAY_S),
        utc_offset_s,
        shifts,
    };
    if skipped > 0.0 {
        let days = words::count((skipped / DAY_S) as usize, "day");
        warnings.push(format!(
            "The readings begin over {days} after the start given. The model's patterns repeat, so it was started on {} \
             instead, with the tank levels in its file.",
            calendar.describe(0.0)
        ));
    }
    Ok(Times {
        each,
        form: format!("by the clock, and the model starts on {}", calendar.describe(0.0)),
        calendar: Some(calendar),
    })
}

/// The order given; or that of the first date that only one order can read; or a question.
fn date_order(
    mapping: &Mapping,
    entries: &[&Entry],
    moments: &[Moment],
    start: Moment,
    given: Option<DateOrder>,
) -> Result<DateOrder> {
    let mut doubtful = None;
    for (at, moment) in moments.iter().chain([&start]).enumerate().filter(|_| given.is_none()) {
        match moment.date.map(|date| (date.days(DateOrder::Dmy), date.days(DateOrder::Mdy))) {
            Some((Some(_), None)) => return Ok(DateOrder::Dmy),
            Some((None, Some(_))) => return Ok(DateOrder::Mdy),
            Some((day_first, month_first)) if day_first != month_first => doubtful = doubtful.or(Some(at)),
            _ => {}
        }
    }
    let Some(at) = doubtful else { return Ok(given.unwrap_or(DateOrder::Dmy)) };
    let place = entries.get(at).map_or("the model's start".to_owned(), |entry| quoted(&time_text(mapping, entry.row)));
    Err(Question::DateOrder.ask(format!("The date in {place} is ambiguous. Does the day or the month come first?")))
}
