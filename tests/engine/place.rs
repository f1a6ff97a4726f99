//! Placing sensors on drawings, against every set of sensors and every path. `tests/node/place.test.js` has EPANET's.

use std::collections::BTreeSet;

use fastrand::Rng;
use headwater::{Case, Goal, PlaceOptions, Placement, Placer, sensor_hints};

use crate::cases::{case, four_nodes, random_case};

fn options(sensors: u32, goal: Goal, keep: Option<&[&str]>, bar: &[&str]) -> PlaceOptions {
    let ids = |ids: &[&str]| ids.iter().map(|id| id.to_string()).collect();
    let mut options = PlaceOptions::default();
    (options.sensors, options.goal, options.keep, options.bar) = (sensors, Some(goal), keep.map(ids), Some(ids(bar)));
    options
}

fn finish(placer: &mut Placer) -> Placement {
    std::iter::repeat_with(|| placer.advance().unwrap()).flatten().next().unwrap()
}

fn place(case: &Case, options: &PlaceOptions) -> Placement {
    finish(&mut Placer::new(case.clone(), None, options).unwrap())
}

/// The delay of every path.
fn delays(case: &Case, from: &str, to: &str) -> BTreeSet<u32> {
    let onward = case.pipes.iter().filter(|pipe| pipe.from == from);
    let longer = onward.flat_map(|pipe| delays(case, &pipe.to, to).into_iter().map(|delay| delay + pipe.delay));
    longer.chain((from == to).then_some(0)).collect()
}

/// For each possible source that is seen: its first delay, and what each sensor reads from then on.
fn records(case: &Case, sensors: &[&str]) -> Vec<Option<(u32, Vec<Vec<u32>>)>> {
    let record = |from: &str| {
        let all: Vec<_> = sensors.iter().map(|to| delays(case, from, to)).collect();
        let first = *all.iter().flatten().min()?;
        Some((first, all.iter().map(|own| own.iter().map(|delay| delay - first).collect()).collect()))
    };
    case.nodes.iter().filter(|node| node.is_candidate()).map(|node| record(&node.id)).collect()
}

fn are_twins(one: &Option<(u32, Vec<Vec<u32>>)>, other: &Option<(u32, Vec<Vec<u32>>)>) -> bool {
    one.as_ref().zip(other.as_ref()).is_some_and(|(one, other)| one.1 == other.1)
}

fn cost(case: &Case, sensors: &[&str], goal: Goal, horizon: f64) -> f64 {
    let records = records(case, sensors);
    let cost = |record: &Option<(u32, _)>| match (goal, record) {
        (Goal::Detect, _) => record.as_ref().map_or(horizon, |record| record.0.into()),
        (_, None) => (records.len() as f64).log2(),
        _ => (records.iter().filter(|other| are_twins(record, other)).count() as f64).log2(),
    };
    records.iter().map(cost).sum::<f64>() / records.len() as f64
}

#[test]
fn the_choice_is_the_best_of_all_sets() {
    let (mut random, mut tried) = (Rng::with_seed(17), 0);
    while tried < 60 {
        let case = random_case(&mut random, 9, 3);
        let (goal, count) = ([Goal::Locate, Goal::Detect][tried % 2], random.u32(1..=3));
        let kept: &[&str] = if random.bool() { &["2"] } else { &[] };
        let open: Vec<_> =
            case.nodes.iter().map(|node| &*node.id).filter(|id| *id != "1" && !kept.contains(id)).collect();
        if open.len() < count as usize || !case.nodes.iter().any(|node| node.is_candidate()) {
            continue;
        }
        let placed = place(&case, &options(count, goal, Some(kept), &["1"]));
        let cost = |new: &[&str]| cost(&case, &[kept, new].concat(), goal, placed.horizon);
        let set =
            |mask: u32| -> Vec<_> { (0..open.len()).filter(|at| mask >> at & 1 == 1).map(|at| open[at]).collect() };
        let sets = (0..1u32 << open.len()).filter(|mask| mask.count_ones() == count);
        let least = sets.map(|mask| cost(&set(mask))).fold(f64::INFINITY, f64::min);
        let chosen: Vec<_> = placed.sensors.iter().map(String::as_str).collect();
        assert!(chosen.len() == count as usize && chosen.iter().all(|id| open.contains(id)));
        assert!((cost(&chosen) - least).abs() < 1e-9, "{case:?} {placed:?}");
        for (at, worth) in [&placed.before].into_iter().chain(&placed.after).enumerate() {
            let figure = if goal == Goal::Detect { worth.mean_time } else { worth.bits };
            assert!((figure - cost(&chosen[..at])).abs() < 1e-9);
        }
        tried += 1;
    }
}

