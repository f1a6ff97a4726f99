//! How the columns, sites and values of a readings file are understood, and when the user is asked.

use fastrand::Rng;
use headwater::{Case, Direction, Error, InpFile, Question, ReadingsImport, ReadingsOptions, SiteMatch};
use headwater::{read_readings, read_sites, read_workbook, survey_readings};

/// A real network, with `times` in its `[TIMES]`.
pub fn town(times: &str) -> Case {
    let text = format!(
        "[JUNCTIONS]\nN1 0\nN2 0\nT-3 0\n7 0\n8 0\n[RESERVOIRS]\nR 9\n[PIPES]\na R N1 9 9 9\nb N1 N2 9 9 9\nc N2 T-3 9 9 9\n\
         d N2 7 9 9 9\ne 7 8 9 9 9\n[PATTERNS]\nday 1 2 1\n[TIMES]\n{times}\n[END]\n"
    );
    InpFile::parse(&text).unwrap().outline("")
}

pub fn read_on(case: &Case, text: &str, set: impl FnOnce(&mut ReadingsOptions)) -> headwater::Result<ReadingsImport> {
    let mut options = ReadingsOptions::default();
    options.threshold = Some(0.05);
    set(&mut options);
    read_readings(text, case, &options)
}

/// The first reading's time, the step and the records, such as `0+60 N1:011`.
#[track_caller]
pub fn records(read: &headwater::Result<ReadingsImport>) -> String {
    let case = &read.as_ref().unwrap_or_else(|fault| panic!("{fault}")).case;
    let mut records: Vec<_> =
        case.sensors.iter().map(|sensor| format!("{}:{}", sensor.node, sensor.readings)).collect();
    records.sort();
    format!("{}+{} {}", case.time_of(0).unwrap(), case.step_s.unwrap(), records.join(" "))
}

fn read(text: &str) -> headwater::Result<ReadingsImport> {
    read_on(&town(""), text, |_| ())
}

#[track_caller]
pub fn question(read: headwater::Result<ReadingsImport>) -> (Question, String) {
    match read {
        Err(Error::Unsettled { question, message }) => (question, message),
        other => panic!("{:?}", other.map(|read| read.summary)),
    }
}

