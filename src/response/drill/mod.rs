//! A drill: seeded spills in disturbed copies of a model, to learn what the answer is worth on that network.
//!
//! The caller runs EPANET and the solver. For each [`Drill::spill`], it simulates a [`Drill::copy`], hands the
//! concentrations to [`Drill::sense`], solves the case that comes back, and shows the answer to [`Drill::judge`].

mod ranges;
mod report;
mod sensing;
mod trial;

use std::ops::Range;

use serde::Deserialize;

use crate::answer::Posterior;
use crate::case::{Case, Method, NodeKind, Sensor};
use crate::dice::Dice;
use crate::error::{Result, quoted, refuse};
use crate::import::{Disturbance, InpFile};
use crate::{limits, words};
use ranges::{in_the_log, rounded};
pub use report::DrillReport;
pub use trial::{DrillSpill, Trial};

/// What to drill. Whatever is left out comes from the case, or has a default.
#[derive(Debug, Clone, PartialEq, Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(default)]
pub struct DrillOptions {
    /// The IDs of nodes to watch, in place of the case's sensors.
    pub sensors: Option<Vec<String>>,
    /// How many spills to simulate, noticed or not.
    pub spills: Option<u32>,
    /// Chooses the spills, the copies and the sensors' faults.
    pub seed: Option<u32>,
    /// Seconds between readings, for a case that has none.
    pub step_s: Option<f64>,
}

/// A drill in progress.
#[derive(Debug, Clone)]
pub struct Drill {
    network: InpFile,
    blank: Case,
    /// The positions of the nodes to spill at.
    junctions: Vec<usize>,
    seed: u32,
    spills: u32,
    trials: Vec<Trial>,
}

impl Drill {
    /// Plans a drill on a case whose flows have been [directed](crate::Hydraulics::direct).
    pub fn new(network: InpFile, case: &Case, options: &DrillOptions) -> Result<Self> {
        let spills = options.spills.unwrap_or(ranges::SPILLS);
        if !(1..=ranges::MOST_SPILLS).contains(&spills) {
            refuse!("A drill needs from 1 to {} spills, and {spills} were asked for.", ranges::MOST_SPILLS);
        }
        if case.epanet.is_none() {
            refuse!("A drill simulates spills in an EPANET network, and this network was drawn.");
        }
        let junctions: Vec<_> = (0..case.nodes.len())
            .filter(|&at| case.nodes[at].is_candidate())
            .filter(|&at| case.nodes[at].kind.is_none_or(|kind| kind == NodeKind::Junction))
            .collect();
        if junctions.is_empty() {
            refuse!("Every junction is ruled out as a source, so a drill has nowhere to spill.");
        }
        let (blank, seed) = (blank(case, options)?, options.seed.unwrap_or(1));
        Ok(Self { network, blank, junctions, seed, spills, trials: Vec::new() })
    }

    /// The case to be solved, with every reading that will be taken still clean.
    pub fn blank(&self) -> &Case {
        &self.blank
    }

    /// How many spills there are in all.
    pub fn spills(&self) -> u32 {
        self.spills
    }

    /// The spill whose turn it is.
    pub fn spill(&self) -> DrillSpill {
        let mut dice = self.dice("spill");
        let node = self.junctions[dice.between(0, self.junctions.len() as u32 - 1) as usize];
        let record = self.record_s();
        // EPANET's quality steps divide a minute.
        let minutes = |seconds: f64| (seconds / 60.0).round() * 60.0;
        let start_s = minutes(record.start + dice.share() * ranges::START_WITHIN * (record.end - record.start));
        let end_s = start_s + minutes(in_the_log(&mut dice, ranges::LENGTH_S));
        let rate = in_the_log(&mut dice, ranges::GRAMS_PER_MIN);
        let grams_per_min = (0..ranges::PARTS).map(|_| rounded(rate * dice.factor(ranges::RATE_SPREAD))).collect();
        let decay_per_day =
            if dice.share() < ranges::STABLE { 0.0 } else { rounded(in_the_log(&mut dice, ranges::DECAY_PER_DAY)) };
        DrillSpill { node: self.blank.nodes[node].id.clone(), start_s, end_s, grams_per_min, decay_per_day }
    }

