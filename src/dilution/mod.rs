//! The model for real sensors and changing flows.
//!
//! Each reading's water is followed back through EPANET's flows (`transport`), which says how much of any spill would
//! have been in it. A spill's predicted pulses are aligned with the observed ones (`evidence`), and each node's spills
//! are summed (`search`). That is done in the model and in disturbed copies of it (`ensemble`). The fields only reweigh
//! what was found (`weigh`), so the sliders stay live. Whatever is assumed is in `assumptions`.

mod assumptions;
mod belief;
mod ensemble;
mod evidence;
mod inference;
mod search;
mod telling;
mod transport;
mod weigh;

pub(crate) use belief::{Belief, Draw, Pour};
pub(crate) use ensemble::RunEpanet;
pub(crate) use inference::DilutionInference;
pub use transport::spill_fractions;
pub(crate) use transport::water::{Place, Water, grain};
pub(crate) use transport::{Chemistry, Transport};
