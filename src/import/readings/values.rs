//! Turns written values into clean, contaminated or missing.

use super::cell::number;
use super::cell::written::{Written, is_sentinel};
use super::entries::{Entries, Entry};
use super::level;
use super::options::{Direction, ReadingsOptions};
use crate::case::grid::Value;
use crate::error::{Question, Result, quoted, refuse};
use crate::words;

/// The same, except that these could be readings.
const SUSPECTS: [f64; 5] = [999.9, 9999.0, 99999.0, 32767.0, 65535.0];
/// A probe may drift under zero by the threshold, or by this share of its highest reading.
const DRIFT: f64 = 0.1;

/// How values become positives.
#[derive(Debug, Default)]
pub struct Scale {
    /// `None` if the values are yes or no.
    pub threshold: Option<f64>,
    /// By site, if the values are changes from a usual level.
    pub levels: Vec<Option<f64>>,
    pub direction: Option<Direction>,
    /// Numbers from here up to 0 are drift.
    floor: f64,
}

pub fn number_of(entry: &Entry) -> Option<f64> {
    match entry.written {
        Some(Written::Number(number)) if !is_sentinel(number) => Some(number),
        _ => None,
    }
}

impl Scale {
    /// `kept` are the entries at nodes, in the order of time. Without a threshold, the levels are only for show.
    pub fn with_levels(sites: usize, kept: &[&Entry], options: &ReadingsOptions) -> Result<Self> {
        let mut records = vec![Vec::new(); sites];
        kept.iter().for_each(|entry| records[entry.site].extend(number_of(entry)));
        let change = options.threshold.unwrap_or(0.0);
        let floor = -records.iter().flatten().fold(change, |most, value| most.max(DRIFT * value));
        let fixed = match options.baseline.as_deref().map(str::trim) {
            None if options.direction != Some(Direction::Drop) => {
                return Ok(Self { floor, threshold: options.threshold, ..Self::default() });
            }
            None | Some("auto") => None,
            Some(text) => match number::parse_either(text) {
                None => refuse!("The baseline, {}, must be a number or auto.", quoted(text)),
                level => level,
            },
        };
        let opened: Vec<_> =
            records.iter().filter_map(|values| Some((fixed.or(level::opening(values))?, &values[..]))).collect();
        let direction = options.direction.unwrap_or_else(|| level::likelier_direction(&opened, change));
        let own = |values: &Vec<f64>| {
            options.threshold.map_or(level::opening(values), |change| level::usual(values, direction, change))
        };
        let levels = records.iter().map(|values| fixed.or_else(|| own(values))).collect();
        Ok(Self { threshold: options.threshold, levels, direction: Some(direction), floor })
    }

    /// Checks that every value can be read, and asks for a threshold if one is needed.
    pub fn new(sites: usize, kept: &[&Entry], options: &ReadingsOptions, warnings: &mut Vec<String>) -> Result<Self> {
        let mut scale = Self::with_levels(sites, kept, options)?;
        let fault =
            |entry: &Entry, cause: &str| Err(entry.row.fault(format!("the value {} {cause}", quoted(entry.text))));
        let unreadable = "is not 0 or 1, yes or no, or a finite concentration.";
        // A few words among numbers are a status. A column of them is something else.
        let has_numbers = kept.iter().any(|entry| number_of(entry).is_some());
        let words: Vec<_> = kept.iter().filter(|entry| entry.written == Some(Written::Status)).collect();
        if let Some(first) = words.first().filter(|_| !has_numbers && 20 * words.len() > kept.len()) {
            return fault(first, unreadable);
        }
        let mut concentration = None;
        for entry in kept {
            match entry.written {
                None => return fault(entry, unreadable),
                Some(Written::Number(number)) if is_sentinel(number) => {}
                Some(Written::Number(number) | Written::Below(number) | Written::Above(number))
                    if scale.direction.is_none() && number < scale.floor =>
                {
                    if options.threshold.is_some() || number.fract() == 0.0 {
                        return fault(
                            entry,
                            "is negative. Leave the cell empty if the reading is missing, or give a baseline.",
                        );
                    }
                    concentration = concentration.or(Some(entry));
                }
                Some(Written::Number(..=0.0 | 1.0)) if scale.direction.is_none() => {}
                Some(Written::Number(_) | Written::Below(_) | Written::Above(_)) => {
                    concentration = concentration.or(Some(entry))
                }
                Some(_) => {}
            }
        }
        match (concentration, options.threshold) {
            (Some(entry), None) => {
                let (line, value) = (entry.row.number, quoted(entry.text));
                let asked = if scale.direction.is_some() {
                    "How large a change from the usual level counts?"
                } else {
                    "Above what threshold is a reading positive?"
                };
                return Err(
                    Question::Threshold.ask(format!("Line {line}: the value {value} is a concentration. {asked}"))
                );
            }
            (None, Some(1.0..)) => {
                warnings.push(
                    "Every value is 0 or 1, so they were read as no and yes, and the threshold was not used."
                        .to_owned(),
                );
            }
            _ => {}
        }
        scale.threshold = concentration.and(options.threshold);
        scale.warn_of_missing(kept, warnings);
        let suspect = kept.iter().find(|entry| number_of(entry).is_some_and(|number| SUSPECTS.contains(&number)));
        warnings.extend(suspect.map(|entry| {
            let (value, line) = (quoted(entry.text), entry.row.number);
            format!(
                "The value {value} on line {line} was used. If it is a logger's code for no reading, empty its cell."
            )
        }));
        Ok(scale)
    }

