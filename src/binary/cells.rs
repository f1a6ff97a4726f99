//! The time-extended graph, laid out so that time is contiguous and a pipe is a shifted slice.

use std::ops::Range;

use crate::flow::{Closure, Graph, Steps};
use crate::sort::sort_by_key;

/// A node's cells at consecutive steps. They have consecutive indices, from `first`.
#[derive(Debug, Clone)]
pub struct Run {
    pub steps: Steps,
    pub first: usize,
}

/// Part of a run whose cells have the same pipes into them and do not depend on each other.
#[derive(Debug, Clone)]
pub struct Block {
    pub node: usize,
    pub first_step: i32,
    pub cells: Range<usize>,
    inlets: Range<usize>,
}

/// One pipe into a block. The block's k-th cell has the parent `parent + k`, along the edge `edge + k`.
#[derive(Debug, Clone, Copy)]
pub struct Inlet {
    pub parent: usize,
    pub edge: usize,
}

#[derive(Debug)]
pub struct Cells {
    /// By node, from the earliest.
    pub runs: Vec<Vec<Run>>,
    /// In flow order: every parent lies in an earlier block than its child.
    pub blocks: Vec<Block>,
    inlets: Vec<Inlet>,
    pub count: usize,
    pub edge_count: usize,
}

impl Cells {
    /// Lays out a closure that was cut off before the step `earliest`.
    pub fn new(graph: &Graph, closure: &Closure, earliest: i32) -> Self {
        let runs = vec![Vec::new(); graph.node_count()];
        let mut cells = Self { runs, blocks: Vec::new(), inlets: Vec::new(), count: 0, edge_count: 0 };
        for component in &graph.components {
            let mut pieces = Vec::new();
            for (rank, &node) in component.nodes.iter().enumerate() {
                for steps in &closure.runs[node] {
                    cells.runs[node].push(Run { steps: steps.clone(), first: cells.count });
                    cells.count += steps.len();
                    let mut start = steps.start;
                    while start < steps.end {
                        // In a loop, the nodes take turns in windows too short for water to come round.
                        let window = component.loop_delay.map_or(0, |delay| start.div_euclid(delay));
                        let window_end = component.loop_delay.map(|delay| (window + 1) * delay);
                        let pipe_opens = graph.inflows[node].iter().map(|pipe| earliest + pipe.delay);
                        let end = pipe_opens.chain(window_end).filter(|&step| step > start).fold(steps.end, i32::min);
                        pieces.push((window, rank, start, end));
                        start = end;
                    }
                }
            }
            sort_by_key(&mut pieces, |&piece| piece);
            for (_, rank, start, end) in pieces {
                cells.push_block(graph, component.nodes[rank], start..end);
            }
        }
        cells
    }

    fn push_block(&mut self, graph: &Graph, node: usize, steps: Steps) {
        let first = self.index(node, steps.start).expect("a block is part of a run");
        let first_inlet = self.inlets.len();
        for pipe in &graph.inflows[node] {
            if let Some(parent) = self.index(pipe.from, steps.start - pipe.delay) {
                self.inlets.push(Inlet { parent, edge: self.edge_count });
                self.edge_count += steps.len();
            }
        }
        let inlets = first_inlet..self.inlets.len();
        self.blocks.push(Block { node, first_step: steps.start, cells: first..first + steps.len(), inlets });
    }

    pub fn inlets(&self, block: &Block) -> &[Inlet] {
        &self.inlets[block.inlets.clone()]
    }

    /// The index of a node's cell at a step, if it has one.
    pub fn index(&self, node: usize, step: i32) -> Option<usize> {
        let runs = &self.runs[node];
        let run = runs.get(runs.partition_point(|run| run.steps.end <= step))?;
        run.steps.contains(&step).then(|| run.first + (step - run.steps.start) as usize)
    }

    /// The step and index of each of a node's cells.
    pub fn of_node(&self, node: usize) -> impl Iterator<Item = (i32, usize)> + '_ {
        self.runs[node].iter().flat_map(|run| run.steps.clone().zip(run.first..))
    }

    pub fn count_of_node(&self, node: usize) -> usize {
        self.runs[node].iter().map(|run| run.steps.len()).sum()
    }

    /// Every cell on its own, by index. Only for small cases: the layout exists to avoid such a list.
    pub fn listed(&self) -> Vec<ListedCell> {
        let mut list = vec![ListedCell::default(); self.count];
        for block in &self.blocks {
            for (offset, cell) in block.cells.clone().enumerate() {
                let parents = self.inlets(block).iter().map(|inlet| inlet.parent + offset).collect();
                list[cell] = ListedCell { node: block.node, step: block.first_step + offset as i32, parents };
            }
        }
        list
    }
}

#[derive(Debug, Clone, Default)]
pub struct ListedCell {
    pub node: usize,
    pub step: i32,
    pub parents: Vec<usize>,
}
