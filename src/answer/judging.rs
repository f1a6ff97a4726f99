//! Reaches the verdict: was there a spill, and who is named for it?

use super::alarm::Alarm;
use super::posterior::Posterior;
use super::verdict::{Finding, Verdict};
use crate::case::Case;
use crate::sort::sort_by_key;

/// The paper's rule: a source is named when it is more probable than not.
const NAMED: f64 = 0.5;
/// A group must be this likely to have poured, or a low λ would accuse everyone of being an idle source.
const LEAST_EVIDENCE: f64 = 0.3;
/// On a real network, an alarm is unconfirmed unless a spill is less likely than the first or more than the second.
const DISMISSED: f64 = 0.05;
const CONFIRMED: f64 = 0.95;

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
