//! The likelihood of one sensor's record, by aligning the edges of its pulses with predicted ones.
//!
//! A wrong travel time moves a whole pulse. Counting each reading that it moves as an error of its own would be far too
//! sure of the model, so an edge may shift, at a cost that depends on how long its water travelled. How good the model
//! is, is unknown: each of the four lanes assumes another accuracy, and the readings weigh them.

use wide::{bytemuck::cast, f32x4, i32x4};

use super::record::Record;
use crate::dilution::assumptions::REFERENCE;

/// One value for each accuracy of the model, from nearly exact to rough.
pub type Lanes = f32x4;

pub const LANE_PRIOR: Lanes = Lanes::from_array([0.3, 0.25, 0.25, 0.2]);
/// The typical error of a travel time, as a share of it.
const TIMING_ERROR: Lanes = Lanes::from_array([0.001, 0.01, 0.05, 0.16]);
/// The typical error of an edge even so, in readings.
const JITTER: Lanes = Lanes::from_array([0.3, 0.45, 0.6, 0.9]);
/// An edge shares the error of the one before it this often, and is then off from it by this much of the usual.
const SHARING: f32 = 0.75;
const SHARED_ERROR: f32 = 0.3;
/// A run of errors is one event, so its doubts grow with the log of its length, at these rates. Positives that no
/// spill explains are harder to believe than a predicted pulse or gap that fails to show.
const UNEXPLAINED_GROWTH: Lanes = Lanes::from_array([3.0, 2.4, 1.8, 1.5]);
const UNSEEN_GROWTH: Lanes = Lanes::from_array([3.0, 3.0, 2.5, 2.0]);
/// Water near the detection limit flickers across it, so a rough model is forgiven part of such a run.
const UNSEEN_SHARE: Lanes = Lanes::from_array([1.0, 0.8, 0.6, 0.5]);
/// A record no longer than this is taken to be of grab samples.
const MOST_GRAB_SAMPLES: u32 = 4;
/// Longer runs than this are looked up as this long.
const LONGEST_RUN: usize = 2000;

/// Minus the log-likelihood is `timing + η × doubts`.
#[derive(Debug, Clone, Copy, Default)]
pub struct Misfit {
    pub timing: Lanes,
    pub doubts: Lanes,
}

impl std::ops::Add for Misfit {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { timing: self.timing + other.timing, doubts: self.doubts + other.doubts }
    }
}

/// The best alignment of some first edges of each kind.
#[derive(Clone, Copy)]
struct Path {
    /// At the reference η.
    cost: Lanes,
    doubts: Lanes,
    /// How far the last matched edge was off.
    shift: Lanes,
}

impl Path {
    const START: Self = Self { cost: Lanes::ZERO, doubts: Lanes::ZERO, shift: Lanes::ZERO };
    const NONE: Self = Self { cost: Lanes::splat(1e30), ..Self::START };

    #[inline(always)]
    fn doubting(self, doubts: Lanes) -> Self {
        Self { cost: self.cost + doubts * REFERENCE.mismatch_cost as f32, doubts: self.doubts + doubts, ..self }
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        let wins = self.cost.simd_le(other.cost);
        Self {
            cost: self.cost.fast_min(other.cost),
            doubts: wins.select(self.doubts, other.doubts),
            shift: wins.select(self.shift, other.shift),
        }
    }
}

/// Student's t with three degrees of freedom, over whole readings.
#[derive(Clone, Copy)]
struct Spread {
    per_scale: Lanes,
    peak: Lanes,
}

impl Spread {
    #[inline(always)]
    fn new(scale: Lanes) -> Self {
        Self { per_scale: Lanes::ONE / scale, peak: Lanes::ONE / (Lanes::ONE + scale * scale * 2.47).sqrt() }
    }

    #[inline(always)]
    fn at(self, error: Lanes) -> Lanes {
        let tail = Lanes::ONE + (error * self.per_scale) * (error * self.per_scale);
        self.peak / (tail * tail)
    }
}

pub struct Aligner {
    /// By length, the doubts of a run.
    unexplained: Vec<Lanes>,
    unseen: Vec<Lanes>,
    paths: Vec<Path>,
}

impl Aligner {
    pub fn new() -> Self {
        // One wrong reading is its share of one doubt, whatever the growth.
        let table = |growth: Lanes, share: Lanes| {
            let slope = (Lanes::ONE / growth).exp() - 1.0;
            (0..=LONGEST_RUN).map(|length| share * growth * (slope * length as f32 + 1.0).ln()).collect()
        };
        Self {
            unexplained: table(UNEXPLAINED_GROWTH, Lanes::ONE),
            unseen: table(UNSEEN_GROWTH, UNSEEN_SHARE),
            paths: Vec::new(),
        }
    }

