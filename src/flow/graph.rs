//! A case's pipes as an indexed graph, in flow order.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::case::Case;
use crate::components::{membership, strong_components};
use crate::error::{Result, refuse};
use crate::sort::sort_by_key;
use crate::words;

/// A pipe seen from its downstream end.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Inflow {
    pub from: usize,
    pub delay: i32,
}

/// Nodes that all reach each other: a single node, unless the pipes loop.
#[derive(Debug)]
pub struct Component {
    /// In an order in which pipes of zero delay point forwards.
    pub nodes: Vec<usize>,
    /// The shortest delay above zero within the component, if it is a loop.
    pub loop_delay: Option<i32>,
}

#[derive(Debug)]
pub struct Graph {
    /// By downstream node. Parallel pipes of equal delay count once.
    pub inflows: Vec<Vec<Inflow>>,
    /// From upstream to downstream.
    pub components: Vec<Component>,
    pub component_of: Vec<usize>,
    /// The node of each of the case's sensors.
    pub sensor_nodes: Vec<usize>,
}

impl Graph {
    pub fn new(case: &Case) -> Result<Self> {
        let index = case.node_index()?;
        let find = |id: &str| index.find(id, || "The case".to_owned());
        let mut inflows = vec![Vec::new(); case.nodes.len()];
        for pipe in &case.pipes {
            inflows[find(&pipe.to)?].push(Inflow { from: find(&pipe.from)?, delay: pipe.delay as i32 });
        }
        for pipes in &mut inflows {
            sort_by_key(pipes, |&pipe| pipe);
            pipes.dedup();
        }
        let rank = instant_order(case, &inflows)?;
        let groups = strong_components(inflows.len(), edges(&inflows, |_| true));
        let component_of = membership(inflows.len(), &groups);
        let components = groups.into_iter().map(|mut nodes| {
            sort_by_key(&mut nodes, |&node| rank[node]);
            let inside = |pipe: &&Inflow| pipe.delay > 0 && component_of[pipe.from] == component_of[nodes[0]];
            let loop_delay = nodes.iter().flat_map(|&node| &inflows[node]).filter(inside).map(|pipe| pipe.delay).min();
            Component { nodes, loop_delay }
        });
        let components = components.collect();
        let sensor_nodes = case.sensors.iter().map(|sensor| find(&sensor.node)).collect::<Result<_>>()?;
        Ok(Self { inflows, components, component_of, sensor_nodes })
    }

    /// The same graph with every pipe turned round.
    pub fn reversed(mut self) -> Self {
        let mut outflows = vec![Vec::new(); self.node_count()];
        for (to, pipes) in self.inflows.iter().enumerate() {
            pipes.iter().for_each(|pipe| outflows[pipe.from].push(Inflow { from: to, delay: pipe.delay }));
        }
        self.inflows = outflows;
        self.components.reverse();
        self.components.iter_mut().for_each(|component| component.nodes.reverse());
        self.component_of.iter_mut().for_each(|position| *position = self.components.len() - 1 - *position);
        self
    }

    pub fn node_count(&self) -> usize {
        self.inflows.len()
    }

    pub fn is_in_loop(&self, node: usize) -> bool {
        self.components[self.component_of[node]].loop_delay.is_some()
    }

    /// For each node, the least delay to any of `targets`, or `None` if its water reaches none of them.
    pub fn shortest_delays(&self, targets: impl Iterator<Item = usize>) -> Vec<Option<i64>> {
        let mut delays = vec![None; self.node_count()];
        let mut queue: BinaryHeap<_> = targets.map(|node| Reverse((0, node))).collect();
        while let Some(Reverse((delay, node))) = queue.pop() {
            if delays[node].is_none() {
                delays[node] = Some(delay);
                queue.extend(self.inflows[node].iter().map(|pipe| Reverse((delay + i64::from(pipe.delay), pipe.from))));
            }
        }
        delays
    }
}

fn edges(inflows: &[Vec<Inflow>], keep: fn(&Inflow) -> bool) -> Vec<(usize, usize)> {
    let all = inflows.iter().enumerate().flat_map(|(to, pipes)| pipes.iter().map(move |pipe| (pipe, to)));
    all.filter(|(pipe, _)| keep(pipe)).map(|(pipe, to)| (pipe.from, to)).collect()
}

/// Ranks the nodes so that pipes of zero delay point forwards, which a loop of such pipes makes impossible.
fn instant_order(case: &Case, inflows: &[Vec<Inflow>]) -> Result<Vec<usize>> {
    let instant = edges(inflows, |pipe| pipe.delay == 0);
    let rank = membership(inflows.len(), &strong_components(inflows.len(), instant.clone()));
    let Some(&(looped, _)) = instant.iter().find(|&&(from, to)| rank[from] == rank[to]) else { return Ok(rank) };
    let in_loop = instant.iter().filter(|&&(from, to)| rank[from] == rank[looped] && rank[to] == rank[looped]);
    let pipes: Vec<_> = in_loop.map(|&(from, to)| format!("{} → {}", case.nodes[from].id, case.nodes[to].id)).collect();
    refuse!(
        "These pipes form a loop of zero total delay: {}. Give one of them a delay.",
        words::list(&pipes, "and", 20)
    )
}
