//! Records each message as the solver's own sweep sends it, with what its rule had heard.

use std::ops::Range;

use serde::Serialize;

use super::graph::{FactorGraph, Role};
use crate::binary::Model;
use crate::binary::bp::{Messages, Watcher};
use crate::binary::cells::Block;

/// One message from a rule to a variable. All values are odds for that variable.
#[derive(Debug, Clone, Copy)]
pub struct Sent {
    pub edge: usize,
    pub old: f64,
    pub new: f64,
    /// The share of the old message that was kept.
    pub damping: f64,
    /// Its rule had heard this many of the run's messages. Those of one block do not wait for each other.
    pub knew: usize,
    /// Where in the tape's `heard` the values for its rule's edges begin.
    heard: usize,
}

#[derive(Default)]
pub struct Tape {
    pub sent: Vec<Sent>,
    heard: Vec<f64>,
}

impl Tape {
    /// What came in on each of a rule's edges when it worked out a message.
    pub fn heard(&self, graph: &FactorGraph, sent: &Sent) -> &[f64] {
        &self.heard[sent.heard..][..graph.spans[graph.edges[sent.edge].rule].len()]
    }
}

pub struct Recorder<'a> {
    model: &'a Model,
    graph: &'a FactorGraph,
    pub tape: Tape,
    /// By edge, the last message on it.
    latest: Vec<Option<usize>>,
    /// How many messages had been sent when the present block began.
    block_start: usize,
}

impl<'a> Recorder<'a> {
    pub fn new(model: &'a Model, graph: &'a FactorGraph) -> Self {
        Self { model, graph, tape: Tape::default(), latest: vec![None; graph.edges.len()], block_start: 0 }
    }

    /// A rule's edges, and the odds in and out on each.
    fn read(&self, messages: &Messages, block: &Block, offset: usize) -> (Range<usize>, Vec<f64>, Vec<f64>) {
        let mut around = messages.around(self.model, block, offset);
        if !self.model.is_suspect[block.node] {
            around.heard.remove(1);
            around.sent.remove(1);
        }
        (self.graph.spans[block.cells.start + offset].clone(), around.heard, around.sent)
    }

    fn push(&mut self, edge: usize, old: f64, new: f64, damping: f64) {
        self.latest[edge] = Some(self.tape.sent.len());
        self.tape.sent.push(Sent { edge, old, new, damping, knew: self.block_start, heard: self.tape.heard.len() });
    }
}

impl Watcher for Recorder<'_> {
    fn before_down(&mut self, messages: &Messages, block: &Block) {
        for offset in 0..block.cells.len() {
            let (edges, heard, sent) = self.read(messages, block, offset);
            let old = self.latest[edges.start].map_or(1.0, |last| self.tape.sent[last].new);
            self.push(edges.start, old, sent[0], 0.0);
            self.tape.heard.extend(heard);
        }
        self.block_start = self.tape.sent.len();
    }

    fn before_up(&mut self, messages: &Messages, block: &Block, offsets: Range<usize>, damping: f64) {
        for offset in offsets {
            let (edges, heard, sent) = self.read(messages, block, offset);
            for role in [Role::Parent, Role::Source] {
                for (edge, &old) in edges.clone().zip(&sent).filter(|&(edge, _)| self.graph.edges[edge].role == role) {
                    self.push(edge, old, old, damping);
                }
            }
            self.tape.heard.extend(heard);
        }
    }

    fn after_up(&mut self, messages: &Messages, block: &Block) {
        for offset in 0..block.cells.len() {
            let (edges, _, sent) = self.read(messages, block, offset);
            for (edge, new) in edges.zip(sent).skip(1) {
                self.latest[edge].inspect(|&last| self.tape.sent[last].new = new);
            }
        }
        self.block_start = self.tape.sent.len();
    }
}

/// One pass down the flow and back up it.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct RunSweep {
    /// How many messages the run has sent by its end.
    pub end: usize,
    /// The largest change in a message.
    pub residual: f64,
    /// The share of its old value that each message upstream kept.
    pub damping: f64,
    /// By node: v, at its end.
    pub sources: Vec<f64>,
    /// What the solver did here besides passing messages, in words.
    pub aside: Option<String>,
}
