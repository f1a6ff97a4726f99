//! Sensor placement. Only the full engine has it.

use wasm_bindgen::prelude::*;

use super::convert::{Outcome, from_js, to_js_by_json};
use super::import::{Network, running};
use crate::case::Case;
use crate::response::Placer;

/// By node, what a sensor there would add in the paper's model.
#[wasm_bindgen(js_name = sensorHints, unchecked_return_type = "SensorHint[]")]
pub fn sensor_hints(case_json: &str) -> Outcome {
    to_js_by_json(&crate::response::sensor_hints(&Case::from_json(case_json)?)?)
}

/// A [`Placer`] for JavaScript. Call `free` when done with it.
#[wasm_bindgen]
pub struct Placing(Placer);

#[wasm_bindgen]
impl Placing {
    /// The model time that a network's run must reach.
    #[wasm_bindgen(js_name = spanS)]
    pub fn span_s() -> f64 {
        Placer::SPAN_S
    }

    /// Starts on a drawing.
    #[wasm_bindgen(js_name = onDrawing)]
    pub fn on_drawing(
        case_json: &str,
        #[wasm_bindgen(unchecked_param_type = "PlaceOptions")] options: JsValue,
    ) -> Outcome<Placing> {
        Ok(Self(Placer::new(Case::from_json(case_json)?, None, &from_js(options)?)?))
    }

    /// Starts on an EPANET network. `solve` runs EPANET on a disturbed copy, and throws if it cannot.
    #[wasm_bindgen(js_name = onNetwork)]
    pub fn on_network(
        network: &Network,
        #[wasm_bindgen(unchecked_param_type = "EpanetRun")] run: JsValue,
        #[wasm_bindgen(unchecked_param_type = "(text: string, untilS: number) => EpanetRun")] solve: js_sys::Function,
        case_json: &str,
        #[wasm_bindgen(unchecked_param_type = "PlaceOptions")] options: JsValue,
    ) -> Outcome<Placing> {
        let (case, options) = (Case::from_json(case_json)?, from_js(options)?);
        Ok(Self(Placer::with_epanet(case, network.hydraulics(run)?, running(solve), &options)?))
    }

    /// Turns to another request. Returns false if the case needs a `Placing` of its own.
    pub fn ask(
        &mut self,
        case_json: &str,
        #[wasm_bindgen(unchecked_param_type = "PlaceOptions")] options: JsValue,
    ) -> Outcome<bool> {
        Ok(self.0.ask(Case::from_json(case_json)?, &from_js(options)?)?)
    }

    /// Does a piece of the work, and returns the answer once there is none left.
    #[wasm_bindgen(unchecked_return_type = "Placement | null")]
    pub fn advance(&mut self) -> Outcome {
        to_js_by_json(&self.0.advance()?)
    }

    /// From 0 to 1.
    pub fn progress(&self) -> f64 {
        self.0.progress()
    }

    /// The greedy choices of 1, 2, … `most` sensors.
    #[wasm_bindgen(unchecked_return_type = "Placement[]")]
    pub fn drafts(&mut self, most: usize) -> Outcome {
        to_js_by_json(&self.0.drafts(most))
    }
}
