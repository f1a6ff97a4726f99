//! Readings files.

use headwater::{
    Case, DateOrder, DecimalMark, Error, Question, ReadingsImport, ReadingsOptions, parse_time, read_readings,
};
use proptest::prelude::*;

use crate::cases::property_config;

fn network() -> Case {
    let nodes = r#"[{"id": "J1"}, {"id": "Né2"}, {"id": "1"}, {"id": "28"}]"#;
    Case::from_json(&format!(r#"{{"version": 1, "nodes": {nodes}, "pipes": [], "sensors": []}}"#)).unwrap()
}

fn read(text: &str, set: impl FnOnce(&mut ReadingsOptions)) -> headwater::Result<ReadingsImport> {
    let mut options = ReadingsOptions::default();
    set(&mut options);
    read_readings(text, &network(), &options)
}

/// The step and the records, such as `60 J1:011`.
#[track_caller]
fn understood(text: &str, set: impl FnOnce(&mut ReadingsOptions)) -> String {
    let case = read(text, set).unwrap_or_else(|fault| panic!("{text:?}: {fault}")).case;
    case.sensors
        .iter()
        .fold(case.step_s.unwrap().to_string(), |all, sensor| format!("{all} {}:{}", sensor.node, sensor.readings))
}

#[test]
fn every_layout_and_spelling_gives_the_same_records() {
    for text in [
        "node,time_s,value\nJ1,0,0\nJ1,1800,1\nJ1,3600,1\n28,0,0\n28,1800,\n28,3600,1\n",
        "Value;Sensor ID;Time (min)\r\n1;28;60\r\n0;28;0\r\n;;\r\n1;J1;30\r\n0;J1;0\r\n1;J1;60",
        "\u{feff}Site log, north zone\n\n# exported 2025\ntime_h\tJ1\t28\n0\tno\tFALSE\n0,5\tYes\t\n1\ty\ttrue\n",
        "\"time\",\"J1 (mg/L)\",\"node 28\"\r0:00,0,0\r0:30,1,NA\r1:00:00,1.0,1\r",
        "# Node_name\t time \t Cij\n\nJ1 0 0\nJ1  1800 1\nJ1\t3600 1\n28 0 0\n28 3600 1\n",
        "0,J1,0\n1800,J1,1\n3600,J1,1\n0,28,0\n3600,28,1\n",
        ",node,time_s,value,notes\n0,J1,0,0,\n1,J1,\"1,800\",1,\"a, b\"\n2,J1,\"3,600.0\",1\n3,28.0,0,0\n4,28,3600,1\n",
        "sep=;\nKnoten;Zeit [h];Wert\nJ1;0;nein\nJ1;0,5;ja\nJ1;1;ja\nKnoten;Zeit [h];Wert\n28;0;nein\n28;1;ja\n",
        "Zeitpunkt;Messstelle;Konz.;Bemerkung\n0:00;J1;0;ok\n0:30;J1;1;ok\n1:00;J1;1;ok\n0:00;28;0;ok\n1:00;28;1;ok",
        "t,J1,28\n0 min,0,0\n30 min,1,?\n1h,1,1\n",
    ] {
        assert_eq!(understood(text, |_| ()), "1800 J1:011 28:0?1", "{text:?}");
    }
}

#[test]
fn dates_count_from_the_models_start() {
    for rows in [
        "time,J1\n2025-03-14 23:30,0\n2025-03-15T00:00:00,1\n2025-03-15 00:30,1",
        "Date,Time,J1\n14/03/2025,23:30,0\n15/03/2025,00:00,1\n15/03/2025,0:30,1",
        "time;J1\n3/14/25 11:30 PM;0\n3/15/25 12:00 AM;1\n3/15/25 12:30 am;1",
        "time J1\n14.03.2025 23:30 0\n15.03.2025 00:00 1\n15-Mar-2025 00:30 1",
        "time,J1\n2025-03-14T23:30+01:00,0\n2025-03-14T23:00Z,1\n2025-03-14T18:30-0500,1",
    ] {
        assert!(matches!(read(rows, |_| ()), Err(Error::Unsettled { question: Question::Start, .. })), "{rows}");
        assert_eq!(
            understood(rows, |options| options.start = Some("2025-03-14 23:00".into())),
            "1800 J1:?011",
            "{rows}"
        );
    }
}

#[test]
fn what_is_ambiguous_is_asked_about() {
    let question = |text| match read(text, |options| options.start = Some("2025-03-04 00:00".into())) {
        Err(Error::Unsettled { question, .. }) => question,
        other => panic!("{text}: {other:?}"),
    };
    let dates = "time,J1\n03/04/2025 00:00,0\n03/04/2025 00:01,1";
    assert_eq!(question(dates), Question::DateOrder);
    let month_first = |options: &mut ReadingsOptions| {
        (options.start, options.date_order) = (Some("2025-03-04".into()), Some(DateOrder::Mdy))
    };
    assert_eq!(understood(dates, month_first), "60 J1:01");

    let thousands = "time_s;J1\n0;0\n600;0\n1.200;1";
    assert_eq!(question(thousands), Question::DecimalMark);
    assert_eq!(understood(thousands, |options| options.decimal_mark = Some(DecimalMark::Comma)), "600 J1:001");
    assert_eq!(question("time_s,J1\n0,0\n60,0.3"), Question::Threshold);
}

#[test]
fn concentrations_are_compared_with_the_threshold_and_kept() {
    let text = "time_s;J1\n0;<0,01\n60;0,1\n120;0,25\n180;<0,5\n240;>2\n300;ND\n360;1E-3";
    let read = read(text, |options| options.threshold = Some(0.1)).unwrap();
    assert_eq!(read.case.sensors[0].readings, "001?100");
    assert_eq!(read.case.sensors[0].concentrations[1..3], [Some(0.1), Some(0.25)]);
    assert!(read.warnings[0].contains("line 5"), "{:?}", read.warnings);
}

#[test]
fn uneven_readings_go_to_the_nearest_step_and_any_positive_wins() {
    let text = "node,time_s,value\nJ1,0,0\nJ1,58,0\nJ1,121,1\nJ1,125,0\nJ1,180,0\nJ1,239,0\nJ1,300,0\n28,170,1";
    assert_eq!(understood(text, |_| ()), "60 J1:001000 28:???1??");
    assert!(read(text, |_| ()).unwrap().warnings[0].contains("positive if any"));
    assert_eq!(understood(text, |options| options.step_s = Some(150.0)), "150 J1:010 28:?1?");
    assert_eq!(understood("node,time_s,value\nJ1,120,1", |_| ()), "60 J1:??1");
}

#[test]
fn readings_from_two_files_are_joined_by_their_times() {
    let [first, second] = ["time_s,J1\n0,0\n60,0\n120,0", "node,time_s,value\n28,240,1\n28,360,0\nJ1,120,1"]
        .map(|text| read(text, |_| ()).unwrap().case);
    let joined = first.with_readings_of(&second).unwrap();
    let records: Vec<_> = joined.sensors.iter().map(|sensor| [&sensor.node, &sensor.readings]).collect();
    assert_eq!(records, [["J1", "001????"], ["28", "????1?0"]]);
}

#[test]
fn a_fault_names_its_line_and_cause() {
    for (text, expected) in [
        ("node,time_s,value\nJ1,0,0\nJ11,60,1", r#"Line 3: the network has no node "J11". The nearest ID is "J1""#),
        ("time_s,J1,Ne2\n0,0,0\n60,0,1", r#"the network has no node "Ne2". The nearest ID is "Né2""#),
        ("node,time_s,value\nJ1,0,0\n,60,1", "Line 3: the node is missing"),
        ("time_s,J7\n0,0", r#"no node "J7""#),
        ("J9 0 0\nJ1 60 1", r#"Line 1: the network has no node "J9""#),
        ("node,time_s,value\nJ1,0,0,5", "Line 2: this row has 4 cells"),
        ("node,time_s,value\nJ1,0,fine\nJ1,60,odd", r#"Line 2: the value "fine" is not"#),
        ("version https://git-lfs.github.com/spec/v1\nsize 9", "Git LFS pointer"),
        ("  Page 1\n  *  E P A N E T  *\n", "EPANET report"),
        ("node,time_s,value\nJ1,-60,0", "negative"),
        ("node,time_s,value\nJ1,0,-1", "negative"),
        ("node,time_s,value\nJ1,0,inf", "finite"),
        ("node,time_s,value\nJ1,0,0\nJ1,,1", "Line 3: the time is missing"),
        ("node,time_s,value\nJ1,1741993200,1", "over a year"),
        ("node,time,value\nJ1,45730.25,1", "needs its unit"),
        ("node,time_s,value\nJ1,0,0\nJ1,1,0\nJ1,2,0\nJ1,9999999,1", "coarser step"),
        ("time_s J1 28\n0 0 0\n60 1", "Line 3: a cell is absent"),
        ("node,time_s,value\n", "no readings"),
        (&"J1,0,0\n".repeat(500_001), "500001 rows"),
        (" \n", "empty"),
        ("PK\u{3}\u{4}", "Save the sheet as CSV"),
    ] {
        let fault = read(text, |_| ()).err().map(|fault| fault.to_string());
        assert!(fault.as_ref().is_some_and(|fault| fault.contains(expected)), "{expected}: {fault:?}");
    }
}

#[test]
fn typed_times_take_units_and_clocks() {
    assert_eq!(["90", "1:30", "1.5h", "90 min"].map(|text| parse_time(text).unwrap()), [90.0, 5400.0, 5400.0, 5400.0]);
    assert!(["", "-1", "nan", "1:75", "3 pm"].iter().all(|text| parse_time(text).is_err()));
}

proptest! {
    #![proptest_config(property_config())]

    #[test]
    fn any_text_is_valid_readings_or_a_message(
        head in "(node,time_s,value\n|time;J1;28\n|)",
        body in "(J1|28|[0-9]{1,4}|[,;\t \n\"#:./<é-]|2025-03-14|PM|1e9|\\PC){0,40}",
    ) {
        let set = |options: &mut ReadingsOptions| (options.start, options.threshold) = (Some("2025-03-14".into()), Some(0.5));
        match read(&(head + &body), set) {
            Ok(read) => prop_assert!(read.case.validate().is_ok() && !read.case.sensors.is_empty()),
            Err(fault) => prop_assert!(fault.to_string().len() > 20),
        }
    }

    #[test]
    fn records_written_as_a_file_read_back(bits in "[01][01?]{2,30}[01]", step in 1..4000u32, delimiter in "[,;\t]", seed: u64) {
        let mut rows: Vec<_> = (0..).zip(bits.chars()).map(|(at, bit)| format!("{bit}{delimiter}J1{delimiter}{}", at * step)).collect();
        fastrand::Rng::with_seed(seed).shuffle(&mut rows);
        let text = format!("value{delimiter}node{delimiter}time_s\n{}", rows.join("\n").replace('?', ""));
        prop_assert_eq!(understood(&text, |_| ()), format!("{step} J1:{bits}"));
    }
}
