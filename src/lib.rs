//! Finds where contamination entered a water network, from its sensors' readings.
//!
//! The binary model is that of Ortega, Braunstein and Lage-Castellanos, arXiv:1809.10626. Read a [`Case`], then
//! [`locate`] its source, or use a [`Solver`] to work in slices and to ask for explanations.
//!
//! ```
//! let case = headwater::Case::from_json(
//!     r#"{"version": 1,
//!         "nodes": [{"id": "well"}, {"id": "tap"}],
//!         "pipes": [{"from": "well", "to": "tap", "delay": 1}, {"from": "well", "to": "tap", "delay": 4}],
//!         "sensors": [{"node": "tap", "readings": "00110110"}]}"#,
//! )?;
//! let posterior = headwater::locate(&case)?;
//! assert_eq!(posterior.verdict.label, "well");
//! # Ok::<(), headwater::Error>(())
//! ```

#![warn(missing_docs)]

mod answer;
#[cfg(target_arch = "wasm32")]
mod arrays;
mod binary;
mod case;
mod components;
mod dice;
mod dilution;
mod error;
mod flow;
mod import;
pub mod limits;
mod response;
mod solver;
mod sort;
#[cfg(target_arch = "wasm32")]
pub mod wasm;
mod words;

pub use answer::{Alarm, Outlook, Suggestion};
pub use answer::{CellPosterior, Disbelief, Explanation, Finding, Group, Posterior, Review, Source, Timeline, Verdict};
pub use binary::inside;
pub use binary::{BpTrace, Plume, TraceCell, TraceSweep, noticeable_spill, spread, trace_bp};
pub use case::{Calendar, Remembered, Sample, SiteMatch};
pub use case::{
    Case, Dosing, Epanet, FORMAT_VERSION, Fields, Method, Node, NodeKind, Pipe, Recorded, Sensor, Settings, Spill,
    Trust, parse_pattern,
};
pub use dilution::spill_fractions;
pub use error::{Error, Question, Result};
pub use flow::{EpanetRun, Hydraulics, NetworkImport};
pub use import::{ColumnRole, DateOrder, DecimalMark, Direction, InpFile, Mapping, ModelTimes, TimeUnit};
pub use import::{ReadingsImport, ReadingsOptions, SampleRow, Series, Survey, parse_moment, parse_time};
#[cfg(feature = "workbooks")]
pub use import::{Sheet, choose_sheet, read_workbook};
pub use import::{read_readings, read_sites, survey_readings};
pub use response::Sensing;
pub use response::{Arrival, Exposure, Handover, Onset, Spread, Spreading, Timing, Toll};
pub use response::{Drill, DrillOptions, DrillReport, DrillSpill, Level, Mystery, Trial};
pub use response::{Goal, NodeWorth, PlaceOptions, Placement, Placer, SensorHint, Worth, sensor_hints};
pub use solver::{Solver, locate};
