//! Model times as text. The page's own thread calls these, since an axis cannot wait for a worker.

use wasm_bindgen::prelude::*;

use super::convert::Outcome;
use crate::case::Calendar;
use crate::error::Error;
use crate::words;

fn calendar(json: &str) -> Outcome<Calendar> {
    Ok(serde_json::from_str(json).map_err(|fault| Error::Invalid(fault.to_string()))?)
}

/// Seconds as h:mm, or h:mm:ss where the seconds matter.
#[wasm_bindgen(js_name = describeSeconds)]
pub fn describe_seconds(seconds: f64) -> String {
    words::clock(seconds)
}

/// A model time by the wall clock, with its day or without.
#[wasm_bindgen(js_name = describeMoment)]
pub fn describe_moment(model_s: f64, calendar_json: &str, names_day: bool) -> Outcome<String> {
    let calendar = calendar(calendar_json)?;
    Ok(if names_day { calendar.describe(model_s) } else { calendar.time_of_day(model_s) })
}

/// The wall clock's day at a model time, and its seconds since midnight.
#[wasm_bindgen(js_name = dayAndSeconds)]
pub fn day_and_seconds(model_s: f64, calendar_json: &str) -> Outcome<Vec<f64>> {
    let (day, seconds) = calendar(calendar_json)?.day_and_seconds(model_s);
    Ok(vec![day.into(), seconds])
}
