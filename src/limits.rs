//! The largest inputs accepted. Each is checked before the memory that it guards is allocated.

use crate::error::{Error, Result};

/// Bytes in a network, readings or case file.
pub const FILE_BYTES: usize = 50_000_000;
/// Bytes in a link, once inflated.
pub const LINK_BYTES: usize = 20_000_000;
/// Lines in a network file.
pub const NETWORK_LINES: usize = 1_000_000;
/// Nodes in a network.
pub const NODES: usize = 100_000;
/// Pipes in a network.
pub const PIPES: usize = 200_000;
/// Sensors, each place of a grab sample included.
pub const SENSORS: usize = 500;
/// Steps in one sensor's record.
pub const STEPS: usize = 100_000;
/// Sensors times the steps in the longest record.
pub const READINGS: usize = 5_000_000;
/// Rows in a readings file.
pub const ROWS: usize = 500_000;
/// Flows held over time: links times hydraulic periods.
pub const FLOWS: usize = 50_000_000;
/// Steps in a pipe's delay, or in the look-back.
pub const DELAY: u32 = 1_000_000;
/// Cells (a node at a step) in the time-extended graph.
pub const CELLS: usize = 30_000_000;
/// Readings that the dilution method follows back.
pub const TRACED_READINGS: usize = 200_000;
/// Crews to suggest samples for at once.
pub const CREWS: usize = 6;
/// Entries in the log of samples.
pub const SAMPLES: usize = 500;
/// Litres that one person accounts for in a day.
pub const LITRES_A_HEAD: std::ops::RangeInclusive<f64> = 10.0..=2000.0;
/// The largest of λ, γ, η and β.
pub const FIELD: f64 = 100.0;
/// Sweeps of BP.
pub const SWEEPS: u32 = 100_000;

/// Refuses `count` of `what` if it passes `limit`, saying what to change.
pub(crate) fn check(count: usize, limit: usize, what: &str, remedy: &str) -> Result<()> {
    if count <= limit {
        return Ok(());
    }
    Err(Error::TooLarge(format!("There are {count} {what}, and the limit is {limit}. {remedy}")))
}

/// Refuses a file by its size, so that a caller can ask before reading it.
pub fn check_file_size(bytes: usize) -> Result<()> {
    check(bytes, FILE_BYTES, "bytes in this file", "Keep only the part of the network or the record that you need.")
}

pub(crate) fn check_network(nodes: usize, pipes: usize) -> Result<()> {
    let remedy = "Use a skeleton or a part of the network.";
    check(nodes, NODES, "nodes", remedy)?;
    check(pipes, PIPES, "pipes", remedy)
}

pub(crate) fn check_records(sensors: usize, steps: usize) -> Result<()> {
    check(sensors, SENSORS, "sensors", "Keep those near the event.")?;
    let remedy = "Use a coarser step or a shorter record.";
    check(steps, STEPS, "steps in a sensor's record", remedy)?;
    check(sensors * steps, READINGS, "steps over all the sensors", remedy)
}
