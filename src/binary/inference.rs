//! The binary model as a method of the [`Solver`](crate::Solver), by BP or exactly.

use std::cell::{OnceCell, RefCell};

use super::bp::Bp;
use super::exact::Exact;
use super::{Marginals, Model, review};
use crate::answer::{Beliefs, CellPosterior, Inference, Posterior, Review, Timeline, TimelineBuilder};
use crate::case::{Case, Fields, Method};
use crate::error::{Error, Result};

/// A timeline starts at the first cell that is at least this likely to be contaminated, if that is before step 0.
const WORTH_SHOWING: f32 = 0.05;

pub struct BinaryInference {
    model: Model,
    run: Run,
    marginals: OnceCell<Marginals>,
    /// The other way to solve the same model, once it is begun. It is `None` within if the case is too large for that.
    other: RefCell<Option<Option<Run>>>,
}

enum Run {
    Bp(Box<Bp>),
    Exact(Box<Exact>),
}

impl BinaryInference {
    pub fn new(case: &Case, method: Method) -> Result<Self> {
        let model = Model::new(case)?;
        let run = Run::new(case, &model, method == Method::Exact)?;
        Ok(Self { model, run, marginals: OnceCell::new(), other: RefCell::new(None) })
    }

    fn marginals(&self) -> &Marginals {
        self.marginals.get_or_init(|| match &self.run {
            Run::Bp(bp) => bp.marginals(&self.model),
            Run::Exact(exact) => exact.marginals(&self.model),
        })
    }
}

impl Run {
    fn new(case: &Case, model: &Model, is_exact: bool) -> Result<Self> {
        Ok(match is_exact {
            true => Self::Exact(Box::new(Exact::new(model, &case.fields)?)),
            false => Self::Bp(Box::new(Bp::new(model, &case.fields, &case.solver))),
        })
    }

    fn refusal(&self, model: &Model) -> Option<Error> {
        if let Self::Exact(exact) = self { exact.refusal(model) } else { None }
    }

    fn is_done(&self) -> bool {
        match self {
            Self::Bp(bp) => bp.is_done(),
            Self::Exact(exact) => exact.is_done(),
        }
    }

    fn advance(&mut self, model: &Model) {
        match self {
            Self::Bp(bp) => bp.sweep(model),
            Self::Exact(exact) => exact.advance(),
        }
    }

    fn posterior(&self, case: &Case, model: &Model) -> Posterior {
        let (method, (sources, contamination)) = match self {
            Self::Bp(bp) => (Method::Bp, (bp.sources(), bp.contamination(model))),
            Self::Exact(exact) => (Method::Exact, exact.sources(model)),
        };
        let idle = |node| model.idle(node, &case.fields);
        let raw = sources.into_iter().enumerate().map(|(node, belief)| model.is_seen(node).then_some(belief)).collect();
        let beliefs = Beliefs {
            raw,
            twins: &model.twins,
            idle: &idle,
            contamination,
            has_two_sources: false,
            unjudged: i32::MAX,
        };
        let mut posterior = Posterior::new(case, method, beliefs);
        (posterior.cells, posterior.look_back) = (model.cells.count, model.look_back);
        match self {
            Self::Bp(bp) => {
                (posterior.converged, posterior.sweeps) = (bp.has_converged(), bp.residuals.len());
                posterior.residuals = bp.residuals.iter().map(|&residual| residual as f32).collect();
            }
            Self::Exact(exact) => {
                (posterior.converged, posterior.error_bound) =
                    (exact.refusal(model).is_none(), Some(exact.error_bound()));
            }
        }
        posterior
    }
}

impl Inference for BinaryInference {
    fn restart(&mut self, fields: &Fields) {
        self.marginals.take();
        self.other.take();
        match &mut self.run {
            Run::Bp(bp) => bp.restart(&self.model, fields),
            Run::Exact(exact) => exact.restart(&self.model, fields),
        }
    }

    fn preview(&mut self) -> bool {
        let Run::Bp(bp) = &mut self.run else { return false };
        self.marginals.take();
        bp.preview(&self.model);
        true
    }

    fn advance(&mut self, _: &Case) {
        self.marginals.take();
        self.run.advance(&self.model);
    }

    fn progress(&self) -> f64 {
        match &self.run {
            run if run.is_done() => 1.0,
            Run::Bp(bp) => bp.progress(),
            Run::Exact(exact) => exact.progress(),
        }
    }

    fn posterior(&self, case: &Case) -> Posterior {
        self.run.posterior(case, &self.model)
    }

    fn refusal(&self) -> Option<Error> {
        self.run.refusal(&self.model)
    }

    fn check(&self, case: &Case) -> bool {
        let mut other = self.other.borrow_mut();
        match other.get_or_insert_with(|| Run::new(case, &self.model, matches!(self.run, Run::Bp(_))).ok()) {
            Some(other) if !other.is_done() => {
                other.advance(&self.model);
                other.is_done()
            }
            _ => true,
        }
    }

    fn review(&self, case: &Case) -> Review {
        let other = self.other.borrow();
        let other = other.iter().flatten().find(|other| other.is_done() && other.refusal(&self.model).is_none());
        let other = other.map(|other| other.posterior(case, &self.model));
        review::review(case, &self.model, &self.posterior(case), self.marginals(), other)
    }

    fn cells_of(&self, _: &Case, node: usize) -> Vec<CellPosterior> {
        let marginals = self.marginals();
        let posterior = |(step, cell): (i32, usize)| CellPosterior {
            step,
            contaminated: marginals.contaminated[cell],
            would_pour: marginals.would_pour[cell],
            pours: marginals.pours[cell],
        };
        self.model.cells.of_node(node).map(posterior).collect()
    }

    fn timeline(&self, case: &Case) -> Timeline {
        let (cells, marginals) = (&self.model.cells, self.marginals());
        let nodes: Vec<_> = (0..case.nodes.len()).filter(|&node| self.model.is_seen(node)).collect();
        let onset = |&node: &usize| cells.of_node(node).find(|&(_, cell)| marginals.contaminated[cell] > WORTH_SHOWING);
        let start = nodes.iter().filter_map(onset).fold(0, |start, (step, _)| start.min(step));
        let mut timeline = TimelineBuilder::new(nodes.clone(), start..case.steps() as i32, f32::NAN);
        for (row, &node) in nodes.iter().enumerate() {
            for (step, cell) in cells.of_node(node) {
                timeline.raise(row, step, marginals.contaminated[cell], marginals.pours[cell]);
            }
        }
        timeline.finish()
    }
}
