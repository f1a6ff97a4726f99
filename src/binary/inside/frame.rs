//! A recorded run at one position: the beliefs, one message explained, and where to go next.

use serde::Serialize;

use super::chance::Chance;
use super::graph::Role;
use super::replay::{Beliefs, Replay};
use super::rule::{RuleLine, Working, pour_prior};
use super::sentence;
use super::tape::Sent;
use crate::words;

/// BP after some number of messages.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct BpFrame {
    /// How many have been sent.
    pub position: usize,
    /// The sweep that sent the last, from 1. It is 0 before any.
    pub sweep: usize,
    /// By cell: s, once its rule has spoken.
    pub contaminated: Vec<Option<f64>>,
    /// By node: v.
    pub sources: Vec<f64>,
    /// The last message on the edge asked about, if there has been one.
    pub message: Option<BpMessage>,
    /// The position after the next message that moves a belief by a percentage point or more.
    pub next_change: Option<usize>,
    /// The same, looking back.
    pub previous_change: Option<usize>,
    /// The position after the message that carries the evidence one rule further round the run's loop.
    pub next_on_loop: Option<usize>,
    /// What has come back round that loop so far, in words.
    pub echo: Option<String>,
    /// Whether the rule that the loop starts from has heard its own message come back.
    pub has_returned: bool,
}

/// A message from a rule to a variable.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct BpMessage {
    /// The edge that it went along.
    pub edge: usize,
    /// The probability that it gives the variable. One half says nothing.
    pub value: f64,
    /// The same, as the working writes it.
    pub figure: String,
    /// What it says, and why.
    pub sentence: String,
    /// What it did to its receiver's belief, in words.
    pub effect: String,
    /// One for each of the rule's edges.
    pub exchanges: Vec<Exchange>,
    /// The prior probability of y, which the rule holds within it.
    pub pour: String,
    /// The sum that gives it.
    pub working: Vec<RuleLine>,
}

/// The messages on one of a rule's edges.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Exchange {
    /// Which edge.
    pub edge: usize,
    /// Its variable, in words.
    pub name: String,
    /// What the variable had told the rule when it worked out the message being explained.
    pub heard: f64,
    /// The same, as the working writes it.
    pub heard_figure: String,
    /// The rule's last message to the variable.
    pub sent_figure: Option<String>,
}

impl Replay {
    /// The run after `position` messages, or all of them. It explains the last on `edge`, or by default the very last.
    pub fn frame(&self, position: usize, edge: Option<usize>) -> BpFrame {
        let position = position.min(self.tape.sent.len());
        let beliefs = self.beliefs_at(position, position);
        let explained = edge.map_or(position.checked_sub(1), |edge| self.last_on(edge, position));
        let echo = self.echo(position);
        BpFrame {
            position,
            sweep: if position == 0 { 0 } else { self.sweep_of(position) + 1 },
            contaminated: (0..self.graph.cells.len()).map(|cell| beliefs.of(cell).map(|belief| belief.yes)).collect(),
            sources: beliefs.sources(),
            message: explained.map(|at| self.explain(at, position)),
            next_change: self.changes.iter().copied().find(|&change| change > position),
            previous_change: self.changes.iter().copied().rfind(|&change| change < position),
            next_on_loop: self.next_on_loop(position),
            echo: echo.map(|(edge, first, lately)| sentence::of_echo(&self.graph, edge, first, lately)),
            has_returned: echo.is_some_and(|(_, _, lately)| lately.is_some()),
        }
    }

    fn sweep_of(&self, position: usize) -> usize {
        self.run.sweeps.partition_point(|sweep| sweep.end < position)
    }

