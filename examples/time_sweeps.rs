//! The native figures of `npm run bench`: times BP on a case file, and prints them as JSON.

use std::hint::black_box;
use std::time::Instant;

use headwater::{Case, Solver};
use wide::f64x2;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let text = std::fs::read_to_string(std::env::args().nth(1).ok_or("usage: time_sweeps CASE.json")?)?;
    let (mut totals, mut sweeps) = (Vec::new(), Vec::new());
    let started = Instant::now();
    while totals.is_empty() || started.elapsed().as_secs() < 1 {
        let began = Instant::now();
        let mut solver = Solver::new(Case::from_json(&text)?)?;
        let built = Instant::now();
        let posterior = solver.finish();
        totals.push(milliseconds(began));
        sweeps.push(milliseconds(built) / posterior.sweeps as f64);
    }
    let divisions_ms = time_divisions(&Case::from_json(&text)?)?;
    println!(r#"{{"total_ms": {}, "sweep_ms": {}, "divisions_ms": {divisions_ms}}}"#, median(totals), median(sweeps));
    Ok(())
}

/// The time of as many independent two-lane divisions as an undamped sweep makes: two a cell, and two an edge.
fn time_divisions(case: &Case) -> headwater::Result<f64> {
    let solver = Solver::new(case.clone())?;
    let inflows = |id: &str| case.pipes.iter().filter(|pipe| pipe.to == id).count();
    let of_node = |(at, node): (usize, &headwater::Node)| solver.cells_of(at).len() * (2 + 2 * inflows(&node.id));
    let divisions: usize = case.nodes.iter().enumerate().map(of_node).sum();
    let time = |_| {
        let (mut lanes, divisor, began) =
            (black_box([f64x2::splat(3.0); 8]), black_box(f64x2::splat(1.000_001)), Instant::now());
        for _ in 0..divisions / 2 / lanes.len() {
            lanes = lanes.map(|lane| lane / divisor);
        }
        black_box(lanes);
        milliseconds(began)
    };
    Ok(median((0..21).map(time).collect()))
}

fn milliseconds(since: Instant) -> f64 {
    since.elapsed().as_secs_f64() * 1000.0
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
