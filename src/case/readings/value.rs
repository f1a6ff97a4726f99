//! Turns a column of values into clean, contaminated or missing.

use super::layout::{Entry, Layout};
use super::{DecimalMark, Question, ReadingsOptions, number};
use crate::case::grid::Value;
use crate::error::quoted;
use crate::{Error, Result, words};

const YES: [&str; 13] =
    ["true", "t", "yes", "y", "positive", "pos", "detected", "wahr", "vrai", "verdadero", "ja", "oui", "si"];
const NO: [&str; 17] = [
    "false",
    "f",
    "no",
    "n",
    "negative",
    "neg",
    "clean",
    "nd",
    "n.d.",
    "bdl",
    "<lod",
    "not detected",
    "falsch",
    "faux",
    "falso",
    "nein",
    "non",
];
const MISSING: [&str; 12] = ["", "?", "-", "–", "—", "na", "n/a", "#n/a", "nan", "null", "none", "missing"];

pub struct Values {
    pub each: Vec<Value>,
    /// The threshold, if the values are concentrations.
    pub threshold: Option<f64>,
    /// A phrase for how they were read.
    pub form: String,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Written {
    Missing,
    Flag(bool),
    Number(f64),
    Below(f64),
    Above(f64),
}

fn without_bound(text: &str) -> &str {
    text.trim_start_matches(['<', '>', '≤', '≥', '=', ' '])
}

fn parse(text: &str, mark: DecimalMark) -> Option<Written> {
    if let Some(number) = number::parse(without_bound(text), mark) {
        return Some(match text.chars().next() {
            Some('<' | '≤') => Written::Below(number),
            Some('>' | '≥') => Written::Above(number),
            _ => Written::Number(number),
        });
    }
    let is_among = |known: &[&str]| known.iter().any(|word| word.eq_ignore_ascii_case(text));
    let meanings = [(&YES[..], Written::Flag(true)), (&NO, Written::Flag(false)), (&MISSING, Written::Missing)];
    meanings.into_iter().find_map(|(known, meaning)| is_among(known).then_some(meaning))
}

pub fn is_value(text: &str) -> bool {
    number::is_number(without_bound(text)) || parse(text, DecimalMark::Point).is_some()
}

pub fn read(layout: &Layout, options: &ReadingsOptions, warnings: &mut Vec<String>) -> Result<Values> {
    let cells = layout.entries.iter().map(|entry| (entry.row, without_bound(entry.value)));
    let mark = number::decimal_mark(cells, layout.delimiter, options.decimal_mark)?;
    let written = layout.entries.iter().map(|entry| read_one(entry, mark)).collect::<Result<Vec<_>>>()?;
    let is_concentration =
        |value: &Written| !matches!(value, Written::Missing | Written::Flag(_) | Written::Number(0.0 | 1.0));
    let threshold = match (written.iter().position(is_concentration), options.threshold) {
        (Some(at), None) => {
            let (line, value) = (layout.entries[at].row.number, quoted(layout.entries[at].value));
            let message = format!(
                "Line {line}: the value {value} is a concentration. Above what threshold is a reading positive?"
            );
            return Err(Error::Unsettled { question: Question::Threshold, message });
        }
        (None, Some(threshold)) if threshold >= 1.0 => {
            warnings.push(
                "Every value is 0 or 1, so they were read as no and yes, and the threshold was not used.".to_owned(),
            );
            None
        }
        (found, threshold) => found.and(threshold),
    };
    let limit = threshold.unwrap_or(0.5);
    let understand = |&value: &Written| match value {
        Written::Flag(positive) => Value { positive: Some(positive), concentration: None },
        Written::Number(number) => Value { positive: Some(number > limit), concentration: threshold.and(Some(number)) },
        Written::Below(bound) if bound <= limit => Value { positive: Some(false), concentration: None },
        Written::Above(bound) if bound >= limit => Value { positive: Some(true), concentration: None },
        _ => Value::default(),
    };
    let each: Vec<_> = written.iter().map(understand).collect();
    let unsure: Vec<_> =
        (0..each.len()).filter(|&at| each[at].positive.is_none() && written[at] != Written::Missing).collect();
    if let Some(first) = unsure.first().map(|&at| &layout.entries[at]) {
        let (count, value, line) = (words::count(unsure.len(), "value"), quoted(first.value), first.row.number);
        warnings.push(format!(
            "Taken as missing: {count} that could lie either side of the threshold, such as {value} on line {line}."
        ));
    }
    let form =
        threshold.map_or("yes or no".to_owned(), |threshold| format!("concentrations, positive above {threshold}"));
    Ok(Values { each, threshold, form })
}

fn read_one(entry: &Entry, mark: DecimalMark) -> Result<Written> {
    let fault = |cause: &str| entry.row.fault(format!("the value {} {cause}", quoted(entry.value)));
    match parse(entry.value, mark) {
        None => Err(fault("is not 0 or 1, yes or no, or a finite concentration.")),
        Some(Written::Number(..0.0) | Written::Below(..0.0) | Written::Above(..0.0)) => {
            Err(fault("is negative. Leave the cell empty if the reading is missing."))
        }
        Some(written) => Ok(written),
    }
}
