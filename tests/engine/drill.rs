//! A drill's plan, sensors and marking, without EPANET: `tests/node/drill.test.js` runs the real one.

use headwater::{Case, Drill, DrillOptions, InpFile, Sensor, Trust, locate};

const LINE: &str = "[JUNCTIONS]\nA 0 1\nB 0 1\nC 0 1\n[RESERVOIRS]\nR 9\n[PIPES]\na R A 9 99 99\nb A B 9 99 99\n\
                    c B C 9 99 99\n[OPTIONS]\nUnits LPS\n[END]";

fn planned(records: &[(&str, &str)], change: impl Fn(&mut Case), options: DrillOptions) -> headwater::Result<Drill> {
    let network = InpFile::parse(LINE).unwrap();
    let mut case = network.outline("Line");
    case.nodes[3].candidate = Some(false);
    for (node, readings) in records {
        let mut sensor = Sensor::default();
        (sensor.node, sensor.readings) = (node.to_string(), readings.to_string());
        case.sensors.push(sensor);
    }
    change(&mut case);
    Drill::new(network, &case, &options)
}

fn watching(ids: &[&str]) -> DrillOptions {
    DrillOptions { sensors: Some(ids.iter().map(|id| id.to_string()).collect()), ..DrillOptions::default() }
}

#[test]
fn the_record_is_the_users_or_else_a_day() {
    let day = planned(&[], |_| {}, watching(&["C"])).unwrap();
    assert_eq!((day.blank().step_s, day.blank().steps()), (Some(300.0), 288));
    let own = planned(&[("C", "0011??1100"), ("B", "??1"), ("A", "")], |_| {}, DrillOptions::default()).unwrap();
    let records: Vec<_> = own.blank().sensors.iter().map(|sensor| sensor.readings.as_str()).collect();
    assert_eq!((own.blank().step_s, records), (Some(60.0), vec!["0000??0000", "??0???????", "0000000000"]));
}

#[test]
fn a_request_that_cannot_be_met_says_why() {
    let refusal = |records, change: fn(&mut Case), options| planned(records, change, options).unwrap_err().to_string();
    assert!(refusal(&[], |_| {}, DrillOptions::default()).contains("needs sensors"));
    assert!(refusal(&[], |_| {}, watching(&["C", "b"])).contains("no node \"b\". The nearest ID is \"B\""));
    assert!(refusal(&[], |_| {}, watching(&["C", "C"])).contains("twice"));
    assert!(refusal(&[], |_| {}, DrillOptions { spills: Some(0), ..watching(&["C"]) }).contains("from 1 to"));
    assert!(refusal(&[], |case| case.epanet = None, watching(&["C"])).contains("was drawn"));
    assert!(refusal(&[("C", "011")], |_| {}, DrillOptions::default()).contains("has 3 steps"));
}

#[test]
fn spills_follow_the_seed_alone_and_faults_are_not_noticed_spills() {
    let mut first = planned(&[], |_| {}, watching(&["C"])).unwrap();
    let mut second = planned(&[], |case| case.solver.trust = Some(Trust::Rough), watching(&["A"])).unwrap();
    let reseeded = planned(&[], |_| {}, DrillOptions { seed: Some(2), ..watching(&["C"]) }).unwrap();
    assert_ne!(first.spill(), reseeded.spill());
    assert_ne!(first.copy(0), first.copy(1));
    assert!(first.copy(1000).is_err());
    for _ in 0..40 {
        assert_eq!(first.spill(), second.spill());
        assert_eq!(first.sense(&[vec![0.0; 288]]), Ok(None));
        let readings = &second.sense(&[vec![9.0; 288]]).unwrap().unwrap().sensors[0].readings;
        assert!(readings.matches('1').count() > 230);
    }
    let report = first.report();
    assert_eq!((report.noticed, report.covered, report.rank), (0.0, None, None));
    for id in ["A", "B", "C", "R"] {
        assert_eq!(report.trials.iter().any(|trial| trial.spill.node == id), id != "R");
    }
}

#[test]
fn answers_are_marked_against_the_true_source() {
    let drawn =
        r#"{"version": 1, "nodes": [{"id": "A"}, {"id": "B"}, {"id": "C"}, {"id": "R"}], "pipes": [], "sensors": []}"#;
    let mut answer = locate(&Case::from_json(drawn).unwrap()).unwrap();
    let mut drill = planned(&[], |_| {}, watching(&["C"])).unwrap();
    for number in 0..20 {
        let source = drill.blank().nodes.iter().position(|node| node.id == drill.spill().node).unwrap();
        drill.sense(&[vec![9.0; 288]]).unwrap();
        // Eighteen times the source ties for first place with one other. Twice it is unseen, behind two others.
        answer.if_spill = vec![Some(0.0); 4];
        answer.credible_set = vec![3, if number < 18 { source } else { (source + 1) % 3 }];
        answer.if_spill[source] = None;
        answer.credible_set.iter().for_each(|&node| answer.if_spill[node] = Some(0.5));
        drill.judge(&answer);
    }
    let report = drill.report();
    assert_eq!((report.covered, report.set_size), (Some(0.9), Some(2.0)));
    assert_eq!((report.median_rank, report.rank), (Some(1.5), Some((18.0 * 1.5 + 2.0 * 3.5) / 20.0)));
    // At each end of Wilson's interval, the share observed is 1.96 standard errors away.
    for end in report.covered_interval.unwrap() {
        assert!(((0.9 - end).abs() / (end * (1.0 - end) / 20.0).sqrt() - 1.96).abs() < 1e-9);
    }
    assert!(report.summary[1].contains("18 of the 20 noticed (in the long run, probably 69% to 98%)"));
}

#[test]
fn a_copy_is_drawn_again_only_for_trouble_of_its_own() {
    let cut_off = "WARNING: Node B disconnected at 1:00:00 hrs";
    assert!(Drill::is_sound(cut_off, cut_off) && Drill::is_sound("", "WARNING: Negative pressures"));
    assert!(!Drill::is_sound("", cut_off) && !Drill::is_sound("HALTED", "EXECUTION HALTED."));
}
