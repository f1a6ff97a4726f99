//! One spill of a drill, and what came of it.

use serde::Serialize;

use crate::answer::{Finding, Posterior};
use crate::case::Case;

/// One spill for EPANET to simulate.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct DrillSpill {
    /// The ID of a junction.
    pub node: String,
    /// The model time at which it begins.
    pub start_s: f64,
    /// The model time at which it ends.
    pub end_s: f64,
    /// The mass rate in each of some equal parts of that span.
    pub grams_per_min: Vec<f64>,
    /// First-order decay.
    pub decay_per_day: f64,
}

/// One spill, and what came of it. The answer's figures are absent if no sensor noticed.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Trial {
    /// What was spilled, where and when.
    pub spill: DrillSpill,
    /// Whether it caused a positive reading.
    pub noticed: bool,
    /// The true source's place among all nodes, from 1. Nodes that tie share the mean of their places.
    pub rank: Option<f64>,
    /// Whether the 95% set held the true source.
    pub covered: Option<bool>,
    /// Nodes in the 95% set.
    pub set_size: Option<usize>,
    /// What the verdict made of the readings.
    pub finding: Option<Finding>,
}

impl Trial {
    pub(super) fn new(spill: DrillSpill, noticed: bool) -> Self {
        Self { spill, noticed, rank: None, covered: None, set_size: None, finding: None }
    }

    pub(super) fn judge(&mut self, case: &Case, posterior: &Posterior) {
        let Some(source) = case.nodes.iter().position(|node| node.id == self.spill.node) else { return };
        // A node that no sensor can see ties with those that the readings rule out.
        let chances: Vec<_> = posterior.if_spill.iter().map(|chance| chance.unwrap_or(0.0)).collect();
        let ahead = chances.iter().filter(|&&chance| chance > chances[source]).count();
        let level = chances.iter().filter(|&&chance| chance == chances[source]).count();
        self.rank = Some(ahead as f64 + (level as f64 + 1.0) / 2.0);
        self.covered = Some(posterior.credible_set.contains(&source));
        self.set_size = Some(posterior.credible_set.len());
        self.finding = Some(posterior.verdict.finding);
    }
}
