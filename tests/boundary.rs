//! The wasm boundary: what JavaScript receives, from the core engine, run in wasm by `npm test wasm`.

#![cfg(target_arch = "wasm32")]

use headwater::Case;
use headwater::wasm::{Session, parse_link, to_link};
use js_sys::{Float64Array, JSON, Reflect};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_test::wasm_bindgen_test;

const CASE: &str = r#"{"version": 1, "nodes": [{"id": "a"}, {"id": "unseen"}], "pipes": [],
    "sensors": [{"node": "a", "readings": "1"}], "fields": {"lambda": 0, "gamma": 0, "eta": 100}}"#;

fn get(value: &JsValue, path: &[&str]) -> JsValue {
    path.iter().fold(value.clone(), |value, key| Reflect::get(&value, &(*key).into()).unwrap())
}

fn probabilities(session: &mut Session) -> Vec<f64> {
    while !session.advance(1.0) {}
    get(&session.posterior().unwrap(), &["probabilities"]).dyn_into::<Float64Array>().unwrap().to_vec()
}

#[wasm_bindgen_test]
fn probabilities_cross_as_a_typed_array_with_nan_for_unseen_nodes() {
    let mut session = Session::new(CASE).unwrap();
    let certain = probabilities(&mut session);
    assert!(certain[0] > 0.999_999 && certain[1].is_nan());
    session.set_fields(JSON::parse(r#"{"lambda": 0, "gamma": 0, "eta": 0}"#).unwrap()).unwrap();
    assert!((probabilities(&mut session)[0] - 0.5).abs() < 1e-9);
}

#[wasm_bindgen_test]
fn bad_input_is_thrown_as_a_named_error_and_the_session_survives() {
    let mut session = Session::new(CASE).unwrap();
    for bad in [JSON::parse(r#"{"eta": 101}"#).unwrap(), JsValue::from("text")] {
        let fault = session.set_fields(bad).unwrap_err();
        assert!(fault.is_instance_of::<js_sys::Error>());
        assert_eq!(get(&fault, &["name"]), "InputError");
    }
    assert!(probabilities(&mut session)[0] > 0.999_999);
}

#[wasm_bindgen_test]
fn a_link_comes_back_as_a_plain_object_with_every_field() {
    let opened = parse_link(&to_link(CASE).unwrap()).unwrap();
    assert_eq!(get(&opened, &["case", "fields", "beta"]), 100.0);
    assert_eq!(get(&opened, &["case", "sensors", "0", "readings"]), "1");
    assert_eq!(get(&opened, &["needs_hydraulics"]), false);
}

#[wasm_bindgen_test]
fn the_browsers_parser_reads_a_case_as_the_crates_own_does() {
    for json in [
        CASE,
        include_str!("fixtures/v1/every-option.json"),
        include_str!("fixtures/v1/own-network.json"),
        include_str!("fixtures/v1/bundled-network.json"),
    ] {
        assert_eq!(to_link(json).unwrap(), Case::from_json(json).unwrap().to_link().unwrap());
    }
}

#[wasm_bindgen_test]
fn a_case_of_the_wrong_shape_is_refused() {
    let with_pipe =
        |delay: &str| CASE.replace("[]", &format!(r#"[{{"from": "unseen", "to": "a", "delay": {delay}}}]"#));
    assert!(to_link(&with_pipe("1")).is_ok());
    let bad_delays = ["-1", "1.5", "\"1\"", "null", "4294967297"].map(with_pipe);
    let others =
        ["{".to_owned(), "7".to_owned(), CASE.replace("[]", "{}"), CASE.replace(r#""a"}"#, r#""a", "x": 1e999}"#)];
    for json in bad_delays.iter().chain(&others) {
        assert_eq!(get(&to_link(json).expect_err(json), &["name"]), "InputError");
    }
}
