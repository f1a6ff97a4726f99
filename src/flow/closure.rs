//! Following runs of steps upstream: which nodes, at which steps, send water to a given set of cells.

use std::collections::BinaryHeap;
use std::ops::Range;

use super::Graph;
use crate::sort::sort_by_key;

/// A run of consecutive steps.
pub type Steps = Range<i32>;

/// Bounds the work on records so patchy that nearly every cell is a run of its own.
const MOST_PIECES: usize = 4_000_000;

#[derive(Debug)]
pub struct Closure {
    /// For each node, its runs from the earliest, with a gap between each and the next.
    pub runs: Vec<Vec<Steps>>,
    pub cells: usize,
}

impl Closure {
    /// All that is upstream of `seeds`, back to each node's `earliest` step. `None` if that passes `most_cells`.
    pub fn new(
        graph: &Graph,
        seeds: &[(usize, Steps)],
        earliest: &dyn Fn(usize) -> i32,
        most_cells: usize,
    ) -> Option<Self> {
        let mut closure = Self { runs: vec![Vec::new(); graph.node_count()], cells: 0 };
        let mut waiting = vec![Vec::new(); graph.components.len()];
        for (node, steps) in seeds {
            waiting[graph.component_of[*node]].push((steps.end, steps.start, *node));
        }
        let upstream = |node: usize, steps: Steps| {
            graph.inflows[node].iter().map(move |pipe| (steps.end - pipe.delay, steps.start - pipe.delay, pipe.from))
        };
        let mut pieces = 0;
        for (position, component) in graph.components.iter().enumerate().rev() {
            // Taken latest end first, a run can add steps only before all that its node has so far.
            let mut queue = BinaryHeap::from(std::mem::take(&mut waiting[position]));
            while let Some((end, start, node)) = queue.pop() {
                let fresh = closure.extend_back(node, start.max(earliest(node))..end);
                pieces += 1;
                if closure.cells > most_cells || pieces > MOST_PIECES {
                    return None;
                }
                if component.loop_delay.is_some() && !fresh.is_empty() {
                    queue.extend(upstream(node, fresh).filter(|&(_, _, from)| graph.component_of[from] == position));
                }
            }
            for &node in &component.nodes {
                closure.runs[node].reverse();
                for piece in closure.runs[node].iter().flat_map(|run| upstream(node, run.clone())) {
                    if graph.component_of[piece.2] != position {
                        waiting[graph.component_of[piece.2]].push(piece);
                    }
                }
            }
        }
        Some(closure)
    }

    /// Adds `steps` to a node whose runs are still latest first, and returns the part that is new.
    fn extend_back(&mut self, node: usize, steps: Steps) -> Steps {
        let runs = &mut self.runs[node];
        let fresh = steps.start..runs.last().map_or(steps.end, |first| steps.end.min(first.start));
        if !fresh.is_empty() {
            self.cells += fresh.len();
            match runs.last_mut() {
                Some(first) if first.start == fresh.end => first.start = fresh.start,
                _ => runs.push(fresh.clone()),
            }
        }
        fresh
    }
}

/// Sorts runs, and joins those that touch or overlap.
pub fn merged(mut runs: Vec<Steps>) -> Vec<Steps> {
    if !runs.is_sorted_by_key(|run| run.start) {
        sort_by_key(&mut runs, |run| run.start);
    }
    runs.dedup_by(|later, earlier| {
        let touches = later.start <= earlier.end;
        if touches {
            earlier.end = earlier.end.max(later.end);
        }
        touches
    });
    runs
}
