//! The exact posterior.

use fastrand::Rng;
use headwater::{Case, Error, Method, locate};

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
fn matches_the_reference_posteriors_of_drawings() {
    let Some(text) = shared("reference/drawn.jsonl") else { return };
    assert_eq!(text.lines().count(), 32);
    for line in text.lines() {
        let row: serde_json::Value = serde_json::from_str(line).unwrap();
        let case = Case::from_json(&row["case"].to_string()).unwrap();
        let posterior = solved(&case, Method::Exact).posterior();
        let bound = posterior.error_bound.unwrap();
        assert!(bound <= 0.002, "{bound}: {line}");
        for (node, found) in case.nodes.iter().zip(posterior.raw) {
            // The reference is itself good to 1e-4.
            assert_close(found.unwrap_or(0.0), row["exact"][&node.id].as_f64().unwrap_or(0.0), bound + 2e-4, line);
        }
    }
}

/// The case beside a chain that a sensor of its own has found clean. That changes nothing in the case's own nodes, but
/// puts it beyond the transfer matrix.
fn beside_a_chain(small: &Case) -> Case {
    let chain: Vec<_> = (11..40).map(|from| (from, from + 1, 0)).collect();
    let (mut large, beside) = (small.clone(), case(40, &chain, &[(40, "0")], [0.0; 3]));
    large.nodes.extend_from_slice(&beside.nodes[10..]);
    large.pipes.extend(beside.pipes);
    large.sensors.extend(beside.sensors);
    large
}

#[test]
fn the_sum_over_readings_is_within_its_bound_of_the_transfer_matrix() {
    let (mut random, mut compared) = (Rng::with_seed(8), 0);
    for round in 0..300 {
        let mut small = random_case(&mut random, 5, 9);
        small.fields.violation_cost = [100.0, 100.0, 30.0, 16.0][round % 4];
        if round % 5 == 0 {
            let mut back = small.pipes[0].clone();
            (back.from, back.to, back.delay) = (back.to.clone(), small.nodes[0].id.clone(), random.u32(1..3));
            small.pipes.push(back);
            small.solver.look_back = Some(random.u32(0..3));
        }
        let (expected, found) = (solved(&small, Method::Exact), solved(&beside_a_chain(&small), Method::Exact));
        if found.refusal().is_some() || expected.posterior().error_bound != Some(0.0) {
            continue;
        }
        let (bound, context) = (found.posterior().error_bound.unwrap() + 1e-6, small.to_json());
        assert!(bound <= 0.0101, "{context}");
        for (node, raw) in expected.posterior().raw.into_iter().enumerate() {
            assert_close(found.posterior().raw[node].unwrap_or(0.0), raw.unwrap_or(0.0), bound, &context);
            for (found, expected) in found.cells_of(node).iter().zip(expected.cells_of(node)) {
                assert_close(found.pours.into(), expected.pours.into(), bound, &context);
                assert_close(found.would_pour.into(), expected.would_pour.into(), bound, &context);
                assert_close(found.contaminated.into(), expected.contaminated.into(), 0.07, &context);
            }
        }
        for (found, expected) in found.review().predicted.concat().iter().zip(expected.review().predicted.concat()) {
            assert!((found - expected).abs() < 0.07 || expected.is_nan(), "{context}");
        }
        compared += 1;
    }
    assert!(compared > 220, "{compared}");
}

#[test]
fn the_papers_noise_free_anytown_case_is_solved_exactly() {
    let Some(text) = shared("reference/anytown-ideal.json") else { return };
    let posterior = solved(&Case::from_json(&text).unwrap(), Method::Exact).posterior();
    assert!(posterior.error_bound.unwrap() < 1e-3 && posterior.verdict.label == "1", "{posterior:?}");
}

#[test]
fn declines_what_it_cannot_bound() {
    let mut leaky = beside_a_chain(&four_nodes([4.0, 4.0, 8.0]));
    leaky.fields.violation_cost = 5.0;
    let long_memory = case(2, &[(1, 2, 1), (1, 2, 2), (1, 2, 60)], &[(2, &"01".repeat(100))], [4.0; 3]);
    let huge = case(2, &[(1, 2, 1), (1, 2, 60)], &[(2, &"01".repeat(20_000))], [4.0; 3]);
    for (mut case, cause) in [(leaky, "β is too low"), (long_memory, "within 1%"), (huge.clone(), "too large")] {
        case.method = Some(Method::Exact);
        assert!(matches!(locate(&case), Err(Error::TooLarge(message)) if message.contains(cause)), "{cause}");
    }
    assert!(solved(&huge, Method::Bp).review().other.is_none());
}

#[test]
fn an_overconfident_belief_is_pointed_out() {
    let Some(text) = shared("reference/drawn.jsonl") else { return };
    let mut doubted = 0;
    for line in text.lines().take(16) {
        let row: serde_json::Value = serde_json::from_str(line).unwrap();
        let solver = solved(&Case::from_json(&row["case"].to_string()).unwrap(), Method::Bp);
        let review = solver.review();
        let pairs = solver.posterior().probabilities.into_iter().zip(review.other.unwrap().probabilities);
        if pairs.into_iter().any(|(bp, exact)| (bp.unwrap_or(0.0) - exact.unwrap_or(0.0)).abs() > 0.16) {
            assert!(review.warnings.iter().any(|warning| warning.starts_with("The exact method")), "{line}");
            doubted += 1;
        }
    }
    assert!(doubted > 0);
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
