//! Completes a mapping whose roles are known: which quantity is read, and what the times count.

use super::{ColumnRole, Mapping};
use crate::case::DAY_S;
use crate::error::quoted;
use crate::import::readings::cell::calendar::Moment;
use crate::import::readings::cell::count::{self, TimeUnit};
use crate::import::readings::heading;
use crate::import::readings::table::Table;
use crate::words;

/// On a real network, readings closer together than this are more likely minutes or hours than seconds.
const LEAST_GAP_S: f64 = 30.0;

/// What is known of the times from outside the file.
pub struct Setting {
    pub is_real: bool,
    pub has_start: bool,
    /// The model's time 0 as a time of day.
    pub clock_s: f64,
}

/// The distinct names in the column of quantities, in the file's order.
pub fn quantities<'a>(table: &'a Table, mapping: &Mapping) -> Vec<&'a str> {
    let mut seen = std::collections::HashSet::new();
    let cells = mapping
        .column(ColumnRole::Quantity)
        .into_iter()
        .flat_map(|column| table.rows.iter().map(move |row| row.cell(column)));
    cells.filter(|&cell| seen.insert(cell)).take(200).collect()
}

/// Fills in what the mapping leaves open. If that takes a guess which may well be wrong, returns what to ask.
pub fn settle(table: &Table, mapping: &mut Mapping, setting: &Setting, warnings: &mut Vec<String>) -> Option<String> {
    if let Some(flaw) = mapping.flaw(table) {
        return Some(flaw.to_owned());
    }
    let mut doubt = None;
    let names = quantities(table, mapping);
    let kept = names.iter().find(|name| mapping.quantity.as_ref().is_some_and(|kept| kept.eq_ignore_ascii_case(name)));
    if let (None, Some(column)) = (kept, mapping.column(ColumnRole::Quantity)) {
        let listed = words::list(&names.iter().map(|name| quoted(name)).collect::<Vec<_>>(), "and", 8);
        doubt = (names.len() > 1 || mapping.quantity.is_some()).then(|| {
            format!("The column {} has the quantities {listed}. Which shows the contamination?", table.name_of(column))
        });
    }
    mapping.quantity = kept.or(names.first()).map(|&name| name.to_owned());
    if let ([column], None) = (&mapping.columns(ColumnRole::Time)[..], mapping.time_unit) {
        let cells: Vec<_> = table.rows.iter().map(|row| row.cell(*column)).collect();
        let named = heading::time_unit(&table.headings[*column]);
        let counts: Vec<_> = cells.iter().filter_map(|cell| count::parse_either(cell)).collect();
        let (unit, asked) = if cells.iter().all(|cell| Moment::of_digits(cell).is_some()) {
            (None, None)
        } else if 2 * counts.len() > cells.iter().filter(|cell| !cell.is_empty()).count() {
            unit_of_counts(&counts, named, table.is_calibration, setting.is_real, warnings)
        } else {
            unit_of_clocks(&cells, named, table.is_calibration, setting)
        };
        (mapping.time_unit, doubt) =
            (unit, doubt.or(asked.map(|asked| format!("In {}, {asked}", table.name_of(*column)))));
    }
    doubt
}

type Settled = (Option<TimeUnit>, Option<String>);

fn unit_of_counts(
    counts: &[(f64, Option<f64>)],
    named: Option<TimeUnit>,
    is_calibration: bool,
    is_real: bool,
    warnings: &mut Vec<String>,
) -> Settled {
    let mut bare: Vec<_> = counts.iter().filter(|(_, unit)| unit.is_none()).map(|&(count, _)| count).collect();
    bare.sort_by(f64::total_cmp);
    bare.dedup();
    let named = named.filter(|&unit| unit != TimeUnit::Elapsed);
    let (Some(&first), Some(&last)) = (bare.first(), bare.last()) else {
        return (named.or(Some(TimeUnit::Seconds)), None);
    };
    let mut gaps: Vec<_> = bare.windows(2).map(|pair| pair[1] - pair[0]).collect();
    gaps.sort_by(f64::total_cmp);
    let gap = gaps.get(gaps.len() / 2).copied().unwrap_or(f64::INFINITY);
    let larger = if gap <= 2.0 { TimeUnit::Hours } else { TimeUnit::Minutes };
    let ask = |unit, question: String| (Some(unit), Some(question));
    let too_short =
        || format!("the record would last only {}. What is the unit of time?", words::duration(last - first));
    match named {
        None | Some(TimeUnit::Seconds | TimeUnit::Milliseconds) if first > 1e9 => {
            ask(TimeUnit::Unix, "the times are over a year after the model's start. Are they Unix times?".to_owned())
        }
        Some(TimeUnit::Seconds) if is_real && gaps.len() > 1 && last - first < LEAST_GAP_S => ask(larger, too_short()),
        Some(_) => (named, None),
        None if is_calibration && last < 2400.0 => (Some(TimeUnit::Hours), None),
        None if bare.iter().any(|count| count.fract() != 0.0) => ask(
            if (30_000.0..80_000.0).contains(&first) { TimeUnit::Spreadsheet } else { larger },
            "a time with a fraction needs its unit. Which is it?".to_owned(),
        ),
        None if is_real && gap < LEAST_GAP_S && last - first < 7200.0 => {
            ask(larger, format!("if the times are seconds {}", too_short()))
        }
        None => {
            warnings.push("The header names no unit of time, so the times were read as seconds.".to_owned());
            (Some(TimeUnit::Seconds), None)
        }
    }
}

/// Whether h:mm is the time of day, or the time since the model's start.
fn unit_of_clocks(cells: &[&str], named: Option<TimeUnit>, is_calibration: bool, setting: &Setting) -> Settled {
    let moments: Vec<_> = cells.iter().filter_map(|cell| Some((*cell, Moment::parse(cell)?))).collect();
    let Some(&(text, earliest)) = moments.iter().min_by(|first, second| first.1.seconds.total_cmp(&second.1.seconds))
    else {
        return (None, None);
    };
    let passes_midnight = moments.windows(2).any(|pair| pair[0].1.seconds - pair[1].1.seconds > 0.875 * DAY_S)
        && moments[0].1.seconds > 0.125 * DAY_S;
    let unit = match () {
        () if earliest.date.is_some() => return (None, None),
        () if named == Some(TimeUnit::Elapsed) || is_calibration && !earliest.is_time_of_day => TimeUnit::Elapsed,
        () if moments.iter().any(|(_, moment)| moment.seconds > DAY_S) => TimeUnit::Elapsed,
        () if named == Some(TimeUnit::Clock) || setting.has_start || earliest.is_time_of_day || passes_midnight => {
            TimeUnit::Clock
        }
        () if earliest.seconds == 0.0 || setting.clock_s == 0.0 => TimeUnit::Elapsed,
        () if earliest.seconds == setting.clock_s
            || text.starts_with('0') && !text.starts_with("0:") && !text.starts_with("00") =>
        {
            TimeUnit::Clock
        }
        () => {
            let clock = words::clock(setting.clock_s);
            let question =
                format!("is {} a time of day, or the time since the model's start at {clock}?", quoted(text));
            return (Some(TimeUnit::Clock), Some(question));
        }
    };
    (Some(unit), None)
}
