//! Values and faults across the boundary.

use js_sys::{Float32Array, Float64Array, JSON, Object};
use serde::de::DeserializeOwned;
use serde::{Deserializer, Serialize, Serializer};
use serde_wasm_bindgen::preserve;
use wasm_bindgen::prelude::*;

use crate::{Error, Question};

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

pub fn floats<S: Serializer>(values: &[f32], serializer: S) -> Result<S::Ok, S::Error> {
    preserve::serialize(&Float32Array::from(values), serializer)
}

pub fn rows<S: Serializer>(rows: &[Vec<f32>], serializer: S) -> Result<S::Ok, S::Error> {
    let rows: js_sys::Array = rows.iter().map(|row| Float32Array::from(row.as_slice())).collect();
    preserve::serialize(&rows, serializer)
}

/// A typed array with NaN for `None`.
pub fn nullable<S: Serializer>(values: &[Option<f64>], serializer: S) -> Result<S::Ok, S::Error> {
    let values: Vec<_> = values.iter().map(|value| value.unwrap_or(f64::NAN)).collect();
    preserve::serialize(&Float64Array::from(values.as_slice()), serializer)
}

pub fn from_floats<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<f32>, D::Error> {
    Ok(preserve::deserialize::<_, Float32Array>(deserializer)?.to_vec())
}
