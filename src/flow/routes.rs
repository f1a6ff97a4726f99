//! Each node's delays to the sensors. They are its signature: nodes whose delays differ by one shift are twins.

use std::collections::HashMap;

use super::{Closure, Graph, Steps};
use crate::limits;

/// Delays, all in one run, with which a node's water reaches one sensor.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Arrival {
    /// The position of the sensor in the case.
    pub sensor: u32,
    pub delays: Steps,
}

#[derive(Debug)]
pub struct Routes {
    /// By node.
    pub arrivals: Vec<Vec<Arrival>>,
}

impl Routes {
    /// Finds the delays to the `sensors` given by position.
    ///
    /// A node keeps those within `span` of its shortest, so that twins stay alike where a loop makes them endless.
    pub fn new(graph: &Graph, sensors: &[usize], span: i32) -> Option<Self> {
        let shortest = graph.shortest_delays(sensors.iter().map(|&sensor| graph.sensor_nodes[sensor]));
        let earliest = |node: usize| -((shortest[node].unwrap_or(0) + i64::from(span)).min(1 << 30) as i32);
        let mut arrivals = vec![Vec::new(); graph.node_count()];
        let mut kept = 0;
        for &sensor in sensors {
            let closure = Closure::new(graph, &[(graph.sensor_nodes[sensor], 0..1)], &earliest, usize::MAX / 2)?;
            for (found, runs) in arrivals.iter_mut().zip(closure.runs) {
                kept += runs.len();
                let arrival = |run: &Steps| Arrival { sensor: sensor as u32, delays: 1 - run.end..1 - run.start };
                found.extend(runs.iter().rev().map(arrival));
            }
            if kept > limits::CELLS {
                return None;
            }
        }
        Some(Self { arrivals })
    }

    /// Sorts `nodes` into groups of twins. Nodes with another `tag` are never grouped.
    pub fn twins(&self, nodes: impl Iterator<Item = usize>, tag: impl Fn(usize) -> usize) -> Vec<Vec<usize>> {
        let mut groups: Vec<Vec<usize>> = Vec::new();
        let mut group_of = HashMap::new();
        for node in nodes {
            let shift = self.arrivals[node].iter().map(|arrival| arrival.delays.start).min().unwrap_or(0);
            let shifted = |Arrival { sensor, delays }: &Arrival| (*sensor, delays.start - shift, delays.end - shift);
            let signature: Vec<_> = self.arrivals[node].iter().map(shifted).collect();
            let group = *group_of.entry((tag(node), signature)).or_insert(groups.len());
            if group == groups.len() {
                groups.push(Vec::new());
            }
            groups[group].push(node);
        }
        groups
    }
}
