//! The exact posterior of a few nodes, at any β. For each set of sources, a transfer matrix runs over the cells in time order,
//! holding one bit for each cell whose children are still to come.

use crate::binary::{Marginals, Model};
use crate::case::Fields;
use crate::sort::sort_by_key;

/// The most table entries to visit: sets of sources × cells × states.
const MOST_WORK: f64 = 1e8;
/// The most table entries to hold for the backward pass.
const MOST_STORED: f64 = 8e6;

/// One cell's turn. The masks are bits of the state.
#[derive(Debug, Clone)]
struct Turn {
    cell: usize,
    node: usize,
    reading: Option<bool>,
    parents: usize,
    /// The bits that a later cell still needs.
    kept: usize,
    /// Where this cell's value goes, or 0 if it has no child.
    own: usize,
}

#[derive(Debug, Clone)]
pub struct Transfer {
    turns: Vec<Turn>,
    states: usize,
    suspects: Vec<usize>,
    fields: Fields,
    /// The log-weight of each set of sources done so far. Bit k of its position stands for `suspects[k]`.
    log_weights: Vec<f64>,
}

impl Transfer {
    /// Plans the work, and declines before starting any that would take too long.
    pub fn new(model: &Model, fields: &Fields) -> Option<Self> {
        let suspects: Vec<_> = (0..model.graph.node_count()).filter(|&node| model.is_suspect[node]).collect();
        let cells = model.cells.count as f64;
        let most_states = (MOST_WORK / (suspects.len() as f64).exp2()).min(MOST_STORED) / cells.max(1.0);
        let (turns, states) = if most_states >= 1.0 { plan(model, most_states.log2() as u32)? } else { return None };
        Some(Self { turns, states, suspects, fields: *fields, log_weights: Vec::new() })
    }

    /// The table entries to visit.
    pub fn work(&self) -> usize {
        (self.turns.len() * self.states) << self.suspects.len()
    }

    pub fn restart(&mut self, fields: &Fields) {
        self.fields = *fields;
        self.log_weights.clear();
    }

    pub fn progress(&self) -> f64 {
        self.log_weights.len() as f64 / f64::from(1 << self.suspects.len())
    }

    pub fn is_done(&self) -> bool {
        self.progress() >= 1.0
    }

    /// Weighs the next set of sources.
    pub fn advance(&mut self) {
        let set = self.log_weights.len();
        let log_likelihood = self.forward(&self.weights(set), |_| {});
        self.log_weights.push(log_likelihood - self.fields.source_cost * f64::from(set.count_ones()));
    }

    /// The probability of each set of sources done so far.
    fn set_probabilities(&self) -> Vec<f64> {
        let top = self.log_weights.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let mut weights: Vec<_> = self.log_weights.iter().map(|log| (log - top).exp()).collect();
        normalise(&mut weights);
        weights
    }

    /// By node, P(v).
    pub fn sources(&self, model: &Model) -> Vec<f64> {
        let sets = self.set_probabilities();
        let mut sources = vec![0.0; model.graph.node_count()];
        for (bit, &node) in self.suspects.iter().enumerate() {
            let holding = sets.iter().enumerate().filter(|(set, _)| set >> bit & 1 == 1);
            sources[node] = holding.fold(0.0, |sum, (_, probability)| sum + probability).min(1.0);
        }
        sources
    }

    /// The probability that some node pours. With no pours, every set of sources is as likely as none but for its prior.
    pub fn contamination(&self, model: &Model) -> f64 {
        let no_source = self.set_probabilities().first().copied().unwrap_or(1.0);
        let no_pour =
            self.suspects.iter().fold(no_source, |share, &node| share / (1.0 - model.idle(node, &self.fields)));
        (1.0 - no_pour).max(0.0)
    }

    pub fn marginals(&self, model: &Model) -> Marginals {
        let mut marginals = Marginals::zeros(model.cells.count);
        let mut total = 0.0;
        for (set, probability) in self.set_probabilities().into_iter().enumerate().filter(|&(_, share)| share > 1e-12) {
            total += probability;
            self.backward(&self.weights(set), &mut |cell, values| marginals.blend(cell, probability / total, values));
        }
        marginals
    }

    fn weights(&self, set: usize) -> Weights {
        let sources = self.suspects.iter().enumerate().filter(|(bit, _)| set >> bit & 1 == 1);
        let pour_odds = (-self.fields.pour_cost).exp();
        Weights {
            sources: sources.map(|(_, &node)| node).collect(),
            pour: pour_odds / (1.0 + pour_odds),
            leak: (-self.fields.violation_cost).exp(),
            mismatch: (-self.fields.mismatch_cost).exp(),
        }
    }

    /// Returns the log-likelihood, showing `visit` the table before each turn.
    fn forward(&self, weights: &Weights, mut visit: impl FnMut(&[f64])) -> f64 {
        let (mut table, mut next) = (vec![0.0; self.states], vec![0.0; self.states]);
        table[0] = 1.0;
        let mut log_likelihood = 0.0;
        for turn in &self.turns {
            visit(&table);
            let by_parents = weights.of(turn);
            next.fill(0.0);
            for (state, &weight) in table.iter().enumerate().filter(|&(_, &weight)| weight > 0.0) {
                let [clean, dirty] = by_parents[usize::from(state & turn.parents != 0)];
                next[state & turn.kept] += weight * clean;
                next[state & turn.kept | turn.own] += weight * dirty;
            }
            log_likelihood += normalise(&mut next).ln();
            std::mem::swap(&mut table, &mut next);
        }
        log_likelihood
    }

