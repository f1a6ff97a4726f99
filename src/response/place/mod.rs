//! Where the next sensors should go.
//!
//! A table of spills against places (`network`, or `drawn` for the paper's model) gives each goal an `objective`, and one
//! optimiser serves them all (`choose`).

mod choose;
mod drawn;
mod network;
mod objective;
mod report;
mod request;

use crate::case::Case;
use crate::dilution::RunEpanet;
use crate::error::{Result, refuse};
use crate::flow::{EpanetRun, Hydraulics};
use choose::{Greedy, Swaps};
pub use drawn::{SensorHint, sensor_hints};
use network::{Flows, Table};
use objective::{Objective, Objectives, sources};
use report::Tally;
pub use report::{NodeWorth, Placement, Worth};
use request::Request;
pub use request::{Goal, PlaceOptions};

/// Every set is tried if the sets times the spills are at most this many.
const AFFORDABLE: f64 = 3e6;
/// Roughly the shares of the work that go on the shortlist, the table, the greedy choice and the swaps.
const SHARES: [f64; 4] = [0.1, 0.7, 0.08, 0.12];

/// Chooses places for sensors, in small pieces of work. Whatever one request has worked out serves the next.
pub struct Placer {
    case: Case,
    /// None for a drawing.
    table: Option<Table>,
    request: Request,
    count: usize,
    stage: Stage,
    progress: f64,
}

enum Stage {
    Shortlisting,
    Tracing(Vec<usize>),
    Choosing(Box<Search>),
}

struct Search {
    objectives: Objectives,
    /// The goal's objective, with the kept sensors.
    start: Box<dyn Objective>,
    places: Vec<usize>,
    greedy: Greedy,
    /// None until the greedy choice is long enough.
    swaps: Option<Swaps>,
}

impl Placer {
    /// The model time up to which an EPANET network's flows are needed.
    pub const SPAN_S: f64 = network::SPAN_S;

    /// Places sensors in the model's own flows. Without `hydraulics`, it uses the paper's model on the case's pipes.
    pub fn new(case: Case, hydraulics: Option<Hydraulics>, options: &PlaceOptions) -> Result<Self> {
        Self::starting(case, hydraulics, None, options)
    }

    /// Places them in a disturbed copy of the model, so that none leans on flows that a change of demand would turn.
    /// `run_epanet` is as for [`Solver::with_epanet`](crate::Solver::with_epanet).
    pub fn with_epanet(
        case: Case,
        hydraulics: Hydraulics,
        run_epanet: impl FnMut(&str, f64) -> Option<EpanetRun> + 'static,
        options: &PlaceOptions,
    ) -> Result<Self> {
        Self::starting(case, Some(hydraulics), Some(Box::new(run_epanet)), options)
    }

    fn starting(
        case: Case,
        hydraulics: Option<Hydraulics>,
        run_epanet: Option<RunEpanet>,
        options: &PlaceOptions,
    ) -> Result<Self> {
        let request = Request::new(&case, options)?;
        if sources(&case).is_empty() {
            refuse!("Every node is ruled out as a source, so there is no spill for a sensor to see.");
        }
        if hydraulics.is_none() && case.pipes.is_empty() {
            refuse!("This network has no pipes, so no water flows for a sensor to see.");
        }
        let flows = hydraulics.map(|model| Flows::new(&case, model, run_epanet)).transpose()?;
        let table = flows.map(|flows| Table::new(&case, flows));
        Ok(Self { case, table, request, count: options.sensors as usize, stage: Stage::Shortlisting, progress: 0.0 })
    }

    /// Turns to another request, on a case whose sensors may have changed. Returns false, and does nothing, if the case
    /// needs another table.
    pub fn ask(&mut self, case: Case, options: &PlaceOptions) -> Result<bool> {
        if !has_same_spills(&self.case, &case) {
            return Ok(false);
        }
        let (request, count) = (Request::new(&case, options)?, options.sensors as usize);
        match &mut self.stage {
            Stage::Choosing(search) if request == self.request && count <= search.places.len() => search.swaps = None,
            _ => self.stage = Stage::Shortlisting,
        }
        (self.case, self.request, self.count, self.progress) = (case, request, count, 0.0);
        Ok(true)
    }

    /// From 0 to 1.
    pub fn progress(&self) -> f64 {
        self.progress
    }

