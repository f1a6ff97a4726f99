//! The probability that each node, and each group of twins, is a source.

use serde::Serialize;

use super::sentence::sentence;
use super::verdict::{Finding, Verdict};
use crate::case::{Case, Method};
use crate::sort::{sort_by, sort_by_key};

/// The answer to a case.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Posterior {
    /// How it was computed.
    pub method: Method,
    /// By node, shared equally among twins. `None` (NaN in JavaScript) where no sensor can see the node.
    #[cfg_attr(target_arch = "wasm32", serde(serialize_with = "crate::wasm::nullable"), tsify(type = "Float64Array"))]
    pub probabilities: Vec<Option<f64>>,
    /// By node, as the method gave them, before sharing.
    #[cfg_attr(target_arch = "wasm32", serde(serialize_with = "crate::wasm::nullable"), tsify(type = "Float64Array"))]
    pub raw: Vec<Option<f64>>,
    /// The probability that a spill reached a sensor by the last reading. BP only estimates it.
    pub contamination: f64,
    /// By node, the probability that it poured, on the assumption that some node did.
    #[cfg_attr(target_arch = "wasm32", serde(serialize_with = "crate::wasm::nullable"), tsify(type = "Float64Array"))]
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
    #[cfg_attr(target_arch = "wasm32", serde(serialize_with = "crate::wasm::floats"), tsify(type = "Float32Array"))]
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

/// What a method knows of the sources.
pub(crate) struct Beliefs<'a> {
    pub raw: Vec<Option<f64>>,
    pub twins: &'a [Vec<usize>],
    /// The probability that a node is a source when the readings have no need of it.
    pub idle: &'a dyn Fn(usize) -> f64,
    /// The probability that any node poured, or an estimate of it.
    pub contamination: f64,
    /// Whether, if there was a spill, there were probably two.
    pub has_two_sources: bool,
    /// The first step whose readings the method could not use.
    pub unjudged: i32,
}

impl Posterior {
    /// The probability that the credible set holds.
    pub(crate) const CREDIBLE: f64 = 0.95;

    pub(crate) fn new(case: &Case, method: Method, beliefs: Beliefs) -> Self {
        let Beliefs { raw, twins, idle, mut contamination, has_two_sources, unjudged } = beliefs;
        let (mut probabilities, mut if_spill) = (raw.clone(), raw.clone());
        let mut groups = Vec::with_capacity(twins.len());
        let beyond = |probability: f64, idle: f64| ((probability - idle) / (1.0 - idle).max(1e-9)).max(0.0);
        for nodes in twins {
            let beliefs = || nodes.iter().filter_map(|&node| raw[node]);
            let (mean, idle) = (beliefs().sum::<f64>() / nodes.len() as f64, idle(nodes[0]));
            for &node in nodes {
                (probabilities[node], if_spill[node]) = (Some(mean), Some(beyond(mean, idle)));
            }
            // Once one twin is a source, each of the others is one only idly. That gives `spread`, the ratio of the
            // group's probability to a member's. It is the number of twins when idle sources are rare.
            let spread = (0..nodes.len()).fold(0.0, |sum, _| 1.0 + sum * (1.0 - idle));
            let if_independent = beliefs().fold(0.0, |any, belief| any + belief * (1.0 - any));
            let probability = (mean * spread).max(if_independent).min(1.0);
            let poured = beyond(probability, idle * spread);
            groups.push(Group { nodes: nodes.clone(), probability, if_spill: 0.0, poured });
        }
        sort_by(&mut groups, |first, second| second.probability.total_cmp(&first.probability));

        // BP's estimate is held between what any one node's belief says, and what they all add up to.
        if method == Method::Bp {
            let poured = twins.iter().flatten().map(|&node| beyond(raw[node].unwrap_or(0.0), idle(node)));
            let (most, total) = poured.fold((0.0f64, 0.0), |(most, total), each| (most.max(each), total + each));
            contamination = contamination.min(total).max(most);
        }
        let given_spill = |poured: f64| if contamination > 0.0 { (poured / contamination).min(1.0) } else { 0.0 };
        if_spill.iter_mut().flatten().for_each(|each| *each = given_spill(*each));
        groups.iter_mut().for_each(|group| group.if_spill = given_spill(group.poured));

        let mut posterior = Self {
            method,
            probabilities,
            raw,
            contamination: contamination.min(1.0),
            if_spill,
            ranking: (0..groups.len()).collect(),
            groups,
            credible_set: Vec::new(),
            verdict: Verdict::no_readings(),
            converged: true,
            is_provisional: false,
            error_bound: None,
            sweeps: 0,
            residuals: Vec::new(),
            cells: 0,
            look_back: None,
        };
        posterior.verdict = Verdict::reach(case, &posterior, unjudged);
        posterior.rank();
        posterior.verdict.sentence = sentence(case, &posterior, has_two_sources);
        posterior
    }

    /// Whether the nodes are to be shown on the assumption that the alarm is real.
    pub fn assumes_spill(&self) -> bool {
        self.verdict.finding == Finding::Unconfirmed
    }

    /// The figure that the verdict, the ranking and the map all give for a group.
    pub fn shown(&self, group: usize) -> f64 {
        if self.assumes_spill() { self.groups[group].if_spill } else { self.groups[group].probability }
    }

    /// The same for a node.
    pub fn shown_at(&self, node: usize) -> Option<f64> {
        if self.assumes_spill() { self.if_spill[node] } else { self.probabilities[node] }
    }

    fn rank(&mut self) {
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
