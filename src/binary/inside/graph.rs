//! The factor graph of a small case, and its loops.

use std::collections::VecDeque;
use std::ops::Range;

use petgraph::unionfind::UnionFind;
use serde::Serialize;

use super::TraceCell;
use crate::case::Case;

/// What a variable is to a rule.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Role {
    /// The cell that the rule is for.
    Own,
    /// Whether its node is a source. A node that is ruled out has no such variable.
    Source,
    /// A cell that its water comes from.
    Parent,
}

/// Joins a rule to a variable.
#[derive(Debug, Clone, Copy, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct FactorEdge {
    /// The position of the rule's cell.
    pub rule: usize,
    /// What the variable is to it.
    pub role: Role,
    /// The position of the variable's cell, or for a source that of its node.
    pub variable: usize,
}

pub struct FactorGraph {
    pub cells: Vec<TraceCell>,
    /// By rule, and within one: own, source, parents.
    pub edges: Vec<FactorEdge>,
    /// By rule, its edges.
    pub spans: Vec<Range<usize>>,
    /// By variable, the cells and then the nodes: the log-odds before any message.
    pub priors: Vec<f64>,
    ids: Vec<String>,
}

impl FactorGraph {
    pub fn new(case: &Case, cells: Vec<TraceCell>) -> Self {
        let (mut edges, mut spans) = (Vec::new(), Vec::new());
        for (rule, cell) in cells.iter().enumerate() {
            let (first, edge) = (edges.len(), |role, variable| FactorEdge { rule, role, variable });
            edges.push(edge(Role::Own, rule));
            edges.extend(case.nodes[cell.node].is_candidate().then(|| edge(Role::Source, cell.node)));
            edges.extend(cell.parents.iter().map(|&parent| edge(Role::Parent, parent)));
            spans.push(first..edges.len());
        }
        let (trust, cost) = (case.fields.mismatch_cost, case.fields.source_cost);
        let readings =
            cells.iter().map(|cell| cell.reading.map_or(0.0, |positive| if positive { trust } else { -trust }));
        let sources = case.nodes.iter().map(|node| if node.is_candidate() { -cost } else { f64::NEG_INFINITY });
        let priors = readings.chain(sources).collect();
        Self { cells, edges, spans, priors, ids: case.nodes.iter().map(|node| node.id.clone()).collect() }
    }

    /// The position in `priors` of an edge's variable.
    pub fn variable(&self, edge: usize) -> usize {
        let FactorEdge { role, variable, .. } = self.edges[edge];
        if role == Role::Source { self.cells.len() + variable } else { variable }
    }

    pub fn id(&self, node: usize) -> &str {
        &self.ids[node]
    }

    /// "node 2" and "step 5".
    pub fn place(&self, cell: usize) -> (String, String) {
        let TraceCell { node, step, .. } = self.cells[cell];
        (format!("node {}", self.ids[node]), format!("step {step}").replace('-', "−"))
    }

    /// "node 2 at step 5".
    pub fn cell_name(&self, cell: usize) -> String {
        let (node, step) = self.place(cell);
        format!("{node} at {step}")
    }

    pub fn variable_name(&self, edge: usize) -> String {
        match self.edges[edge] {
            FactorEdge { role: Role::Source, variable, .. } => format!("node {} as a source", self.ids[variable]),
            FactorEdge { variable, .. } => self.cell_name(variable),
        }
    }

    /// An edge's ends, numbering the variables and then the rules.
    fn ends(&self, edge: usize) -> (usize, usize) {
        (self.variable(edge), self.priors.len() + self.edges[edge].rule)
    }

    /// How many edges must be cut to leave no loop.
    pub fn count_loops(&self) -> usize {
        let mut joined = UnionFind::new(self.priors.len() + self.cells.len());
        (0..self.edges.len()).map(|edge| self.ends(edge)).filter(|&(one, other)| !joined.union(one, other)).count()
    }

    /// The edges of one loop, in order from a rule and back to it, or none in a tree. It is the shortest through the
    /// rule where evidence enters: that of a positive reading if one is on a loop, or else one far downstream.
    pub fn find_loop(&self) -> Vec<usize> {
        let mut touching = vec![Vec::new(); self.priors.len() + self.cells.len()];
        for edge in 0..self.edges.len() {
            let (variable, rule) = self.ends(edge);
            touching[variable].push((edge, rule));
            touching[rule].push((edge, variable));
        }
        let positives = (0..self.cells.len()).filter(|&cell| self.cells[cell].reading == Some(true));
        // Parents come last among a rule's edges, and a loop is best told setting off upstream.
        let through = |rule: usize| {
            self.spans[rule].clone().rev().filter_map(|edge| self.loop_from(edge, &touching)).min_by_key(Vec::len)
        };
        positives.chain((0..self.cells.len()).rev()).find_map(through).unwrap_or_default()
    }

    /// The shortest loop that leaves a rule by `first`. The search runs backwards, so that its trail reads forwards.
    fn loop_from(&self, first: usize, touching: &[Vec<(usize, usize)>]) -> Option<Vec<usize>> {
        let (variable, rule) = self.ends(first);
        let (mut onward, mut queue) = (vec![None; touching.len()], VecDeque::from([rule]));
        while let Some(at) = queue.pop_front() {
            for &(edge, next) in &touching[at] {
                if edge != first && next != rule && onward[next].is_none() {
                    onward[next] = Some((edge, at));
                    queue.push_back(next);
                }
            }
        }
        let trail = std::iter::successors(Some(onward[variable]?), |&(_, at)| onward[at]);
        Some([first].into_iter().chain(trail.map(|(edge, _)| edge)).collect())
    }
}
