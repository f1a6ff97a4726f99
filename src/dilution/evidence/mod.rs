//! How well a spill fits the readings.

pub mod align;
pub mod concentration;
pub mod prior;
pub mod record;
pub mod scorer;

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::assumptions::{GUESSED_EDGE, Lanes, REFERENCE, Variant};
use super::transport::Transport;
use crate::case::Fields;
use align::Misfit;
use record::{Record, Window};

/// A node pouring between two times of the window.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Dose {
    pub node: usize,
    pub start: f32,
    pub end: f32,
}

/// A dose, summed over its strengths, with all that its probability needs but the fields.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Hypothesis {
    pub dose: Dose,
    /// One of its strengths, drawn by their probabilities.
    pub level: u8,
    /// The multiple of γ.
    pub pouring: f32,
    /// The mean over its strengths.
    pub misfit: Misfit,
    /// At the reference fields, for each accuracy of the model. It leaves out λ.
    pub log_weight: Lanes,
}

impl Hypothesis {
    pub fn log_weights(&self, fields: &Fields) -> Lanes {
        let [pour_cost, mismatch_cost] =
            [fields.pour_cost - REFERENCE.pour_cost, fields.mismatch_cost - REFERENCE.mismatch_cost];
        self.log_weight - self.misfit.doubts * mismatch_cost as f32 - self.pouring * pour_cost as f32
    }

    /// Whether a sensor reads positive where this share of the water is from the dose.
    pub fn is_detected(&self, fraction: f32) -> bool {
        prior::least_level(fraction) <= self.level
    }
}

pub fn largest(lanes: Lanes) -> f32 {
    lanes.to_array().into_iter().fold(f32::MIN, f32::max)
}

pub fn sum(lanes: Lanes) -> f32 {
    lanes.to_array().into_iter().sum()
}

/// The log of the sum, from the logs.
pub fn log_sum(logs: Lanes) -> f32 {
    largest(logs) + sum(weights(logs - largest(logs))).ln()
}

/// `exp`, safe for any log up to 0.
pub fn weights(logs: Lanes) -> Lanes {
    logs.fast_max(Lanes::splat(-80.0)).exp()
}

/// The readings, and where their water came from in one member of the ensemble.
#[derive(Debug)]
pub struct Evidence {
    pub window: Window,
    pub records: Rc<[Record]>,
    pub transport: Transport,
    pub variant: Variant,
}

impl Evidence {
    /// The log of each accuracy's prior, less the price of guessing the edges that it does not answer for in full.
    pub fn log_accuracy(&self) -> Lanes {
        let inner = |record: &Record| {
            let edges = record.edges.iter().map(|&edge| edge as usize).filter(|&edge| edge < record.steps.len());
            edges.map(|edge| Lanes::ONE - record.weights[edge]).sum::<Lanes>()
        };
        self.variant.accuracy.ln() - self.records.iter().map(inner).sum::<Lanes>() * GUESSED_EDGE
    }

    pub fn reading_count(&self) -> usize {
        self.records.last().map_or(0, |record| record.places.end)
    }

    /// By place, whether a hypothesis makes the reading positive.
    pub fn predict(&self, spill: &Hypothesis) -> Vec<bool> {
        let Dose { node, start, end } = spill.dose;
        self.transport
            .fractions(node, start, end, &mut Vec::new())
            .iter()
            .map(|&each| spill.is_detected(each))
            .collect()
    }
}
