//! Scores one dose against all the readings, summed over its strengths.
//!
//! Detection is soft. A reading whose predicted concentration is near the limit could go either way, so it counts for
//! only a part of a reading, in the length of a wrong run and in the distance between two edges alike.

use super::align::{Aligner, Edge, Misfit};
use super::concentration::{Agreement, Pulse};
use super::prior::{LEVELS, LEVELS_PER_E_FOLD, NEVER, least_level, log_of_level, pouring};
use super::{Dose, Evidence, Hypothesis, sum, weights};
use crate::dilution::assumptions::{HOVERING, LEAST_SURE, Lanes, REFERENCE, SOFTNESS};

/// A dose is tried at one level in this many. The samples take turns at which.
const STRIDE: u8 = 4;

/// Readings up to `end` that are all positive or all clean, and are all detected from one level up.
#[derive(Debug, Clone, Copy)]
struct Stretch {
    end: u32,
    least: u8,
    is_positive: bool,
}

pub struct Scorer {
    aligner: Aligner,
    pulses: Vec<Pulse>,
    /// By place: whether another source already makes it positive.
    pub background: Vec<bool>,
    /// When that source began.
    background_start: f32,
    /// By levels between a reading's concentration and the limit, how much it counts for.
    sureness: Vec<Lanes>,
    log_priors: Vec<f32>,
    log_accuracy: Lanes,
    /// By record. The background's least level is 0.
    stretches: Vec<Vec<Stretch>>,
    /// By record, the misfit when the dose does not reach it.
    untouched: Vec<Misfit>,
    fractions: Vec<f32>,
    levels: Vec<u8>,
    observed: Vec<Edge>,
    predicted: Vec<Edge>,
    tried: Vec<(u8, Misfit, Lanes)>,
}

impl Scorer {
    /// Scores doses on their own, or beside `other`.
    pub fn new(evidence: &Evidence, mut pulses: Vec<Pulse>, other: Option<&Hypothesis>) -> Self {
        let places = evidence.reading_count();
        let background = other.map_or(vec![false; places], |other| evidence.predict(other));
        pulses.retain(|pulse| !background[pulse.places.clone()].contains(&true));
        let sureness = |apart: u8| {
            let margin = Lanes::splat((f32::from(apart) + 0.5) / LEVELS_PER_E_FOLD) / SOFTNESS;
            Lanes::ONE - (-margin * margin * 0.5).fast_max(Lanes::splat(-80.0)).exp() * (1.0 - LEAST_SURE)
        };
        let mut scorer = Self {
            aligner: Aligner::new(),
            pulses,
            background,
            background_start: other.map_or(f32::INFINITY, |other| other.dose.start),
            sureness: (0..=NEVER).map(sureness).collect(),
            log_priors: (0..=LEVELS).map(log_of_level).collect(),
            log_accuracy: evidence.log_accuracy(),
            stretches: vec![Vec::new(); evidence.records.len()],
            untouched: Vec::new(),
            fractions: vec![0.0; places],
            levels: vec![0; places],
            observed: Vec::new(),
            predicted: Vec::new(),
            tried: Vec::new(),
        };
        scorer.find_stretches(evidence);
        let since = [scorer.background_start; 2];
        scorer.untouched =
            (0..evidence.records.len()).map(|at| scorer.align(evidence, at, LEVELS / 2, since)).collect();
        scorer
    }

    /// The misfit with no dose but the background's.
    pub fn without_dose(&self) -> Misfit {
        self.untouched.iter().fold(Misfit::default(), |total, &each| total + each)
    }

    fn find_stretches(&mut self, evidence: &Evidence) {
        for ((level, &fraction), &is_covered) in self.levels.iter_mut().zip(&self.fractions).zip(&self.background) {
            *level = least_level(fraction) * u8::from(!is_covered);
        }
        for (record, stretches) in evidence.records.iter().zip(&mut self.stretches) {
            stretches.clear();
            let (levels, mut at) = (&self.levels[record.places.clone()], 0);
            let ends = record.edges.iter().map(|&edge| edge as usize).chain([levels.len()]);
            for (run, end) in ends.enumerate() {
                while at < end {
                    let least = levels[at];
                    // Most of a record is one long stretch, which is passed eight readings at a time.
                    while levels[at..end].first_chunk() == Some(&[least; 8]) {
                        at += 8;
                    }
                    at += levels[at..end].iter().take_while(|&&level| level == least).count();
                    stretches.push(Stretch { end: at as u32, least, is_positive: run % 2 == 1 });
                }
            }
        }
    }

