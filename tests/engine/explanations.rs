//! Explanations, and the advice that goes with "no source".

use std::collections::BTreeSet;

use fastrand::Rng;
use headwater::{Case, Fields, Finding, Method, Spill, locate, spread};

use crate::cases::*;
use crate::oracle;

#[test]
fn the_four_node_table_has_its_explanations() {
    let stories = [
        "Node 2 pours at steps 2 to 3 and 6. Every reading is believed.",
        "Node 2 pours at steps 2 to 3 and 6. Every reading is believed.",
        "Node 1 pours at step 1. Node 2 pours at step 6. Every reading is believed.",
        "Node 1 pours at step 1. 2 readings are disbelieved.",
        "No spill reaches a sensor. 5 readings are disbelieved.",
    ];
    for ((fields, .., cost), story) in FOUR_NODE_TABLE.into_iter().zip(stories) {
        let review = solved(&four_nodes(fields), Method::Bp).review();
        assert!(review.exhaustive && review.explanations.iter().any(|other| other.sources.is_empty()));
        assert!(review.explanations.is_sorted_by_key(|explanation| explanation.cost));
        assert!(review.explanations.iter().any(|found| found.sentence == story && found.cost == cost), "{fields:?}");
        assert_eq!(review.explanations[0].cost, cost);
    }
}

#[test]
fn the_first_explanation_is_the_cheapest_of_all_sets_of_pours() {
    let mut random = Rng::with_seed(10);
    let mut compared = 0;
    while compared < 150 {
        let case = random_case(&mut random, 4, 5);
        let cells = oracle::cells(&case);
        if cells.len() > 13 {
            continue;
        }
        let cost = |set: usize| {
            let sources: BTreeSet<_> =
                (0..cells.len()).filter(|at| set >> at & 1 == 1).map(|at| cells[at].node).collect();
            let dirty = oracle::contaminated(&cells, |at| set >> at & 1 == 1);
            let mismatches = cells.iter().zip(dirty).filter(|(cell, dirty)| cell.reading == Some(!dirty)).count();
            let cost = case.fields.source_cost * sources.len() as f64
                + case.fields.pour_cost * f64::from(set.count_ones())
                + case.fields.mismatch_cost * mismatches as f64;
            sources.iter().all(|&node| case.nodes[node].is_candidate()).then_some(cost)
        };
        let least = (0..1 << cells.len()).filter_map(cost).fold(f64::INFINITY, f64::min);
        assert_close(solved(&case, Method::Bp).review().explanations[0].cost, least, 1e-9, case.to_json());
        compared += 1;
    }
}

#[test]
fn local_search_explains_anytown_and_its_story_replays() {
    let Some(text) = shared("reference/anytown-ideal.json") else { return };
    let case = Case::from_json(&text).unwrap();
    let review = solved(&case, Method::Bp).review();
    assert_eq!(review.explanations[0].sentence, "Node 1 pours at steps 1 to 5. Every reading is believed.");
    assert!(!review.exhaustive && review.warnings.is_empty());
    for explanation in &review.explanations {
        let runs =
            explanation.sources.iter().flat_map(|source| source.steps.iter().map(|steps| (source.nodes[0], steps)));
        let spill = |(node, steps): (usize, &std::ops::Range<i32>)| Spill {
            node: case.nodes[node].id.clone(),
            start: steps.start,
            length: steps.len() as u32,
        };
        assert_eq!(spread(&case, &runs.map(spill).collect::<Vec<_>>()).unwrap().explanation.cost, explanation.cost);
    }
}

#[test]
fn a_clearly_cheaper_explanation_is_flagged() {
    let mut random = Rng::with_seed(11);
    let (mut flagged, mut rightly) = (0, 0);
    for _ in 0..1500 {
        let mut small = random_case(&mut random, 5, 12);
        small.fields = Fields::new(3.0 + 10.0 * random.f64(), 3.0 + 10.0 * random.f64(), 3.0 + 10.0 * random.f64());
        // Before the exact check is in, the explanations are the only other judge.
        let solver = solved(&small, Method::Bp);
        if solver.review_so_far().warnings.iter().any(|warning| warning.contains("cheaper explanation")) {
            flagged += 1;
            rightly += usize::from(
                solved(&small, Method::Exact).posterior().verdict.label != solver.posterior().verdict.label,
            );
        }
    }
    assert!(flagged >= 5 && 10 * rightly >= 9 * flagged, "the exact verdict differs in {rightly} of {flagged} flagged");
}

#[test]
fn no_source_names_the_slider_that_changes_it() {
    let advice = |case: &Case| solved(case, Method::Bp).review().advice.unwrap();
    let mut doubted = four_nodes([4.0, 6.0, 2.0]);
    assert!(advice(&doubted).contains("Raise η above about 3.4"));
    doubted.fields.mismatch_cost = 4.0;
    assert_eq!(locate(&doubted).unwrap().verdict.finding, Finding::Sources);

    let mut long_clean = case(1, &[], &[(1, &("0".repeat(600) + "111"))], [3.0, 3.0, 9.0]);
    assert!(advice(&long_clean).contains("Raise γ"));
    long_clean.fields.pour_cost = 6.0;
    assert_eq!(locate(&long_clean).unwrap().verdict.finding, Finding::Sources);

    long_clean.nodes[0].candidate = Some(false);
    assert!(advice(&long_clean).contains("no slider will change this"));
}
