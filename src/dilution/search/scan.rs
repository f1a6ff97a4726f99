//! Sums over every node's spills: guess from the pulses, climb to the best fits, lend those to the other nodes, then
//! sample around each node's best.

use std::ops::Range;

use super::climb::{Loan, climb, guesses, height};
use super::importance::Sampler;
use crate::dilution::evidence::scorer::Scorer;
use crate::dilution::evidence::{Dose, Evidence, Hypothesis};
use crate::sort::sort_by;

/// Guesses come from this many of the longest pulses, by their weights in a rough model, and from the first.
const GUIDING_PULSES: usize = 3;
/// Each node keeps this many of its best doses.
const MODES: usize = 2;
/// Every node also tries the doses of this many that lead.
const BORROWED: usize = 3;
/// This many nodes, the best so far, get a few samples, the rest half as many, and the likely ones more in each later round.
const PROMISING: usize = 200;
const FEW_SAMPLES: usize = 8;
const NODE_SAMPLES_A_ROUND: Range<usize> = 4..200;

/// How hard a scan looks.
#[derive(Debug, Clone, Copy)]
pub struct Effort {
    /// This many nodes, the best by their guesses, are climbed to their best fits.
    climbed: usize,
    samples_a_round: f32,
    /// The scale of each round, in steps. The first is around the best fits, and the rest around the heaviest samples.
    scales: [f32; 3],
}

impl Effort {
    /// Where the flows may be exact, a spill that fits is a sliver of a step wide.
    pub const CLOSE: Self = Self { climbed: 40, samples_a_round: 2000.0, scales: [1.5, 0.6, 0.15] };
    pub const LOOSE: Self = Self { climbed: 8, samples_a_round: 600.0, scales: [3.0, 1.5, 0.7] };
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Stage {
    Guess,
    /// Takes the leading nodes' doses to their best fits.
    Climb,
    /// Tries those at every node.
    Borrow,
    /// Draws a few samples at every node.
    Survey,
    Refine(usize),
}

/// A borrowed dose can lift a node into the lead, so there are two turns of it.
const STAGES: [Stage; 9] = {
    use Stage::*;
    [Guess, Climb, Borrow, Climb, Borrow, Survey, Refine(0), Refine(1), Refine(2)]
};

#[derive(Debug)]
struct Lead {
    node: usize,
    /// The best doses so far, the best first, with their log-densities.
    modes: Vec<(f32, Dose)>,
    /// The doses that have been climbed to.
    peaks: Vec<Dose>,
    sampler: Sampler,
    /// How many samples the next round draws.
    allowance: usize,
}

pub struct Scan {
    pub scorer: Scorer,
    /// Records and the indices of their pulses.
    guides: Vec<(usize, Range<usize>)>,
    leads: Vec<Lead>,
    /// The best doses of the best nodes, as of the last stage.
    leading: Vec<Loan>,
    /// Its position in `STAGES`, and that of the next node.
    stage: usize,
    next: usize,
    effort: Effort,
}

impl Scan {
    pub fn new(evidence: &Evidence, scorer: Scorer, suspects: impl Iterator<Item = usize>, effort: Effort) -> Self {
        let mut guides = Vec::new();
        for (at, record) in evidence.records.iter().enumerate() {
            let open = |pulse: &Range<usize>| {
                pulse.clone().filter(|index| !scorer.background[record.places.start + index]).count()
            };
            guides.extend(record.pulses().filter(|pulse| 2 * open(pulse) > pulse.len()).map(|pulse| (at, pulse)));
        }
        let worth = |(record, pulse): &(usize, Range<usize>)| {
            pulse.len() as f32 * evidence.records[*record].rough_weight(pulse)
        };
        sort_by(&mut guides, |first, second| worth(second).total_cmp(&worth(first)));
        let onset = |(record, pulse): &&(usize, Range<usize>)| evidence.records[*record].steps[pulse.start];
        let first = guides.iter().skip(GUIDING_PULSES).filter(|(_, pulse)| pulse.len() > 1).min_by_key(onset).cloned();
        guides.truncate(GUIDING_PULSES);
        guides.extend(first);
        let lead =
            |node| Lead { node, modes: Vec::new(), peaks: Vec::new(), sampler: Sampler::default(), allowance: 0 };
        let leads: Vec<_> = suspects.filter(|_| !guides.is_empty()).map(lead).collect();
        Self { scorer, guides, leading: Vec::new(), stage: 0, leads, next: 0, effort }
    }

    pub fn progress(&self) -> f64 {
        (self.stage as f64 + self.next as f64 / self.leads.len().max(1) as f64) / STAGES.len() as f64
    }

