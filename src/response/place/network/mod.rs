//! The table of spills against places on an EPANET network, from the dilution method's transport.

mod assumptions;
mod likeness;
mod shortlist;
mod sighting;
mod spills;

use std::rc::Rc;

use super::objective::{Impact, Objectives, sources};
use crate::case::Case;
use crate::dice::Dice;
use crate::dilution::{Chemistry, Place, Transport, Water, grain};
use crate::error::{Result, refuse};
use crate::flow::Hydraulics;
use crate::words;
use assumptions::{DAY_S, FEWEST_POSITIVES, HORIZON_S, LENGTH_S, STEP_S, STRENGTH};
use likeness::Likeness;
use shortlist::Glimpses;
use sighting::Sighting;
use spills::{Spills, deal};

/// The model time up to which flows are needed.
pub const SPAN_S: f64 = DAY_S + HORIZON_S;
/// Hydraulics that halt sooner than this leave no room for a spill to start and travel.
const SHORTEST_SPAN_S: f64 = 4.0 * 3600.0;

/// Only one reading in this many is traced. Each one between reads as a traced one would of a spill that much earlier.
const STRIDE: usize = 3;
/// Readings that are traced together, and share the tracing of the tanks.
const READINGS_A_BATCH: usize = 2600;
/// The parcels that a reading may take: this many for each node, within these bounds.
const PARCELS_A_NODE: usize = 2;
const PARCELS: [usize; 2] = [200, 1000];
/// A network with more places has a shortlist of the second number.
const MOST_PLACES: usize = 400;
const SHORTLIST: usize = 240;
/// The shortlist is chosen by a sample of the sources.
const GLIMPSED_SOURCES: usize = 400;

pub struct Table {
    water: Water,
    span_s: f64,
    horizon_s: f64,
    timing_error: f32,
    source_count: usize,
    spills: Spills,
    glimpses: Glimpses,
    /// By place, once it has been traced.
    columns: Vec<Option<Rc<[Sighting]>>>,
    pub warnings: Vec<String>,
}

impl Table {
    pub fn new(case: &Case, hydraulics: Hydraulics) -> Result<Self> {
        if hydraulics.kinds.len() != case.nodes.len() {
            refuse!("These flows are of another network than the case's.");
        }
        let span_s = hydraulics.halted_at.map_or(SPAN_S, |halt| (halt - STRIDE as f64 * STEP_S).min(SPAN_S));
        let mut warnings = hydraulics.warnings.clone();
        if let Some(halt) = hydraulics.halted_at.filter(|_| span_s < SPAN_S) {
            let (halt, advice) = (words::clock(halt), "Raise Trials in [OPTIONS], or set Unbalanced Continue.");
            if span_s < SHORTEST_SPAN_S {
                refuse!("The hydraulics did not balance at {halt}, which is too soon to follow spills. {advice}");
            }
            warnings.push(format!("The hydraulics stop at {halt}, so spills are followed only until then. {advice}"));
        }
        if (0..hydraulics.times.len()).all(|period| hydraulics.flows_in(period).iter().all(|&flow| flow == 0.0)) {
            refuse!(
                "No water flows in this network, so no sensor would see a spill. Check its demands and closed pipes."
            );
        }
        let (water, sources) = (Water::new(hydraulics, 0.0, grain(STEP_S)), sources(case));
        let horizon_s = (HORIZON_S * span_s / SPAN_S / STEP_S).floor() * STEP_S;
        let mut dice = Dice::new(case.solver.seed.unwrap_or(0), "placement");
        let glimpsed = deal(&mut Vec::new(), &sources, sources.len().min(GLIMPSED_SOURCES), &mut dice);
        Ok(Self {
            spills: Spills::new(&water, &sources, span_s - horizon_s, &mut dice),
            glimpses: Glimpses { sources: glimpsed, seen: Vec::new() },
            columns: vec![None; case.nodes.len()],
            timing_error: assumptions::timing_error(case.solver.trust.unwrap_or_default()),
            source_count: sources.len(),
            water,
            span_s,
            horizon_s,
            warnings,
        })
    }

    /// Those of `open` to choose `count` among. Until that is known, it does a piece of the work and returns its progress.
    pub fn shortlist(&mut self, open: &[usize], count: usize) -> std::result::Result<Vec<usize>, f64> {
        let (done, all) = (self.glimpses.seen.len(), self.columns.len());
        if open.len() <= MOST_PLACES.max(2 * count) {
            return Ok(open.to_vec());
        }
        if done == all {
            return Ok(self.glimpses.shortlist(open, SHORTLIST.max(2 * count)));
        }
        let batch = done..all.min(done + READINGS_A_BATCH / Glimpses::READINGS_A_PLACE);
        let transport =
            self.trace(Glimpses::readings(batch.clone(), self.span_s), self.glimpses.sources.iter().copied());
        self.glimpses.extend(&transport, batch.len(), self.span_s, self.horizon_s);
        Err(batch.end as f64 / all as f64)
    }

