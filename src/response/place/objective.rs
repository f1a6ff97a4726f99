//! What the optimiser minimises, and the simplest case of it.

use std::rc::Rc;

use crate::case::Case;

/// The mean cost of some spills, given the sensors added so far. A place is the position of a node.
pub trait Objective {
    /// What each spill costs.
    fn costs(&self) -> Vec<f64>;

    /// How far one more sensor would lower the mean.
    fn gain(&self, place: usize) -> f64;

    fn add(&mut self, place: usize);

    fn copy(&self) -> Box<dyn Objective>;

    /// Whether no sensor can raise another's gain.
    fn has_diminishing_returns(&self) -> bool {
        false
    }

    fn cost(&self) -> f64 {
        let costs = self.costs();
        costs.iter().sum::<f64>() / costs.len() as f64
    }

    /// A copy with more sensors.
    fn with(&self, places: &[usize]) -> Box<dyn Objective> {
        let mut copy = self.copy();
        places.iter().for_each(|&place| copy.add(place));
        copy
    }
}

/// By place: the spills that it notices, each with how far it has gone by then.
pub type Noticed = Rc<[Vec<(u32, f32)>]>;

/// Each spill costs what it has done by the time that the first sensor notices it.
#[derive(Clone)]
pub struct Impact {
    noticed: Noticed,
    costs: Vec<f32>,
}

impl Impact {
    /// `unnoticed` is what each spill costs with no sensors.
    pub fn new(noticed: Noticed, unnoticed: Vec<f32>) -> Self {
        Self { noticed, costs: unnoticed }
    }
}

impl Objective for Impact {
    fn costs(&self) -> Vec<f64> {
        self.costs.iter().map(|&cost| cost.into()).collect()
    }

    fn gain(&self, place: usize) -> f64 {
        let saved = |&(spill, cost): &(u32, f32)| (f64::from(self.costs[spill as usize]) - f64::from(cost)).max(0.0);
        self.noticed[place].iter().map(saved).sum::<f64>() / self.costs.len() as f64
    }

    fn add(&mut self, place: usize) {
        for &(spill, cost) in &self.noticed[place] {
            self.costs[spill as usize] = self.costs[spill as usize].min(cost);
        }
    }

    fn copy(&self) -> Box<dyn Objective> {
        Box::new(self.clone())
    }

    fn has_diminishing_returns(&self) -> bool {
        true
    }
}

/// A table of spills against places, as the two goals weigh it.
pub struct Objectives {
    /// By spill, its node.
    pub sources: Vec<usize>,
    /// A spill costs the time until it is noticed, which is under the horizon, or else the horizon.
    pub detect: Box<dyn Objective>,
    pub horizon: f64,
    /// A spill costs the bits of doubt about its source.
    pub locate: Box<dyn Objective>,
}

/// The nodes where a spill may be, each as likely as another.
pub fn sources(case: &Case) -> Vec<usize> {
    (0..case.nodes.len()).filter(|&node| case.nodes[node].is_candidate()).collect()
}
