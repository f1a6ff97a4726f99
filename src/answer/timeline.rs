//! Contamination and pouring over time.

use serde::Serialize;

use crate::flow::Steps;

/// Enough columns for a sharp picture, and few enough values to send at every answer.
const MOST_COLUMNS: usize = 600;
const MOST_VALUES: usize = 1_000_000;

/// The posterior of one node at one step.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct CellPosterior {
    /// The step.
    pub step: i32,
    /// P(s): the water there is contaminated.
    pub contaminated: f32,
    /// P(y): the node would pour, were it a source.
    pub would_pour: f32,
    /// P(v and y): the node does pour.
    pub pours: f32,
}

/// A node × time table of probabilities, row after row. A column holds the highest among its steps,
/// or by the dilution method the contamination at its first.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Timeline {
    /// The node of each row.
    pub nodes: Vec<usize>,
    /// The step at which the first column starts.
    pub first_step: i32,
    /// The width of a column.
    pub steps_per_column: usize,
    /// The length of a row.
    pub columns: usize,
    /// That the water is contaminated. NaN where no reading bears on it.
    #[cfg_attr(target_arch = "wasm32", serde(serialize_with = "crate::arrays::floats"), tsify(type = "Float32Array"))]
    pub contaminated: Vec<f32>,
    /// That the node pours.
    #[cfg_attr(target_arch = "wasm32", serde(serialize_with = "crate::arrays::floats"), tsify(type = "Float32Array"))]
    pub pours: Vec<f32>,
}

pub(crate) struct TimelineBuilder(Timeline);

impl TimelineBuilder {
    /// A table over `steps` whose contamination is `blank` until raised.
    pub fn new(nodes: Vec<usize>, steps: Steps, blank: f32) -> Self {
        let most_columns = (MOST_VALUES / nodes.len().max(1)).clamp(1, MOST_COLUMNS);
        Self::with_columns(nodes, steps, blank, most_columns)
    }

    pub fn with_columns(nodes: Vec<usize>, steps: Steps, blank: f32, most_columns: usize) -> Self {
        let steps_per_column = steps.len().div_ceil(most_columns).max(1);
        let columns = steps.len().div_ceil(steps_per_column);
        let (contaminated, pours) = (vec![blank; nodes.len() * columns], vec![0.0; nodes.len() * columns]);
        Self(Timeline { nodes, first_step: steps.start, steps_per_column, columns, contaminated, pours })
    }

    /// The first step of each column.
    pub fn column_steps(&self) -> Vec<i32> {
        (0..self.0.columns).map(|column| self.0.first_step + (column * self.0.steps_per_column) as i32).collect()
    }

    /// Ignores a step outside the table.
    pub fn raise(&mut self, row: usize, step: i32, contaminated: f32, pours: f32) {
        let table = &mut self.0;
        let Ok(offset) = usize::try_from(step - table.first_step) else { return };
        let column = offset / table.steps_per_column;
        if column < table.columns {
            let at = row * table.columns + column;
            table.contaminated[at] = table.contaminated[at].max(contaminated);
            table.pours[at] = table.pours[at].max(pours);
        }
    }

    pub fn finish(self) -> Timeline {
        self.0
    }
}