    /// The beliefs after `position` messages, within the sweep that reaches the position `within`.
    fn beliefs_at(&self, position: usize, within: usize) -> Beliefs<'_> {
        let (sweep, mut beliefs) = (self.sweep_of(within), Beliefs::new(&self.graph));
        let start_of = |sweep: usize| sweep.checked_sub(1).map_or(0, |before| self.run.sweeps[before].end);
        // Every edge carries a message in every sweep, so the sweep before is all the history that is needed.
        let start = start_of(sweep);
        self.tape.sent[start_of(sweep.saturating_sub(1))..start].iter().for_each(|sent| _ = beliefs.receive(sent));
        beliefs.begin(&self.tape.sent[start..start_of(sweep + 1)]);
        self.tape.sent[start..position].iter().for_each(|sent| _ = beliefs.receive(sent));
        beliefs
    }

    fn last_on(&self, edge: usize, position: usize) -> Option<usize> {
        self.tape.sent[..position].iter().rposition(|sent| sent.edge == edge)
    }

    fn explain(&self, at: usize, position: usize) -> BpMessage {
        let (graph, sent) = (&self.graph, &self.tape.sent[at]);
        let (target, working) = (graph.edges[sent.edge], Working::new(graph, &self.tape, &self.fields, sent));
        let exchange = |(edge, &odds): (usize, &f64)| Exchange {
            edge,
            name: words::capitalised(&graph.variable_name(edge)),
            heard: Chance::from_odds(odds).yes,
            heard_figure: Chance::from_odds(odds).to_string(),
            sent_figure: self
                .last_on(edge, position)
                .map(|last| Chance::from_odds(self.tape.sent[last].new).to_string()),
        };
        let whose = if target.role == Role::Source { "The node's" } else { "The cell's" };
        let effect = match self.beliefs_at(at, at + 1).receive(sent) {
            (None, after) if graph.cells[target.variable].reading.is_some() => {
                format!("With its reading, the cell's belief started at {after}.")
            }
            (None, after) => format!("{whose} belief started at {after}."),
            (Some(before), after) if before.to_string() == after.to_string() => {
                format!("{whose} belief stayed at {after}.")
            }
            (Some(before), after) => format!("{whose} belief went from {before} to {after}."),
        };
        BpMessage {
            edge: sent.edge,
            value: Chance::from_odds(sent.new).yes,
            figure: Chance::from_odds(sent.new).to_string(),
            sentence: sentence::of_message(graph, sent.edge, &working),
            effect,
            exchanges: graph.spans[target.rule].clone().zip(self.tape.heard(graph, sent)).map(exchange).collect(),
            pour: pour_prior(&self.fields).to_string(),
            working: working.lines,
        }
    }

    /// Going round the loop, every other edge leads from a rule to a variable.
    fn hops(&self) -> impl Iterator<Item = usize> + Clone + '_ {
        self.run.one_loop.iter().copied().step_by(2)
    }

    /// The position after the first message on `edge` that takes in all those sent up to `position`.
    fn reply_on(&self, edge: usize, position: usize) -> Option<usize> {
        let is_reply = |sent: &Sent| sent.edge == edge && sent.knew >= position;
        Some(position + 1 + self.tape.sent[position..].iter().position(is_reply)?)
    }

    fn next_on_loop(&self, position: usize) -> Option<usize> {
        let last = self.tape.sent[..position].last().and_then(|sent| self.hops().position(|hop| hop == sent.edge));
        self.reply_on(self.hops().cycle().nth(last.map_or(0, |last| last + 1))?, position)
    }

    /// What the loop's first rule heard from its far end: at first, and lately if its own message has come round.
    fn echo(&self, position: usize) -> Option<(usize, Chance, Option<Chance>)> {
        let edge = *self.run.one_loop.last()?;
        let rule = self.graph.edges[edge].rule;
        let slot = edge - self.graph.spans[rule].start;
        let heard = |sent: &Sent| Chance::from_odds(self.tape.heard(&self.graph, sent)[slot]);
        let turns = || self.tape.sent[..position].iter().filter(|sent| self.graph.edges[sent.edge].rule == rule);
        let lap_end = self.hops().try_fold(0, |at, hop| self.reply_on(hop, at));
        let lately = turns().next_back().filter(|sent| lap_end.is_some_and(|end| sent.knew >= end));
        Some((edge, heard(turns().next()?), lately.map(heard)))
    }
}