    pub fn read(&self, entry: &Entry) -> Value {
        let (level, sign) = (
            self.levels.get(entry.site).copied().flatten().unwrap_or(0.0),
            self.direction.map_or(1.0, Direction::sign),
        );
        // Rounded, so that a fall from 0.8 to 0.7 is no more than 0.1.
        let change =
            |number: f64| if level == 0.0 { sign * number } else { (sign * (number - level) * 1e9).round() / 1e9 };
        let (limit, flag) =
            (self.threshold.unwrap_or(0.5), |positive| Value { positive: Some(positive), concentration: None });
        match entry.written {
            Some(Written::Flag(positive)) => flag(positive != (sign < 0.0 && self.threshold.is_some())),
            Some(Written::Number(number)) if !is_sentinel(number) => Value {
                positive: Some(change(number) > limit),
                concentration: self.threshold.map(|_| change(number).max(0.0)),
            },
            // A bound settles a reading only if all that it allows lies on one side.
            Some(written @ (Written::Below(bound) | Written::Above(bound))) => {
                match matches!(written, Written::Above(_)) == (sign > 0.0) {
                    true if change(bound) >= limit => flag(true),
                    false if change(bound) <= limit => flag(false),
                    _ => Value::default(),
                }
            }
            _ => Value::default(),
        }
    }

    fn warn_of_missing(&self, kept: &[&Entry], warnings: &mut Vec<String>) {
        let unread =
            kept.iter().filter(|entry| entry.written != Some(Written::Missing) && self.read(entry).positive.is_none());
        let (bounds, statuses): (Vec<&&Entry>, Vec<_>) =
            unread.partition(|entry| matches!(entry.written, Some(Written::Below(_) | Written::Above(_))));
        for (entries, kind) in
            [(bounds, "that could lie either side of the threshold"), (statuses, "with a status in place of a reading")]
        {
            let mut examples: Vec<&Entry> = Vec::new();
            for &&entry in &entries {
                if examples.len() < 4 && examples.iter().all(|known| known.text != entry.text) {
                    examples.push(entry);
                }
            }
            let examples: Vec<_> =
                examples.iter().map(|entry| format!("{} on line {}", quoted(entry.text), entry.row.number)).collect();
            let (count, examples) = (words::count(entries.len(), "value"), words::list(&examples, "and", 4));
            warnings.extend(
                (!entries.is_empty()).then(|| format!("Taken as missing: {count} {kind}, such as {examples}.")),
            );
        }
    }

    /// A phrase for how the values were read.
    pub fn describe(&self, entries: &Entries) -> String {
        let Some(threshold) = self.threshold else { return "yes or no".to_owned() };
        let unit = entries.unit.map_or(String::new(), |unit| format!(" {unit}"));
        let Some(direction) = self.direction else {
            return format!("concentrations, positive above {threshold}{unit}");
        };
        let level = |(site, level): (&&str, &Option<f64>)| Some(format!("{} at {site}", (*level)?));
        let levels: Vec<_> = entries.sites.iter().zip(&self.levels).filter_map(level).collect();
        let moves = if direction == Direction::Rise { "rise" } else { "drop" };
        format!(
            "positive where they {moves} by over {threshold}{unit} from the usual level: {}",
            words::list(&levels, "and", 6)
        )
    }
}
