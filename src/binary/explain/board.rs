//! A set of pours under trial, with its cost kept up to date as pours come and go.

use std::ops::Range;

use crate::binary::Model;
use crate::case::{Case, Fields};
use crate::sort::sort_by_key;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Pour {
    pub node: usize,
    pub step: i32,
}

#[derive(Debug, Clone)]
pub struct Found {
    /// Sorted.
    pub pours: Vec<Pour>,
    pub cost: f64,
}

impl Found {
    pub fn sources(&self) -> Vec<usize> {
        let mut nodes: Vec<_> = self.pours.iter().map(|pour| pour.node).collect();
        nodes.dedup();
        nodes
    }
}

/// The readings of all sensors lie end to end here, and a *place* is a position among them.
pub struct Board<'a> {
    model: &'a Model,
    pub fields: Fields,
    /// By sensor, its places.
    records: Vec<Range<usize>>,
    /// By sensor, its runs of positive readings.
    pulses: Vec<Vec<Range<i32>>>,
    /// By place: 1 positive, −1 clean, 0 missing.
    signs: Vec<i8>,
    /// By place, how many of the pours reach it.
    reached: Vec<u32>,
    pub pours: Vec<Pour>,
    /// Clean readings that the pours reach.
    pub false_alarms: i32,
    /// Positive readings that they do not.
    pub unexplained: i32,
    /// Places and runs looked at, so that a search can bound its work without a clock.
    pub work: usize,
}

impl<'a> Board<'a> {
    pub fn new(case: &Case, model: &'a Model) -> Self {
        let (mut signs, mut records) = (Vec::new(), Vec::new());
        for sensor in &case.sensors {
            records.push(signs.len()..signs.len() + sensor.readings.len());
            signs.extend(sensor.readings.bytes().map(|bit| i8::from(bit == b'1') - i8::from(bit == b'0')));
        }
        let positive_steps = |sensor: &crate::case::Sensor| {
            crate::flow::merged(sensor.known().filter(|reading| reading.1).map(|(step, _)| step..step + 1).collect())
        };
        Self {
            model,
            fields: case.fields,
            records,
            pulses: case.sensors.iter().map(positive_steps).collect(),
            reached: vec![0; signs.len()],
            signs,
            pours: Vec::new(),
            false_alarms: 0,
            unexplained: case.positives() as i32,
            work: 0,
        }
    }

    /// The places that a pour reaches.
    pub fn places(&self, pour: Pour) -> impl Iterator<Item = usize> + use<'a, '_> {
        reach(self.model, &self.records, pour)
    }

    pub fn positive_places(&self) -> Vec<usize> {
        (0..self.signs.len()).filter(|&place| self.signs[place] > 0).collect()
    }

    pub fn is_reached(&self, place: usize) -> bool {
        self.reached[place] > 0
    }

    pub fn predicts(&self, sensor: usize, step: i32) -> bool {
        self.is_reached(self.records[sensor].start + step as usize)
    }

    /// A node's pours that reach a positive reading. No other pour can lower the cost.
    pub fn useful_pours(&mut self, node: usize) -> Vec<Pour> {
        let mut runs = Vec::new();
        for arrival in &self.model.routes.arrivals[node] {
            let pulses = self.pulses[arrival.sensor as usize].iter();
            runs.extend(pulses.map(|pulse| pulse.start - arrival.delays.end + 1..pulse.end - arrival.delays.start));
        }
        self.work += 10 * runs.len();
        let earliest = self.model.cells.runs[node].first().map_or(0, |run| run.steps.start);
        let steps = crate::flow::merged(runs).into_iter().flat_map(|run| run.start.max(earliest)..run.end);
        steps.map(|step| Pour { node, step }).collect()
    }

    /// How many fewer readings would be disbelieved with this pour added.
    pub fn gain(&mut self, pour: Pour) -> i32 {
        let mut gain = 0;
        self.work += self.model.routes.arrivals[pour.node].len();
        for place in reach(self.model, &self.records, pour) {
            gain += if self.reached[place] == 0 { i32::from(self.signs[place]) } else { 0 };
            self.work += 1;
        }
        gain
    }

    /// Whether some positive reading is reached by this pour alone.
    pub fn is_essential(&self, pour: Pour) -> bool {
        self.places(pour).any(|place| self.signs[place] > 0 && self.reached[place] == 1)
    }

    pub fn add(&mut self, pour: Pour) {
        self.pours.push(pour);
        self.count(pour, 1);
    }

    pub fn remove(&mut self, position: usize) -> Pour {
        let pour = self.pours.swap_remove(position);
        self.count(pour, -1);
        pour
    }

    pub fn set(&mut self, pours: &[Pour]) {
        while !self.pours.is_empty() {
            self.remove(0);
        }
        pours.iter().for_each(|&pour| self.add(pour));
    }

    fn count(&mut self, pour: Pour, change: i32) {
        for place in reach(self.model, &self.records, pour) {
            let before = self.reached[place];
            self.reached[place] = before.wrapping_add_signed(change);
            self.work += 1;
            if before.min(self.reached[place]) == 0 {
                self.false_alarms += change * i32::from(self.signs[place] < 0);
                self.unexplained -= change * i32::from(self.signs[place] > 0);
            }
        }
    }

    /// The present pours and their cost.
    pub fn found(&self) -> Found {
        let mut found = Found { pours: self.pours.clone(), cost: 0.0 };
        sort_by_key(&mut found.pours, |&pour| pour);
        let mismatches = (self.false_alarms + self.unexplained) as usize;
        found.cost = self.fields.cost(found.sources().len(), self.pours.len(), mismatches);
        found
    }
}

fn reach<'a, 'b>(
    model: &'a Model,
    records: &'b [Range<usize>],
    pour: Pour,
) -> impl Iterator<Item = usize> + use<'a, 'b> {
    model.routes.arrivals[pour.node].iter().flat_map(move |arrival| {
        let record = &records[arrival.sensor as usize];
        let place = |delay: i32| record.start + (pour.step + delay).clamp(0, record.len() as i32) as usize;
        place(arrival.delays.start)..place(arrival.delays.end)
    })
}
