//! From users' files to a case: EPANET networks, and the readings taken in them.

mod inp;
mod readings;
mod text;

pub(crate) use inp::{Disturbance, Mixing, Vessel};
pub use inp::{InpFile, ModelTimes};
pub use readings::*;
