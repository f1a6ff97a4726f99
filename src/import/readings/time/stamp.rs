//! A row's time as it is written, in one column or several.

use super::frame::Frame;
use crate::case::DAY_S;
use crate::error::{Error, Question, Result, quoted};
use crate::import::readings::cell::calendar::{Moment, zone_in};
use crate::import::readings::cell::count::{self, TimeUnit};
use crate::import::readings::cell::date::Date;
use crate::import::readings::cell::number::DecimalMark;
use crate::import::readings::entries::Entry;
use crate::import::readings::heading;
use crate::import::readings::mapping::{ColumnRole, Mapping};
use crate::import::readings::marks::decimal_mark;
use crate::import::readings::table::{Row, Table};

/// A spreadsheet's number for 1 January 1970.
const SPREADSHEET_EPOCH: f64 = 25_569.0;

#[derive(Debug, Clone, Copy)]
pub enum Stamp {
    /// Seconds from the model's start.
    Elapsed(f64),
    Clock(Moment),
}

/// What one of several columns of time holds.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    /// Its place in year, month, day.
    OfDate(usize),
    /// Seconds in each.
    Count(f64),
    /// A date, a time of day, AM or PM, or a zone.
    Written,
}

pub fn time_text(mapping: &Mapping, row: &Row) -> String {
    mapping.columns(ColumnRole::Time).iter().map(|&at| row.cell(at)).collect::<Vec<_>>().join(" ").trim().to_owned()
}

pub fn read(table: &Table, mapping: &Mapping, entries: &[&Entry], frame: &Frame) -> Result<Vec<Stamp>> {
    let columns = mapping.columns(ColumnRole::Time);
    let cells = entries.iter().map(|entry| (entry.row, count::without_unit(entry.row.cell(columns[0]))));
    let mark =
        decimal_mark(cells.filter(|(_, cell)| !cell.contains(':')), table.delimiter, frame.options.decimal_mark)?;
    let has_year = columns.iter().any(|&at| heading::mentions(&table.headings[at], "year"));
    let part = |&at: &usize| {
        let of_date =
            ["year", "month", "day"].iter().position(|word| has_year && heading::mentions(&table.headings[at], word));
        let counted = heading::time_unit(&table.headings[at]).and_then(TimeUnit::seconds).map(Part::Count);
        (at, of_date.map(Part::OfDate).or(counted).unwrap_or(Part::Written))
    };
    let parts: Vec<_> = columns.iter().map(part).collect();
    let zone = columns.iter().find_map(|&at| zone_in(&table.headings[at]));
    let in_zone = |stamp| match stamp {
        Stamp::Clock(moment) if moment.date.is_some() => {
            Stamp::Clock(Moment { offset: moment.offset.or(zone), ..moment })
        }
        other => other,
    };
    let mut stamps: Vec<Stamp> = Vec::with_capacity(entries.len());
    for (at, Entry { row, .. }) in entries.iter().enumerate() {
        let stamp = match columns[..] {
            _ if at > 0 && entries[at - 1].row.number == row.number => Some(stamps[at - 1]),
            [column] => of_cell(row.cell(column), mapping.time_unit, mark, frame.step_s.unwrap_or(60.0)),
            _ => of_parts(row, &parts, mark),
        };
        stamps.push(stamp.map(in_zone).ok_or_else(|| {
            row.fault(match time_text(mapping, row).as_str() {
                "" => "the time is missing.".to_owned(),
                text => format!(
                    "the time {} is not a finite number, h:mm, or a date and time like the others.",
                    quoted(text)
                ),
            })
        })?);
    }
    Ok(stamps)
}

fn of_cell(cell: &str, unit: Option<TimeUnit>, mark: DecimalMark, step_s: f64) -> Option<Stamp> {
    let Some((count, own_unit)) = count::parse(cell, mark) else {
        let moment = Moment::parse(cell)?;
        let is_elapsed = moment.date.is_none() && !moment.is_time_of_day && unit != Some(TimeUnit::Clock);
        return Some(if is_elapsed { Stamp::Elapsed(moment.seconds) } else { Stamp::Clock(moment) });
    };
    let Some(unit) = unit else { return Moment::of_digits(cell).map(Stamp::Clock) };
    Some(match (own_unit, unit) {
        (Some(seconds), _) => Stamp::Elapsed(count * seconds),
        (_, TimeUnit::Steps) => Stamp::Elapsed(count * step_s),
        (_, TimeUnit::Unix) => {
            Stamp::Clock(Moment::of_seconds(if count > 1e11 { count / 1000.0 } else { count }, Some(0.0))?)
        }
        (_, TimeUnit::Spreadsheet) => {
            Stamp::Clock(Moment::of_seconds(((count - SPREADSHEET_EPOCH) * DAY_S).round(), None)?)
        }
        (_, TimeUnit::Clock) => {
            Stamp::Clock(Moment { date: None, seconds: count::military(cell)?, is_time_of_day: true, offset: None })
        }
        (_, unit) => Stamp::Elapsed(count * unit.seconds()?),
    })
}

fn of_parts(row: &Row, parts: &[(usize, Part)], mark: DecimalMark) -> Option<Stamp> {
    let (mut date, mut of_date, mut counted, mut clock, mut suffix) = (None, [""; 3], 0.0, None, String::new());
    let mut offset = None;
    for &(column, part) in parts {
        let cell = row.cell(column);
        match (part, count::parse(cell, mark), Moment::parse(cell).or_else(|| Moment::of_digits(cell))) {
            (Part::OfDate(at), ..) => of_date[at] = cell,
            (Part::Count(unit), Some((count, _)), _) => counted += count * unit,
            (_, _, Some(own @ Moment { date: Some(_), .. })) => {
                (date, counted, offset) = (own.date, counted + own.seconds, own.offset);
            }
            (_, Some(_), _) => counted += count::military(cell)?,
            (_, _, Some(_)) => clock = Some(cell),
            _ if cell.starts_with(|letter: char| letter.is_ascii_alphabetic() || "+-".contains(letter)) => {
                suffix += &format!(" {cell}")
            }
            _ => return None,
        }
    }
    if !of_date[0].is_empty() {
        date = Some(Date::parse(&of_date.join("-"))?);
    }
    let mut moment = Moment::parse(&format!("{}{suffix}", clock.unwrap_or("0:00")))?;
    (moment.date, moment.seconds, moment.offset) = (date, moment.seconds + counted, moment.offset.or(offset));
    // A day's number and a time of day are by the clock too. Days and hours alone are counted from the start.
    Some(if date.is_some() || clock.is_some() { Stamp::Clock(moment) } else { Stamp::Elapsed(moment.seconds) })
}

pub fn ask_for_start(mapping: &Mapping, first: &Entry, what: &str) -> Error {
    Question::Start
        .ask(format!("The times are by the clock, such as {}. {what}", quoted(&time_text(mapping, first.row))))
}
