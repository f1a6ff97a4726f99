//! Where the water is probably contaminated at one moment, and where a sample then would say most.

use serde::Serialize;

/// The view from one step, by the dilution method.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Outlook {
    /// The step.
    pub step: i32,
    /// By node, the probability that a sample would be over the detection limit.
    #[cfg_attr(target_arch = "wasm32", serde(serialize_with = "crate::arrays::floats"), tsify(type = "Float32Array"))]
    pub contaminated: Vec<f32>,
    /// One place for each crew, chosen to work well together. Fewer, if no further sample would help.
    pub samples: Vec<Suggestion>,
    /// The best places for a single sample.
    pub ranking: Vec<Suggestion>,
    /// The size of the 95% set now.
    pub suspects: usize,
    /// Its expected size once the pending samples are in, if there are any.
    pub after_pending: Option<f64>,
}

/// A place to take a grab sample.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Suggestion {
    /// The position of the node in the case.
    pub node: usize,
    /// The probability that the sample is positive.
    pub positive: f64,
    /// The information about the source that it is expected to add. One bit halves the suspects.
    pub bits: f64,
    /// The expected size of the 95% set after it, the pending samples, and those of the crews before it.
    pub suspects: f64,
}
