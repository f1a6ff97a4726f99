//! Answers a case in small pieces of work, so that a caller can show progress or stop.

use std::any::Any;

use crate::answer::{CellPosterior, Inference, Posterior, Review, Timeline};
use crate::binary::BinaryInference;
use crate::case::{Case, Fields, Method};
use crate::dilution::{Belief, DilutionInference, RunEpanet};
use crate::error::{Error, Result, refuse};
use crate::flow::{EpanetRun, Hydraulics};

/// Solves one case by its method, and keeps what it built while only the fields change.
pub struct Solver {
    case: Case,
    inference: Box<dyn Inference>,
}

impl Solver {
    /// Validates the case and prepares to solve it by BP or exactly.
    pub fn new(case: Case) -> Result<Self> {
        case.validate()?;
        if case.method == Some(Method::Dilution) {
            refuse!("The dilution method needs the flows of an EPANET network. Use BP for a drawn one.");
        }
        let inference = Box::new(BinaryInference::new(&case, case.method.unwrap_or_default())?);
        Ok(Self { case, inference })
    }

    /// Prepares to solve an imported case by the dilution method, in the model's own flows alone. They must reach
    /// [`Case::horizon_s`].
    pub fn with_hydraulics(case: Case, hydraulics: Hydraulics) -> Result<Self> {
        Self::by_dilution(case, hydraulics, None)
    }

    /// The same, summed over disturbed copies of the model too. `run_epanet` solves an `.inp` text from time 0 to a
    /// model time, or gives `None` if EPANET cannot.
    pub fn with_epanet(
        case: Case,
        hydraulics: Hydraulics,
        run_epanet: impl FnMut(&str, f64) -> Option<EpanetRun> + 'static,
    ) -> Result<Self> {
        Self::by_dilution(case, hydraulics, Some(Box::new(run_epanet)))
    }

    fn by_dilution(case: Case, hydraulics: Hydraulics, run_epanet: Option<RunEpanet>) -> Result<Self> {
        case.validate()?;
        let inference = Box::new(DilutionInference::new(&case, hydraulics, run_epanet)?);
        Ok(Self { case, inference })
    }

    /// The case, with the fields now in force.
    pub fn case(&self) -> &Case {
        &self.case
    }

    /// Starts again with other fields. The settled answer does not depend on what was solved before.
    pub fn set_fields(&mut self, fields: Fields) -> Result<()> {
        fields.validate()?;
        self.case.fields = fields;
        self.inference.restart(&fields);
        Ok(())
    }

    /// After [`Solver::set_fields`], moves the previous answer towards the new one, for a frame of a drag. Returns
    /// `false` if the method cannot.
    pub fn preview(&mut self) -> bool {
        self.inference.preview()
    }

    /// Does one piece of work, such as a sweep. Returns whether the answer is settled.
    pub fn advance(&mut self) -> bool {
        if self.progress() < 1.0 {
            self.inference.advance(&self.case);
        }
        self.progress() >= 1.0
    }

    /// The share done of the most work that may be needed.
    pub fn progress(&self) -> f64 {
        self.inference.progress()
    }

    /// How many other threads could speed up the rest of the work, on a machine with so many cores.
    pub fn helpers_wanted(&self, cores: usize) -> usize {
        self.inference.helpers_wanted(cores)
    }

    /// Does a part of the work for another solver of the same case, unless no such part is left. Helpers share out the
    /// turns from 0 up.
    pub fn help(&mut self, turn: usize) -> Option<Vec<u8>> {
        self.inference.help(&self.case, turn)
    }

    /// Takes what [`Solver::help`] gave. The answer is the same with it or without.
    pub fn accept_help(&mut self, work: &[u8]) -> Result<()> {
        self.inference.accept_help(&self.case, work)
    }

    /// Works to the end, and returns the answer.
    pub fn finish(&mut self) -> Posterior {
        while !self.advance() {}
        self.posterior()
    }

    /// The answer so far.
    pub fn posterior(&self) -> Posterior {
        self.inference.posterior(&self.case)
    }

    /// Why there is no answer, if the exact method has found that it cannot be sure within 0.01 at these fields.
    pub fn refusal(&self) -> Option<Error> {
        self.inference.refusal()
    }

    /// Explains and checks the answer.
    pub fn review(&self) -> Review {
        while !self.check() {}
        self.review_so_far()
    }

    /// Does one piece of the work of checking the answer by another method. Returns whether none is left.
    pub fn check(&self) -> bool {
        self.inference.check(&self.case)
    }

    /// Explains the answer without waiting for that check.
    pub fn review_so_far(&self) -> Review {
        self.inference.review(&self.case)
    }

    /// The posterior of a node, given by its position in the case, at each step that a reading bears on.
    pub fn cells_of(&self, node: usize) -> Vec<CellPosterior> {
        if node < self.case.nodes.len() { self.inference.cells_of(&self.case, node) } else { Vec::new() }
    }

    /// Contamination and pouring at every node that a sensor can see.
    pub fn timeline(&self) -> Timeline {
        self.inference.timeline(&self.case)
    }

    /// The spills behind the answer, if it is the dilution method's.
    pub(crate) fn belief(&self) -> Option<Belief<'_>> {
        (&*self.inference as &dyn Any).downcast_ref().map(DilutionInference::belief)
    }
}

/// Solves a case by its method.
pub fn locate(case: &Case) -> Result<Posterior> {
    let mut solver = Solver::new(case.clone())?;
    let posterior = solver.finish();
    solver.refusal().map_or(Ok(posterior), Err)
}
