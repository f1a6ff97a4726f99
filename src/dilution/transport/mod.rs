//! How much of any spill is in the water at a list of places.
//!
//! A tank that mixes remembers everything, which would tie each place to every earlier time. So traces stop there,
//! its inflow is traced as places of its own, and its contents are worked out for each spill.

mod parcel;
mod reach;
mod repeats;
mod tanks;
mod trace;
pub mod water;

use serde::{Deserialize, Serialize};
use wide::f32x4;

use crate::error::{Result, refuse};
use crate::flow::Hydraulics;
use parcel::{Parcel, lesser};
use reach::{Departure, Rate, Reach, Return};
use repeats::Repeats;
use tanks::Tanks;
use trace::{Coarseness, Trace};
use water::{Place, Water};

/// How much a transport may spend.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
struct Budget {
    /// Traces grow coarser as needed to keep to about this many parcels, of some 20 bytes each.
    parcels: usize,
    finest: Coarseness,
}

const FINE: Budget = Budget { parcels: 7_000_000, finest: Coarseness(1.0) };
const ROUGH: Budget = Budget { parcels: 1_500_000, finest: Coarseness(8.0) };
/// A rough transport's tanks have intervals this many times as long.
const ROUGH_INTERVALS: f64 = 3.0;
/// Water that passes a node on its way from a tank may be dosed twice if it is under this share of what a place draws.
const LEAST_RETURN: f32 = 0.02;
/// A tank blurs what enters it, so its inflow is traced this many times more coarsely, on as much less of the budget.
const INFLOW_THRIFT: usize = 4;
/// A tank's history has at most this many intervals, of at most 5 minutes where that allows.
const MOST_INTERVALS: f64 = 600.0;

/// How a dose enters the water, and what becomes of it there.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
pub struct Chemistry {
    /// Without this, the water that leaves the source has a concentration of 1. With it, the dose is a mass rate: that
    /// which would give this flow, in cubic feet a second, a concentration of 1.
    pub mass_rate: Option<f32>,
    /// First-order decay.
    pub decay_per_s: f32,
    /// How a mass rate changes, in a straight line about its mean: at 1 it rises from nothing, and at -1 it dies away.
    pub trend: f32,
}

/// A trickle is not made more than this many times as strong as the flow that a mass rate is given by.
pub const MOST_CONCENTRATED: f32 = 100.0;

/// Times here are seconds since the water's earliest.
#[derive(Debug, Serialize, Deserialize)]
pub struct Transport {
    /// Those asked for, and then the tanks' inflows.
    places: Vec<Place>,
    asked: usize,
    traced: usize,
    reaches: Vec<Reach>,
    tanks: Tanks,
    #[serde(skip)]
    trace: Trace,
    #[serde(skip)]
    repeats: Repeats,
    budget: Budget,
    coarseness: Coarseness,
    parcels: usize,
    chemistry: Chemistry,
}

impl Transport {
    pub fn new(water: &Water, places: Vec<Place>, step_s: f64, chemistry: Chemistry) -> Self {
        let span = places.iter().map(|place| place.time - water.earliest).fold(0.0, f64::max);
        Self {
            asked: places.len(),
            places,
            traced: 0,
            reaches: vec![Reach::default(); water.node_count()],
            tanks: Tanks::new(water.node_count(), step_s.min(300.0).max(span / MOST_INTERVALS)),
            trace: Trace::default(),
            repeats: Repeats::default(),
            budget: FINE,
            coarseness: FINE.finest,
            parcels: 0,
            chemistry,
        }
    }

    /// A cheaper trace, for flows whose timing is uncertain anyway. Call it before any tracing.
    pub fn roughly(mut self) -> Self {
        self.tanks.interval_s *= ROUGH_INTERVALS;
        Self { budget: ROUGH, coarseness: ROUGH.finest, ..self }
    }

    /// With another budget of parcels, and for no water older than `age_s`. Call it before any tracing.
    pub fn within(mut self, parcels: usize, age_s: f64) -> Self {
        self.trace.most_age_s = Some(age_s);
        Self { budget: Budget { parcels, ..self.budget }, ..self }
    }

    /// Traces everything at once, keeping only the parcels of the nodes that `is_kept`.
    pub fn finished(mut self, water: &Water, is_kept: &dyn Fn(usize) -> bool) -> Self {
        while !self.is_done() {
            self.advance(water, is_kept);
        }
        self
    }

    pub fn is_done(&self) -> bool {
        self.traced == self.places.len()
    }

    pub fn progress(&self) -> f64 {
        self.traced as f64 / self.places.len().max(1) as f64
    }

    /// Traces one more place.
    pub fn advance(&mut self, water: &Water, is_kept: &dyn Fn(usize) -> bool) {
        let is_inflow = self.traced >= self.asked;
        let (thrift, finest) = (if is_inflow { INFLOW_THRIFT } else { 1 }, self.budget.finest);
        let inflow_over_s = is_inflow.then_some(self.tanks.interval_s as f32);
        self.trace.follow(water, self.places[self.traced], inflow_over_s, self.coarseness.times(thrift as f32, finest));
        // Each growth of wasm's memory sets off a garbage collection, so it is made to grow in a few large steps.
        drop(std::hint::black_box(Vec::<f32>::with_capacity(self.parcels)));
        self.keep_trace(water, is_kept);
        self.parcels += self.trace.order.len();
        self.traced += 1;
        let allowance = self.allowance() / thrift;
        let change = match self.trace.order.len() {
            made if made > 2 * allowance => 1.2,
            made if made < allowance => 0.8,
            _ => 0.97,
        };
        self.coarseness = self.coarseness.times(change, finest);
        if self.is_done() {
            self.close();
        }
    }

