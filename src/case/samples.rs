//! The log of grab samples. A sample's result is the reading at its node and time, so every method weighs it.

use serde::{Deserialize, Serialize};

use super::validate::NodeIndex;
use super::{Case, Sensor};
use crate::error::{Result, quoted, refuse};
use crate::limits;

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

impl Case {
    /// The step nearest a model time, if the network is imported.
    pub(crate) fn step_at(&self, time_s: f64) -> Option<i32> {
        Some(((time_s - self.epanet.as_ref()?.first_step_s) / self.step_s?).round() as i32)
    }

    /// Whether a sample was positive, and its concentration if that is known. `None` while it is pending.
    pub fn result_of(&self, sample: &Sample) -> Option<(bool, Option<f64>)> {
        let step = usize::try_from(self.step_at(sample.time_s)?).ok()?;
        let Sensor { readings, concentrations, .. } = self.sensors.iter().find(|sensor| sensor.node == sample.node)?;
        let bit = *readings.as_bytes().get(step).filter(|&&bit| bit != b'?')?;
        Some((bit == b'1', concentrations.get(step).copied().flatten()))
    }

    pub(super) fn check_samples(&self, index: &NodeIndex) -> Result<()> {
        limits::check(self.samples.len(), limits::SAMPLES, "samples in the log", "Remove the oldest.")?;
        if self.epanet.is_none() && !(self.samples.is_empty() && self.unsampleable.is_empty()) {
            refuse!("The keys samples and unsampleable are for an imported network, and this one was drawn.");
        }
        for (number, Sample { node, time_s, .. }) in (1..).zip(&self.samples) {
            index.find(node, || format!("Sample number {number}"))?;
            if !(0.0..=1e9).contains(time_s) {
                let node = quoted(node);
                refuse!("The sample at {node} needs a time_s of 0 or more, in seconds from the model's start.");
            }
        }
        for node in &self.unsampleable {
            index.find(node, || "The list of unsampleable nodes".to_owned())?;
        }
        let allowed = limits::LITRES_A_HEAD;
        if let Some(litres) = self.litres_a_head.filter(|litres| !allowed.contains(litres)) {
            refuse!(
                "The litres a head a day are {litres}. They must be from {} to {}.",
                allowed.start(),
                allowed.end()
            );
        }
        Ok(())
    }
}
