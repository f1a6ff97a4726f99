//! Every prior and error scale of the dilution method, each with its unit and reason.

use wide::f32x4;

use super::transport::Chemistry;
use crate::case::{Fields, Trust};
use crate::import::Disturbance;

/// The search is made at these fields, whatever the sliders say, so that it need never be repeated.
pub const REFERENCE: Fields = Fields::new(6.0, 6.0, 4.0);

// The spill.

/// The mean and standard deviation of its strength, in doublings of the detection limit. Little is known of it, so
/// anything from 8 to 130,000 times the limit is within two deviations.
pub const STRENGTH_DOUBLINGS: f32 = 10.0;
pub const STRENGTH_SPREAD: f32 = 3.5;
/// Its length in seconds is log-uniform from a few minutes to a week, and uniform below that.
pub const SHORTEST_S: f32 = 30.0;
pub const FEW_MINUTES_S: f32 = 240.0;
pub const LONGEST_S: f32 = 7.0 * 86_400.0;
/// Each doubling of its length past about an hour costs this share of γ.
pub const POURING_A_DOUBLING: f32 = 0.05;
/// The wait for a first event whose rate is unknown falls off as one over the time waited. Here the start of the span
/// is 1 + this many times as likely as its end.
pub const EARLINESS: f32 = 10.0;
/// The odds of a start before the model's own, where the flows are only a guess.
pub const BEFORE_MODEL: f32 = 0.03;
/// The odds that a spill said to be still running has ended, so that clear readings can overrule the user.
pub const ENDED_EVEN_SO: f32 = 0.001;

/// A dose may hold the water that passes at one concentration, and last.
const SET_POINT: Chemistry = Chemistry { mass_rate: None, decay_per_s: 0.0, trend: 0.0 };
/// Or it is a mass rate, whose strength is given for a flow of 10 L/s, and it decays about as fast as chlorine.
const STEADY: Chemistry = Chemistry { mass_rate: Some(0.35), decay_per_s: 1.0 / 86_400.0, trend: 0.0 };
/// That rate may grow ninefold, as through a leak that widens, or fall to nothing, as from a vessel that drains.
const RISING: Chemistry = Chemistry { trend: 0.8, ..STEADY };
const DYING: Chemistry = Chemistry { trend: -1.0, ..STEADY };

// The network.

/// How far a calibrated model is off: a fifth in a junction's demand and in an hour's, and far less in the totals.
const USUAL_ERROR: Disturbance =
    Disturbance { demand: 0.2, hourly: 0.2, city: 0.05, roughness: 0.05, tank_level: 0.03, shuts_a_pipe: false };
const COPIES: usize = 6;
/// The prior that the model's own flows are nearer the truth than any copy's.
const MODEL_IS_BEST: f32 = 0.4;
/// The probability that the network is unlike every member, so that the source may be any node that a sensor can see.
pub const SIMPLY_WRONG: f64 = 0.015;

/// One member of the ensemble.
#[derive(Debug, Clone, Copy)]
pub struct Variant {
    /// None for the model's own flows.
    pub disturbance: Option<Disturbance>,
    pub chemistry: Chemistry,
    /// Its prior, against the other members'.
    pub weight: f32,
    /// The prior of each accuracy.
    pub accuracy: Lanes,
}

/// The model's own flows come first. Every other copy has a pipe shut, as if a valve were closed and not recorded.
pub fn variants(trust: Trust) -> Vec<Variant> {
    let (error, copies, accuracy) = match trust {
        Trust::Exact => (0.0, 0, ANY_ACCURACY),
        Trust::Usual => (1.0, COPIES, ANY_ACCURACY),
        Trust::Rough => (2.0, COPIES, NEVER_EXACT),
    };
    let model = |(chemistry, share)| Variant { disturbance: None, chemistry, weight: MODEL_IS_BEST * share, accuracy };
    let copy = |at: usize| Variant {
        disturbance: Some(Disturbance { shuts_a_pipe: at % 2 == 1, ..USUAL_ERROR.times(error) }),
        chemistry: [SET_POINT, STEADY, RISING, SET_POINT, DYING, STEADY][at % 6],
        weight: (1.0 - MODEL_IS_BEST) / COPIES as f32,
        accuracy: NEVER_EXACT,
    };
    [(SET_POINT, 0.5), (RISING, 0.25), (DYING, 0.25)].map(model).into_iter().chain((0..copies).map(copy)).collect()
}

