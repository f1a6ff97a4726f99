//! BP's messages, and the sweep that updates them: down the flow, then up it.

use super::factor::{Factor, ONE, Pair, capped, either};
use super::lanes::{LongProduct, Update, load, scale, store};
use crate::binary::cells::{Block, Inlet};
use crate::binary::{Marginals, Model};
use crate::{Fields, limits};

/// Log-odds of v past this are certainty, even with one message of e^100 taken out.
const SOURCE_LOG_ODDS_CAP: f64 = 250.0;
/// Odds of contamination at a clean reading that show the prior to have been counted many times over.
const SWAMPED: f64 = 100.0;

#[derive(Debug, Clone)]
pub struct Messages {
    factor: Factor,
    fields: Fields,
    /// By cell: the odds of s. Overflow to infinity is harmless, since they are capped when read.
    belief: Vec<f64>,
    /// By cell: the product of its reading's and its children's messages.
    against: Vec<f64>,
    /// By cell: its factor's message to v.
    to_source: Vec<f64>,
    /// By edge: the child's factor's message to the parent.
    to_parent: Vec<f64>,
    /// By block: the log of the product of its messages to v.
    block_log: Vec<f64>,
    /// By node: the log-odds of v, −∞ if it is no suspect.
    source_log_odds: Vec<f64>,
    /// Whether no sweep has been made since the messages were uniform.
    is_fresh: bool,
}

impl Messages {
    pub fn new(model: &Model, fields: &Fields) -> Self {
        let cells = &model.cells;
        let mut messages = Self {
            factor: Factor::new(fields),
            fields: *fields,
            belief: vec![0.0; cells.count],
            against: vec![1.0; cells.count],
            to_source: vec![1.0; cells.count],
            to_parent: vec![1.0; cells.edge_count],
            block_log: vec![0.0; cells.blocks.len()],
            source_log_odds: vec![0.0; cells.runs.len()],
            is_fresh: true,
        };
        messages.reset(model, fields);
        messages
    }

    /// Makes every message uniform.
    pub fn reset(&mut self, model: &Model, fields: &Fields) {
        self.to_source.fill(1.0);
        self.to_parent.fill(1.0);
        self.block_log.fill(0.0);
        self.set_fields(model, fields);
        self.load_readings(model);
        self.is_fresh = true;
    }

    /// Changes the fields and keeps the messages, for a warm start.
    pub fn set_fields(&mut self, model: &Model, fields: &Fields) {
        (self.factor, self.fields) = (Factor::new(fields), *fields);
        for (log_odds, &suspect) in self.source_log_odds.iter_mut().zip(&model.is_suspect) {
            *log_odds = if suspect { -fields.source_cost } else { f64::NEG_INFINITY };
        }
        for (block, log) in model.cells.blocks.iter().zip(&self.block_log) {
            self.source_log_odds[block.node] -= log;
        }
    }

    fn load_readings(&mut self, model: &Model) {
        let against_clean = self.fields.mismatch_cost.exp();
        let against_positive = against_clean.recip();
        self.against.fill(1.0);
        for &(cell, positive) in &model.readings {
            self.against[cell] = if positive { against_positive } else { against_clean };
        }
    }

    /// Updates every message once, and returns the largest change in one, as a probability, before damping.
    pub fn sweep(&mut self, model: &Model, damping: f64) -> f64 {
        self.sweep_down(model);
        if std::mem::take(&mut self.is_fresh) && self.is_swamped(model) {
            self.start_from_clean_water(model);
            self.sweep_down(model);
        }
        self.load_readings(model);
        self.sweep_up(model, damping)
    }

    /// In a dense mesh BP counts each node's small prior once for every path. The sum can outweigh any reading, and
    /// BP then settles at once on water that is contaminated everywhere, for no reason.
    fn is_swamped(&self, model: &Model) -> bool {
        model.readings.iter().any(|&(cell, positive)| !positive && self.belief[cell] > SWAMPED)
    }

