//! Finds the times at which a node's spill fits best.

use std::ops::Range;

use crate::dilution::assumptions::SHORTEST_S;
use crate::dilution::evidence::scorer::Scorer;
use crate::dilution::evidence::{Dose, Evidence, log_sum};

/// The log of the posterior density.
pub fn height(evidence: &Evidence, scorer: &mut Scorer, dose: Dose) -> f32 {
    scorer.score(evidence, dose, 0).map_or(f32::NEG_INFINITY, |spill| log_sum(spill.log_weight))
}

/// Doses that would start or end a guiding pulse on time, by its quickest, its main or its slowest path.
pub fn guesses(evidence: &Evidence, guides: &[(usize, Range<usize>)], node: usize) -> Vec<Dose> {
    let (window, half_step) = (&evidence.window, evidence.window.step_s as f32 / 2.0);
    let running = window.end + window.overrun() / 2.0;
    let mut doses = Vec::new();
    let mut guess = |start: f32, end: f32| {
        let start = start.max(0.0);
        let end = end.max(start + SHORTEST_S.max(half_step) + 1.0);
        if doses.iter().all(|other: &Dose| (other.start - start).abs() + (other.end - end).abs() > half_step) {
            doses.push(Dose { node, start, end });
        }
    };
    let (mut first, mut last) = (f32::INFINITY, f32::NEG_INFINITY);
    for (record, pulse) in guides {
        let places = &evidence.records[*record].places;
        let reach = evidence.transport.reach(node);
        let reaching = || pulse.clone().filter_map(|at| reach.departures(places.start + at, [0.0, 0.05, 0.5, 1.0]));
        let (Some(starts), Some(ends)) = (reaching().next(), reaching().next_back()) else { continue };
        for (start, end) in [(0, 0), (0, 3), (1, 1), (2, 2), (1, 2), (0, 2)] {
            guess(starts[start] - half_step, ends[end] + half_step);
        }
        guess(starts[0] - half_step, 0.0);
        if pulse.end == places.len() || window.is_still_running {
            [0, 2].into_iter().for_each(|start| guess(starts[start] - half_step, running));
        }
        (first, last) = (first.min(starts[0]), last.max(ends[2]));
    }
    if first < last {
        guess(first - half_step, last + half_step);
    }
    if evidence.transport.feeds_a_tank(node) {
        // Through a tank, a pulse says only that the spill was earlier.
        let onset = guides
            .iter()
            .map(|(record, pulse)| evidence.records[*record].times[pulse.start])
            .fold(window.end, f32::min);
        let zero = (-window.earliest as f32).clamp(0.0, 0.9 * onset);
        let stride = (onset - zero) / 6.0;
        (0..6).map(|at| zero + stride * at as f32).for_each(|start| guess(start, start + stride));
    }
    doses
}

/// A dose that fits well, to lend to other nodes. Its water takes longer or shorter from them, so each of its edges is
/// tied to the positive reading whose water left nearest to it.
pub struct Loan {
    dose: Dose,
    /// For the start and the end: a place, and how long after its water left that edge came.
    ties: [Option<(usize, f32)>; 2],
}

impl Loan {
    pub fn new(evidence: &Evidence, dose: Dose) -> Self {
        let positives =
            evidence.records.iter().flat_map(|record| record.pulses().flatten().map(|at| record.places.start + at));
        let left: Vec<_> =
            positives.filter_map(|place| Some((place, departure(evidence, dose.node, place)?))).collect();
        let tie = |edge: f32| {
            let lags = left.iter().map(|&(place, time)| (place, edge - time));
            lags.min_by(|first, second| first.1.abs().total_cmp(&second.1.abs())).filter(|_| edge < evidence.window.end)
        };
        Self { dose, ties: [dose.start, dose.end].map(tie) }
    }

    /// The dose at another node that the sensors would see at the same times.
    pub fn at(&self, evidence: &Evidence, node: usize) -> Dose {
        let [start, end] =
            self.ties.map(|tie| tie.and_then(|(place, lag)| Some(departure(evidence, node, place)? + lag)));
        let start = start.unwrap_or(self.dose.start).max(0.0);
        Dose { node, start, end: end.unwrap_or(self.dose.end).max(start + SHORTEST_S + 1.0) }
    }
}

/// When half of a node's water at a place had left it.
fn departure(evidence: &Evidence, node: usize, place: usize) -> Option<f32> {
    evidence.transport.reach(node).departures(place, [0.5]).map(|[time]| time)
}

/// A pattern search over the start and the end, with ever shorter strides.
pub fn climb(evidence: &Evidence, scorer: &mut Scorer, (mut best, mut dose): (f32, Dose)) -> Dose {
    const MOVES: [(f32, f32); 6] = [(1.0, 1.0), (-1.0, -1.0), (0.0, 1.0), (0.0, -1.0), (1.0, 0.0), (-1.0, 0.0)];
    for stride in [6.0, 2.0, 0.7].map(|steps| steps * evidence.window.step_s as f32) {
        for (early, late) in MOVES {
            // A move that helps is repeated, further each time.
            for reach in [1.0, 1.0, 2.0, 4.0, 8.0].map(|times| times * stride) {
                let moved = Dose { start: dose.start + early * reach, end: dose.end + late * reach, ..dose };
                let log = height(evidence, scorer, moved);
                if log <= best + 0.05 {
                    break;
                }
                (best, dose) = (log, moved);
            }
        }
    }
    dose
}
