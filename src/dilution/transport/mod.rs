//! How much of any spill is in the water at a list of places.
//!
//! A tank remembers everything, which would tie each place to every earlier time. So traces stop at tanks, each tank's
//! inflow is traced as places of its own, and its contents are worked out for each spill.

mod parcel;
mod reach;
pub mod water;

use crate::error::refuse;
use crate::{Hydraulics, NodeKind, Result};
use reach::Reach;
use water::{Coarseness, FINEST_SHARE, Place, Water};

/// Traces grow coarser as needed to keep to about this many parcels, of some 16 bytes each.
const MOST_PARCELS: usize = 10_000_000;
/// A tank blurs what enters it, so its inflow is traced this many times more coarsely, on as much less of the budget.
const INFLOW_THRIFT: usize = 4;
/// A tank's history has at most this many intervals, of at most 5 minutes where that allows.
const MOST_INTERVALS: f64 = 600.0;

/// How a dose enters the water, and what becomes of it there.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Chemistry {
    /// Without this, the water that leaves the source has a concentration of 1. With it, the dose is a mass rate: that
    /// which would give this flow, in cubic feet a second, a concentration of 1.
    pub mass_rate: Option<f32>,
    /// First-order decay.
    pub decay_per_s: f32,
}

/// A trickle is not made more than this many times as strong as the flow that a mass rate is given by.
const MOST_CONCENTRATED: f32 = 100.0;

#[derive(Debug)]
struct Tank {
    /// By interval: the share of the contents that is replaced, and the place that stands for the inflow.
    fills: Vec<(f32, u32)>,
    /// By interval: the places that drew on the contents at its start, and their shares.
    draws: Vec<Vec<(u32, f32)>>,
}

/// Times here are seconds since the water's earliest.
#[derive(Debug)]
pub struct Transport {
    /// Those asked for, and then the tanks' inflows.
    places: Vec<Place>,
    asked: usize,
    traced: usize,
    reaches: Vec<Reach>,
    tanks: Vec<Tank>,
    tank_of: Vec<Option<usize>>,
    interval_s: f64,
    intervals: usize,
    coarseness: Coarseness,
    parcels: usize,
    most_parcels: usize,
    chemistry: Chemistry,
}

impl Transport {
    pub fn new(water: &Water, places: Vec<Place>, step_s: f64, chemistry: Chemistry) -> Self {
        let span = places.iter().map(|place| place.time - water.earliest).fold(0.0, f64::max);
        let interval_s = step_s.min(300.0).max(span / MOST_INTERVALS);
        Self {
            asked: places.len(),
            places,
            traced: 0,
            reaches: vec![Reach::default(); water.node_count()],
            tanks: Vec::new(),
            tank_of: vec![None; water.node_count()],
            interval_s,
            intervals: (span / interval_s) as usize + 2,
            coarseness: Coarseness::FINEST,
            parcels: 0,
            most_parcels: MOST_PARCELS,
            chemistry,
        }
    }

    /// A cheaper trace, for flows whose timing is uncertain anyway. Call it before any tracing.
    pub fn roughly(self) -> Self {
        let (interval_s, intervals) = (3.0 * self.interval_s, self.intervals / 3 + 2);
        Self { interval_s, intervals, most_parcels: 1_500_000, coarseness: self.coarseness.times(8.0), ..self }
    }

    /// Traces everything at once, keeping only the parcels of the nodes that `is_kept`.
    pub fn finished(mut self, water: &Water, is_kept: &dyn Fn(usize) -> bool) -> Self {
        while !self.is_done() {
            self.advance(water, is_kept);
        }
        self
    }

    pub fn place_count(&self) -> usize {
        self.places.len()
    }

    pub fn is_done(&self) -> bool {
        self.traced == self.places.len()
    }

    pub fn progress(&self) -> f64 {
        self.traced as f64 / self.places.len().max(1) as f64
    }

    /// Traces one more place.
    pub fn advance(&mut self, water: &Water, is_kept: &dyn Fn(usize) -> bool) {
        let (place, before) = (self.traced as u32, self.parcels);
        let is_inflow = self.traced >= self.asked;
        let thrift = if is_inflow { INFLOW_THRIFT } else { 1 };
        let (from, Chemistry { mass_rate, decay_per_s }) = (self.places[self.traced], self.chemistry);
        water.trace(from, is_inflow, self.coarseness.times(thrift as f32), |passed, parcel, flow| {
            let parcel = if decay_per_s > 0.0 {
                parcel.part((decay_per_s * (passed.time - from.time) as f32).exp())
            } else {
                parcel
            };
            let time = (passed.time - water.earliest) as f32;
            self.parcels += 1;
            if is_kept(passed.node) {
                let strength = mass_rate.map_or(1.0, |rate| (rate / flow).min(MOST_CONCENTRATED));
                self.reaches[passed.node].push(place, time, parcel.part(strength));
            }
            if water.hydraulics.kinds[passed.node] == NodeKind::Tank {
                self.draw(water, passed, place, parcel.share);
            }
        });
        self.traced += 1;
        let allowance = self.allowance() / thrift;
        self.coarseness = self.coarseness.times(match self.parcels - before {
            made if made > 2 * allowance => 1.2,
            made if made < allowance => 0.8,
            _ => 0.97,
        });
    }