    /// Lets the clean readings speak first, which leads away from that fixed point.
    fn start_from_clean_water(&mut self, model: &Model) {
        let positives = || model.readings.iter().filter(|&&(_, positive)| positive).map(|&(cell, _)| cell);
        self.belief.fill(0.0);
        positives().for_each(|cell| self.against[cell] = 1.0);
        self.sweep_up(model, 0.0);
        let against_positive = (-self.fields.mismatch_cost).exp();
        positives().for_each(|cell| self.against[cell] *= against_positive);
    }

    fn sweep_down(&mut self, model: &Model) {
        for block in &model.cells.blocks {
            match *model.cells.inlets(block) {
                // The compiler unrolls the loop over pipes for each fixed count.
                [] => self.pass_down(block, &[]),
                [only] => self.pass_down(block, &[only]),
                [first, second] => self.pass_down(block, &[first, second]),
                ref more => self.pass_down(block, more),
            }
        }
    }

    fn sweep_up(&mut self, model: &Model, damping: f64) -> f64 {
        let mut update = Update { damping, residual: Pair::ZERO };
        let mut scratch = Vec::new();
        for (position, block) in model.cells.blocks.iter().enumerate().rev() {
            let log = match *model.cells.inlets(block) {
                [] => self.pass_up(block, &[], &mut [], &mut update),
                [only] => self.pass_up(block, &[only], &mut [(ONE, ONE); 1], &mut update),
                [first, second] => self.pass_up(block, &[first, second], &mut [(ONE, ONE); 2], &mut update),
                ref more => {
                    scratch.resize(more.len(), (ONE, ONE));
                    self.pass_up(block, more, &mut scratch, &mut update)
                }
            };
            self.source_log_odds[block.node] += std::mem::replace(&mut self.block_log[position], log) - log;
        }
        let [even, odd] = update.residual.to_array();
        even.max(odd)
    }

    #[inline(always)]
    fn pass_down(&mut self, block: &Block, inlets: &[Inlet]) {
        let source = self.source_odds(block.node);
        let length = block.cells.len();
        for offset in (0..length / 2).map(|pair| 2 * pair) {
            self.down::<2>(block.cells.start, offset, source, inlets);
        }
        if length % 2 == 1 {
            self.down::<1>(block.cells.start, length - 1, source, inlets);
        }
    }

    #[inline(always)]
    fn down<const LANES: usize>(&mut self, first: usize, offset: usize, source: Pair, inlets: &[Inlet]) {
        let cell = first + offset;
        let mut inputs = capped(self.factor.pouring(source * load::<LANES>(&self.to_source, cell)));
        for inlet in inlets {
            inputs = either(inputs, self.parent_cavity::<LANES>(inlet, offset));
        }
        let belief = self.factor.belief(inputs, load::<LANES>(&self.against, cell));
        store::<LANES>(&mut self.belief, cell, belief);
    }

    /// Returns the log of the product of the block's new messages to v.
    #[inline(always)]
    fn pass_up(&mut self, block: &Block, inlets: &[Inlet], scratch: &mut [(Pair, Pair)], update: &mut Update) -> f64 {
        let source = self.source_odds(block.node);
        let length = block.cells.len();
        let mut product = LongProduct::new();
        for offset in (0..length / 2).map(|pair| 2 * pair) {
            product.times(self.up::<2>(block.cells.start, offset, source, inlets, scratch, update));
        }
        if length % 2 == 1 {
            let last = self.up::<1>(block.cells.start, length - 1, source, inlets, scratch, update);
            product.times(Pair::from_array([last.to_array()[0], 1.0]));
        }
        product.log()
    }

