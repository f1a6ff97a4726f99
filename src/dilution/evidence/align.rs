//! The likelihood of one sensor's record, by aligning the edges of its pulses with predicted ones.
//!
//! A wrong travel time moves a whole pulse. Counting each reading that it moves as an error of its own would be far too
//! sure of the model, so an edge may shift, at a cost that depends on how long its water travelled. How good the model
//! is, is unknown: each of the four lanes assumes another accuracy, and the readings weigh them.

use serde::{Deserialize, Serialize};
use wide::{bytemuck::cast, i32x4};

use super::record::Record;
use crate::case::Fields;
use crate::dilution::assumptions::{JITTER, Lanes, REFERENCE, SHARED_ERROR, SHARING, TIMING_ERROR};
use crate::dilution::assumptions::{UNEXPLAINED_GROWTH, UNSEEN_GROWTH, UNSEEN_SHARE};

/// Where a pulse starts, or is over.
#[derive(Debug, Clone, Copy)]
pub struct Edge {
    /// The index of the reading.
    pub at: u32,
    /// The readings before it, each counted by how sure its prediction is.
    pub position: Lanes,
    /// How much a reading counts for here.
    pub sureness: Lanes,
    /// How much a misfit counts for here.
    pub weight: Lanes,
}

/// Minus the log-likelihood is `timing + η × doubts`.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Misfit {
    pub timing: Lanes,
    pub doubts: Lanes,
}

impl Misfit {
    pub fn cost(self, fields: &Fields) -> Lanes {
        self.timing + self.doubts * fields.mismatch_cost as f32
    }
}

impl std::ops::Mul<Lanes> for Misfit {
    type Output = Self;
    fn mul(self, factor: Lanes) -> Self {
        Self { timing: self.timing * factor, doubts: self.doubts * factor }
    }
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

/// A run of errors is one event, so its doubts grow with the log of its length. One wrong reading is `share` of a doubt.
#[derive(Clone, Copy)]
struct RunCost {
    slope: Lanes,
    factor: Lanes,
}

impl RunCost {
    fn new(growth: Lanes, share: Lanes) -> Self {
        Self { slope: (Lanes::ONE / growth).exp() - 1.0, factor: share * growth }
    }

    #[inline(always)]
    fn of(self, length: Lanes) -> Lanes {
        self.factor * quick_ln(self.slope * length + 1.0)
    }
}

pub struct Aligner {
    unexplained: RunCost,
    unseen: RunCost,
    /// By observed edge: the doubts of the run that it ends.
    disbelief: Vec<Lanes>,
    paths: Vec<Path>,
}

impl Aligner {
    pub fn new() -> Self {
        Self {
            unexplained: RunCost::new(UNEXPLAINED_GROWTH, Lanes::ONE),
            unseen: RunCost::new(UNSEEN_GROWTH, UNSEEN_SHARE),
            disbelief: Vec::new(),
            paths: Vec::new(),
        }
    }

    /// The `predicted` edges are those of a spill that began and ended at the times `dosing`.
    pub fn align(&mut self, record: &Record, observed: &[Edge], predicted: &[Edge], dosing: [f32; 2]) -> Misfit {
        let count = record.times.len() as u32;
        // A grab sample is not forgiven as a flicker would be.
        let unseen = if record.is_of_samples { self.unexplained } else { self.unseen };
        self.disbelief.clear();
        self.disbelief.extend(observed.windows(2).enumerate().map(|(at, run)| {
            // Even at the limit, a sensor does not flicker for nothing.
            let length = (run[1].position - run[0].position).fast_max(Lanes::ONE);
            if at % 2 == 0 { self.unexplained } else { unseen }.of(length) * run[0].weight
        }));
        // Three rows of the table are enough: row i holds the alignments of the first i predicted edges.
        let width = observed.len() + 1;
        self.paths.clear();
        self.paths.resize(3 * width, Path::NONE);
        self.paths[0] = Path::START;
        for j in (2..width).step_by(2) {
            self.paths[j] = self.paths[j - 2].doubting(self.disbelief[j - 2]);
        }
        for (i, edge) in (1..).zip(predicted) {
            let [row, above, two_above] = [i, i + 2, i + 1].map(|row| row % 3 * width);
            let travel = record.times[edge.at.min(count - 1) as usize] - dosing[(i + 1) % 2];
            let drift = TIMING_ERROR * (travel.max(0.0) / record.spacing);
            let (alone, shared) = (Spread::new(JITTER + drift), Spread::new(JITTER + drift * SHARED_ERROR));
            let farthest = 10.0 + 5.0 * drift.to_array()[3];
            let run_from = |first: &Edge| unseen.of(edge.position - first.position) * first.weight;
            let unshown = if i >= 2 { run_from(&predicted[i - 2]) } else { Lanes::ZERO };
            // A rise matches only a rise, so i and j are both even or both odd.
            for j in (i % 2..width).step_by(2) {
                let mut best =
                    if j >= 2 { self.paths[row + j - 2].doubting(self.disbelief[j - 2]) } else { Path::NONE };
                if i >= 2 {
                    best = best.or(self.paths[two_above + j].doubting(unshown));
                }
                if j >= 1 {
                    let (before, seen) = (self.paths[above + j - 1], &observed[j - 1]);
                    let shift = seen.position - edge.position;
                    if seen.at == edge.at && (edge.at == 0 || edge.at == count) {
                        // Both run past the end of the record, so there is no edge to time.
                        best = best.or(before);
                    } else if shift.to_array()[3].abs() < farthest || run_is_shared(predicted, i, observed, j) {
                        let chance = if i == 1 {
                            alone.at(shift)
                        } else {
                            alone.at(shift) * (1.0 - SHARING) + shared.at(shift - before.shift) * SHARING
                        };
                        // Where readings count for less, the same chance is spread over more of them.
                        let cost = before.cost - quick_ln(chance * seen.sureness) * seen.weight;
                        best = best.or(Path { cost, doubts: before.doubts, shift });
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
fn run_is_shared(predicted: &[Edge], i: usize, observed: &[Edge], j: usize) -> bool {
    let (own, other) = (&predicted[(i - 1) & !1..], &observed[(j - 1) & !1..]);
    own[0].at < other[1].at && other[0].at < own[1].at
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
