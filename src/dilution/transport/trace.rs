//! Follows water back from one node at one time, splitting it by inflow at each node and merging what meets again.

use std::collections::BinaryHeap;

use serde::{Deserialize, Serialize};

use super::parcel::{FINEST_SHARE, Parcel};
use super::water::{Place, Water};
use crate::case::NodeKind;
use crate::import::Mixing;

/// Bounds a trace that a pump keeps circling.
const MOST_VISITS: usize = 300_000;
/// Stands for no visit.
pub const NONE: u32 = u32::MAX;

/// How finely a trace follows the water. At 1 it is finest, and a higher value makes fewer parcels.
///
/// Merging parcels only blurs a pulse, but dropping them loses its tail, which is made of thousands of tiny ones. So
/// the bins widen first, and the floor rises only once they are at their widest.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Coarseness(pub f32);

impl Coarseness {
    const WIDEST_BINS: f32 = 16.0;

    pub fn times(self, factor: f32, finest: Self) -> Self {
        Self((self.0 * factor).clamp(finest.0, 100.0 * Self::WIDEST_BINS))
    }

    /// A float's bits make bins that widen with age. At the finest there are 64 to a doubling.
    fn bits_a_bin(self) -> u32 {
        (131_072.0 * self.0.min(Self::WIDEST_BINS)) as u32
    }

    fn floor(self) -> f32 {
        FINEST_SHARE * (self.0 / Self::WIDEST_BINS).max(1.0).powi(2)
    }
}

/// A parcel at the upstream end of a link, on its way to the visit `from`.
#[derive(Debug, Clone, Copy)]
struct Leg {
    node: u32,
    period: u32,
    age: f32,
    parcel: Parcel,
    from: u32,
}

/// All the legs that left one node in one bin of age. Their mean age is kept, so nothing is rounded.
#[derive(Debug, Clone, Copy)]
pub struct Visit {
    pub node: u32,
    period: u32,
    /// Seconds before the trace's start.
    pub age: f32,
    pub parcel: Parcel,
    /// The flow in which it left.
    pub flow: f32,
    /// Whether the node is a tank that mixes, where the trace stops.
    pub is_draw: bool,
    /// The visit that its largest leg goes on to, and that leg's share.
    pub parent: u32,
    largest: f32,
}

/// A share of the place's water that passes one visit and then another.
#[derive(Debug, Clone, Copy)]
pub struct Passage {
    pub earlier: u32,
    pub later: u32,
    pub share: f32,
}

/// The last trace, whose memory serves the next.
#[derive(Debug, Default)]
pub struct Trace {
    pub visits: Vec<Visit>,
    /// Positions among the visits, the latest first.
    pub order: Vec<u32>,
    /// Those on from a visit come before those that lead to it.
    pub passages: Vec<Passage>,
    /// Older water is not followed.
    pub most_age_s: Option<f64>,
    start_s: f64,
    earliest: f64,
    floor: f32,
    bits_a_bin: u32,
    /// The legs of bins yet to come.
    bins: Vec<Vec<Leg>>,
    /// The bin in hand, and the period whose ranks order it.
    bin: usize,
    ranked_period: usize,
    /// By node, its visit in that bin that is yet to be followed further.
    open: Vec<u32>,
    /// Those visits, each under its rank, so that the most downstream is next.
    queue: BinaryHeap<u64>,
}

impl Trace {
    /// Finds which parcel of the water at `start` left each node at each time. It stops at reservoirs and at tanks that
    /// mix. With `inflow_over_s`, it follows what enters a tank over that long, around the time.
    pub fn follow(&mut self, water: &Water, start: Place, inflow_over_s: Option<f32>, coarseness: Coarseness) {
        let period = water.period_before(start.time);
        self.visits.clear();
        self.order.clear();
        self.passages.clear();
        self.open.resize(water.node_count(), NONE);
        (self.start_s, self.floor, self.bits_a_bin) = (start.time, coarseness.floor(), coarseness.bits_a_bin());
        self.earliest = self.most_age_s.map_or(water.earliest, |age| water.earliest.max(start.time - age));
        (self.bin, self.ranked_period) = (0, period);
        if let Some(span) = inflow_over_s {
            let per_flow =
                Parcel { share: water.throughput(start.node, period).0.recip(), variance: span * span / 12.0 };
            self.split(water, start, period, per_flow, NONE);
        } else {
            self.wait(water, start, period, Parcel::WHOLE, NONE);
        }
        loop {
            while let Some(next) = self.queue.pop() {
                self.visit(water, next as u32);
            }
            let Some(bin) = (self.bin + 1..self.bins.len()).find(|&bin| !self.bins[bin].is_empty()) else { return };
            let mut legs = std::mem::take(&mut self.bins[bin]);
            (self.bin, self.ranked_period) = (bin, legs[legs.len() / 2].period as usize);
            legs.drain(..).for_each(|leg| self.gather(water, leg));
            self.bins[bin] = legs;
        }
    }

