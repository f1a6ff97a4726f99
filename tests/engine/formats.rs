//! Case files, links and the results table.

use base64::Engine;
use fastrand::Rng;
use headwater::{Case, Error, Fields, Handover, Method, limits, locate, parse_pattern};
use proptest::prelude::*;

use crate::cases::*;

fn link_to(bytes: &[u8]) -> String {
    // A zlib stream without its two-byte header is a link that makes no use of the dictionary.
    let packed = &miniz_oxide::deflate::compress_to_vec_zlib(bytes, 1)[2..];
    format!("case=1.{}", base64::engine::general_purpose::URL_SAFE_NO_PAD.encode(packed))
}

#[test]
fn optional_parts_may_be_left_out() {
    let text = r#"{"version": 1, "nodes": [{"id": "1"}], "pipes": [], "sensors": []"#;
    assert_eq!(Case::from_json(&format!("{text}}}")).unwrap().fields, Fields::new(4.0, 4.0, 8.0));
    let (case, warnings) =
        Case::from_json_with_warnings(&format!(r#"{text}, "fields": {{"eta": 2, "lamda": 1}}}}"#)).unwrap();
    assert_eq!(case.fields, Fields::new(4.0, 4.0, 2.0));
    assert!(warnings[0].contains("fields.lamda"), "{warnings:?}");
}

#[test]
fn a_bad_case_names_the_cause_and_place() {
    let good = four_nodes([4.0, 4.0, 8.0]).to_json();
    for (from, to, expected) in [
        (r#"{"id":"3"}"#, r#"{"id":"2"}"#, r#"Two nodes have the ID "2""#),
        (r#""to":"3""#, r#""to":"33""#, r#"no node "33". The nearest ID is "3""#),
        (r#""delay":3"#, r#""delay":-3"#, "`-3`, expected a whole number"),
        (r#""delay":3"#, r#""delay":1.5"#, r#""to":"3","delay":1.5"#),
        (r#""delay":3"#, r#""delay":4000000000"#, r#""1" → "3" has a delay of 4000000000"#),
        ("0001110110", "000x", r#""x" at step 3"#),
        (r#""eta":8.0"#, r#""eta":101"#, "eta is 101"),
        (r#""gamma":4.0"#, r#""gamma":-1"#, "gamma is -1"),
        (r#""gamma":4.0"#, r#""gamma":1e999"#, "out of range"),
        (r#""version":1"#, r#""version":1,"step_s":0"#, "step_s"),
        (r#""version":1,"nodes""#, r#""version":2,"places""#, "newer version"),
        (r#""sensors":["#, r#""sensors":[{"node":"4","readings":"1"},"#, "two sensors"),
    ] {
        let fault = Case::from_json(&good.replacen(from, to, 1)).unwrap_err().to_string();
        assert!(fault.contains(expected), "{to}: {fault}");
    }
}

#[test]
fn a_link_cut_or_altered_anywhere_never_opens_as_another_case() {
    let case = four_nodes([4.0, 4.0, 8.0]);
    let link = case.to_link().unwrap();
    assert_eq!(Case::from_link(&format!("https://example.org/a/#node=2&{link}&panel=phase")), Ok(case.clone()));
    for at in "case=1.".len()..link.len() {
        assert!(matches!(Case::from_link(&link[..at]), Err(Error::DamagedLink(_))), "cut at {at}");
        let altered = format!("{}A{}", &link[..at], &link[at + 1..]);
        assert!(Case::from_link(&altered).map_or(true, |opened| opened == case), "altered at {at}");
    }
    assert_eq!(Case::from_link(&link.replace("case=1.", "case=2.")), Err(Error::NewerVersion(2)));
}

#[test]
fn a_link_that_inflates_past_the_limit_is_refused() {
    let case = four_nodes([4.0; 3]);
    assert_eq!(Case::from_link(&link_to(case.to_json().as_bytes())), Ok(case));
    assert!(matches!(Case::from_link(&link_to(&vec![b' '; limits::LINK_BYTES + 1])), Err(Error::TooLarge(_))));
}

#[test]
fn typed_patterns_allow_separators_only() {
    assert_eq!(parse_pattern("(0,0, 1) 1?\n").unwrap(), "0011?");
    assert!(parse_pattern("0012").unwrap_err().to_string().contains("Character 4"));
}

#[test]
fn names_stay_text_in_the_results_table() {
    let mut case = case(3, &[], &[], [4.0; 3]);
    for (node, id) in case.nodes.iter_mut().zip(["=1+1", "a,\"b\"", " @x"]) {
        node.id = id.to_owned();
    }
    let csv = locate(&case).unwrap().to_csv(&case);
    let rows: Vec<_> = csv.lines().skip(1).collect();
    assert_eq!(rows, [r#""'=1+1",,,,,bp,true,"#, r#""a,""b""",,,,,bp,true,"#, r#""' @x",,,,,bp,true,"#]);
}

proptest! {
    #![proptest_config(property_config())]

    #[test]
    fn cases_round_trip(seed: u64, title: String, x in -1e9..1e9f64) {
        let mut case = random_case(&mut Rng::with_seed(seed), 8, 30);
        (case.title, case.nodes[0].x) = (Some(title), Some(x));
        prop_assert_eq!(&Case::from_json(&case.to_json())?, &case);
        prop_assert_eq!(&Case::from_link(&case.to_link()?)?, &case);
    }

    #[test]
    fn a_report_reopens_whatever_its_names_and_they_add_no_markup(name in r#"(</script>|<!--|<b id="headwater-case">|[&"'\\\n\x{202e}]|\PC){1,9}"#) {
        let report = |name: &str| {
            let json = serde_json::to_string(&format!("x{name}")).unwrap();
            let mut case = Case::from_json(&four_nodes([4.0, 4.0, 8.0]).to_json().replace(r#""2""#, &json)).unwrap();
            case.title = Some(name.to_owned());
            let solver = solved(&case, Method::Exact);
            (Handover::new(&solver, case.clone()).unwrap().report(&solver, (0, 1), &[name.to_owned()]), case)
        };
        let (page, case) = report(&name);
        prop_assert_eq!(Case::from_file(&page)?, (case, Vec::new()));
        // A long name may find no room on the map.
        let tags = |page: &str| page.matches('<').count() - 2 * page.matches("</text>").count();
        prop_assert_eq!(tags(&page), tags(&report("plain").0));
    }

    #[test]
    fn any_text_is_a_valid_case_or_a_message(at in 0..400usize, cut in 0..8usize, splice in r#"[0-9"{}\[\],:.e\-?]{0,6}|\PC{0,4}"#) {
        let good = four_nodes([4.0, 4.0, 8.0]).to_json();
        let at = at % (good.len() - cut);
        let text = format!("{}{splice}{}", &good[..at], &good[at + cut..]);
        for opened in [Case::from_json(&text), Case::from_link(&text), Case::from_link(&link_to(text.as_bytes())), Case::from_link(&format!("case=1.{splice}"))] {
            match opened.and_then(|case| locate(&case)) {
                Ok(posterior) => prop_assert!(posterior.raw.iter().flatten().all(|value| (0.0..=1.0).contains(value))),
                Err(fault) => prop_assert!(fault.to_string().len() > 20),
            }
        }
    }
}
