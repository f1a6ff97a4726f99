//! The reasons for an answer, and the reasons to doubt it.

use serde::Serialize;

use super::{Explanation, Posterior};
use crate::Method;

/// A second look at a settled [`Posterior`].
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Review {
    /// The exact answer beside BP's, or BP's beside the exact one, where the case is small enough for both.
    pub other: Option<Posterior>,
    /// The cheapest few, with "no contamination" among them.
    pub explanations: Vec<Explanation>,
    /// Whether the explanations are proved cheapest, and not just the best that a search found.
    pub exhaustive: bool,
    /// Reasons to doubt the verdict.
    pub warnings: Vec<String>,
    /// Why positive readings led to no source, and what would change that.
    pub advice: Option<String>,
    /// By sensor and step, the probability that the water there was contaminated. NaN where it was not inferred.
    #[cfg_attr(target_arch = "wasm32", serde(serialize_with = "crate::wasm::rows"), tsify(type = "Float32Array[]"))]
    pub predicted: Vec<Vec<f32>>,
}

impl Review {
    pub(crate) fn new(answer: &Posterior, other: Option<Posterior>) -> Self {
        let mut warnings = Vec::new();
        if !answer.converged {
            warnings.push(format!(
                "BP did not converge in {} sweeps. The probabilities are an estimate: its beliefs, averaged over the sweeps.",
                answer.sweeps
            ));
        }
        if let Some(other) = other.as_ref().filter(|other| other.verdict.label != answer.verdict.label) {
            let who = if other.method == Method::Exact { "The exact method" } else { "BP, which only approximates," };
            warnings.push(format!("{who} gives a different verdict: “{}”", other.verdict.sentence));
        }
        Self { other, explanations: Vec::new(), exhaustive: false, warnings, advice: None, predicted: Vec::new() }
    }
}
