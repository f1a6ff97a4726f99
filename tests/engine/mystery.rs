//! Mysteries: fair by a plain search over every spill, and the same puzzle from a link for ever.

use headwater::{Case, Level, Mystery, Sensor, Spill, locate};

/// By node and step, whether the water is contaminated. It shares no code with the engine's spread.
fn water(case: &Case, spill: &Spill) -> Vec<Vec<bool>> {
    let at = |id: &str| case.nodes.iter().position(|node| node.id == id).unwrap();
    let mut wet = vec![vec![false; case.steps()]; case.nodes.len()];
    let mut front: Vec<_> = (0..spill.length).map(|step| (at(&spill.node), (spill.start as u32 + step))).collect();
    while let Some((node, step)) = front.pop() {
        if wet[node].get_mut(step as usize).is_some_and(|cell| !std::mem::replace(cell, true)) {
            let leaving = case.pipes.iter().filter(|pipe| pipe.from == case.nodes[node].id);
            front.extend(leaving.map(|pipe| (at(&pipe.to), step + pipe.delay)));
        }
    }
    wet
}

/// Every single spill that gives the case's readings, with its water.
fn stories(case: &Case) -> Vec<(String, Vec<Vec<bool>>)> {
    let steps = case.steps() as u32;
    let mut found = Vec::new();
    for node in case.nodes.iter().filter(|node| node.is_candidate()) {
        for (start, length) in (0..steps).flat_map(|start| (1..=steps - start).map(move |length| (start, length))) {
            let wet = water(case, &Spill { node: node.id.clone(), start: start as i32, length });
            let agrees = |sensor: &Sensor| {
                let at = case.nodes.iter().position(|node| node.id == sensor.node).unwrap();
                sensor.known().all(|(step, positive)| wet[at][step as usize] == positive)
            };
            if case.sensors.iter().all(agrees) {
                found.push((node.id.clone(), wet));
            }
        }
    }
    found
}

type Story = (String, Vec<Vec<bool>>);

/// Whether some way of spending the samples is sure to leave one node, whatever they show.
fn can_be_solved(stories: &[&Story], samples: u32) -> bool {
    if stories.iter().all(|story| story.0 == stories[0].0) {
        return true;
    }
    let (nodes, steps) = (stories[0].1.len(), stories[0].1[0].len());
    samples > 0
        && (0..nodes * steps).any(|cell| {
            let (wet, dry): (Vec<_>, Vec<_>) = stories.iter().partition(|story| story.1[cell / steps][cell % steps]);
            !wet.is_empty() && !dry.is_empty() && can_be_solved(&wet, samples - 1) && can_be_solved(&dry, samples - 1)
        })
}

fn suspects(stories: &[Story]) -> Vec<String> {
    let mut nodes: Vec<_> = stories.iter().map(|story| story.0.clone()).collect();
    nodes.dedup();
    nodes
}

fn summary(case: &Case) -> String {
    let Spill { node, start, length } = &case.truth[0];
    let pipes: Vec<_> = case.pipes.iter().map(|pipe| format!("{}{}{}", pipe.from, pipe.to, pipe.delay)).collect();
    let records: Vec<_> = case.sensors.iter().map(|sensor| format!("{}:{}", sensor.node, sensor.readings)).collect();
    format!("{node} {start}+{length} | {} | {}", records.join(" "), pipes.join(" "))
}

/// A ring with a spur that no sensor sees, and a node that is ruled out.
fn ring() -> Case {
    Case::from_json(
        r#"{"version": 1, "title": "The spill is at Mill",
            "nodes": [{"id": "Well", "candidate": false}, {"id": "Mill"}, {"id": "Inn"}, {"id": "Tap"}, {"id": "Spur"}],
            "pipes": [{"from": "Well", "to": "Mill", "delay": 1}, {"from": "Mill", "to": "Inn", "delay": 0},
                      {"from": "Inn", "to": "Tap", "delay": 2}, {"from": "Tap", "to": "Mill", "delay": 3},
                      {"from": "Tap", "to": "Spur", "delay": 1}],
            "sensors": [{"node": "Tap", "readings": "????????????"}]}"#,
    )
    .unwrap()
}

#[test]
fn every_drawn_level_leaves_a_doubt_that_its_samples_can_settle() {
    for (level, fewest_answers) in [(Level::Small, 6), (Level::Large, 12)] {
        let mut answers = std::collections::BTreeSet::new();
        for seed in 0..120 {
            let Mystery { case, samples, .. } = Mystery::of_level(level, seed).unwrap();
            let stories = stories(&case);
            let suspects = suspects(&stories);
            assert_eq!(Mystery::fitting_sources(&case).unwrap(), suspects, "{level:?} {seed}");
            assert!(suspects.len() > 1 && suspects.contains(&case.truth[0].node), "{level:?} {seed}");
            assert!(can_be_solved(&stories.iter().collect::<Vec<_>>(), samples), "{level:?} {seed}");
            answers.insert(case.truth[0].node.clone());
        }
        assert!(answers.len() >= fewest_answers, "{answers:?}");
    }
}

