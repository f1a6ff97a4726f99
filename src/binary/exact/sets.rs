//! The sum over sets of readings: passes with an ever lower floor, until what they drop cannot matter.

use super::pass::{Odds, Pass};
use super::pours::Pours;
use super::promise::Promises;
use super::summed::Summed;
use crate::binary::Model;
use crate::case::Fields;

/// The passes aim for the first bound on the error while that is cheap, and then for the second. If the work runs out,
/// up to the third is accepted.
pub const NEGLIGIBLE: f64 = 1e-7;
const WANTED: f64 = 0.001;
pub const TOLERATED: f64 = 0.01;
/// Counting work, not time, keeps the answer the same on every machine.
const CHEAP_WORK: usize = 400_000;
const MOST_WORK: usize = 120_000_000;
const WORK_A_PIECE: usize = 50_000;
const MOST_MOVES: usize = 2_000_000;
const MOST_WORDS: usize = 4_000_000;
/// Weights under this are near the end of a float's range.
const FAINTEST: f64 = 1e-280;

#[derive(Debug)]
pub struct SetSum {
    pub odds: Odds,
    promises: Promises,
    /// The most that the stories which break the rule of spreading can weigh. The passes leave them all out.
    leak: f64,
    /// `None` once it is over.
    pass: Option<Pass>,
    work: usize,
    /// The last pass that was good enough.
    pub summed: Option<Summed>,
    /// The most that any probability in it can be off.
    pub error_bound: f64,
    /// Whether it failed for a β that is too low, and whether β could be higher.
    pub is_leaky: bool,
    pub can_be_firmer: bool,
}

impl SetSum {
    pub fn new(model: &Model, pours: &Pours, fields: &Fields) -> Self {
        let odds = Odds {
            pour: (-fields.pour_cost).exp(),
            doubts: (0..=model.readings.len()).map(|count| (-fields.mismatch_cost * count as f64).exp()).collect(),
            idle: pours.suspects.iter().map(|suspect| model.idle(suspect.node, fields)).collect(),
        };
        let promises = Promises::new(pours, fields, &odds.idle);
        let leak = promises.prior_total() * (model.cells.count as f64 * (-fields.violation_cost).exp()).exp_m1();
        let most = promises.before(0)[pours.positives as usize][0];
        let is_leaky = leak > TOLERATED * most;
        let is_in_range = most > FAINTEST && odds.idle.iter().all(|&idle| idle > FAINTEST);
        let pass = (is_in_range && !is_leaky).then(|| Pass::new(pours, 1e-5 * most));
        Self {
            odds,
            promises,
            leak,
            pass,
            work: 0,
            summed: None,
            error_bound: 1.0,
            is_leaky,
            can_be_firmer: fields.violation_cost < crate::limits::FIELD,
        }
    }

    pub fn progress(&self) -> f64 {
        if self.pass.is_some() { self.work as f64 / MOST_WORK as f64 } else { 1.0 }
    }

    pub fn advance(&mut self, pours: &Pours) {
        let Some(mut pass) = self.pass.take() else { return };
        let pause = self.work + WORK_A_PIECE;
        while let Some(work) = pass.advance(pours, &self.odds, &self.promises) {
            self.work += work;
            if self.work >= MOST_WORK || pass.move_count > MOST_MOVES || pass.bits.len() > MOST_WORDS {
                return;
            }
            if self.work >= pause {
                return self.pass = Some(pass);
            }
        }
        let (total, dropped) = (pass.total(&self.odds), pass.dropped);
        let aim = if self.work < CHEAP_WORK { NEGLIGIBLE } else { WANTED };
        // The weight dropped falls more slowly than the floor does.
        let floor = pass.floor * (aim * total / dropped).powf(1.25).clamp(1e-3, 0.6) / 2.0;
        self.is_leaky = self.leak > TOLERATED * (total + dropped);
        let error_bound = (dropped + self.leak) / (total + dropped + self.leak);
        if error_bound <= TOLERATED {
            (self.summed, self.error_bound) = (Some(Summed::new(pass, &self.odds)), error_bound);
        }
        if dropped > aim * total && floor > FAINTEST && !self.is_leaky {
            self.pass = Some(Pass::new(pours, floor));
        }
    }
}
