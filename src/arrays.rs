//! Lets serde hand long lists of numbers to JavaScript as typed arrays, and take them back.

use js_sys::{Float32Array, Float64Array};
use serde::{Deserializer, Serializer};
use serde_wasm_bindgen::preserve;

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
