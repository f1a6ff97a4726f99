//! Applies a mapping: each reading's row, site and value, as written.

use std::collections::HashMap;

use super::cell::number;
use super::cell::written::{self, Written};
use super::mapping::{Mapping, Role};
use super::options::DecimalMark;
use super::table::{Delimiter, Row, Table};
use crate::error::{Result, quoted};
use crate::limits;

/// Grams in each unit of mass, where a file gives concentrations in more than one.
const MASSES: [(&str, f64); 9] = [
    ("g/l", 1.0),
    ("mg/l", 1e-3),
    ("ppm", 1e-3),
    ("ug/l", 1e-6),
    ("µg/l", 1e-6),
    ("μg/l", 1e-6),
    ("ppb", 1e-6),
    ("ng/l", 1e-9),
    ("ppt", 1e-9),
];

pub struct Entry<'a> {
    pub row: &'a Row<'a>,
    /// Its position among the sites.
    pub site: usize,
    pub text: &'a str,
    /// `None` if it cannot be read.
    pub written: Option<Written>,
}

pub struct Entries<'a> {
    pub each: Vec<Entry<'a>>,
    /// The names, in the file's order.
    pub sites: Vec<&'a str>,
    /// That of the values, if a column gives it.
    pub unit: Option<&'a str>,
}

impl<'a> Entries<'a> {
    pub fn new(table: &'a Table<'a>, mapping: &Mapping, mark: Option<DecimalMark>) -> Result<Self> {
        let (sensors, [node, value, quantity]) =
            (mapping.columns(Role::Sensor), [Role::Node, Role::Value, Role::Quantity].map(|role| mapping.column(role)));
        limits::check(
            table.rows.len() * sensors.len(),
            limits::READINGS,
            "cells of readings",
            "Use a shorter record.",
        )?;
        let mut entries =
            Self { each: Vec::new(), sites: sensors.iter().map(|&at| table.names[at].as_str()).collect(), unit: None };
        let mut site_of = HashMap::new();
        for row in
            table.rows.iter().filter(|row| quantity.is_none_or(|at| Some(row.cell(at)) == mapping.quantity.as_deref()))
        {
            if table.delimiter == Delimiter::SPACES && node.is_none() && row.cells.len() < table.headings.len() {
                return Err(row.fault("a cell is absent, and spaces do not show which. Write ? for a missing value."));
            }
            let entry = |site, text| Entry { row, site, text, written: None };
            entries.each.extend(sensors.iter().enumerate().map(|(site, &at)| entry(site, row.cell(at))));
            if let Some(name) = node.map(|at| row.cell(at)) {
                let site = *site_of.entry(name).or_insert(entries.sites.len());
                entries.sites.extend((site == entries.sites.len()).then_some(name));
                entries.each.push(entry(site, value.map_or("yes", |at| row.cell(at))));
            }
        }
        let cells = entries.each.iter().map(|entry| (entry.row, written::without_bound(entry.text)));
        let (mark, qualifiers) =
            (number::decimal_mark(cells, table.delimiter, mark)?, mapping.columns(Role::Qualifier));
        for entry in &mut entries.each {
            entry.written = Written::parse(entry.text, mark);
            for qualifier in qualifiers.iter().map(|&at| entry.row.cell(at)) {
                let fault = || {
                    entry
                        .row
                        .fault(format!("{} is no qualifier that is known, such as <, > or bad.", quoted(qualifier)))
                };
                entry.written =
                    entry.written.map(|written| written.qualified(qualifier).ok_or_else(fault)).transpose()?;
            }
        }
        if let Some(column) = mapping.column(Role::Unit) {
            entries.use_one_unit(column)?;
        }
        Ok(entries)
    }

    /// Converts every number to the unit of the first.
    fn use_one_unit(&mut self, column: usize) -> Result<()> {
        let grams =
            |unit: &str| MASSES.iter().find(|(name, _)| name.eq_ignore_ascii_case(unit)).map(|&(_, grams)| grams);
        for Entry { row, written, .. } in self.each.iter_mut().filter(|entry| !entry.row.cell(column).is_empty()) {
            let Some(Written::Number(number) | Written::Below(number) | Written::Above(number)) = written else {
                continue;
            };
            let (own, first) = (row.cell(column), *self.unit.get_or_insert(row.cell(column)));
            match grams(own).zip(grams(first)) {
                _ if own.eq_ignore_ascii_case(first) => {}
                // Rounded, so that 50 µg/L is exactly 0.05 mg/L.
                Some((own, first)) => *number = format!("{:.12e}", *number * own / first).parse().unwrap_or(*number),
                None => {
                    let (own, first) = (quoted(own), quoted(first));
                    return Err(row.fault(format!(
                        "the unit {own} cannot be turned into {first}, that of the first reading. Keep one quantity."
                    )));
                }
            }
        }
        Ok(())
    }
}
