//! The table of spills against places on an EPANET network, from the dilution method's transport.

mod assumptions;
mod flows;
mod order;
mod shortlist;
mod spills;

use super::objective::{Impact, Noticed, Objectives, sources};
use crate::case::Case;
use crate::dice::Dice;
use crate::dilution::{Chemistry, Place, Transport, Water, grain};
use crate::words;
use assumptions::{ALARMS_HEEDED, FEWEST_POSITIVES, HORIZON_S, LENGTH_S, STEP_S, STRENGTH, STRIDE};
pub use flows::{Flows, SPAN_S};
use order::Order;
use shortlist::Glimpses;
use spills::{Spill, spills};

/// Readings that are traced together, and share the tracing of the tanks.
const READINGS_A_BATCH: usize = 2600;
/// The parcels that a reading may take: this many for each node, within these bounds.
const PARCELS_A_NODE: usize = 2;
const PARCELS: [usize; 2] = [200, 1000];
/// A network with more places has a shortlist of the second number.
const MOST_PLACES: usize = 400;
const SHORTLIST: usize = 240;

pub struct Table {
    water: Water,
    flows_name: String,
    span_s: f64,
    horizon_s: f64,
    timing_error: f64,
    seed: u32,
    source_count: usize,
    spills: Vec<Spill>,
    glimpses: Glimpses,
    /// By place, once it has been traced: the spills that it notices, each with the seconds that takes.
    columns: Vec<Option<Vec<(u32, f32)>>>,
    pub warnings: Vec<String>,
}

impl Table {
    pub fn new(case: &Case, Flows { hydraulics, span_s, name, warnings }: Flows) -> Self {
        let (water, sources) = (Water::new(hydraulics, 0.0, grain(STEP_S)), sources(case));
        let horizon_s = (HORIZON_S * span_s / SPAN_S / STEP_S).floor() * STEP_S;
        let seed = case.solver.seed.unwrap_or(0);
        let mut dice = Dice::new(seed, "placement");
        Self {
            glimpses: Glimpses::new(&sources, &mut dice),
            spills: spills(&water, &sources, span_s - horizon_s, &mut dice),
            columns: vec![None; case.nodes.len()],
            timing_error: assumptions::timing_error(case.solver.trust.unwrap_or_default()),
            source_count: sources.len(),
            flows_name: name,
            water,
            span_s,
            horizon_s,
            seed,
            warnings,
        }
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
        let transport = self.trace(readings.collect(), self.spills.iter().map(|spill| spill.node));
        for (&place, column) in batch.iter().zip(self.sight(&transport, batch.len(), traced)) {
            self.columns[place] = Some(column);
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
    fn sight(&self, transport: &Transport, places: usize, traced: usize) -> Vec<Vec<(u32, f32)>> {
        let (mut columns, mut phases) = (vec![Vec::new(); places], [const { Vec::new() }; STRIDE]);
        for (number, spill) in self.spills.iter().enumerate().filter(|(_, spill)| transport.sees(spill.node)) {
            let (start, end) = (spill.dosing.start as f32, spill.dosing.end as f32);
            let mut shares = [&[][..]; STRIDE];
            for (phase, scratch) in phases.iter_mut().enumerate() {
                let earlier = phase as f32 * STEP_S as f32;
                shares[phase] = transport.fractions(spill.node, start - earlier, end - earlier, scratch);
            }
            let first = (spill.dosing.start / STEP_S).ceil() as usize;
            let watched = first..(first + (self.horizon_s / STEP_S) as usize).min(traced * STRIDE);
            let limit = spill.strength.recip();
            for (place, column) in columns.iter_mut().enumerate() {
                let mut positives =
                    watched.clone().filter(|at| shares[at % STRIDE][place * traced + at / STRIDE] > limit);
                if let (Some(onset), Some(_)) = (positives.next(), positives.nth(FEWEST_POSITIVES - 2)) {
                    column.push((number as u32, (onset as f64 * STEP_S - spill.dosing.start) as f32));
                }
            }
        }
        columns
    }

    /// A place that has not been traced sees nothing.
    pub fn objectives(&self) -> Objectives {
        let onsets: Noticed = self.columns.iter().map(|column| column.clone().unwrap_or_default()).collect();
        let blurred = |(place, column): (usize, &Vec<(u32, f32)>)| {
            let mut dice = Dice::new(self.seed, &format!("timing at {place}"));
            let mut reading = |time: f32| (f64::from(time) * dice.factor(self.timing_error) / STEP_S).floor() as f32;
            column.iter().map(|&(spill, time)| (spill, reading(time))).collect()
        };
        let count = self.spills.len();
        Objectives {
            sources: self.spills.iter().map(|spill| spill.node).collect(),
            locate: Box::new(Order::new(onsets.iter().enumerate().map(blurred).collect(), count, self.source_count)),
            detect: Box::new(Impact::new(onsets, vec![self.horizon_s as f32; count])),
            horizon: self.horizon_s,
        }
    }

    /// What the figures rest on, in sentences.
    pub fn assumptions(&self) -> Vec<String> {
        let [day, horizon, shortest, longest, step] =
            [self.span_s - self.horizon_s, self.horizon_s, LENGTH_S.start, LENGTH_S.end, STEP_S].map(words::duration);
        vec![
            format!(
                "{} spills at {} alike, in {}. They start through the first {day}, last from {shortest} to \
                 {longest}, and do not decay.",
                self.spills.len(),
                words::count(self.source_count, "node"),
                self.flows_name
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
                "A source is told by the order of its first {ALARMS_HEEDED} alarms, with travel times \
                 that are off by about {}%.",
                words::decimal(100.0 * self.timing_error)
            ),
        ]
    }
}
