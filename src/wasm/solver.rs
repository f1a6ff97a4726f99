//! The one handle through which JavaScript solves a case, in slices of time.

use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::convert::{Outcome, from_js, read_case, to_js};
use crate::case::Method;
use crate::solver::Solver;

#[wasm_bindgen]
extern "C" {
    /// The clock of whichever scope this runs in: a worker, a page or Node.
    #[wasm_bindgen(thread_local_v2, js_name = performance)]
    static PERFORMANCE: web_sys::Performance;
}

/// Reading the clock costs more than a sweep of a tiny case, so pieces of work are batched up to about this long.
const BATCH_MS: f64 = 0.3;

/// One point of a phase diagram.
#[derive(Serialize, tsify::Tsify)]
pub struct Probe {
    /// That of the node asked about, or 0 if no sensor can see it.
    probability: f64,
    /// The verdict's label.
    label: String,
    /// The same in words.
    words: String,
    converged: bool,
}

/// A [`Solver`] for JavaScript. Call `free` when done with it.
#[wasm_bindgen]
pub struct Session(pub(super) Solver);

#[wasm_bindgen]
impl Session {
    /// Prepares to solve a case.
    #[wasm_bindgen(constructor)]
    pub fn new(case_json: &str) -> Outcome<Session> {
        Ok(Self(Solver::new(read_case(case_json)?)?))
    }

    /// Starts again with other fields.
    #[wasm_bindgen(js_name = setFields)]
    pub fn set_fields(&mut self, #[wasm_bindgen(unchecked_param_type = "Fields")] fields: JsValue) -> Outcome<()> {
        Ok(self.0.set_fields(from_js(fields)?)?)
    }

    /// Moves the previous answer towards the new fields for about `budget_ms`. Returns whether the method can.
    pub fn preview(&mut self, budget_ms: f64) -> bool {
        !work_for(budget_ms, || !self.0.preview())
    }

    /// Works for about `budget_ms`. Returns whether the answer is settled.
    pub fn advance(&mut self, budget_ms: f64) -> bool {
        work_for(budget_ms, || self.0.advance())
    }

    /// From 0 to 1.
    pub fn progress(&self) -> f64 {
        self.0.progress()
    }

    /// How many other threads could speed up the rest of the work.
    #[wasm_bindgen(js_name = helpersWanted)]
    pub fn helpers_wanted(&self, cores: usize) -> usize {
        self.0.helpers_wanted(cores)
    }

    /// A part of the work, done for another session of the same case, unless no such part is left.
    pub fn help(&mut self, turn: usize) -> Option<Vec<u8>> {
        self.0.help(turn)
    }

    /// Takes what `help` gave.
    #[wasm_bindgen(js_name = acceptHelp)]
    pub fn accept_help(&mut self, work: &[u8]) -> Outcome<()> {
        Ok(self.0.accept_help(work)?)
    }

    /// The answer so far. Throws if the exact method has declined the case.
    #[wasm_bindgen(unchecked_return_type = "Posterior")]
    pub fn posterior(&self) -> Outcome {
        self.0.refusal().map_or_else(|| to_js(&self.0.posterior()), |refusal| Err(refusal.into()))
    }

    /// The little of the answer that a phase diagram needs.
    #[wasm_bindgen(unchecked_return_type = "Probe")]
    pub fn probe(&self, node: usize) -> Outcome {
        let posterior = self.0.posterior();
        let probability = posterior.probabilities.get(node).and_then(|_| posterior.shown_at(node)).unwrap_or(0.0);
        let (label, words) = match self.0.refusal() {
            Some(_) => ("declined".to_owned(), "no exact answer".to_owned()),
            None => (posterior.verdict.label.clone(), posterior.in_brief(self.0.case())),
        };
        to_js(&Probe { probability, label, words, converged: posterior.converged || posterior.method == Method::Exact })
    }

    /// Explains and checks the answer.
    #[wasm_bindgen(unchecked_return_type = "Review")]
    pub fn review(&self) -> Outcome {
        to_js(&self.0.review())
    }

    /// Checks the answer by another method for about `budget_ms`. Returns whether that is done.
    pub fn check(&self, budget_ms: f64) -> bool {
        work_for(budget_ms, || self.0.check())
    }

    /// As `review`, without waiting for the check.
    #[wasm_bindgen(js_name = reviewSoFar, unchecked_return_type = "Review")]
    pub fn review_so_far(&self) -> Outcome {
        to_js(&self.0.review_so_far())
    }

    /// One node's posterior at each step.
    #[wasm_bindgen(js_name = cellsOf, unchecked_return_type = "CellPosterior[]")]
    pub fn cells_of(&self, node: usize) -> Outcome {
        to_js(&self.0.cells_of(node))
    }

    /// Contamination and pouring over time.
    #[wasm_bindgen(unchecked_return_type = "Timeline")]
    pub fn timeline(&self) -> Outcome {
        to_js(&self.0.timeline())
    }

    /// The results as CSV.
    pub fn csv(&self) -> String {
        self.0.posterior().to_csv(self.0.case())
    }
}

/// Repeats `piece` until it returns `true` or the time is up, and returns which.
pub(super) fn work_for(budget_ms: f64, mut piece: impl FnMut() -> bool) -> bool {
    let now = || PERFORMANCE.with(web_sys::Performance::now);
    let began = now();
    let (mut batch, mut before) = (1, began);
    loop {
        if (0..batch).any(|_| piece()) {
            return true;
        }
        let after = now();
        if after - began >= budget_ms {
            return false;
        }
        batch = if after - before < BATCH_MS { (2 * batch).min(64) } else { 1 };
        before = after;
    }
}
