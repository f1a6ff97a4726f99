//! The doubt left about a spill's source by the order in which the sensors notice it.
//!
//! Each spill is judged by the others in the table, which have other starts, lengths, strengths and flows: of those that
//! reach the same sensors in the same order, what share came from its node? So an order that is only luck earns nothing.

use super::assumptions::{ALARMS_HEEDED, TRUST_IN_CHANCE};
use super::spills::SPILLS_A_NODE;
use crate::dice::Dice;
use crate::response::place::objective::{Noticed, Objective};

/// The first readings at which more sensors notice a spill: when each is, and a hash of which sensors those are.
type Firsts = [(f32, u16); ALARMS_HEEDED];

/// A spill's first alarms and then its number, packed so that sorting brings like orders together.
type Key = u64;
const SPILL_BITS: usize = 19;
const ALARM_BITS: usize = 15;
const _: () =
    assert!(SPILLS_A_NODE[0] * crate::limits::NODES < 1 << SPILL_BITS && SPILL_BITS + ALARMS_HEEDED * ALARM_BITS <= 64);

fn spill_of(key: Key) -> usize {
    key as usize & ((1 << SPILL_BITS) - 1)
}

#[derive(Clone)]
pub struct Order {
    noticed: Noticed,
    source_count: usize,
    firsts: Vec<Firsts>,
    cost: f64,
}

impl Order {
    /// `noticed` has the time that each place takes to notice each spill. The spills go node by node, as many at each.
    pub fn new(noticed: Noticed, spills: usize, source_count: usize) -> Self {
        let firsts = vec![[(f32::INFINITY, 0); ALARMS_HEEDED]; spills];
        Self { noticed, source_count, firsts, cost: (source_count as f64).log2() }
    }

    /// By spill, the probability that its order gives its node, or 0 if it is unnoticed.
    fn chances(&self) -> Vec<f32> {
        let key = |(spill, firsts): (Key, &Firsts)| {
            firsts.iter().fold(0, |key, first| key << ALARM_BITS | Key::from(first.1)) << SPILL_BITS | spill
        };
        let mut keys: Vec<_> = (0..).zip(&self.firsts).filter(|(_, firsts)| firsts[0].0.is_finite()).map(key).collect();
        keys.sort_unstable();

        let (mut chances, mut at_node) = (vec![0.0; self.firsts.len()], vec![0.0; self.source_count]);
        // By spill, as of the last alarm heeded: how many spills were like it, and how many others of its node's.
        let mut before = vec![(0.0, 0.0); self.firsts.len()];
        let spills_a_node = self.firsts.len() / self.source_count;
        for heeded in 1..=ALARMS_HEEDED {
            let unheeded = SPILL_BITS + (ALARMS_HEEDED - heeded) * ALARM_BITS;
            for alike in keys.chunk_by(|one, other| one >> unheeded == other >> unheeded) {
                let spills = || alike.iter().map(|&key| (spill_of(key), spill_of(key) / spills_a_node));
                spills().for_each(|(_, node)| at_node[node] += 1.0);
                for (spill, node) in spills() {
                    let (all, own) = (alike.len() as f32, at_node[node] - 1.0);
                    let (all_before, own_before) = std::mem::replace(&mut before[spill], (all, own));
                    chances[spill] = match heeded {
                        // The spill counts for half itself, which takes most of the bias out of the log of a small count.
                        1 => (own + 0.5) / (all - 0.5),
                        // Bayes' rule: how much likelier this next alarm is from its node than from any.
                        _ => {
                            chances[spill] * (own * all_before / all + TRUST_IN_CHANCE) / (own_before + TRUST_IN_CHANCE)
                        }
                    };
                }
                spills().for_each(|(_, node)| at_node[node] = 0.0);
            }
        }
        chances
    }
}

impl Objective for Order {
    fn costs(&self) -> Vec<f64> {
        let ignorance = (self.source_count as f64).log2();
        let cost = |chance: f32| if chance > 0.0 { f64::from(-chance.log2()).clamp(0.0, ignorance) } else { ignorance };
        self.chances().into_iter().map(cost).collect()
    }

    fn cost(&self) -> f64 {
        self.cost
    }

    fn gain(&self, place: usize) -> f64 {
        self.cost - self.with(&[place]).cost()
    }

    fn add(&mut self, place: usize) {
        let mark = (Dice::new(place as u32, "").roll() >> (64 - ALARM_BITS)) as u16;
        for &(spill, time) in &self.noticed[place] {
            let firsts = &mut self.firsts[spill as usize];
            let Some(at) = firsts.iter().position(|first| time <= first.0) else { continue };
            if time < firsts[at].0 {
                firsts[at..].rotate_right(1);
                firsts[at] = (time, 0);
            }
            firsts[at].1 ^= mark;
        }
        self.cost = self.costs().iter().sum::<f64>() / self.firsts.len() as f64;
    }

    fn copy(&self) -> Box<dyn Objective> {
        Box::new(self.clone())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const NODES: u32 = 10;

    /// Each node has `rounds` spills. `time` is how long a place takes to notice one at a node, if it does.
    fn table(places: usize, rounds: u32, mut time: impl FnMut(usize, u32) -> Option<f32>) -> Order {
        let spills = 0..NODES * rounds;
        let mut column = |place| spills.clone().filter_map(|at| Some((at, time(place, at / rounds)?))).collect();
        Order::new((0..places).map(&mut column).collect(), spills.len(), NODES as usize)
    }

    #[test]
    fn with_many_spills_the_cost_is_the_entropy_of_the_source_given_the_order() {
        let mut random = fastrand::Rng::with_seed(7);
        // Both places see nodes 0 to 7. Place 0 is first nine times in ten from 0 to 3, and once in ten from the rest.
        let order = table(2, 4000, |place, node| {
            let is_first = (random.f32() < 0.9) == (node < 4);
            (node < 8).then_some([if is_first { 1.0 } else { 3.0 }, 2.0][place])
        });
        let (unnoticed, coin) = (0.2 * 10f64.log2(), -0.9 * 0.9f64.log2() - 0.1 * 0.1f64.log2());
        assert!((order.with(&[1]).cost() - unnoticed - 0.8 * 3.0).abs() < 0.001);
        // Noticed spills cost at most the whole doubt, and the one in ten would cost more.
        let capped = coin - 0.1 * (40f64.log2() - 10f64.log2());
        assert!((order.with(&[1, 0]).cost() - unnoticed - 0.8 * (2.0 + capped)).abs() < 0.01);
    }

    #[test]
    fn sensors_that_alarm_together_all_count_whichever_was_added_first() {
        let line = table(10, 8, |place, node| (place as u32 >= node).then_some(0.0));
        assert_eq!(line.with(&Vec::from_iter(0..10)).cost(), 0.0);
        assert_eq!(line.with(&[9, 2, 7, 4, 5]).costs(), line.with(&[2, 4, 5, 7, 9]).costs());
    }

    #[test]
    fn sensors_whose_order_is_only_luck_earn_nothing_after_the_first() {
        let mut random = fastrand::Rng::with_seed(8);
        let order = table(4, 32, |place, node| (node < 2).then(|| if place == 0 { 0.0 } else { random.f32() }));
        assert!(order.with(&[0, 1, 2, 3]).cost() >= order.with(&[0]).cost());
    }
}
