//! Was there a spill, and who is named for it?

use serde::Serialize;

use super::alarm::Alarm;
use super::posterior::Posterior;
use crate::case::Case;
use crate::sort::sort_by_key;

/// The paper's rule: a source is named when it is more probable than not.
const NAMED: f64 = 0.5;
/// A group must be this likely to have poured, or a low λ would accuse everyone of being an idle source.
const LEAST_EVIDENCE: f64 = 0.3;
/// On a real network, an alarm is unconfirmed unless a spill is less likely than the first or more than the second.
const DISMISSED: f64 = 0.05;
const CONFIRMED: f64 = 0.95;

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

impl Verdict {
    pub(super) fn no_readings() -> Self {
        let (groups, sentence, alarms) = Default::default();
        Self { finding: Finding::NoReadings, groups, label: "no readings".to_owned(), sentence, alarms }
    }

    /// All but the sentence. Readings from step `unjudged` on were not weighed.
    pub(super) fn reach(case: &Case, answer: &Posterior, unjudged: i32) -> Self {
        if case.sensors.iter().all(|sensor| sensor.known().next().is_none()) {
            return Self::no_readings();
        }
        let Posterior { groups, contamination, .. } = answer;
        let (all, standing) = (Alarm::all(case), Alarm::standing(case, unjudged));
        let is_real = case.epanet.is_some();
        let is_dismissed = all.is_empty() || is_real && *contamination < DISMISSED && standing.is_empty();
        let is_unconfirmed = is_real && *contamination < CONFIRMED;
        let is_named = |&at: &usize| match &groups[at] {
            _ if is_dismissed => false,
            group if is_unconfirmed => group.if_spill > NAMED,
            group => group.probability > NAMED && group.poured > LEAST_EVIDENCE,
        };
        let mut named: Vec<_> = (0..groups.len()).filter(is_named).collect();
        sort_by_key(&mut named, |&at| groups[at].nodes[0]);
        let short = |&at: &usize| {
            let ids: Vec<_> = groups[at].nodes.iter().map(|&node| case.nodes[node].id.as_str()).collect();
            if ids.len() > 3 { format!("{}/…", ids[0]) } else { ids.join("/") }
        };
        let (finding, label) = match () {
            () if all.is_empty() => (Finding::Clean, "none".to_owned()),
            () if is_dismissed => (Finding::NoSource, "none".to_owned()),
            () if is_unconfirmed => (Finding::Unconfirmed, "unconfirmed".to_owned()),
            () if !named.is_empty() => (Finding::Sources, named.iter().map(short).collect::<Vec<_>>().join(" + ")),
            () if *contamination > NAMED => (Finding::Unclear, "unclear".to_owned()),
            () => (Finding::NoSource, "none".to_owned()),
        };
        let alarms = if standing.is_empty() || finding == Finding::NoSource { all } else { standing };
        Self { finding, groups: named, label, sentence: String::new(), alarms }
    }
}