#[test]
fn the_engine_is_a_worthy_rival_on_the_drawn_levels() {
    for level in [Level::Small, Level::Large] {
        let leads_with_a_suspect = |&seed: &u32| {
            let case = Mystery::of_level(level, seed).unwrap().case;
            let posterior = locate(&case).unwrap();
            let suspects = Mystery::fitting_sources(&case).unwrap();
            posterior.groups[posterior.ranking[0]].nodes.iter().any(|&node| suspects.contains(&case.nodes[node].id))
        };
        let sound = (0..100).filter(leads_with_a_suspect).count();
        assert!(sound >= 90, "{level:?}: {sound}");
    }
}

#[test]
fn samples_narrow_the_suspects_as_a_search_does() {
    for seed in 0..40 {
        let mut case = if seed % 2 == 0 {
            Mystery::of_level(Level::Small, seed).unwrap().case
        } else {
            Mystery::hide_spill(&ring(), seed, 1).unwrap()
        };
        let (node, step) = (1 + seed as usize / 2 % 2, seed as usize % 5);
        let mut sample = Sensor::default();
        sample.node = case.nodes[node].id.clone();
        sample.readings = "?".repeat(step) + if water(&case, &case.truth[0])[node][step] { "1" } else { "0" };
        case.sensors.push(sample);
        assert_eq!(Mystery::fitting_sources(&case).unwrap(), suspects(&stories(&case)), "{seed}");
    }
}

/// The town needs EPANET, so its puzzle is pinned in `tests/browser/mystery.spec.js`.
#[test]
fn released_links_give_the_puzzles_that_they_always_gave() {
    for (link, samples, expected) in [
        ("mystery=1.small.2024", 2, "F 2+1 | G:00000000000000 H:00001000000000 | AC2 BD2 CE1 CD2 DF2 EG2 FH2"),
        (
            "https://example.org/#mystery=1.large.2024&embed=",
            3,
            "N 3+2 | M:00000011000000000000 P:00000000000000000000 | AE3 BA3 BF2 CB2 CG1 DC1 DH2 EI1 EF2 FJ3 GK2 GH3 HL3 IM2 JN1 KJ2 KO1 KL1 LP2 NM3 OP1",
        ),
        (
            "mystery=1.own.1.1.pZPBCoAgEET_pS8o-4oOngo6d-gQiIjQwUP_nq7LajXQwYuwzOjIGxbT0iH248MX2robA5gLCn1EXabJ2jIsmyvD7E7fQVqcQEDoNciMFXKlFDH1lSkL5Enh4lGVJwsgbcQm-vhvTfnCq6mBj7bGwLLwx3lh1GNhrhtKSJJr",
            1,
            "Mill 2+1 | Tap:000010000100 | WellMill1 MillInn0 InnTap2 TapMill3 TapSpur1",
        ),
    ] {
        let mystery = Mystery::from_link(link, 5).unwrap();
        assert_eq!((mystery.samples, summary(&mystery.case).as_str()), (samples, expected), "{link}");
    }
}

#[test]
fn a_level_without_a_seed_gets_a_link_with_one() {
    let fresh = Mystery::from_link("#mystery=large", 77).unwrap();
    assert_eq!(fresh.link, "mystery=1.large.77");
    assert_eq!(Mystery::from_link(&fresh.link, 78).unwrap(), fresh);
}

#[test]
fn a_lecturer_s_mystery_is_noticed_and_does_not_name_its_source() {
    for seed in 0..20 {
        let made = Mystery::of_case(&Mystery::hide_spill(&ring(), seed, 1).unwrap(), 1).unwrap();
        assert!(["Mill", "Inn"].contains(&made.case.truth[0].node.as_str()) && made.case.positives() > 0);
        assert!(!made.link.contains("Mill") && !made.case.title.as_ref().unwrap().contains("Mill"));
        assert!(Case::from_link(&made.link).is_err(), "it must not open as a case, which would show its truth");
        assert_eq!(Mystery::from_link(&made.link, 0).unwrap(), made);
    }
}

#[test]
fn what_cannot_be_a_mystery_says_why() {
    let spilt = Mystery::hide_spill(&ring(), 1, 1).unwrap();
    let changed = |change: fn(&mut Case)| {
        let mut case = spilt.clone();
        change(&mut case);
        case
    };
    let own = |change| Mystery::of_case(&changed(change), 3).unwrap_err().to_string();
    assert!(own(|case| case.truth.clear()).contains("no simulated spill"));
    assert!(own(|case| case.truth.push(Spill { node: "Tap".into(), start: 1, length: 1 })).contains("several"));
    assert!(own(|case| case.truth[0].node = "Well".into()).contains("ruled out"));
    assert!(own(|case| case.sensors[0].readings = "000".into()).contains("No sensor noticed"));
    let random = |change| Mystery::hide_spill(&changed(change), 1, 3).unwrap_err().to_string();
    assert!(random(|case| case.sensors.clear()).contains("needs a sensor"));
    assert!(random(|case| case.pipes.clear()).contains("reaches a sensor"));

    let link = Mystery::of_case(&spilt, 3).unwrap().link;
    for damaged in ["mystery=", "mystery=1.small", "mystery=1.small.x", "mystery=1.huge.1", &link[..link.len() - 9]] {
        assert!(Mystery::from_link(damaged, 0).unwrap_err().to_string().contains("damaged"), "{damaged}");
    }
    assert!(Mystery::from_link("mystery=2.small.1", 0).unwrap_err().to_string().contains("newer version"));
}
