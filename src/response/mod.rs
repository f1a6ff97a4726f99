//! What is done with a network beyond naming a source.

mod assumptions;
mod drill;
mod fitting;
mod handover;
mod hiding;
mod levels;
mod mystery;
mod onset;
mod place;
mod quantiles;
mod samples;
mod sensing;
mod spread;

pub use drill::{Drill, DrillOptions, DrillReport, DrillSpill, Trial};
pub use handover::Handover;
pub use levels::Level;
pub use mystery::Mystery;
pub use onset::{Onset, Timing};
pub use place::{Goal, NodeWorth, PlaceOptions, Placement, Placer, SensorHint, Worth, sensor_hints};
pub use sensing::Sensing;
pub use spread::{Arrival, Exposure, Spread, Spreading, Toll};
