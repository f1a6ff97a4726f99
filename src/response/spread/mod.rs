//! How far the spill has gone and will go: spills are drawn from the posterior, and each is carried forward in the
//! flows of its own member of the ensemble.

mod carry;
mod draws;
mod figures;
mod summary;
mod tally;
mod vessels;
mod wording;

use std::rc::Rc;

use super::assumptions::{AHEAD_S, LITRES_A_HEAD};
use crate::case::Case;
use crate::dilution::{Draw, Pour, Water};
use crate::error::{Result, refuse};
use crate::flow::Hydraulics;
use crate::solver::Solver;
use carry::Carrier;
pub(super) use figures::people;
pub use figures::{Arrival, Exposure, Spread, Toll};
use tally::Tally;
use vessels::LANES;

/// Water is moved this many seconds at a time, or more if that would take too many moves, or moves times nodes.
const SHORTEST_MOVE_S: f64 = 60.0;
const MOST_MOVES: f64 = 3000.0;
const FEWEST_MOVES: f64 = 500.0;
const NODE_MOVES: f64 = 2e6;

/// Works out the [`Spread`] of an answer in small pieces. It keeps nothing of the solver but its flows.
pub struct Spreading {
    /// By member. They hold until `handover_s`, and `ahead` from then on.
    waters: Vec<Rc<Water>>,
    ahead: Option<Water>,
    handover_s: f64,
    move_s: f64,
    /// By member, and within each by start.
    draws: Vec<Draw>,
    /// These are carried beside some of the draws.
    alarms: Vec<(Pour, f64)>,
    /// The draws before this one are finished, and the carrier has the next few.
    finished: usize,
    carrier: Option<(Carrier, usize)>,
    tally: Tally,
    assumes_spill: bool,
    /// What the draws' shares are multiplied by.
    chance: f32,
}

impl Case {
    /// The model time at which the forecast of the spread ends: twelve hours after the last reading.
    pub fn forecast_end_s(&self) -> f64 {
        self.time_of(self.steps().max(1) as i32 - 1).unwrap_or(0.0) + AHEAD_S
    }
}

impl Spreading {
    /// Prepares to follow the solver's present answer. `ahead` is the model's flows up to [`Case::forecast_end_s`].
    /// Without it, the forecast ends at [`Case::horizon_s`].
    pub fn new(solver: &Solver, ahead: Option<Hydraulics>) -> Result<Self> {
        let Some(belief) = solver.belief() else {
            refuse!("Only the dilution method says how far a spill has gone, and it needs an EPANET network.");
        };
        let (case, answer, waters) = (solver.case(), solver.posterior(), belief.waters());
        let model = &waters[0].hydraulics;
        if ahead.as_ref().is_some_and(|ahead| ahead.kinds != model.kinds || ahead.link_volumes != model.link_volumes) {
            refuse!("The flows for the forecast are not those of the case's network.");
        }
        let solved_s = |flows: &Hydraulics, asked_s: f64| flows.halted_at.map_or(asked_s, |halt| halt.min(asked_s));
        let handover_s = solved_s(model, case.horizon_s());
        let until_s = ahead.as_ref().map_or(handover_s, |ahead| solved_s(ahead, case.forecast_end_s()));
        let now_s = (case.forecast_end_s() - AHEAD_S).min(until_s);

        let draws = if case.positives() > 0 { draws::drawn(case, &belief, &answer) } else { Vec::new() };
        let tally = Tally::new(case, &draws, now_s, until_s);
        let moves = (NODE_MOVES / case.nodes.len() as f64).clamp(FEWEST_MOVES, MOST_MOVES);
        let move_s = ((until_s - tally.first_s()) / moves).max(SHORTEST_MOVE_S.min(case.step_s.unwrap_or(60.0)));
        let assumes_spill = answer.assumes_spill() || !answer.is_alarm();
        Ok(Self {
            ahead: ahead.map(|flows| Water::new(flows, 0.0, SHORTEST_MOVE_S)),
            waters,
            handover_s,
            move_s,
            alarms: draws::as_read(case, move_s)?,
            draws,
            finished: 0,
            carrier: None,
            tally,
            assumes_spill,
            chance: if assumes_spill { 1.0 } else { answer.contamination as f32 },
        })
    }

    /// Does one piece of work. Returns whether none is left.
    pub fn advance(&mut self) -> bool {
        let waiting = &self.draws[self.finished..];
        let Some(Draw { member, .. }) = waiting.first() else { return true };
        let own = &*self.waters[*member];
        let (carrier, lanes) = self.carrier.get_or_insert_with(|| {
            let batch = waiting.iter().take(LANES).take_while(|draw| draw.member == *member).enumerate();
            let pours = batch.clone().flat_map(|(lane, draw)| {
                let alarms = draws::believed(&self.alarms, self.finished + lane);
                draw.pours.iter().copied().chain(alarms).map(move |pour| (lane, pour))
            });
            (Carrier::new(own, pours.collect()), batch.count())
        });
        // A copy that halted gives way to the model sooner.
        let is_own = carrier.time_s < own.hydraulics.halted_at.unwrap_or(f64::MAX).min(self.handover_s);
        let water = if is_own { own } else { self.ahead.as_ref().unwrap_or(&self.waters[0]) };
        let (from_s, first, tally) = (carrier.time_s, self.finished, &mut self.tally);
        let (column, column_end_s) = tally.column_after(from_s);
        let to_s = (from_s + self.move_s).min(column_end_s);
        carrier.advance(water, to_s, |node, over| tally.note(first, node, over, column, (from_s + to_s) / 2.0));
        if carrier.time_s >= tally.until_s {
            tally.end_batch();
            self.finished += *lanes;
            self.carrier = None;
        }
        self.finished == self.draws.len()
    }

    /// From 0 to 1.
    pub fn progress(&self) -> f64 {
        if self.draws.is_empty() { 1.0 } else { self.finished as f64 / self.draws.len() as f64 }
    }

    /// Works to the end, and sums up. `case` is the solver's, or differs from it only in what no answer depends on,
    /// such as its litres a head.
    pub fn finish(&mut self, case: &Case) -> Result<Spread> {
        if case.nodes.len() != self.waters[0].node_count() {
            refuse!("The spread was worked out for another network.");
        }
        while !self.advance() {}
        let outcome = summary::Outcome {
            tally: &self.tally,
            draws: &self.draws,
            water: self.ahead.as_ref().unwrap_or(&self.waters[0]),
            assumes_spill: self.assumes_spill,
            chance: self.chance,
        };
        Ok(outcome.summarise(case.litres_a_head.unwrap_or(LITRES_A_HEAD)).worded(case))
    }
}
