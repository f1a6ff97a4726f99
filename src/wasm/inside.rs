//! BP opened up for teaching. Only the Inside BP panel needs it, so it is not in the first load.

use wasm_bindgen::prelude::*;

use super::convert::{Outcome, to_js_by_json};
use crate::binary::inside::{self, Replay};
use crate::case::Case;

/// BP on a small case, sweep by sweep.
#[wasm_bindgen(js_name = traceBp, unchecked_return_type = "BpTrace")]
pub fn trace_bp(case_json: &str) -> Outcome {
    to_js_by_json(&inside::trace_bp(&Case::from_json(case_json)?)?)
}

/// By node, the exact probability that it is a source.
#[wasm_bindgen(js_name = exactSources, unchecked_return_type = "(number | null)[]")]
pub fn exact_sources(case_json: &str) -> Outcome {
    to_js_by_json(&inside::exact_sources(&Case::from_json(case_json)?)?)
}

/// A [`Replay`] for JavaScript. Call `free` when done with it.
#[wasm_bindgen]
pub struct BpReplay(Replay);

#[wasm_bindgen]
impl BpReplay {
    /// Runs BP with a fixed damping, or without one as the solver does.
    #[wasm_bindgen(constructor)]
    pub fn new(case_json: &str, damping: Option<f64>) -> Outcome<BpReplay> {
        Ok(Self(Replay::new(&Case::from_json(case_json)?, damping)?))
    }

    /// The run as a whole.
    #[wasm_bindgen(unchecked_return_type = "BpRun")]
    pub fn run(&self) -> Outcome {
        to_js_by_json(self.0.run())
    }

    /// The run after some messages, explaining the last on `edge`, or by default the very last.
    #[wasm_bindgen(unchecked_return_type = "BpFrame")]
    pub fn frame(&self, position: usize, edge: Option<usize>) -> Outcome {
        to_js_by_json(&self.0.frame(position, edge))
    }
}
