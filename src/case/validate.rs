//! What makes a case well formed.

use std::collections::HashMap;

use super::{Case, Dosing, FORMAT_VERSION, Fields, Recorded, Sensor, Settings, Spill};
use crate::error::{Error, Result, quoted, refuse};
use crate::limits;

/// The position of each node in its case, by ID.
pub(crate) struct NodeIndex<'a>(HashMap<&'a str, usize>);

impl<'a> NodeIndex<'a> {
    pub fn new(ids: impl Iterator<Item = &'a str>) -> Result<Self> {
        let mut positions = HashMap::new();
        for (position, id) in ids.enumerate() {
            if id.trim().is_empty() {
                refuse!("Node number {} has an empty ID.", position + 1);
            }
            if positions.insert(id, position).is_some() {
                refuse!("Two nodes have the ID {}. Each needs its own.", quoted(id));
            }
        }
        Ok(Self(positions))
    }

    pub fn get(&self, id: &str) -> Option<usize> {
        self.0.get(id).copied()
    }

    /// Finds the node that `user` names, or says that there is none.
    pub fn find(&self, id: &str, user: impl FnOnce() -> String) -> Result<usize> {
        self.get(id).ok_or_else(|| Error::Invalid(format!("{}: {}", user(), self.unknown(id))))
    }

    /// Says that `id` is not a node, and suggests the nearest that is.
    pub fn unknown(&self, id: &str) -> String {
        if id.is_empty() {
            return "the node is missing.".to_owned();
        }
        let folded = |id: &str| -> String { id.chars().take(40).map(|letter| letter.to_ascii_lowercase()).collect() };
        let wanted = folded(id);
        let nearest = self.0.iter().min_by_key(|&(known, &at)| (strsim::levenshtein(&wanted, &folded(known)), at));
        let hint = nearest.map_or(String::new(), |(known, _)| format!(" The nearest ID is {}.", quoted(known)));
        format!("the network has no node {}.{hint}", quoted(id))
    }
}

impl Case {
    /// Checks the case's values and references. Loops of zero delay are found when it is solved, so that a drawing
    /// in progress can still be saved.
    pub fn validate(&self) -> Result<()> {
        match self.version {
            FORMAT_VERSION => {}
            0 => refuse!("The case has version 0. The first format version is 1."),
            newer => return Err(Error::NewerVersion(newer.into())),
        }
        limits::check_network(self.nodes.len(), self.pipes.len())?;
        limits::check_records(self.sensors.len(), self.steps())?;
        let index = self.node_index()?;
        self.check_network(&index)?;
        let mut has_sensor = vec![false; self.nodes.len()];
        for (number, sensor) in (1..).zip(&self.sensors) {
            let node = index.find(&sensor.node, || format!("Sensor number {number}"))?;
            if std::mem::replace(&mut has_sensor[node], true) {
                refuse!("Node {} has two sensors. Put their readings in one record.", quoted(&sensor.node));
            }
            sensor.validate()?;
        }
        self.check_spills(&self.truth)?;
        self.check_quantities()?;
        self.check_samples(&index)?;
        self.fields.validate()?;
        self.solver.validate()
    }

