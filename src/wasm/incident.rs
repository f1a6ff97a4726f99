//! What follows from an answer: when, how far, where to sample, and the files to hand over. Only the full engine has it.
//!
//! Each `case_json` is the case as it now is. It differs from the session's only in what no answer depends on.

use wasm_bindgen::prelude::*;

use super::convert::{Outcome, to_js, to_js_by_json};
use super::import::Network;
use super::solver::{Session, work_for};
use crate::case::Case;
use crate::import::InpFile;
use crate::response;

/// When the spill began, if there is one to time.
#[wasm_bindgen(unchecked_return_type = "Onset | null")]
pub fn onset(session: &Session) -> Outcome {
    to_js_by_json(&session.0.onset())
}

/// Where the water is probably contaminated at a step, and where `crews` should sample then.
#[wasm_bindgen(unchecked_return_type = "Outlook")]
pub fn outlook(session: &Session, step: i32, crews: usize, case_json: &str) -> Outcome {
    to_js(&session.0.outlook_for(&Case::from_json(case_json)?, step, crews)?)
}

/// The model time at which the forecast of the spread ends.
#[wasm_bindgen(js_name = forecastEnd)]
pub fn forecast_end(session: &Session) -> f64 {
    session.0.case().forecast_end_s()
}

/// Works out a spread in slices. Call `free` when done with it.
#[wasm_bindgen]
pub struct Spreading(response::Spreading);

#[wasm_bindgen]
impl Spreading {
    /// `run` is the model's, up to `forecastEnd`, if EPANET could solve that far.
    #[wasm_bindgen(constructor)]
    pub fn new(
        session: &Session,
        network: &Network,
        #[wasm_bindgen(unchecked_param_type = "EpanetRun | null")] run: JsValue,
    ) -> Outcome<Spreading> {
        let ahead = if run.is_null() { None } else { network.hydraulics(run).ok() };
        Ok(Self(response::Spreading::new(&session.0, ahead)?))
    }

    /// Works for about `budget_ms`. Returns the share done.
    pub fn advance(&mut self, budget_ms: f64) -> f64 {
        work_for(budget_ms, || self.0.advance());
        self.0.progress()
    }

    /// Works to the end, and sums up.
    #[wasm_bindgen(unchecked_return_type = "Spread")]
    pub fn finish(&mut self, case_json: &str) -> Outcome {
        to_js(&self.0.finish(&Case::from_json(case_json)?)?)
    }
}

/// Writes the files of a settled answer. Call `free` when done with it.
#[wasm_bindgen]
pub struct Handover(response::Handover);

#[wasm_bindgen]
impl Handover {
    /// With the answer alone.
    #[wasm_bindgen(constructor)]
    pub fn new(session: &Session, case_json: &str) -> Outcome<Handover> {
        Ok(Self(response::Handover::new(&session.0, Case::from_json(case_json)?)?))
    }

    /// Adds how far it has gone.
    #[wasm_bindgen(js_name = addSpread)]
    pub fn add_spread(&mut self, spreading: &mut Spreading) -> Outcome<()> {
        Ok(self.0.add_spread(&mut spreading.0)?)
    }

    /// The report, with samples for `crews` at `step`. `notes` say how the files were read.
    pub fn report(&self, session: &Session, step: i32, crews: usize, notes: Vec<String>) -> String {
        self.0.report(&session.0, (step, crews), &notes)
    }

    /// `inp` is the text of the case's EPANET model, if it has one.
    pub fn geojson(&self, inp: Option<String>) -> Outcome<String> {
        Ok(self.0.geojson(inp.as_deref().map(InpFile::parse).transpose()?.as_ref())?)
    }

    /// The results by node.
    pub fn csv(&self) -> String {
        self.0.csv()
    }
}
