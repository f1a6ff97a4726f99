//! All of the binary model that stays the same while the fields change.

use super::cells::Cells;
use crate::case::{Case, Fields};
use crate::error::{Error, Result};
use crate::flow::{Closure, Graph, Routes, Steps, merged};
use crate::limits;

/// An automatic look-back is shortened until the steps before 0 add no more cells than this.
const CELLS_BEFORE_START: usize = 1_000_000;
/// Far enough back to stand for no limit, and near enough that subtracting delays cannot overflow.
const UNBOUNDED: i32 = 1 << 29;

#[derive(Debug)]
pub struct Model {
    pub graph: Graph,
    pub cells: Cells,
    pub routes: Routes,
    /// The cell of each known reading, and whether it is positive.
    pub readings: Vec<(usize, bool)>,
    /// By node: whether it is a candidate that some sensor can see.
    pub is_suspect: Vec<bool>,
    /// The suspects, in groups that the sensors cannot tell apart.
    pub twins: Vec<Vec<usize>>,
    /// The limit in force, if there is one.
    pub look_back: Option<u32>,
}

impl Model {
    pub fn new(case: &Case) -> Result<Self> {
        let graph = Graph::new(case)?;
        let seeds = reading_runs(case, &graph);
        let active: Vec<_> = (0..case.sensors.len()).filter(|&at| case.sensors[at].known().next().is_some()).collect();
        let (closure, look_back) = match case.solver.look_back {
            Some(steps) => (close(&graph, &seeds, steps as i32, limits::CELLS).ok_or_else(too_large)?, Some(steps)),
            None => close_automatically(&graph, &seeds, case.steps())?,
        };
        let reach = look_back.map_or(UNBOUNDED, |steps| steps as i32);
        let cells = Cells::new(&graph, &closure, -reach);
        let routes = Routes::new(&graph, &active, reach + case.steps() as i32).ok_or_else(too_large)?;

        let mut readings = Vec::new();
        for (sensor, &node) in case.sensors.iter().zip(&graph.sensor_nodes) {
            readings.extend(sensor.known().filter_map(|(step, positive)| Some((cells.index(node, step)?, positive))));
        }
        let is_suspect: Vec<_> =
            case.nodes.iter().zip(&cells.runs).map(|(node, runs)| node.is_candidate() && !runs.is_empty()).collect();
        // A look-back that the user set is part of the model, and parts twins that it cuts differently. An automatic
        // one only approximates having none.
        let cut = |node| if case.solver.look_back.is_some() { cells.count_of_node(node) } else { 0 };
        let twins = routes.twins((0..case.nodes.len()).filter(|&node| is_suspect[node]), cut);
        Ok(Self { graph, cells, routes, readings, is_suspect, twins, look_back })
    }

    pub fn is_seen(&self, node: usize) -> bool {
        !self.cells.runs[node].is_empty()
    }

    /// What a source pays, beyond λ, for staying quiet at every step that the sensors could have seen.
    pub fn quiet_cost(&self, node: usize, fields: &Fields) -> f64 {
        self.cells.count_of_node(node) as f64 * (-fields.pour_cost).exp().ln_1p()
    }

    /// The probability that a suspect is a source, given that it never pours.
    pub fn idle(&self, node: usize, fields: &Fields) -> f64 {
        1.0 / (1.0 + (fields.source_cost + self.quiet_cost(node, fields)).exp())
    }
}

fn reading_runs(case: &Case, graph: &Graph) -> Vec<(usize, Steps)> {
    let mut runs = Vec::new();
    for (sensor, &node) in case.sensors.iter().zip(&graph.sensor_nodes) {
        let known = merged(sensor.known().map(|(step, _)| step..step + 1).collect());
        runs.extend(known.into_iter().map(|steps| (node, steps)));
    }
    runs
}

fn close(graph: &Graph, seeds: &[(usize, Steps)], look_back: i32, most_cells: usize) -> Option<Closure> {
    Closure::new(graph, seeds, &|_| -look_back, most_cells)
}

/// Takes the whole closure where it is finite and affordable, and otherwise picks a look-back.
fn close_automatically(graph: &Graph, seeds: &[(usize, Steps)], steps: usize) -> Result<(Closure, Option<u32>)> {
    let from_start = close(graph, seeds, 0, limits::CELLS).ok_or_else(too_large)?;
    let budget = (from_start.cells + CELLS_BEFORE_START).min(limits::CELLS);
    let shortest = graph.shortest_delays(seeds.iter().map(|&(node, _)| node));
    let sees_loop = (0..graph.node_count()).any(|node| shortest[node].is_some() && graph.is_in_loop(node));
    if !sees_loop && let Some(whole) = close(graph, seeds, UNBOUNDED, budget) {
        return Ok((whole, None));
    }
    // As long as the record, and long enough for the farthest node to reach the first reading.
    let farthest = shortest.iter().flatten().fold(steps as i64, |far, &delay| far.max(delay));
    let mut look_back = farthest.min(limits::DELAY.into()) as u32;
    while look_back > 0 {
        if let Some(closure) = close(graph, seeds, look_back as i32, budget) {
            return Ok((closure, Some(look_back)));
        }
        look_back /= 2;
    }
    Ok((from_start, Some(0)))
}

fn too_large() -> Error {
    Error::TooLarge(format!(
        "Following these readings upstream passes the limit of {} cells (a cell is a node at a step), or breaks them \
         into too many pieces. Use a coarser step, a shorter record or a shorter look-back.",
        limits::CELLS
    ))
}
