//! A 90% interval and its middle.

use crate::sort::sort_by;

/// The 5th, 50th and 95th percentiles of values with weights, unless they weigh nothing.
pub fn weighted(values: &mut [(f64, f32)]) -> Option<[f64; 3]> {
    sort_by(values, |first, second| first.0.total_cmp(&second.0));
    let whole: f64 = values.iter().map(|&(_, weight)| f64::from(weight)).sum();
    let at = |share: f64| {
        let mut below = 0.0;
        let passes = |&&(_, weight): &&(f64, f32)| {
            below += f64::from(weight);
            below >= share * whole
        };
        values.iter().find(passes).map_or(f64::NAN, |&(value, _)| value)
    };
    (whole > 0.0).then(|| [0.05, 0.5, 0.95].map(at))
}

/// The same of equally probable values.
pub fn of(values: impl Iterator<Item = f64>) -> Option<[f64; 3]> {
    weighted(&mut values.map(|value| (value, 1.0)).collect::<Vec<_>>())
}
