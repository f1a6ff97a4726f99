//! The paper's model, where a spill is a node and its delays to the sensors say all that can be known of it.

use std::collections::HashMap;
use std::rc::Rc;

use serde::Serialize;

use super::objective::{Impact, Objective, Objectives, sources};
use crate::case::Case;
use crate::error::{Error, Result};
use crate::flow::{Graph, Routes};
use crate::limits;

/// Every node is followed to every other.
const MOST_NODES: usize = 2000;
/// A loop makes a node's delays endless, so they are compared over this many steps, or the record if that is longer.
const LOOP_SPAN: usize = 200;

/// What a sensor at a node would add to a case's, in the paper's model.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct SensorHint {
    /// Possible sources that it sees, and no other sensor does.
    pub seen: usize,
    /// Pairs of twins that it tells apart.
    pub parted: usize,
}

/// By node, what a sensor there would add. The case's sensors count whether or not they have read anything.
pub fn sensor_hints(case: &Case) -> Result<Vec<SensorHint>> {
    let mut twins = Twins::new(case)?;
    Graph::new(case)?.sensor_nodes.into_iter().for_each(|place| twins.add(place));
    let hint = |place: usize| {
        let (mut sizes, mut seen) = (vec![0; twins.groups.len() + 1], 0);
        let mut pairs_left = 0;
        for (&old, new) in twins.groups.iter().zip(twins.split(place)) {
            if old != UNSEEN {
                pairs_left += sizes[new];
                sizes[new] += 1;
            }
            seen += usize::from(old == UNSEEN && new != UNSEEN);
        }
        let pairs: usize = sizes_of(&twins.groups)[1..].iter().map(|size| size * size.saturating_sub(1) / 2).sum();
        SensorHint { seen, parted: pairs - pairs_left }
    };
    Ok((0..case.nodes.len()).map(hint).collect())
}

/// One spill at each possible source. The horizon is a step longer than the longest way from one node to another.
pub fn objectives(case: &Case) -> Result<Objectives> {
    let twins = Twins::new(case)?;
    let delays = |seen: &Vec<Option<Signature>>| -> Vec<_> {
        (0..).zip(seen).filter_map(|(spill, signature)| Some((spill, signature.as_ref()?.delay as f32))).collect()
    };
    let noticed: Vec<_> = twins.signatures.iter().map(delays).collect();
    let horizon = 1.0 + noticed.iter().flatten().map(|&(_, delay)| delay).fold(0.0, f32::max);
    let detect = Box::new(Impact::new(noticed.into(), vec![horizon; twins.groups.len()]));
    Ok(Objectives { sources: sources(case), detect, horizon: horizon.into(), locate: Box::new(twins) })
}

/// How one pour shows at one place.
#[derive(Clone, Copy)]
struct Signature {
    /// Of its first positive reading.
    delay: i32,
    /// Equal for two sources whose readings there differ only by a shift.
    shape: u32,
}

const UNSEEN: usize = 0;

/// A source costs the log of the number of its twins, and an unseen one that of all the sources.
#[derive(Clone)]
struct Twins {
    /// By place, then by source.
    signatures: Rc<[Vec<Option<Signature>>]>,
    /// By source, its group of twins.
    groups: Vec<usize>,
    /// By source, its delay to the first sensor that saw it. Only differences from that can be measured.
    first_delays: Vec<Option<i32>>,
}

impl Twins {
    fn new(case: &Case) -> Result<Self> {
        limits::check(case.nodes.len(), MOST_NODES, "nodes to weigh as places", "Use a part of the network.")?;
        let (mut graph, sources) = (Graph::new(case)?, sources(case));
        graph.sensor_nodes = (0..case.nodes.len()).collect();
        let has_loop = (0..case.nodes.len()).any(|node| graph.is_in_loop(node));
        let span = if has_loop { case.steps().max(LOOP_SPAN) as i32 } else { i32::MAX };
        let at_place = |place: usize| {
            let routes = Routes::new(&graph, &[place], span)?;
            let mut signatures = vec![None; case.nodes.len()];
            let seen = sources.iter().copied().filter(|&node| !routes.arrivals[node].is_empty());
            for (shape, alike) in (0..).zip(routes.twins(seen, |_| 0)) {
                for node in alike {
                    signatures[node] = Some(Signature { delay: routes.arrivals[node][0].delays.start, shape });
                }
            }
            Some(sources.iter().map(|&node| signatures[node]).collect())
        };
        let signatures = (0..case.nodes.len()).map(at_place).collect::<Option<_>>().ok_or_else(|| {
            Error::TooLarge("There are too many paths through this network to compare. Use shorter delays.".to_owned())
        })?;
        Ok(Self { signatures, groups: vec![UNSEEN; sources.len()], first_delays: vec![None; sources.len()] })
    }

    /// The groups, were there a sensor at a place.
    fn split(&self, place: usize) -> Vec<usize> {
        let mut numbers = HashMap::from([((UNSEEN, None), UNSEEN)]);
        let number = |source: usize| {
            let measured = |Signature { delay, shape }| (shape, delay - self.first_delays[source].unwrap_or(delay));
            let next = numbers.len();
            *numbers.entry((self.groups[source], self.signatures[place][source].map(measured))).or_insert(next)
        };
        (0..self.groups.len()).map(number).collect()
    }
}

fn sizes_of(groups: &[usize]) -> Vec<usize> {
    let mut sizes = vec![0; groups.len() + 1];
    groups.iter().for_each(|&group| sizes[group] += 1);
    sizes
}

fn bits(groups: &[usize]) -> Vec<f64> {
    let mut sizes = sizes_of(groups);
    sizes[UNSEEN] = groups.len();
    groups.iter().map(|&group| (sizes[group] as f64).log2()).collect()
}

impl Objective for Twins {
    fn costs(&self) -> Vec<f64> {
        bits(&self.groups)
    }

    fn gain(&self, place: usize) -> f64 {
        self.cost() - bits(&self.split(place)).iter().sum::<f64>() / self.groups.len() as f64
    }

    fn add(&mut self, place: usize) {
        self.groups = self.split(place);
        for (first, signature) in self.first_delays.iter_mut().zip(&self.signatures[place]) {
            *first = first.or(signature.map(|signature| signature.delay));
        }
    }

    fn copy(&self) -> Box<dyn Objective> {
        Box::new(self.clone())
    }
}
