//! Readings files, as loggers and spreadsheets write them. What could be read in two ways is asked about.

mod calendar;
mod header;
mod layout;
mod number;
mod table;
mod time;
mod value;

use serde::{Deserialize, Serialize};

use super::grid::{self, Reading};
use super::{Case, NodeIndex};
use crate::error::refuse;
use crate::{Error, Result, limits, words};
use layout::Layout;
use table::{Delimiter, Table};
pub use time::parse_time;

const PREVIEW_ROWS: usize = 6;

/// What a readings file may leave unsaid.
#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(default)]
#[non_exhaustive]
pub struct ReadingsOptions {
    /// Seconds in a step. By default, the readings' spacing.
    pub step_s: Option<f64>,
    /// The date and time of the model's time 0.
    pub start: Option<String>,
    /// A concentration above this is positive.
    pub threshold: Option<f64>,
    /// How to read a date such as 03/04/2025.
    pub date_order: Option<DateOrder>,
    /// How to read a number such as 1,234.
    pub decimal_mark: Option<DecimalMark>,
}

/// The option that would settle how to read a file.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Question {
    /// [`ReadingsOptions::start`]
    Start,
    /// [`ReadingsOptions::threshold`]
    Threshold,
    /// [`ReadingsOptions::date_order`]
    DateOrder,
    /// [`ReadingsOptions::decimal_mark`]
    DecimalMark,
}

/// Which of day and month comes first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum DateOrder {
    /// Day, month, year.
    Dmy,
    /// Month, day, year.
    Mdy,
}

/// What stands between a number's whole part and its fraction.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum DecimalMark {
    /// 1.5
    Point,
    /// 1,5
    Comma,
}

/// A case with new readings, and how they were understood.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct ReadingsImport {
    /// If it is imported and its step changed, its pipes are gone until its flows are directed again.
    pub case: Case,
    /// The layout, times, values and step, a sentence each.
    pub summary: Vec<String>,
    /// What was assumed, merged or left out.
    pub warnings: Vec<String>,
    /// The first readings of the file.
    pub preview: Vec<SampleRow>,
}

/// One reading, as written and as understood.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct SampleRow {
    /// Counted from 1.
    pub line: usize,
    /// The node's ID.
    pub node: String,
    /// As written.
    pub time_text: String,
    /// Seconds from the model's start.
    pub time_s: f64,
    /// As written.
    pub value_text: String,
    /// `None` if missing.
    pub positive: Option<bool>,
}

/// Replaces the case's sensors with those of a readings file.
pub fn read_readings(text: &str, case: &Case, options: &ReadingsOptions) -> Result<ReadingsImport> {
    limits::check_file_size(text.len())?;
    if options.threshold.is_some_and(|threshold| !(threshold.is_finite() && threshold >= 0.0)) {
        refuse!("The threshold must be a finite number, 0 or more.");
    }
    let text = table::cleaned(text)?;
    limits::check(
        text.bytes().filter(|&byte| byte == b'\n').count(),
        limits::ROWS,
        "rows in this file",
        "Keep the hours around the event, or log less often.",
    )?;
    let index = case.node_index()?;
    let mut first_fault = None;
    for delimiter in Delimiter::plausible(&text) {
        match read_table(&Table::new(&text, delimiter, &index), case, &index, options) {
            Err(fault @ (Error::Invalid(_) | Error::Line { .. })) => first_fault = first_fault.or(Some(fault)),
            settled => return settled,
        }
    }
    Err(first_fault.unwrap_or_else(layout::unrecognised))
}

fn read_table(table: &Table, case: &Case, index: &NodeIndex, options: &ReadingsOptions) -> Result<ReadingsImport> {
    let layout = Layout::new(table, index)?;
    let mut warnings = Vec::new();
    let step_s = if case.epanet.is_some() { options.step_s } else { case.step_s.or(options.step_s) };
    let (times, time_form) = time::read(&layout, options, step_s, &mut warnings)?;
    let values = value::read(&layout, options, &mut warnings)?;

    let understood = layout.entries.iter().zip(times).zip(&values.each);
    let readings: Vec<_> =
        understood.map(|((entry, time_s), &value)| Reading { node: entry.node, time_s, value }).collect();
    if readings.iter().all(|reading| reading.value.positive.is_none()) {
        refuse!("The file holds no readings: every value is missing.");
    }
    let mut placed = grid::place(case, &readings, step_s, &mut warnings)?;
    grid::alarms_first(&mut placed.sensors);
    (placed.detection_limit, placed.truth, placed.dosing) = (values.threshold, Vec::new(), None);

    let sample = |(entry, reading): (&layout::Entry, &Reading)| SampleRow {
        line: entry.row.number,
        node: case.nodes[entry.node].id.clone(),
        time_text: entry.time.to_owned(),
        time_s: reading.time_s,
        value_text: entry.value.to_owned(),
        positive: reading.value.positive,
    };
    let summary = vec![
        format!("{}, separated by {}.", layout.description, table.delimiter.name()),
        format!("Times are {time_form}."),
        format!("Values are {}.", values.form),
        format!(
            "{} over {} of {}, with {}.",
            words::count(placed.sensors.len(), "sensor"),
            words::count(placed.steps(), "step"),
            words::duration(placed.step_s.unwrap_or(1.0)),
            words::count(placed.positives(), "positive reading"),
        ),
    ];
    let preview = layout.entries.iter().zip(&readings).take(PREVIEW_ROWS).map(sample).collect();
    Ok(ReadingsImport { case: placed, summary, warnings, preview })
}
