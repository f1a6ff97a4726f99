//! Belief propagation.

use fastrand::Rng;
use headwater::{Case, Fields, Finding, Method, Solver, locate, trace_bp};

use crate::cases::*;
use crate::{oracle, plain_bp};

#[test]
fn equals_enumeration_where_the_factor_graph_is_a_tree() {
    let mut random = Rng::with_seed(2);
    for _ in 0..60 {
        // A tree of pipes with one reading gives each node one cell. A lone node may have many.
        let nodes = random.usize(1..=5);
        let pipes: Vec<_> = (1..nodes).map(|from| (from, random.usize(from + 1..=nodes), random.u32(0..4))).collect();
        let bits = if nodes == 1 { random_bits(&mut random, 6) } else { ["?1", "0"][random.usize(..2)].to_owned() };
        let mut case = case(nodes, &pipes, &[(nodes, &bits)], [(); 3].map(|()| 9.0 * random.f64()));
        case.fields.violation_cost = [2.0, 6.0, 100.0][random.usize(..3)];
        let cells = oracle::cells(&case);
        oracle::assert_marginals(&solved(&case, Method::Bp), &cells, &oracle::enumerate(&case, &cells), 1e-6);
    }
}

/// Compares with the plain BP if both converge, and returns whether they did.
fn agrees_with_plain_bp(case: &Case) -> bool {
    let mut flow_order: Vec<_> = trace_bp(case).unwrap().cells.iter().map(|cell| cell.node).collect();
    flow_order.dedup();
    let (cells, solver) = (oracle::cells(case), solved(case, Method::Bp));
    let plain = plain_bp::run(case, &cells, &flow_order).filter(|_| solver.posterior().converged);
    plain.inspect(|plain| oracle::assert_marginals(&solver, &cells, plain, 1e-4)).is_some()
}

#[test]
fn agrees_with_a_plain_bp_on_random_cases() {
    let mut random = Rng::with_seed(3);
    let compared = (0..300).filter(|_| agrees_with_plain_bp(&random_case(&mut random, 6, 12))).count();
    assert!(compared > 200, "only {compared} cases converged in both");
}

#[test]
fn agrees_with_a_plain_bp_at_fields_of_0_and_100() {
    let mut random = Rng::with_seed(4);
    for fields in extreme_fields() {
        let mut agrees = || {
            let mut case = random_case(&mut random, 5, 9);
            case.fields = fields;
            agrees_with_plain_bp(&case)
        };
        assert!((0..30).filter(|_| agrees()).count() >= 10, "too few cases converged at {fields:?}");
    }
}

#[test]
fn gives_probabilities_for_any_fields_on_a_hub_with_a_long_record() {
    let mut random = Rng::with_seed(5);
    let pipes: Vec<_> = (2..=13).flat_map(|middle| [(1, middle, 1), (middle, 14, middle as u32)]).collect();
    let hub = case(14, &pipes, &[(14, &random_bits(&mut random, 300)), (5, &"1".repeat(200))], [0.0; 3]);
    let mut solver = Solver::new(hub).unwrap();
    let between = (0..10).map(|_| Fields::new(100.0 * random.f64(), 100.0 * random.f64(), 100.0 * random.f64()));
    for fields in extreme_fields().chain(between) {
        solver.set_fields(fields).unwrap();
        let posterior = solver.finish();
        let cells = (0..14).flat_map(|node| solver.cells_of(node));
        let of_cells = cells.flat_map(|cell| [cell.contaminated, cell.would_pour, cell.pours].map(f64::from));
        let mut all = of_cells
            .chain(posterior.raw.iter().flatten().copied())
            .chain(posterior.residuals.iter().map(|&r| r.into()));
        assert!(all.all(|value| (0.0..=1.0).contains(&value)), "{fields:?}");
    }
}