    /// `predicted` are edges like the record's, made by a spill that began and ended at the times `dosing`.
    pub fn align(&mut self, record: &Record, predicted: &[u32], dosing: [f32; 2]) -> Misfit {
        let (observed, count) = (&record.edges, record.times.len() as u32);
        let run = |edges: &[u32], last: usize| ((edges[last - 1] - edges[last - 2]) as usize).min(LONGEST_RUN);
        // A grab sample is not forgiven as a flicker would be.
        let unseen = if count > MOST_GRAB_SAMPLES { &self.unseen } else { &self.unexplained };
        // Three rows of the table are enough: row i holds the alignments of the first i predicted edges.
        let width = observed.len() + 1;
        self.paths.clear();
        self.paths.resize(3 * width, Path::NONE);
        for i in 0..=predicted.len() {
            let [row, above, two_above] = [i, i + 2, i + 1].map(|row| row % 3 * width);
            let edge = i.checked_sub(1).map_or(0, |last| predicted[last]);
            let travel = record
                .times
                .get(edge.min(count.saturating_sub(1)) as usize)
                .map_or(0.0, |time| time - dosing[(i + 1) % 2]);
            let drift = TIMING_ERROR * (travel.max(0.0) / record.spacing);
            let (alone, shared) = (Spread::new(JITTER + drift), Spread::new(JITTER + drift * SHARED_ERROR));
            let farthest = 10.0 + 5.0 * drift.to_array()[3];
            // A rise matches only a rise, so i and j are both even or both odd.
            for j in (i % 2..width).step_by(2) {
                let mut best = if i + j == 0 { Path::START } else { Path::NONE };
                if j >= 2 {
                    let doubts = if j % 2 == 0 { &self.unexplained } else { unseen }[run(observed, j)];
                    best = self.paths[row + j - 2].doubting(doubts);
                }
                if i >= 2 {
                    best = best.or(self.paths[two_above + j].doubting(unseen[run(predicted, i)]));
                }
                if i >= 1 && j >= 1 {
                    let (before, error) = (self.paths[above + j - 1], observed[j - 1] as f32 - edge as f32);
                    if error == 0.0 && (edge == 0 || edge == count) {
                        // Both run past the end of the record, so there is no edge to time.
                        best = best.or(before);
                    } else if error.abs() < farthest || run_is_shared(predicted, i, observed, j) {
                        let shift = Lanes::splat(error);
                        let chance = if i == 1 {
                            alone.at(shift)
                        } else {
                            alone.at(shift) * (1.0 - SHARING) + shared.at(shift - before.shift) * SHARING
                        };
                        best = best.or(Path { cost: before.cost - quick_ln(chance), doubts: before.doubts, shift });
                    }
                }
                self.paths[row + j] = best;
            }
        }
        let Path { cost, doubts, .. } = self.paths[predicted.len() % 3 * width + observed.len()];
        Misfit { timing: cost - doubts * REFERENCE.mismatch_cost as f32, doubts }
    }
}

/// The log of a positive number to within 0.001, from its exponent and a cubic in its mantissa. The exact one would be
/// most of the cost of an alignment.
#[inline(always)]
fn quick_ln(value: Lanes) -> Lanes {
    let bits: i32x4 = cast(value);
    let exponent = Lanes::from_i32x4((bits >> 23) - i32x4::splat(127));
    let fraction = Lanes::from_i32x4(bits & i32x4::splat(0x7f_ffff)) * (1.0 / 8_388_608.0);
    let bulge = fraction * (Lanes::ONE - fraction) * (Lanes::splat(0.4229) - fraction * 0.1592);
    (exponent + fraction + bulge) * std::f32::consts::LN_2
}

/// Whether the pulses that the i-th predicted and j-th observed edges belong to overlap. Their edges may then be
/// matched however far apart they are.
fn run_is_shared(predicted: &[u32], i: usize, observed: &[u32], j: usize) -> bool {
    let (own, other) = (&predicted[(i - 1) & !1..], &observed[(j - 1) & !1..]);
    own[0] < other[1] && other[0] < own[1]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_log_is_close_to_the_true_one() {
        for log in (0..6000).map(|at| at as f32 / -100.0) {
            let error = quick_ln(Lanes::splat(log.exp())).to_array()[0] - log;
            assert!(error.abs() < 1e-3, "off by {error} at {log}");
        }
    }
}
