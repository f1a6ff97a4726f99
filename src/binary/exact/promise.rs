//! The most that the pours still to come can make of a set of readings. It decides what is dropped, and bounds the loss.
//!
//! For any z from 1 to e^η, a positive that is not yet explained is worth at most z^(k − 1), where k pours go on to
//! reach it. That bound is a product over the pours, so their whole sum has a closed form, and the best z is taken.
//! A future that turns on j more clean readings pays e^−jη, and can only use pours that touch few enough of them.

use super::pours::{Pour, Pours};
use crate::case::Fields;

/// Pours are classed by the clean readings that they touch: none, up to one, up to two, and any.
pub const CLASSES: usize = 4;
/// The values of z, evenly spaced in the square root of their log.
const TRIALS: usize = 14;

/// By class and trial, the log of a sum over pours.
type Sums = [[f64; TRIALS]; CLASSES];

#[derive(Debug)]
pub struct Promises {
    log_z: [f64; TRIALS],
    doubt: f64,
    /// By the positives that a pour reaches, and by trial: its term in a sum.
    terms: Vec<[f64; TRIALS]>,
    /// By suspect: over it and all after it, each of which may be a source. One more closes the list.
    onward: Vec<Sums>,
}

/// By the number of unexplained positives, then by the clean readings that are on (the last class for any more).
pub type Promise = Vec<[f64; CLASSES]>;

/// ln(1 + e^x).
fn soft_plus(log: f64) -> f64 {
    log.max(0.0) + (-log.abs()).exp().ln_1p()
}

impl Promises {
    /// `idle` is by suspect.
    pub fn new(pours: &Pours, fields: &Fields, idle: &[f64]) -> Self {
        let top = fields.mismatch_cost.min(30.0);
        let log_z: [f64; TRIALS] = std::array::from_fn(|trial| top * (trial as f64 / (TRIALS - 1) as f64).powi(2));
        let term = |count: u32| log_z.map(|log| soft_plus(f64::from(count) * log - fields.pour_cost));
        let (terms, onward) =
            ((0..=pours.positives).map(term).collect(), vec![Sums::default(); pours.suspects.len() + 1]);
        let mut promises = Self { log_z, doubt: (-fields.mismatch_cost).exp(), terms, onward };
        for (at, suspect) in pours.suspects.iter().enumerate().rev() {
            let own = promises.over(&suspect.pours);
            for (class, trial) in (0..CLASSES * TRIALS).map(|both| (both / TRIALS, both % TRIALS)) {
                let with_a_pour = own[class][trial] + (-(-own[class][trial]).exp_m1()).ln() + idle[at].ln();
                promises.onward[at][class][trial] = promises.onward[at + 1][class][trial] + soft_plus(with_a_pour);
            }
        }
        promises
    }

    /// Over the pours of one source.
    fn over(&self, pours: &[Pour]) -> Sums {
        let mut by_class = Sums::default();
        for pour in pours {
            for sums in &mut by_class[(pour.cleans as usize).min(CLASSES - 1)..] {
                sums.iter_mut().zip(self.terms[pour.positives as usize]).for_each(|(sum, log)| *sum += log);
            }
        }
        by_class
    }

    /// The weight of all stories together, were no reading to count against any.
    pub fn prior_total(&self) -> f64 {
        self.onward[0][CLASSES - 1][0].exp()
    }

    /// Before a suspect has had its turn.
    pub fn before(&self, suspect: usize) -> Promise {
        self.table(&self.onward[suspect], &Sums::default())
    }

    /// Once it has poured, and has only the pours `left` to come.
    pub fn during(&self, suspect: usize, left: &[Pour]) -> Promise {
        self.table(&self.onward[suspect + 1], &self.over(left))
    }

    fn table(&self, first: &Sums, second: &Sums) -> Promise {
        let row = |unexplained: usize| {
            let mut row: [f64; CLASSES] = std::array::from_fn(|class| {
                let log =
                    |trial: usize| first[class][trial] + second[class][trial] - unexplained as f64 * self.log_z[trial];
                (0..TRIALS).map(log).fold(700.0, f64::min).exp()
            });
            for class in (0..CLASSES - 1).rev() {
                row[class] = (row[class] + self.doubt * row[class + 1]).min(row[class + 1]);
            }
            row
        };
        (0..self.terms.len()).map(row).collect()
    }
}
