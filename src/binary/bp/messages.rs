//! BP's messages, and the sweep that updates them: down the flow, then up it.

use std::ops::Range;

use std::cell::Cell;

use super::factor::{Factor, Pair};
use super::kernel::{Kernel, Many, Side, Update};
use super::window::Window;
use crate::binary::cells::{Block, Inlet};
use crate::binary::{Marginals, Model};
use crate::case::Fields;
use crate::limits;

/// Log-odds of v past this are certainty, even with one message of e^100 taken out.
const SOURCE_LOG_ODDS_CAP: f64 = 250.0;
/// Odds of contamination at a clean reading that show the prior to have been counted many times over.
const SWAMPED: f64 = 100.0;

/// Evaluates `$work` on a block, compiled once for each of the usual numbers of pipes into it and once for any other.
macro_rules! with_block {
    ($messages:expr, $model:expr, $block:expr, |$kernel:ident, $parents:ident| $work:expr) => {
        with_block!($messages, $model, $block, |$kernel, $parents| $work, [], [a], [a, b], [a, b, c], [a, b, c, d])
    };
    ($messages:expr, $model:expr, $block:expr, |$kernel:ident, $parents:ident| $work:expr, $([$($inlet:ident),*]),+) => {{
        let ($kernel, arrays) = $messages.open($block);
        match *$model.cells.inlets($block) {
            $([$($inlet),*] => {
                let $parents = ();
                $(let $parents = (arrays.side($inlet), $parents);)*
                $work
            })+
            ref inlets => {
                let sides = arrays.sides(inlets);
                let $parents = Many(&sides);
                $work
            }
        }
    }};
}

/// The pipes into a block, as [`Many`] takes them.
type Sides<'a> = Vec<(Side<'a>, Cell<[Pair; 2]>)>;

#[derive(Debug, Clone)]
pub struct Messages {
    factor: Factor,
    fields: Fields,
    /// By cell: the odds of s. Overflow to infinity is harmless, since they are capped when read.
    belief: Vec<Cell<f64>>,
    /// By cell: the product of its reading's and its children's messages.
    against: Vec<Cell<f64>>,
    /// By cell: its factor's message to v.
    to_source: Vec<Cell<f64>>,
    /// By edge: the child's factor's message to the parent.
    to_parent: Vec<Cell<f64>>,
    /// By block: the log of the product of its messages to v.
    block_log: Vec<f64>,
    /// By node: the log-odds of v, −∞ if it is no suspect.
    source_log_odds: Vec<f64>,
    /// Whether no sweep has been made since the messages were uniform.
    is_fresh: bool,
}

/// Lets a caller see the messages as a sweep sends them. The solver's own watcher, `()`, compiles to nothing.
pub trait Watcher {
    /// A block's factors are about to send to their own cells.
    fn before_down(&mut self, _: &Messages, _: &Block) {}
    /// Those at some offsets are about to send, together, to their parents and to v.
    fn before_up(&mut self, _: &Messages, _: &Block, _offsets: Range<usize>, _damping: f64) {}
    /// All the block's factors have done so.
    fn after_up(&mut self, _: &Messages, _: &Block) {}
}

impl Watcher for () {}

impl Messages {
    pub fn new(model: &Model, fields: &Fields) -> Self {
        let cells = &model.cells;
        let mut messages = Self {
            factor: Factor::new(fields),
            fields: *fields,
            belief: vec![Cell::new(0.0); cells.count],
            against: vec![Cell::new(1.0); cells.count],
            to_source: vec![Cell::new(1.0); cells.count],
            to_parent: vec![Cell::new(1.0); cells.edge_count],
            block_log: vec![0.0; cells.blocks.len()],
            source_log_odds: vec![0.0; cells.runs.len()],
            is_fresh: true,
        };
        messages.reset(model, fields);
        messages
    }

