//! Which nodes a faultless detective could not rule out.

use super::Mystery;
use crate::case::Case;
use crate::error::{Error, Result};
use crate::flow::{Graph, Routes};

impl Mystery {
    /// The nodes at which one unbroken spill, from step 0 or later, gives just these readings by the binary spread.
    pub fn fitting_sources(case: &Case) -> Result<Vec<String>> {
        case.validate()?;
        let steps = case.steps();
        let sensors: Vec<_> = (0..case.sensors.len()).collect();
        let routes = Routes::new(&Graph::new(case)?, &sensors, steps as i32)
            .ok_or_else(|| Error::TooLarge("This network has too many routes for a mystery.".to_owned()))?;
        let positives = case.positives();

        let fits = |node: usize| {
            let readings_reached = |pour: usize| {
                routes.arrivals[node].iter().flat_map(move |arrival| {
                    let sensor = arrival.sensor as usize;
                    let record = case.sensors[sensor].readings.as_bytes();
                    let reached = arrival.delays.clone().map(move |delay| pour + delay as usize);
                    reached.map_while(move |step| Some((sensor * steps + step, *record.get(step)?)))
                })
            };
            // Pouring for longer only explains more, so it is enough to try each longest run that no clean reading
            // forbids. A reading is marked with the first step of the last run to reach it.
            let mut reached_by = vec![usize::MAX; sensors.len() * steps];
            let (mut run, mut explained) = (0, 0);
            (0..steps).any(|pour| {
                if readings_reached(pour).any(|(_, bit)| bit == b'0') {
                    (run, explained) = (pour + 1, 0);
                    return false;
                }
                for (reading, bit) in readings_reached(pour) {
                    explained += usize::from(bit == b'1' && std::mem::replace(&mut reached_by[reading], run) != run);
                }
                explained == positives
            })
        };
        let fitting = case.nodes.iter().enumerate().filter(|&(at, node)| node.is_candidate() && fits(at));
        Ok(fitting.map(|(_, node)| node.id.clone()).collect())
    }
}
