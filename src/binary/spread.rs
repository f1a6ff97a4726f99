//! The forward model: where a given spill goes, and what the sensors then read.

use serde::Serialize;

use crate::answer::{Explanation, Timeline, TimelineBuilder};
use crate::case::{Case, Spill};
use crate::error::{Error, Result};
use crate::flow::{Closure, Graph, Steps};
use crate::limits;

/// The course of known spills.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Plume {
    /// What each of the case's sensors would read, over the length of its record.
    pub readings: Vec<String>,
    /// Which nodes are contaminated when.
    pub timeline: Timeline,
    /// The spills as an explanation of the case's own readings, with its cost.
    pub explanation: Explanation,
}

/// Spreads `spills` through the case's network, up to the end of its longest record.
pub fn spread(case: &Case, spills: &[Spill]) -> Result<Plume> {
    case.validate()?;
    let graph = Graph::new(case)?.reversed();
    let nodes = case.check_spills(spills)?;
    let steps_of = |spill: &Spill| spill.start..spill.start + spill.length as i32;
    let pours: Vec<(usize, Steps)> = nodes.into_iter().zip(spills.iter().map(steps_of)).collect();

    // Spreading downstream is following upstream with the pipes and the clock reversed.
    let mirror = |steps: &Steps| 1 - steps.end..1 - steps.start;
    let seeds: Vec<_> = pours.iter().map(|(node, steps)| (*node, mirror(steps))).collect();
    let end = case.steps() as i32;
    let reached = Closure::new(&graph, &seeds, &|_| 1 - end, limits::CELLS).ok_or_else(|| {
        Error::TooLarge(format!("This spill reaches more than {} cells. Use a coarser step.", limits::CELLS))
    })?;

    let start = spills.iter().map(|spill| spill.start).fold(0, i32::min);
    let mut timeline = TimelineBuilder::new((0..case.nodes.len()).collect(), start..end, 0.0);
    for (node, runs) in reached.runs.iter().enumerate() {
        runs.iter().flat_map(mirror).for_each(|step| timeline.raise(node, step, 1.0, 0.0));
    }
    for (node, steps) in &pours {
        steps.clone().for_each(|step| timeline.raise(*node, step, 1.0, 1.0));
    }
    let read = |(sensor, &node): (&crate::case::Sensor, &usize)| {
        let mut bits = vec!['0'; sensor.readings.len()];
        for step in reached.runs[node].iter().flat_map(mirror).filter(|&step| step >= 0) {
            if let Some(bit) = bits.get_mut(step as usize) {
                *bit = '1';
            }
        }
        bits.into_iter().collect()
    };
    let readings: Vec<String> = case.sensors.iter().zip(&graph.sensor_nodes).map(read).collect();
    let predicts = |sensor: usize, step: i32| readings[sensor].as_bytes()[step as usize] == b'1';
    let explanation = Explanation::of_pours(case, pours, |node| vec![node], predicts);
    Ok(Plume { readings, timeline: timeline.finish(), explanation })
}

/// A brief spill to try, as far upstream as a record of `steps` leaves time to notice. `None` if there is no sensor.
pub fn noticeable_spill(case: &Case, steps: u32) -> Result<Option<Spill>> {
    case.validate()?;
    let graph = Graph::new(case)?;
    let (start, length) = if case.epanet.is_some() { (1 + steps / 24, (steps / 12).max(1)) } else { (1, 1) };
    // Real flows change and dilute, so the water gets twice the time that it should need.
    let in_time = |&(node, delay): &(usize, i64)| {
        2 * delay + i64::from(start) < i64::from(steps).max(2) && case.nodes[node].kind.is_none()
    };
    let delays = graph.shortest_delays(graph.sensor_nodes.iter().copied()).into_iter().enumerate();
    let farthest =
        delays.filter_map(|(node, delay)| Some((node, delay?))).filter(in_time).min_by_key(|&(_, delay)| -delay);
    let node = farthest.map(|(node, _)| node).or(graph.sensor_nodes.first().copied());
    Ok(node.map(|node| Spill { node: case.nodes[node].id.clone(), start: start as i32, length }))
}