    #[inline(always)]
    fn visit(&mut self, water: &Water, at: u32) {
        let Visit { node, period, age, parcel, .. } = self.visits[at as usize];
        let mut place = Place { node: node as usize, time: self.start_s - f64::from(age) };
        self.open[place.node] = NONE;
        let (kind, mut period) = (water.hydraulics.kinds[place.node], water.period_near(place.time, period as usize));
        let (mut inflow, mut outflow) = water.throughput(place.node, period);
        // Still water is what last arrived.
        while kind == NodeKind::Junction && inflow + outflow == 0.0 {
            place.time = water.hydraulics.times[period];
            if period == 0 || place.time < water.earliest {
                return;
            }
            period -= 1;
            (inflow, outflow) = water.throughput(place.node, period);
        }
        if self.order.len() == MOST_VISITS {
            return;
        }
        self.order.push(at);
        // More leaving a junction than entering it means a negative demand, which brings clean water.
        let flow = if kind == NodeKind::Junction && inflow > outflow { inflow } else { outflow };
        let visit = &mut self.visits[at as usize];
        (visit.age, visit.flow) = ((self.start_s - place.time) as f32, flow);
        match kind {
            NodeKind::Junction => self.split(water, place, period, parcel.part(flow.recip()), at),
            NodeKind::Tank => self.enter_tank(water, place, period, at),
            NodeKind::Reservoir => {}
        }
    }

    /// A stratified tank keeps its layers in order, so its water is followed through it, as through a pipe.
    fn enter_tank(&mut self, water: &Water, tank: Place, period: usize, at: u32) {
        let (parcel, (inflow, outflow)) = (self.visits[at as usize].parcel, water.throughput(tank.node, period));
        let (stored, leaving, depth, rate): (_, _, _, fn(f32, f32) -> f32) =
            match water.hydraulics.vessel(tank.node).mixing {
                Mixing::FirstInFirstOut => (parcel, outflow, water.volume(tank, period), |inflow, _| inflow),
                Mixing::LastInFirstOut => {
                    // What enters leaves first, and the top layer makes up the rest.
                    let passing = if inflow > 0.0 { inflow / inflow.max(outflow) } else { 0.0 };
                    if passing > 0.0 {
                        self.split(water, tank, period, parcel.part(passing / inflow), at);
                    }
                    (parcel.part(1.0 - passing), outflow - inflow, 0.0, |inflow, outflow| inflow - outflow)
                }
                Mixing::Complete | Mixing::TwoCompartments(_) => return self.visits[at as usize].is_draw = true,
            };
        if let Some((laid, period)) = water.laid(tank, period, depth, rate) {
            let (inflow, outflow) = water.throughput(tank.node, period);
            let (held_s, stretch) = ((tank.time - laid.time) as f32, leaving / rate(inflow, outflow));
            let per_flow = stored.part(inflow.recip()).before_pipe(held_s, stretch, water.grain_s as f32);
            self.split(water, laid, period, per_flow, at);
        }
    }

    fn split(&mut self, water: &Water, place: Place, period: usize, per_flow: Parcel, from: u32) {
        let flows = water.hydraulics.flows_in(period);
        for arm in water.arms(place.node) {
            let flow = arm.sign * flows[arm.link];
            if flow * per_flow.share >= self.floor
                && let Some((entry, period)) = water.entry(place, arm, period)
            {
                let stretch = flow / water.hydraulics.flows_in(period)[arm.link].abs();
                let travel_s = (place.time - entry.time) as f32;
                let parcel = per_flow.part(flow).before_pipe(travel_s, stretch, water.grain_s as f32);
                self.wait(water, entry, period, parcel, from);
            }
        }
    }

    #[inline(always)]
    fn wait(&mut self, water: &Water, place: Place, period: usize, parcel: Parcel, from: u32) {
        if place.time < self.earliest {
            return;
        }
        let (age, offset) = ((self.start_s - place.time).abs() as f32, 64.0 * water.grain_s as f32);
        let leg = Leg { node: place.node as u32, period: period as u32, age, parcel, from };
        let bin = (((age + offset).to_bits() - offset.to_bits()) / self.bits_a_bin) as usize;
        if bin <= self.bin {
            return self.gather(water, leg);
        }
        if bin >= self.bins.len() {
            self.bins.resize(bin + 1, Vec::new());
        }
        self.bins[bin].push(leg);
    }

    #[inline(always)]
    fn gather(&mut self, water: &Water, Leg { node, period, age, parcel, from }: Leg) {
        let open = &mut self.open[node as usize];
        if let Some(visit) = self.visits.get_mut(*open as usize) {
            visit.age += visit.parcel.merge(parcel, age - visit.age);
            if parcel.share > visit.largest {
                (visit.parent, visit.largest) = (from, parcel.share);
            }
        } else {
            *open = self.visits.len() as u32;
            let largest = parcel.share;
            self.visits.push(Visit { node, period, age, parcel, flow: 0.0, is_draw: false, parent: from, largest });
            self.queue.push(u64::from(water.ranks_in(self.ranked_period)[node as usize]) << 32 | u64::from(*open));
        }
        self.passages.push(Passage { earlier: *open, later: from, share: parcel.share });
    }
}
