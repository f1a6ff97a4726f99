//! The model for real sensors and changing flows.
//!
//! Each reading's water is followed back through EPANET's flows (`water`, `transport`), which says how much of any
//! spill would have been in it. A spill is a node, a start, an end and a strength. Its predicted pulses are aligned
//! with the observed ones (`align`, `fit`), and the spills of each node are summed by importance sampling (`scan`).
//! The fields only reweigh those samples (`weigh`), so the sliders stay live.

mod align;
mod concentration;
mod fit;
mod forecast;
mod importance;
mod inference;
mod parcel;
mod prior;
mod reach;
mod record;
mod review;
mod sampling;
mod scan;
mod search;
mod transport;
mod twins;
mod water;
mod weigh;

pub(crate) use inference::DilutionInference;
pub use transport::spill_fractions;
