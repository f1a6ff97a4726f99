//! BP on a small case, opened up for teaching: its factor graph, and every message that the solver sends on it.
//!
//! Each cell has one factor, its *rule*: the cell is contaminated if its node pours there or any parent is. A rule has
//! an edge to its own cell, to its node's v and to each parent. The pour y is summed out inside it.

mod chance;
mod frame;
mod graph;
mod replay;
mod rule;
mod sentence;
mod tape;
mod trace;

pub use frame::{BpFrame, BpMessage, Exchange};
pub use graph::{FactorEdge, Role};
pub use replay::{BpRun, Replay, exact_sources};
pub use rule::RuleLine;
pub use tape::RunSweep;
pub use trace::{BpTrace, TraceCell, TraceSweep, trace_bp};