    pub fn is_done(&self) -> bool {
        self.stage == STAGES.len() || self.leads.is_empty()
    }

    pub fn take_hypotheses(&mut self) -> Vec<Hypothesis> {
        std::mem::take(&mut self.leads).into_iter().flat_map(|lead| lead.sampler.into_hypotheses()).collect()
    }

    /// Does one stage for one node.
    pub fn advance(&mut self, evidence: &Evidence) {
        let (lead, scorer) = (&mut self.leads[self.next], &mut self.scorer);
        let is_leading = self.next < self.effort.climbed;
        let scale_s = |round: usize| self.effort.scales[round] * evidence.window.step_s.min(300.0) as f32;
        match STAGES[self.stage] {
            Stage::Guess => lead.keep_best(evidence, scorer, guesses(evidence, &self.guides, lead.node)),
            Stage::Climb if is_leading => lead.climb(evidence, scorer),
            Stage::Borrow => {
                let borrowed = self.leading.iter().map(|loan| loan.at(evidence, lead.node)).collect();
                lead.keep_best(evidence, scorer, borrowed);
            }
            Stage::Survey => {
                let count = if self.next < PROMISING { FEW_SAMPLES } else { FEW_SAMPLES / 2 };
                lead.sampler.draw(evidence, scorer, lead.doses(), scale_s(0), count);
            }
            Stage::Refine(round) if lead.allowance >= NODE_SAMPLES_A_ROUND.start => {
                let centres = if round == 0 { lead.doses() } else { lead.sampler.heaviest() };
                lead.sampler.draw(evidence, scorer, centres, scale_s(round), lead.allowance)
            }
            Stage::Climb | Stage::Refine(_) => {}
        }
        self.next += 1;
        if self.next == self.leads.len() {
            self.end_stage(evidence);
        }
    }

    fn end_stage(&mut self, evidence: &Evidence) {
        self.leads.retain(|lead| !lead.modes.is_empty());
        sort_by(&mut self.leads, |first, second| second.modes[0].0.total_cmp(&first.modes[0].0));
        (self.stage, self.next) = (self.stage + 1, 0);
        match STAGES.get(self.stage) {
            Some(Stage::Borrow) => {
                let leaders = self.leads.iter().take(BORROWED);
                self.leading = leaders.map(|lead| Loan::new(evidence, lead.modes[0].1)).collect();
            }
            Some(Stage::Refine(_)) => self.share_samples(),
            _ => {}
        }
    }

    fn share_samples(&mut self) {
        let logs: Vec<_> = self.leads.iter().map(|lead| lead.sampler.log_mass()).collect();
        let top = logs.iter().copied().fold(f32::MIN, f32::max);
        // A gentle power, since a node may still prove far better than it seems.
        let wants: Vec<_> =
            logs.iter().map(|log| NODE_SAMPLES_A_ROUND.end as f32 * (0.25 * (log - top)).exp()).collect();
        let scale = (self.effort.samples_a_round / wants.iter().sum::<f32>()).min(1.0);
        self.leads.iter_mut().zip(wants).for_each(|(lead, want)| lead.allowance = (scale * want) as usize);
    }
}

impl Lead {
    fn doses(&self) -> Vec<Dose> {
        self.modes.iter().map(|mode| mode.1).collect()
    }

    fn climb(&mut self, evidence: &Evidence, scorer: &mut Scorer) {
        let (settled, rest) = self.modes.drain(..).partition::<Vec<_>, _>(|mode| self.peaks.contains(&mode.1));
        let peaks: Vec<_> = rest.into_iter().map(|mode| climb(evidence, scorer, mode)).collect();
        self.modes = settled;
        self.peaks.extend(&peaks);
        self.keep_best(evidence, scorer, peaks);
    }

    fn keep_best(&mut self, evidence: &Evidence, scorer: &mut Scorer, doses: Vec<Dose>) {
        let mut scored = std::mem::take(&mut self.modes);
        scored.extend(doses.into_iter().map(|dose| (height(evidence, scorer, dose), dose)));
        sort_by(&mut scored, |first, second| second.0.total_cmp(&first.0));
        let apart = 4.0 * evidence.window.step_s as f32;
        for (log, dose) in scored.into_iter().filter(|(log, _)| log.is_finite()) {
            let is_new = self
                .modes
                .iter()
                .all(|(_, other)| (other.start - dose.start).abs() + (other.end - dose.end).abs() > apart);
            if is_new && self.modes.len() < MODES && self.modes.first().is_none_or(|best| log > best.0 - 20.0) {
                self.modes.push((log, dose));
            }
        }
    }
}
