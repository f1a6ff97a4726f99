//! The [`Case`]: the one document that links, files, undo and autosave all store.

mod calendar;
mod embedded;
pub(crate) mod grid;
mod json;
mod link;
mod packing;
mod remembered;
mod restep;
mod samples;
mod validate;

use serde::{Deserialize, Serialize};

use crate::words;
pub use calendar::Calendar;
pub(crate) use calendar::{DAY_S, EPOCH_DAY};
pub use remembered::{Remembered, SiteMatch};
pub(crate) use validate::NodeIndex;
pub use validate::parse_pattern;

/// The version of the case file and link formats that this release writes.
pub const FORMAT_VERSION: u32 = 1;

/// A network, its sensors' readings, and the costs to weigh explanations by.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Case {
    /// The format version.
    pub version: u32,
    /// A name to show.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub title: Option<String>,
    /// Seconds in a step, where steps stand for real time.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub step_s: Option<f64>,
    /// Results list the nodes in this order.
    pub nodes: Vec<Node>,
    /// The pipes that carry water.
    pub pipes: Vec<Pipe>,
    /// At most one on a node.
    pub sensors: Vec<Sensor>,
    /// The costs. A file may leave out any of them.
    pub fields: Fields,
    /// How to answer. BP where none is given.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub method: Option<Method>,
    /// Departures from the solver's defaults.
    #[serde(default, skip_serializing_if = "is_default")]
    pub solver: Settings,
    /// The model that the nodes and pipes came from, if they were imported.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub epanet: Option<Epanet>,
    /// The concentration above which a reading counts as contaminated.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub detection_limit: Option<f64>,
    /// The spills that made simulated readings. No method reads them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub truth: Vec<Spill>,
    /// How EPANET dosed those spills, if it did.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub dosing: Option<Dosing>,
    /// The readings on their own step, while the case's step merges or moves some. No method reads them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub recorded: Option<Recorded>,
    /// The wall clock at the model's time 0, if the readings were by the clock.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub calendar: Option<Calendar>,
    /// How the user's readings files are to be read.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub remembered: Option<Remembered>,
    /// The log of grab samples and complaints, whose results are among the sensors' readings.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub samples: Vec<Sample>,
    /// The IDs of nodes where no crew can take a sample.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub unsampleable: Vec<String>,
    /// The IDs of nodes that have a fixed sensor, though the only readings there may be a few samples.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub monitors: Vec<String>,
    /// The demand in litres a day that stands for one person.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub litres_a_head: Option<f64>,
}

/// A junction, tank or reservoir.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Node {
    /// Unique in the case.
    pub id: String,
    /// Grows to the right.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub x: Option<f64>,
    /// Grows upwards, as in EPANET.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub y: Option<f64>,
    /// `false` rules the node out as a source.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub candidate: Option<bool>,
    /// A junction where none is given.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub kind: Option<NodeKind>,
}

impl Node {
    /// Whether the node may be a source.
    pub fn is_candidate(&self) -> bool {
        self.candidate != Some(false)
    }
}

/// What a node does with the water that reaches it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum NodeKind {
    /// Passes it on at once.
    Junction,
    /// Supplies fresh water.
    Reservoir,
    /// Stores and mixes it.
    Tank,
}

/// A pipe, pointing the way its water flows.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Pipe {
    /// The ID of the upstream node.
    pub from: String,
    /// The ID of the downstream node.
    pub to: String,
    /// Whole steps that water takes to pass.
    pub delay: u32,
    /// Bends, from upstream to downstream.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub via: Vec<[f64; 2]>,
}

/// A crew sent to a node, or a complaint from one. It is pending until the node has a reading at its time.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Sample {
    /// The ID of the node.
    pub node: String,
    /// The model time at which the water is drawn.
    pub time_s: f64,
    /// Whether a customer reported it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub complaint: Option<bool>,
    /// The size of the 95% set before its result was entered, and after.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub suspects: Option<[u32; 2]>,
    /// Whether other results were entered between those two answers.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub jointly: Option<bool>,
}

/// What was measured at one node.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Sensor {
    /// The ID of the node.
    pub node: String,
    /// One character a step, from step 0: `0` clean, `1` contaminated, `?` missing.
    pub readings: String,
    /// The concentration behind each reading, where it is known.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub concentrations: Vec<Option<f64>>,
}

impl Sensor {
    /// The step of each reading that is not missing, and whether it is positive.
    pub fn known(&self) -> impl Iterator<Item = (i32, bool)> + '_ {
        (0..).zip(self.readings.bytes()).filter(|&(_, bit)| bit != b'?').map(|(step, bit)| (step, bit == b'1'))
    }
}

/// The costs in the exponent of the posterior. Each is from 0 to 100.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(from = "Option<GivenFields>")]
pub struct Fields {
    /// λ: the cost of each source.
    #[serde(rename = "lambda")]
    pub source_cost: f64,
    /// γ: the cost of each step of pouring.
    #[serde(rename = "gamma")]
    pub pour_cost: f64,
    /// η: the cost of each reading disbelieved.
    #[serde(rename = "eta")]
    pub mismatch_cost: f64,
    /// β: the cost of each cell that breaks the rule of spreading.
    #[serde(rename = "beta")]
    pub violation_cost: f64,
}

impl Fields {
    /// λ, γ and η, with β at 100.
    pub const fn new(source_cost: f64, pour_cost: f64, mismatch_cost: f64) -> Self {
        Self { source_cost, pour_cost, mismatch_cost, violation_cost: 100.0 }
    }

