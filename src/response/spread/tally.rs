//! Records where and when each draw passes the detection limit.

use crate::case::Case;
use crate::dilution::Draw;
use crate::response::quantiles;

/// The timeline has at most this many columns, and about this many values.
const MOST_COLUMNS: usize = 150;
const MOST_VALUES: usize = 1_000_000;

pub struct Tally {
    /// The last reading, and the end of the forecast.
    pub now_s: f64,
    pub until_s: f64,
    /// Each column ends at a step, and one of them at the last reading.
    pub first_step: i32,
    pub steps_per_column: usize,
    pub column_ends_s: Vec<f64>,
    /// By node, then by draw: the seconds from `now_s` to its first arrival, which are infinite if there is none.
    pub arrivals: Vec<Vec<f32>>,
    /// By node, then by column: in how many draws it is over the limit.
    pub present: Vec<u16>,
    /// By node, for the draws being carried: the lanes that have reached it, and the last column with its lanes.
    marks: Vec<(u16, usize, u16)>,
}

impl Tally {
    pub fn new(case: &Case, draws: &[Draw], now_s: f64, until_s: f64) -> Self {
        let (nodes, step_s) = (case.nodes.len(), case.step_s.unwrap_or(60.0));
        let starts = draws.iter().flat_map(|draw| &draw.pours).map(|pour| pour.start_s);
        let first_s = quantiles::of(starts).map_or(now_s, |[early, ..]| early.min(now_s));
        let most = (MOST_VALUES / nodes).clamp(12, MOST_COLUMNS) - 3;
        let steps_per_column = round_width((until_s - first_s) / most as f64, step_s);
        let width_s = steps_per_column as f64 * step_s;
        let [before, after] = [now_s - first_s, until_s - now_s].map(|span| (span / width_s).ceil() as i32);
        let column_ends_s: Vec<_> =
            (-before..=after).map(|at| (now_s + f64::from(at) * width_s).min(until_s)).collect();
        Self {
            now_s,
            until_s,
            first_step: case.step_at(column_ends_s[0]).unwrap_or(0),
            steps_per_column,
            arrivals: vec![vec![f32::INFINITY; draws.len()]; nodes],
            present: vec![0; nodes * column_ends_s.len()],
            column_ends_s,
            marks: vec![(0, 0, 0); nodes],
        }
    }

    pub fn first_s(&self) -> f64 {
        self.column_ends_s[0]
    }

    /// The column that goes on from a time, and its end.
    pub fn column_after(&self, time_s: f64) -> (usize, f64) {
        let column = self.column_ends_s.partition_point(|&end| end <= time_s).min(self.column_ends_s.len() - 1);
        (column, self.column_ends_s[column])
    }

    /// Notes that a node is over the limit in some lanes, the first of which holds the draw `first`.
    #[inline(always)]
    pub fn note(&mut self, first: usize, node: usize, lanes: u16, column: usize, time_s: f64) {
        let (reached, last_column, counted) = &mut self.marks[node];
        if std::mem::replace(last_column, column) != column {
            *counted = 0;
        }
        self.present[node * self.column_ends_s.len() + column] += (lanes & !*counted).count_ones() as u16;
        let mut fresh = lanes & !*reached;
        (*reached, *counted) = (*reached | lanes, *counted | lanes);
        while fresh != 0 {
            self.arrivals[node][first + fresh.trailing_zeros() as usize] = (time_s - self.now_s) as f32;
            fresh &= fresh - 1;
        }
    }

    pub fn end_batch(&mut self) {
        self.marks.fill((0, 0, 0));
    }
}

/// The fewest steps that span `least_s`, or a few more if that makes a round time.
fn round_width(least_s: f64, step_s: f64) -> usize {
    let round = [1, 2, 5, 10, 15, 20, 30, 60, 120, 180, 240, 360, 720].map(|minutes| 60.0 * f64::from(minutes));
    let width_s = round.into_iter().find(|&width| width >= least_s && width % step_s == 0.0).unwrap_or(least_s);
    (width_s / step_s).ceil().max(1.0) as usize
}
