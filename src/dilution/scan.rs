//! Sums over every node's spills: guess from the pulses, climb to the best fits, then sample around them.
//!
//! The samples come from a fixed low-discrepancy sequence, so the result depends on the case alone, and nodes that fit
//! alike get alike weights.

use std::ops::Range;

use super::fit::{Dose, Evidence, Hypothesis, Scorer};
use super::search::{climb, guesses, height};
use crate::sort::{sort_by, sort_by_key};

/// Guesses come from this many of the longest pulses, and from the first.
const GUIDING_PULSES: usize = 3;
/// This many nodes, the best by their guesses, are climbed from their best few.
const MOST_CLIMBED: usize = 160;
const MODES: usize = 3;
const BORROWED: usize = 8;
/// With more places traced than this, fewer nodes are climbed and fewer samples drawn.
const USUAL_PLACES: f32 = 3000.0;
/// Every node gets a few samples, and the likely ones many more.
const FEW_SAMPLES: usize = 16;
const MOST_SAMPLES: f32 = 1500.0;
const SAMPLE_BUDGET: f32 = 27_000.0;

#[derive(Debug, Clone, Copy, PartialEq)]
enum Stage {
    Guess,
    Climb,
    /// Climbs again from the times that suit the leading nodes, since neighbours fit at much the same times.
    Borrow,
    Refine,
    Done,
}

#[derive(Debug)]
struct Lead {
    node: usize,
    /// The best doses so far, the best first, with their log-densities.
    modes: Vec<(f32, Dose)>,
    /// The log of the node's whole weight, once it has been sampled.
    log_mass: f32,
    samples: usize,
    found: Vec<Hypothesis>,
}

pub struct Scan {
    pub scorer: Scorer,
    /// Records and the indices of their pulses.
    guides: Vec<(usize, Range<usize>)>,
    leads: Vec<Lead>,
    /// The best doses of the best nodes, as of the last stage.
    leading: Vec<Dose>,
    /// Under 1 where each score is dear.
    effort: f32,
    stage: Stage,
    next: usize,
}

impl Scan {
    pub fn new(evidence: &Evidence, scorer: Scorer, suspects: impl Iterator<Item = usize>) -> Self {
        let mut guides = Vec::new();
        for (at, record) in evidence.records.iter().enumerate() {
            let open = |pulse: &Range<usize>| {
                pulse.clone().filter(|index| !scorer.background[record.places.start + index]).count()
            };
            guides.extend(record.pulses().filter(|pulse| 2 * open(pulse) > pulse.len()).map(|pulse| (at, pulse)));
        }
        sort_by_key(&mut guides, |(_, pulse)| std::cmp::Reverse(pulse.len()));
        let onset = |(record, pulse): &&(usize, Range<usize>)| evidence.records[*record].steps[pulse.start];
        let first = guides.iter().skip(GUIDING_PULSES).filter(|(_, pulse)| pulse.len() > 1).min_by_key(onset).cloned();
        guides.truncate(GUIDING_PULSES);
        guides.extend(first);
        let lead = |node| Lead { node, modes: Vec::new(), log_mass: f32::NEG_INFINITY, samples: 0, found: Vec::new() };
        let leads: Vec<_> = suspects.filter(|_| !guides.is_empty()).map(lead).collect();
        let effort = (USUAL_PLACES / evidence.transport.place_count() as f32).clamp(0.3, 1.0);
        Self {
            scorer,
            guides,
            leading: Vec::new(),
            effort,
            stage: if leads.is_empty() { Stage::Done } else { Stage::Guess },
            leads,
            next: 0,
        }
    }

    pub fn progress(&self) -> f64 {
        (f64::from(self.stage as u8) + self.next as f64 / self.leads.len().max(1) as f64) / 4.0
    }

    pub fn is_done(&self) -> bool {
        self.stage == Stage::Done
    }

    pub fn take_hypotheses(&mut self) -> Vec<Hypothesis> {
        std::mem::take(&mut self.leads).into_iter().flat_map(|lead| lead.found).collect()
    }

    /// Does one stage for one node.
    pub fn advance(&mut self, evidence: &Evidence) {
        let (lead, scorer) = (&mut self.leads[self.next], &mut self.scorer);
        let is_leading = self.next < (MOST_CLIMBED as f32 * self.effort) as usize;
        match self.stage {
            Stage::Guess => lead.keep_best(evidence, scorer, guesses(evidence, &self.guides, lead.node)),
            Stage::Climb if is_leading => lead.climb(evidence, scorer, &[]),
            Stage::Borrow if is_leading => {
                let settled = lead.doses();
                let borrowed = self.leading.iter().map(|dose| Dose { node: lead.node, ..*dose });
                lead.keep_best(evidence, scorer, settled.iter().copied().chain(borrowed).collect());
                lead.climb(evidence, scorer, &settled);
                lead.sample(evidence, scorer, FEW_SAMPLES);
            }
            Stage::Borrow => lead.sample(evidence, scorer, FEW_SAMPLES / 4),
            Stage::Refine if lead.samples > FEW_SAMPLES => lead.sample(evidence, scorer, lead.samples),
            Stage::Climb | Stage::Refine | Stage::Done => {}
        }
        self.next += 1;
        if self.next == self.leads.len() {
            self.end_stage();
        }
    }

