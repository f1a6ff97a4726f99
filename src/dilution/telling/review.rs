//! The likeliest stories in words, and what they predict for the sensors.

use super::forecast;
use crate::answer::{Explanation, Finding, Posterior, Review};
use crate::case::Case;
use crate::dilution::assumptions::{POOR_COST, POOR_COST_AN_EDGE};
use crate::dilution::ensemble::Ensemble;
use crate::dilution::evidence::align::Misfit;
use crate::dilution::evidence::{Hypothesis, largest, log_sum};
use crate::dilution::weigh::{Story, Weighing, least_cost};
use crate::words;

const LISTED: usize = 4;
const STORIES: usize = 60;

pub fn review(case: &Case, ensemble: &Ensemble, weighing: &Weighing, answer: &Posterior) -> Review {
    let mut review = Review::new(case, answer, None);
    if ensemble.members.is_empty() {
        return review;
    }
    let describe = |(story, misfit): (Story, Misfit)| explain(case, ensemble, answer, &story, misfit);
    let singles = answer.ranking.iter().filter_map(|&group| likeliest(case, ensemble, &answer.groups[group].nodes));
    review.explanations = singles.take(LISTED).map(describe).collect();
    if weighing.two > 0.01 * (weighing.one + weighing.two)
        && let Some(pair) = leading_pair(ensemble, weighing, answer)
    {
        let at = if weighing.two > weighing.one { 0 } else { review.explanations.len() };
        review.explanations.insert(at, describe(pair));
    }
    let at = if answer.verdict.finding == Finding::NoSource { 0 } else { review.explanations.len() };
    review.explanations.insert(at, describe((Story::default(), ensemble.members[0].nothing)));

    let stories = weighing.stories(&ensemble.members, STORIES, answer.assumes_spill());
    let transport_of = |story: &Story| Some(&ensemble.members[story.member].evidence.transport);
    let chances =
        forecast::chances(&forecast::outcomes(&ensemble.window, &stories, ensemble.places.len(), transport_of));
    let (mut positives, mut missed, mut edges) = (0, 0, 0.0);
    for (sensor, record) in case.sensors.iter().zip(&*ensemble.records) {
        let mut predicted = vec![f32::NAN; sensor.readings.len()];
        let own = &chances[record.places.clone()];
        record.steps.iter().zip(own).for_each(|(&step, &chance)| predicted[step as usize] = chance);
        review.predicted.push(predicted);
        for pulse in record.pulses().filter(|pulse| pulse.len() > 1) {
            positives += pulse.len();
            edges += 2.0 * record.rough_weight(&pulse);
            missed += pulse.filter(|&at| own[at] < 0.02).count();
        }
    }
    if answer.verdict.finding == Finding::NoSource {
        review.advice = Some(if weighing.parts.is_empty() {
            "No node that may be a source reaches the positive readings, so no slider will change this.".to_owned()
        } else {
            let count = words::count(case.positives(), "positive reading");
            format!(
                "At these costs, disbelieving {count} is cheaper than any spill. Raise η, or lower λ, to see where one could be."
            )
        });
    } else if !weighing.parts.is_empty() && missed >= 5 && 3 * missed > positives {
        review.warnings.push(format!(
            "The likeliest spills leave {missed} of {positives} positive readings unexplained, so treat the answer with \
             care. The model's flows or its clock may be wrong, or there may be more than two sources."
        ));
    } else if least_cost(&ensemble.members) > (POOR_COST_AN_EDGE * edges).max(POOR_COST) {
        let warning = "No spill fits these readings closely, so the source may lie outside the 95% set. The model's \
                       flows may be far off, or there may be more than two sources.";
        review.warnings.push(warning.to_owned());
    }
    review
}

