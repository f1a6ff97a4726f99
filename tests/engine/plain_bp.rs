//! A plain BP in f64 log-odds, which enumerates every factor. The tuned engine is checked against it.

use headwater::Case;

use crate::oracle::{Cell, Marginals};

pub struct PlainBp {
    /// By variable: the v of each node, then the s of each cell, then the y of each cell.
    fields: Vec<f64>,
    /// By cell, its factor's variables: s, v, y, then the parents.
    scopes: Vec<Vec<usize>>,
    messages: Vec<Vec<f64>>,
    violation_cost: f64,
}

fn probability(log_odds: f64) -> f64 {
    1.0 / (1.0 + (-log_odds).exp())
}

fn log_sum(first: f64, second: f64) -> f64 {
    first.max(second) + (-(first - second).abs()).exp().ln_1p()
}

impl PlainBp {
    pub fn new(case: &Case, cells: &[Cell]) -> Self {
        let (nodes, count, costs) = (case.nodes.len(), cells.len(), case.fields);
        let source_fields = case.nodes.iter().map(|node| if node.is_candidate() { -costs.source_cost } else { -1e4 });
        let reading_fields =
            cells.iter().map(|cell| cell.reading.map_or(0.0, |on| if on { 1.0 } else { -1.0 }) * costs.mismatch_cost);
        let scope = |(at, cell): (usize, &Cell)| {
            [nodes + at, cell.node, nodes + count + at]
                .into_iter()
                .chain(cell.parents.iter().map(|parent| nodes + parent))
                .collect()
        };
        let scopes: Vec<Vec<_>> = cells.iter().enumerate().map(scope).collect();
        Self {
            fields: source_fields.chain(reading_fields).chain(vec![-costs.pour_cost; count]).collect(),
            messages: scopes.iter().map(|scope| vec![0.0; scope.len()]).collect(),
            scopes,
            violation_cost: costs.violation_cost,
        }
    }

    fn beliefs(&self) -> Vec<f64> {
        let mut beliefs = self.fields.clone();
        for (&variable, message) in self.scopes.iter().flatten().zip(self.messages.iter().flatten()) {
            beliefs[variable] += message;
        }
        beliefs
    }

    fn message(&self, cell: usize, target: usize, beliefs: &[f64]) -> f64 {
        let scope = &self.scopes[cell];
        let mut totals = [f64::MIN; 2];
        for state in 0..1usize << scope.len() {
            let is_on = |slot: usize| state >> slot & 1 == 1;
            let on = (0..scope.len()).filter(|&slot| slot != target && is_on(slot));
            let log_weight: f64 = on.map(|slot| beliefs[scope[slot]] - self.messages[cell][slot]).sum();
            let is_broken = is_on(0) != (is_on(1) && is_on(2) || state >> 3 != 0);
            let total = &mut totals[usize::from(is_on(target))];
            *total = log_sum(*total, log_weight - self.violation_cost * f64::from(is_broken));
        }
        totals[1] - totals[0]
    }

    /// Sends together the messages to some (cell, slot) pairs, and gives for each its probability and those of all
    /// that its factor heard. Damping keeps a share of the old probability.
    pub fn send(&mut self, targets: &[(usize, usize)], damping: f64) -> Vec<(f64, Vec<f64>)> {
        let beliefs = self.beliefs();
        let work_out = |&(cell, slot): &(usize, usize)| {
            let (old, new) = (self.messages[cell][slot], self.message(cell, slot, &beliefs));
            let mean = |sign: f64| damping * probability(sign * old) + (1.0 - damping) * probability(sign * new);
            let heard =
                self.scopes[cell].iter().zip(&self.messages[cell]).map(|(&at, own)| probability(beliefs[at] - own));
            ((mean(1.0) / mean(-1.0)).ln(), heard.collect())
        };
        let sent: Vec<(f64, Vec<f64>)> = targets.iter().map(work_out).collect();
        targets.iter().zip(&sent).for_each(|(&(cell, slot), sent)| self.messages[cell][slot] = sent.0);
        sent.into_iter().map(|(log_odds, heard)| (probability(log_odds), heard)).collect()
    }

    /// Updates together the messages of some cells: those to s, or else all the others. Returns the largest change.
    fn update(&mut self, cells: &[usize], is_down: bool) -> f64 {
        let (beliefs, mut change) = (self.beliefs(), 0.0f64);
        for &cell in cells {
            let slots = if is_down { 0..1 } else { 1..self.scopes[cell].len() };
            let new: Vec<_> = slots.clone().map(|slot| self.message(cell, slot, &beliefs)).collect();
            for (old, new) in self.messages[cell][slots].iter_mut().zip(new) {
                change = change.max((probability(new) - probability(std::mem::replace(old, new))).abs());
            }
        }
        change
    }
}

/// Sweeps undamped, a node at a time, down `flow_order` and back up. `None` if that does not converge.
pub fn run(case: &Case, cells: &[Cell], flow_order: &[usize]) -> Option<Marginals> {
    let (nodes, count, mut bp) = (case.nodes.len(), cells.len(), PlainBp::new(case, cells));
    let by_node: Vec<Vec<_>> =
        flow_order.iter().map(|&node| (0..count).filter(|&at| cells[at].node == node).collect()).collect();
    (0..60).find(|_| {
        let down = by_node.iter().map(|cells| bp.update(cells, true)).fold(0.0, f64::max);
        by_node.iter().rev().map(|cells| bp.update(cells, false)).fold(down, f64::max) < 1e-9
    })?;
    let beliefs: Vec<_> = bp.beliefs().into_iter().map(probability).collect();
    Some(Marginals {
        any_pour: None,
        sources: beliefs[..nodes].to_vec(),
        contaminated: beliefs[nodes..nodes + count].to_vec(),
        would_pour: beliefs[nodes + count..].to_vec(),
    })
}
