//! Checks a settled answer of the binary model against explanations found another way.

use super::explain::{Leads, explain};
use super::{Marginals, Model};
use crate::answer::{Explanation, Finding, Posterior, Review};
use crate::case::{Case, Method};
use crate::sort::sort_by_key;
use crate::words;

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
    let names_a_leader = matches!(answer.verdict.finding, Finding::Unclear | Finding::Unconfirmed);
    let claimed = answer.verdict.groups.len().max(names_a_leader.into());
    let mut verdict: Vec<_> = answer.ranking.iter().take(claimed).map(lead).collect();
    sort_by_key(&mut verdict, |&node| node);
    let mut pours = Vec::new();
    for &node in &verdict {
        let believed = model.cells.of_node(node).filter(|&(_, cell)| marginals.pours[cell] > 0.5);
        pours.extend(believed.map(|(step, _)| (node, step)));
    }
    let suspects = answer.groups.iter().map(|group| group.nodes[0]).collect();
    let mut found = explain(case, model, &Leads { suspects, verdict: verdict.clone(), pours });

    let quiet_cost = |explanation: &Explanation| -> f64 {
        explanation.sources.iter().map(|source| model.quiet_cost(source.nodes[0], &case.fields)).sum()
    };
    let full_cost = |explanation: &Explanation| explanation.cost + quiet_cost(explanation);
    let mut review = Review::new(case, answer, other);
    // The exact posterior, where there is one, is the better judge.
    if answer.method == Method::Bp && review.other.is_none() && !answer.assumes_spill() {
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
    // Of the stories that tie for cheapest, the verdict's comes first.
    let least = found.cheapest[0].cost;
    match found.cheapest.iter().position(|story| story.source_nodes() == verdict && story.cost <= least + 1e-9) {
        Some(at) => found.cheapest[..=at].rotate_right(1),
        None => review.aside = Some(why_not_the_cheapest(answer).to_owned()),
    }
    if !answer.verdict.alarms.is_empty() && answer.verdict.finding != Finding::Sources && answer.contamination <= 0.5 {
        let best = found.cheapest.iter().find(|explanation| !explanation.sources.is_empty());
        review.advice = Some(why_no_source(case, best.map(|best| (best, quiet_cost(best)))));
    }
    let predicted = |(sensor, &node): (&crate::case::Sensor, &usize)| {
        let at = |step| model.cells.index(node, step).map_or(f32::NAN, |cell| marginals.contaminated[cell]);
        (0..sensor.readings.len() as i32).map(at).collect()
    };
    review.predicted = case.sensors.iter().zip(&model.graph.sensor_nodes).map(predicted).collect();
    (review.explanations, review.exhaustive) = (found.cheapest, found.is_exhaustive);
    review
}

fn why_not_the_cheapest(answer: &Posterior) -> &'static str {
    if answer.assumes_spill() {
        return "The verdict assumes that the alarm is real, and adds up all the stories. These are single stories.";
    }
    "The cheapest single story is not the verdict's. A probability adds up all of a node's stories, and a source also \
     pays a little for each step that it stays quiet."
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
    } else if best.cost + quiet_cost < disbelief - 1.0 {
        format!("{opening}, but a spill costs only {cost}, and BP has missed it. Do not rely on this verdict.")
    } else if quiet_cost > 1.0 {
        format!(
            "{opening}, and the cheapest spill only {cost}. But the clean record is long: at this γ a source is \
             expected to pour often, and its silence costs another {quiet}. Raise γ to find it."
        )
    } else {
        format!(
            "{opening}, and the cheapest spill {cost}, before the cost of its quiet steps. It is a close call: raise η to find a source."
        )
    }
}
