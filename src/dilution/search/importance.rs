//! Sums one node's spills by adaptive importance sampling.
//!
//! Where the model is good, a spill that fits is a sliver of a step wide. So each round draws closer around the
//! heaviest samples so far, and every sample is weighed against the mixture of all the rounds.
//!
//! The draws come from a fixed low-discrepancy sequence, so the result depends on the case alone, and nodes that fit
//! alike get alike weights.

use crate::dilution::evidence::scorer::Scorer;
use crate::dilution::evidence::{Dose, Evidence, Hypothesis, log_sum};

/// A round draws around this many earlier samples.
const CENTRES: usize = 6;

#[derive(Debug, Default)]
pub struct Sampler {
    rounds: Vec<Round>,
    samples: Vec<Sample>,
}

#[derive(Debug)]
struct Sample {
    spill: Hypothesis,
    log_posterior: f32,
    /// How densely all the rounds together draw here.
    crowding: f32,
}

impl Sampler {
    /// Draws `count` spills around `centres`, most of them within a few times `scale_s`.
    pub fn draw(&mut self, evidence: &Evidence, scorer: &mut Scorer, centres: Vec<Dose>, scale_s: f32, count: usize) {
        if centres.is_empty() || count == 0 {
            return;
        }
        let round = Round { centres, scale_s, count, skip: 1000 * self.rounds.len() };
        self.samples.iter_mut().for_each(|sample| sample.crowding += round.crowding(sample.spill.dose));
        self.rounds.push(round);
        for at in 0..count {
            let dose = self.rounds[self.rounds.len() - 1].dose(at);
            if let Some(spill) = scorer.score(evidence, dose, at) {
                let crowding = self.rounds.iter().map(|round| round.crowding(dose)).sum();
                self.samples.push(Sample { spill, log_posterior: log_sum(spill.log_weight), crowding });
            }
        }
    }

    /// The log of the node's whole weight.
    pub fn log_mass(&self) -> f32 {
        let top = self.samples.iter().map(Sample::log_weight).fold(f32::MIN, f32::max);
        top + self.samples.iter().map(|sample| (sample.log_weight() - top).exp()).sum::<f32>().ln()
    }

    /// The samples at evenly spaced quantiles of the weight.
    pub fn heaviest(&self) -> Vec<Dose> {
        let (log_mass, mut below, mut centres) = (self.log_mass(), 0.0, Vec::new());
        for sample in &self.samples {
            below += (sample.log_weight() - log_mass).exp();
            while centres.len() < CENTRES && below * CENTRES as f32 > centres.len() as f32 + 0.5 {
                centres.push(sample.spill.dose);
            }
        }
        centres
    }

    pub fn into_hypotheses(self) -> impl Iterator<Item = Hypothesis> {
        let weighed =
            |Sample { spill, crowding, .. }| Hypothesis { log_weight: spill.log_weight - crowding.ln(), ..spill };
        self.samples.into_iter().map(weighed)
    }
}

impl Sample {
    fn log_weight(&self) -> f32 {
        self.log_posterior - self.crowding.ln()
    }
}

/// The start is drawn around a centre's, and then either the end or the length is. Each offset has a sharp peak and a
/// very long tail, to suit both a close fit and a loose one.
#[derive(Debug)]
struct Round {
    centres: Vec<Dose>,
    scale_s: f32,
    count: usize,
    /// Where it starts in the sequence.
    skip: usize,
}

impl Round {
    fn dose(&self, at: usize) -> Dose {
        // The R2 sequence, which fills the unit square evenly at every length.
        let [early, late] = [0.754_877_666, 0.569_840_291].map(|stride: f64| {
            let share = (0.5 + stride * (self.skip + at) as f64).fract() as f32;
            let outside = 1.0 - (2.0 * share - 1.0).abs();
            (self.scale_s * (outside.max(1e-4).powi(-2) - 1.0)).copysign(share - 0.5)
        });
        let centre = self.centres[at / 2 % self.centres.len()];
        Dose { start: centre.start + early, end: centre.end + late + early * (at % 2) as f32, ..centre }
    }

    /// Its draws for each square second of start and end.
    fn crowding(&self, dose: Dose) -> f32 {
        let density = |offset: f32| {
            let reach = 1.0 + offset.abs() / self.scale_s;
            0.25 / (self.scale_s * reach * reach.sqrt())
        };
        let around = |centre: &Dose| {
            let (early, late) = (dose.start - centre.start, dose.end - centre.end);
            density(early) * (density(late) + density(late - early)) / 2.0
        };
        self.centres.iter().map(around).sum::<f32>() * self.count as f32 / self.centres.len() as f32
    }
}