    /// Makes every message uniform.
    pub fn reset(&mut self, model: &Model, fields: &Fields) {
        self.to_source.fill(Cell::new(1.0));
        self.to_parent.fill(Cell::new(1.0));
        self.block_log.fill(0.0);
        self.against.fill(Cell::new(1.0));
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

    /// Starts each product in `against`, which must all be 1, with its reading.
    fn load_readings(&mut self, model: &Model) {
        let against_clean = self.fields.mismatch_cost.exp();
        let against_positive = against_clean.recip();
        for &(cell, positive) in &model.readings {
            *self.against[cell].get_mut() = if positive { against_positive } else { against_clean };
        }
    }

    /// Updates every message once, and returns the largest change in one, as a probability, before damping.
    pub fn sweep(&mut self, model: &Model, damping: f64, watcher: &mut impl Watcher) -> f64 {
        self.sweep_down(model, watcher);
        if std::mem::take(&mut self.is_fresh) && self.is_swamped(model) {
            self.start_from_clean_water(model, watcher);
            self.sweep_down(model, watcher);
        }
        self.load_readings(model);
        self.sweep_up(model, damping, watcher)
    }

    /// In a dense mesh BP counts each node's small prior once for every path. The sum can outweigh any reading, and
    /// BP then settles at once on water that is contaminated everywhere, for no reason.
    fn is_swamped(&self, model: &Model) -> bool {
        model.readings.iter().any(|&(cell, positive)| !positive && self.belief[cell].get() > SWAMPED)
    }

    /// Lets the clean readings speak first, which leads away from that fixed point.
    fn start_from_clean_water(&mut self, model: &Model, watcher: &mut impl Watcher) {
        let positives = || model.readings.iter().filter(|&&(_, positive)| positive).map(|&(cell, _)| cell);
        self.belief.fill(Cell::new(0.0));
        self.load_readings(model);
        positives().for_each(|cell| *self.against[cell].get_mut() = 1.0);
        self.sweep_up(model, 0.0, watcher);
        let against_positive = (-self.fields.mismatch_cost).exp();
        positives().for_each(|cell| *self.against[cell].get_mut() *= against_positive);
    }

    fn sweep_down(&mut self, model: &Model, watcher: &mut impl Watcher) {
        for block in &model.cells.blocks {
            watcher.before_down(self, block);
            with_block!(self, model, block, |kernel, parents| kernel.down(parents));
        }
    }

    fn sweep_up(&mut self, model: &Model, damping: f64, watcher: &mut impl Watcher) -> f64 {
        let mut update = Update { damping, residual: Pair::ZERO };
        for (position, block) in model.cells.blocks.iter().enumerate().rev() {
            let mut before = |offsets| watcher.before_up(self, block, offsets, damping);
            with_block!(self, model, block, |kernel, parents| match damping {
                0.0 => kernel.up::<false>(parents, &mut update, &mut before),
                _ => kernel.up::<true>(parents, &mut update, &mut before),
            });
            watcher.after_up(self, block);
            let log = Window::new(&self.to_source, block.cells.start, block.cells.len()).log_product();
            self.source_log_odds[block.node] += std::mem::replace(&mut self.block_log[position], log) - log;
        }
        let [even, odd] = update.residual.to_array();
        even.max(odd)
    }

    /// A block's kernel, and the arrays that its parents lie in.
    #[inline(always)]
    fn open(&self, block: &Block) -> (Kernel<'_>, Arrays<'_>) {
        let source = Pair::splat(self.source_log_odds[block.node].min(SOURCE_LOG_ODDS_CAP).exp());
        let (belief, against, length) = (&self.belief[..], &self.against[..], block.cells.len());
        let own = Arrays { belief, against, messages: &self.to_source[..], length };
        let upstream = Arrays { messages: &self.to_parent[..], ..own };
        let own = own.side(Inlet { parent: block.cells.start, edge: block.cells.start });
        (Kernel { factor: self.factor, source, own }, upstream)
    }

    /// A block's kernel, and the pipes into it.
    pub(super) fn opened(&self, model: &Model, block: &Block) -> (Kernel<'_>, Sides<'_>) {
        let (kernel, arrays) = self.open(block);
        (kernel, arrays.sides(model.cells.inlets(block)))
    }

    /// The logs of all the messages that the others follow from.
    pub fn logs(&self) -> Vec<f64> {
        self.to_source.iter().chain(&self.to_parent).map(|message| message.get().ln()).collect()
    }

    /// The inverse of [`Self::logs`].
    pub fn set_logs(&mut self, model: &Model, logs: &[f64]) {
        for (message, log) in self.to_source.iter_mut().chain(&mut self.to_parent).zip(logs) {
            *message.get_mut() = log.clamp(-limits::FIELD, limits::FIELD).exp();
        }
        self.against.fill(Cell::new(1.0));
        self.load_readings(model);
        for (block, block_log) in model.cells.blocks.iter().zip(&mut self.block_log) {
            *block_log = logs[block.cells.clone()].iter().map(|log| log.clamp(-limits::FIELD, limits::FIELD)).sum();
            for inlet in model.cells.inlets(block) {
                for offset in 0..block.cells.len() {
                    *self.against[inlet.parent + offset].get_mut() *= self.to_parent[inlet.edge + offset].get();
                }
            }
        }
        self.set_fields(model, &self.fields.clone());
    }

    /// By node, the probability of v.
    pub fn source_probabilities(&self) -> impl Iterator<Item = f64> + '_ {
        self.source_log_odds.iter().map(|log_odds| 1.0 / (1.0 + (-log_odds).exp()))
    }

    /// The highest probability of s among the cells that were read.
    pub fn likeliest_reading(&self, model: &Model) -> f64 {
        let odds = model.readings.iter().fold(0.0f64, |top, &(cell, _)| top.max(self.belief[cell].get()));
        1.0 / (1.0 + odds.recip())
    }

    /// Blends the present marginals of every cell into `mean`.
    pub fn blend_marginals(&self, model: &Model, share: f64, mean: &mut Marginals) {
        for block in &model.cells.blocks {
            let (kernel, sides) = self.opened(model, block);
            for (offset, cell) in block.cells.clone().enumerate() {
                mean.blend(cell, share, kernel.marginals(offset, Many(&sides)));
            }
        }
    }
}

/// The arrays that a block of `length` cells takes its windows from.
#[derive(Clone, Copy)]
struct Arrays<'a> {
    belief: &'a [Cell<f64>],
    against: &'a [Cell<f64>],
    messages: &'a [Cell<f64>],
    length: usize,
}

impl<'a> Arrays<'a> {
    #[inline(always)]
    fn side(self, Inlet { parent, edge }: Inlet) -> Side<'a> {
        Side {
            belief: Window::new(self.belief, parent, self.length),
            against: Window::new(self.against, parent, self.length),
            message: Window::new(self.messages, edge, self.length),
        }
    }

    fn sides(self, inlets: &[Inlet]) -> Sides<'a> {
        inlets.iter().map(|&inlet| (self.side(inlet), Cell::default())).collect()
    }
}
