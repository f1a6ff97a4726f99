//! What is done with a network beyond naming a source.

mod assumptions;
mod drill;
mod handover;
mod mystery;
mod onset;
mod place;
mod quantiles;
mod samples;
mod sensing;
mod spread;

#[cfg(target_arch = "wasm32")]
pub(crate) use assumptions::AHEAD_S;
pub use drill::{Drill, DrillOptions, DrillReport, DrillSpill, Trial};
pub use handover::Handover;
pub use mystery::{Level, Mystery};
pub use onset::{Onset, Timing};
pub use place::{Goal, NodeWorth, PlaceOptions, Placement, Placer, SensorHint, Worth, sensor_hints};
pub use sensing::Sensing;
pub use spread::{Arrival, Exposure, Spread, Spreading, Toll};
