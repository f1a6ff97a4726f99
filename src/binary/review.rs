//! Checks a settled answer of the binary model against explanations found another way.

use super::explain::{Leads, explain};
use super::{Marginals, Model};
use crate::answer::{Explanation, Finding, Posterior, Review};
use crate::{Case, Method, words};

/// An explanation is clearly cheaper when it is about fifty times as probable.
const CLEARLY_CHEAPER: f64 = 4.0;

pub fn review(
    case: &Case,
    model: &Model,
    answer: &Posterior,
    marginals: &Marginals,
    other: Option<Posterior>,
) -> Review {
    let lead = |&group: &usize| answer.groups[group].nodes[0];
    let claimed: &[usize] = if answer.verdict.finding == Finding::Unclear { &[0] } else { &answer.verdict.groups };
    let verdict: Vec<_> = claimed.iter().map(lead).collect();
    let mut pours = Vec::new();
    for &node in &verdict {
        let believed = model.cells.of_node(node).filter(|&(_, cell)| marginals.pours[cell] > 0.5);
        pours.extend(believed.map(|(step, _)| (node, step)));
    }
    let suspects = answer.groups.iter().map(|group| group.nodes[0]).collect();
    let found = explain(case, model, &Leads { suspects, verdict, pours });

    let quiet_cost = |explanation: &Explanation| -> f64 {
        explanation.sources.iter().map(|source| model.quiet_cost(source.nodes[0], &case.fields)).sum()
    };
    let full_cost = |explanation: &Explanation| explanation.cost + quiet_cost(explanation);
    let mut review = Review::new(answer, other);
    // The exact posterior, where there is one, is the better judge.
    if answer.method == Method::Bp && review.other.is_none() {
        let claimed = &found.of_verdict;
        let is_rival = |rival: &&Explanation| {
            rival.source_nodes() != claimed.source_nodes()
                && rival.cost < claimed.cost
                && full_cost(rival) + CLEARLY_CHEAPER < full_cost(claimed)
        };
        review.warnings.extend(found.cheapest.iter().find(is_rival).map(|rival| {
            let (cost, claimed) = (words::decimal(rival.cost), words::decimal(claimed.cost));
            format!(
                "A clearly cheaper explanation contradicts BP's verdict. {} That costs {cost}, against {claimed} for \
                 the best found that agrees with BP.",
                rival.sentence
            )
        }));
    }
    // A simulated spill has its true source to be judged by.
    if case.epanet.is_some() && case.truth.is_empty() && answer.verdict.finding == Finding::Sources {
        let warning = "This model assumes steady flows and no dilution, so on real readings it can be sure and wrong. \
                       Compare the dilution method.";
        review.warnings.push(warning.to_owned());
    }
    if answer.verdict.finding == Finding::NoSource {
        let best = found.cheapest.iter().find(|explanation| !explanation.sources.is_empty());
        review.advice = Some(why_no_source(case, best.map(|best| (best, quiet_cost(best)))));
    }
    let predicted = |(sensor, &node): (&crate::Sensor, &usize)| {
        let at = |step| model.cells.index(node, step).map_or(f32::NAN, |cell| marginals.contaminated[cell]);
        (0..sensor.readings.len() as i32).map(at).collect()
    };
    review.predicted = case.sensors.iter().zip(&model.graph.sensor_nodes).map(predicted).collect();
    (review.explanations, review.exhaustive) = (found.cheapest, found.is_exhaustive);
    review
}

/// `best` is the cheapest explanation with a source, and what its sources pay for their quiet steps.
fn why_no_source(case: &Case, best: Option<(&Explanation, f64)>) -> String {
    let positives = case.positives();
    let Some((best, quiet_cost)) = best else {
        return "No node that may be a source reaches the positive readings in time, so no slider will change this. \
                Allow more nodes as sources, or look back further."
            .to_owned();
    };
    if best.mismatches >= positives {
        return "Every spill that would explain a positive reading contradicts at least as many clean ones, so no \
                slider will change this. Check the delays and the readings."
            .to_owned();
    }
    let disbelief = case.fields.mismatch_cost * positives as f64;
    let (dismissed, cost, quiet) = (words::decimal(disbelief), words::decimal(best.cost), words::decimal(quiet_cost));
    let opening = format!("Disbelieving {} costs {dismissed}", words::count(positives, "positive reading"));
    if best.cost >= disbelief {
        let break_even = (best.source_cost + best.pour_cost + quiet_cost) / (positives - best.mismatches) as f64;
        let enough = words::decimal((break_even * 10.0).ceil() / 10.0);
        format!(
            "{opening}, and the cheapest spill costs {cost}. Raise η above about {enough}, or lower λ, to believe them."
        )
    } else if best.cost + quiet_cost >= disbelief - 1.0 && quiet_cost > 1.0 {
        format!(
            "{opening}, and the cheapest spill only {cost}. But the clean record is long: at this γ a source is \
             expected to pour often, and its silence costs another {quiet}. Raise γ to find it."
        )
    } else {
        format!(
            "{opening}, and the cheapest spill {cost}, but no one source stands out from that. Raise η to find one."
        )
    }
}
