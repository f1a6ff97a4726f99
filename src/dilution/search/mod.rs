//! The sum over spills, in one member of the ensemble.

mod climb;
mod importance;
pub mod scan;
