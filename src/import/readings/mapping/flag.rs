//! A mapping as one line of text: `node=site,time=date+time,value=result`.

use super::{ColumnRole, Mapping};
use crate::error::{Result, quoted, refuse};
use crate::import::readings::cell::count::TimeUnit;
use crate::import::readings::table::Table;
use crate::words;

const KEYS: [(&str, ColumnRole); 7] = [
    ("node", ColumnRole::Node),
    ("time", ColumnRole::Time),
    ("value", ColumnRole::Value),
    ("sensors", ColumnRole::Sensor),
    ("qualifier", ColumnRole::Qualifier),
    ("unit", ColumnRole::Unit),
    ("quantity", ColumnRole::Quantity),
];
/// Its value is a quantity's name, which may hold commas, so it comes last.
const KEEP: &str = "keep=";

/// By its heading, or else by its number or its letter.
fn find(table: &Table, name: &str) -> Option<usize> {
    let headed = |names: &[String]| names.iter().position(|heading| heading.eq_ignore_ascii_case(name));
    let number = match name.as_bytes() {
        [letter @ (b'A'..=b'Z' | b'a'..=b'z')] => Some(usize::from(letter.to_ascii_uppercase() - b'A')),
        _ => name.trim_start_matches('#').parse::<usize>().ok().and_then(|number| number.checked_sub(1)),
    };
    let exact = table.headings.iter().position(|heading| heading == name);
    exact.or(headed(&table.headings)).or(headed(&table.names)).or(number.filter(|&at| at < table.headings.len()))
}

impl Mapping {
    /// With neither a node nor sensors named, every other column is a sensor.
    pub(in crate::import::readings) fn from_flag(text: &str, table: &Table) -> Result<Self> {
        let mut mapping = Self { roles: vec![ColumnRole::Unused; table.headings.len()], ..Self::default() };
        let (text, quantity) = text.split_once(KEEP).map_or((text, None), |(rest, name)| (rest, Some(name.trim())));
        mapping.quantity = quantity.map(str::to_owned);
        for part in text.split(',').filter(|part| !part.trim().is_empty()) {
            let (key, names) = part.split_once('=').map_or((part, ""), |(key, names)| (key.trim(), names.trim()));
            if key == "time-unit" {
                let Some(unit) = TimeUnit::named(names) else {
                    refuse!(
                        "{} is no unit of time. Use s, min, h, days, steps, clock, elapsed, unix or spreadsheet.",
                        quoted(names)
                    );
                };
                mapping.time_unit = Some(unit);
                continue;
            }
            let Some(&(_, role)) = KEYS.iter().find(|(known, _)| *known == key) else {
                let keys = KEYS.map(|(key, _)| key).join(", ");
                refuse!(
                    "The columns cannot have {}. Write KEY=COLUMN, with the keys {keys}, time-unit and keep.",
                    quoted(part)
                );
            };
            for name in
                if find(table, names).is_some() { vec![names] } else { names.split('+').map(str::trim).collect() }
            {
                let Some(column) = find(table, name) else {
                    let all: Vec<_> = (0..table.headings.len()).map(|at| table.name_of(at)).collect();
                    refuse!("The file has no column {}. It has {}.", quoted(name), words::list(&all, "and", 12));
                };
                if std::mem::replace(&mut mapping.roles[column], role) != ColumnRole::Unused {
                    refuse!("The column {} is given two roles.", table.name_of(column));
                }
            }
        }
        if !mapping.roles.iter().any(|role| matches!(role, ColumnRole::Node | ColumnRole::Value | ColumnRole::Sensor)) {
            mapping
                .roles
                .iter_mut()
                .filter(|role| **role == ColumnRole::Unused)
                .for_each(|role| *role = ColumnRole::Sensor);
        }
        Ok(mapping)
    }

    pub(in crate::import::readings) fn to_flag(&self, table: &Table) -> String {
        let name = |&column: &usize| {
            let heading = &table.headings[column];
            let is_plain =
                !heading.is_empty() && !heading.contains([',', '+', '=']) && find(table, heading) == Some(column);
            if is_plain { heading.clone() } else { format!("#{}", column + 1) }
        };
        let used = KEYS.into_iter().filter(|(_, role)| self.roles.contains(role));
        let mut parts: Vec<_> = used
            .map(|(key, role)| format!("{key}={}", self.columns(role).iter().map(name).collect::<Vec<_>>().join("+")))
            .collect();
        parts.extend(self.time_unit.map(|unit| format!("time-unit={}", unit.name())));
        parts.extend(self.quantity.as_ref().map(|quantity| format!("{KEEP}{quantity}")));
        parts.join(",")
    }
}
