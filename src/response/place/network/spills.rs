//! The rows of the table: rounds of spills that differ only in their source, so that they can be compared.

use std::ops::Range;

use super::assumptions::{LENGTH_S, MOST_CONCENTRATED, STEP_S, STRENGTH, USUAL_FLOW};
use crate::dice::Dice;
use crate::dilution::Water;

/// Every pair in a round is compared, so a larger network gives each round a sample of its nodes.
const MOST_IN_A_ROUND: usize = 192;
/// There are enough rounds, within these bounds, to spill this often at each node.
const SPILLS_A_NODE: usize = 4;
const ROUNDS: [usize; 2] = [32, 96];

pub struct Spill {
    pub node: usize,
    pub dosing: Range<f64>,
    /// In multiples of the detection limit, as it leaves the node.
    pub strength: f32,
}

pub struct Spills {
    /// Round by round.
    pub all: Vec<Spill>,
    pub in_a_round: usize,
}

impl Spills {
    /// They start at even times through the first `day_s`.
    pub fn new(water: &Water, sources: &[usize], day_s: f64, dice: &mut Dice) -> Self {
        let in_a_round = sources.len().min(MOST_IN_A_ROUND);
        let rounds = (SPILLS_A_NODE * sources.len()).div_ceil(in_a_round).clamp(ROUNDS[0], ROUNDS[1]);
        let (mut all, mut deck) = (Vec::new(), Vec::new());
        for round in 0..rounds {
            // Multiples of these two fill a square evenly, so length and strength vary apart from the time of day.
            let [length, strength] = [0.754_877_666, 0.569_840_291].map(|stride| (0.5 + round as f64 * stride).fract());
            let start = ((day_s * round as f64 / rounds as f64 / STEP_S).floor() + 0.5) * STEP_S;
            let dosing = start..start + in_the_log(LENGTH_S, length);
            for node in deal(&mut deck, sources, in_a_round, dice) {
                let per_flow = if round % 2 == 0 { 1.0 } else { concentration(water, node, dosing.clone()) };
                all.push(Spill {
                    node,
                    dosing: dosing.clone(),
                    strength: in_the_log(STRENGTH, strength) as f32 * per_flow,
                });
            }
        }
        Self { all, in_a_round }
    }
}

/// The next `count` different nodes of a shuffled deck, which is refilled only once each has had its turn.
pub fn deal(deck: &mut Vec<usize>, sources: &[usize], count: usize, dice: &mut Dice) -> Vec<usize> {
    let mut hand = Vec::new();
    while hand.len() < count {
        if deck.is_empty() {
            deck.extend(sources);
        }
        let at = dice.between(0, deck.len() as u32 - 1) as usize;
        if !hand.contains(&deck[at]) {
            hand.push(deck.swap_remove(at));
        }
    }
    // Nodes that are near in the file tend to be seen together, and are then compared four at a time.
    crate::sort::sort_by_key(&mut hand, |&node| node);
    hand
}

fn in_the_log(range: Range<f64>, share: f64) -> f64 {
    range.start * (range.end / range.start).powf(share)
}

/// How much stronger a mass rate is in the node's mean flow than in the usual one.
fn concentration(water: &Water, node: usize, dosing: Range<f64>) -> f32 {
    let length = dosing.end - dosing.start;
    let part = |(period, span): (usize, Range<f64>)| {
        let (inflow, outflow) = water.throughput(node, period);
        inflow.max(outflow) * ((span.end - span.start) / length) as f32
    };
    (USUAL_FLOW / water.hydraulics.periods_in(dosing).map(part).sum::<f32>()).min(MOST_CONCENTRATED)
}
