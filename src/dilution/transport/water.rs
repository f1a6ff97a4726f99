//! Follows water back from one node at one time: plug flow in pipes, and mixing by inflow at junctions.

use std::collections::BinaryHeap;

use super::parcel::Parcel;
use crate::components::{membership, strong_components};
use crate::{Hydraulics, NodeKind};

/// Shares of the water smaller than this are not followed. It is well under the reach of the strongest spill.
pub const FINEST_SHARE: f32 = 1e-6;
/// Bounds a trace that a pump keeps circling.
const MOST_VISITS: usize = 300_000;

/// A node at a model time.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Place {
    pub node: usize,
    pub time: f64,
}

/// How finely a trace follows the water. At 1 it is finest, and a higher value makes fewer parcels.
///
/// Merging parcels only blurs a pulse, but dropping them loses its tail, which is made of thousands of tiny ones. So
/// the bins widen first, and the floor rises only once they are at their widest.
#[derive(Debug, Clone, Copy)]
pub struct Coarseness(f32);

impl Coarseness {
    pub const FINEST: Self = Self(1.0);
    const WIDEST_BINS: f32 = 16.0;

    pub fn times(self, factor: f32) -> Self {
        Self((self.0 * factor).clamp(1.0, 100.0 * Self::WIDEST_BINS))
    }

    /// A float's bits make bins that widen with age. At the finest there are 64 to a doubling.
    fn bits_a_bin(self) -> u32 {
        (131_072.0 * self.0.min(Self::WIDEST_BINS)) as u32
    }

    fn floor(self) -> f32 {
        FINEST_SHARE * (self.0 / Self::WIDEST_BINS).max(1.0).powi(2)
    }
}

/// A link seen from one of its ends.
#[derive(Debug, Clone, Copy)]
struct Arm {
    link: usize,
    other: usize,
    /// Turns the link's flow into flow towards this end.
    sign: f32,
}

#[derive(Debug)]
pub struct Water {
    pub hydraulics: Hydraulics,
    arms: Vec<Vec<Arm>>,
    /// By period, then by node. It grows downstream.
    ranks: Vec<u32>,
    /// The model time before which no spill is considered.
    pub earliest: f64,
    /// At the finest, parcels that pass a node closer together than this are merged, as are those within 1% of their age.
    grain_s: f64,
}

/// A parcel that is yet to be followed further. The heap gives the latest and most downstream first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Waiting {
    order: u64,
    age_bits: u32,
    share_bits: u32,
    variance_bits: u32,
}

impl Waiting {
    fn contents(&self) -> (f32, Parcel) {
        let [age, share, variance] = [self.age_bits, self.share_bits, self.variance_bits].map(f32::from_bits);
        (age, Parcel { share, variance })
    }
}

const NODE_BITS: u32 = 20;

impl Water {
    pub fn new(hydraulics: Hydraulics, earliest: f64, grain_s: f64) -> Self {
        let (links, count) = (&hydraulics.network.links, hydraulics.kinds.len());
        let mut arms = vec![Vec::new(); count];
        for (at, link) in links.iter().enumerate() {
            arms[link.to].push(Arm { link: at, other: link.from, sign: 1.0 });
            arms[link.from].push(Arm { link: at, other: link.to, sign: -1.0 });
        }
        let mut ranks = Vec::new();
        for period in 0..hydraulics.times.len() {
            let flowing = links.iter().zip(hydraulics.flows_in(period)).filter(|(_, flow)| **flow != 0.0);
            let edges =
                flowing.map(|(link, &flow)| if flow > 0.0 { (link.from, link.to) } else { (link.to, link.from) });
            ranks.extend(membership(count, &strong_components(count, edges.collect())).iter().map(|&rank| rank as u32));
        }
        Self { hydraulics, arms, ranks, earliest, grain_s }
    }

    pub fn node_count(&self) -> usize {
        self.arms.len()
    }

    /// The period that led up to a time.
    pub fn period_before(&self, time: f64) -> usize {
        self.hydraulics.period_at(time - 1e-3)
    }

    /// The flows into a node and out of it, through its links.
    pub fn throughput(&self, node: usize, period: usize) -> (f32, f32) {
        let flows = self.hydraulics.flows_in(period);
        let towards = self.arms[node].iter().map(|arm| arm.sign * flows[arm.link]);
        towards.fold((0.0, 0.0), |(inflow, outflow), flow| (inflow + flow.max(0.0), outflow - flow.min(0.0)))
    }

