//! The likeliest stories in words, and what they predict for the sensors.

use super::forecast;
use crate::answer::{Explanation, Finding, Posterior, Review};
use crate::dilution::evidence::align::Misfit;
use crate::dilution::evidence::{Evidence, Hypothesis, largest};
use crate::dilution::weigh::{Findings, Pair, Weighing};
use crate::{Case, words};

const LISTED: usize = 4;
const STORIES: usize = 60;

pub fn review(
    case: &Case,
    evidence: &Evidence,
    findings: &Findings,
    weighing: &Weighing,
    answer: &Posterior,
) -> Review {
    let describe = |story: &[&Hypothesis], misfit: Option<Misfit>| {
        explain(case, evidence, answer, story, misfit, findings.nothing)
    };
    let likeliest_at = |node: usize| {
        let own = findings.singles.iter().filter(|each| each.dose.node == node);
        own.max_by(|first, second| closeness(case, first).total_cmp(&closeness(case, second)))
    };
    let singles = answer.ranking.iter().filter_map(|&group| likeliest_at(answer.groups[group].nodes[0])).take(LISTED);
    let mut review = Review::new(case, answer, None);
    review.explanations = singles.map(|spill| describe(&[spill], None)).collect();
    if let Some(pair) = findings.pair.as_ref().filter(|_| weighing.two > 0.01 * (weighing.one + weighing.two))
        && let Some([first, second]) = leading_pair(pair, weighing, answer)
    {
        let at = if weighing.two > weighing.one { 0 } else { review.explanations.len() };
        review.explanations.insert(at, describe(&[first, second], Some(pair.misfit)));
    }
    let at = if answer.verdict.finding == Finding::NoSource { 0 } else { review.explanations.len() };
    review.explanations.insert(at, describe(&[], None));

    let stories = weighing.stories(findings, STORIES, answer.assumes_spill());
    let places = evidence.records.last().map_or(0, |record| record.places.end);
    let chances = forecast::chances(&forecast::outcomes(&evidence.transport, &evidence.window, &stories, places));
    let (mut positives, mut missed) = (0, 0);
    for (sensor, record) in case.sensors.iter().zip(&evidence.records) {
        let mut predicted = vec![f32::NAN; sensor.readings.len()];
        record
            .steps
            .iter()
            .zip(&chances[record.places.clone()])
            .for_each(|(&step, &chance)| predicted[step as usize] = chance);
        review.predicted.push(predicted);
        for pulse in record.pulses().filter(|pulse| pulse.len() > 1) {
            positives += pulse.len();
            missed += pulse.filter(|at| chances[record.places.start + at] < 0.02).count();
        }
    }
    if answer.verdict.finding == Finding::NoSource {
        review.advice = Some(if findings.singles.is_empty() {
            "No node that may be a source reaches the positive readings, so no slider will change this.".to_owned()
        } else {
            let count = words::count(case.positives(), "positive reading");
            format!(
                "At these costs, disbelieving {count} is cheaper than any spill. Raise η, or lower λ, to see where one could be."
            )
        });
    } else if !findings.singles.is_empty() && missed >= 5 && 3 * missed > positives {
        review.warnings.push(format!(
            "The likeliest spills leave {missed} of {positives} positive readings unexplained, so treat the answer with \
             care. The model's flows or its clock may be wrong, or there may be more sources."
        ));
    } else if findings.fits_poorly {
        let warning = "No spill fits these readings closely, so the source may lie outside the 95% set. The model's \
                       flows may be off, or the concentration may be near the detection limit.";
        review.warnings.push(warning.to_owned());
    }
    review
}

/// For each of two sources, the likeliest spill in the group that ranks highest among those likelier on its side.
fn leading_pair<'a>(pair: &'a Pair, weighing: &Weighing, answer: &Posterior) -> Option<[&'a Hypothesis; 2]> {
    let by_node = [0, 1].map(|side| weighing.sides[side].by_node(&pair.sides[side], answer.raw.len()));
    let leader = |side: usize| {
        let share = |side: usize, nodes: &[usize]| nodes.iter().map(|&node| by_node[side][node]).sum::<f64>();
        let mut groups = answer.ranking.iter().map(|&group| &answer.groups[group].nodes);
        let nodes = groups.find(|nodes| share(side, nodes) > share(1 - side, nodes))?;
        let own = pair.sides[side]
            .iter()
            .zip(&weighing.sides[side].shares)
            .filter(|(each, _)| nodes.contains(&each.dose.node));
        Some(own.max_by(|first, second| first.1.total_cmp(second.1))?.0)
    };
    Some([leader(0)?, leader(1)?])
}

/// How well a hypothesis fits, whatever the number of samples that share its neighbourhood.
fn closeness(case: &Case, spill: &Hypothesis) -> f32 {
    largest(-spill.timing - spill.doubts * case.fields.mismatch_cost as f32)
        - spill.pouring * case.fields.pour_cost as f32
        + 0.01 * spill.log_total(&case.fields)
}

fn explain(
    case: &Case,
    evidence: &Evidence,
    answer: &Posterior,
    story: &[&Hypothesis],
    misfit: Option<Misfit>,
    nothing: f32,
) -> Explanation {
    let predictions: Vec<_> = story.iter().map(|spill| evidence.predict(spill)).collect();
    let predicts = |sensor: usize, step: i32| {
        let record = &evidence.records[sensor];
        record.steps.binary_search(&step).is_ok_and(|at| predictions.iter().any(|each| each[record.places.start + at]))
    };
    let twins = |node: usize| {
        let group = answer.groups.iter().filter(|group| group.nodes.contains(&node)).flat_map(|group| &group.nodes);
        [node].into_iter().chain(group.copied().filter(|&other| other != node)).collect()
    };
    let pours = story.iter().map(|spill| (spill.dose.node, evidence.window.steps_of(spill))).collect();
    let mut explanation = Explanation::of_pours(case, pours, twins, predicts);

    // Priced at the accuracy of the model that suits it best.
    let misfit = misfit.or(story.first().map(|spill| Misfit { timing: spill.timing, doubts: spill.doubts }));
    let cost = |&(timing, doubts): &(f32, f32)| f64::from(timing) + f64::from(doubts) * case.fields.mismatch_cost;
    let lanes =
        misfit.into_iter().flat_map(|misfit| misfit.timing.to_array().into_iter().zip(misfit.doubts.to_array()));
    let (timing, doubts) = lanes.min_by(|first, second| cost(first).total_cmp(&cost(second))).unwrap_or((0.0, nothing));
    let pouring = story.iter().fold(0.0, |total, spill| total + spill.pouring);
    explanation.reprice(&case.fields, [story.len() as f64, pouring.into(), doubts.into()], timing.max(0.0).into());
    if story.iter().any(|spill| spill.dose.end >= evidence.window.end) {
        explanation.sentence += " It may still be running.";
    }
    explanation
}
