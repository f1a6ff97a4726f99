//! The exact posterior.

use fastrand::Rng;
use headwater::{Case, Error, Method, Solver, locate};

use crate::cases::*;
use crate::oracle;

#[test]
fn matches_the_reference_posteriors() {
    let Some(text) = shared("reference/exact.jsonl") else { return };
    assert_eq!(text.lines().count(), 65);
    for line in text.lines() {
        let row: serde_json::Value = serde_json::from_str(line).unwrap();
        let case = Case::from_json(&row["case"].to_string()).unwrap();
        for (node, found) in case.nodes.iter().zip(solved(&case, Method::Exact).posterior().probabilities) {
            let expected = row["exact"][&node.id].as_f64();
            assert_eq!(found.is_some(), expected.is_some(), "{line}");
            assert_close(found.unwrap_or(0.0), expected.unwrap_or(0.0), 1e-6, line);
        }
    }
}

#[test]
fn matches_the_exact_column_of_the_four_node_table() {
    for (fields, expected, _, verdict, _) in FOUR_NODE_TABLE {
        let posterior = solved(&four_nodes(fields), Method::Exact).posterior();
        assert_eq!(posterior.verdict.label, verdict);
        for (found, expected) in posterior.raw.iter().zip(expected) {
            assert_close(found.unwrap(), expected, 6e-4, fields);
        }
    }
}

#[test]
fn equals_enumeration_with_loops_look_backs_and_any_fields() {
    let mut random = Rng::with_seed(7);
    let (mut extremes, mut compared) = (extreme_fields(), 0);
    while compared < 80 {
        let mut case = random_case(&mut random, 3, 3);
        case.fields.violation_cost = [1.5, 5.0, 100.0][random.usize(..3)];
        if random.bool() {
            let mut back = case.pipes[0].clone();
            (back.from, back.to, back.delay) = (back.to.clone(), case.nodes[0].id.clone(), random.u32(1..3));
            case.pipes.push(back);
            case.solver.look_back = Some(random.u32(0..3));
        }
        let cells = oracle::cells(&case);
        if (4..=7).contains(&cells.len()) {
            case.fields = extremes.next().unwrap_or(case.fields);
            oracle::assert_marginals(&solved(&case, Method::Exact), &cells, &oracle::enumerate(&case, &cells), 1e-6);
            compared += 1;
        }
    }
}

#[test]
fn handles_500_readings() {
    // Water that no sensor read changes nothing, so the same pattern at the end of a long record has the same answer.
    let mut case = four_nodes([4.0, 4.0, 8.0]);
    case.sensors[0].readings = "?".repeat(490) + "0001110110";
    assert_close(solved(&case, Method::Exact).posterior().raw[0].unwrap(), 0.4547885623, 1e-6, "padded");
    // Fifty pulses three steps long are cheapest from node 1, whose paths take 2, 3 and 4 steps.
    case.sensors[0].readings = "0001110000".repeat(50);
    case.fields.pour_cost = 6.0;
    assert_eq!(solved(&case, Method::Exact).posterior().verdict.label, "1");
}

#[test]
fn declines_a_large_case_before_starting() {
    let chain: Vec<_> = (1..40).map(|from| (from, from + 1, 1)).collect();
    let many_nodes = case(40, &chain, &[(40, "0110")], [4.0; 3]);
    let long_memory = case(2, &[(1, 2, 1), (1, 2, 2), (1, 2, 60)], &[(2, &"01".repeat(100))], [4.0; 3]);
    for mut case in [many_nodes, long_memory] {
        assert!(solved(&case, Method::Bp).review().other.is_none());
        case.method = Some(Method::Exact);
        assert!(matches!(Solver::new(case).err(), Some(Error::TooLarge(message)) if message.contains("Use BP")));
    }
}

#[test]
fn a_differing_verdict_is_pointed_out() {
    let mut differing = 0;
    for point in 0..100 {
        let case = four_nodes([f64::from(point % 10 + 1), f64::from(point / 10 + 1), 4.0]);
        let (exact, review) = (solved(&case, Method::Exact).posterior(), solved(&case, Method::Bp).review());
        let differs = exact.verdict.label != locate(&case).unwrap().verdict.label;
        assert_eq!(review.warnings.iter().any(|warning| warning.contains("different verdict")), differs);
        assert_eq!(review.other, Some(exact));
        differing += usize::from(differs);
    }
    assert!(differing > 0);
}
