//! The kind of answer, and who is named in it.

use serde::Serialize;

use super::alarm::Alarm;

/// The kind of answer.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Finding {
    /// There is nothing to go on.
    NoReadings,
    /// No reading is positive. That says nothing of what the sensors cannot see.
    Clean,
    /// The positive readings are more probably errors than a spill.
    NoSource,
    /// There is probably a source, but no group passes one half.
    Unclear,
    /// One or more groups pass one half.
    Sources,
    /// On a real network, the positives may be a spill or a fault. Any group named is named on the assumption that
    /// they are real.
    Unconfirmed,
}

/// Who is named, and how to say it.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Verdict {
    /// The kind of answer.
    pub finding: Finding,
    /// The positions of the groups named.
    pub groups: Vec<usize>,
    /// A few words, such as `1 + 2`, which are the same whenever the same groups are named.
    pub label: String,
    /// The whole answer.
    pub sentence: String,
    /// The positives that the finding is about, the earliest first.
    pub alarms: Vec<Alarm>,
}
