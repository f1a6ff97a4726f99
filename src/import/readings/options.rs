//! What the user can say of a readings file, and how a case remembers it.

use serde::{Deserialize, Serialize};

use super::cell::date::DateOrder;
use super::cell::number::DecimalMark;
use super::mapping::Mapping;
use super::table::Table;
use crate::case::{Case, Remembered, SiteMatch};
use crate::import::inp::ModelTimes;

/// What a readings file may leave unsaid.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(default)]
#[non_exhaustive]
pub struct ReadingsOptions {
    /// Seconds in a step. By default, the readings' spacing.
    pub step_s: Option<f64>,
    /// The date and time of the model's time 0. A date alone takes the model's `Start ClockTime`.
    pub start: Option<String>,
    /// A concentration above this is positive. With a baseline, a change larger than this is.
    pub threshold: Option<f64>,
    /// How to read a date such as 03/04/2025.
    pub date_order: Option<DateOrder>,
    /// How to read a number such as 1,234.
    pub decimal_mark: Option<DecimalMark>,
    /// Which column holds what, in place of the guess.
    pub mapping: Option<Mapping>,
    /// The same as text, such as `node=site,time=date+time,value=result`.
    pub columns: Option<String>,
    /// Names that are not node IDs, beside those that the case remembers.
    pub sites: Vec<SiteMatch>,
    /// The sensors' usual level: a number, or `auto` for each sensor's own.
    pub baseline: Option<String>,
    /// Which way contamination moves a reading from that level. By default, the way that the readings do move.
    pub direction: Option<Direction>,
    /// The name of a workbook's sheet.
    pub sheet: Option<String>,
    /// The clock of a bundled network, whose text is not in the case.
    pub model_times: Option<ModelTimes>,
}

/// How contamination shows in a reading.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Direction {
    /// As conductivity does.
    Rise,
    /// As chlorine does.
    Drop,
}

/// The options that hold for the next file with the same headings.
const LASTING: [&str; 6] = ["threshold", "date_order", "decimal_mark", "columns", "baseline", "direction"];

impl ReadingsOptions {
    /// Those that last, each with its value as JSON.
    fn answers(&self) -> Vec<[String; 2]> {
        let all = serde_json::to_value(self).unwrap_or_default();
        LASTING
            .iter()
            .filter(|&&name| !all[name].is_null())
            .map(|&name| [name.to_owned(), all[name].to_string()])
            .collect()
    }

    /// These options, and for what they leave out, the case's answers for a table like this one. Says if any was used.
    pub(super) fn recalling(&self, case: &Case, table: &Table) -> (Self, bool) {
        let is_alike = |known: &&Remembered| {
            known.headings == table.headings && table.headings.iter().any(|each| !each.is_empty())
        };
        let (mut all, mut is_used) = (serde_json::to_value(self).unwrap_or_default(), false);
        for [name, value] in case.remembered.iter().filter(is_alike).flat_map(|known| &known.answers) {
            if LASTING.contains(&name.as_str()) && all[name].is_null() {
                (all[name], is_used) = (serde_json::from_str(value).unwrap_or_default(), true);
            }
        }
        serde_json::from_value(all).map_or((self.clone(), false), |options| (options, is_used))
    }

    /// What the case should remember once the table has been read by `mapping`.
    pub(super) fn to_remember(&self, case: &Case, table: &Table, mapping: &Mapping) -> Option<Remembered> {
        let mut known = case.remembered.clone().unwrap_or_default();
        known.sites.retain(|old| self.sites.iter().all(|new| new.site != old.site));
        known.sites.extend(self.sites.iter().cloned());
        let columns = (self.mapping.is_some() || self.columns.is_some()).then(|| mapping.to_flag(table));
        let answers = Self { columns, ..self.clone() }.answers();
        if !answers.is_empty() {
            (known.headings, known.answers) = (table.headings.clone(), answers);
        }
        Some(known).filter(|known| *known != Remembered::default())
    }
}
