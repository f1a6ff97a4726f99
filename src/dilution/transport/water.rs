//! Where the water at a node was one step earlier: plug flow in pipes and in stratified tanks.

use serde::{Deserialize, Serialize};

use crate::flow::Hydraulics;

/// A node at a model time.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Place {
    pub node: usize,
    pub time: f64,
}

/// A link seen from one of its ends.
#[derive(Debug, Clone, Copy)]
pub struct Arm {
    pub link: usize,
    pub other: usize,
    /// Turns the link's flow into flow towards this end.
    pub sign: f32,
}

#[derive(Debug)]
pub struct Water {
    pub hydraulics: Hydraulics,
    /// Every node's in turn, and where each node's begin.
    arms: Vec<Arm>,
    first_arms: Vec<usize>,
    /// By period, then by node. It grows downstream.
    ranks: Vec<u32>,
    /// The model time before which no spill is considered.
    pub earliest: f64,
    /// At the finest, parcels that pass a node closer together than this are merged, as are those within 1% of their age.
    pub(super) grain_s: f64,
}

impl Water {
    pub fn new(hydraulics: Hydraulics, earliest: f64, grain_s: f64) -> Self {
        let mut by_node = vec![Vec::new(); hydraulics.kinds.len()];
        for (at, link) in hydraulics.network.links.iter().enumerate() {
            by_node[link.to].push(Arm { link: at, other: link.from, sign: 1.0 });
            by_node[link.from].push(Arm { link: at, other: link.to, sign: -1.0 });
        }
        let (mut arms, mut first_arms) = (Vec::new(), vec![0]);
        for own in by_node {
            arms.extend(own);
            first_arms.push(arms.len());
        }
        let mut water = Self { hydraulics, arms, first_arms, ranks: Vec::new(), earliest, grain_s };
        water.ranks = (0..water.hydraulics.times.len()).map(|period| water.rank(period)).collect::<Vec<_>>().concat();
        water
    }

    /// Numbers each node after all that feed it. A loop that a pump drives is cut where it is first met.
    fn rank(&self, period: usize) -> Vec<u32> {
        let (flows, mut ranks, mut count) = (self.hydraulics.flows_in(period), vec![0; self.node_count()], 0);
        let (mut is_met, mut path) = (vec![false; self.node_count()], Vec::new());
        for root in 0..self.node_count() {
            if !std::mem::replace(&mut is_met[root], true) {
                path.push((root, self.arms(root).iter()));
            }
            while let Some((node, arms)) = path.last_mut() {
                if let Some(arm) = arms.find(|arm| arm.sign * flows[arm.link] > 0.0 && !is_met[arm.other]) {
                    is_met[arm.other] = true;
                    path.push((arm.other, self.arms(arm.other).iter()));
                } else {
                    (ranks[*node], count) = (count, count + 1);
                    path.pop();
                }
            }
        }
        ranks
    }

    pub fn node_count(&self) -> usize {
        self.first_arms.len() - 1
    }

    #[inline(always)]
    pub fn arms(&self, node: usize) -> &[Arm] {
        &self.arms[self.first_arms[node]..self.first_arms[node + 1]]
    }

    pub fn ranks_in(&self, period: usize) -> &[u32] {
        &self.ranks[period * self.node_count()..][..self.node_count()]
    }

    /// The period that led up to a time.
    pub fn period_before(&self, time: f64) -> usize {
        self.hydraulics.period_at(time - 1e-3)
    }

    /// The same, found from a period that is close to it.
    #[inline(always)]
    pub(super) fn period_near(&self, time: f64, mut period: usize) -> usize {
        let (times, time) = (&self.hydraulics.times, time - 1e-3);
        while period > 0 && times[period] > time {
            period -= 1;
        }
        while times.get(period + 1).is_some_and(|&next| next <= time) {
            period += 1;
        }
        period
    }

    /// The flows into a node and out of it, through its links.
    #[inline(always)]
    pub fn throughput(&self, node: usize, period: usize) -> (f32, f32) {
        let (flows, mut inflow, mut outflow) = (self.hydraulics.flows_in(period), 0.0, 0.0);
        for arm in self.arms(node) {
            let flow = arm.sign * flows[arm.link];
            let entering = if flow > 0.0 { flow } else { 0.0 };
            (inflow, outflow) = (inflow + entering, outflow + (entering - flow));
        }
        (inflow, outflow)
    }

    /// The nodes that a node sends water to in any period.
    pub fn outlets(&self, node: usize) -> impl Iterator<Item = usize> + '_ {
        let ever_leaves = |arm: &&Arm| {
            (0..self.hydraulics.times.len()).any(|period| arm.sign * self.hydraulics.flows_in(period)[arm.link] < 0.0)
        };
        self.arms(node).iter().filter(ever_leaves).map(|arm| arm.other)
    }

    /// What a tank holds at a time in a period.
    pub fn volume(&self, tank: Place, period: usize) -> f64 {
        let (inflow, outflow) = self.throughput(tank.node, period);
        let risen = f64::from(inflow - outflow) * (tank.time - self.hydraulics.times[period]).max(0.0);
        (self.hydraulics.tank_volume(tank.node, period) + risen)
            .min(self.hydraulics.vessel(tank.node).capacity)
            .max(1e-6)
    }

    /// Where and when the water now leaving a link entered it, and in which period, unless that was too early to
    /// matter. After a reversal, it can be at the same end.
    #[inline(always)]
    pub(super) fn entry(&self, exit: Place, arm: &Arm, mut period: usize) -> Option<(Place, usize)> {
        let volume = self.hydraulics.link_volumes[arm.link];
        // The volume between the water and the end that it leaves by.
        let (mut depth, mut time) = (0.0, exit.time);
        loop {
            let flow = f64::from(arm.sign * self.hydraulics.flows_in(period)[arm.link]);
            let begins = self.beginning(period);
            let then = depth + flow * (time - begins);
            if flow > 0.0 && then >= volume {
                return Some((Place { node: arm.other, time: time - (volume - depth) / flow }, period));
            }
            if flow < 0.0 && then <= 0.0 {
                return Some((Place { node: exit.node, time: time + depth / flow }, period));
            }
            if begins < self.earliest {
                return None;
            }
            (depth, time, period) = (then, begins, period.checked_sub(1)?);
        }
    }

    /// When a layer of a stratified tank was laid down, and in which period, given the volume laid on it since. `rate`
    /// turns the tank's inflow and outflow into how fast that volume grows.
    pub(super) fn laid(
        &self,
        tank: Place,
        mut period: usize,
        mut depth: f64,
        rate: fn(f32, f32) -> f32,
    ) -> Option<(Place, usize)> {
        let mut time = tank.time;
        loop {
            let (inflow, outflow) = self.throughput(tank.node, period);
            let (rate, begins) = (f64::from(rate(inflow, outflow)), self.beginning(period));
            let then = depth - rate * (time - begins);
            if rate > 0.0 && then <= 0.0 {
                return Some((Place { time: time - depth / rate, ..tank }, period));
            }
            if begins < self.earliest {
                return None;
            }
            (depth, time, period) = (then, begins, period.checked_sub(1)?);
        }
    }

    /// The first period reaches back past the earliest spill.
    #[inline(always)]
    fn beginning(&self, period: usize) -> f64 {
        if period == 0 { self.earliest.min(0.0) - 1.0 } else { self.hydraulics.times[period] }
    }
}

/// Times closer than this, in seconds, are not told apart.
pub fn grain(step_s: f64) -> f64 {
    (step_s / 6.0).clamp(5.0, 50.0)
}