    /// The λ, γ and η terms of an explanation's cost.
    pub(crate) fn terms(&self, [sources, pours, mismatches]: [f64; 3]) -> [f64; 3] {
        [self.source_cost * sources, self.pour_cost * pours, self.mismatch_cost * mismatches]
    }

    /// The cost of an explanation in the binary model.
    pub(crate) fn cost(&self, sources: usize, pours: usize, mismatches: usize) -> f64 {
        self.terms([sources, pours, mismatches].map(|count| count as f64)).iter().sum()
    }
}

impl Default for Fields {
    fn default() -> Self {
        Self::new(4.0, 4.0, 8.0)
    }
}

/// A way to compute the posterior.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// Belief propagation on the paper's binary model.
    #[default]
    Bp,
    /// The exact posterior of the binary model, for small cases.
    Exact,
    /// The model for real sensors and changing flows. It needs an EPANET network.
    Dilution,
}

impl Method {
    /// As it is written in a case file and on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Bp => "bp",
            Self::Exact => "exact",
            Self::Dilution => "dilution",
        }
    }
}

/// The solver's settings. Whatever is left out is chosen to suit the case.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Settings {
    /// How many steps before step 0 a spill may have begun.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub look_back: Option<u32>,
    /// Sweeps after which BP is declared unconverged.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max_sweeps: Option<u32>,
    /// BP has converged once no message moves by more than this.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub tolerance: Option<f64>,
    /// Tells the dilution method that the spill is believed to go on past the last reading.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub still_running: Option<bool>,
    /// How far the dilution method takes the network to be from its model.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub trust: Option<Trust>,
    /// Chooses the dilution method's disturbed copies of the model.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub seed: Option<u32>,
}

/// How far a network's model is trusted.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Trust {
    /// Its flows are the network's, as in a simulation.
    Exact,
    /// It may be off as a calibrated model is.
    #[default]
    Usual,
    /// It is certainly off, by twice as much.
    Rough,
}

/// The EPANET model behind an imported network.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Epanet {
    /// The text of the `.inp` file, unless the network is bundled.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub inp: Option<String>,
    /// The versioned name of a network that ships with Headwater.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bundled: Option<String>,
    /// The model time whose flows the binary model takes as steady.
    pub at_s: f64,
    /// The model time of step 0.
    pub first_step_s: f64,
    /// Pipes that are closed or stagnant at `at_s`. They are only drawn.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub still_pipes: Vec<Pipe>,
}

/// One node pouring for a run of steps.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Spill {
    /// The ID of the node.
    pub node: String,
    /// The first step of pouring. It may be negative.
    pub start: i32,
    /// How many steps it pours for.
    pub length: u32,
}

/// All that EPANET needs, beside their nodes, to simulate a case's spills again.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Dosing {
    /// mg/L in the water that leaves a source.
    pub strength: f64,
    /// First-order decay, per day.
    pub decay: f64,
    /// The model time whose flows held throughout, if they were frozen.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub frozen_at_s: Option<f64>,
    /// By spill, the model times at which it began and ended. Its steps are rounded when the step changes.
    pub spans_s: Vec<[f64; 2]>,
}

/// Readings on another step than their case's. Step 0 is at the same time.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Recorded {
    /// Seconds in that step.
    pub step_s: f64,
    /// The records.
    pub sensors: Vec<Sensor>,
}

impl Case {
    /// A model time in words: by the wall clock if the readings were, and otherwise as h:mm from the model's start.
    pub fn describe_time(&self, model_s: f64) -> String {
        self.calendar.as_ref().map_or_else(|| words::clock(model_s), |calendar| calendar.describe(model_s))
    }

    /// A step as a sentence names it: by its time on a real network, and otherwise by its number.
    pub(crate) fn when(&self, step: i32) -> String {
        self.time_of(step).map_or(format!("step {step}"), |time| self.describe_time(time))
    }

    /// The number of steps in the longest record.
    pub fn steps(&self) -> usize {
        self.sensors.iter().map(|sensor| sensor.readings.len()).max().unwrap_or(0)
    }

    /// The model time of a step, in seconds, if the network is imported.
    pub fn time_of(&self, step: i32) -> Option<f64> {
        Some(self.epanet.as_ref()?.first_step_s + f64::from(step) * self.step_s?)
    }

    /// The model time up to which the dilution method needs flows: four hours past the readings, to plan samples in.
    pub fn horizon_s(&self) -> f64 {
        self.time_of(self.steps() as i32).unwrap_or(0.0) + 4.0 * 3600.0
    }

    /// How many readings report contamination.
    pub fn positives(&self) -> usize {
        self.sensors.iter().flat_map(Sensor::known).filter(|&(_, positive)| positive).count()
    }
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// The fields as a file gives them. Filling the gaps here, and not by attribute, keeps them required in TypeScript.
#[derive(Default, Deserialize)]
struct GivenFields {
    lambda: Option<f64>,
    gamma: Option<f64>,
    eta: Option<f64>,
    beta: Option<f64>,
}

impl From<Option<GivenFields>> for Fields {
    fn from(given: Option<GivenFields>) -> Self {
        let (given, usual) = (given.unwrap_or_default(), Self::default());
        Self {
            source_cost: given.lambda.unwrap_or(usual.source_cost),
            pour_cost: given.gamma.unwrap_or(usual.pour_cost),
            mismatch_cost: given.eta.unwrap_or(usual.mismatch_cost),
            violation_cost: given.beta.unwrap_or(usual.violation_cost),
        }
    }
}