#[test]
fn matches_the_bp_column_of_the_four_node_table() {
    for (fields, _, expected, verdict, _) in FOUR_NODE_TABLE {
        let posterior = locate(&four_nodes(fields)).unwrap();
        assert!(posterior.converged);
        assert_eq!(posterior.verdict.label, verdict);
        for (found, expected) in posterior.probabilities.iter().zip(expected) {
            assert_close(found.unwrap(), expected, 6e-4, fields);
        }
    }
}

#[test]
fn finds_the_source_and_pour_times_of_noise_free_anytown() {
    let Some(text) = shared("reference/anytown-ideal.json") else { return };
    let solver = solved(&Case::from_json(&text).unwrap(), Method::Bp);
    let posterior = solver.posterior();
    assert!(posterior.converged && posterior.sweeps <= 10);
    assert_eq!(posterior.cells, 27_979);
    assert_close(posterior.raw[0].unwrap(), 1.0, 1e-9, "node 1");
    assert!(posterior.raw[1..].iter().all(|other| other.unwrap() < 1e-7));
    let pours: Vec<_> = solver.cells_of(0).iter().filter(|cell| cell.pours > 0.5).map(|cell| cell.step).collect();
    assert_eq!(pours, [1, 2, 3, 4, 5]);
}

#[test]
fn converges_on_99_percent_of_the_four_node_grid() {
    let grid = (0..1000).map(|point| [point % 10, point / 10 % 10, point / 100].map(|field| f64::from(field + 1)));
    let converged = grid.filter(|&fields| locate(&four_nodes(fields)).unwrap().converged).count();
    assert!(converged >= 990, "{converged} of 1000");
}

#[test]
fn the_settled_answer_does_not_depend_on_what_came_before() {
    let mut random = Rng::with_seed(6);
    let mut solver = Solver::new(four_nodes([4.0, 4.0, 8.0])).unwrap();
    for _ in 0..300 {
        let [lambda, gamma, eta] = [(); 3].map(|()| 10.0 * random.f64());
        solver.set_fields(Fields::new(lambda, gamma, eta)).unwrap();
        (0..random.usize(..9)).for_each(|_| assert!(solver.preview()));
        if random.bool() {
            assert_eq!(solver.finish(), locate(&four_nodes([lambda, gamma, eta])).unwrap());
        } else {
            solver.advance();
        }
    }
}

#[test]
fn an_unconverged_run_says_so_and_its_estimate_holds_still() {
    let mut case = four_nodes([4.0, 2.0, 8.0]);
    case.solver.tolerance = Some(1e-300);
    let estimates = [25, 26].map(|sweeps| {
        case.solver.max_sweeps = Some(sweeps);
        let solver = solved(&case, Method::Bp);
        let posterior = solver.posterior();
        assert!(!posterior.converged);
        assert_eq!((posterior.sweeps, posterior.residuals.len()), (sweeps as usize, sweeps as usize));
        assert!(solver.review().warnings[0].contains("did not converge"));
        posterior.raw[1].unwrap()
    });
    assert_close(estimates[0], estimates[1], 0.01, "one sweep later");
}

#[test]
fn clean_readings_accuse_no_one_even_when_sources_are_free() {
    let verdict =
        |bits| locate(&case(3, &[(1, 2, 1), (2, 3, 1)], &[(3, bits)], [0.0, 10.0, 1.0])).unwrap().verdict.finding;
    assert_eq!(
        [verdict("0000"), verdict("0010"), verdict("????")],
        [Finding::Clean, Finding::NoSource, Finding::NoReadings]
    );
}

#[test]
fn a_dense_mesh_does_not_swamp_its_clean_readings() {
    // Thirty diamonds in a row give a billion paths, all of the same delay.
    let diamond = |at: usize| [(at, at + 1, 0), (at, at + 2, 0), (at + 1, at + 3, 0), (at + 2, at + 3, 0)];
    let pipes: Vec<_> = (0..30).flat_map(|number| diamond(1 + 3 * number)).collect();
    let solver = solved(&case(91, &pipes, &[(91, "0000000000")], [6.0, 6.0, 4.0]), Method::Bp);
    assert!(solver.cells_of(90).iter().all(|cell| cell.contaminated < 0.01));
}
