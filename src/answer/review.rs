//! The reasons for an answer, and the reasons to doubt it.

use serde::Serialize;

use super::alarm::how_to_settle;
use super::explanation::Explanation;
use super::posterior::Posterior;
use super::sentence::name;
use crate::case::{Case, Method};
use crate::words;

/// BP and the exact method disagree when some node's probabilities are further apart than this.
const TOLERABLE_GAP: f64 = 0.15;

/// A second look at a settled [`Posterior`].
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Review {
    /// The exact answer beside BP's, or BP's beside the exact one, where the exact method has one.
    pub other: Option<Posterior>,
    /// How `other` bears the answer out, if it does. If not, a warning says so.
    pub check: Option<String>,
    /// A few, with the story of no spill among them: the cheapest first in the binary model, and in the order of the
    /// ranking by the dilution method.
    pub explanations: Vec<Explanation>,
    /// Why the first explanation is not the verdict's, if it is not.
    pub aside: Option<String>,
    /// Whether the explanations are proved cheapest, and not just the best that a search found.
    pub exhaustive: bool,
    /// Reasons to doubt the verdict.
    pub warnings: Vec<String>,
    /// Why positive readings led to no source, and what would change that.
    pub advice: Option<String>,
    /// What would settle an unconfirmed alarm.
    pub to_settle: Option<String>,
    /// By sensor and step, the probability that the water there was contaminated. NaN where it was not inferred.
    #[cfg_attr(target_arch = "wasm32", serde(serialize_with = "crate::arrays::rows"), tsify(type = "Float32Array[]"))]
    pub predicted: Vec<Vec<f32>>,
}

impl Review {
    pub(crate) fn new(case: &Case, answer: &Posterior, other: Option<Posterior>) -> Self {
        let mut warnings = Vec::new();
        if !answer.converged && answer.method == Method::Bp {
            warnings.push(format!(
                "BP did not converge in {} sweeps. The probabilities are an estimate: its beliefs, averaged over the sweeps.",
                answer.sweeps
            ));
        }
        let mut check = None;
        match other.as_ref().map(|other| compare(case, answer, other)) {
            Some(Ok(agreement)) => check = agreement,
            Some(Err(disagreement)) => warnings.push(disagreement),
            None => {}
        }
        if case.epanet.is_some() && answer.method != Method::Dilution && !answer.verdict.alarms.is_empty() {
            let warning = "This model ignores dilution and changing flows, so on real readings it can be sure and \
                           wrong, or no better than chance. The dilution method follows both.";
            warnings.push(warning.to_owned());
        }
        Self {
            other,
            check,
            explanations: Vec::new(),
            aside: None,
            exhaustive: false,
            warnings,
            advice: None,
            to_settle: answer.assumes_spill().then(|| how_to_settle(case, &answer.verdict.alarms, None)),
            predicted: Vec::new(),
        }
    }
}

/// How the other method agrees, if there is anything to agree on, or else how it does not.
fn compare(case: &Case, answer: &Posterior, other: &Posterior) -> Result<Option<String>, String> {
    let who = if other.method == Method::Exact { "The exact method" } else { "BP, which only approximates," };
    let named = |posterior: &Posterior| -> Vec<usize> {
        posterior.verdict.groups.iter().map(|&group| posterior.groups[group].nodes[0]).collect()
    };
    if other.verdict.label != answer.verdict.label || named(other) != named(answer) {
        return Err(format!("{who} gives a different verdict: “{}”", other.verdict.sentence));
    }
    let others_figure = |group: usize| {
        let same = other.groups.iter().position(|each| each.nodes == answer.groups[group].nodes);
        same.map_or(0.0, |same| other.shown(same))
    };
    let gap = |&group: &usize| (others_figure(group) - answer.shown(group)).abs();
    let widest = answer.ranking.iter().max_by(|first, second| gap(first).total_cmp(&gap(second)));
    if let Some(&group) = widest.filter(|group| gap(group) > TOLERABLE_GAP) {
        let [theirs, ours] = [others_figure(group), answer.shown(group)].map(words::percent);
        return Err(format!("{who} gives {} {theirs}, not {ours}.", name(case, &answer.groups[group].nodes)));
    }
    if other.method != Method::Exact || answer.verdict.alarms.is_empty() {
        return Ok(None);
    }
    // These are the groups whose figures stand in the verdict's sentence.
    let quoted = if answer.verdict.label == "none" { 0 } else { answer.verdict.groups.len().max(1) };
    let figures = |figure: &dyn Fn(usize) -> f64| -> Vec<String> {
        answer.ranking.iter().take(quoted).map(|&group| words::percent(figure(group))).collect()
    };
    let (theirs, ours) = (figures(&others_figure), figures(&|group| answer.shown(group)));
    Ok(Some(match theirs == ours {
        true => format!("{who} agrees."),
        false => format!("{who} gives the same verdict, but at {}.", words::list(&theirs, "and", 4)),
    }))
}
