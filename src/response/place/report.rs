//! A choice of sensors, and what it is worth.

use serde::Serialize;

use super::objective::{Objective, Objectives};
use super::request::{Goal, Request};
use crate::case::Case;

/// What some sensors are worth, over all the spills in the table.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Worth {
    /// The share of spills that they notice.
    pub noticed: f64,
    /// The mean time until they do, where an unnoticed spill counts as the horizon.
    pub mean_time: f64,
    /// The mean of log₂ of the number of nodes that could be the source. For an unnoticed spill that is all of them.
    pub bits: f64,
}

/// What is left unseen or confusable of the spills at one node.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct NodeWorth {
    /// The node's ID.
    pub id: String,
    /// The share of its spills that are noticed. Null if the table has none there.
    pub noticed: Option<f64>,
    /// How many nodes one that is noticed could have come from, itself included, as a geometric mean. Null if none is.
    pub suspects: Option<f64>,
}

/// Where sensors should go.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Placement {
    /// What they were placed for.
    pub goal: Goal,
    /// The IDs of the nodes for the new sensors. Each adds most to those before it.
    pub sensors: Vec<String>,
    /// The IDs of the nodes that had sensors already.
    pub kept: Vec<String>,
    /// The worth of those alone.
    pub before: Worth,
    /// The worth after each of `sensors`.
    pub after: Vec<Worth>,
    /// The worth of the case's own sensors, if it has some and they are not the ones kept.
    pub existing: Option<Worth>,
    /// How long each spill is watched. Times are in seconds on an EPANET network, and in steps on a drawing.
    pub horizon: f64,
    /// Every node, with all the sensors in place.
    pub nodes: Vec<NodeWorth>,
    /// How many nodes are neither kept nor barred.
    pub places: usize,
    /// What the figures rest on.
    pub assumptions: Vec<String>,
    /// What EPANET warned of, and any sensors that add nothing.
    pub warnings: Vec<String>,
}

/// A placement that grows by one sensor at a time.
pub struct Tally<'a> {
    case: &'a Case,
    table: &'a Objectives,
    detect: Box<dyn Objective>,
    locate: Box<dyn Objective>,
    so_far: Placement,
}

impl<'a> Tally<'a> {
    pub fn new(case: &'a Case, table: &'a Objectives, request: &Request, notes: [Vec<String>; 2]) -> Self {
        let (detect, locate) = (table.detect.with(&request.kept), table.locate.with(&request.kept));
        let ([assumptions, warnings], existing) = (notes, &request.existing);
        let so_far = Placement {
            goal: request.goal,
            sensors: Vec::new(),
            kept: request.kept.iter().map(|&node| case.nodes[node].id.clone()).collect(),
            before: worth(&*detect, &*locate, table.horizon),
            after: Vec::new(),
            existing: (!existing.is_empty() && *existing != request.kept)
                .then(|| worth(&*table.detect.with(existing), &*table.locate.with(existing), table.horizon)),
            horizon: table.horizon,
            nodes: Vec::new(),
            places: request.open.len(),
            assumptions,
            warnings,
        };
        Self { case, table, detect, locate, so_far }
    }

    pub fn add(&mut self, place: usize) {
        self.detect.add(place);
        self.locate.add(place);
        self.so_far.sensors.push(self.case.nodes[place].id.clone());
        let (last, now) = (self.so_far.after.last(), worth(&*self.detect, &*self.locate, self.table.horizon));
        // A sensor can always be ignored, so the doubt never rises, though the table's estimate of it may.
        self.so_far.after.push(Worth { bits: now.bits.min(last.unwrap_or(&self.so_far.before).bits), ..now });
    }

    pub fn placement(&self) -> Placement {
        let mut placement = Placement { nodes: self.by_node(), ..self.so_far.clone() };
        let cost = |worth: &Worth| if placement.goal == Goal::Detect { worth.mean_time } else { worth.bits };
        let costs: Vec<_> = [&placement.before].into_iter().chain(&placement.after).map(cost).collect();
        match costs.iter().position(|cost| cost - costs[costs.len() - 1] < 1e-6).unwrap_or(0) {
            useful if useful == placement.sensors.len() => {}
            0 => placement.warnings.push("No new sensor adds anything to this goal.".to_owned()),
            useful => placement.warnings.push(format!("Sensors after number {useful} add nothing to this goal.")),
        }
        placement
    }

    fn by_node(&self) -> Vec<NodeWorth> {
        let mut sums = vec![(0.0, 0.0, 0.0); self.case.nodes.len()];
        for ((&node, time), bits) in self.table.sources.iter().zip(self.detect.costs()).zip(self.locate.costs()) {
            let (spills, noticed, total_bits) = &mut sums[node];
            *spills += 1.0;
            if time < self.table.horizon {
                (*noticed, *total_bits) = (*noticed + 1.0, *total_bits + bits);
            }
        }
        let both = self.case.nodes.iter().zip(sums);
        both.map(|(node, (spills, noticed, bits))| NodeWorth {
            id: node.id.clone(),
            noticed: (spills > 0.0).then_some(noticed / spills),
            suspects: (noticed > 0.0).then_some(f64::exp2(bits / noticed)),
        })
        .collect()
    }
}

fn worth(detect: &dyn Objective, locate: &dyn Objective, horizon: f64) -> Worth {
    let times = detect.costs();
    let noticed = times.iter().filter(|&&time| time < horizon).count() as f64 / times.len() as f64;
    Worth { noticed, mean_time: detect.cost(), bits: locate.cost() }
}
