//! All that placement assumes of spills, sensors and a model's errors, each with its unit and reason.

use std::ops::Range;

use crate::case::Trust;
use crate::import::Disturbance;

/// Seconds over which spills start: one cycle of demand.
pub const DAY_S: f64 = 24.0 * 3600.0;
/// Seconds for which each is watched. An alarm that comes later than this is of little use.
pub const HORIZON_S: f64 = 16.0 * 3600.0;
/// Seconds, even in the log: from a tanker emptied to a cross-connection that is left for a shift.
pub const LENGTH_S: Range<f64> = 900.0..12.0 * 3600.0;
/// Multiples of the detection limit, even in the log: the middle four fifths of the dilution method's prior.
pub const STRENGTH: Range<f64> = 45.0..23_000.0;
/// Half of the doses are mass rates, whose strength is given for this flow in cubic feet a second (10 L/s).
pub const USUAL_FLOW: f32 = 0.35;
/// A trickle is not made more than this many times as strong.
pub const MOST_CONCENTRATED: f32 = 100.0;

/// Seconds between readings: what online monitors commonly log.
pub const STEP_S: f64 = 300.0;
/// Only one reading in this many is traced. Each one between reads as a traced one would of a spill that much earlier.
pub const STRIDE: usize = 3;
/// A sensor notices a spill by this many positive readings. Fewer look like a fault.
pub const FEWEST_POSITIVES: usize = 3;

/// A source is told by the order of this many first alarms, where sensors that begin at the same reading make one. A
/// node has too few spills to learn longer orders from.
pub const ALARMS_HEEDED: usize = 3;
/// A node's next alarm is taken to be like any node's, with the weight of this many of its own spills.
pub const TRUST_IN_CHANCE: f32 = 1.0;

/// How far the flows are from the model's, unless it is exact. A junction's demand is off by a fifth, and an hour's by a
/// fifth more. Here both are drawn afresh each hour, so that one run holds many states of the network and favours none.
pub fn disturbance(trust: Trust) -> Option<Disturbance> {
    let hourly = match trust {
        Trust::Exact => return None,
        Trust::Usual => 0.28,
        Trust::Rough => 0.56,
    };
    Some(Disturbance { hourly, ..Disturbance::default() })
}

/// The error of a travel time even so, as a share of it: from pipes' true bores, and mixing that is not complete.
pub fn timing_error(trust: Trust) -> f64 {
    match trust {
        Trust::Exact => 0.025,
        Trust::Usual => 0.08,
        Trust::Rough => 0.17,
    }
}
