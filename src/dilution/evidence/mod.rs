//! Scores one spill against all the readings, at every strength.

pub mod align;
pub mod concentration;
pub mod record;

use crate::Fields;
use crate::dilution::assumptions::{LEVELS, REFERENCE, of_level, pouring};
use crate::dilution::transport::Transport;
use align::{Aligner, LANE_PRIOR, Lanes, Misfit};
use concentration::{Agreement, Pulse};
use record::{Record, Window};

/// Strengths that are this much less probable than a spill's best are not kept.
const NEGLIGIBLE: f32 = 7.0;
/// With more places traced than this, each score is dear, so fewer nodes are climbed and fewer samples drawn.
const USUAL_PLACES: f32 = 3000.0;

/// A node pouring between two times of the window.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Dose {
    pub node: usize,
    pub start: f32,
    pub end: f32,
}

/// A dose at a strength, with all that its probability needs but the fields.
#[derive(Debug, Clone, Copy)]
pub struct Hypothesis {
    pub dose: Dose,
    /// The strength is about 2^(level / 4) times the detection limit.
    pub level: u8,
    /// The multiple of γ.
    pub pouring: f32,
    /// The multiple of η.
    pub doubts: Lanes,
    /// The cost of the edges' timing, which is part of `log_weight`.
    pub timing: Lanes,
    pub log_weight: Lanes,
}

impl Hypothesis {
    /// For each accuracy of the model. It leaves out λ.
    pub fn log_weights(&self, fields: &Fields) -> Lanes {
        self.log_weight - self.doubts * fields.mismatch_cost as f32 - self.pouring * fields.pour_cost as f32
    }

    pub fn log_total(&self, fields: &Fields) -> f32 {
        let logs = self.log_weights(fields);
        let top = largest(logs);
        top + sum((logs - top).exp()).ln()
    }

    /// Whether a sensor reads positive where this fraction of the water is from the dose.
    pub fn is_detected(&self, fraction: f32) -> bool {
        least_level(fraction) <= self.level
    }
}

pub fn largest(lanes: Lanes) -> f32 {
    lanes.to_array().into_iter().fold(f32::MIN, f32::max)
}

pub fn sum(lanes: Lanes) -> f32 {
    lanes.to_array().into_iter().sum()
}

/// The weakest level at which a fraction is detected, from its leading bits. It is past the last if there is none.
fn least_level(fraction: f32) -> u8 {
    (4 * 127 - (fraction.to_bits() as i32 >> 21).max(0)).clamp(1, i32::from(LEVELS) + 1) as u8
}

/// The readings, and where their water came from.
#[derive(Debug)]
pub struct Evidence {
    pub window: Window,
    pub records: Vec<Record>,
    pub transport: Transport,
}

pub struct Scorer {
    aligner: Aligner,
    pulses: Vec<Pulse>,
    /// By place: whether another source already makes it positive.
    pub background: Vec<bool>,
    /// When that source began.
    background_start: f32,
    /// By record: each index at which the least level changes, and that level. The background's is 0.
    runs: Vec<Vec<(u32, u8)>>,
    /// By record, the misfit when the dose does not reach it.
    untouched: Vec<Misfit>,
    fractions: Vec<f32>,
    levels: Vec<u8>,
    edges: Vec<u32>,
}

impl Scorer {
    /// Scores doses on their own, or beside `other`.
    pub fn new(evidence: &Evidence, mut pulses: Vec<Pulse>, other: Option<&Hypothesis>) -> Self {
        let places = evidence.records.last().map_or(0, |record| record.places.end);
        let background = other.map_or(vec![false; places], |other| evidence.predict(other));
        pulses.retain(|pulse| !background[pulse.places.clone()].contains(&true));
        let mut scorer = Self {
            aligner: Aligner::new(),
            pulses,
            background,
            background_start: other.map_or(f32::INFINITY, |other| other.dose.start),
            runs: vec![Vec::new(); evidence.records.len()],
            untouched: Vec::new(),
            fractions: vec![0.0; places],
            levels: vec![0; places],
            edges: Vec::new(),
        };
        scorer.find_runs(evidence);
        let since = [scorer.background_start; 2];
        scorer.untouched = (0..evidence.records.len()).map(|at| scorer.align(evidence, at, 0, since)).collect();
        scorer
    }

    /// The misfit with no dose but the background's.
    pub fn without_dose(&self) -> Misfit {
        self.untouched.iter().fold(Misfit::default(), |total, &each| total + each)
    }

    fn find_runs(&mut self, evidence: &Evidence) {
        for ((level, &fraction), &is_covered) in self.levels.iter_mut().zip(&self.fractions).zip(&self.background) {
            *level = least_level(fraction) * u8::from(!is_covered);
        }
        for (record, runs) in evidence.records.iter().zip(&mut self.runs) {
            runs.clear();
            let mut last = LEVELS + 1;
            for (number, eight) in self.levels[record.places.clone()].chunks(8).enumerate() {
                // Most of a record is one long run, which is passed eight readings at a time.
                if eight.try_into().is_ok_and(|eight| u64::from_ne_bytes(eight) == u64::from_ne_bytes([last; 8])) {
                    continue;
                }
                for (at, &level) in (8 * number as u32..).zip(eight) {
                    if level != last {
                        runs.push((at, level));
                        last = level;
                    }
                }
            }
            runs.push((record.times.len() as u32, LEVELS + 1));
        }
    }

