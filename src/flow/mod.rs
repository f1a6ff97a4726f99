//! Where the water goes: the directed graph, what the sensors can see of it, and what they cannot tell apart.

mod closure;
mod graph;
mod hydraulics;
mod routes;
mod steady;

pub(crate) use closure::{Closure, Steps, merged};
pub(crate) use graph::Graph;
pub(crate) use hydraulics::Periods;
pub use hydraulics::{EpanetRun, Hydraulics};
pub(crate) use routes::Routes;
pub use steady::NetworkImport;