    /// Does a piece of the work, and returns the answer once there is none left.
    pub fn advance(&mut self) -> Result<Option<Placement>> {
        let (stage, share) = match (&mut self.stage, &mut self.table) {
            (Stage::Shortlisting, None) => {
                self.start_choosing(drawn::objectives(&self.case)?, self.request.open.clone());
                (1, 1.0)
            }
            (Stage::Shortlisting, Some(table)) => match table.shortlist(&self.request.open, self.count) {
                Ok(places) => {
                    self.stage = Stage::Tracing(places);
                    (0, 1.0)
                }
                Err(share) => (0, share),
            },
            (Stage::Tracing(places), Some(table)) => {
                let needed = [&places[..], &self.request.kept, &self.request.existing].concat();
                let lacking = table.fill(&needed);
                if lacking == 0 {
                    let (objectives, places) = (table.objectives(), std::mem::take(places));
                    self.start_choosing(objectives, places);
                }
                (1, 1.0 - lacking as f64 / needed.len() as f64)
            }
            (Stage::Tracing(_), None) => unreachable!("a drawing has nothing to trace"),
            (Stage::Choosing(search), _) => match search.advance(self.count) {
                Some(progress) => progress,
                None => return Ok(self.answer()),
            },
        };
        self.progress = SHARES[..stage].iter().sum::<f64>() + SHARES[stage] * share;
        Ok(None)
    }

    fn start_choosing(&mut self, objectives: Objectives, places: Vec<usize>) {
        // A lone source needs no finding, but must still be noticed.
        let is_detect = self.request.goal == Goal::Detect || sources(&self.case).len() == 1;
        let goal = if is_detect { &objectives.detect } else { &objectives.locate };
        let start = goal.with(&self.request.kept);
        let greedy = Greedy::new(start.copy(), &places);
        self.stage = Stage::Choosing(Box::new(Search { objectives, start, places, greedy, swaps: None }));
    }

    fn answer(&self) -> Option<Placement> {
        let Stage::Choosing(search) = &self.stage else { return None };
        let mut tally = self.tally(search);
        Greedy::new(search.start.copy(), &search.swaps.as_ref()?.set)
            .take(self.count)
            .into_iter()
            .for_each(|place| tally.add(place));
        Some(tally.placement())
    }

    /// The greedy choices of 1, 2, … `most` sensors, which swaps may yet improve. There are none until the table is full.
    pub fn drafts(&mut self, most: usize) -> Vec<Placement> {
        if let Stage::Choosing(search) = &mut self.stage {
            (search.greedy.order.len()..most.min(search.places.len())).for_each(|_| search.greedy.pick());
        }
        let Stage::Choosing(search) = &self.stage else { return Vec::new() };
        let mut tally = self.tally(search);
        let draft = |&place: &usize| {
            tally.add(place);
            tally.placement()
        };
        search.greedy.order.iter().take(most).map(draft).collect()
    }

    fn tally<'a>(&'a self, search: &'a Search) -> Tally<'a> {
        let (mut assumptions, warnings) = match &self.table {
            Some(table) => (table.assumptions(), table.warnings.clone()),
            None => {
                (vec!["The paper's model: one pour at each node alike, read without error.".to_owned()], Vec::new())
            }
        };
        let (tried, open) = (search.places.len(), self.request.open.len());
        if tried < open {
            assumptions.push(format!("Of the {open} places, the {tried} that between them see most were tried."));
        }
        Tally::new(&self.case, &search.objectives, &self.request, [assumptions, warnings])
    }
}

fn has_same_spills(one: &Case, other: &Case) -> bool {
    let has_same_water = match (&one.epanet, &other.epanet) {
        (Some(one), Some(other)) => one.inp == other.inp && one.bundled == other.bundled,
        (None, None) => one.pipes == other.pipes && one.steps() == other.steps(),
        _ => false,
    };
    let settings = |case: &Case| (case.solver.trust, case.solver.seed);
    has_same_water && one.nodes == other.nodes && settings(one) == settings(other)
}

impl Search {
    /// Returns its stage and how far through that it is, or None if there was nothing left to do.
    fn advance(&mut self, count: usize) -> Option<(usize, f64)> {
        match &mut self.swaps {
            None if self.greedy.order.len() < count => self.greedy.pick(),
            None => {
                let most_gains = AFFORDABLE / self.objectives.sources.len() as f64;
                self.swaps.insert(Swaps::new(&self.greedy.order[..count])).enumerate(
                    &*self.start,
                    &self.places,
                    most_gains,
                );
            }
            Some(swaps) if swaps.is_done() => return None,
            Some(swaps) => swaps.advance(&*self.start, &self.places),
        }
        let picked = self.greedy.order.len() as f64 / count as f64;
        Some(self.swaps.as_ref().map_or((2, picked), |swaps| (3, swaps.progress())))
    }
}
