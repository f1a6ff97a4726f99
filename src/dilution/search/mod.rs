//! The sum over spills in one member of the ensemble: one source, and if that leaves a pulse unexplained, two.

mod climb;
mod importance;
mod scan;

use std::ops::Range;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::evidence::align::Misfit;
use super::evidence::concentration::Pulse;
use super::evidence::prior::LEVELS;
use super::evidence::scorer::Scorer;
use super::evidence::{Evidence, Hypothesis, log_sum};
use super::transport::water::Water;
use crate::sort::sort_by;
pub use scan::Effort;
use scan::Scan;

/// A second source is looked for when the best single one leaves a run of this many positives unexplained.
const UNEXPLAINED_RUN: usize = 3;
/// Positives that it would explain at twice its strength do not count, since they hover at the detection limit.
const NEAR_MISS: u8 = 4;
/// Beside a second source, the first is sought again among this many nodes: those that did best alone.
const MOST_RECONSIDERED: usize = 300;

/// Two sources, taken as independent once each is near its best: P(a, b) ≈ P(a, b*) P(a*, b) / P(a*, b*).
#[derive(Debug, Serialize, Deserialize)]
pub struct Pair {
    /// Each source's hypotheses, scored beside the best of the other's.
    pub sides: [Vec<Hypothesis>; 2],
    /// That of the two best together.
    pub misfit: Misfit,
}

/// One guess at the network and the dose, with the spills that fit in it.
pub struct Member {
    pub water: Rc<Water>,
    pub evidence: Evidence,
    /// That of there being no spill.
    pub nothing: Misfit,
    pub singles: Vec<Hypothesis>,
    pub pair: Option<Pair>,
}

pub struct Search {
    water: Rc<Water>,
    evidence: Evidence,
    pulses: Vec<Pulse>,
    candidates: Vec<usize>,
    effort: Effort,
    /// The scan under way, and the hypotheses of those before it: one source, a second beside it, and the first again.
    scan: Option<Scan>,
    scanned: Vec<Vec<Hypothesis>>,
}

pub fn best(spills: &[Hypothesis]) -> Option<&Hypothesis> {
    let by_weight = spills.iter().map(|spill| (log_sum(spill.log_weight), spill));
    by_weight.max_by(|first, second| first.0.total_cmp(&second.0)).map(|(_, spill)| spill)
}

impl Search {
    pub fn new(
        water: Rc<Water>,
        evidence: Evidence,
        pulses: Vec<Pulse>,
        candidates: Vec<usize>,
        effort: Effort,
    ) -> Self {
        Self { water, evidence, pulses, candidates, effort, scan: None, scanned: Vec::new() }
    }

    /// Does a piece of the work. Returns whether none is left.
    pub fn advance(&mut self) -> bool {
        match &mut self.scan {
            _ if !self.evidence.transport.is_done() => self.evidence.transport.advance(&self.water, &|_| true),
            Some(scan) if !scan.is_done() => scan.advance(&self.evidence),
            finished => {
                self.scanned.extend(finished.take().map(|mut scan| scan.take_hypotheses()));
                self.scan = self.next_scan();
                return self.scan.is_none();
            }
        }
        false
    }

    /// Under 1.
    pub fn progress(&self) -> f64 {
        let scans = self.scanned.len() as f64 + self.scan.as_ref().map_or(0.0, Scan::progress);
        // The first scan is most often the only one.
        0.3 * self.evidence.transport.progress() + scans.min(1.0) * 0.5 + (scans - 1.0).max(0.0) * 0.09
    }

    fn next_scan(&self) -> Option<Scan> {
        let beside = self.scanned.last().and_then(|spills| best(spills));
        let peak = |spills: &[Hypothesis]| best(spills).map_or(f32::MIN, |spill| log_sum(spill.log_weight));
        let is_called_for = match (&self.scanned[..], beside) {
            ([], _) => true,
            ([_], Some(best)) => self.leaves_a_pulse(best),
            // Refining the pair can matter only if it comes anywhere near the single sources.
            ([singles, seconds], Some(_)) => peak(seconds) > peak(singles) + 3.0,
            _ => false,
        };
        let effort = if beside.is_some() { Effort::LOOSE } else { self.effort };
        let scorer = || Scorer::new(&self.evidence, self.pulses.clone(), beside);
        is_called_for.then(|| Scan::new(&self.evidence, scorer(), self.suspects().into_iter(), effort))
    }

    /// The nodes that the next scan tries.
    fn suspects(&self) -> Vec<usize> {
        let mut suspects = self.candidates.clone();
        suspects.retain(|&node| self.evidence.transport.sees(node));
        if let [singles, _] = &self.scanned[..] {
            let mut peaks = vec![f32::MIN; self.water.node_count()];
            singles.iter().for_each(|each| peaks[each.dose.node] = peaks[each.dose.node].max(log_sum(each.log_weight)));
            sort_by(&mut suspects, |&first, &second| peaks[second].total_cmp(&peaks[first]));
            suspects.truncate(MOST_RECONSIDERED);
        }
        suspects
    }

    fn leaves_a_pulse(&self, best: &Hypothesis) -> bool {
        let predicted = self.evidence.predict(&Hypothesis { level: (best.level + NEAR_MISS).min(LEVELS), ..*best });
        self.evidence.records.iter().any(|record| {
            // A lone grab sample is worth a search, where a lone reading in a long record is probably an error.
            let least = UNEXPLAINED_RUN.min(record.steps.len());
            let missed = |pulse: &Range<usize>| pulse.clone().filter(|at| !predicted[record.places.start + at]).count();
            record.pulses().any(|pulse| missed(&pulse) >= least && 3 * missed(&pulse) > pulse.len())
        })
    }

    pub fn finish(self) -> Member {
        let mut lists = self.scanned.into_iter();
        let singles = lists.next().unwrap_or_default();
        let pair = lists.next().zip(lists.next()).and_then(|(second, first)| {
            let misfit = best(&first)?.misfit;
            Some(Pair { sides: [first, second], misfit })
        });
        let nothing = Scorer::new(&self.evidence, Vec::new(), None).without_dose();
        Member { water: self.water, evidence: self.evidence, nothing, singles, pair }
    }
}
