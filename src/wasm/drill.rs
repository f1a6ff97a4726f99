//! Drills. Only the full engine has them.

use wasm_bindgen::prelude::*;

use super::convert::{Outcome, from_js, to_js_by_json};
use super::{Network, Session};
use crate::case::Case;
use crate::response::Drill;

/// A [`Drill`] for JavaScript. Call `free` when done with it.
#[wasm_bindgen]
pub struct Drilling(Drill);

#[wasm_bindgen]
impl Drilling {
    /// Plans a drill on a case and its network.
    #[wasm_bindgen(constructor)]
    pub fn new(
        network: &Network,
        case_json: &str,
        #[wasm_bindgen(unchecked_param_type = "DrillOptions")] options: JsValue,
    ) -> Outcome<Drilling> {
        Ok(Self(Drill::new(network.0.clone(), &Case::from_json(case_json)?, &from_js(options)?)?))
    }

    /// The case to be solved, with every reading still clean.
    #[wasm_bindgen(unchecked_return_type = "Case")]
    pub fn blank(&self) -> Outcome {
        to_js_by_json(self.0.blank())
    }

    /// How many spills there are in all.
    pub fn spills(&self) -> u32 {
        self.0.spills()
    }

    /// The model time of the last reading.
    #[wasm_bindgen(js_name = endS)]
    pub fn end_s(&self) -> f64 {
        self.0.record_s().end
    }

    /// The spill whose turn it is.
    #[wasm_bindgen(unchecked_return_type = "DrillSpill")]
    pub fn spill(&self) -> Outcome {
        to_js_by_json(&self.0.spill())
    }

    /// The `.inp` text of a network for it to happen in. Throws once too many have been drawn.
    pub fn copy(&self, draw: u32) -> Outcome<String> {
        Ok(self.0.copy(draw)?)
    }

    /// Whether EPANET solved a copy as well as it does the model.
    #[wasm_bindgen(js_name = isSound)]
    pub fn is_sound(model_report: &str, copy_report: &str) -> bool {
        Drill::is_sound(model_report, copy_report)
    }

    /// The case that the spill's concentrations give, or null if no sensor noticed. The next spill then has its turn.
    #[wasm_bindgen(unchecked_return_type = "Case | null")]
    pub fn sense(&mut self, #[wasm_bindgen(unchecked_param_type = "number[][]")] concentrations: JsValue) -> Outcome {
        to_js_by_json(&self.0.sense(&from_js::<Vec<Vec<f64>>>(concentrations)?)?)
    }

    /// Marks the settled answer to that case.
    pub fn judge(&mut self, session: &Session) {
        self.0.judge(&session.0.posterior());
    }

    /// The outcome of the spills so far.
    #[wasm_bindgen(unchecked_return_type = "DrillReport")]
    pub fn report(&self) -> Outcome {
        to_js_by_json(&self.0.report())
    }
}
