//! Values and faults across the boundary.

use std::fmt::Display;

use js_sys::{JSON, Object};
use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;

use crate::case::Case;
use crate::error::{Error, Question};
use crate::limits;

pub type Outcome<T = JsValue> = Result<T, JsValue>;

/// A fault in the input, thrown as an `Error` with these properties and the name `InputError`.
#[derive(Serialize, tsify::Tsify)]
pub struct Problem {
    message: String,
    /// The option of a readings file that would settle it.
    question: Option<Question>,
    /// How far the hydraulics were solved before they halted.
    solved_until_s: Option<f64>,
}

impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        let mut problem = Problem { message: error.to_string(), question: None, solved_until_s: None };
        match error {
            Error::Unsettled { question, .. } => problem.question = Some(question),
            Error::Halted { solved_until_s, .. } => problem.solved_until_s = solved_until_s,
            _ => {}
        }
        let thrown = js_sys::Error::new(&problem.message);
        thrown.set_name("InputError");
        to_js_by_json(&problem)
            .map_or_else(|fault| fault, |details| Object::assign(&thrown, details.unchecked_ref()).into())
    }
}

pub fn to_js<T: Serialize>(value: &T) -> Outcome {
    Ok(value.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?)
}

/// For values that hold a case: its JSON writer is in the binary already, and a second writer would only add size.
pub fn to_js_by_json<T: Serialize>(value: &T) -> Outcome {
    JSON::parse(&serde_json::to_string(value).map_err(|fault| Error::Invalid(fault.to_string()))?)
}

pub fn from_js<T: DeserializeOwned>(value: JsValue) -> Outcome<T> {
    Ok(serde_wasm_bindgen::from_value(value).map_err(|fault| Error::Invalid(fault.to_string()))?)
}

/// Reads and checks a case that a program wrote.
///
/// The core engine leaves the JSON to the browser, since a parser would be a sixth of its size. Files, which people
/// write, go to the full engine, whose parser can name the line of a fault and the keys that it does not know.
pub fn read_case(json: &str) -> Outcome<Case> {
    if cfg!(feature = "wasm-import") {
        return Ok(Case::from_json(json)?);
    }
    let invalid = |cause: &dyn Display| Error::Invalid(format!("This is not a valid case: {cause}."));
    limits::check_file_size(json.len())?;
    let value = JSON::parse(json).map_err(|_| invalid(&"it is not JSON"))?;
    let case: Case = serde_wasm_bindgen::from_value(value).map_err(|fault| invalid(&fault))?;
    case.validate()?;
    Ok(case)
}