    /// Sends the messages to the parents, and returns that to v. Leave-one-out ORs come from prefixes and suffixes.
    #[inline(always)]
    fn up<const LANES: usize>(
        &mut self,
        first: usize,
        offset: usize,
        source: Pair,
        inlets: &[Inlet],
        scratch: &mut [(Pair, Pair)],
        update: &mut Update,
    ) -> Pair {
        let cell = first + offset;
        let against = self.factor.through_rule(load::<LANES>(&self.against, cell));
        let mut parents = Pair::ZERO;
        for (position, (inlet, slot)) in inlets.iter().zip(scratch.iter_mut()).enumerate() {
            let cavity = self.parent_cavity::<LANES>(inlet, offset);
            *slot = (cavity, parents);
            parents = if position == 0 { cavity } else { either(parents, cavity) };
        }
        let old_to_source = load::<LANES>(&self.to_source, cell);
        let mut later = capped(self.factor.pouring(source * old_to_source));
        for (position, (inlet, &(cavity, earlier))) in inlets.iter().zip(scratch.iter()).enumerate().rev() {
            let others = if position == 0 { later } else { either(earlier, later) };
            let (edge, parent) = (inlet.edge + offset, inlet.parent + offset);
            let old = load::<LANES>(&self.to_parent, edge);
            let new = update.apply(old, Factor::to_input(against, others));
            store::<LANES>(&mut self.to_parent, edge, new);
            scale::<LANES>(&mut self.belief, parent, old / new);
            scale::<LANES>(&mut self.against, parent, new);
            later = either(later, cavity);
        }
        let to_source = update.apply(old_to_source, self.factor.to_source(against, parents));
        store::<LANES>(&mut self.to_source, cell, to_source);
        to_source
    }

    #[inline(always)]
    fn parent_cavity<const LANES: usize>(&self, inlet: &Inlet, offset: usize) -> Pair {
        capped(load::<LANES>(&self.belief, inlet.parent + offset) * load::<LANES>(&self.to_parent, inlet.edge + offset))
    }

    fn source_odds(&self, node: usize) -> Pair {
        Pair::splat(self.source_log_odds[node].min(SOURCE_LOG_ODDS_CAP).exp())
    }

    /// The logs of all the messages that the others follow from.
    pub fn logs(&self) -> Vec<f64> {
        self.to_source.iter().chain(&self.to_parent).map(|message| message.ln()).collect()
    }

    /// The inverse of [`Self::logs`].
    pub fn set_logs(&mut self, model: &Model, logs: &[f64]) {
        for (message, log) in self.to_source.iter_mut().chain(&mut self.to_parent).zip(logs) {
            *message = log.clamp(-limits::FIELD, limits::FIELD).exp();
        }
        self.load_readings(model);
        for (block, block_log) in model.cells.blocks.iter().zip(&mut self.block_log) {
            *block_log = logs[block.cells.clone()].iter().map(|log| log.clamp(-limits::FIELD, limits::FIELD)).sum();
            for inlet in model.cells.inlets(block) {
                for offset in 0..block.cells.len() {
                    self.against[inlet.parent + offset] *= self.to_parent[inlet.edge + offset];
                }
            }
        }
        self.set_fields(model, &self.fields.clone());
    }

    /// By node, the probability of v.
    pub fn source_probabilities(&self) -> impl Iterator<Item = f64> + '_ {
        self.source_log_odds.iter().map(|log_odds| 1.0 / (1.0 + (-log_odds).exp()))
    }

    /// Blends the present marginals of every cell into `mean`.
    pub fn blend_marginals(&self, model: &Model, share: f64, mean: &mut Marginals) {
        for block in &model.cells.blocks {
            let source = self.source_odds(block.node);
            for (offset, cell) in block.cells.clone().enumerate() {
                let cavities = model.cells.inlets(block).iter().map(|inlet| self.parent_cavity::<1>(inlet, offset));
                let against = self.factor.through_rule(load::<1>(&self.against, cell));
                let against_pour = Factor::to_input(against, cavities.fold(Pair::ZERO, either));
                let (would, does) = self.factor.pour_marginals(source * load::<1>(&self.to_source, cell), against_pour);
                let contaminated = 1.0 / (1.0 + self.belief[cell].recip());
                mean.blend(cell, share, [contaminated, would.to_array()[0], does.to_array()[0]]);
            }
        }
    }
}
