//! What is assumed of a spill before any reading is seen.

use super::evidence::record::Window;
use crate::Fields;

/// A spill's strength is from 1 to 2^17 (131,072) times the detection limit, in four levels a doubling.
pub const LEVELS: u8 = 68;
pub const LEVELS_PER_E_FOLD: f32 = 4.0 / std::f32::consts::LN_2;
/// Its length is log-uniform from a few minutes to a week, and uniform below that.
pub const SHORTEST_S: f32 = 30.0;
const FEW_MINUTES_S: f32 = 240.0;
const LONGEST_S: f32 = 7.0 * 86_400.0;
/// The wait for a first event whose rate is unknown falls off as one over the time waited. Here the start of the span
/// is 1 + this many times as likely as its end.
const EARLINESS: f32 = 10.0;
/// A start before the model's own is this much less likely than the average, since the flows then are only a guess.
const BEFORE_MODEL: f32 = 0.03;
/// A spill said to be still running has ended at these odds, so that clear readings can overrule the user.
const ENDED_EVEN_SO: f32 = 0.001;

/// The search is made at these fields, whatever the sliders say, so that it need never be repeated.
pub const REFERENCE: Fields = Fields::new(6.0, 6.0, 4.0);

/// The prior of a level: a broad bell in the log of the strength, which puts each end of the range at about a quarter of
/// its middle.
pub fn of_level(level: u8) -> f32 {
    let from_middle = 2.0 * f32::from(level) / f32::from(LEVELS) - 1.0;
    (1.0 - 0.5 * from_middle * from_middle).powi(2) / (0.72 * f32::from(LEVELS))
}

/// How many times a spill pays γ: an eighth for each doubling of its length, past about an hour.
pub fn pouring(length_s: f32) -> f32 {
    (1.0 + length_s / 3600.0).log2() / 8.0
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
