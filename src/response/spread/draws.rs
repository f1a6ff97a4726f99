//! The spills to carry: the posterior's, with what it leaves out.

use crate::answer::{Alarm, Posterior};
use crate::case::Case;
use crate::dice::Dice;
use crate::dilution::{Belief, Draw, Pour};
use crate::error::Result;
use crate::response::assumptions::{ALARM_STRENGTH, CONCENTRATION_ERROR, FAULT_S};
use crate::sort::sort_by_key;

/// A small network gets the most draws, and a large one about this many over its number of nodes.
const DRAWS: std::ops::RangeInclusive<usize> = 200..=600;
const NODE_DRAWS: usize = 600_000;
const MOST_PULSES: usize = 50;

/// By member, and within each by start. Each has an error in its strength, and a few have any other source.
pub fn drawn(case: &Case, belief: &Belief, answer: &Posterior) -> Vec<Draw> {
    let mut draws = belief.draws((NODE_DRAWS / case.nodes.len()).clamp(*DRAWS.start(), *DRAWS.end()));
    let mut dice = Dice::new(case.solver.seed.unwrap_or(0), "spread");
    let suspects: Vec<_> = answer.groups.iter().flat_map(|group| &group.nodes).collect();
    let period = Belief::ANYWHERE.recip().round() as usize;
    for (number, draw) in draws.iter_mut().enumerate() {
        let factor = (CONCENTRATION_ERROR * dice.normal()).exp() as f32;
        draw.pours.iter_mut().for_each(|pour| pour.strength *= factor);
        if number % period == period / 2 && !suspects.is_empty() {
            draw.pours[0].node = *suspects[dice.between(0, suspects.len() as u32 - 1) as usize];
        }
    }
    sort_by_key(&mut draws, |draw| (draw.member, draw.pours[0].start_s as i64));
    draws
}

/// The standing alarms, as contaminated water that leaves their nodes for at least `least_s`, each with the share of the
/// draws that take it so. Each node's longest is among them.
pub fn as_read(case: &Case, least_s: f64) -> Result<Vec<(Pour, f64)>> {
    let (index, mut pulses) = (case.node_index()?, Alarm::standing_pulses(case, i32::MAX));
    sort_by_key(&mut pulses, |pulse| pulse.since - pulse.until);
    let (mut pours, mut is_seen) = (Vec::new(), vec![false; case.sensors.len()]);
    for (rank, Alarm { sensor, since, until, .. }) in pulses.into_iter().enumerate() {
        let [start_s, end_s] = [since, until].map(|step| case.time_of(step).unwrap_or(0.0));
        let node = index.find(&case.sensors[sensor].node, String::new)?;
        if !std::mem::replace(&mut is_seen[sensor], true) || rank < MOST_PULSES {
            let odds = ((end_s - start_s) / FAULT_S).max(1.0);
            pours.push((Pour::steady(node, start_s.min(end_s - least_s)..end_s, ALARM_STRENGTH), odds / (1.0 + odds)));
        }
    }
    Ok(pours)
}

/// The alarms that the draw of a number takes at their word. The golden ratio spreads them evenly over any run of draws.
pub fn believed(alarms: &[(Pour, f64)], number: usize) -> impl Iterator<Item = Pour> {
    let doubt = (0.618_034 * number as f64).fract();
    alarms.iter().filter(move |(_, share)| doubt < *share).map(|&(pour, _)| pour)
}
