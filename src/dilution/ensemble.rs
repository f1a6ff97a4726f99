//! Works through the members in turn: the model's own flows first, and then disturbed copies that EPANET solves.

use std::rc::Rc;

use super::assumptions::{self, Variant};
use super::evidence::Evidence;
use super::evidence::concentration::{Pulse, measured_pulses};
use super::evidence::record::{Record, Window, grain};
use super::search::{Effort, Member, Search};
use super::transport::Transport;
use super::transport::water::{Place, Water};
use crate::case::Case;
use crate::dice::Dice;
use crate::error::Result;
use crate::flow::{EpanetRun, Hydraulics};

/// Solves the hydraulics of an `.inp` text from time 0 to a model time, if EPANET can.
pub type RunEpanet = Box<dyn FnMut(&str, f64) -> Option<EpanetRun>>;

pub struct Ensemble {
    pub window: Window,
    pub records: Rc<[Record]>,
    /// In the model's own flows.
    pub water: Rc<Water>,
    pub members: Vec<Member>,
    /// Copies that were left out, since EPANET could not solve them.
    pub failures: usize,
    pub places: Vec<Place>,
    pulses: Vec<Pulse>,
    variants: Vec<Variant>,
    search: Option<Search>,
    run_epanet: Option<RunEpanet>,
}

impl Ensemble {
    /// Readings after the model time `until` are left out.
    pub fn new(case: &Case, hydraulics: Hydraulics, until: f64, run_epanet: Option<RunEpanet>) -> Result<Self> {
        let window = Window::new(case);
        let (records, places) = Record::all(case, &window, until)?;
        let mut variants = assumptions::variants(case.solver.trust.unwrap_or_default());
        variants.retain(|variant| variant.disturbance.is_none() || run_epanet.is_some());
        // Clean readings have no source to find. What they rule out is told from the model's own flows.
        if records.iter().all(|record| record.edges.is_empty()) {
            variants.truncate(1);
        }
        Ok(Self {
            window,
            water: Rc::new(Water::new(hydraulics, window.earliest, grain(window.step_s))),
            members: Vec::new(),
            failures: 0,
            places,
            pulses: measured_pulses(case, &records),
            records: records.into(),
            variants,
            search: None,
            run_epanet,
        })
    }

    fn tried(&self) -> usize {
        self.members.len() + self.failures
    }

    pub fn is_done(&self) -> bool {
        self.tried() == self.variants.len()
    }

    pub fn progress(&self) -> f64 {
        (self.tried() as f64 + self.search.as_ref().map_or(0.0, Search::progress)) / self.variants.len() as f64
    }

    /// Whether a node's water reaches a sensor in any member so far.
    pub fn sees(&self, node: usize) -> bool {
        self.members.iter().any(|member| member.evidence.transport.sees(node))
    }

    /// Does a piece of the work. Returns whether that added a member.
    pub fn advance(&mut self, case: &Case) -> bool {
        if self.search.is_none() {
            self.search = self.start(case, self.variants[self.tried()]);
            self.failures += usize::from(self.search.is_none());
            return false;
        }
        let finished = self.search.take_if(Search::advance).map(Search::finish);
        finished.map(|member| self.members.push(member)).is_some()
    }

    fn start(&mut self, case: &Case, variant: Variant) -> Option<Search> {
        let (water, effort) = match &variant.disturbance {
            None => (self.water.clone(), if self.members.is_empty() { Effort::CLOSE } else { Effort::LOOSE }),
            Some(disturbance) => {
                let model = &self.water.hydraulics;
                let mut dice = Dice::new(case.solver.seed.unwrap_or(0), &format!("copy {}", self.tried()));
                let text = model.network.disturbed_text(disturbance, &mut dice);
                let copy = model.of_copy(self.run_epanet.as_mut()?(&text, case.horizon_s())?).ok()?;
                self.places.iter().try_for_each(|place| copy.check_solved(place.time)).ok()?;
                (Rc::new(Water::new(copy, self.window.earliest, grain(self.window.step_s))), Effort::LOOSE)
            }
        };
        let transport = Transport::new(&water, self.places.clone(), self.window.step_s, variant.chemistry);
        let transport = if self.members.is_empty() { transport } else { transport.roughly() };
        let evidence = Evidence { window: self.window, records: self.records.clone(), transport, variant };
        let candidates = (0..case.nodes.len()).filter(|&node| case.nodes[node].is_candidate()).collect();
        Some(Search::new(water, evidence, self.pulses.clone(), candidates, effort))
    }
}
