//! The paper's model: water is clean or contaminated, flows are steady, and time comes in whole steps.

mod bp;
mod cells;
mod exact;
mod explain;
mod inference;
pub mod inside;
mod marginals;
mod model;
mod review;
mod spread;

pub(crate) use inference::BinaryInference;
pub use inside::{BpTrace, TraceCell, TraceSweep, trace_bp};
use marginals::Marginals;
use model::Model;
pub use spread::{Plume, noticeable_spill, spread};
