//! Was there a spill? The finding, and that every part of an answer tells the same story.

use fastrand::Rng;
use headwater::{Case, Fields, Finding, Method, Posterior, locate};

use crate::cases::*;

/// The same pipes, as if they had come from an EPANET model.
fn as_real(case: &Case) -> Case {
    let text = case.to_json().replacen('{', r#"{"step_s":60,"epanet":{"inp":"","at_s":0,"first_step_s":0},"#, 1);
    Case::from_json(&text).unwrap()
}

fn pipe(readings: &str) -> Case {
    case(3, &[(1, 2, 1)], &[(2, readings)], [20.0, 6.0, 1.0])
}

#[test]
fn on_a_real_network_only_stray_positives_are_dismissed() {
    for (readings, finding, opening) in [
        ("0000000001", Finding::Unconfirmed, "Unconfirmed alarm at sensor 2 since 0:09, under 1% likely"),
        ("00000001??", Finding::Unconfirmed, "Unconfirmed alarm at sensor 2 since 0:07,"),
        ("0111000000", Finding::Unconfirmed, "Unconfirmed alarm at sensor 2 from 0:01 to 0:03,"),
        ("01?1?10000", Finding::Unconfirmed, "Unconfirmed alarm at sensor 2 from 0:01 to 0:05,"),
        ("0010000000", Finding::NoSource, "Probably a sensor error: 1 stray positive at sensor 2 at 0:02"),
        ("000000000?", Finding::Clean, "Nothing was detected at sensor 2 by 0:08. 1 of the 3 nodes is unwatched."),
    ] {
        let verdict = locate(&as_real(&pipe(readings))).unwrap().verdict;
        assert_eq!(verdict.finding, finding, "{readings}");
        assert!(verdict.sentence.starts_with(opening), "{}", verdict.sentence);
    }
    let drawn = locate(&pipe("0000000111")).unwrap().verdict;
    assert_eq!((drawn.finding, drawn.label.as_str()), (Finding::NoSource, "none"));
    assert_eq!(drawn.sentence, "At these costs, false alarms are cheaper than any spill.");
}

#[test]
fn an_alarm_that_no_node_can_explain_is_not_dismissed() {
    let mut case = as_real(&pipe("0111"));
    case.nodes.iter_mut().for_each(|node| node.candidate = Some(false));
    assert!(locate(&case).unwrap().verdict.sentence.contains("since 0:01. The model cannot trace it"));
}

#[test]
fn the_exact_method_is_not_said_to_agree_with_another_figure() {
    let review = solved(&four_nodes([4.0, 4.0, 8.0]), Method::Bp).review();
    assert_eq!(review.check.unwrap(), "The exact method gives the same verdict, but at 96%.");
}

fn percent(probability: f64) -> String {
    match (100.0 * probability).round() {
        100.0 => "over 99%".to_owned(),
        0.0 => "under 1%".to_owned(),
        whole => format!("{whole}%"),
    }
}

fn lead(answer: &Posterior, group: usize) -> usize {
    answer.groups[group].nodes[0]
}

#[test]
fn the_headline_ranking_explanations_and_warnings_agree() {
    let (mut random, mut findings) = (Rng::with_seed(12), Vec::new());
    for _ in 0..1500 {
        let mut case = random_case(&mut random, 6, 9);
        case.fields = Fields::new(12.0 * random.f64(), 12.0 * random.f64(), 12.0 * random.f64());
        let case = if random.bool() { as_real(&case) } else { case };
        let solver = solved(&case, if random.bool() { Method::Bp } else { Method::Exact });
        let (answer, review, context) = (solver.posterior(), solver.review(), case.to_json());
        let (verdict, sentence) = (&answer.verdict, &answer.verdict.sentence);
        findings.push(verdict.finding);

        assert!(!sentence.contains("No contamination") && (0.0..=1.0).contains(&answer.contamination), "{context}");
        assert!(verdict.groups.iter().all(|group| answer.ranking[..verdict.groups.len()].contains(group)), "{context}");
        assert!(answer.ranking[verdict.groups.len()..].is_sorted_by_key(|&group| -answer.shown(group)), "{context}");
        let names_a_node = matches!(verdict.finding, Finding::Sources | Finding::Unclear | Finding::Unconfirmed)
            && !sentence.contains("cannot trace");
        if names_a_node {
            let (id, chance) =
                (&case.nodes[lead(&answer, answer.ranking[0])].id, percent(answer.shown(answer.ranking[0])));
            let is_named = sentence.contains(&format!("node {id}")) || sentence.contains(&format!("sensors: {id}"));
            assert!(is_named && sentence.contains(&chance), "{sentence} {context}");
        }
        if verdict.finding == Finding::NoSource {
            assert!(answer.contamination <= 0.5 && review.advice.is_some(), "{context}");
            assert!(review.explanations[0].sources.is_empty() || review.aside.is_some(), "{context}");
        }
        if verdict.finding == Finding::Sources && review.aside.is_none() {
            let named: Vec<_> = verdict.groups.iter().map(|&group| lead(&answer, group)).collect();
            assert_eq!(review.explanations[0].source_nodes(), named, "{context}");
        }
        assert_eq!(review.to_settle.is_some(), verdict.finding == Finding::Unconfirmed, "{context}");
        let is_real_alarm = case.epanet.is_some() && case.positives() > 0;
        assert_eq!(sentence.contains("ignores dilution"), is_real_alarm, "{context}");
        if let Some(check) = &review.check {
            let exact = review.other.as_ref().unwrap();
            assert_eq!(exact.verdict.label, verdict.label, "{context}");
            let has_same_figures = |group: &usize| {
                let same = exact.groups.iter().position(|other| other.nodes == answer.groups[*group].nodes).unwrap();
                percent(exact.shown(same)) == percent(answer.shown(*group))
            };
            assert!(!check.contains("agrees") || verdict.groups.iter().all(has_same_figures), "{context}");
        }
    }
    for finding in [Finding::Clean, Finding::NoSource, Finding::Unconfirmed, Finding::Unclear, Finding::Sources] {
        assert!(findings.iter().filter(|&&found| found == finding).count() > 10, "{finding:?}");
    }
}

#[test]
fn a_change_of_step_loses_no_reading() {
    let mut random = Rng::with_seed(13);
    for _ in 0..300 {
        let records = [(); 2].map(|()| random_bits(&mut random, 31));
        let first = as_real(&case(2, &[(1, 2, 1)], &[(2, &records[0]), (1, &records[1])], [4.0; 3]));
        let mut case = first.clone();
        for step_s in [(); 3].map(|()| [20.0, 90.0, 120.0, 300.0, 900.0][random.usize(..5)]) {
            case = Case::from_json(&case.with_step(step_s).unwrap().to_json()).unwrap();
            assert_eq!(case.positives() > 0, first.positives() > 0);
        }
        let back = case.with_step(60.0).unwrap();
        assert_eq!((&back.sensors, &back.recorded), (&first.sensors, &None));
    }
}

#[test]
fn a_reading_edited_on_a_coarse_step_replaces_those_behind_it() {
    let mut coarse = as_real(&pipe("01000001?00")).with_step(300.0).unwrap();
    assert_eq!(coarse.sensors[0].readings, "110");
    coarse.sensors[0].readings = "100".to_owned();
    assert_eq!(coarse.with_step(60.0).unwrap().sensors[0].readings, "010??0???00");
}
