//! The positives that must not be dismissed as sensor errors, whatever a model makes of them.

use serde::Serialize;

use crate::case::Case;
use crate::sort::sort_by_key;
use crate::words;

/// This many positives in a row are an alarm, however long ago.
const LASTING: usize = 3;

/// One sensor's positives that are in question.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Alarm {
    /// The position of the sensor in the case.
    pub sensor: usize,
    /// The step of the first.
    pub since: i32,
    /// The step of the last.
    pub until: i32,
    /// Whether that is the sensor's latest reading.
    pub is_ongoing: bool,
}

impl Alarm {
    /// Those that last, that go on, or that come from step `unjudged` on, which the model could not weigh.
    pub(super) fn standing(case: &Case, unjudged: i32) -> Vec<Self> {
        Self::by_sensor(&Self::standing_pulses(case, unjudged))
    }

    /// The same, with each pulse on its own.
    pub(crate) fn standing_pulses(case: &Case, unjudged: i32) -> Vec<Self> {
        Self::pulses(case, |pulse, length| length >= LASTING || pulse.is_ongoing || pulse.until >= unjudged)
    }

    /// Every sensor that has read positive.
    pub(super) fn all(case: &Case) -> Vec<Self> {
        Self::by_sensor(&Self::pulses(case, |_, _| true))
    }

    /// One for each sensor, the earliest first.
    fn by_sensor(pulses: &[Self]) -> Vec<Self> {
        let own = pulses.chunk_by(|first, second| first.sensor == second.sensor);
        let mut alarms: Vec<_> = own.map(|own| Self { since: own[0].since, ..own[own.len() - 1] }).collect();
        sort_by_key(&mut alarms, |alarm| alarm.since);
        alarms
    }

    /// The pulses that count, sensor by sensor. A missing reading does not end a pulse.
    fn pulses(case: &Case, counts: impl Fn(&Self, usize) -> bool) -> Vec<Self> {
        let mut pulses = Vec::new();
        for (sensor, record) in case.sensors.iter().enumerate() {
            let known: Vec<_> = record.known().collect();
            for run in known.chunk_by(|first, second| first.1 == second.1).filter(|run| run[0].1) {
                let (since, until) = (run[0].0, run[run.len() - 1].0);
                let pulse = Self { sensor, since, until, is_ongoing: until == known[known.len() - 1].0 };
                pulses.extend(counts(&pulse, run.len()).then_some(pulse));
            }
        }
        pulses
    }
}

/// "sensor 149 since 11:15", "sensors 15 and 35 from 3:20 to 4:00". There must be an alarm.
pub(super) fn place_and_time(case: &Case, alarms: &[Alarm]) -> String {
    let (since, until) = (alarms[0].since, alarms.iter().fold(0, |last, alarm| last.max(alarm.until)));
    let time = match alarms.iter().any(|alarm| alarm.is_ongoing) {
        true => format!("since {}", case.when(since)),
        false if since == until => format!("at {}", case.when(since)),
        false => format!("from {} to {}", case.when(since), case.when(until)),
    };
    format!("sensor{} {} {time}", if alarms.len() > 1 { "s" } else { "" }, nodes(case, alarms.iter(), "and"))
}

fn nodes<'a>(case: &Case, alarms: impl Iterator<Item = &'a Alarm>, conjunction: &str) -> String {
    let ids: Vec<_> = alarms.map(|alarm| &case.sensors[alarm.sensor].node).collect();
    words::list(&ids, conjunction, 3)
}

/// What would tell a spill from a fault. `trace` is a node where the spill should now be, and the chance that it is.
pub(crate) fn how_to_settle(case: &Case, alarms: &[Alarm], trace: Option<(usize, f32)>) -> String {
    let ongoing = nodes(case, alarms.iter().filter(|alarm| alarm.is_ongoing), "or");
    if !ongoing.is_empty() {
        return format!("To settle it, watch the next readings at {ongoing}, or take a sample there now.");
    }
    match trace {
        Some((node, chance)) => format!(
            "To settle it, take a sample at node {} now: if the alarm was real, it is {} likely to be positive.",
            case.nodes[node].id,
            words::percent(chance.into())
        ),
        None => format!(
            "The alarm has ended. To settle it, check the sensor at {}, or test any water that was kept from then.",
            nodes(case, alarms.iter(), "and")
        ),
    }
}
