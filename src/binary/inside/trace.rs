//! BP on a small case, recorded sweep by sweep for teaching.

use serde::Serialize;

use crate::binary::Model;
use crate::binary::bp::Bp;
use crate::case::Case;
use crate::error::Result;
use crate::limits;

/// More cells than this cannot be told apart in a drawing.
const MOST_CELLS: usize = 400;
pub(super) const MOST_SWEEPS: usize = 600;

/// The time-extended graph, and the beliefs on it after each sweep.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct BpTrace {
    /// From upstream to downstream.
    pub cells: Vec<TraceCell>,
    /// From the first.
    pub sweeps: Vec<TraceSweep>,
    /// Whether the last sweep reached a fixed point.
    pub converged: bool,
}

/// A node at a step.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct TraceCell {
    /// The position of the node in the case.
    pub node: usize,
    /// The step.
    pub step: i32,
    /// The positions of the cells that its water comes from.
    pub parents: Vec<usize>,
    /// What a sensor reported there.
    pub reading: Option<bool>,
}

/// The beliefs after one sweep.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct TraceSweep {
    /// The largest change in a message.
    pub residual: f64,
    /// By node: v.
    pub sources: Vec<f64>,
    /// By cell: s.
    pub contaminated: Vec<f32>,
    /// By cell: y.
    pub would_pour: Vec<f32>,
}

/// Runs BP as the solver does, and keeps every sweep.
pub fn trace_bp(case: &Case) -> Result<BpTrace> {
    let (model, cells) = small_model(case)?;
    let mut bp = Bp::new(&model, &case.fields, &case.solver);
    let mut sweeps = Vec::new();
    while !bp.is_done() && sweeps.len() < MOST_SWEEPS {
        bp.sweep(&model);
        let marginals = bp.present_marginals(&model);
        sweeps.push(TraceSweep {
            residual: bp.residuals[sweeps.len()],
            sources: bp.present_sources(),
            contaminated: marginals.contaminated,
            would_pour: marginals.would_pour,
        });
    }
    Ok(BpTrace { cells, sweeps, converged: bp.has_converged() })
}

/// A case's model and its cells, if they are few enough to draw.
pub(super) fn small_model(case: &Case) -> Result<(Model, Vec<TraceCell>)> {
    case.validate()?;
    let model = Model::new(case)?;
    limits::check(model.cells.count, MOST_CELLS, "cells to draw", "Try a smaller network or a shorter record.")?;
    let listed = model.cells.listed().into_iter();
    let mut cells: Vec<_> = listed
        .map(|cell| TraceCell { node: cell.node, step: cell.step, parents: cell.parents, reading: None })
        .collect();
    for &(cell, positive) in &model.readings {
        cells[cell].reading = Some(positive);
    }
    Ok((model, cells))
}
