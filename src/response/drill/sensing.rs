//! A drill's sensors: they read when the user's did, and fail as real ones do.

use std::ops::Range;

use super::ranges::{self, in_the_log, rounded};
use crate::case::{Case, Sensor};
use crate::dice::Dice;

/// Makes a record clean and `steps` long. Its gaps stay, so that a grab sample does not become a monitor, but a sensor
/// that never read anything reads throughout, as does a monitor with nothing but samples. Only one that measured
/// concentrations keeps any.
pub fn clear(sensor: &mut Sensor, steps: usize, is_monitor: bool) {
    let is_new = sensor.known().next().is_none() || is_monitor && sensor.has_only_samples();
    let mut marks = vec![if is_new { '0' } else { '?' }; steps];
    sensor.known().for_each(|(step, _)| marks[step as usize] = '0');
    let measures = sensor.concentrations.iter().any(Option::is_some);
    sensor.concentrations = marks.iter().filter(|_| measures).map(|&mark| (mark == '0').then_some(0.0)).collect();
    sensor.readings = marks.into_iter().collect();
}

/// The case as its sensors report `concentrations`, and whether any positive reading is a true one.
pub fn read(blank: &Case, concentrations: &[Vec<f64>], dice: &mut Dice) -> (Case, bool) {
    let (mut case, steps, mut is_noticed) = (blank.clone(), blank.steps(), false);
    let limit = blank.detection_limit.unwrap_or(ranges::DETECTION_LIMIT);
    let false_alarm = fault(blank, ranges::FALSE_ALARM_READINGS, dice);
    let outage = fault(blank, ranges::OUTAGE.start * steps as f64..ranges::OUTAGE.end * steps as f64, dice);
    for (at, (sensor, truth)) in case.sensors.iter_mut().zip(concentrations).enumerate() {
        let mut measure = |(step, mark): (usize, u8)| {
            let measured = truth[step] * dice.factor(ranges::MEASURING_SPREAD);
            let is_wrong = dice.share() < ranges::WRONG_READING;
            // A false reading is a little over the limit.
            let spurious = limit * (1.1 + dice.share());
            if mark == b'?' || outage(at, step) {
                return None;
            }
            let shown = match measured > limit {
                true if is_wrong => 0.0,
                false if is_wrong || false_alarm(at, step) => spurious,
                _ if measured < limit / 1000.0 => 0.0,
                _ => rounded(measured),
            };
            is_noticed |= measured > limit && shown > limit;
            Some(rounded(shown))
        };
        let values: Vec<_> = sensor.readings.bytes().enumerate().map(&mut measure).collect();
        let mark = |value: &Option<f64>| value.map_or('?', |value| if value > limit { '1' } else { '0' });
        sensor.readings = values.iter().map(mark).collect();
        if !sensor.concentrations.is_empty() {
            sensor.concentrations = values;
        }
    }
    (case, is_noticed)
}

/// Whether a sensor at a step is within a run of faulty readings, which there may be none of.
fn fault(blank: &Case, length: Range<f64>, dice: &mut Dice) -> impl Fn(usize, usize) -> bool + use<> {
    let happens = dice.share() < ranges::FAULT;
    let [faulty, first] = [blank.sensors.len(), blank.steps()].map(|count| dice.between(0, count as u32 - 1) as usize);
    let run = first..first + in_the_log(dice, length) as usize;
    move |sensor, step| happens && sensor == faulty && run.contains(&step)
}
