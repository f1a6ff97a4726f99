//! The pieces of the inner loop that are not the model: two-lane memory access, damping and long products.

use super::factor::{ONE, Pair};

/// Damps each new message, and keeps the largest change.
pub struct Update {
    pub damping: f64,
    pub residual: Pair,
}

impl Update {
    #[inline(always)]
    pub fn apply(&mut self, old: Pair, new: Pair) -> Pair {
        let (change, scale) = ((new - old).abs(), (ONE + old) * (ONE + new));
        // A new record is rare, so the division is nearly always skipped.
        if change.simd_gt(self.residual * scale).any() {
            self.residual = self.residual.fast_max(change / scale);
        }
        if self.damping == 0.0 {
            return new;
        }
        // The weighted mean of the two probabilities, turned back into odds.
        let (kept, taken) = ((ONE + new) * self.damping, (ONE + old) * (1.0 - self.damping));
        (old * kept + new * taken) / (kept + taken)
    }
}

/// A product of any number of messages, moved into a logarithm before it can overflow.
pub struct LongProduct {
    recent: Pair,
    log: f64,
}

impl LongProduct {
    pub fn new() -> Self {
        Self { recent: ONE, log: 0.0 }
    }

    #[inline(always)]
    pub fn times(&mut self, message: Pair) {
        self.recent *= message;
        if (self.recent.simd_lt(Pair::splat(1e-100)) | self.recent.simd_gt(Pair::splat(1e100))).any() {
            *self = Self { recent: ONE, log: self.log() };
        }
    }

    pub fn log(&self) -> f64 {
        let [even, odd] = self.recent.to_array();
        self.log + (even * odd).ln()
    }
}

/// Reads two values, or one into both lanes.
#[inline(always)]
pub fn load<const LANES: usize>(values: &[f64], at: usize) -> Pair {
    let lanes = &values[at..at + LANES];
    Pair::from_array([lanes[0], lanes[LANES - 1]])
}

#[inline(always)]
pub fn store<const LANES: usize>(values: &mut [f64], at: usize, pair: Pair) {
    values[at..at + LANES].copy_from_slice(&pair.to_array()[..LANES]);
}

#[inline(always)]
pub fn scale<const LANES: usize>(values: &mut [f64], at: usize, factor: Pair) {
    store::<LANES>(values, at, load::<LANES>(values, at) * factor);
}
