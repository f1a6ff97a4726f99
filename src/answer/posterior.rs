//! The probability that each node, and each group of twins, is a source.

use serde::Serialize;

use super::verdict::{Finding, Verdict};
use crate::case::Method;
use crate::sort::{sort_by, sort_by_key};

/// The answer to a case.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Posterior {
    /// How it was computed.
    pub method: Method,
    /// By node, shared equally among twins. `None` (NaN in JavaScript) where no sensor can see the node.
    #[cfg_attr(
        target_arch = "wasm32",
        serde(serialize_with = "crate::arrays::nullable"),
        tsify(type = "Float64Array")
    )]
    pub probabilities: Vec<Option<f64>>,
    /// By node, as the method gave them, before sharing.
    #[cfg_attr(
        target_arch = "wasm32",
        serde(serialize_with = "crate::arrays::nullable"),
        tsify(type = "Float64Array")
    )]
    pub raw: Vec<Option<f64>>,
    /// The probability that a spill reached a sensor by the last reading. BP only estimates it.
    pub contamination: f64,
    /// By node, the probability that it poured, on the assumption that some node did.
    #[cfg_attr(
        target_arch = "wasm32",
        serde(serialize_with = "crate::arrays::nullable"),
        tsify(type = "Float64Array")
    )]
    pub if_spill: Vec<Option<f64>>,
    /// Every possible source, in groups that the sensors cannot tell apart, the most probable first.
    pub groups: Vec<Group>,
    /// The positions of the groups in the order to show them: those that the verdict names, then the rest of the
    /// credible set, then the others.
    pub ranking: Vec<usize>,
    /// By the dilution method, the fewest nodes that hold 95% of the probability if there was a spill, the most
    /// probable first.
    pub credible_set: Vec<usize>,
    /// The answer in words.
    pub verdict: Verdict,
    /// If not, the probabilities are BP's beliefs averaged over its sweeps, or the exact method
    /// [declined](crate::Solver::refusal) the case.
    pub converged: bool,
    /// Whether the dilution method has yet to try its disturbed copies of the model, so that the answer may change.
    pub is_provisional: bool,
    /// By the exact method, the most that a node's probability can be off.
    pub error_bound: Option<f64>,
    /// Sweeps of BP. The other methods make none.
    pub sweeps: usize,
    /// For each sweep, the largest change in a message.
    #[cfg_attr(target_arch = "wasm32", serde(serialize_with = "crate::arrays::floats"), tsify(type = "Float32Array"))]
    pub residuals: Vec<f32>,
    /// The size of the time-extended graph.
    pub cells: usize,
    /// How many steps before step 0 were considered, if there was a limit.
    pub look_back: Option<u32>,
}

/// Twins, or a node that has none.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Group {
    /// In the case's order.
    pub nodes: Vec<usize>,
    /// That at least one of them is a source.
    pub probability: f64,
    /// That at least one of them poured, on the assumption that some node did.
    pub if_spill: f64,
    /// That at least one of them poured. In the binary model a source may stay idle, so this is under `probability`.
    #[serde(skip)]
    pub(crate) poured: f64,
}

impl Posterior {
    /// The probability that the credible set holds.
    pub(crate) const CREDIBLE: f64 = 0.95;

    /// Whether the nodes are to be shown on the assumption that the alarm is real.
    pub fn assumes_spill(&self) -> bool {
        self.verdict.finding == Finding::Unconfirmed
    }

    /// Whether the answer points at a spill, as opposed to dismissing the readings or having no positive one.
    pub fn is_alarm(&self) -> bool {
        matches!(self.verdict.finding, Finding::Sources | Finding::Unclear | Finding::Unconfirmed)
    }

    /// The figure that the verdict, the ranking and the map all give for a group.
    pub fn shown(&self, group: usize) -> f64 {
        if self.assumes_spill() { self.groups[group].if_spill } else { self.groups[group].probability }
    }

    /// The same for a node.
    pub fn shown_at(&self, node: usize) -> Option<f64> {
        if self.assumes_spill() { self.if_spill[node] } else { self.probabilities[node] }
    }

    pub(super) fn rank(&mut self) {
        let mut ranking = std::mem::take(&mut self.ranking);
        sort_by(&mut ranking, |&first, &second| self.shown(second).total_cmp(&self.shown(first)));
        let mut is_credible = vec![false; self.groups.len()];
        if self.method == Method::Dilution {
            for group in self.credible_groups(&ranking) {
                is_credible[group] = true;
                self.credible_set.extend(&self.groups[group].nodes);
            }
        }
        sort_by_key(&mut ranking, |group| (!self.verdict.groups.contains(group), !is_credible[*group]));
        self.ranking = ranking;
    }

    /// Groups that tie with the last one needed are in the set too, and so is any that the verdict mentions.
    fn credible_groups(&self, ranking: &[usize]) -> Vec<usize> {
        let each = |group: usize| self.if_spill[self.groups[group].nodes[0]].unwrap_or(0.0);
        let whole = |group: usize| each(group) * self.groups[group].nodes.len() as f64;
        let mut ranked: Vec<_> = ranking.iter().copied().filter(|&group| each(group) > 0.0).collect();
        sort_by(&mut ranked, |&first, &second| each(second).total_cmp(&each(first)));
        let (mut left, mut last) = (Self::CREDIBLE * ranked.iter().map(|&group| whole(group)).sum::<f64>(), 0.0);
        ranked.retain(|&group| {
            let is_needed = left > 0.0 || each(group) == last;
            if is_needed {
                (left, last) = (left - whole(group), each(group));
            }
            is_needed || group == ranking[0] || self.verdict.groups.contains(&group)
        });
        ranked
    }
}
