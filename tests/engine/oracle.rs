//! The model as its definition states it, cell by cell and state by state. It shares no code with the engine.

use headwater::{Case, Solver};

use crate::cases::assert_close;

pub struct Cell {
    pub node: usize,
    pub step: i32,
    pub parents: Vec<usize>,
    pub reading: Option<bool>,
}

/// The backward closure of the readings, parents first.
pub fn cells(case: &Case) -> Vec<Cell> {
    fn visit(case: &Case, cells: &mut Vec<Cell>, id: &str, step: i32) -> usize {
        let node = case.nodes.iter().position(|node| node.id == id).unwrap();
        if let Some(known) = cells.iter().position(|cell| (cell.node, cell.step) == (node, step)) {
            return known;
        }
        let earliest = case.solver.look_back.map_or(i32::MIN, |steps| -(steps as i32));
        let inflows = case.pipes.iter().filter(|pipe| pipe.to == id && step - pipe.delay as i32 >= earliest);
        let mut parents: Vec<_> =
            inflows.map(|pipe| visit(case, cells, &pipe.from, step - pipe.delay as i32)).collect();
        parents.sort_unstable();
        parents.dedup();
        cells.push(Cell { node, step, parents, reading: None });
        cells.len() - 1
    }
    let mut cells = Vec::new();
    for sensor in &case.sensors {
        for (step, bit) in sensor.readings.chars().enumerate().filter(|&(_, bit)| bit != '?') {
            let cell = visit(case, &mut cells, &sensor.node, step as i32);
            cells[cell].reading = Some(bit == '1');
        }
    }
    cells
}

pub struct Marginals {
    /// By node, then `contaminated` and `would_pour` by cell.
    pub sources: Vec<f64>,
    pub contaminated: Vec<f64>,
    pub would_pour: Vec<f64>,
    /// That some source pours. BP has no such marginal.
    pub any_pour: Option<f64>,
}

/// Sums exp(−cost) over every v, y and s.
pub fn enumerate(case: &Case, cells: &[Cell]) -> Marginals {
    let (nodes, count, fields) = (case.nodes.len(), cells.len(), case.fields);
    let cost = |state: usize| {
        let is_on = |bit: usize| state >> bit & 1 == 1;
        let mut cost = 0.0;
        for node in (0..nodes).filter(|&node| is_on(node)) {
            cost += if case.nodes[node].is_candidate() { fields.source_cost } else { f64::INFINITY };
        }
        for (at, cell) in cells.iter().enumerate() {
            let (dirty, pours) = (is_on(nodes + at), is_on(nodes + count + at));
            let expected = is_on(cell.node) && pours || cell.parents.iter().any(|parent| is_on(nodes + parent));
            cost += fields.pour_cost * f64::from(pours) + fields.violation_cost * f64::from(dirty != expected);
            cost += fields.mismatch_cost * f64::from(cell.reading == Some(!dirty));
        }
        cost
    };
    let costs: Vec<_> = (0..1usize << (nodes + 2 * count)).map(cost).collect();
    let least = costs.iter().copied().fold(f64::INFINITY, f64::min);
    let weights: Vec<_> = costs.iter().map(|cost| (least - cost).exp()).collect();
    let total: f64 = weights.iter().sum();
    let marginal = |bit: usize| {
        weights.iter().enumerate().filter(|(state, _)| state >> bit & 1 == 1).map(|(_, weight)| weight / total).sum()
    };
    let pours = |state: usize| (0..count).any(|at| state >> cells[at].node & state >> (nodes + count + at) & 1 == 1);
    Marginals {
        any_pour: Some((0..weights.len()).filter(|&state| pours(state)).map(|state| weights[state] / total).sum()),
        sources: (0..nodes).map(marginal).collect(),
        contaminated: (nodes..nodes + count).map(marginal).collect(),
        would_pour: (nodes + count..nodes + 2 * count).map(marginal).collect(),
    }
}

#[track_caller]
pub fn assert_marginals(solver: &Solver, cells: &[Cell], expected: &Marginals, tolerance: f64) {
    let (posterior, context) = (solver.posterior(), solver.case().to_json());
    assert_eq!(posterior.cells, cells.len(), "{context}");
    // BP only estimates this.
    let any_pour = expected.any_pour.filter(|_| posterior.method == headwater::Method::Exact);
    any_pour.inspect(|&any_pour| assert_close(posterior.contamination, any_pour, tolerance, &context));
    for (node, raw) in posterior.raw.iter().enumerate() {
        assert_eq!(raw.is_some(), cells.iter().any(|cell| cell.node == node), "{context}");
        raw.inspect(|&raw| assert_close(raw, expected.sources[node], tolerance, &context));
        for found in solver.cells_of(node) {
            let at = cells.iter().position(|cell| (cell.node, cell.step) == (node, found.step)).unwrap();
            assert_close(found.contaminated.into(), expected.contaminated[at], tolerance, &context);
            assert_close(found.would_pour.into(), expected.would_pour[at], tolerance, &context);
        }
    }
}

/// Which cells are contaminated when those that `pours` picks out pour.
pub fn contaminated(cells: &[Cell], pours: impl Fn(usize) -> bool) -> Vec<bool> {
    let mut dirty = Vec::new();
    for (at, cell) in cells.iter().enumerate() {
        dirty.push(pours(at) || cell.parents.iter().any(|&parent| dirty[parent]));
    }
    dirty
}
