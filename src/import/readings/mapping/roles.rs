//! A mapping: the role of each column.

use serde::{Deserialize, Serialize};

use crate::error::quoted;
use crate::import::readings::cell::count::TimeUnit;
use crate::import::readings::table::Table;
use crate::words;

/// What a column is used for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ColumnRole {
    /// Nothing.
    Unused,
    /// The node, or the name of a site.
    Node,
    /// The time, or a part of it.
    Time,
    /// The reading. With a node and no value, every row is a positive.
    Value,
    /// `<`, `>` or a word such as `bad`, which modifies the value.
    Qualifier,
    /// What was measured, where rows of several quantities share the value's column.
    Quantity,
    /// The value's unit.
    Unit,
    /// The readings of the site that the heading names.
    Sensor,
}

/// How a table is read.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Mapping {
    /// One for each column.
    pub roles: Vec<ColumnRole>,
    /// The quantity whose rows are read.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub quantity: Option<String>,
    /// What a lone column of times counts. Dates need none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub time_unit: Option<TimeUnit>,
}

impl Mapping {
    pub(crate) fn columns(&self, role: ColumnRole) -> Vec<usize> {
        (0..self.roles.len()).filter(|&at| self.roles[at] == role).collect()
    }

    pub(crate) fn column(&self, role: ColumnRole) -> Option<usize> {
        self.roles.iter().position(|&other| other == role)
    }

    /// Why it cannot be used on a table, if it cannot.
    pub(crate) fn flaw(&self, table: &Table) -> Option<&'static str> {
        let count = |role| self.columns(role).len();
        let flaws = [
            (self.roles.len() != table.headings.len(), "The mapping needs one role for each column."),
            (count(ColumnRole::Time) == 0, "Which column holds the time?"),
            (
                count(ColumnRole::Node) + count(ColumnRole::Sensor) == 0,
                "Which column holds the node, or which columns are sensors?",
            ),
            (
                count(ColumnRole::Sensor) > 0 && count(ColumnRole::Node) + count(ColumnRole::Value) > 0,
                "Either each sensor has a column of its own, or there is one column of nodes and one of values.",
            ),
            (
                [ColumnRole::Node, ColumnRole::Value, ColumnRole::Quantity, ColumnRole::Unit]
                    .into_iter()
                    .any(|role| count(role) > 1),
                "Only one column each can hold the node, the value, the quantity and the unit.",
            ),
        ];
        flaws.into_iter().find_map(|(is_flawed, flaw)| is_flawed.then_some(flaw))
    }

    /// `Node from "site", time from "date collected", value from "result". Not used: "flag".`
    pub(crate) fn describe(&self, table: &Table) -> String {
        let names =
            |role| words::list(&self.columns(role).iter().map(|&at| table.name_of(at)).collect::<Vec<_>>(), "and", 8);
        let roles = [
            (ColumnRole::Node, "node"),
            (ColumnRole::Time, "time"),
            (ColumnRole::Value, "value"),
            (ColumnRole::Sensor, "one sensor each"),
            (ColumnRole::Qualifier, "qualifier"),
            (ColumnRole::Unit, "unit"),
        ];
        let used = roles.into_iter().filter(|(role, _)| self.roles.contains(role));
        let mut sentence =
            used.map(|(role, what)| format!("{what} from {}", names(role))).collect::<Vec<_>>().join(", ");
        if let Some(quantity) = self.quantity.as_ref().filter(|_| self.roles.contains(&ColumnRole::Quantity)) {
            sentence += &format!(", in the rows where {} is {}", names(ColumnRole::Quantity), quoted(quantity));
        }
        let unused = if self.roles.contains(&ColumnRole::Unused) {
            format!(" Not used: {}.", names(ColumnRole::Unused))
        } else {
            String::new()
        };
        format!("{}.{unused}", words::capitalised(&sentence))
    }
}
