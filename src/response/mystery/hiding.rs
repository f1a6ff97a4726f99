//! Chooses a spill to hide. No method of inference has a say, so a better one leaves every puzzle as it was.

use super::Mystery;
use crate::case::{Case, Spill};
use crate::dice::Dice;
use crate::error::{Result, refuse};
use crate::flow::Graph;
use crate::response::Sensing;

const FEWEST_STEPS: usize = 8;
/// On an imported network each try is a water-quality run.
const MOST_TRIES: usize = 40;
/// Fewer positive readings than this, from real water, could pass for a faulty sensor.
const CLEAR_ALARM: usize = 3;
const FAULTLESS: Sensing = Sensing { detection_limit: 0.0, error_rate: 0.0, seed: 0 };

impl Mystery {
    /// The spills that a seed would hide in a case, in the order to try them. None is at a sensor.
    ///
    /// On a drawing they are brief, and are traced by their timing. In real water they run to the end of the record,
    /// so that a sample need not be timed to the minute.
    pub fn spills_to_try(case: &Case, seed: u32) -> Result<Vec<Spill>> {
        case.validate()?;
        if case.steps() < FEWEST_STEPS {
            refuse!("A mystery needs a sensor whose record has at least {FEWEST_STEPS} steps.");
        }
        let steps = case.steps() as u32;
        let graph = Graph::new(case)?;
        let delays = graph.shortest_delays(graph.sensor_nodes.iter().copied());
        let mut spills = Vec::new();
        for (at, node) in case.nodes.iter().enumerate() {
            let mut dice = Dice::new(seed, &node.id);
            let (turn, start) = (dice.roll(), dice.between(1, steps / 4));
            let length = if case.epanet.is_some() { steps - start } else { dice.between(1, (steps / 10).max(1)) };
            let is_in_time = delays[at].is_some_and(|delay| delay + i64::from(start) < i64::from(steps));
            if is_in_time && node.is_candidate() && node.kind.is_none() && !graph.sensor_nodes.contains(&at) {
                spills.push((turn, Spill { node: node.id.clone(), start: start as i32, length }));
            }
        }
        if spills.is_empty() {
            refuse!("No other junction's water reaches a sensor in time. Add a sensor, or record more steps.");
        }
        spills.sort_by_key(|&(turn, _)| turn);
        Ok(spills.into_iter().take(MOST_TRIES).map(|(_, spill)| spill).collect())
    }

    /// Whether the readings of a spill that EPANET simulated give a player enough to start from.
    pub fn is_clear_alarm(case: &Case) -> bool {
        case.positives() >= CLEAR_ALARM
    }

    /// A drawing with the readings of the seed's first fair spill, or of the fairest if none is fair.
    ///
    /// A sample at the suspect furthest upstream convicts or clears it, so a fair spill leaves at most one suspect
    /// more than there are `samples`.
    pub fn hide_spill(case: &Case, seed: u32, samples: u32) -> Result<Case> {
        let mut watched = case.clone();
        watched.sensors.iter_mut().for_each(|sensor| sensor.readings = "0".repeat(case.steps()));
        let mut fairest: Option<(usize, Case)> = None;
        for spill in Self::spills_to_try(case, seed)? {
            let spilt = watched.simulated(&[spill], FAULTLESS, None)?;
            let suspects = Self::fitting_sources(&spilt)?.len();
            if suspects <= samples as usize + 1 {
                return Ok(spilt);
            }
            if fairest.as_ref().is_none_or(|&(fewest, _)| suspects < fewest) {
                fairest = Some((suspects, spilt));
            }
        }
        Ok(fairest.expect("there is a spill to try").1)
    }
}