    /// Reports P(s), P(y) and P(v and y) for each cell, given one set of sources.
    fn backward(&self, weights: &Weights, report: &mut dyn FnMut(usize, [f64; 3])) {
        let mut tables = Vec::with_capacity(self.turns.len() * self.states);
        self.forward(weights, |table| tables.extend_from_slice(table));
        let (mut later, mut here) = (vec![1.0; self.states], vec![0.0; self.states]);
        for (turn, table) in self.turns.iter().zip(tables.chunks(self.states)).rev() {
            let by_parents = weights.of(turn);
            // Clean or dirty with no dirty parent, then the same with one.
            let mut joint = [0.0; 4];
            for (state, &weight) in table.iter().enumerate() {
                let fed = usize::from(state & turn.parents != 0);
                let clean = by_parents[fed][0] * later[state & turn.kept];
                let dirty = by_parents[fed][1] * later[state & turn.kept | turn.own];
                here[state] = if weight > 0.0 { clean + dirty } else { 0.0 };
                joint[2 * fed] += weight * clean;
                joint[2 * fed + 1] += weight * dirty;
            }
            normalise(&mut joint);
            normalise(&mut here);
            std::mem::swap(&mut later, &mut here);

            let pour = weights.pour_at(turn.node);
            let [clean, dirty] = weights.unfed(pour);
            let pours = pour * (joint[0] * weights.leak / clean + joint[1] / dirty + joint[2] + joint[3]);
            report(turn.cell, [joint[1] + joint[3], if pour > 0.0 { pours } else { weights.pour }, pours]);
        }
    }
}

/// The factors' weights, given one set of sources.
struct Weights {
    sources: Vec<usize>,
    pour: f64,
    leak: f64,
    mismatch: f64,
}

impl Weights {
    fn pour_at(&self, node: usize) -> f64 {
        if self.sources.contains(&node) { self.pour } else { 0.0 }
    }

    /// For a cell with no dirty parent, the weights of its being clean and dirty.
    fn unfed(&self, pour: f64) -> [f64; 2] {
        [1.0 - pour + pour * self.leak, pour + (1.0 - pour) * self.leak]
    }

    /// Indexed by whether a parent is dirty, then by whether the cell is.
    fn of(&self, turn: &Turn) -> [[f64; 2]; 2] {
        let heard = match turn.reading {
            Some(true) => [self.mismatch, 1.0],
            Some(false) => [1.0, self.mismatch],
            None => [1.0, 1.0],
        };
        [self.unfed(self.pour_at(turn.node)), [self.leak, 1.0]]
            .map(|[clean, dirty]| [clean * heard[0], dirty * heard[1]])
    }
}

/// Scales the weights to sum to 1, and returns what they summed to.
fn normalise(weights: &mut [f64]) -> f64 {
    let total = weights.iter().sum::<f64>().max(f64::MIN_POSITIVE);
    let scale = total.recip();
    weights.iter_mut().for_each(|weight| *weight *= scale);
    total
}

/// Gives each cell a turn and a bit. Returns the turns and the number of states, unless they need over `most_bits`.
fn plan(model: &Model, most_bits: u32) -> Option<(Vec<Turn>, usize)> {
    let cells = model.cells.listed();
    let mut reading_of = vec![None; cells.len()];
    let mut children_left = vec![0u32; cells.len()];
    for &(cell, positive) in &model.readings {
        reading_of[cell] = Some(positive);
    }
    for &parent in cells.iter().flat_map(|cell| &cell.parents) {
        children_left[parent] += 1;
    }
    // Each cell comes just before the first reading that needs it, which keeps few bits in use.
    let mut stack: Vec<_> = model.readings.iter().map(|&(cell, _)| cell).collect();
    sort_by_key(&mut stack, |&cell| -cells[cell].step);
    let mut bit_of: Vec<Option<usize>> = vec![None; cells.len()];
    let (mut turns, mut in_use, mut states) = (Vec::new(), 0usize, 1);
    while let Some(&cell) = stack.last() {
        if let Some(&waiting) = cells[cell].parents.iter().find(|&&parent| bit_of[parent].is_none()) {
            stack.push(waiting);
            continue;
        }
        stack.pop();
        if bit_of[cell].is_some() {
            continue;
        }
        let mut parents = 0;
        for &parent in &cells[cell].parents {
            parents |= bit_of[parent]?;
            children_left[parent] -= 1;
            if children_left[parent] == 0 {
                in_use &= !bit_of[parent]?;
            }
        }
        let own = if children_left[cell] > 0 { 1 << in_use.trailing_ones() } else { 0 };
        turns.push(Turn { cell, node: cells[cell].node, reading: reading_of[cell], parents, kept: in_use, own });
        (bit_of[cell], in_use, states) = (Some(own), in_use | own, states.max(2 * own));
        if states > 1 << most_bits {
            return None;
        }
    }
    Some((turns, states))
}