    fn end_stage(&mut self) {
        self.leads.retain(|lead| !lead.modes.is_empty());
        sort_by(&mut self.leads, |first, second| second.modes[0].0.total_cmp(&first.modes[0].0));
        self.leading = self.leads.iter().take(BORROWED).map(|lead| lead.modes[0].1).collect();
        if self.stage == Stage::Borrow {
            let top = self.leads.iter().map(|lead| lead.log_mass).fold(f32::MIN, f32::max);
            // A gentle power, since the first few samples are rough.
            let want = |lead: &Lead| MOST_SAMPLES * (0.3 * (lead.log_mass - top)).exp();
            // The search beside another source is made twice, so each time gets half.
            let budget = self.effort * SAMPLE_BUDGET / if self.scorer.background.contains(&true) { 2.0 } else { 1.0 };
            let scale = (budget / self.leads.iter().map(want).sum::<f32>()).min(1.0);
            self.leads.iter_mut().for_each(|lead| lead.samples = (scale * want(lead)) as usize);
        }
        self.next = 0;
        self.stage = match self.stage {
            Stage::Guess if !self.leads.is_empty() => Stage::Climb,
            Stage::Climb if !self.leads.is_empty() => Stage::Borrow,
            Stage::Borrow if !self.leads.is_empty() => Stage::Refine,
            _ => Stage::Done,
        };
    }
}

impl Lead {
    fn doses(&self) -> Vec<Dose> {
        self.modes.iter().map(|mode| mode.1).collect()
    }

    /// Climbs from each mode that is not already `settled` at a peak.
    fn climb(&mut self, evidence: &Evidence, scorer: &mut Scorer, settled: &[Dose]) {
        let peak = |&mode: &(f32, Dose)| if settled.contains(&mode.1) { mode.1 } else { climb(evidence, scorer, mode) };
        let peaks = self.modes.iter().map(peak).collect();
        self.keep_best(evidence, scorer, peaks);
    }

    fn keep_best(&mut self, evidence: &Evidence, scorer: &mut Scorer, mut doses: Vec<Dose>) {
        doses.dedup();
        let mut scored: Vec<_> = doses.into_iter().map(|dose| (height(evidence, scorer, dose), dose)).collect();
        sort_by(&mut scored, |first, second| second.0.total_cmp(&first.0));
        self.modes.clear();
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

    /// Importance sampling. The start is drawn around a mode's, and then either the end or the length is.
    fn sample(&mut self, evidence: &Evidence, scorer: &mut Scorer, count: usize) {
        let offsets = Offsets { scale: 1.5 * evidence.window.step_s.min(300.0) as f32 };
        let chance = |dose: Dose| {
            let around = |(_, mode): &(f32, Dose)| {
                let (early, late) = (dose.start - mode.start, dose.end - mode.end);
                offsets.density(early) * (offsets.density(late) + offsets.density(late - early)) / 2.0
            };
            self.modes.iter().map(around).sum::<f32>() / self.modes.len() as f32
        };
        self.found.clear();
        let mut logs = Vec::new();
        for at in 0..count {
            // The R2 sequence, which fills the unit square evenly at every length.
            let [first, second] =
                [0.754_877_666, 0.569_840_291].map(|stride: f64| (0.5 + stride * at as f64).fract() as f32);
            let mode = self.modes[at / 2 % self.modes.len()].1;
            let early = offsets.quantile(first);
            let dose = Dose {
                start: mode.start + early,
                end: mode.end + offsets.quantile(second) + early * (at % 2) as f32,
                ..mode
            };
            let density = evidence.window.density(dose.start, dose.end);
            if density > 0.0 {
                logs.push(scorer.score(evidence, dose, density / (chance(dose) * count as f32), &mut self.found));
            }
        }
        let top = logs.iter().copied().fold(f32::MIN, f32::max);
        self.log_mass = top + logs.iter().map(|log| (log - top).exp()).sum::<f32>().ln();
    }
}

/// A symmetric distribution with a sharp peak and a very long tail, to suit both a sharp fit and a loose one.
struct Offsets {
    scale: f32,
}

impl Offsets {
    fn density(&self, offset: f32) -> f32 {
        let reach = 1.0 + offset.abs() / self.scale;
        0.25 / (self.scale * reach * reach.sqrt())
    }

    fn quantile(&self, share: f32) -> f32 {
        let outside = 1.0 - (2.0 * share - 1.0).abs();
        (self.scale * (outside.max(1e-4).powi(-2) - 1.0)).copysign(share - 0.5)
    }
}
