//! Applies a mapping: each reading's row, site and value, as written.

use std::collections::HashMap;

use super::cell::number::DecimalMark;
use super::cell::unit;
use super::cell::written::is_sentinel;
use super::cell::written::{self, Written};
use super::mapping::{ColumnRole, Mapping};
use super::table::{Delimiter, Row, Table};
use crate::error::{Result, quoted};
use crate::import::readings::marks::decimal_mark;
use crate::limits;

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
    /// That of the values, if the file gives it.
    pub unit: Option<&'a str>,
    pub warnings: Vec<String>,
}

impl<'a> Entries<'a> {
    pub fn new(table: &'a Table<'a>, mapping: &Mapping, mark: Option<DecimalMark>) -> Result<Self> {
        let (sensors, [node, value, quantity]) = (
            mapping.columns(ColumnRole::Sensor),
            [ColumnRole::Node, ColumnRole::Value, ColumnRole::Quantity].map(|role| mapping.column(role)),
        );
        limits::check(
            table.rows.len() * sensors.len(),
            limits::READINGS,
            "cells of readings",
            "Use a shorter record.",
        )?;
        let mut entries = Self {
            each: Vec::new(),
            sites: sensors.iter().map(|&at| table.names[at].as_str()).collect(),
            unit: None,
            warnings: Vec::new(),
        };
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
        let cells = entries.each.iter().map(|entry| (entry.row, written::digits_of(entry.text)));
        let (mark, qualifiers) = (decimal_mark(cells, table.delimiter, mark)?, mapping.columns(ColumnRole::Qualifier));
        let mut unknown = None;
        for entry in &mut entries.each {
            entry.written = Written::parse(entry.text, mark);
            for qualifier in qualifiers.iter().map(|&at| entry.row.cell(at)) {
                match entry.written.map(|written| written.qualified(qualifier)) {
                    Some(None) => unknown = unknown.or(Some((quoted(qualifier), entry.row.number))),
                    written => entry.written = written.flatten(),
                }
            }
        }
        entries.warnings.extend(unknown.map(|(qualifier, line)| {
            format!("A value whose qualifier is not known, such as {qualifier} on line {line}, was read as it stands.")
        }));
        let (column, of_sensor) =
            (mapping.column(ColumnRole::Unit), sensors.iter().map(|&at| unit::in_heading(&table.headings[at])));
        let (of_sensor, of_value): (Vec<_>, _) =
            (of_sensor.collect(), value.and_then(|at| unit::in_heading(&table.headings[at])));
        entries.use_one_unit(&|entry| {
            let beside = column.map(|at| entry.row.cell(at)).filter(|unit| !unit.is_empty());
            unit::split_off(entry.text).1.or(beside).or(of_sensor.get(entry.site).copied().flatten()).or(of_value)
        })?;
        Ok(entries)
    }

    /// Converts every number to the unit of the first.
    fn use_one_unit(&mut self, unit_of: &dyn Fn(&Entry<'a>) -> Option<&'a str>) -> Result<()> {
        let mut converted = None;
        for entry in &mut self.each {
            let (Some(own), Some(Written::Number(number) | Written::Below(number) | Written::Above(number))) =
                (unit_of(entry), &mut entry.written)
            else {
                continue;
            };
            let first = *self.unit.get_or_insert(own);
            match unit::grams(own).zip(unit::grams(first)) {
                _ if own.eq_ignore_ascii_case(first) || is_sentinel(*number) => {}
                Some((grams, first_grams)) => {
                    // Rounded, so that 50 µg/L is exactly 0.05 mg/L.
                    *number = format!("{:.12e}", *number * grams / first_grams).parse().unwrap_or(*number);
                    converted = converted.or((grams != first_grams).then_some((own, first)));
                }
                None => {
                    let (own, first) = (quoted(own), quoted(first));
                    return Err(entry.row.fault(format!(
                        "the unit {own} cannot be turned into {first}, that of the first reading. Keep one quantity."
                    )));
                }
            }
        }
        self.warnings.extend(converted.map(|(own, first)| {
            format!(
                "Values in {own} were turned into {first}, the first reading's unit. The threshold is in {first} too."
            )
        }));
        Ok(())
    }
}
