//! Takes the flows of one moment as steady, which gives the binary model its directed pipes and whole delays.

use serde::Serialize;

use super::Hydraulics;
use crate::case::{Case, NodeKind, Pipe};
use crate::components::{membership, strong_components};
use crate::error::{Result, refuse};
use crate::{limits, words};

/// An imported network, ready to solve.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct NetworkImport {
    /// With all its nodes and pipes.
    pub case: Case,
    /// What was read, and what rounding to the step costs.
    pub summary: Vec<String>,
    /// What EPANET warned of, and any loop that had to be given a delay.
    pub warnings: Vec<String>,
}

/// A link that carries water.
struct Flowing {
    link: usize,
    from: usize,
    to: usize,
    travel_s: f64,
    delay: u32,
}

impl Hydraulics {
    /// Gives an imported case its nodes and pipes, from the flows at its chosen moment and its step.
    pub fn direct(&self, mut case: Case) -> Result<NetworkImport> {
        case.validate()?;
        let (Some(model), Some(step_s)) = (&case.epanet, case.step_s) else {
            refuse!("This case has no EPANET model to take its flows from.");
        };
        let at_s = model.at_s;
        self.check_solved(at_s)?;
        let mut flowing = self.flowing(at_s, step_s);
        let mut warnings = self.warnings.clone();
        let lengthened = open_instant_loops(&mut flowing, self.kinds.len());
        if !lengthened.is_empty() {
            let ids: Vec<_> = lengthened.iter().map(|&link| &self.network.links[link].id).collect();
            let ids = words::list(&ids, "and", 5);
            warnings.push(format!("Water circles in less than a step, so link {ids} was given a delay of one step."));
        }

        let known = case.node_index()?;
        let mut nodes = self.network.nodes.clone();
        for (node, &kind) in nodes.iter_mut().zip(&self.kinds) {
            node.kind = Some(kind).filter(|&kind| kind != NodeKind::Junction);
            if let Some(before) = known.get(&node.id).map(|at| &case.nodes[at]) {
                (node.candidate, node.x, node.y) = (before.candidate, node.x.or(before.x), node.y.or(before.y));
            }
        }
        let pipe = |link: usize, from: usize, to: usize, delay: u32| {
            let mut via = self.network.links[link].via.clone();
            if from != self.network.links[link].from {
                via.reverse();
            }
            Pipe { from: nodes[from].id.clone(), to: nodes[to].id.clone(), delay, via }
        };
        case.pipes = flowing.iter().map(|found| pipe(found.link, found.from, found.to, found.delay)).collect();
        let is_still = |&(at, _): &(usize, _)| flowing.binary_search_by_key(&at, |found| found.link).is_err();
        let still = self.network.links.iter().enumerate().filter(is_still);
        if let Some(model) = &mut case.epanet {
            model.still_pipes = still.map(|(at, link)| pipe(at, link.from, link.to, 0)).collect();
        }
        case.nodes = nodes;
        case.validate()?;
        Ok(NetworkImport { summary: self.summarise(&flowing, at_s, step_s), case, warnings })
    }

    fn flowing(&self, at_s: f64, step_s: f64) -> Vec<Flowing> {
        let flows = self.flows_in(self.period_at(at_s));
        let mut flowing = Vec::new();
        for (at, (link, &flow)) in
            self.network.links.iter().zip(flows).enumerate().filter(|(_, (_, flow))| **flow != 0.0)
        {
            let (from, to) = if flow > 0.0 { (link.from, link.to) } else { (link.to, link.from) };
            let travel_s = self.link_volumes[at] / f64::from(flow.abs());
            let delay = (travel_s / step_s).round();
            // Water that takes longer than any delay allowed is as good as still.
            if delay <= f64::from(limits::DELAY) {
                flowing.push(Flowing { link: at, from, to, travel_s, delay: delay as u32 });
            }
        }
        flowing
    }

    fn summarise(&self, flowing: &[Flowing], at_s: f64, step_s: f64) -> Vec<String> {
        let count = |kind, noun| words::count(self.kinds.iter().filter(|&&other| other == kind).count(), noun);
        let kinds = [
            count(NodeKind::Junction, "junction"),
            count(NodeKind::Reservoir, "reservoir"),
            count(NodeKind::Tank, "tank"),
        ];
        let (nodes, links) = (words::count(self.kinds.len(), "node"), self.network.links.len());
        let pipes: Vec<_> = flowing.iter().filter(|found| found.travel_s > 0.0).collect();
        let errors = || pipes.iter().map(|pipe| (pipe.travel_s - f64::from(pipe.delay) * step_s).abs());
        vec![
            format!("{nodes} ({}) and {}.", words::list(&kinds, "and", 3), words::count(links, "link")),
            format!(
                "At {}, water moves in {} of the links, and {} are closed or stagnant.",
                words::clock(at_s),
                flowing.len(),
                links - flowing.len()
            ),
            format!(
                "Rounding to a step of {} moves a pipe's travel time by {} on average and {} at most, and leaves {} with no delay.",
                words::duration(step_s),
                words::duration(errors().sum::<f64>() / pipes.len().max(1) as f64),
                words::duration(errors().fold(0.0, f64::max)),
                words::count(pipes.iter().filter(|pipe| pipe.delay == 0).count(), "pipe"),
            ),
        ]
    }
}

/// Pumps can drive water round a loop whose delays all round to 0. Gives the slowest link of each such loop one step,
/// and returns those links.
fn open_instant_loops(flowing: &mut [Flowing], node_count: usize) -> Vec<usize> {
    let mut lengthened = Vec::new();
    loop {
        let instant = flowing.iter().filter(|found| found.delay == 0).map(|found| (found.from, found.to)).collect();
        let part = membership(node_count, &strong_components(node_count, instant));
        let looped = flowing.iter_mut().filter(|found| found.delay == 0 && part[found.from] == part[found.to]);
        let Some(slowest) = looped.max_by(|first, second| first.travel_s.total_cmp(&second.travel_s)) else {
            return lengthened;
        };
        slowest.delay = 1;
        lengthened.push(slowest.link);
    }
}