    fn keep_trace(&mut self, water: &Water, is_kept: &dyn Fn(usize) -> bool) {
        let (place, Chemistry { mass_rate, decay_per_s, .. }) = (self.traced as u32, self.chemistry);
        let (now, interval_s) = (self.places[self.traced].time - water.earliest, self.tanks.interval_s);
        // Another tank's inflow must not depend on the end of the interval that it is in.
        let rounding = if self.traced < self.asked { 0.5 } else { 0.0 };
        let interval = |age: f32| ((now - f64::from(age)) / interval_s + rounding) as usize;
        let time = |age: f32| (now - f64::from(age)) as f32;
        let surviving = |age: f32| if decay_per_s > 0.0 { (-decay_per_s * age).exp() } else { 1.0 };

        let (visits, mut drawn) = (&self.trace.visits, 0.0);
        for visit in visits.iter().filter(|visit| visit.is_draw) {
            let draw = (place, visit.parcel.share * surviving(visit.age));
            self.tanks.draw(water, visit.node as usize, interval(visit.age), draw, &mut self.places);
            drawn += visit.parcel.share;
        }
        if mass_rate.is_none() {
            self.repeats.find(&self.trace, water.node_count());
        }
        for &at in &self.trace.order {
            let visit = &visits[at as usize];
            if !is_kept(visit.node as usize) {
                continue;
            }
            let (reach, parcel) = (&mut self.reaches[visit.node as usize], visit.parcel.part(surviving(visit.age)));
            if let Some(rate) = mass_rate {
                let parcel = parcel.part(lesser(rate / visit.flow, MOST_CONCENTRATED));
                reach.push(place, Departure::new(time(visit.age), parcel, None));
                continue;
            }
            let again = visits.get(self.repeats.next_passes[at as usize] as usize).map(|next| time(next.age));
            reach.push(place, Departure::new(time(visit.age), parcel, again));
            let origin = self.repeats.origins[at as usize];
            if origin.share > LEAST_RETURN * drawn
                && let Some(tank) = self.tanks.position(origin.tank as usize)
            {
                let stored = Parcel { share: origin.share * surviving(origin.age), ..parcel };
                let departure = Departure::new(time(visit.age), stored, again);
                reach.returns.push(Return { place, tank, interval: interval(origin.age) as u32, departure });
            }
        }
    }

    /// A place's even part of the parcels that are left. Old water takes more than young, so a place may take twice
    /// that, and a minimum keeps the last places from being starved.
    fn allowance(&self) -> usize {
        let from = |first: usize| {
            self.asked.saturating_sub(first) + (self.places.len() - self.asked.max(first)) / INFLOW_THRIFT + 1
        };
        (self.budget.parcels.saturating_sub(self.parcels) / from(self.traced)).max(self.budget.parcels / from(0) / 2)
    }

    /// Finds the tanks that each node's water reaches, and frees what only tracing needs.
    fn close(&mut self) {
        (self.trace, self.repeats) = Default::default();
        let filled =
            |place: u32| self.tanks.position(self.places[place as usize].node).filter(|_| place as usize >= self.asked);
        let onward = self.tanks.onward(filled);
        for reach in &mut self.reaches {
            let (mut is_reached, mut waiting) = (vec![false; onward.len()], Vec::new());
            waiting.extend(reach.places().map_while(filled));
            while let Some(tank) = waiting.pop() {
                if !std::mem::replace(&mut is_reached[tank as usize], true) {
                    reach.tanks.push(tank);
                    waiting.extend(&onward[tank as usize]);
                }
            }
            reach.close();
        }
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
        scratch.resize(self.places.len() + self.tanks.compartment_count(), 0.0);
        let (reach, (fractions, contents)) = (&self.reaches[node], scratch.split_at_mut(self.places.len()));
        // A dose that never ends keeps to its mean rate.
        let trend = if end.is_finite() { self.chemistry.trend } else { 0.0 };
        let slope = 2.0 * trend / (end - start).max(1.0);
        let rate = Rate { at_zero: 1.0 - trend - slope * start, slope };
        if reach.write_shares(start, end, rate, fractions).is_some_and(|last| last >= self.asked) {
            self.tanks.mix(&reach.tanks, &reach.returns, [start, end], self.chemistry.decay_per_s, fractions, contents);
        }
        // Merging hides a little of the water that passes twice.
        let most = if self.chemistry.mass_rate.is_some() { f32::INFINITY } else { 1.0 };
        let asked = &mut scratch[..self.asked];
        let (fours, rest) = asked.as_chunks_mut::<4>();
        for four in fours {
            *four = f32x4::from(*four).fast_max(f32x4::ZERO).fast_min(f32x4::splat(most)).to_array();
        }
        rest.iter_mut().for_each(|fraction| *fraction = fraction.clamp(0.0, most));
        asked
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
    let water = Water::new(hydraulics, 0.0, water::grain(step_s));
    let places = places.iter().map(|&(node, time)| Place { node, time }).collect();
    let is_kept = |node| node == source;
    let transport = Transport::new(&water, places, step_s, Chemistry::default()).finished(&water, &is_kept);
    Ok(transport.fractions(source, dosing.start as f32, dosing.end as f32, &mut Vec::new()).to_vec())
}
