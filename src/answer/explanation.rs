//! One story of what happened: who poured, when, which readings were wrong, and what that costs.

use serde::Serialize;

use super::sentence::name;
use crate::case::{Case, Fields};
use crate::flow::{Steps, merged};
use crate::sort::sort_by_key;
use crate::words;

/// A story that accounts for every reading.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Explanation {
    /// None, for the story in which every positive is a false alarm.
    pub sources: Vec<Source>,
    /// The readings that differ from what the spills would give.
    pub disbelieved: Vec<Disbelief>,
    /// Steps of pouring, over all sources.
    pub pours: usize,
    /// Readings disbelieved.
    pub mismatches: usize,
    /// How many times it pays λ, γ and η. In the binary model, these are its sources, pours and mismatches.
    pub multiples: [f64; 3],
    /// The λ term.
    pub source_cost: f64,
    /// The γ term.
    pub pour_cost: f64,
    /// The η term.
    pub mismatch_cost: f64,
    /// What the dilution model charges for pulses that come early or late.
    pub timing_cost: f64,
    /// The sum of the terms.
    pub cost: f64,
    /// The story in words.
    pub sentence: String,
}

/// A node that pours.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Source {
    /// The node, then its twins, any of which would do as well with its times shifted.
    pub nodes: Vec<usize>,
    /// The runs of steps in which the first node pours. An end is not included.
    #[cfg_attr(target_arch = "wasm32", tsify(type = "{ start: number; end: number }[]"))]
    pub steps: Vec<Steps>,
}

/// A run of one sensor's readings that an explanation takes to be wrong.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Disbelief {
    /// The position of the sensor in the case.
    pub sensor: usize,
    /// The end is not included.
    #[cfg_attr(target_arch = "wasm32", tsify(type = "{ start: number; end: number }"))]
    pub steps: Steps,
}

impl Explanation {
    /// Describes and prices `pours`, which make a sensor read positive at a step wherever `predicts` says so.
    pub(crate) fn of_pours(
        case: &Case,
        pours: Vec<(usize, Steps)>,
        twins: impl Fn(usize) -> Vec<usize>,
        predicts: impl Fn(usize, i32) -> bool,
    ) -> Self {
        let mut nodes: Vec<_> = pours.iter().map(|&(node, _)| node).collect();
        sort_by_key(&mut nodes, |&node| node);
        nodes.dedup();
        let steps_of = |node| merged(pours.iter().filter(|pour| pour.0 == node).map(|pour| pour.1.clone()).collect());
        let sources = nodes.into_iter().map(|node| Source { nodes: twins(node), steps: steps_of(node) }).collect();
        let mut disbelieved = Vec::new();
        for (sensor, record) in case.sensors.iter().enumerate() {
            let wrong = record.known().filter(|&(step, positive)| positive != predicts(sensor, step));
            let runs = merged(wrong.map(|(step, _)| step..step + 1).collect());
            disbelieved.extend(runs.into_iter().map(|steps| Disbelief { sensor, steps }));
        }
        Self::new(case, sources, disbelieved)
    }

    fn new(case: &Case, sources: Vec<Source>, disbelieved: Vec<Disbelief>) -> Self {
        let pours = sources.iter().flat_map(|source| &source.steps).map(Steps::len).sum();
        let mismatches = disbelieved.iter().map(|run| run.steps.len()).sum();
        let multiples = [sources.len(), pours, mismatches].map(|count| count as f64);
        let mut sentence = String::new();
        for source in &sources {
            sentence +=
                &format!("{} {}. ", words::capitalised(&name(case, &source.nodes)), source.describe_pours(case));
        }
        sentence += if sources.is_empty() { "No spill reaches a sensor. " } else { "" };
        sentence += &match mismatches {
            0 => "Every reading is believed.".to_owned(),
            1 => "1 reading is disbelieved.".to_owned(),
            _ => format!("{mismatches} readings are disbelieved."),
        };
        let (source_cost, pour_cost, mismatch_cost, timing_cost, cost) = Default::default();
        let mut explanation = Self {
            sources,
            disbelieved,
            pours,
            mismatches,
            multiples,
            source_cost,
            pour_cost,
            mismatch_cost,
            timing_cost,
            cost,
            sentence,
        };
        explanation.reprice(&case.fields, multiples, 0.0);
        explanation
    }

    pub(crate) fn reprice(&mut self, fields: &Fields, multiples: [f64; 3], timing_cost: f64) {
        [self.source_cost, self.pour_cost, self.mismatch_cost] = fields.terms(multiples);
        (self.multiples, self.timing_cost) = (multiples, timing_cost);
        self.cost = self.source_cost + self.pour_cost + self.mismatch_cost + timing_cost;
    }

    /// The first node of each source.
    pub fn source_nodes(&self) -> Vec<usize> {
        self.sources.iter().map(|source| source.nodes[0]).collect()
    }
}

impl Source {
    fn describe_pours(&self, case: &Case) -> String {
        let when = |step: i32| case.time_of(step).map_or(step.to_string(), |time| case.describe_time(time));
        let run = |steps: &Steps| match steps.len() {
            1 => when(steps.start),
            _ => format!("{} to {}", when(steps.start), when(steps.end - 1)),
        };
        let runs: Vec<_> = self.steps.iter().map(run).collect();
        let noun = match self.steps.iter().map(Steps::len).sum::<usize>() {
            _ if case.epanet.is_some() => "",
            1 => "step ",
            _ => "steps ",
        };
        let whose =
            if self.nodes.len() > 1 { format!(" (times for {})", case.nodes[self.nodes[0]].id) } else { String::new() };
        format!("pours at {noun}{}{whose}", words::list(&runs, "and", 5))
    }
}
