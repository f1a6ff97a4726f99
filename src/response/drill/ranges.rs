//! Everything that a drill assumes of spills, sensors and the network. None of it is taken from the solver's priors,
//! so that the solver is not marked against its own expectations.

use std::ops::Range;

use crate::case::Trust;
use crate::dice::Dice;
use crate::import::Disturbance;

/// Spills in a drill: enough to tell most from half, and few enough to wait for.
pub const SPILLS: u32 = 20;
/// Beyond this many, a share is already known to three points.
pub const MOST_SPILLS: u32 = 1000;

/// Seconds between readings, where there are none to go by: what online monitors commonly log.
pub const STEP_S: f64 = 300.0;
/// Seconds in such a record: one cycle of demand.
pub const RECORD_S: f64 = 24.0 * 3600.0;
/// Steps in the shortest record that leaves room for a spill to start, travel and be read.
pub const FEWEST_STEPS: usize = 10;
/// mg/L, where the case has no limit of its own: what a field instrument resolves.
pub const DETECTION_LIMIT: f64 = 0.1;

/// The share of the record within which a spill starts. The rest gives it time to reach a sensor.
pub const START_WITHIN: f64 = 0.6;
/// Seconds, even in the log: from a tanker emptied to a cross-connection that is left for a shift.
pub const LENGTH_S: Range<f64> = 900.0..12.0 * 3600.0;
/// Grams a minute, even in the log. In a main of 100 L/s that is 0.2 to 50 mg/L, so some are diluted out of sight.
pub const GRAMS_PER_MIN: Range<f64> = 1.0..300.0;
/// A spill has this many equal parts, each with a rate of its own, since backflow follows the pressure.
pub const PARTS: usize = 6;
/// The standard deviation of the log of a part's rate: a factor of two is common.
pub const RATE_SPREAD: f64 = 0.6;
/// The share of substances that do not decay, such as salts.
pub const STABLE: f64 = 0.3;
/// First-order decay of the others, per day and even in the log: half-lives from 3 days down to 4 hours.
pub const DECAY_PER_DAY: Range<f64> = 0.2..4.0;

/// The chance that one reading is wrong by itself: a few a day among five sensors.
pub const WRONG_READING: f64 = 0.002;
/// The chance that a record has a false alarm, and again that it has an outage: often enough to meet each in 20 spills.
pub const FAULT: f64 = 0.4;
/// Readings in a false alarm, as from a bubble or a flush.
pub const FALSE_ALARM_READINGS: Range<f64> = 2.0..7.0;
/// An outage's share of the record: in a day, from half an hour to a service visit of three and a half.
pub const OUTAGE: Range<f64> = 0.02..0.15;
/// The standard deviation of the log of a measured concentration: an instrument between calibrations.
pub const MEASURING_SPREAD: f64 = 0.1;

/// Copies drawn for one spill before the model is declared too fragile to disturb.
pub const DRAWS: u32 = 25;

/// How far the network is from its model, and the chance that a pipe is shut unrecorded. The usual figures are those
/// of a calibrated model: billing fixes the total demand well, and each node's poorly.
pub fn disturbance(trust: Trust) -> (Disturbance, f64) {
    let scale = match trust {
        Trust::Exact => 0.0,
        Trust::Usual => 1.0,
        Trust::Rough => 2.0,
    };
    let usual =
        Disturbance { demand: 0.2, hourly: 0.2, city: 0.05, roughness: 0.08, tank_level: 0.05, shuts_a_pipe: false };
    (usual.times(scale), 0.5 * scale)
}

pub fn in_the_log(dice: &mut Dice, range: Range<f64>) -> f64 {
    range.start * (range.end / range.start).powf(dice.share())
}

/// Three significant digits, as an instrument gives, and the same on every platform.
pub fn rounded(value: f64) -> f64 {
    format!("{value:.2e}").parse().unwrap_or(value)
}
