//! What measured concentrations add: the heights and areas of the pulses should all point to one strength.

use std::ops::Range;

use super::prior::{log_strength, nearest_level};
use super::record::Record;
use crate::case::Case;
use crate::dilution::assumptions::{BLIND_RANGE, Lanes, OUTLIERS, SIZE_ERROR, STRENGTH_ERROR};
use crate::sort::{sort_by, sort_by_key};

const MOST_PULSES: usize = 8;

/// A measured pulse, with some readings on each side so that a shifted prediction still falls inside.
#[derive(Debug, Clone)]
pub struct Pulse {
    pub places: Range<usize>,
    /// Its height and its area, over the detection limit.
    sizes: [f32; 2],
}

fn sizes(values: impl Iterator<Item = f32>) -> [f32; 2] {
    values.fold([0.0, 0.0], |[height, area], value| [height.max(value), area + value])
}

/// The longest pulses whose concentrations are known.
pub fn measured_pulses(case: &Case, records: &[Record]) -> Vec<Pulse> {
    let Some(limit) = case.detection_limit.filter(|&limit| limit > 0.0) else { return Vec::new() };
    let mut found = Vec::new();
    for (sensor, record) in case.sensors.iter().zip(records) {
        let value = |at: usize| {
            sensor.concentrations.get(record.steps[at] as usize).copied().flatten().map(|value| (value / limit) as f32)
        };
        let is_measured = |pulse: &Range<usize>| pulse.clone().all(|at| value(at).is_some_and(|value| value >= 1.0));
        let pulses: Vec<_> = record.pulses().filter(is_measured).collect();
        for (at, pulse) in pulses.iter().enumerate() {
            let margin = 3 + pulse.len() / 2;
            let start = at
                .checked_sub(1)
                .map_or(0, |before| (pulses[before].end + pulse.start) / 2)
                .max(pulse.start.saturating_sub(margin));
            let end = pulses
                .get(at + 1)
                .map_or(record.steps.len(), |next| (pulse.end + next.start) / 2)
                .min(pulse.end + margin);
            let places = record.places.start + start..record.places.start + end;
            found.push(Pulse { places, sizes: sizes((start..end).filter_map(value)) });
        }
    }
    sort_by_key(&mut found, |pulse| std::cmp::Reverse(pulse.places.len()));
    found.truncate(MOST_PULSES);
    found
}

/// How well one spill's fractions agree with the measurements.
#[derive(Debug, Clone, Copy)]
pub struct Agreement {
    /// The log of the strength, over the detection limit, that they point to.
    log_strength: f32,
    /// The likelihood ratio of their scatter about it.
    ratio: Lanes,
}

impl Agreement {
    pub fn new(pulses: &[Pulse], fractions: &[f32]) -> Option<Self> {
        let mut estimates = Vec::new();
        let mut ratio = Lanes::ONE;
        for pulse in pulses {
            match sizes(fractions[pulse.places.clone()].iter().copied()) {
                [..=0.0, _] => ratio *= OUTLIERS,
                predicted => estimates.extend([0, 1].map(|at| (pulse.sizes[at] / predicted[at]).ln())),
            }
        }
        sort_by(&mut estimates, f32::total_cmp);
        let log_strength = (!estimates.is_empty()).then(|| estimates.remove(estimates.len() / 2))?;
        // A pulse's height and area are not independent, so each counts half.
        let ratio = estimates
            .iter()
            .fold(ratio, |ratio, estimate| ratio * against_blind(estimate - log_strength, SIZE_ERROR).sqrt());
        Some(Self { log_strength, ratio })
    }

    /// The level nearest the strength.
    pub fn level(&self) -> u8 {
        nearest_level(self.log_strength)
    }

    /// The mean likelihood ratio of `count` levels around one, against knowing nothing of the concentrations.
    pub fn around(&self, level: u8, count: u8) -> Lanes {
        let ratio = |level: u8| against_blind(self.log_strength - log_strength(level), STRENGTH_ERROR);
        let levels = (0..count).map(|at| (level + at).saturating_sub(count / 2));
        self.ratio * levels.fold(Lanes::ZERO, |total, level| total + ratio(level)) / f32::from(count)
    }
}

/// Student's t with three degrees of freedom, and outliers, over the blind density.
fn against_blind(error: f32, scale: Lanes) -> Lanes {
    let tail = Lanes::ONE + Lanes::splat(error * error) / (scale * scale);
    Lanes::splat((1.0 - OUTLIERS) * BLIND_RANGE * std::f32::consts::FRAC_2_PI) / (scale * tail * tail) + OUTLIERS
}