#[test]
fn one_record_in_many_layouts_reads_back() {
    let mut random = Rng::with_seed(14);
    for _ in 0..1500 {
        let pick = |random: &mut Rng, choices: &[&'static str]| choices[random.usize(..choices.len())];
        let nodes = [["N1", "N2"], ["7", "8"], ["N2", "T-3"]][random.usize(..3)];
        let bits =
            [(); 2].map(|()| format!("01{}0", (0..9).map(|_| pick(&mut random, &["0", "0", "1"])).collect::<String>()));
        let (form, words, mark) = (random.usize(..8), random.usize(..4), random.u8(..));
        let delimiter = pick(&mut random, &[",", ";", "\t", "|"]);
        // Each column is a heading and a cell for every step and site.
        type Column<'a> = (&'a str, Box<dyn Fn(usize, usize) -> String + 'a>);
        let date = |step: usize| format!("2025-06-{}", 14 + (20 * 60 + 30 * step) / 1440);
        let clock = |step: usize| ((20 + step / 2) % 24, step % 2 * 30);
        let mut columns: Vec<Column> = match form {
            0 => vec![("time_s", Box::new(|step, _| (1800 * step).to_string()))],
            1 => vec![("Elapsed (min)", Box::new(|step, _| (30 * step).to_string()))],
            2 => vec![(
                "Stamp",
                Box::new(move |step, _| format!("{}T{:02}:{:02}", date(step), clock(step).0, clock(step).1)),
            )],
            3 => vec![("Time of day", Box::new(move |step, _| format!("{:02}:{:02}", clock(step).0, clock(step).1)))],
            4 => vec![
                ("Date", Box::new(move |step, _| date(step))),
                ("Time", Box::new(move |step, _| format!("{:02}{:02}", clock(step).0, clock(step).1))),
            ],
            5 => vec![
                ("Jour", Box::new(move |step, _| date(step))),
                ("Heure", Box::new(move |step, _| format!("{}:{:02}:00", clock(step).0, clock(step).1))),
            ],
            6 => vec![
                ("Sampled", Box::new(move |step, _| format!("{} {}:{:02}", date(step), clock(step).0, clock(step).1))),
                ("Analysed", Box::new(|step, _| format!("2025-06-17 9:{step:02}"))),
            ],
            _ => vec![
                ("hour", Box::new(|step, _| (step / 2).to_string())),
                ("minute", Box::new(|step, _| (step % 2 * 30).to_string())),
            ],
        };
        let bits = &bits;
        let value = move |step: usize, site: usize| {
            let pair = [["0", "1"], ["0.01", "2.5"], ["<0.02", "0.75"], ["Absent", "Present"]][words];
            let text = pair[usize::from(bits[site].as_bytes()[step] == b'1')];
            if delimiter == ";" { text.replace('.', ",") } else { text.to_owned() }
        };
        let is_wide = mark & 1 == 1;
        if is_wide {
            columns.extend([0, 1].map(|site| -> Column { (nodes[site], Box::new(move |step, _| value(step, site))) }));
        } else {
            let name =
                move |_, site: usize| if mark & 2 == 2 { nodes[site].to_lowercase() } else { nodes[site].to_owned() };
            columns.push((pick(&mut random, &["node", "Site", "Taken from", "Ort"]), Box::new(name)));
            columns.push((pick(&mut random, &["value", "Result", "Tracer", "E. coli"]), Box::new(value)));
            let asides: [Column; 3] = [
                ("QC flag", Box::new(|step, _| (step % 2).to_string())),
                ("Temp (C)", Box::new(|step, _| format!("1{step}"))),
                ("Sample ID", Box::new(|step, site| format!("L{step}-{site}"))),
            ];
            columns.extend(asides.into_iter().filter(|_| random.bool()));
        }
        if mark & 4 == 4 {
            columns
                .push(("Notes", Box::new(|step, _| if step == 3 { "probe wiped".to_owned() } else { String::new() })));
        }
        random.shuffle(&mut columns);
        let mut lines = vec![pick(&mut random, &["", "North zone", "# export 4"]).to_owned()];
        lines.push(columns.iter().map(|column| column.0).collect::<Vec<_>>().join(delimiter));
        for (step, site) in (0..12).flat_map(|step| (0..if is_wide { 1 } else { 2 }).map(move |site| (step, site))) {
            lines.push(columns.iter().map(|column| column.1(step, site)).collect::<Vec<_>>().join(delimiter));
        }
        let text = lines.join(pick(&mut random, &["\n", "\r\n"]));
        let read = read_on(&town("Start ClockTime 8 pm"), &text, |options| options.start = Some("2025-06-14".into()));
        let read = read.map_err(|fault| Error::Invalid(format!("{fault}\n{text}")));
        assert_eq!(records(&read), format!("0+1800 {}:{} {}:{}", nodes[0], bits[0], nodes[1], bits[1]), "{text}");
    }
}

#[test]
fn the_mapping_is_always_said() {
    let read = read("site,flag,time_min,result\nN1,0,0,0\nN1,1,10,0.4").unwrap();
    assert_eq!(read.summary[0], r#"Node from "site", time from "time_min", value from "result". Not used: "flag"."#);
}

#[test]
fn a_doubt_is_asked_about_and_the_suggested_columns_settle_it() {
    let days = (0..12).map(|at| format!("N1,2025-06-14,{}\n", at / 8)).collect::<String>();
    for (text, doubt, expected) in [
        ("node,time_s,chlorine,pH\nN1,0,0,7\nN1,600,1,7", r#"the value: "chlorine" or "pH""#, "0+600 N1:01"),
        (
            "node,time_s,what,value\nN1,0,dye,0\nN1,0,pH,7\nN1,600,dye,1\nN1,600,pH,7",
            r#""dye" and "pH""#,
            "0+600 N1:01",
        ),
        ("node,time,value\nN1,0,0\nN1,1,0\nN1,2,1", "would last only 2 s", "0+3600 N1:001"),
        ("node,time,value\nN1,0,0\nN1,0.5,1", "needs its unit", "0+1800 N1:01"),
        ("from,to,time_s,value\nN1,N2,0,0\nN1,N2,600,1", r#"the node: "from" or "to""#, "0+600 N1:01"),
        (&format!("node,date,value\n{days}"), "have the time and the site of another", "0+60 N1:1"),
    ] {
        let mut options = ReadingsOptions::default();
        options.start = Some("2025-06-14".into());
        let (asked, message) = question(read_readings(text, &town(""), &options));
        assert!(asked == Question::Columns && message.contains(doubt), "{message}");
        options.columns = Some(survey_readings(text, &town(""), &options).unwrap().columns);
        assert_eq!(records(&read_readings(text, &town(""), &options)), expected, "{:?}", options.columns);
    }
}

#[test]
fn columns_are_named_by_heading_number_or_letter() {
    let text = "a b,when (h),x,y\nN1,0,0,1\nN1,1,1,0";
    let by = |columns: &str| read_on(&town(""), text, |options| options.columns = Some(columns.into()));
    for columns in ["node=a b,time=when (h),value=y", "node=1,time=2,value=4", "node=A, time=B, value=D"] {
        assert_eq!(records(&by(columns)), "0+3600 N1:10");
    }
    assert_eq!(records(&by("node=A,time=B,value=x,time-unit=min")), "0+60 N1:01");
    assert!(by("node=A,time=B,value=z").unwrap_err().to_string().contains(r#"no column "z". It has "a b""#));
}

#[test]
fn sites_are_matched_once_and_remembered_with_the_other_answers() {
    let text = "Site,time_min,Cl2,pH\nHigh St,0,0,7\nDepot,0,0,7\nHigh St,10,0.3,7\nDepot,10,0.9,7";
    let columns = |options: &mut ReadingsOptions| options.columns = Some("node=Site,time=time_min,value=Cl2".into());
    let (asked, message) = question(read_on(&town(""), text, columns));
    assert!(asked == Question::Sites && message.contains("High St") && message.contains("Depot"), "{message}");
    let sites = read_sites("site,node\nHigh St,N2\nDepot,-\n", &town("")).unwrap();
    assert_eq!(sites[1], SiteMatch { site: "Depot".into(), node: None });
    let first = read_on(&town(""), text, |options| (options.sites = sites, columns(options)).0).unwrap();
    assert!(first.warnings[0].contains(r#""Depot", as you chose. That drops 1 positive reading, on line 5."#));
    let saved = Case::from_json(&first.case.to_json()).unwrap();
    let next = read_readings(&format!("{text}\nHigh St,20,0.2,7"), &saved, &ReadingsOptions::default());
    assert_eq!(records(&next), "0+600 N2:011");
    assert!(
        read_sites("High St,N9", &town(""))
            .unwrap_err()
            .to_string()
            .contains(r#"Line 1: the network has no node "N9""#)
    );
}

#[test]
fn a_few_rows_that_match_nothing_are_left_out_by_name_unless_they_hold_the_only_alarm() {
    let rows = |last: u8| {
        (0..12).map(|at| format!("N1,{},{}\n", 60 * at, if at == 11 { last } else { 0 })).collect::<String>()
    };
    let kept = read(&format!("node,time_s,value\nM1,0,1\n{}", rows(1))).unwrap();
    assert!(
        kept.warnings[0].contains(r#"1 row of "M1""#) && kept.warnings[0].contains("1 positive reading, on line 2")
    );
    assert_eq!(question(read(&format!("node,time_s,value\nM1,0,1\n{}", rows(0)))).0, Question::Sites);
}

#[test]
fn values_are_read_as_laboratories_and_historians_write_them() {
    for (text, expected) in [
        ("site,time_min,q,result\nN1,0,<,0.05\nN1,1,,0.2\nN1,2,>,9\nN1,3,<,1\nN1,4,U,0.01", "011?0"),
        ("site,time_min,result\nN1,0,Absent\nN1,1,TNTC\nN1,2,present\nN1,3,<LOD", "0110"),
        ("time_min,N1\n0,-0.02\n1,0.4\n2,Comm Fail\n3,#VALUE!\n4,-9999\n5,0  # wiped, and dried", "01???0"),
        ("site,time_min,value,quality\nN1,0,0,Good\nN1,1,7,Bad\nN1,2,7,Good", "0?1"),
        ("site,time_min,value,units\nN1,0,0.04,mg/L\nN1,1,50,ug/L\nN1,2,51,µg/L", "001"),
        ("time,N1\nmin,mg/L\n0,0\n1,0.5", "01"),
        (";Dye\n;Location Time Value\nN1 0 0 ;start\n 0:01 0.3\n 0.0333 0", "010"),
    ] {
        assert_eq!(records(&read(text)), format!("0+60 N1:{expected}"), "{text}");
    }
    assert!(read("time_min,N1\n0,0\n1,Comm Fail").unwrap().warnings[0].contains(r#""Comm Fail" on line 3"#));
}

#[test]
fn a_list_of_complaints_is_positive_where_it_speaks_and_unknown_between() {
    let read = read("Address,Time (min),Description\nN1,0,smell\nN2,16,taste\nN1,410,colour");
    let [n1, n2] = [format!("1{}1", "?".repeat(81)), format!("???1{}", "?".repeat(79))];
    assert_eq!(records(&read), format!("0+300 N1:{n1} N2:{n2}"));
    assert!(read.unwrap().summary[2].contains("each row is a positive"));
}

#[test]
fn a_long_event_does_not_drag_the_baseline_along() {
    let mut random = Rng::with_seed(15);
    for round in 0..200 {
        let (usual, sign, start, end) =
            (0.5 + 500.0 * random.f64(), [1.0, -1.0][round % 2], random.usize(..40), random.usize(45..=80));
        let is_event = |step: usize| (start..end).contains(&step);
        let rows = (0..100).map(|step| {
            format!("{step},{:.3}\n", usual + 0.06 * (random.f64() - 0.5) + sign * 0.4 * f64::from(is_event(step)))
        });
        let text = format!("time_min,N1\n{}", rows.collect::<String>());
        let read = read_on(&town(""), &text, |options| {
            (options.baseline, options.threshold) = (Some("auto".into()), Some(0.1));
            options.direction = (start < 15).then_some([Direction::Rise, Direction::Drop][round % 2]);
        });
        let expected: String = (0..100).map(|step| if is_event(step) { '1' } else { '0' }).collect();
        assert_eq!(records(&read), format!("0+60 N1:{expected}"), "{text}");
        assert!((read.unwrap().case.sensors[0].concentrations[44].unwrap() - 0.4).abs() < 0.05);
    }
    let fixed = read_on(&town(""), "time_min,N1\n0,0.8\n1,0.75\n2,0.3\n3,<0.1\n4,1.2", |options| {
        (options.baseline, options.direction) = (Some("0.8".into()), Some(Direction::Rise));
    });
    assert_eq!(records(&fixed), "0+60 N1:00001");
    let fixed = read_on(&town(""), "time_min,N1\n0,0.8\n1,0.75\n2,0.3\n3,<0.1\n4,1.2", |options| {
        (options.baseline, options.direction) = (Some("0.8".into()), Some(Direction::Drop));
    });
    assert_eq!(records(&fixed), "0+60 N1:00110");
}

#[test]
fn mangled_files_give_an_answer_or_a_message() {
    let workbook = std::fs::read(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/village.xlsx")).unwrap();
    let texts = [
        "Site;Date;Time;q;Result;Unit\nN1;30.03.2025;01:30;<;0,1;mg/L\nN1;30.03.2025;03:00;;0,7;mg/L\nN2;31.03.2025;0330;;ND;ug/L\n",
        "time,N1,N2 (mg/L),Volts\ns,mg/L,mg/L,V\n0,0,0,12\n600,0.5,#N/A,12 # é\n1200,1,-0.01,12\n",
        ";Dye\nN1 0 0\n 0:10 0.3\nN2 0.5 1\n",
        "node,year,month,day,hour,value,parameter\n7,2025,10,26,2,1,dye\n8,2025-10-26T02:00+02:00,0 days 0:01,1,2,0,pH\n",
    ];
    let (mut random, case) = (Rng::with_seed(16), town("Start ClockTime 6 am"));
    for round in 0..6000 {
        let mut bytes = if round % 6 == 5 { workbook.clone() } else { texts[round % 4].as_bytes().to_vec() };
        for _ in 0..random.usize(1..6) {
            let (at, from) = (random.usize(..bytes.len()), random.usize(..bytes.len()));
            match random.u8(..5) {
                0 => bytes[at] = random.u8(..),
                1 => bytes[at] = bytes[from],
                2 if bytes.len() > 40 => drop(bytes.drain(at..(at + random.usize(..9)).min(bytes.len()))),
                3 => bytes.insert(at, b"09:,;\n\"-e"[random.usize(..9)]),
                _ => drop(bytes.splice(at..at, bytes[from..(from + 12).min(bytes.len())].to_vec())),
            }
        }
        let sheet = || read_workbook(&bytes).map(|sheets| sheets[0].text.clone());
        let text = if round % 6 == 5 { sheet() } else { Ok(String::from_utf8_lossy(&bytes).into_owned()) };
        let mut options = ReadingsOptions::default();
        (options.start, options.threshold) = (random.bool().then(|| "2025-03-29".into()), Some(0.2));
        options.baseline = (round % 5 == 0).then(|| "auto".into());
        match text.and_then(|text| survey_readings(&text, &case, &options).and(read_readings(&text, &case, &options))) {
            Ok(read) => assert!(read.case.validate().is_ok() && !read.case.sensors.is_empty()),
            Err(fault) => assert!(fault.to_string().len() > 20, "{fault}"),
        }
    }
}
