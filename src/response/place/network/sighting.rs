//! A cell of the table: what a sensor at one place makes of one spill.

use super::assumptions::{FEWEST_POSITIVES, GAP_ERROR, JITTER_S, STEP_S, STRENGTH_DOUBT};

/// Some seconds, and the variance that the model's errors give them.
#[derive(Debug, Clone, Copy, Default)]
pub struct Timing<Number = f32> {
    pub time: Number,
    pub variance: Number,
}

#[derive(Debug, Clone, Copy)]
pub struct Sighting {
    pub spill: u32,
    /// From the spill's start to the first positive reading.
    pub onset: Timing,
    /// From the spill's end to the last.
    pub end: Timing,
    /// The clear time between those two.
    pub gaps: Timing,
    /// The chance that a spill of another strength would pass unnoticed here.
    pub faintness: f32,
}

/// No sighting is surer than this, since the water may go another way than the model's.
const LEAST_FAINTNESS: f32 = 0.002;

impl Sighting {
    /// `record` is in multiples of the detection limit, from half a step after the start of a spill of `length_s`.
    pub fn of(spill: usize, record: &[f32], length_s: f32, timing_error: f32) -> Option<Self> {
        let positives = record.iter().filter(|&&level| level > 1.0).count();
        if positives < FEWEST_POSITIVES {
            return None;
        }
        let edges = |limit: f32| {
            let is_over = |&level: &f32| level > limit;
            let steps = [record.iter().position(is_over)?, record.iter().rposition(is_over)?];
            Some(steps.map(|step| (step as f32 + 0.5) * STEP_S as f32))
        };
        let usual = edges(1.0)?;
        let [stronger, weaker] = [STRENGTH_DOUBT.recip(), STRENGTH_DOUBT].map(|limit| edges(limit).unwrap_or(usual));
        let edge = |side: usize, since: f32| {
            let time = usual[side] - since;
            let errors = [JITTER_S, timing_error * time, (stronger[side] - weaker[side]) / 2.0];
            Timing { time, variance: errors.iter().map(|error| error * error).sum() }
        };
        let clear = usual[1] - usual[0] - (positives - 1) as f32 * STEP_S as f32;
        let peak = record.iter().fold(0.0, |peak, &level| if level > peak { level } else { peak });
        Some(Self {
            spill: spill as u32,
            onset: edge(0, 0.0),
            end: edge(1, length_s),
            gaps: Timing { time: clear, variance: (GAP_ERROR.0 * clear).powi(2) + GAP_ERROR.1.powi(2) },
            faintness: (1.0 + peak).recip().max(LEAST_FAINTNESS),
        })
    }
}
