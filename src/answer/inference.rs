//! What the [`Solver`](crate::Solver) asks of a method.

use std::any::Any;

use super::{CellPosterior, Posterior, Review, Timeline};
use crate::case::{Case, Fields};
use crate::error::{Error, Result, refuse};

pub(crate) trait Inference: Any {
    fn restart(&mut self, fields: &Fields);
    fn preview(&mut self) -> bool;
    fn advance(&mut self, case: &Case);
    /// From 0 to 1, and 1 only when done.
    fn progress(&self) -> f64;
    fn posterior(&self, case: &Case) -> Posterior;
    fn refusal(&self) -> Option<Error> {
        None
    }
    /// Does a piece of the work of a second opinion. Returns whether none is left.
    fn check(&self, _case: &Case) -> bool {
        true
    }
    /// With the second opinion, if that is finished.
    fn review(&self, case: &Case) -> Review;
    fn cells_of(&self, case: &Case, node: usize) -> Vec<CellPosterior>;
    fn timeline(&self, case: &Case) -> Timeline;
    fn helpers_wanted(&self, _cores: usize) -> usize {
        0
    }
    fn help(&mut self, _case: &Case, _turn: usize) -> Option<Vec<u8>> {
        None
    }
    fn accept_help(&mut self, _case: &Case, _work: &[u8]) -> Result<()> {
        refuse!("Only the dilution method takes help.")
    }
}
