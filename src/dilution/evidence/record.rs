//! The readings as this model sees them: for each sensor, the edges at which its pulses rise and fall.

use std::ops::Range;

use crate::case::Case;
use crate::dilution::assumptions::{FADING, Lanes};
use crate::dilution::transport::water::{Place, grain};
use crate::error::Result;
use crate::limits;

/// The span in which spills are looked for. Times in the model are seconds since `earliest`.
#[derive(Debug, Clone, Copy)]
pub struct Window {
    /// A model time.
    pub earliest: f64,
    /// The model time of step 0.
    pub first_step: f64,
    pub step_s: f64,
    /// Just after the last reading.
    pub end: f32,
    /// Whether the user believes that the spill outlasts the window.
    pub is_still_running: bool,
}

impl Window {
    /// By default it reaches back to the model's start, two days at most, and a little before that start.
    pub fn new(case: &Case) -> Self {
        let (first_step, step_s) = (case.time_of(0).unwrap_or(0.0), case.step_s.unwrap_or(60.0));
        let last = first_step + step_s * case.steps().saturating_sub(1) as f64;
        let usual = (first_step - 48.0 * 3600.0).max(-4.0 * 3600.0);
        let earliest = case.solver.look_back.map_or(usual, |steps| first_step - step_s * f64::from(steps.min(20_000)))
            - grain(step_s);
        let is_still_running = case.solver.still_running == Some(true);
        Self { earliest, first_step, step_s, end: (last - earliest + 1.0) as f32, is_still_running }
    }

    pub fn model_time(&self, step: i32) -> f64 {
        self.first_step + self.step_s * f64::from(step)
    }

    /// The first step whose reading could show what happened at a time.
    pub fn step_after(&self, time: f32) -> i32 {
        ((self.earliest + f64::from(time) - self.first_step) / self.step_s).ceil() as i32
    }
}

/// One sensor's known readings. An *index* counts among those alone.
#[derive(Debug)]
pub struct Record {
    /// Its readings among all the places traced.
    pub places: Range<usize>,
    pub steps: Vec<i32>,
    pub times: Vec<f32>,
    /// The mean time between readings.
    pub spacing: f32,
    /// The indices at which a pulse starts and at which it is over, in turn.
    pub edges: Vec<u32>,
    /// By index, and one past the last: how much a misfit counts for, which falls with each pulse that is over.
    pub weights: Vec<Lanes>,
    pub is_of_samples: bool,
}

impl Record {
    /// The records, and the place of every reading. Readings after the model time `until` are left out.
    pub fn all(case: &Case, window: &Window, until: f64) -> Result<(Vec<Self>, Vec<Place>)> {
        let index = case.node_index()?;
        let (mut records, mut places) = (Vec::new(), Vec::new());
        for sensor in &case.sensors {
            let node = index.find(&sensor.node, String::new)?;
            let (first, mut edges, mut steps) = (places.len(), Vec::new(), Vec::new());
            for (at, (step, positive)) in
                sensor.known().take_while(|&(step, _)| window.model_time(step) <= until).enumerate()
            {
                edges.extend((positive != (edges.len() % 2 == 1)).then_some(at as u32));
                steps.push(step);
                places.push(Place { node, time: window.model_time(step) });
            }
            edges.extend((edges.len() % 2 == 1).then_some(steps.len() as u32));
            limits::check(
                places.len(),
                limits::TRACED_READINGS,
                "or more readings to follow back",
                "Use a coarser step, or BP.",
            )?;
            let times: Vec<_> = places[first..].iter().map(|place| (place.time - window.earliest) as f32).collect();
            let spacing = match times[..] {
                [start, .., end] => (end - start) / (times.len() - 1) as f32,
                _ => window.step_s as f32,
            };
            let (weights, is_of_samples) = (fading(&edges, steps.len()), sensor.has_only_samples());
            records.push(Self { places: first..places.len(), steps, times, spacing, edges, weights, is_of_samples });
        }
        Ok((records, places))
    }

    /// How much a pulse counts for in the roughest model.
    pub fn rough_weight(&self, pulse: &Range<usize>) -> f32 {
        self.weights[pulse.start].to_array()[3]
    }

    pub fn pulses(&self) -> impl Iterator<Item = Range<usize>> + '_ {
        self.edges.chunks(2).map(|pair| pair[0] as usize..pair[1] as usize)
    }
}

/// A lone positive is too likely a fault to count as a pulse.
fn fading(edges: &[u32], readings: usize) -> Vec<Lanes> {
    let ends = edges.chunks(2).filter(|pulse| pulse[1] - pulse[0] > 1).map(|pulse| pulse[1] as usize);
    let mut weights = Vec::new();
    for (earlier, end) in ends.chain([readings]).enumerate() {
        weights.resize(end + 1, Lanes::ONE / (FADING * earlier as f32 + 1.0));
    }
    weights
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_misfit_counts_in_full_until_a_pulse_is_over_and_always_in_an_exact_model() {
        // The readings are 1 0 1 1 0 1 1 0.
        let weights = fading(&[0, 1, 2, 4, 5, 7], 8);
        let lane = |at: usize| weights.iter().map(|lanes| lanes.to_array()[at]).collect::<Vec<_>>();
        assert_eq!(lane(0), [1.0; 9]);
        assert_eq!(lane(3), [1.0, 1.0, 1.0, 1.0, 1.0, 0.5, 0.5, 0.5, 1.0 / 3.0]);
    }
}
