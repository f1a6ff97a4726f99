//! The spread as it is told.

use serde::Serialize;

use crate::answer::Timeline;
use crate::case::DAY_S;
use crate::response::assumptions::{CLEAR, CONTAMINATED};

/// What can be said of a node, of this spill and at the detection limit.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Exposure {
    /// Over 95% likely to have been reached. The spill may have passed since.
    Contaminated,
    /// Neither, or not known.
    Uncertain,
    /// Under 5% likely.
    Clear,
}

impl Exposure {
    /// The class of a probability.
    pub fn of(chance: f32) -> Self {
        match chance {
            ..CLEAR => Self::Clear,
            _ if chance > CONTAMINATED => Self::Contaminated,
            _ => Self::Uncertain,
        }
    }

    /// As it is written in files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Contaminated => "contaminated",
            Self::Uncertain => "uncertain",
            Self::Clear => "clear",
        }
    }
}

/// How much has been reached by one time. A range is the 5th, 50th and 95th percentiles.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Toll {
    /// The number of nodes in that class.
    pub contaminated: usize,
    /// Likewise.
    pub uncertain: usize,
    /// Likewise.
    pub clear: usize,
    /// The mean demand of the nodes reached, in litres a second.
    pub demand_lps: [f64; 3],
    /// The people whom that demand stands for, to two figures.
    pub people: [f64; 3],
}

impl Toll {
    pub(super) fn new(chances: &[f32], demand_lps: [f64; 3], litres_a_head: f64) -> Self {
        let count = |class: Exposure| chances.iter().filter(|&&chance| Exposure::of(chance) == class).count();
        Self {
            contaminated: count(Exposure::Contaminated),
            uncertain: count(Exposure::Uncertain),
            clear: count(Exposure::Clear),
            demand_lps,
            people: demand_lps.map(|demand| people(demand, litres_a_head)),
        }
    }
}

/// How many people a demand stands for, to two figures.
pub fn people(demand_lps: f64, litres_a_head: f64) -> f64 {
    let number = demand_lps * DAY_S / litres_a_head;
    let unit = 10_f64.powi((number.max(10.0).log10() as i32) - 1);
    (number / unit).round() * unit
}

/// A node that the spill reaches, or may.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Arrival {
    /// Its position in the case.
    pub node: usize,
    /// As in [`Spread`].
    pub reached: f32,
    /// Likewise.
    pub reached_ahead: f32,
    /// Likewise.
    pub arrival_s: [f64; 3],
}

/// How far a spill has gone and will go. A node is *reached* once its water has passed the detection limit.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Spread {
    /// Whether a spill was followed. If not, nothing was detected or nothing explains it. Every probability is then
    /// NaN, and every node is uncertain.
    pub is_followed: bool,
    /// Whether the figures assume that an alarm that is in doubt, or is probably an error, is real.
    pub assumes_spill: bool,
    /// The model time of the last reading that was weighed.
    pub now_s: f64,
    /// That of the end of the forecast.
    pub until_s: f64,
    /// By node, the probability that it was reached by `now_s`.
    #[cfg_attr(target_arch = "wasm32", serde(serialize_with = "crate::arrays::floats"), tsify(type = "Float32Array"))]
    pub reached: Vec<f32>,
    /// The same by `until_s`.
    #[cfg_attr(target_arch = "wasm32", serde(serialize_with = "crate::arrays::floats"), tsify(type = "Float32Array"))]
    pub reached_ahead: Vec<f32>,
    /// A node is clear under the first of these probabilities, and contaminated over the second.
    pub class_bounds: [f32; 2],
    /// By node, at `now_s`.
    pub exposure: Vec<Exposure>,
    /// By node, the 5th, 50th and 95th percentiles of the model time at which it is first reached, if it is by
    /// `until_s`. `None` where that is under 5% likely.
    pub arrival_s: Vec<Option<[f64; 3]>>,
    /// By node, its mean demand over the forecast's last day, in litres a second.
    #[cfg_attr(target_arch = "wasm32", serde(serialize_with = "crate::arrays::floats"), tsify(type = "Float32Array"))]
    pub demand_lps: Vec<f32>,
    /// For every node, the probability of being over the limit at a column's step or since the column before.
    pub timeline: Timeline,
    /// Laid out as that table, the probability of having been reached by a column's step.
    #[cfg_attr(target_arch = "wasm32", serde(serialize_with = "crate::arrays::floats"), tsify(type = "Float32Array"))]
    pub reached_by: Vec<f32>,
    /// By column of that table.
    pub tolls: Vec<Toll>,
    /// By `now_s`.
    pub now: Toll,
    /// By `until_s`.
    pub ahead: Toll,
    /// The tanks that are not clear by `until_s`, the soonest first.
    pub tanks: Vec<Arrival>,
    /// The first few nodes that probably have not been reached and probably will be.
    pub next: Vec<Arrival>,
    /// The demand in litres a day that was taken for one person.
    pub litres_a_head: f64,
    /// How far it has gone, and how far it will.
    pub sentences: Vec<String>,
    /// What "clear" does not promise.
    pub caveat: String,
}
