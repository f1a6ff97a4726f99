//! Cases and helpers for the other tests.

use fastrand::Rng;
use headwater::{Case, Fields, Method, Solver};
use serde_json::json;

/// Nodes are named 1, 2, …, and pipes are (from, to, delay).
pub fn case(nodes: usize, pipes: &[(usize, usize, u32)], sensors: &[(usize, &str)], fields: [f64; 3]) -> Case {
    let text = json!({
        "version": 1,
        "nodes": (1..=nodes).map(|id| json!({"id": id.to_string()})).collect::<Vec<_>>(),
        "pipes": pipes.iter().map(|(from, to, delay)| json!({"from": from.to_string(), "to": to.to_string(), "delay": delay})).collect::<Vec<_>>(),
        "sensors": sensors.iter().map(|(node, bits)| json!({"node": node.to_string(), "readings": bits})).collect::<Vec<_>>(),
        "fields": {"lambda": fields[0], "gamma": fields[1], "eta": fields[2]},
    });
    Case::from_json(&text.to_string()).unwrap()
}

pub fn four_nodes(fields: [f64; 3]) -> Case {
    case(4, &[(1, 2, 1), (1, 3, 3), (2, 3, 1), (2, 4, 1), (3, 4, 1)], &[(4, "0001110110")], fields)
}

/// λ, γ and η, then the exact and the BP probabilities of the four nodes, then the verdict and its explanation's cost.
pub type TableRow = ([f64; 3], [f64; 4], [f64; 4], &'static str, f64);
pub const FOUR_NODE_TABLE: [TableRow; 5] = [
    ([4.0, 2.0, 8.0], [0.053, 0.944, 0.055, 0.055], [0.038, 1.000, 0.031, 0.031], "2", 10.0),
    ([4.0, 4.0, 8.0], [0.455, 0.965, 0.041, 0.041], [0.432, 0.996, 0.033, 0.033], "2", 16.0),
    ([4.0, 7.0, 8.0], [0.920, 0.959, 0.021, 0.021], [0.935, 0.976, 0.020, 0.020], "1 + 2", 22.0),
    ([4.0, 8.0, 5.0], [0.879, 0.196, 0.020, 0.020], [0.896, 0.162, 0.020, 0.020], "1", 22.0),
    ([4.0, 6.0, 2.0], [0.037, 0.025, 0.019, 0.019], [0.037, 0.025, 0.019, 0.019], "none", 10.0),
];

pub fn random_bits(random: &mut Rng, steps: usize) -> String {
    (0..steps).map(|_| ['0', '0', '0', '1', '1', '?'][random.usize(..6)]).collect()
}

/// No loops; zero delays, parallel pipes, missing readings, a second sensor and ruled-out nodes all occur.
pub fn random_case(random: &mut Rng, most_nodes: usize, most_steps: usize) -> Case {
    let nodes = random.usize(2..=most_nodes);
    let mut pipes = Vec::new();
    for from in 1..nodes {
        for _ in 0..random.usize(1..=2) {
            pipes.push((from, random.usize(from + 1..=nodes), random.u32(0..3)));
        }
    }
    let records = [(); 2].map(|()| {
        let steps = random.usize(1..=most_steps);
        random_bits(random, steps)
    });
    let sensors = [(nodes, records[0].as_str()), (random.usize(1..nodes), records[1].as_str())];
    let mut case = case(nodes, &pipes, &sensors[..random.usize(1..=2)], [(); 3].map(|()| 8.0 * random.f64()));
    case.nodes[random.usize(..nodes)].candidate = Some(random.u8(..4) > 0);
    case
}

/// Every corner of λ, γ, η and β at 0 and 100.
pub fn extreme_fields() -> impl Iterator<Item = Fields> {
    (0..16).map(|corner| {
        let [lambda, gamma, eta, beta] = [0, 1, 2, 3].map(|bit| f64::from(corner >> bit & 1) * 100.0);
        Fields { violation_cost: beta, ..Fields::new(lambda, gamma, eta) }
    })
}

pub fn solved(case: &Case, method: Method) -> Solver {
    let mut case = case.clone();
    case.method = Some(method);
    let mut solver = Solver::new(case).unwrap();
    solver.finish();
    solver
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64, tolerance: f64, context: impl std::fmt::Debug) {
    assert!((found - expected).abs() <= tolerance, "{found} is not within {tolerance} of {expected}: {context:?}");
}

/// The text of a file in the folder of reference data beside the checkout, or `None`, with a note, if that is absent.
pub fn shared(path: &str) -> Option<String> {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared");
    if !folder.exists() {
        // Straight to stderr, which the test harness does not capture.
        std::io::Write::write_all(&mut std::io::stderr(), format!("skipped: ../shared/{path} is absent\n").as_bytes())
            .unwrap();
        return None;
    }
    Some(std::fs::read_to_string(folder.join(path)).unwrap())
}

/// Seeded, so that a failure repeats.
pub fn property_config() -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config { cases: 1000, rng_seed, failure_persistence: None, ..Default::default() }
}
