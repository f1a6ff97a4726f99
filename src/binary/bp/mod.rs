//! Belief propagation: one run from uniform messages to a fixed point, or to a mean over sweeps if there is none.

mod anderson;
mod around;
mod factor;
mod kernel;
mod messages;
mod schedule;
mod window;

use super::{Marginals, Model};
use crate::case::{Fields, Settings};
pub use messages::Messages;
pub use messages::Watcher;
use schedule::Schedule;

const TOLERANCE: f64 = 1e-7;
/// By default a run ends after this many cell updates, within the bounds below. Counting work, not time, keeps the
/// answer the same on every machine.
const WORK: usize = 80_000_000;
const FEWEST_SWEEPS: usize = 30;
const MOST_SWEEPS: usize = 600;
/// The cells' marginals cost several sweeps to read, so the mean takes them only this often.
const CELL_SAMPLE_SPACING: usize = 10;

#[derive(Debug)]
pub struct Bp {
    messages: Messages,
    schedule: Schedule,
    fields: Fields,
    tolerance: f64,
    max_sweeps: usize,
    /// Whether the messages are of this run. If not, they are the last run's, and serve for previews.
    has_begun: bool,
    /// One for each sweep of this run.
    pub residuals: Vec<f64>,
    mean: Mean,
}

/// Beliefs averaged over the damped sweeps, the later ones weighing more. They hold still while the messages circle.
#[derive(Debug, Default)]
struct Mean {
    weight: f64,
    sources: Vec<f64>,
    cell_weight: f64,
    cells: Option<Marginals>,
}

impl Bp {
    pub fn new(model: &Model, fields: &Fields, settings: &Settings) -> Self {
        let affordable = (WORK / model.cells.count.max(1)).clamp(FEWEST_SWEEPS, MOST_SWEEPS);
        Self {
            messages: Messages::new(model, fields),
            schedule: Schedule::new(model),
            fields: *fields,
            tolerance: settings.tolerance.unwrap_or(TOLERANCE),
            max_sweeps: settings.max_sweeps.map_or(affordable, |sweeps| sweeps as usize),
            has_begun: true,
            residuals: Vec::new(),
            mean: Mean::default(),
        }
    }

    pub fn restart(&mut self, model: &Model, fields: &Fields) {
        self.messages.set_fields(model, fields);
        self.schedule = Schedule::new(model);
        (self.fields, self.has_begun, self.mean) = (*fields, false, Mean::default());
        self.residuals.clear();
    }

    /// One sweep from the last run's messages. BP has several fixed points, so the run proper starts afresh.
    pub fn preview(&mut self, model: &Model) {
        if !self.has_begun {
            self.messages.sweep(model, schedule::DAMPING, &mut ());
        }
    }

    /// Keeps to one damping for this run, in place of the automatic schedule.
    pub fn fix_damping(&mut self, damping: f64) {
        self.schedule.fix(damping);
    }

    /// Whether the next sweep will end by jumping to a blend of recent messages.
    pub fn is_accelerating(&self) -> bool {
        self.schedule.is_accelerating()
    }

    pub fn has_converged(&self) -> bool {
        self.residuals.last().is_some_and(|&residual| residual < self.tolerance)
    }

    pub fn is_done(&self) -> bool {
        self.has_converged() || self.residuals.len() >= self.max_sweeps
    }

    pub fn progress(&self) -> f64 {
        self.residuals.len() as f64 / self.max_sweeps as f64
    }

    pub fn sweep(&mut self, model: &Model) {
        self.sweep_watched(model, &mut ());
    }

    pub fn sweep_watched(&mut self, model: &Model, watcher: &mut impl Watcher) {
        if !std::mem::replace(&mut self.has_begun, true) {
            self.messages.reset(model, &self.fields);
        }
        let is_damped = self.schedule.is_damping();
        self.residuals.push(self.schedule.sweep(model, &mut self.messages, self.tolerance, watcher));
        if is_damped {
            self.add_to_mean(model);
        }
    }

    fn add_to_mean(&mut self, model: &Model) {
        let (mean, sweeps) = (&mut self.mean, self.residuals.len());
        let weight = (sweeps * sweeps) as f64;
        mean.weight += weight;
        mean.sources.resize(model.graph.node_count(), 0.0);
        for (mean_source, source) in mean.sources.iter_mut().zip(self.messages.source_probabilities()) {
            *mean_source += (source - *mean_source) * weight / mean.weight;
        }
        if 2 * sweeps >= self.max_sweeps && sweeps.is_multiple_of(CELL_SAMPLE_SPACING) {
            mean.cell_weight += weight;
            let cells = mean.cells.get_or_insert_with(|| Marginals::zeros(model.cells.count));
            self.messages.blend_marginals(model, weight / mean.cell_weight, cells);
        }
    }

    /// By node, the best estimate so far of P(v).
    pub fn sources(&self) -> Vec<f64> {
        if self.has_converged() || self.mean.weight == 0.0 { self.present_sources() } else { self.mean.sources.clone() }
    }

    /// An estimate of the probability that some node pours: that of the reading most believed to be contaminated. Where
    /// the messages circle, one sweep's beliefs say nothing of the mean, and a spill is not ruled out.
    pub fn contamination(&self, model: &Model) -> f64 {
        if self.has_converged() || self.mean.weight == 0.0 { self.messages.likeliest_reading(model) } else { 1.0 }
    }

    pub fn marginals(&self, model: &Model) -> Marginals {
        match &self.mean.cells {
            Some(mean) if !self.has_converged() => mean.clone(),
            _ => self.present_marginals(model),
        }
    }

    pub fn present_sources(&self) -> Vec<f64> {
        self.messages.source_probabilities().collect()
    }

    pub fn present_marginals(&self, model: &Model) -> Marginals {
        let mut marginals = Marginals::zeros(model.cells.count);
        self.messages.blend_marginals(model, 1.0, &mut marginals);
        marginals
    }
}
