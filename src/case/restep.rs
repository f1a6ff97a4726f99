//! Moves a case's readings to another step, or joins them with another case's, without losing any.

use super::grid::{Reading, Value, alarms_first, place};
use super::{Case, Recorded, Sample, Sensor};
use crate::error::{Result, quoted, refuse};

impl Case {
    /// This case with the readings of `other` too, each at its own time. A step that both have read is positive if
    /// either says so.
    pub fn with_readings_of(&self, other: &Self) -> Result<Self> {
        self.validate()?;
        other.validate()?;
        let step_s = self.step_s.unwrap_or(60.0);
        let (mut own, mut others) = (self.originals(self, step_s)?, other.originals(self, step_s)?);
        // Dated records count from the earlier of their two starts.
        let lead = self
            .calendar
            .as_ref()
            .zip(other.calendar.as_ref())
            .and_then(|(own, other)| own.after(other))
            .unwrap_or(0.0);
        own.0.iter_mut().for_each(|reading| reading.time_s += lead.max(0.0));
        others.0.iter_mut().for_each(|reading| reading.time_s -= lead.min(0.0));
        let mut case = self.holding(&[own.0, others.0].concat(), own.1.min(others.1), step_s)?;
        alarms_first(&mut case.sensors);
        case.samples.iter_mut().for_each(|sample| sample.time_s += lead.max(0.0));
        case.detection_limit = self.detection_limit.or(other.detection_limit);
        if lead > 0.0 || case.calendar.is_none() {
            case.calendar.clone_from(&other.calendar);
        }
        (case.truth, case.dosing) = (Vec::new(), None);
        Ok(case)
    }

    /// This case, which has just been given new readings, with the log of samples that it had as `earlier` and their
    /// results. Each keeps its time by the wall clock.
    pub(crate) fn with_samples_of(mut self, earlier: &Self, warnings: &mut Vec<String>) -> Result<Self> {
        let (Some(step_s), false) = (self.step_s, earlier.samples.is_empty()) else { return Ok(self) };
        let calendars = earlier.calendar.as_ref().zip(self.calendar.as_ref());
        let lead = calendars.and_then(|(old, new)| old.after(new)).unwrap_or(0.0);
        let (mut readings, own_step_s) = self.originals(&self, step_s)?;
        let (index, from_file) = (earlier.node_index()?, readings.len());
        self.samples.clear();
        for sample in &earlier.samples {
            let on_a_step = self.step_at(sample.time_s + lead).and_then(|step| self.time_of(step));
            let Some(time_s) = on_a_step.filter(|&time_s| time_s >= 0.0) else {
                let (node, time) = (quoted(&sample.node), earlier.describe_time(sample.time_s));
                warnings.push(format!("The sample at {node}, {time}, is before the model's start, and is left out."));
                continue;
            };
            if let Some((positive, concentration)) = earlier.result_of(sample) {
                let value = Value { positive: Some(positive), concentration };
                readings.push(Reading { node: index.find(&sample.node, String::new)?, time_s, value });
            }
            self.samples.push(Sample { time_s, ..sample.clone() });
        }
        if readings.len() > from_file {
            self = self.holding(&readings, own_step_s, step_s)?;
            alarms_first(&mut self.sensors);
        }
        Ok(self)
    }

    /// The same readings on another step. If it merges or moves some, they are [kept](Case::recorded) as they were too.
    ///
    /// An imported network loses its pipes until its flows are directed again.
    pub fn with_step(&self, step_s: f64) -> Result<Self> {
        self.validate()?;
        let (Some(_), Some(old_step_s)) = (&self.epanet, self.step_s) else {
            refuse!("Only an imported network has travel times to round to another step.");
        };
        let (readings, own_step_s) = self.originals(self, old_step_s)?;
        let mut case = self.holding(&readings, own_step_s, step_s)?;
        let same_node = |old: &Sensor| case.sensors.iter().find(|new| new.node == old.node).unwrap_or(old).clone();
        case.sensors = self.sensors.iter().map(same_node).collect();
        let rescale = |steps: f64| (steps * old_step_s / step_s).round();
        for spill in &mut case.truth {
            (spill.start, spill.length) =
                (rescale(spill.start.into()) as i32, rescale(spill.length.into()).max(1.0) as u32);
        }
        case.solver.look_back = case.solver.look_back.map(|steps| rescale(steps.into()) as u32);
        case.validate()?;
        Ok(case)
    }

    /// This case with `readings` on `step_s`, and on `own_step_s` too if any lies between two steps.
    fn holding(&self, readings: &[Reading], own_step_s: f64, step_s: f64) -> Result<Self> {
        let mut warnings = Vec::new();
        let mut case = place(self, readings, step_s, &mut warnings)?;
        if !warnings.is_empty() && own_step_s != step_s {
            let sensors = place(self, readings, own_step_s, &mut warnings)?.sensors;
            case.recorded = Some(Recorded { step_s: own_step_s, sensors });
        }
        Ok(case)
    }

    /// Every reading at the nodes of `network`, and the finest step among them. They are as first recorded, but in any
    /// step that has been edited since.
    fn originals(&self, network: &Self, usual_step_s: f64) -> Result<(Vec<Reading>, f64)> {
        let (index, step_s) = (network.node_index()?, self.step_s.unwrap_or(usual_step_s));
        let first_s = self.epanet.as_ref().map_or(0.0, |model| model.first_step_s);
        let own_step_s = self.recorded.as_ref().map_or(step_s, |recorded| recorded.step_s);
        let mut readings = Vec::new();
        for sensor in &self.sensors {
            let node = index.find(&sensor.node, || "A sensor".to_owned())?;
            let at = |seconds: f64, value| Reading { node, time_s: first_s + seconds, value };
            let mut behind = vec![Vec::new(); sensor.readings.len()];
            let record =
                self.recorded.iter().flat_map(|recorded| &recorded.sensors).filter(|old| old.node == sensor.node);
            for (old_step, value) in record.flat_map(values).enumerate() {
                let seconds = old_step as f64 * own_step_s;
                if let Some(behind) = behind.get_mut((seconds / step_s).round() as usize) {
                    behind.push(at(seconds, value));
                }
            }
            for (step, (value, behind)) in values(sensor).zip(behind).enumerate() {
                let merged = behind.iter().map(|old| old.value.positive).max();
                if merged == Some(value.positive) {
                    readings.extend(behind);
                } else {
                    readings.push(at(step as f64 * step_s, value));
                }
            }
        }
        Ok((readings, own_step_s))
    }
}

fn values(sensor: &Sensor) -> impl Iterator<Item = Value> + '_ {
    sensor.readings.bytes().enumerate().map(|(step, bit)| Value {
        positive: (bit != b'?').then_some(bit == b'1'),
        concentration: sensor.concentrations.get(step).copied().flatten(),
    })
}
