//! Carries several spills forward through one set of flows, as plugs in the pipes that mix at the nodes.
//!
//! Only the nodes that a spill has touched are visited, so the work grows with the plume and not with the network.

use std::ops::Range;

use super::vessels::{Column, Levels, Tank};
use crate::case::NodeKind;
use crate::dilution::{Place, Pour, Water};

/// Water under this share of the detection limit enters a pipe as clean, since mixing cannot make it stronger.
const TRACE: f32 = 0.02;
/// Decay is applied to all the water at once, whenever this share of it has gone.
const DECAY_STEP: f32 = 0.02;

/// The state of the network, with a lane for each draw.
pub struct Carrier {
    pub time_s: f64,
    /// Each with its lane. All decay at the first one's rate.
    pours: Vec<(usize, Pour)>,
    decayed_at_s: f64,
    /// By link. The front is the end that it is drawn from.
    pipes: Vec<Column>,
    /// These are by node.
    tanks: Vec<Option<Box<Tank>>>,
    levels: Vec<Levels>,
    is_source: Vec<bool>,
    is_touched: Vec<bool>,
    /// The nodes from upstream to downstream, in the period that ends at `ordered_until_s`.
    order: Vec<u32>,
    ordered_until_s: f64,
}

impl Carrier {
    /// A clean network, at the start of the first of `pours`.
    pub fn new(water: &Water, pours: Vec<(usize, Pour)>) -> Self {
        let (nodes, time_s) = (water.node_count(), pours.iter().map(|(_, pour)| pour.start_s).fold(f64::MAX, f64::min));
        let mut is_source = vec![false; nodes];
        pours.iter().for_each(|(_, pour)| is_source[pour.node] = true);
        Self {
            time_s,
            pours,
            decayed_at_s: time_s,
            pipes: vec![Column::default(); water.hydraulics.link_volumes.len()],
            tanks: vec![None; nodes],
            levels: vec![Levels::default(); nodes],
            is_touched: is_source.clone(),
            is_source,
            order: vec![0; nodes],
            ordered_until_s: f64::MIN,
        }
    }

    /// Moves on to `until_s`, or to the next change of flows if that is sooner. `note` hears of each node that is over
    /// the detection limit, with a bit for each lane in which it is.
    pub fn advance(&mut self, water: &Water, until_s: f64, mut note: impl FnMut(usize, u16)) {
        let period = water.hydraulics.period_at(self.time_s);
        let period_end_s = water.hydraulics.times.get(period + 1).copied().unwrap_or(f64::MAX);
        if self.ordered_until_s != period_end_s {
            (0..).zip(water.ranks_in(period)).for_each(|(node, &rank)| self.order[rank as usize] = node);
            self.ordered_until_s = period_end_s;
        }
        let span = self.time_s..until_s.min(period_end_s);
        for at in 0..self.order.len() {
            let node = self.order[at] as usize;
            if self.is_touched[node] {
                self.pass(water, node, period, &span);
                let lanes = self.levels[node].over(1.0);
                if lanes != 0 {
                    note(node, lanes);
                }
            }
        }
        self.time_s = span.end;
        self.decay();
    }

    /// Mixes what reaches a node during a span, and sends it on.
    #[inline(always)]
    fn pass(&mut self, water: &Water, node: usize, period: usize, span: &Range<f64>) {
        let (flows, seconds) = (water.hydraulics.flows_in(period), (span.end - span.start) as f32);
        let (mut load, mut inflow, mut outflow) = (Levels::default(), 0.0, 0.0);
        for arm in water.arms(node) {
            let (flow, pipe) = (arm.sign * flows[arm.link], &mut self.pipes[arm.link]);
            if flow <= 0.0 {
                outflow -= flow;
                continue;
            }
            inflow += flow;
            if !pipe.is_clean() {
                load = load.plus(pipe.pull(arm.sign < 0.0, flow * seconds), flow);
            }
        }
        let kind = water.hydraulics.kinds[node];
        // More leaving a junction than entering it means a negative demand, which brings clean water.
        let through = if kind == NodeKind::Junction && inflow > outflow { inflow } else { outflow };
        let mut levels = match kind {
            NodeKind::Junction if through == 0.0 => self.levels[node],
            NodeKind::Junction => load.times(through.recip()),
            NodeKind::Reservoir => Levels::default(),
            NodeKind::Tank => self.tanks[node].get_or_insert_default().exchange(
                water.hydraulics.vessel(node),
                water.volume(Place { node, time: span.start }, period) as f32,
                [inflow * seconds, outflow * seconds],
                load.times(inflow.max(f32::MIN_POSITIVE).recip()),
            ),
        };
        if self.is_source[node] {
            for (lane, pour) in self.pours.iter().filter(|(_, pour)| pour.node == node) {
                levels.change(*lane, |arriving| pour.dosed(arriving, through, span));
            }
        }
        self.levels[node] = levels;

        let leaving = Some(levels.floored(TRACE)).filter(|levels| levels.over(0.0) != 0);
        let mut is_touched = leaving.is_some() || self.is_source[node] || kind == NodeKind::Tank;
        for arm in water.arms(node) {
            let (flow, pipe) = (-arm.sign * flows[arm.link], &mut self.pipes[arm.link]);
            if flow > 0.0 {
                pipe.push(arm.sign < 0.0, flow * seconds, leaving, water.hydraulics.link_volumes[arm.link] as f32);
            }
            if !pipe.is_clean() {
                (is_touched, self.is_touched[arm.other]) = (true, true);
            }
        }
        self.is_touched[node] = is_touched;
    }

    fn decay(&mut self) {
        let rate = self.pours.first().map_or(0.0, |(_, pour)| pour.chemistry.decay_per_s);
        let gone = rate * (self.time_s - self.decayed_at_s) as f32;
        if gone >= DECAY_STEP {
            let surviving = (-gone).exp();
            self.pipes.iter_mut().for_each(|pipe| pipe.decay(surviving));
            self.tanks.iter_mut().flatten().for_each(|tank| tank.decay(surviving));
            self.levels.iter_mut().for_each(|levels| *levels = levels.times(surviving));
            self.decayed_at_s = self.time_s;
        }
    }
}
