//! All that placement assumes of spills, sensors and a model's errors, each with its unit and reason.

use std::ops::Range;

use crate::case::Trust;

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
/// A sensor notices a spill by this many positive readings. Fewer look like a fault.
pub const FEWEST_POSITIVES: usize = 3;

/// The strength is not known, so an edge that moves when it changes by this factor is that much less sure.
pub const STRENGTH_DOUBT: f32 = 4.0;
/// The error of an edge's time however short its journey, in seconds: most of a step.
pub const JITTER_S: f32 = 180.0;
/// The error of the clear time between a record's pulses, as a share of it and in seconds. Gaps come and go with the flows.
pub const GAP_ERROR: (f32, f32) = (0.5, 900.0);

/// The error of a travel time, as a share of it. Demands that are a fifth off move it by about the usual figure.
pub fn timing_error(trust: Trust) -> f32 {
    match trust {
        Trust::Exact => 0.025,
        Trust::Usual => 0.08,
        Trust::Rough => 0.17,
    }
}
