//! From what a method knows of the sources to a posterior.

use super::posterior::{Group, Posterior};
use super::sentence::sentence;
use super::verdict::Verdict;
use crate::case::{Case, Method};
use crate::sort::sort_by;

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
}
