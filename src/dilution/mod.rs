//! The model for real sensors and changing flows.
//!
//! Each reading's water is followed back through EPANET's flows (`water`, `transport`), which says how much of any
//! spill would have been in it. A spill is a node, a start, an end and a strength. Its predicted pulses are aligned
//! with the observed ones (`align`, `fit`), and the spills of each node are summed by importance sampling (`scan`).
//! The fields only reweigh those samples (`weigh`), so the sliders stay live.

mod assumptions;
mod evidence;
mod inference;
mod search;
mod telling;
mod transport;
mod weigh;

pub(crate) use inference::DilutionInference;
pub use transport::spill_fractions;
