//! The exact posterior, by whichever of two algorithms suits the case.
//!
//! A transfer matrix (`transfer`) is exact at any β, but its work doubles with each node. A sum over sets of readings
//! (`sets`) does not mind the nodes, and bounds its own error.

mod pass;
mod pours;
mod promise;
mod sets;
mod summed;
mod transfer;

use super::{Marginals, Model};
use crate::case::Fields;
use crate::error::{Error, Result};
use pours::Pours;
use sets::SetSum;
use transfer::Transfer;

/// A transfer matrix with no more work than this is over in a few milliseconds, and has no error at all.
const QUICK_TRANSFER: usize = 2_000_000;

#[derive(Debug)]
pub struct Exact {
    transfer: Option<Transfer>,
    /// Tried first, where it is there.
    sets: Option<(Pours, SetSum)>,
}

impl Exact {
    /// Declines at once a case that is too large for either algorithm. Others may be [declined](Self::refusal) later.
    pub fn new(model: &Model, fields: &Fields) -> Result<Self> {
        let transfer = Transfer::new(model, fields);
        let is_quick = transfer.as_ref().is_some_and(|transfer| transfer.work() <= QUICK_TRANSFER);
        let pours = if is_quick { None } else { Pours::new(model) };
        let sets = pours.map(|pours| (SetSum::new(model, &pours, fields), pours)).map(|(sum, pours)| (pours, sum));
        let exact = Self { transfer, sets };
        if exact.transfer.is_none() && exact.sets.is_none() { Err(too_large(model)) } else { Ok(exact) }
    }

    pub fn restart(&mut self, model: &Model, fields: &Fields) {
        if let Some(transfer) = &mut self.transfer {
            transfer.restart(fields);
        }
        if let Some((pours, sum)) = &mut self.sets {
            *sum = SetSum::new(model, pours, fields);
        }
    }

    /// The transfer matrix, if it is the one in use. It takes over wherever the other has an error worth the name.
    fn transfer(&self) -> Option<&Transfer> {
        let has_failed = |(_, sum): &(Pours, SetSum)| sum.progress() >= 1.0 && sum.error_bound > sets::NEGLIGIBLE;
        self.transfer.as_ref().filter(|_| self.sets.as_ref().is_none_or(has_failed))
    }

    pub fn progress(&self) -> f64 {
        self.transfer().map(Transfer::progress).or(self.sets.as_ref().map(|(_, sum)| sum.progress())).unwrap_or(1.0)
    }

    pub fn is_done(&self) -> bool {
        self.progress() >= 1.0
    }

    pub fn advance(&mut self) {
        match (self.transfer().is_some(), &mut self.transfer, &mut self.sets) {
            (true, Some(transfer), _) => transfer.advance(),
            (_, _, Some((pours, sum))) => sum.advance(pours),
            _ => {}
        }
    }

    /// Why there is no answer, if the work is over and there is none.
    pub fn refusal(&self, model: &Model) -> Option<Error> {
        let (_, sum) = self.sets.as_ref().filter(|_| self.is_done() && self.error_bound() > sets::TOLERATED)?;
        let leaky = "On a case this large, the exact method needs the rule of spreading to hold firmly, and β is too low \
                     for these readings. Raise β, or use BP.";
        Some(if sum.is_leaky && sum.can_be_firmer { Error::TooLarge(leaky.to_owned()) } else { too_large(model) })
    }

    /// The most that any probability of a source or of a pour can be off.
    pub fn error_bound(&self) -> f64 {
        match (self.transfer(), &self.sets) {
            (Some(transfer), _) if transfer.is_done() => 0.0,
            (None, Some((_, sum))) => sum.error_bound,
            _ => 1.0,
        }
    }

    /// By node, P(v); and the probability that any node pours.
    pub fn sources(&self, model: &Model) -> (Vec<f64>, f64) {
        match (self.transfer(), &self.sets) {
            (Some(transfer), _) => (transfer.sources(model), transfer.contamination(model)),
            (_, Some((pours, SetSum { summed: Some(summed), odds, .. }))) => {
                (summed.sources(model, pours, odds), summed.contamination(pours, odds))
            }
            // With no answer, a spill must not seem to be ruled out.
            _ => (vec![0.0; model.graph.node_count()], 1.0),
        }
    }

    pub fn marginals(&self, model: &Model) -> Marginals {
        match (self.transfer(), &self.sets) {
            (Some(transfer), _) => transfer.marginals(model),
            (_, Some((pours, SetSum { summed: Some(summed), odds, .. }))) => summed.marginals(model, pours, odds),
            _ => Marginals::zeros(model.cells.count),
        }
    }
}

fn too_large(model: &Model) -> Error {
    let suspects = model.is_suspect.iter().filter(|&&is_suspect| is_suspect).count();
    Error::TooLarge(format!(
        "This case is too large for the exact method: with {suspects} possible sources and {} cells, too many stories \
         matter at these costs to be sure within 1%. Use BP, or rule out nodes, or shorten the record.",
        model.cells.count
    ))
}