    fn align(&mut self, evidence: &Evidence, record: usize, level: u8, dosing: [f32; 2]) -> Misfit {
        self.edges.clear();
        for &(at, least) in &self.runs[record] {
            if (least <= level) != (self.edges.len() % 2 == 1) {
                self.edges.push(at);
            }
        }
        self.aligner.align(&evidence.records[record], &self.edges, dosing)
    }

    /// By level: how many fewer readings are wrong than with no dose, and a bit for each record that changes there.
    fn gains(&self, evidence: &Evidence) -> [(i32, u64); LEVELS as usize + 2] {
        let mut gains = [(0, 0); LEVELS as usize + 2];
        for (at, (record, runs)) in evidence.records.iter().zip(&self.runs).enumerate() {
            for pair in runs.windows(2).filter(|pair| pair[0].1 > 0) {
                let (gain, changed) = &mut gains[usize::from(pair[0].1)];
                *gain += record.balance[pair[1].0 as usize] - record.balance[pair[0].0 as usize];
                *changed |= 1 << (at % 64);
            }
        }
        (1..gains.len()).for_each(|level| gains[level].0 += gains[level - 1].0);
        gains
    }

    /// Adds the dose's plausible strengths to `found`, each weighed by `weight` too. Returns the log of their total at
    /// the reference fields.
    pub fn score(&mut self, evidence: &Evidence, dose: Dose, weight: f32, found: &mut Vec<Hypothesis>) -> f32 {
        evidence.transport.fractions(dose.node, dose.start, dose.end, &mut self.fractions);
        self.find_runs(evidence);
        let gains = self.gains(evidence);
        let best_gain = gains[1..=usize::from(LEVELS)].iter().map(|level| level.0).max().unwrap_or(0);
        let agreement = Agreement::new(&self.pulses, &self.fractions);
        let dosing = [dose.start, dose.end].map(|time| time.min(self.background_start));
        let pouring = pouring(dose.end.min(evidence.window.end) - dose.start);

        let (first, mut misfits, mut stale) = (found.len(), self.untouched.clone(), 0);
        let mut level = gains[1..].iter().position(|level| level.1 != 0).map_or(LEVELS + 1, |at| at as u8 + 1);
        while level <= LEVELS {
            // The levels up to the next change predict the same readings.
            let next = (level + 1..=LEVELS).find(|&next| gains[usize::from(next)].1 != 0).unwrap_or(LEVELS + 1);
            let (gain, changed) = gains[usize::from(level)];
            stale |= changed;
            // Aligning is the dear part, so it is skipped where a plain count of errors is far worse than the best.
            if gain >= best_gain - 20 - best_gain.abs() / 3 {
                for at in (0..misfits.len()).filter(|at| stale >> (at % 64) & 1 == 1) {
                    misfits[at] = self.align(evidence, at, level, dosing);
                }
                stale = 0;
                let Misfit { timing, doubts } = misfits.iter().fold(Misfit::default(), |total, &each| total + each);
                let strengths = (level..next)
                    .map(|each| agreement.map_or(Lanes::ONE, |agreement| agreement.at_level(each)) * of_level(each));
                let prior = strengths.fold(Lanes::ZERO, |total, each| total + each) * LANE_PRIOR;
                let log_weight = prior.ln() + weight.ln() - timing;
                let typical =
                    agreement.map_or((level + next - 1) / 2, |agreement| agreement.level().clamp(level, next - 1));
                found.push(Hypothesis { dose, level: typical, pouring, doubts, timing, log_weight });
            }
            level = next;
        }
        keep_plausible(found, first)
    }
}

/// Drops the negligible among the hypotheses from `first` on, and returns the log of their total.
fn keep_plausible(found: &mut Vec<Hypothesis>, first: usize) -> f32 {
    let peak = |each: &Hypothesis| largest(each.log_weights(&REFERENCE));
    let top = found[first..].iter().map(peak).fold(f32::MIN, f32::max);
    let (mut kept, mut total) = (first, 0.0);
    for at in first..found.len() {
        if peak(&found[at]) > top - NEGLIGIBLE {
            total += sum((found[at].log_weights(&REFERENCE) - top).exp());
            found[kept] = found[at];
            kept += 1;
        }
    }
    found.truncate(kept);
    if total > 0.0 { top + total.ln() } else { f32::NEG_INFINITY }
}

impl Evidence {
    /// The share of the usual search that there is time for.
    pub fn effort(&self) -> f32 {
        (USUAL_PLACES / self.transport.place_count() as f32).clamp(0.3, 1.0)
    }

    /// By place, whether a hypothesis makes the reading positive.
    pub fn predict(&self, spill: &Hypothesis) -> Vec<bool> {
        let Dose { node, start, end } = spill.dose;
        self.transport
            .fractions(node, start, end, &mut Vec::new())
            .iter()
            .map(|&fraction| spill.is_detected(fraction))
            .collect()
    }
}
