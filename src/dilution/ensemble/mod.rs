//! Works through the members in turn: the model's own flows first, and then disturbed copies that EPANET solves.

mod help;

use std::collections::BTreeMap;
use std::rc::Rc;

use super::assumptions::{self, Variant};
use super::evidence::Evidence;
use super::evidence::concentration::{Pulse, measured_pulses};
use super::evidence::record::{Record, Window};
use super::search::{Effort, Member, Search};
use super::transport::Transport;
use super::transport::water::{Place, Water, grain};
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
    /// By number, members that helpers have searched, or have failed to.
    arrived: BTreeMap<usize, Option<Member>>,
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
            arrived: BTreeMap::new(),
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
        let member = match (self.arrived.remove(&self.tried()), &mut self.search) {
            (Some(member), _) => member,
            (None, Some(search)) => {
                if !search.advance() {
                    return false;
                }
                self.search.take().map(Search::finish)
            }
            (None, None) => {
                self.search = self.start(case, self.tried());
                if self.search.is_some() {
                    return false;
                }
                None
            }
        };
        self.search = None;
        self.failures += usize::from(member.is_none());
        member.map(|member| self.members.push(member)).is_some()
    }

    /// None if EPANET cannot solve that member's flows.
    fn start(&mut self, case: &Case, number: usize) -> Option<Search> {
        let variant = self.variants[number];
        let water = match &variant.disturbance {
            None => self.water.clone(),
            Some(disturbance) => {
                let (model, run_epanet) = (&self.water.hydraulics, self.run_epanet.as_mut()?);
                let mut dice = Dice::new(case.solver.seed.unwrap_or(0), &format!("copy {number}"));
                let copy = model.disturbed(disturbance, &mut dice, |text| run_epanet(text, case.horizon_s()))?;
                self.places.iter().try_for_each(|place| copy.check_solved(place.time)).ok()?;
                self.water_in(copy)
            }
        };
        let transport = Transport::new(&water, self.places.clone(), self.window.step_s, variant.chemistry);
        let (transport, effort) =
            if number == 0 { (transport, Effort::CLOSE) } else { (transport.roughly(), Effort::LOOSE) };
        let candidates = (0..case.nodes.len()).filter(|&node| case.nodes[node].is_candidate()).collect();
        Some(Search::new(water, self.evidence(number, transport), self.pulses.clone(), candidates, effort))
    }

    fn water_in(&self, flows: Hydraulics) -> Rc<Water> {
        Rc::new(Water::new(flows, self.window.earliest, grain(self.window.step_s)))
    }

    fn evidence(&self, number: usize, transport: Transport) -> Evidence {
        Evidence { window: self.window, records: self.records.clone(), transport, variant: self.variants[number] }
    }
}
