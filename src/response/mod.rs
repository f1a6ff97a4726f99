//! What is done with a network beyond naming a source.

mod drill;
mod fitting;
mod hiding;
mod levels;
mod mystery;

pub use drill::{Drill, DrillOptions, DrillReport, DrillSpill, Trial};
pub use levels::Level;
pub use mystery::Mystery;
