//! `cargo run --example locate [CASE.json]`: solves a case, and prints the verdict and its explanations.

use headwater::{Case, Solver};

const FOUR_NODES: &str = include_str!("../tests/fixtures/v1/four-nodes.json");

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let text = std::env::args().nth(1).map_or(Ok(FOUR_NODES.to_owned()), std::fs::read_to_string)?;
    let mut solver = Solver::new(Case::from_json(&text)?)?;
    println!("{}", solver.finish().verdict.sentence);
    for explanation in solver.review().explanations {
        println!("{:6.1}  {}", explanation.cost, explanation.sentence);
    }
    Ok(())
}
