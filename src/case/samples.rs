//! The log of grab samples. A sample's result is the reading at its node and time, so every method weighs it.

use super::validate::NodeIndex;
use super::{Case, Sample, Sensor};
use crate::error::{Result, quoted, refuse};
use crate::limits;

/// A record of no more readings than this is what crews brought back, and not what an instrument logged.
const MOST_GRAB_SAMPLES: usize = 4;

impl Sensor {
    pub(crate) fn has_only_samples(&self) -> bool {
        (1..=MOST_GRAB_SAMPLES).contains(&self.known().count())
    }
}

impl Case {
    /// Whether a sensor stays at its node. On a real network, a few samples do not make one, unless it is a monitor.
    pub(crate) fn is_fixed(&self, sensor: &Sensor) -> bool {
        self.epanet.is_none() || !sensor.has_only_samples() || self.monitors.contains(&sensor.node)
    }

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
        for node in &self.monitors {
            index.find(node, || "The list of monitors".to_owned())?;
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
