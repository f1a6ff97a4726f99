//! The rows of the table: some spills at every source, of many starts, lengths and strengths.

use std::ops::Range;

use super::assumptions::{LENGTH_S, MOST_CONCENTRATED, STEP_S, STRENGTH, USUAL_FLOW};
use crate::dice::Dice;
use crate::dilution::Water;

/// The nodes share about this many spills, with each one's number kept within these bounds.
const SPILLS: usize = 8000;
pub const SPILLS_A_NODE: [usize; 2] = [4, 32];

pub struct Spill {
    pub node: usize,
    pub dosing: Range<f64>,
    /// In multiples of the detection limit, as it leaves the node.
    pub strength: f32,
}

/// Node by node. A node's spills start at even times through the first `day_s`.
pub fn spills(water: &Water, sources: &[usize], day_s: f64, dice: &mut Dice) -> Vec<Spill> {
    let (count, mut all) = ((SPILLS / sources.len()).clamp(SPILLS_A_NODE[0], SPILLS_A_NODE[1]), Vec::new());
    for &node in sources {
        let [when, length, strength, kind] = [(); 4].map(|()| dice.share());
        for turn in (0..count).map(|turn| turn as f64) {
            // Multiples of these two fill a square evenly, so length and strength vary apart from the time of day.
            let [length, strength] = [length + turn * 0.754_877_666, strength + turn * 0.569_840_291].map(f64::fract);
            let start = ((day_s * (turn + when) / count as f64 / STEP_S).floor() + 0.5) * STEP_S;
            let dosing = start..start + in_the_log(LENGTH_S, length);
            let is_mass_rate = (kind + turn / 2.0).fract() < 0.5;
            let per_flow = if is_mass_rate { concentration(water, node, dosing.clone()) } else { 1.0 };
            all.push(Spill { node, dosing, strength: in_the_log(STRENGTH, strength) as f32 * per_flow });
        }
    }
    all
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