    fn align(&mut self, evidence: &Evidence, record: usize, level: u8, dosing: [f32; 2]) -> Misfit {
        self.observed.clear();
        self.predicted.clear();
        // A run of readings near the limit is wrong together or right together, which a lone sample cannot be.
        let is_hard = evidence.records[record].is_of_samples;
        let (mut start, mut position, mut before, mut hovering) = (0, Lanes::ZERO, Lanes::ONE, Lanes::ZERO);
        for &Stretch { end, least, is_positive } in &self.stretches[record] {
            let is_predicted = least <= level;
            let apart = if is_predicted { level - least } else { least - level - 1 };
            let sureness = self.sureness[usize::from(if least == 0 || is_hard { NEVER } else { apart })];
            let weight = evidence.records[record].weights[start as usize];
            let edge = || Edge { at: start, position, sureness: (before + sureness) * 0.5, weight };
            if is_positive != (self.observed.len() % 2 == 1) {
                self.observed.push(edge());
            }
            if is_predicted != (self.predicted.len() % 2 == 1) {
                self.predicted.push(edge());
            }
            let length = (end - start) as f32;
            hovering += (Lanes::ONE - sureness) * weight * length;
            (start, position, before) = (end, position + sureness * length, sureness);
        }
        let weight = evidence.records[record].weights[start as usize];
        for edges in [&mut self.observed, &mut self.predicted].into_iter().filter(|edges| edges.len() % 2 == 1) {
            edges.push(Edge { at: start, position, sureness: Lanes::ONE, weight });
        }
        let mut misfit = self.aligner.align(&evidence.records[record], &self.observed, &self.predicted, dosing);
        misfit.timing += hovering * HOVERING;
        misfit
    }

    /// By level: how many fewer readings are wrong than with no dose. By record: the least level that reaches it.
    fn gains(&self) -> ([i32; NEVER as usize + 1], Vec<u8>) {
        let (mut gains, mut reaching) = ([0; NEVER as usize + 1], Vec::with_capacity(self.stretches.len()));
        for stretches in &self.stretches {
            let (mut start, mut weakest) = (0, NEVER);
            for &Stretch { end, least, is_positive } in stretches {
                if least > 0 {
                    gains[usize::from(least)] += (end - start) as i32 * if is_positive { 1 } else { -1 };
                    weakest = weakest.min(least);
                }
                start = end;
            }
            reaching.push(weakest);
        }
        (1..gains.len()).for_each(|level| gains[level] += gains[level - 1]);
        (gains, reaching)
    }

    /// The dose weighed by its prior and the readings, unless no sensor would notice it. `turn` is a sample's number.
    pub fn score(&mut self, evidence: &Evidence, dose: Dose, turn: usize) -> Option<Hypothesis> {
        let density = Some(evidence.window.density(dose.start, dose.end)).filter(|&density| density > 0.0)?;
        evidence.transport.fractions(dose.node, dose.start, dose.end, &mut self.fractions);
        self.find_stretches(evidence);
        let (gains, reaching) = self.gains();
        let agreement = Agreement::new(&self.pulses, &self.fractions);
        let offset = agreement.map_or((turn / 2) as u8, |agreement| agreement.level()) % STRIDE;
        let levels = (*reaching.iter().min()?..=LEVELS).filter(|level| level % STRIDE == offset);
        let best_gain = levels.clone().map(|level| gains[usize::from(level)]).max()?;
        let dosing = [dose.start, dose.end].map(|time| time.min(self.background_start));

        self.tried.clear();
        // Aligning is the dear part, so it is skipped where a plain count of errors is far worse than the best.
        for level in levels.filter(|&level| gains[usize::from(level)] >= best_gain - 20 - best_gain.abs() / 3) {
            let mut misfit = Misfit::default();
            for (at, &weakest) in reaching.iter().enumerate() {
                let is_near = weakest <= level + 4 * STRIDE;
                misfit = misfit + if is_near { self.align(evidence, at, level, dosing) } else { self.untouched[at] };
            }
            let measured = agreement.map_or(Lanes::ZERO, |agreement| agreement.around(level, STRIDE).ln());
            self.tried.push((level, misfit, measured + self.log_priors[usize::from(level)] - misfit.cost(&REFERENCE)));
        }

        let top = self.tried.iter().fold(Lanes::splat(f32::MIN), |top, each| top.fast_max(each.2));
        let (mut total, mut mean) = (Lanes::ZERO, Misfit::default());
        for (_, misfit, weight) in &mut self.tried {
            *weight = weights(*weight - top);
            (total, mean) = (total + *weight, mean + *misfit * *weight);
        }
        let pouring = pouring(dose.end.min(evidence.window.end) - dose.start);
        let log_prior = (density * f32::from(STRIDE)).ln() - pouring * REFERENCE.pour_cost as f32;
        let log_weight = top + total.ln() + self.log_accuracy + log_prior;

        let by_lane = weights(log_weight - super::largest(log_weight));
        let mut left = sum(by_lane) * (0.5 + 0.618_034 * turn as f32).fract();
        let is_drawn = |each: &&(u8, Misfit, Lanes)| {
            left -= sum(by_lane * each.2 / total);
            left <= 0.0
        };
        let level = self.tried.iter().find(is_drawn).or(self.tried.last())?.0;
        Some(Hypothesis { dose, level, pouring, misfit: mean * (Lanes::ONE / total), log_weight })
    }
}