    /// The nodes that a node sends water to in any period.
    pub fn outlets(&self, node: usize) -> impl Iterator<Item = usize> + '_ {
        let ever_leaves = |arm: &&Arm| {
            (0..self.hydraulics.times.len()).any(|period| arm.sign * self.hydraulics.flows_in(period)[arm.link] < 0.0)
        };
        self.arms[node].iter().filter(ever_leaves).map(|arm| arm.other)
    }

    /// Tells `visit` which parcel of the water at `start` left each node at each time, the latest first, and in what
    /// flow. It stops at
    /// reservoirs and tanks. With `of_inflow` it follows what is entering a tank.
    pub fn trace(
        &self,
        start: Place,
        of_inflow: bool,
        coarseness: Coarseness,
        mut visit: impl FnMut(Place, Parcel, f32),
    ) {
        let (floor, bits_a_bin) = (coarseness.floor(), coarseness.bits_a_bin());
        let mut waiting = BinaryHeap::new();
        let wait = |waiting: &mut BinaryHeap<Waiting>, place: Place, period: usize, parcel: Parcel| {
            if parcel.share >= floor && place.time >= self.earliest {
                let age = (start.time - place.time).max(0.0) as f32;
                let bin = (age + 64.0 * self.grain_s as f32).to_bits() / bits_a_bin;
                let rank = self.ranks[period * self.node_count() + place.node];
                let order = (u64::from(!bin) << NODE_BITS | u64::from(rank)) << NODE_BITS | place.node as u64;
                let [age_bits, share_bits, variance_bits] = [age, parcel.share, parcel.variance].map(f32::to_bits);
                waiting.push(Waiting { order, age_bits, share_bits, variance_bits });
            }
        };
        let split = |waiting: &mut BinaryHeap<Waiting>, place: Place, period: usize, per_flow: Parcel| {
            for arm in &self.arms[place.node] {
                let flow = arm.sign * self.hydraulics.flows_in(period)[arm.link];
                if flow * per_flow.share >= floor {
                    let (entry, period) = self.entry(place, arm, period);
                    let stretch = flow / self.hydraulics.flows_in(period)[arm.link].abs();
                    let travel_s = (place.time - entry.time) as f32;
                    let parcel = per_flow.part(flow).before_pipe(travel_s, stretch, self.grain_s as f32);
                    wait(waiting, entry, period, parcel);
                }
            }
        };
        let period = self.period_before(start.time);
        if of_inflow {
            split(&mut waiting, start, period, Parcel::WHOLE.part(self.throughput(start.node, period).0.recip()));
        } else {
            wait(&mut waiting, start, period, Parcel::WHOLE);
        }

        for _ in 0..MOST_VISITS {
            let Some((node, age, parcel)) = pop_merged(&mut waiting) else { return };
            let place = Place { node, time: start.time - f64::from(age) };
            let period = self.period_before(place.time);
            let (inflow, outflow) = self.throughput(node, period);
            if self.hydraulics.kinds[node] != NodeKind::Junction {
                visit(place, parcel, outflow);
            } else if inflow + outflow > 0.0 {
                visit(place, parcel, inflow.max(outflow));
                // More leaving than entering means a negative demand, which brings clean water.
                split(&mut waiting, place, period, parcel.part(inflow.max(outflow).recip()));
            } else if period > 0 {
                // Still water is what last arrived.
                wait(&mut waiting, Place { node, time: self.hydraulics.times[period] }, period - 1, parcel);
            }
        }
    }

    /// Where and when the water now leaving a link entered it, and in which period. After a reversal, that can be at
    /// the same end.
    fn entry(&self, exit: Place, arm: &Arm, mut period: usize) -> (Place, usize) {
        let volume = self.hydraulics.link_volumes[arm.link];
        // The volume between the water and the end that it leaves by.
        let (mut depth, mut time) = (0.0, exit.time);
        loop {
            let flow = f64::from(arm.sign * self.hydraulics.flows_in(period)[arm.link]);
            let begins = if period == 0 { self.earliest.min(0.0) - 1.0 } else { self.hydraulics.times[period] };
            let then = depth + flow * (time - begins);
            if flow > 0.0 && then >= volume {
                return (Place { node: arm.other, time: time - (volume - depth) / flow }, period);
            }
            if flow < 0.0 && then <= 0.0 {
                return (Place { node: exit.node, time: time + depth / flow }, period);
            }
            if begins < self.earliest || period == 0 {
                return (Place { node: arm.other, time: f64::NEG_INFINITY }, period);
            }
            (depth, time, period) = (then, begins, period - 1);
        }
    }
}

/// The next parcel, merged with all others at its node and in its bin. Their mean age is kept, so nothing is rounded.
fn pop_merged(waiting: &mut BinaryHeap<Waiting>) -> Option<(usize, f32, Parcel)> {
    let first = waiting.pop()?;
    let (mut age, mut parcel) = first.contents();
    while waiting.peek().is_some_and(|next| next.order == first.order) {
        let (other_age, other) = waiting.pop()?.contents();
        age += parcel.merge(other, other_age - age);
    }
    Some(((first.order % (1 << NODE_BITS)) as usize, age, parcel))
}
