//! The probability that each node, and each group of twins, is a source.

use serde::Serialize;

use super::Verdict;
use crate::sort::sort_by;
use crate::{Case, Method};

const CREDIBLE: f64 = 0.95;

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
    /// Every possible source, in groups that the sensors cannot tell apart, the most probable first.
    pub groups: Vec<Group>,
    /// By the dilution method, the fewest nodes that hold 95% of the probability, the most probable first.
    pub credible_set: Vec<usize>,
    /// The answer in words.
    pub verdict: Verdict,
    /// If not, the probabilities are BP's beliefs averaged over its sweeps.
    pub converged: bool,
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
    /// What `probability` would be if the nodes explained no reading.
    #[serde(skip)]
    pub(crate) idle: f64,
}

/// What a method knows of the sources.
pub(crate) struct Beliefs<'a> {
    pub raw: Vec<Option<f64>>,
    pub twins: &'a [Vec<usize>],
    /// The probability that a node is a source when the readings have no need of it.
    pub idle: &'a dyn Fn(usize) -> f64,
}

impl Posterior {
    pub(crate) fn new(case: &Case, method: Method, Beliefs { raw, twins, idle }: Beliefs) -> Self {
        let mut probabilities = raw.clone();
        let mut groups = Vec::with_capacity(twins.len());
        for nodes in twins {
            let beliefs = || nodes.iter().filter_map(|&node| raw[node]);
            let mean = beliefs().sum::<f64>() / nodes.len() as f64;
            nodes.iter().for_each(|&node| probabilities[node] = Some(mean));
            // Once one twin is a source, each of the others is one only idly. That gives `spread`, the ratio of the
            // group's probability to a member's. It is the number of twins when idle sources are rare.
            let idle = idle(nodes[0]);
            let spread = (0..nodes.len()).fold(0.0, |sum, _| 1.0 + sum * (1.0 - idle));
            let if_independent = beliefs().fold(0.0, |any, belief| any + belief * (1.0 - any));
            let probability = (mean * spread).max(if_independent).min(1.0);
            groups.push(Group { nodes: nodes.clone(), probability, idle: idle * spread });
        }
        sort_by(&mut groups, |first, second| second.probability.total_cmp(&first.probability));
        let verdict = Verdict::new(case, &groups);
        let residuals = Vec::new();
        Self {
            method,
            probabilities,
            raw,
            groups,
            credible_set: Vec::new(),
            verdict,
            converged: true,
            sweeps: 0,
            residuals,
            cells: 0,
            look_back: None,
        }
    }

    /// Nodes that tie with the last one needed are in the set too.
    pub(crate) fn add_credible_set(&mut self, case: &Case, has_two_sources: bool) {
        let probability = |node: usize| self.probabilities[node].unwrap_or(0.0);
        let mut ranked: Vec<_> = (0..case.nodes.len()).filter(|&node| probability(node) > 0.0).collect();
        sort_by(&mut ranked, |&first, &second| probability(second).total_cmp(&probability(first)));
        let mut left = CREDIBLE * ranked.iter().map(|&node| probability(node)).sum::<f64>();
        let mut last = 0.0;
        let is_needed = |&node: &usize| {
            let is_in = left > 0.0 || probability(node) == last;
            (left, last) = (left - probability(node), probability(node));
            is_in
        };
        self.credible_set = ranked.into_iter().take_while(is_needed).collect();
        self.verdict.add_credible_set(case, &self.groups, self.credible_set.len(), has_two_sources);
    }
}
