//! The answer in one sentence.

use serde::Serialize;

use super::Group;
use crate::sort::sort_by_key;
use crate::{Case, words};

/// The paper's rule: a source is named when it is more probable than not.
const NAMED: f64 = 0.5;
/// From here up, the sentence drops its "probably".
const CONFIDENT: f64 = 0.9;
/// The readings must have raised a group this much over its idle probability, or a low λ would accuse everyone.
const LEAST_EVIDENCE: f64 = 0.3;

/// The kind of answer.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Finding {
    /// There is nothing to go on.
    NoReadings,
    /// No reading is positive.
    Clean,
    /// The positive readings are more probably errors than a spill.
    NoSource,
    /// There is probably a source, but no group passes one half.
    Unclear,
    /// One or more groups pass one half.
    Sources,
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
}

impl Verdict {
    pub(crate) fn new(case: &Case, groups: &[Group]) -> Self {
        let without_source = |finding, label: &str, sentence: &str| Self {
            finding,
            groups: Vec::new(),
            label: label.to_owned(),
            sentence: sentence.to_owned(),
        };
        if case.sensors.iter().all(|sensor| sensor.known().next().is_none()) {
            return without_source(Finding::NoReadings, "no readings", "There are no readings yet to go on.");
        }
        if !case.sensors.iter().any(|sensor| sensor.readings.contains('1')) {
            return without_source(Finding::Clean, "none", "No contamination: every reading is clean.");
        }
        let evidence = |group: &Group| ((group.probability - group.idle) / (1.0 - group.idle).max(1e-9)).max(0.0);
        let is_named = |&at: &usize| groups[at].probability > NAMED && evidence(&groups[at]) > LEAST_EVIDENCE;
        let mut named: Vec<_> = (0..groups.len()).filter(is_named).collect();
        if named.is_empty() && groups.iter().map(evidence).sum::<f64>() <= NAMED {
            let sentence = "No contamination: the positive readings are more likely sensor errors.";
            return without_source(Finding::NoSource, "none", sentence);
        }
        if named.is_empty() {
            let (first, chance) = leader(case, &groups[0]);
            let sentence = format!("The source is uncertain: the likeliest is {first}, at only {chance}.");
            return without_source(Finding::Unclear, "unclear", &sentence);
        }
        let sentence = accuse(case, &named.iter().map(|&at| &groups[at]).collect::<Vec<_>>());
        sort_by_key(&mut named, |&at| groups[at].nodes[0]);
        let short = |&at: &usize| {
            let ids = ids(case, &groups[at].nodes);
            if ids.len() > 3 { format!("{}/…", ids[0]) } else { ids.join("/") }
        };
        let label = named.iter().map(short).collect::<Vec<_>>().join(" + ");
        Self { finding: Finding::Sources, groups: named, label, sentence }
    }

    /// Says how many nodes stay in question, where the sentence would otherwise name too few.
    pub(super) fn add_credible_set(&mut self, case: &Case, groups: &[Group], size: usize, has_two_sources: bool) {
        let named: usize = self.groups.iter().map(|&at| groups[at].nodes.len()).sum();
        if !matches!(self.finding, Finding::Sources | Finding::Unclear) || size <= named {
            return;
        }
        let (first, chance) = leader(case, &groups[0]);
        self.sentence = if has_two_sources && self.groups.len() < 2 {
            format!("There are probably 2 sources, among {size} nodes: the likeliest is {first} ({chance}).")
        } else if self.finding == Finding::Unclear {
            format!("The source is uncertain: {size} nodes hold 95%, and the likeliest is {first} ({chance}).")
        } else {
            format!("{} The 95% set has {size} nodes.", self.sentence)
        };
    }
}

/// A group's name and probability. The ranking lists each twin's share, so a sum must say that it is one.
fn leader(case: &Case, group: &Group) -> (String, String) {
    let together = if group.nodes.len() > 1 { " together" } else { "" };
    (name(case, &group.nodes), words::percent(group.probability) + together)
}

fn accuse(case: &Case, named: &[&Group]) -> String {
    let hedge = if named.iter().all(|group| group.probability >= CONFIDENT) { "" } else { "probably " };
    if let [Group { nodes, probability, .. }] = named {
        let chance = words::percent(*probability);
        return match nodes.len() {
            1 => format!("The source is {hedge}{} ({chance}).", name(case, nodes)),
            count => {
                let members = words::list(&ids(case, nodes), "or", 8);
                format!(
                    "The source is {hedge}one of these {count} nodes ({chance}), which look alike to the sensors: {members}."
                )
            }
        };
    }
    let with_chance = |group: &&Group| format!("{} ({})", name(case, &group.nodes), words::percent(group.probability));
    let each: Vec<_> = named.iter().map(with_chance).collect();
    format!("There are {hedge}{} sources: {}.", named.len(), words::list(&each, "and", 4))
}

fn ids<'a>(case: &'a Case, nodes: &[usize]) -> Vec<&'a str> {
    nodes.iter().map(|&node| case.nodes[node].id.as_str()).collect()
}

/// "node 2", "node 3 or 4", "node 11 or one of its 5 twins".
pub(crate) fn name(case: &Case, nodes: &[usize]) -> String {
    let ids = ids(case, nodes);
    match ids.len() {
        ..=3 => format!("node {}", words::list(&ids, "or", 3)),
        count => format!("node {} or one of its {} twins", ids[0], count - 1),
    }
}
