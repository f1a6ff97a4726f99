//! Anderson acceleration: finds a fixed point that the sweeps circle around, which no amount of damping reaches.

use std::collections::VecDeque;

/// Keeps the least-squares problem solvable when past steps are nearly parallel.
const RIDGE: f64 = 1e-6;
/// How many past steps are blended.
const MEMORY: usize = 6;
/// The share of a sweep's move that is taken.
const MIXING: f64 = 0.5;

#[derive(Debug, Default)]
pub struct Anderson {
    /// The last point, and how far a sweep moved it.
    last: Option<(Vec<f64>, Vec<f64>)>,
    /// Differences between successive values of `last`.
    history: VecDeque<(Vec<f64>, Vec<f64>)>,
}

impl Anderson {
    /// Given that a sweep took `point` to `swept`, the point to try next: the blend of recent ones that moves least.
    pub fn next(&mut self, point: Vec<f64>, swept: &[f64]) -> Vec<f64> {
        let moved = difference(swept, &point);
        if let Some((last_point, last_moved)) = &self.last {
            self.history.push_front((difference(&point, last_point), difference(&moved, last_moved)));
            self.history.truncate(MEMORY);
        }
        let mut next: Vec<_> = point.iter().zip(&moved).map(|(at, by)| at + MIXING * by).collect();
        for (weight, (points, moves)) in self.weights(&moved).iter().zip(&self.history) {
            for ((value, at), by) in next.iter_mut().zip(points).zip(moves) {
                *value -= weight * (at + MIXING * by);
            }
        }
        self.last = Some((point, moved));
        next
    }

    /// Solves the normal equations by Gauss–Jordan elimination. They are positive definite, so need no pivoting.
    fn weights(&self, moved: &[f64]) -> Vec<f64> {
        let columns = || self.history.iter().map(|(_, moves)| moves.as_slice());
        let mut rows: Vec<Vec<f64>> =
            columns().map(|row| columns().chain([moved]).map(|column| dot(row, column)).collect()).collect();
        for (at, row) in rows.iter_mut().enumerate() {
            row[at] = row[at] * (1.0 + RIDGE) + 1e-100;
        }
        for at in 0..rows.len() {
            let pivot: Vec<_> = rows[at].iter().map(|value| value / rows[at][at]).collect();
            for row in &mut rows {
                let multiple = row[at];
                row.iter_mut().zip(&pivot).for_each(|(value, by)| *value -= multiple * by);
            }
            rows[at] = pivot;
        }
        rows.iter().map(|row| row[rows.len()]).collect()
    }
}

fn difference(first: &[f64], second: &[f64]) -> Vec<f64> {
    first.iter().zip(second).map(|(first, second)| first - second).collect()
}

fn dot(first: &[f64], second: &[f64]) -> f64 {
    first.iter().zip(second).map(|(first, second)| first * second).sum()
}