    /// The `.inp` text of the network that this spill happens in. Count `draw` up from 0 until one
    /// [is sound](Drill::is_sound).
    pub fn copy(&self, draw: u32) -> Result<String> {
        if draw >= ranges::DRAWS {
            refuse!(
                "EPANET could not solve any of {draw} disturbed copies of this model. Raise Trials in its [OPTIONS], \
                 or trust the model as exact."
            );
        }
        let mut dice = self.dice(&format!("copy {draw}"));
        let (by, shut) = ranges::disturbance(self.blank.solver.trust.unwrap_or_default());
        Ok(self.network.disturbed_text(&Disturbance { shuts_a_pipe: dice.share() < shut, ..by }, &mut dice))
    }

    /// Whether EPANET solved a copy as well as it does the model, by its two reports. A utility would know of a
    /// shut pipe that left customers dry.
    pub fn is_sound(model_report: &str, copy_report: &str) -> bool {
        let is_new = |trouble: &&str| copy_report.contains(trouble) && !model_report.contains(trouble);
        !copy_report.contains("HALTED") && !["disconnected", "System unbalanced"].iter().any(is_new)
    }

    /// Reads this spill's concentrations, by sensor and step, with faulty sensors, and moves on to the next spill.
    /// Returns the case to solve, unless no sensor noticed.
    pub fn sense(&mut self, concentrations: &[Vec<f64>]) -> Result<Option<Case>> {
        let steps = self.blank.steps();
        if concentrations.len() != self.blank.sensors.len() || concentrations.iter().any(|row| row.len() != steps) {
            refuse!("There must be one concentration for each sensor and step.");
        }
        let (case, is_noticed) = sensing::read(&self.blank, concentrations, &mut self.dice("sensors"));
        self.trials.push(Trial::new(self.spill(), is_noticed));
        Ok(is_noticed.then_some(case))
    }

    /// Marks the answer to the case that was last sensed.
    pub fn judge(&mut self, posterior: &Posterior) {
        if let Some(trial) = self.trials.last_mut() {
            trial.judge(&self.blank, posterior);
        }
    }

    /// The model times of the first reading and the last.
    pub fn record_s(&self) -> Range<f64> {
        let time_of = |step: usize| self.blank.time_of(step as i32).unwrap_or(0.0);
        time_of(0)..time_of(self.blank.steps() - 1)
    }

    /// Each spill has its own, so a longer drill begins with the spills of a shorter one.
    fn dice(&self, topic: &str) -> Dice {
        Dice::new(self.seed, &format!("drill {} {topic}", self.trials.len()))
    }
}

fn blank(case: &Case, options: &DrillOptions) -> Result<Case> {
    let mut blank = Case { truth: Vec::new(), dosing: None, recorded: None, ..case.clone() };
    blank.method = Some(Method::Dilution);
    // It was known of the spill that made the case's readings, and is not of these.
    blank.solver.still_running = None;
    blank.detection_limit = case.detection_limit.filter(|&limit| limit > 0.0).or(Some(ranges::DETECTION_LIMIT));

    let mut steps = case.steps();
    if case.sensors.iter().all(|sensor| sensor.known().next().is_none()) {
        let step_s = options.step_s.unwrap_or(ranges::STEP_S);
        if !(1.0..=ranges::RECORD_S).contains(&step_s) {
            refuse!("A drill's step must be from 1 s to {}.", words::duration(ranges::RECORD_S));
        }
        (blank.step_s, steps) = (Some(step_s), (ranges::RECORD_S / step_s) as usize);
    }
    blank.sensors = match &options.sensors {
        Some(ids) => named(case, ids)?,
        None => blank.sensors,
    };
    if blank.sensors.is_empty() {
        refuse!("A drill needs sensors. Name the nodes that have them, or give their readings.");
    }
    if steps < ranges::FEWEST_STEPS {
        let (has, needs) = (words::count(steps, "step"), ranges::FEWEST_STEPS);
        refuse!("The record has {has}, and a drill needs {needs}. Give a longer one, or sensors without readings.");
    }
    limits::check_records(blank.sensors.len(), steps)?;
    blank.sensors.iter_mut().for_each(|sensor| sensing::clear(sensor, steps, case.monitors.contains(&sensor.node)));
    blank.validate()?;
    Ok(blank)
}

fn named(case: &Case, ids: &[String]) -> Result<Vec<Sensor>> {
    let index = case.node_index()?;
    let sensor = |(at, id): (usize, &String)| {
        index.find(id, || format!("Sensor number {}", at + 1))?;
        if ids[..at].contains(id) {
            refuse!("The sensor {} is named twice.", quoted(id));
        }
        Ok(Sensor { node: id.clone(), ..Sensor::default() })
    };
    ids.iter().enumerate().map(sensor).collect()
}