    pub(crate) fn node_index(&self) -> Result<NodeIndex<'_>> {
        NodeIndex::new(self.nodes.iter().map(|node| node.id.as_str()))
    }

    /// Checks spills against this case, and returns the position of each one's node.
    pub(crate) fn check_spills(&self, spills: &[Spill]) -> Result<Vec<usize>> {
        let index = self.node_index()?;
        let check = |spill: &Spill| {
            if spill.length == 0 || spill.length.max(spill.start.unsigned_abs()) > limits::DELAY {
                let (node, limit) = (quoted(&spill.node), limits::DELAY);
                refuse!("The spill at {node} must last from 1 to {limit} steps, and start within as many of step 0.");
            }
            index.find(&spill.node, || "A spill".to_owned())
        };
        spills.iter().map(check).collect()
    }

    fn check_network(&self, index: &NodeIndex) -> Result<()> {
        let is_drawable = |coordinate: &f64| coordinate.abs() < 1e15;
        if let Some(node) = self.nodes.iter().find(|node| !node.x.iter().chain(&node.y).all(is_drawable)) {
            refuse!("Node {} has a coordinate that is not finite, or is too large to draw.", quoted(&node.id));
        }
        for pipe in self.pipes.iter().chain(self.epanet.iter().flat_map(|model| &model.still_pipes)) {
            let name = || format!("The pipe {} → {}", quoted(&pipe.from), quoted(&pipe.to));
            index.find(&pipe.from, name)?;
            index.find(&pipe.to, name)?;
            if pipe.delay > limits::DELAY {
                let (name, delay, limit) = (name(), pipe.delay, limits::DELAY);
                refuse!("{name} has a delay of {delay} steps, and the limit is {limit}. Use a coarser step.");
            }
            if !pipe.via.iter().flatten().all(is_drawable) {
                refuse!("{} has a bend that is not finite, or is too large to draw.", name());
            }
        }
        Ok(())
    }

    fn check_quantities(&self) -> Result<()> {
        if let Some(step) = self.step_s.filter(|step| !(*step > 0.0 && *step <= 1e9)) {
            refuse!("The time step (step_s) is {step}. It must be a positive number of seconds.");
        }
        if let Some(limit) = self.detection_limit.filter(|&limit| !is_amount(limit)) {
            refuse!("The detection limit is {limit}. It must be a finite number, 0 or more.");
        }
        if let Some(Dosing { strength, decay, frozen_at_s, spans_s }) = &self.dosing {
            let mut amounts = [strength, decay].into_iter().chain(frozen_at_s).chain(spans_s.iter().flatten());
            if !amounts.all(|&amount| is_amount(amount)) || spans_s.len() != self.truth.len() {
                refuse!("The dosing needs one span for each true spill, and numbers that are 0 or more.");
            }
        }
        if self.calendar.as_ref().is_some_and(|calendar| !calendar.is_valid()) {
            refuse!("The calendar needs a real day, and a clock, an offset and shifts of at most a day's seconds.");
        }
        if let Some(Recorded { step_s, sensors }) = &self.recorded {
            if !(*step_s > 0.0 && *step_s <= 1e9) {
                refuse!("The recorded step is {step_s}. It must be a positive number of seconds.");
            }
            sensors.iter().try_for_each(Sensor::validate)?;
        }
        let Some(model) = &self.epanet else { return Ok(()) };
        if model.inp.is_some() == model.bundled.is_some() || self.step_s.is_none() {
            refuse!("An imported network needs step_s, and either epanet.inp or epanet.bundled.");
        }
        if ![model.at_s, model.first_step_s].iter().all(|time| (0.0..=1e9).contains(time)) {
            refuse!("The times epanet.at_s and epanet.first_step_s must be seconds from the model's start, 0 or more.");
        }
        Ok(())
    }
}

fn is_amount(number: f64) -> bool {
    number.is_finite() && number >= 0.0
}

impl Sensor {
    fn validate(&self) -> Result<()> {
        let node = quoted(&self.node);
        if let Some((step, other)) = self.readings.chars().enumerate().find(|(_, bit)| !"01?".contains(*bit)) {
            refuse!("Sensor {node} has {} at step {step}. A reading is 0, 1 or ?.", quoted(&other.to_string()));
        }
        if !self.concentrations.is_empty() && self.concentrations.len() != self.readings.len() {
            refuse!("Sensor {node} needs one concentration (or null) for each of its {} steps.", self.readings.len());
        }
        if let Some(step) = self.concentrations.iter().position(|value| value.is_some_and(|value| !is_amount(value))) {
            refuse!("Sensor {node} has a negative or non-finite concentration at step {step}.");
        }
        Ok(())
    }
}

impl Fields {
    /// Checks that each cost is from 0 to 100.
    pub fn validate(&self) -> Result<()> {
        let costs = [self.source_cost, self.pour_cost, self.mismatch_cost, self.violation_cost];
        for (name, cost) in ["lambda", "gamma", "eta", "beta"].into_iter().zip(costs) {
            if !(0.0..=limits::FIELD).contains(&cost) {
                refuse!("The field {name} is {cost}. It must be a number from 0 to {}.", limits::FIELD);
            }
        }
        Ok(())
    }
}

impl Settings {
    fn validate(&self) -> Result<()> {
        if self.look_back.is_some_and(|steps| steps > limits::DELAY) {
            refuse!("The look-back must be at most {} steps.", limits::DELAY);
        }
        if self.max_sweeps.is_some_and(|sweeps| !(1..=limits::SWEEPS).contains(&sweeps)) {
            refuse!("The most sweeps (max_sweeps) must be from 1 to {}.", limits::SWEEPS);
        }
        if self.tolerance.is_some_and(|tolerance| !(tolerance > 0.0 && tolerance < 1.0)) {
            refuse!("The tolerance must lie between 0 and 1.");
        }
        Ok(())
    }
}

/// Reads typed or pasted bits, such as `0001 11?0` or `(0,0,1)`, as a sensor's readings.
pub fn parse_pattern(text: &str) -> Result<String> {
    let mut readings = String::new();
    for (place, letter) in (1..).zip(text.chars()) {
        match letter {
            '0' | '1' | '?' => readings.push(letter),
            _ if letter.is_whitespace() || ",;()[]\"'".contains(letter) => {}
            _ => refuse!("Character {place} is {}. A pattern holds only 0, 1 and ?.", quoted(&letter.to_string())),
        }
    }
    if readings.is_empty() {
        refuse!("The pattern is empty. Type 0 for clean, 1 for contaminated and ? for missing.");
    }
    limits::check_records(1, readings.len())?;
    Ok(readings)
}
