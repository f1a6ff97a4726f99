//! One run of BP, recorded so that it can be stepped through a message at a time.

use serde::Serialize;

use super::chance::Chance;
use super::graph::{FactorEdge, FactorGraph, Role};
use super::sentence;
use super::tape::{Recorder, RunSweep, Sent, Tape};
use super::trace::{MOST_SWEEPS, TraceCell, small_model};
use crate::answer::Inference;
use crate::binary::bp::Bp;
use crate::binary::inference::BinaryInference;
use crate::case::{Case, Fields, Method};
use crate::error::{Result, refuse};

/// A recording stops at the end of the sweep that passes this, which bounds its memory.
const MOST_MESSAGES: usize = 500_000;
/// A message changes something if it moves its receiver's belief by this much.
const NOTICEABLE: f64 = 0.01;

/// The factor graph, and how BP fared on it.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct BpRun {
    /// From upstream to downstream.
    pub cells: Vec<TraceCell>,
    /// By rule, and within one: own, source, parents.
    pub edges: Vec<FactorEdge>,
    /// How many edges must be cut to leave no loop.
    pub loops: usize,
    /// The edges of one loop in order, from a rule and back to it. Empty for a tree.
    pub one_loop: Vec<usize>,
    /// Whether it is a tree, and what follows from that, in words.
    pub shape: String,
    /// From the first.
    pub sweeps: Vec<RunSweep>,
    /// Whether the last sweep reached a fixed point.
    pub converged: bool,
    /// How the run ended, in words.
    pub outcome: String,
}

/// A recorded run. A *position* in it is a number of messages sent.
pub struct Replay {
    pub(super) graph: FactorGraph,
    pub(super) tape: Tape,
    pub(super) fields: Fields,
    pub(super) run: BpRun,
    /// The positions just after each message that changes something.
    pub(super) changes: Vec<usize>,
}

impl Replay {
    /// Runs BP with one `damping` throughout, or with `None` on the solver's automatic schedule.
    pub fn new(case: &Case, damping: Option<f64>) -> Result<Self> {
        if damping.is_some_and(|damping| !(0.0..1.0).contains(&damping)) {
            refuse!("Damping must be at least 0 and less than 1.");
        }
        let (model, cells) = small_model(case)?;
        let graph = FactorGraph::new(case, cells);
        let mut bp = Bp::new(&model, &case.fields, &case.solver);
        damping.inspect(|&damping| bp.fix_damping(damping));
        let (mut recorder, mut sweeps) = (Recorder::new(&model, &graph), Vec::new());
        let (mut beliefs, mut changes, mut has_jumped) = (Beliefs::new(&graph), Vec::new(), false);
        while !bp.is_done() && sweeps.len() < MOST_SWEEPS && recorder.tape.sent.len() < MOST_MESSAGES {
            let (start, will_jump) = (recorder.tape.sent.len(), bp.is_accelerating());
            bp.sweep_watched(&model, &mut recorder);
            let sent = &recorder.tape.sent[start..];
            beliefs.begin(sent);
            for (position, message) in (start + 1..).zip(sent) {
                let (before, after) = beliefs.receive(message);
                // The first word from upstream is news only if it departs from clean water.
                if (after.yes - before.map_or(0.0, |before| before.yes)).abs() >= NOTICEABLE {
                    changes.push(position);
                }
            }
            let aside = if sent.len() > graph.edges.len() {
                Some(
                    "The first pass made clean readings look contaminated, so the solver began again from clean water.",
                )
            } else {
                has_jumped.then_some(
                    "This sweep starts from a blend of the last few, which the solver tries when damping stalls.",
                )
            };
            sweeps.push(RunSweep {
                end: start + sent.len(),
                residual: bp.residuals[sweeps.len()],
                damping: sent.last().map_or(0.0, |last| last.damping),
                sources: beliefs.sources(),
                aside: aside.map(str::to_owned),
            });
            has_jumped = will_jump;
        }
        let (loops, converged, tape) = (graph.count_loops(), bp.has_converged(), recorder.tape);
        let run = BpRun {
            cells: graph.cells.clone(),
            edges: graph.edges.clone(),
            loops,
            one_loop: graph.find_loop(),
            shape: sentence::of_shape(loops),
            outcome: sentence::of_outcome(&graph, &sweeps, converged),
            sweeps,
            converged,
        };
        Ok(Self { graph, tape, fields: case.fields, run, changes })
    }

    /// The run as a whole.
    pub fn run(&self) -> &BpRun {
        &self.run
    }
}

/// By node, the exact probability that it is a source, or `None` where no sensor can see it.
pub fn exact_sources(case: &Case) -> Result<Vec<Option<f64>>> {
    case.validate()?;
    let mut exact = BinaryInference::new(case, Method::Exact)?;
    while exact.progress() < 1.0 {
        exact.advance(case);
    }
    Ok(exact.posterior(case).raw)
}

/// Each variable's belief: its prior, times the last message on each of its edges.
pub(super) struct Beliefs<'a> {
    graph: &'a FactorGraph,
    /// By edge and by variable, as log-odds.
    messages: Vec<f64>,
    totals: Vec<f64>,
    /// By variable. A cell has no belief until its own rule has spoken.
    is_formed: Vec<bool>,
}

impl<'a> Beliefs<'a> {
    pub fn new(graph: &'a FactorGraph) -> Self {
        let is_formed = (0..graph.priors.len()).map(|variable| variable >= graph.cells.len()).collect();
        Self { graph, messages: vec![0.0; graph.edges.len()], totals: graph.priors.clone(), is_formed }
    }

    /// Takes up the messages that a sweep starts from. After a jump, they are not those last sent.
    pub fn begin(&mut self, sweep: &[Sent]) {
        sweep.iter().rev().for_each(|sent| self.set(sent.edge, sent.old));
    }

    /// Returns the receiver's belief before and after.
    pub fn receive(&mut self, sent: &Sent) -> (Option<Chance>, Chance) {
        let variable = self.graph.variable(sent.edge);
        let before = self.of(variable);
        self.set(sent.edge, sent.new);
        self.is_formed[variable] |= self.graph.edges[sent.edge].role == Role::Own;
        (before, Chance::from_odds(self.totals[variable].exp()))
    }

    fn set(&mut self, edge: usize, odds: f64) {
        self.totals[self.graph.variable(edge)] += odds.ln() - std::mem::replace(&mut self.messages[edge], odds.ln());
    }

    pub fn of(&self, variable: usize) -> Option<Chance> {
        self.is_formed[variable].then(|| Chance::from_odds(self.totals[variable].exp()))
    }

    pub fn sources(&self) -> Vec<f64> {
        self.totals[self.graph.cells.len()..].iter().map(|log_odds| Chance::from_odds(log_odds.exp()).yes).collect()
    }
}
