//! Mysteries. Only the full engine has them.

use wasm_bindgen::prelude::*;

use super::convert::{Outcome, to_js_by_json};
use crate::case::Case;
use crate::response::Mystery;

/// Reads a mystery's link. One that names only a level gets `fresh_seed`.
#[wasm_bindgen(js_name = readMystery, unchecked_return_type = "Mystery")]
pub fn read_mystery(link: &str, fresh_seed: u32) -> Outcome {
    to_js_by_json(&Mystery::from_link(link, fresh_seed)?)
}

/// The fragment of a link to the mystery of a case's simulated spill.
#[wasm_bindgen(js_name = mysteryLink)]
pub fn mystery_link(case_json: &str, samples: u32) -> Outcome<String> {
    Ok(Mystery::of_case(&Case::from_json(case_json)?, samples)?.link)
}

/// A drawing with the readings of a fair spill.
#[wasm_bindgen(js_name = hideDrawnSpill, unchecked_return_type = "Case")]
pub fn hide_drawn_spill(case_json: &str, seed: u32, samples: u32) -> Outcome {
    to_js_by_json(&Mystery::hide_spill(&Case::from_json(case_json)?, seed, samples)?)
}

/// The spills for EPANET to try, until one raises a clear alarm.
#[wasm_bindgen(js_name = spillsToTry, unchecked_return_type = "Spill[]")]
pub fn spills_to_try(case_json: &str, seed: u32) -> Outcome {
    to_js_by_json(&Mystery::spills_to_try(&Case::from_json(case_json)?, seed)?)
}

/// Whether simulated readings give a player enough to start from.
#[wasm_bindgen(js_name = isClearAlarm)]
pub fn is_clear_alarm(case_json: &str) -> Outcome<bool> {
    Ok(Mystery::is_clear_alarm(&Case::from_json(case_json)?))
}

/// The nodes at which one spill gives just a case's readings, by the binary spread.
#[wasm_bindgen(js_name = fittingSources, unchecked_return_type = "string[]")]
pub fn fitting_sources(case_json: &str) -> Outcome {
    to_js_by_json(&Mystery::fitting_sources(&Case::from_json(case_json)?)?)
}
