//! What follows from the pipes alone: cells, loops, twins and the forward spread.

use fastrand::Rng;
use headwater::{Error, Method, Posterior, Spill, locate, spread};

use crate::cases::*;
use crate::oracle;

fn twins(posterior: &Posterior) -> Vec<Vec<usize>> {
    let mut groups: Vec<_> =
        posterior.groups.iter().map(|group| group.nodes.clone()).filter(|nodes| nodes.len() > 1).collect();
    groups.sort();
    groups
}

#[test]
fn unseen_nodes_have_no_probability_and_ruled_out_ones_have_zero() {
    let mut case = case(4, &[(1, 2, 1), (2, 3, 0), (3, 4, 1)], &[(3, "0110"), (4, "??")], [2.0, 1.0, 8.0]);
    case.nodes[0].candidate = Some(false);
    let posterior = locate(&case).unwrap();
    assert_eq!((posterior.probabilities[0], posterior.probabilities[3]), (Some(0.0), None));
    assert_eq!(twins(&posterior), [[1, 2]]);
}

#[test]
fn a_loop_gets_a_look_back_that_can_be_set() {
    let mut case = case(3, &[(1, 2, 1), (2, 1, 2), (2, 3, 1)], &[(3, "0010010010")], [3.0, 3.0, 8.0]);
    assert_eq!(locate(&case).unwrap().look_back, Some(10));
    for steps in [0, 3, 40] {
        case.solver.look_back = Some(steps);
        let posterior = locate(&case).unwrap();
        assert_eq!((posterior.look_back, posterior.cells), (Some(steps), oracle::cells(&case).len()));
    }
    assert_eq!(locate(&four_nodes([4.0; 3])).unwrap().look_back, None);
}

#[test]
fn a_loop_of_zero_delay_names_its_pipes_and_no_others() {
    let fault = locate(&case(4, &[(1, 2, 0), (2, 3, 0), (3, 2, 0), (3, 4, 0)], &[(4, "01")], [4.0; 3]))
        .unwrap_err()
        .to_string();
    assert!(fault.contains("zero total delay: 3 → 2 and 2 → 3."), "{fault}");
    assert!(locate(&case(1, &[(1, 1, 0)], &[], [4.0; 3])).unwrap_err().to_string().contains("1 → 1"));
}

#[test]
fn too_many_cells_are_refused_with_a_remedy() {
    let chain: Vec<_> = (1..400).map(|from| (from, from + 1, 0)).collect();
    let fault = locate(&case(400, &chain, &[(400, &"0".repeat(100_000))], [4.0; 3])).unwrap_err();
    assert!(matches!(fault, Error::TooLarge(message) if message.contains("coarser step")));
}

#[test]
fn twins_are_the_nodes_whose_exact_posteriors_agree() {
    let mut random = Rng::with_seed(8);
    let mut pairs = 0;
    for round in 0..200 {
        let mut case = random_case(&mut random, 5, 8);
        case.solver.look_back = (round % 3 == 0).then(|| random.u32(0..3));
        let posterior = solved(&case, Method::Exact).posterior();
        assert!(posterior.groups.iter().all(|group| group.probability <= 1.0));
        for pair in twins(&posterior).iter().flat_map(|group| group.windows(2)) {
            assert_close(posterior.raw[pair[0]].unwrap(), posterior.raw[pair[1]].unwrap(), 1e-9, case.to_json());
            pairs += 1;
        }
    }
    assert!(pairs > 50);
    assert_eq!(twins(&locate(&four_nodes([4.0; 3])).unwrap()), [[2, 3]]);
}

#[test]
fn a_chain_shares_the_probability_and_the_verdict() {
    let pipes: Vec<_> = (1..6).map(|from| (from, from + 1, 2)).collect();
    let mut case = case(6, &pipes, &[(6, "0001110000")], [5.0, 3.0, 8.0]);
    let posterior = locate(&case).unwrap();
    assert!(posterior.verdict.sentence.contains("one of these 6 nodes"), "{}", posterior.verdict.sentence);
    assert!(posterior.groups[0].probability > 0.95);
    let mean = posterior.raw.iter().flatten().sum::<f64>() / 6.0;
    posterior.probabilities.iter().for_each(|each| assert_close(each.unwrap(), mean, 1e-12, "an equal share"));
    // A second sensor half way down tells the upper half from the lower.
    case.sensors.push(case.sensors[0].clone());
    case.sensors[1].node = "3".to_owned();
    assert_eq!(twins(&locate(&case).unwrap()), [[0, 1, 2], [3, 4, 5]]);
}

#[test]
fn a_groups_probability_is_that_any_member_is_a_source() {
    // With λ this low, the members' probabilities sum to far more than the chance that any is a source.
    let case = case(3, &[(1, 2, 0), (2, 3, 0)], &[(3, "0")], [0.5, 9.0, 4.0]);
    let none_is = (1.0 - 1.0 / (1.0 + 0.5f64.exp())).powi(3);
    assert_close(locate(&case).unwrap().groups[0].probability, 1.0 - none_is, 1e-3, "prior");
}

#[test]
fn a_spill_spreads_as_the_rule_says() {
    let mut random = Rng::with_seed(9);
    for _ in 0..300 {
        let mut case = random_case(&mut random, 6, 14);
        let mut back = case.pipes[0].clone();
        (back.from, back.to, back.delay) = (back.to.clone(), back.from.clone(), random.u32(1..9));
        case.pipes.extend(random.bool().then_some(back));
        case.solver.look_back = Some(5);
        let mut spill = || Spill {
            node: random.usize(1..=case.nodes.len()).to_string(),
            start: random.i32(-4..8),
            length: random.u32(1..4),
        };
        let spills = [spill(), spill()];
        let plume = spread(&case, &spills).unwrap();

        let cells = oracle::cells(&case);
        let is_poured = |at: usize| {
            let (id, step) = (&case.nodes[cells[at].node].id, cells[at].step);
            spills
                .iter()
                .any(|spill| spill.node == *id && (spill.start..spill.start + spill.length as i32).contains(&step))
        };
        let mut mismatches = 0;
        for (cell, dirty) in
            cells.iter().zip(oracle::contaminated(&cells, is_poured)).filter(|(cell, _)| cell.reading.is_some())
        {
            let sensor = case.sensors.iter().position(|sensor| sensor.node == case.nodes[cell.node].id).unwrap();
            assert_eq!(plume.readings[sensor].as_bytes()[cell.step as usize] == b'1', dirty);
            mismatches += usize::from(cell.reading != Some(dirty));
        }
        assert_eq!(plume.explanation.mismatches, mismatches);
    }
}
