//! A sensor's usual level, for those that show contamination as a change: chlorine falling, or conductivity rising.

use super::options::Direction;

/// The usual level holds at least this share of a record. A shorter stay on its clean side is taken for noise.
const LEAST_SHARE: f64 = 0.15;

fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}

/// The level at which a record begins. `values` are in the order of time.
pub fn opening(values: &[f64]) -> Option<f64> {
    median(values[..values.len().div_ceil(5)].to_vec())
}

/// The way in which more readings leave their level by over `change`. Each record comes with that level.
pub fn likelier_direction(records: &[(f64, &[f64])], change: f64) -> Direction {
    let beyond = |sign: f64| -> usize {
        records
            .iter()
            .map(|(level, values)| values.iter().filter(|&value| sign * (value - level) > change).count())
            .sum()
    };
    if beyond(-1.0) > beyond(1.0) { Direction::Drop } else { Direction::Rise }
}

/// The cleanest level at which a record dwells. An event moves readings only one way, so however long it lasts, it
/// cannot drag this along as it would a mean or a median.
pub fn usual(values: &[f64], direction: Direction, change: f64) -> Option<f64> {
    let sign = direction.sign();
    let mut sorted: Vec<_> = values.iter().map(|value| sign * value).collect();
    sorted.sort_by(f64::total_cmp);
    let least = ((LEAST_SHARE * sorted.len() as f64).ceil() as usize).max(1);
    let dwelt = sorted.windows(least).find(|window| window[least - 1] - window[0] <= change);
    let mut level = dwelt.map_or(*sorted.get(least / 2)?, |window| window[least / 2]);
    // From the clean edge of the noise to its middle.
    for _ in 0..2 {
        level = median(sorted.iter().copied().filter(|value| (value - level).abs() <= change).collect())?;
    }
    Some(sign * level)
}

impl Direction {
    pub(super) fn sign(self) -> f64 {
        if self == Self::Rise { 1.0 } else { -1.0 }
    }
}