    /// Fills in a batch of the columns that `places` lack, and returns how many they still do.
    pub fn fill(&mut self, places: &[usize]) -> usize {
        let mut lacking: Vec<_> = places.iter().copied().filter(|&place| self.columns[place].is_none()).collect();
        // Nodes that are near in the file tend to see the same sources, so that a batch has few to sum.
        crate::sort::sort_by_key(&mut lacking, |&place| place);
        lacking.dedup();
        if lacking.is_empty() {
            return 0;
        }
        let traced = (self.span_s / STEP_S) as usize / STRIDE + 1;
        let batch = &lacking[..lacking.len().min(READINGS_A_BATCH / traced)];
        let time = |at: usize| (at * STRIDE) as f64 * STEP_S;
        let readings = batch.iter().flat_map(|&node| (0..traced).map(move |at| Place { node, time: time(at) }));
        let transport = self.trace(readings.collect(), self.spills.all.iter().map(|spill| spill.node));
        for (&place, column) in batch.iter().zip(self.sight(&transport, batch.len(), traced)) {
            self.columns[place] = Some(column.into());
        }
        lacking.len() - batch.len()
    }

    fn trace(&self, readings: Vec<Place>, sources: impl Iterator<Item = usize>) -> Transport {
        let mut is_kept = vec![false; self.columns.len()];
        sources.for_each(|node| is_kept[node] = true);
        let parcels = readings.len() * (PARCELS_A_NODE * self.columns.len()).clamp(PARCELS[0], PARCELS[1]);
        let transport = Transport::new(&self.water, readings, STEP_S, Chemistry::default()).roughly();
        transport.within(parcels, self.horizon_s).finished(&self.water, &|node| is_kept[node])
    }

    /// The columns of some places, each of which has `traced` readings in the transport.
    fn sight(&self, transport: &Transport, places: usize, traced: usize) -> Vec<Vec<Sighting>> {
        let (mut columns, mut phases) = (vec![Vec::new(); places], [const { Vec::new() }; STRIDE]);
        let mut record = vec![0.0; traced * STRIDE];
        for (number, spill) in self.spills.all.iter().enumerate().filter(|(_, spill)| transport.sees(spill.node)) {
            let (start, end) = (spill.dosing.start as f32, spill.dosing.end as f32);
            let mut shares = [&[][..]; STRIDE];
            for (phase, scratch) in phases.iter_mut().enumerate() {
                let earlier = phase as f32 * STEP_S as f32;
                shares[phase] = transport.fractions(spill.node, start - earlier, end - earlier, scratch);
            }
            let first = (spill.dosing.start / STEP_S).ceil() as usize;
            let watched = first..(first + (self.horizon_s / STEP_S) as usize).min(record.len());
            for (place, column) in columns.iter_mut().enumerate() {
                let mut peak = 0.0;
                for (phase, shares) in shares.iter().enumerate() {
                    for at in watched.start / STRIDE..watched.end.div_ceil(STRIDE) {
                        let level = shares[place * traced + at] * spill.strength;
                        (record[at * STRIDE + phase], peak) = (level, if level > peak { level } else { peak });
                    }
                }
                if peak > 1.0 {
                    column.extend(Sighting::of(number, &record[watched.clone()], end - start, self.timing_error));
                }
            }
        }
        columns
    }

    /// A place that has not been traced sees nothing.
    pub fn objectives(&self) -> Objectives {
        let columns: Rc<[_]> = self.columns.iter().map(|column| column.clone().unwrap_or_default()).collect();
        let onsets = |column: &Rc<[Sighting]>| column.iter().map(|seen| (seen.spill, seen.onset.time)).collect();
        let count = self.spills.all.len();
        Objectives {
            sources: self.spills.all.iter().map(|spill| spill.node).collect(),
            detect: Box::new(Impact::new(columns.iter().map(onsets).collect(), vec![self.horizon_s as f32; count])),
            horizon: self.horizon_s,
            locate: Box::new(Likeness::new(columns, count, self.spills.in_a_round, self.source_count)),
        }
    }

    /// What the figures rest on, in sentences.
    pub fn assumptions(&self) -> Vec<String> {
        let [day, horizon, shortest, longest, step] =
            [self.span_s - self.horizon_s, self.horizon_s, LENGTH_S.start, LENGTH_S.end, STEP_S].map(words::duration);
        vec![
            format!(
                "{} spills in the model's own flows, at {} alike. They start through the first {day}, last from \
                 {shortest} to {longest}, and do not decay.",
                self.spills.all.len(),
                words::count(self.source_count, "node")
            ),
            format!(
                "A dose is {} to {} times the detection limit: half the time as it leaves its node, and otherwise as \
                 it would be in 10 L/s.",
                STRENGTH.start, STRENGTH.end
            ),
            format!(
                "Sensors say yes or no every {step}, and never fail. A spill is noticed if one of them says yes \
                 {FEWEST_POSITIVES} times within {horizon}."
            ),
            format!(
                "Travel times are off by about {}%, so smaller differences tell no sources apart.",
                words::decimal(100.0 * f64::from(self.timing_error))
            ),
        ]
    }
}
