//! Puts timed readings on whole steps. Each goes to the nearest, and a step is positive if any of its readings is.

use super::{Case, Sensor};
use crate::error::Result;
use crate::error::refuse;
use crate::{limits, words};

/// Steps to choose from when the readings are unevenly spaced.
const ROUND_STEPS_S: [f64; 13] = [1.0, 2.0, 5.0, 10.0, 15.0, 30.0, 60.0, 120.0, 300.0, 600.0, 900.0, 1800.0, 3600.0];

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Value {
    /// `None` if missing.
    pub positive: Option<bool>,
    pub concentration: Option<f64>,
}

#[derive(Debug, Clone, Copy)]
pub struct Reading {
    pub node: usize,
    pub time_s: f64,
    pub value: Value,
}

/// The case with these readings for its sensors, in the order of its nodes.
pub fn place(case: &Case, readings: &[Reading], step_s: f64, warnings: &mut Vec<String>) -> Result<Case> {
    let mut is_read = vec![false; case.nodes.len()];
    readings.iter().for_each(|reading| is_read[reading.node] = true);
    if !(step_s > 0.0 && step_s.is_finite()) {
        refuse!("The step is {step_s}. It must be a positive number of seconds.");
    }
    let earliest = readings.iter().map(|reading| reading.time_s).fold(f64::INFINITY, f64::min);
    let origin = if case.epanet.is_some() && earliest.is_finite() { earliest } else { 0.0 };
    let step_of = |reading: &Reading| ((reading.time_s - origin) / step_s).round() as usize;
    let steps = readings.iter().map(step_of).max().map_or(0, |last| last.saturating_add(1));
    let nodes: Vec<_> = (0..case.nodes.len()).filter(|&node| is_read[node]).collect();
    limits::check_records(nodes.len(), steps)?;

    let mut records = vec![vec![Value::default(); steps]; nodes.len()];
    let (mut shared, mut moved) = (0, 0.0f64);
    for reading in readings.iter().filter(|reading| reading.value.positive.is_some()) {
        let slot = &mut records[nodes.partition_point(|&node| node < reading.node)][step_of(reading)];
        shared += usize::from(slot.positive.is_some());
        moved = moved.max((reading.time_s - origin - step_of(reading) as f64 * step_s).abs());
        if (reading.value.positive, reading.value.concentration) > (slot.positive, slot.concentration) {
            *slot = reading.value;
        }
    }
    if shared > 0 {
        let count = words::count(shared, "reading");
        warnings
            .push(format!("{count} fell in the same step as another. A step is positive if any of its readings is."));
    }
    if moved > 0.0 {
        warnings.push(format!("Readings were moved to the nearest step, by up to {}.", words::duration(moved)));
    }

    let mut placed = case.clone();
    placed.sensors = nodes.iter().zip(&records).map(|(&node, record)| sensor(&case.nodes[node].id, record)).collect();
    if let Some(model) = &mut placed.epanet {
        model.first_step_s = origin;
        if case.step_s != Some(step_s) {
            (placed.pipes, model.still_pipes) = (Vec::new(), Vec::new());
        }
    }
    (placed.step_s, placed.recorded) = (Some(step_s), None);
    placed.validate()?;
    Ok(placed)
}

fn sensor(node: &str, record: &[Value]) -> Sensor {
    let bit = |value: &Value| value.positive.map_or('?', |positive| if positive { '1' } else { '0' });
    let is_measured = record.iter().any(|value| value.concentration.is_some());
    Sensor {
        node: node.to_owned(),
        readings: record.iter().map(bit).collect(),
        concentrations: record.iter().filter(|_| is_measured).map(|value| value.concentration).collect(),
    }
}

/// The median gap of the sensor that reads most often, made round if its gaps are uneven. Grab samples do not count
/// where some node has a regular record.
pub fn spacing(readings: &[Reading]) -> Option<f64> {
    let mut times_of = vec![Vec::new(); readings.iter().map(|reading| reading.node + 1).max()?];
    readings.iter().for_each(|reading| times_of[reading.node].push(reading.time_s as u64));
    let sorted_gaps = |times: &mut Vec<u64>| {
        times.sort_unstable();
        times.dedup();
        let mut gaps: Vec<_> = times.windows(2).map(|pair| pair[1] - pair[0]).collect();
        gaps.sort_unstable();
        gaps
    };
    let gaps_of: Vec<_> = times_of.iter_mut().map(sorted_gaps).collect();
    let longest = gaps_of.iter().map(Vec::len).max()?;
    let regular = gaps_of.iter().filter(|gaps| gaps.len() >= longest.clamp(1, 4));
    let (median, gaps) = regular.map(|gaps| (gaps[(gaps.len() - 1) / 2], gaps)).min_by_key(|&(median, _)| median)?;
    if 10 * gaps.iter().filter(|&gap| gap % median == 0).count() >= 9 * gaps.len() {
        return Some(median as f64);
    }
    // A little over the median, since a logger's jitter can put that just under the true spacing.
    ROUND_STEPS_S.into_iter().rfind(|&step| step <= 1.15 * median as f64)
}

/// Where there are many sensors, those that saw something should be the ones in view.
pub fn alarms_first(sensors: &mut [Sensor]) {
    sensors.sort_by_key(|sensor| !sensor.readings.contains('1'));
}