/// The single spill that fits best, in any member, at the first of these twins that has one.
fn likeliest<'a>(case: &Case, ensemble: &'a Ensemble, twins: &[usize]) -> Option<(Story<'a>, Misfit)> {
    // How well it fits, whatever the number of samples that share its neighbourhood.
    let closeness = |spill: &Hypothesis| {
        largest(-spill.misfit.cost(&case.fields)) - spill.pouring * case.fields.pour_cost as f32
            + 0.01 * log_sum(spill.log_weights(&case.fields))
    };
    let all =
        ensemble.members.iter().enumerate().flat_map(|(at, member)| member.singles.iter().map(move |each| (at, each)));
    let best_at = |&node: &usize| {
        let own = all.clone().filter(|(_, spill)| spill.dose.node == node);
        own.max_by(|first, second| closeness(first.1).total_cmp(&closeness(second.1)))
    };
    twins.iter().find_map(best_at).map(|(member, spill)| (Story { member, spills: vec![spill] }, spill.misfit))
}

/// In the member whose pair is likeliest, each source's likeliest spill in the group that ranks highest among those
/// likelier on its side.
fn leading_pair<'a>(ensemble: &'a Ensemble, weighing: &Weighing, answer: &Posterior) -> Option<(Story<'a>, Misfit)> {
    let pairs = weighing.parts.iter().filter(|part| part.sides.len() == 2);
    let part = pairs.max_by(|first, second| first.probability.total_cmp(&second.probability))?;
    let leader = |side: usize| {
        let share =
            |side: usize, nodes: &[usize]| nodes.iter().map(|&node| part.sides[side].by_node[node]).sum::<f32>();
        let mut groups = answer.ranking.iter().map(|&group| &answer.groups[group].nodes);
        let nodes = groups.find(|nodes| share(side, nodes) > share(1 - side, nodes))?;
        let all = part.spills(&ensemble.members, side).iter().zip(&part.sides[side].shares);
        let own = all.filter(|(each, _)| nodes.contains(&each.dose.node));
        Some(own.max_by(|first, second| first.1.total_cmp(second.1))?.0)
    };
    let story = Story { member: part.member, spills: vec![leader(0)?, leader(1)?] };
    Some((story, ensemble.members[part.member].pair.as_ref()?.misfit))
}

fn explain(case: &Case, ensemble: &Ensemble, answer: &Posterior, story: &Story, misfit: Misfit) -> Explanation {
    let (evidence, spills) = (&ensemble.members[story.member].evidence, &story.spills);
    let predictions: Vec<_> = spills.iter().map(|spill| evidence.predict(spill)).collect();
    let predicts = |sensor: usize, step: i32| {
        let record = &evidence.records[sensor];
        record.steps.binary_search(&step).is_ok_and(|at| predictions.iter().any(|each| each[record.places.start + at]))
    };
    let twins = |node: usize| {
        let group = answer.groups.iter().filter(|group| group.nodes.contains(&node)).flat_map(|group| &group.nodes);
        [node].into_iter().chain(group.copied().filter(|&other| other != node)).collect()
    };
    let pours = spills.iter().map(|spill| (spill.dose.node, evidence.window.steps_of(spill))).collect();
    let mut explanation = Explanation::of_pours(case, pours, twins, predicts);

    // A spill is priced at the accuracy that suits it best.
    let costs = misfit.cost(&case.fields).to_array();
    let lanes = 0..if spills.is_empty() { 1 } else { costs.len() };
    let lane = lanes.min_by(|&first, &second| costs[first].total_cmp(&costs[second])).unwrap_or(0);
    let [timing, doubts] = [misfit.timing, misfit.doubts].map(|term| f64::from(term.to_array()[lane].max(0.0)));
    let pouring = spills.iter().fold(0.0, |total, spill| total + spill.pouring);
    explanation.reprice(&case.fields, [spills.len() as f64, pouring.into(), doubts], timing);
    if spills.iter().any(|spill| spill.dose.end >= evidence.window.end) {
        explanation.sentence += " It may still be running.";
    }
    explanation
}
