//! Chooses how to sweep from the residuals alone, so that a case always takes the same path to its answer.

use super::anderson::Anderson;
use super::messages::Messages;
use super::messages::Watcher;
use crate::binary::Model;

pub const DAMPING: f64 = 0.5;
const HEAVY_DAMPING: f64 = 0.8;
/// Acceleration keeps a dozen copies of the messages and takes their logs, so it is for small cases.
const MOST_ACCELERATED_MESSAGES: usize = 40_000;

#[derive(Debug)]
enum Stage {
    Undamped,
    Damped(f64),
    Accelerated(Anderson),
    /// A damping that the caller chose, kept whatever the residuals do.
    Fixed(f64),
}

#[derive(Debug)]
pub struct Schedule {
    stage: Stage,
    can_accelerate: bool,
    damped_stages: u32,
    /// The residual when it last halved in this stage, and the sweeps since.
    milestone: f64,
    stalled: u32,
}

impl Schedule {
    pub fn new(model: &Model) -> Self {
        let can_accelerate = model.cells.count + model.cells.edge_count <= MOST_ACCELERATED_MESSAGES;
        Self { stage: Stage::Undamped, can_accelerate, damped_stages: 0, milestone: f64::INFINITY, stalled: 0 }
    }

    pub fn fix(&mut self, damping: f64) {
        self.stage = Stage::Fixed(damping);
    }

    pub fn is_accelerating(&self) -> bool {
        matches!(self.stage, Stage::Accelerated(_))
    }

    pub fn is_damping(&self) -> bool {
        matches!(self.stage, Stage::Damped(_))
    }

    /// Sweeps once and returns the residual. It is that of a plain BP update in every stage.
    pub fn sweep(&mut self, model: &Model, messages: &mut Messages, tolerance: f64, watcher: &mut impl Watcher) -> f64 {
        let (residual, patience) = match &mut self.stage {
            Stage::Undamped => (messages.sweep(model, 0.0, watcher), 6),
            Stage::Damped(damping) => {
                (messages.sweep(model, *damping, watcher), if self.can_accelerate { 30 } else { 60 })
            }
            Stage::Fixed(damping) => (messages.sweep(model, *damping, watcher), u32::MAX),
            Stage::Accelerated(anderson) => {
                let before = messages.logs();
                let residual = messages.sweep(model, 0.0, watcher);
                if residual >= tolerance {
                    messages.set_logs(model, &anderson.next(before, &messages.logs()));
                }
                (residual, 20)
            }
        };
        self.stalled += 1;
        if residual < self.milestone / 2.0 {
            (self.milestone, self.stalled) = (residual, 0);
        } else if self.stalled >= patience {
            self.next_stage();
        }
        residual
    }

    fn next_stage(&mut self) {
        (self.milestone, self.stalled) = (f64::INFINITY, 0);
        self.stage = if self.is_damping() && self.can_accelerate {
            Stage::Accelerated(Anderson::default())
        } else {
            self.damped_stages += 1;
            Stage::Damped(if self.damped_stages % 2 == 1 { DAMPING } else { HEAVY_DAMPING })
        };
    }
}
