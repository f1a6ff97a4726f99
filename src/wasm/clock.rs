//! Model times as text. The page's own thread calls these, since an axis cannot wait for a worker.

use wasm_bindgen::prelude::*;

use super::convert::{Outcome, from_js};
use crate::case::Calendar;
use crate::response::AHEAD_S;
use crate::words;

/// Seconds as h:mm, or h:mm:ss where the seconds matter.
#[wasm_bindgen(js_name = describeSeconds)]
pub fn describe_seconds(seconds: f64) -> String {
    words::clock(seconds)
}

/// A model time by the wall clock, with its day or without.
#[wasm_bindgen(js_name = describeMoment)]
pub fn describe_moment(
    model_s: f64,
    #[wasm_bindgen(unchecked_param_type = "Calendar")] calendar: JsValue,
    names_day: bool,
) -> Outcome<String> {
    let calendar = from_js::<Calendar>(calendar)?;
    Ok(if names_day { calendar.describe(model_s) } else { calendar.time_of_day(model_s) })
}

/// The wall clock's day at a model time, and its seconds since midnight.
#[wasm_bindgen(js_name = dayAndSeconds)]
pub fn day_and_seconds(
    model_s: f64,
    #[wasm_bindgen(unchecked_param_type = "Calendar")] calendar: JsValue,
) -> Outcome<Vec<f64>> {
    let (day, seconds) = from_js::<Calendar>(calendar)?.day_and_seconds(model_s);
    Ok(vec![day.into(), seconds])
}

/// How many seconds past the last reading the spread is forecast, if EPANET can solve that far.
#[wasm_bindgen(js_name = forecastSeconds)]
pub fn forecast_seconds() -> f64 {
    AHEAD_S
}