#[test]
fn a_hint_counts_the_nodes_newly_seen_and_the_twins_parted() {
    let mut random = Rng::with_seed(4);
    for _ in 0..60 {
        let case = random_case(&mut random, 9, 3);
        let sensors: Vec<_> = case.sensors.iter().map(|sensor| &*sensor.node).collect();
        let before = records(&case, &sensors);
        for (node, hint) in case.nodes.iter().zip(sensor_hints(&case).unwrap()) {
            let after = records(&case, &[&sensors[..], &[&node.id]].concat());
            let pairs = (0..before.len()).flat_map(|one| (0..one).map(move |other| (one, other)));
            let parted = pairs.filter(|&(a, b)| are_twins(&before[a], &before[b]) && !are_twins(&after[a], &after[b]));
            let seen = after.iter().flatten().count() - before.iter().flatten().count();
            assert_eq!((hint.seen, hint.parted), (seen, parted.count()), "{} of {case:?}", node.id);
        }
    }
}

#[test]
fn a_loop_has_an_answer_and_a_useless_sensor_is_called_so() {
    let looped = case(3, &[(1, 2, 1), (2, 3, 2), (3, 2, 1)], &[], [4.0; 3]);
    let placed = place(&looped, &options(3, Goal::Locate, None, &[]));
    assert_eq!((placed.after[2].bits, placed.after[2].noticed), (0.0, 1.0));
    assert!(placed.warnings.is_empty());
    let placed = place(&four_nodes([4.0; 3]), &options(2, Goal::Locate, None, &[]));
    assert_eq!(placed.warnings, ["Sensors after number 1 add nothing to this goal."]);
}

#[test]
fn a_second_request_is_answered_as_a_first() {
    let four = four_nodes([4.0; 3]);
    let mut placer = Placer::new(four.clone(), None, &options(1, Goal::Locate, None, &[])).unwrap();
    assert_eq!((finish(&mut placer).sensors, placer.drafts(9).len()), (vec!["3".to_owned()], 3));
    for next in [options(2, Goal::Locate, None, &[]), options(2, Goal::Detect, Some(&[]), &["3"])] {
        assert!(placer.ask(four.clone(), &next).unwrap());
        assert_eq!(finish(&mut placer), place(&four, &next));
    }
    let mut slower = four;
    slower.pipes[0].delay = 9;
    assert!(!placer.ask(slower, &options(1, Goal::Locate, None, &[])).unwrap());
}

#[test]
fn a_request_that_cannot_be_met_says_why() {
    let refusal = |case: &Case, sensors, keep, bar| {
        Placer::new(case.clone(), None, &options(sensors, Goal::Locate, keep, bar)).err().unwrap().to_string()
    };
    let mut four = four_nodes([4.0; 3]);
    assert!(refusal(&four, 0, None, &[]).contains("at least 1"));
    assert!(refusal(&four, 3, None, &["1"]).contains("3 new sensors: the network has 4 nodes, and 2 of them kept"));
    assert!(refusal(&four, 1, Some(&["9"]), &[]).contains("no node \"9\""));
    assert!(refusal(&four, 1, None, &["1", "1"]).contains("to bar: \"1\" is named twice"));
    assert!(refusal(&case(2, &[], &[], [4.0; 3]), 1, None, &[]).contains("no pipes"));
    four.nodes.iter_mut().for_each(|node| node.candidate = Some(false));
    assert!(refusal(&four, 1, None, &[]).contains("ruled out"));
}
