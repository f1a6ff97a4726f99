//! What a column's cells could be, from a sample of its rows.

use std::collections::HashSet;

use crate::import::readings::cell::calendar::{Moment, zone_offset};
use crate::import::readings::cell::count::{self, TimeUnit};
use crate::import::readings::cell::{unit, written};
use crate::import::readings::heading::{self, Hint};
use crate::import::readings::sites::Sites;
use crate::import::readings::table::{Row, Table};

/// The first rows are all looked at, and as many again from the rest.
const SAMPLED: usize = 600;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Empty,
    DateAndTime,
    Date,
    /// h:mm.
    Clock,
    /// AM or PM.
    HalfDay,
    /// UTC or +01:00.
    Zone,
    Number,
    Text,
}

#[derive(Debug)]
pub struct Profile<'a> {
    pub column: usize,
    pub hint: Option<Hint>,
    /// Whether its heading has a unit of concentration.
    pub has_unit: bool,
    says_if_detected: bool,
    pub time_unit: Option<TimeUnit>,
    /// Those of the sampled rows, empty ones too.
    pub cells: Vec<&'a str>,
    pub form: Form,
    pub distinct: usize,
    /// The share of the cells that name nodes.
    pub sites: f64,
    /// Whether most cells are readings.
    pub has_values: bool,
}

pub fn sample<'a>(table: &'a Table) -> Vec<&'a Row<'a>> {
    let stride = table.rows.len() / SAMPLED + 1;
    table.rows.iter().take(SAMPLED).chain(table.rows.iter().skip(SAMPLED).step_by(stride)).collect()
}

fn form_of(cell: &str, hint: Option<Hint>) -> Form {
    let of_digits = Moment::of_digits(cell).filter(|_| hint == Some(Hint::Time));
    match of_digits.or_else(|| Moment::parse(cell)) {
        _ if of_digits.is_none() && count::parse_either(cell).is_some() => Form::Number,
        Some(Moment { date: None, .. }) => Form::Clock,
        Some(Moment { seconds: 0.0, .. }) => Form::Date,
        Some(_) => Form::DateAndTime,
        None if ["am", "pm"].iter().any(|half| half.eq_ignore_ascii_case(cell)) => Form::HalfDay,
        None if cell.len() > 2 && zone_offset(cell).is_some() => Form::Zone,
        None => Form::Text,
    }
}

impl<'a> Profile<'a> {
    pub fn new(table: &Table, rows: &[&'a Row], column: usize, sites: &Sites) -> Self {
        let cells: Vec<_> = rows.iter().map(|row| row.cell(column)).collect();
        let filled: Vec<_> =
            cells.iter().copied().filter(|cell| !written::is_missing(cell) || sites.knows(cell)).collect();
        let share = |count: usize| count as f64 / filled.len().max(1) as f64;
        let heading = &table.headings[column];
        let hint = heading::hint(heading);
        let form_of = |cell: &&str| match form_of(cell, hint) {
            Form::Zone if sites.knows(cell) => Form::Text,
            form => form,
        };
        let forms: Vec<_> = filled.iter().map(form_of).collect();
        let share_of = |wanted: &[Form]| share(forms.iter().filter(|form| wanted.contains(form)).count());
        let form = match [Form::Clock, Form::HalfDay, Form::Zone, Form::Number]
            .into_iter()
            .find(|&form| share_of(&[form]) > 0.5)
        {
            _ if filled.is_empty() => Form::Empty,
            // Midnight is often written as a bare date.
            _ if share_of(&[Form::Date, Form::DateAndTime]) > 0.5 => {
                if forms.contains(&Form::DateAndTime) {
                    Form::DateAndTime
                } else {
                    Form::Date
                }
            }
            found => found.unwrap_or(Form::Text),
        };
        Self {
            column,
            hint,
            has_unit: unit::in_heading(heading).is_some(),
            says_if_detected: heading::mentions(heading, "detect detected")
                && !heading::mentions(heading, "non not no"),
            time_unit: heading::time_unit(heading),
            form,
            distinct: filled.iter().collect::<HashSet<_>>().len(),
            sites: share(filled.iter().filter(|cell| sites.knows(cell)).count()),
            has_values: share(filled.iter().filter(|cell| written::is_value(cell)).count()) >= 0.5,
            cells,
        }
    }

    pub fn numbers(&self) -> impl Iterator<Item = f64> + '_ {
        self.cells.iter().filter_map(|cell| Some(count::parse_either(cell)?.0))
    }

    pub fn is_flags(&self) -> bool {
        self.cells.iter().all(|cell| matches!(*cell, "" | "0" | "1"))
    }

    /// Whether it numbers the rows.
    pub fn is_serial(&self) -> bool {
        let first: Vec<_> = self.numbers().take(SAMPLED).collect();
        first.len() > 3 && first.windows(2).all(|pair| pair[1] == pair[0] + 1.0)
    }

    /// Whether it holds qualifiers. A bare yes or no could be about anything, so that needs its heading too.
    pub fn qualifies(&self) -> bool {
        if self.numbers().next().is_some() {
            return false;
        }
        let filled = || self.cells.iter().filter(|cell| !cell.is_empty());
        let known: Vec<_> = filled().filter_map(|cell| written::qualifies(cell, self.says_if_detected)).collect();
        let has = |word: &str| self.cells.iter().any(|cell| cell.eq_ignore_ascii_case(word));
        has("<")
            || has("u") && self.cells.iter().all(|cell| cell.len() < 3) && self.sites == 0.0
            || 2 * known.len() > filled().count() && (known.contains(&true) || has("good"))
    }
}
