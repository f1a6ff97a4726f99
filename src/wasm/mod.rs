//! The engine as JavaScript sees it. Cases come in as JSON text, and faults go out as a [`Problem`].

mod clock;
mod convert;
#[cfg(feature = "wasm-import")]
mod drill;
#[cfg(feature = "wasm-import")]
mod import;
#[cfg(feature = "wasm-import")]
mod incident;
#[cfg(feature = "wasm-import")]
mod inside;
#[cfg(feature = "wasm-import")]
mod mystery;
#[cfg(feature = "wasm-import")]
mod place;
mod solver;

use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::case::{Case, Spill};
pub use convert::Problem;
use convert::{Outcome, from_js, read_case, to_js, to_js_by_json};
#[cfg(feature = "wasm-import")]
pub use drill::*;
#[cfg(feature = "wasm-import")]
pub use import::*;
#[cfg(feature = "wasm-import")]
pub use incident::*;
#[cfg(feature = "wasm-import")]
pub use inside::*;
#[cfg(feature = "wasm-import")]
pub use mystery::*;
#[cfg(feature = "wasm-import")]
pub use place::*;
pub use solver::Session;

/// Sends a panic's message to the console before the instance traps.
#[wasm_bindgen(start)]
pub fn report_panics() {
    console_error_panic_hook::set_once();
}

/// A case that has been read and checked.
#[derive(Serialize, tsify::Tsify)]
pub struct OpenedCase {
    case: Case,
    warnings: Vec<String>,
    /// Whether its pipes have yet to be worked out from its EPANET model.
    needs_hydraulics: bool,
}

fn opened(case: Case, warnings: Vec<String>) -> Outcome {
    to_js_by_json(&OpenedCase { needs_hydraulics: case.needs_hydraulics(), case, warnings })
}

/// Reads a case file, or the case in a report.
#[cfg(feature = "wasm-import")]
#[wasm_bindgen(js_name = parseCase, unchecked_return_type = "OpenedCase")]
pub fn parse_case(text: &str) -> Outcome {
    let (case, warnings) = Case::from_file(text)?;
    opened(case, warnings)
}

/// Reads a link, or its fragment.
#[wasm_bindgen(js_name = parseLink, unchecked_return_type = "OpenedCase")]
pub fn parse_link(link: &str) -> Outcome {
    opened(read_case(&Case::json_in_link(link)?)?, Vec::new())
}

/// The fragment of a link to a case.
#[wasm_bindgen(js_name = toLink)]
pub fn to_link(case_json: &str) -> Outcome<String> {
    Ok(read_case(case_json)?.to_link()?)
}

/// Reads typed bits as a sensor's readings.
#[wasm_bindgen(js_name = parsePattern)]
pub fn parse_pattern(text: &str) -> Outcome<String> {
    Ok(crate::case::parse_pattern(text)?)
}

/// Refuses a file that is too large to read.
#[wasm_bindgen(js_name = checkFileSize)]
pub fn check_file_size(bytes: f64) -> Outcome<()> {
    Ok(crate::limits::check_file_size(bytes as usize)?)
}

/// The paper's forward spread of some spills.
#[wasm_bindgen(unchecked_return_type = "Plume")]
pub fn spread(case_json: &str, #[wasm_bindgen(unchecked_param_type = "Spill[]")] spills: JsValue) -> Outcome {
    to_js(&crate::binary::spread(&read_case(case_json)?, &from_js::<Vec<Spill>>(spills)?)?)
}
