//! The prior of a spill's strength, start and end.

use super::record::Window;
use crate::dilution::assumptions::{BEFORE_MODEL, EARLINESS, ENDED_EVEN_SO, STRENGTH_DOUBLINGS, STRENGTH_SPREAD};
use crate::dilution::assumptions::{FEW_MINUTES_S, LONGEST_S, POURING_A_DOUBLING, SHORTEST_S};

/// A strength is one of these levels, four to a doubling, from a sixteenth of the detection limit up. A dose that is a
/// mass rate can be detected even at the lowest, if it enters a small flow.
pub const LEVELS: u8 = 88;
const LEVEL_OF_THE_LIMIT: u8 = 16;
pub const LEVELS_PER_E_FOLD: f32 = 4.0 / std::f32::consts::LN_2;
/// Stands for a share of the water that no strength would show.
pub const NEVER: u8 = 127;

/// The weakest level at which a share of the water is detected, from its leading bits.
pub fn least_level(fraction: f32) -> u8 {
    let level = 4 * 127 + i32::from(LEVEL_OF_THE_LIMIT) - (fraction.to_bits() as i32 >> 21).max(0);
    level.clamp(1, NEVER.into()) as u8
}

/// The log of the strength over the detection limit.
pub fn log_strength(level: u8) -> f32 {
    (f32::from(level) - f32::from(LEVEL_OF_THE_LIMIT)) / LEVELS_PER_E_FOLD
}

pub fn nearest_level(log_strength: f32) -> u8 {
    ((log_strength * LEVELS_PER_E_FOLD + f32::from(LEVEL_OF_THE_LIMIT)).round() as u8).clamp(1, LEVELS)
}

/// The log of a level's prior.
pub fn log_of_level(level: u8) -> f32 {
    let from_middle = (log_strength(level) / std::f32::consts::LN_2 - STRENGTH_DOUBLINGS) / STRENGTH_SPREAD;
    -0.5 * from_middle * from_middle - (4.0 * STRENGTH_SPREAD * std::f32::consts::TAU.sqrt()).ln()
}

/// How many times a spill pays γ.
pub fn pouring(length_s: f32) -> f32 {
    (1.0 + length_s / 3600.0).log2() * POURING_A_DOUBLING
}

impl Window {
    /// Spills that are still running all look alike, so their ends are spread over this long after the last reading.
    pub fn overrun(&self) -> f32 {
        self.end / 8.0
    }

    /// The prior density of a start and an end.
    pub fn density(&self, start: f32, end: f32) -> f32 {
        let zero = (-self.earliest as f32).clamp(0.0, self.end);
        if !(0.0..self.end).contains(&start) || end < start + SHORTEST_S || end > self.end + self.overrun() {
            return 0.0;
        }
        let (span, since) = (self.end - zero + 1.0, (start - zero).max(0.0));
        let falling = 1.0 / ((since + span / EARLINESS) * EARLINESS.ln_1p());
        let of_start = if start < zero { BEFORE_MODEL / span.max(zero) } else { falling };
        let e_folds = (LONGEST_S / FEW_MINUTES_S).ln();
        let still_running = (LONGEST_S / (self.end - start + FEW_MINUTES_S)).ln().max(0.1) / e_folds;
        of_start
            * if end < self.end {
                (if self.is_still_running { ENDED_EVEN_SO } else { 1.0 }) / ((end - start + FEW_MINUTES_S) * e_folds)
            } else {
                still_running / self.overrun()
            }
    }
}