// What is left of the error in a member. How much is unknown, so the readings weigh four accuracies.

/// One value for each accuracy, from nearly exact to rough.
pub type Lanes = f32x4;
const ANY_ACCURACY: Lanes = Lanes::from_array([0.4, 0.2, 0.2, 0.2]);
const NEVER_EXACT: Lanes = Lanes::from_array([0.05, 0.2, 0.35, 0.4]);

/// The typical error of a travel time, as a share of it.
pub const TIMING_ERROR: Lanes = Lanes::from_array([0.006, 0.025, 0.06, 0.17]);
/// The typical error of a pulse's edge even so, in readings.
pub const JITTER: Lanes = Lanes::from_array([0.45, 0.6, 0.75, 1.0]);
/// An edge shares the error of the one before it this often, and is then off from it by this much of the usual.
pub const SHARING: f32 = 0.75;
pub const SHARED_ERROR: f32 = 0.3;

/// A sensor's first pulse comes by the quickest path. Later ones hang on when pumps switch and tanks turn, which a rough
/// model cannot foretell. So after n pulses, a misfit counts for 1 / (1 + n times this).
pub const FADING: Lanes = Lanes::from_array([0.0, 0.3, 1.0, 1.0]);
/// The rest of an edge costs as a blind guess would, about one reading in twenty, so that fading wins nothing by itself.
pub const GUESSED_EDGE: f32 = 3.0;

/// The typical error in the natural log of a concentration.
pub const SOFTNESS: Lanes = Lanes::from_array([0.55, 0.85, 1.2, 1.7]);
/// A reading that is predicted right at the detection limit counts for this much of one.
pub const LEAST_SURE: f32 = 0.04;
/// Each such reading costs this, since the sensor might have flickered there.
pub const HOVERING: f32 = 0.03;

/// A sensor's fault is a run, so its doubts grow with the log of its length, at these rates. Positives that no spill
/// explains are harder to believe than a predicted pulse or gap that fails to show.
pub const UNEXPLAINED_GROWTH: Lanes = Lanes::from_array([2.4, 2.1, 1.8, 1.5]);
pub const UNSEEN_GROWTH: Lanes = Lanes::from_array([3.0, 3.0, 2.5, 2.0]);
/// A rough member is forgiven part of the latter.
pub const UNSEEN_SHARE: Lanes = Lanes::from_array([1.0, 0.8, 0.6, 0.5]);

/// The typical error in the natural log of a measured pulse's height or area, and of the strength that they point to.
pub const SIZE_ERROR: Lanes = Lanes::from_array([0.04, 0.1, 0.25, 0.6]);
pub const STRENGTH_ERROR: Lanes = Lanes::from_array([0.12, 0.15, 0.3, 0.6]);
/// A measurement says nothing this often, and is then log-uniform over this many factors of e.
pub const OUTLIERS: f32 = 0.1;
pub const BLIND_RANGE: f32 = 12.0;

// The weight of the evidence.

/// One fault of a model moves many edges, and they are scored as if each had its own. So the evidence counts in full
/// only while the best story costs well under this, and beyond it, in inverse proportion to that cost.
pub const TOLERABLE_COST: f32 = 10.0;
/// So few members fit differently by luck as well as by merit, so between members it counts for this much of that.
pub const BETWEEN_MEMBERS: f32 = 0.6;
/// Past both this cost in all and this for each edge of a pulse, by its weight, the user is told that no spill fits.
pub const POOR_COST: f32 = 25.0;
pub const POOR_COST_AN_EDGE: f32 = 4.5;
