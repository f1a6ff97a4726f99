//! Turns the times in a file into seconds from the model's start.

mod dated;
mod frame;
mod stamp;
mod summer;
mod typed;

use super::cell::calendar::Moment;
use super::cell::count::TimeUnit;
use super::entries::Entry;
use super::mapping::Mapping;
use super::table::Table;
use crate::case::{Calendar, DAY_S};
use crate::error::{Result, quoted};
pub use frame::{Frame, Times};
pub use stamp::time_text;
use stamp::{Stamp, ask_for_start};
pub use typed::{parse_moment, parse_time};

/// Anything later is a date in some other count.
pub const LATEST_S: f64 = 366.0 * DAY_S;
/// A time of day that falls by nearly a day has passed midnight, if that leaves no more than this between the two.
const MIDNIGHT_GAP_S: f64 = 3.0 * 3600.0;

pub fn read(
    table: &Table,
    mapping: &Mapping,
    entries: &[&Entry],
    frame: &Frame,
    warnings: &mut Vec<String>,
) -> Result<Times> {
    let stamps = stamp::read(table, mapping, entries, frame)?;
    let kind = |stamp: &Stamp| if let Stamp::Clock(moment) = stamp { Some(moment.date.is_some()) } else { None };
    if let Some(at) = stamps.iter().position(|stamp| kind(stamp) != kind(&stamps[0])) {
        return Err(entries[at].row.fault("some times have a date and others do not. Give all of them one."));
    }
    let moments: Vec<_> =
        stamps.iter().filter_map(|stamp| if let Stamp::Clock(moment) = stamp { Some(*moment) } else { None }).collect();
    let mut times = match kind(&stamps[0]) {
        Some(true) => dated::read(mapping, entries, &moments, frame, warnings)?,
        Some(false) => by_time_of_day(mapping, entries, &moments, frame, warnings)?,
        None => Times {
            each: stamps.iter().map(|stamp| if let Stamp::Elapsed(seconds) = stamp { *seconds } else { 0.0 }).collect(),
            form: match mapping.time_unit {
                None | Some(TimeUnit::Elapsed) => "counted from the model's start".to_owned(),
                Some(unit) => format!("in {} from the model's start", unit.name()),
            },
            calendar: None,
        },
    };
    if let Some(at) = times.each.iter().position(|&time| time > LATEST_S) {
        let time = quoted(&time_text(mapping, entries[at].row));
        return Err(entries[at]
            .row
            .fault(format!("the time {time} is over a year after the model's start. Count from that start.")));
    }
    // Whole seconds, as in EPANET, so that 0.0833 hours is five minutes.
    times.each.iter_mut().for_each(|time| *time = time.round());
    Ok(times)
}

fn by_time_of_day(
    mapping: &Mapping,
    entries: &[&Entry],
    moments: &[Moment],
    frame: &Frame,
    warnings: &mut Vec<String>,
) -> Result<Times> {
    let start = frame.start(warnings)?;
    if start.is_none() && frame.case.epanet.is_none() {
        return Err(ask_for_start(mapping, entries[0], "When is the model's time 0?"));
    }
    let clock_s = start.map(|start| start.seconds).or(frame.model.clock_s).unwrap_or(0.0);
    let local = moments.iter().chain(&start).find_map(|moment| moment.offset).unwrap_or(0.0);
    let mut latest = vec![None::<f64>; entries.iter().map(|entry| entry.site + 1).max().unwrap_or(0)];
    let (mut each, mut span) = (Vec::new(), [moments[0].seconds; 2]);
    for (entry, moment) in entries.iter().zip(moments) {
        let on_day = |day: f64| day * DAY_S + moment.seconds + local - moment.offset.unwrap_or(local);
        let time = match latest[entry.site] {
            Some(before) => {
                let day = f64::floor(before / DAY_S);
                let is_close = |time: &f64| (time - before).abs() <= MIDNIGHT_GAP_S;
                [on_day(day + 1.0), on_day(day - 1.0)].into_iter().find(is_close).unwrap_or(on_day(day))
            }
            // A site's first reading belongs with the rest of the record, whichever day that is on.
            None => {
                let is_near = |time: &f64| (span[0] - MIDNIGHT_GAP_S..=span[1] + MIDNIGHT_GAP_S).contains(time);
                [0.0, 1.0, -1.0].map(on_day).into_iter().find(is_near).unwrap_or(on_day(0.0))
            }
        };
        (latest[entry.site], span) = (Some(time), [span[0].min(time), span[1].max(time)]);
        each.push(time - clock_s + start.and_then(|start| start.offset).map_or(0.0, |offset| offset - local));
    }
    // A record that begins before the model's clock does is on the model's next day.
    let early = each.iter().filter(|&&time| time < 0.0).count();
    if early > 0 && (start.is_none() || 2 * early > each.len()) {
        each.iter_mut().for_each(|time| *time += DAY_S);
    }
    let day =
        start.and_then(|start| start.date?.days(frame.options.date_order.unwrap_or(super::cell::date::DateOrder::Dmy)));
    let calendar = Calendar { day: day.map(|day| day as i32), clock_s: clock_s % DAY_S, ..Calendar::default() };
    Ok(Times {
        each,
        form: format!("times of day, and the model starts at {}", calendar.describe(0.0)),
        calendar: Some(calendar),
    })
}