    /// A place's even part of the parcels that are left. Old water takes more than young, so a place may take twice
    /// that, and a minimum keeps the last places from being starved.
    fn allowance(&self) -> usize {
        let from = |first: usize| {
            self.asked.saturating_sub(first) + (self.places.len() - self.asked.max(first)) / INFLOW_THRIFT + 1
        };
        (self.most_parcels.saturating_sub(self.parcels) / from(self.traced)).max(self.most_parcels / from(0) / 2)
    }

    fn draw(&mut self, water: &Water, from: Place, place: u32, share: f32) {
        let tank = match self.tank_of[from.node] {
            Some(known) => known,
            None => self.add_tank(water, from.node),
        };
        // Another tank's inflow must not depend on the end of the interval that it is in.
        let rounding = if (place as usize) < self.asked { 0.5 } else { 0.0 };
        let interval = ((from.time - water.earliest) / self.interval_s + rounding) as usize;
        let draws = &mut self.tanks[tank].draws[interval.min(self.intervals - 1)];
        match draws.last_mut() {
            Some((last, total)) if *last == place => *total += share,
            _ => draws.push((place, share)),
        }
    }

    fn add_tank(&mut self, water: &Water, node: usize) -> usize {
        let hydraulics = &water.hydraulics;
        let mut fill = |interval: usize| {
            let start = water.earliest + interval as f64 * self.interval_s;
            let (mut turnover, mut largest) = (0.0, (0.0, start));
            for (period, span) in hydraulics.periods_in(start..start + self.interval_s) {
                let (inflow, outflow) = water.throughput(node, period);
                let middle = (span.start + span.end) / 2.0;
                let entering = f64::from(inflow) * (span.end - span.start);
                let risen = f64::from(inflow - outflow) * (middle - hydraulics.times[period]).max(0.0);
                turnover += entering / (hydraulics.tank_volume(node, period) + risen).max(1e-6);
                largest = if entering > largest.0 { (entering, middle) } else { largest };
            }
            self.places.extend((turnover > 0.0).then_some(Place { node, time: largest.1 }));
            (1.0 - (-turnover).exp() as f32, self.places.len() as u32 - 1)
        };
        let fills = (0..self.intervals).map(&mut fill).collect();
        self.tanks.push(Tank { fills, draws: vec![Vec::new(); self.intervals] });
        *self.tank_of[node].insert(self.tanks.len() - 1)
    }

    /// Whether any of a node's water reaches a place or a tank on the way to one.
    pub fn sees(&self, node: usize) -> bool {
        self.reaches[node].last_place().is_some()
    }

    pub fn feeds_a_tank(&self, node: usize) -> bool {
        self.reaches[node].last_place().is_some_and(|place| place >= self.asked)
    }

    pub fn reach(&self, node: usize) -> &Reach {
        &self.reaches[node]
    }

    /// For each place asked for, the share of its water that left `node` from `start` until `end`.
    pub fn fractions<'a>(&self, node: usize, start: f32, end: f32, scratch: &'a mut Vec<f32>) -> &'a [f32] {
        scratch.clear();
        scratch.resize(self.places.len() + self.tanks.len(), 0.0);
        let (fractions, contents) = scratch.split_at_mut(self.places.len());
        if self.reaches[node].write_shares(start, end, fractions).is_some_and(|last| last >= self.asked) {
            self.mix_tanks((f64::from(start) / self.interval_s) as usize, fractions, contents);
        }
        &scratch[..self.asked]
    }

    fn mix_tanks(&self, first_interval: usize, fractions: &mut [f32], contents: &mut [f32]) {
        let surviving = (-self.chemistry.decay_per_s * self.interval_s as f32).exp();
        for interval in first_interval..self.intervals {
            for (tank, &content) in self.tanks.iter().zip(&*contents).filter(|(_, content)| **content > FINEST_SHARE) {
                tank.draws[interval].iter().for_each(|&(place, share)| fractions[place as usize] += share * content);
            }
            for (tank, content) in self.tanks.iter().zip(&mut *contents) {
                let (turnover, inflow) = tank.fills[interval];
                *content = surviving * (*content + turnover * (fractions[inflow as usize] - *content));
            }
        }
    }
}

/// The dilution model's transport alone: for each node and model time in `places`, the share of the water there that
/// left `source` during the model times `dosing`. Nodes are positions in the network.
pub fn spill_fractions(
    hydraulics: Hydraulics,
    source: usize,
    dosing: std::ops::Range<f64>,
    places: &[(usize, f64)],
    step_s: f64,
) -> Result<Vec<f32>> {
    let count = hydraulics.kinds.len();
    if source >= count
        || !(step_s > 0.0 && step_s.is_finite())
        || places.iter().any(|&(node, time)| node >= count || !time.is_finite())
    {
        refuse!("The nodes must be positions in the network, the times finite, and the step positive.");
    }
    let water = Water::new(hydraulics, 0.0, crate::dilution::evidence::record::grain(step_s));
    let places = places.iter().map(|&(node, time)| Place { node, time }).collect();
    let is_kept = |node| node == source;
    let transport = Transport::new(&water, places, step_s, Chemistry::default()).finished(&water, &is_kept);
    Ok(transport.fractions(source, dosing.start as f32, dosing.end as f32, &mut Vec::new()).to_vec())
}
