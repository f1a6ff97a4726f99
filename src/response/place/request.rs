//! What is asked for, checked against the case.

use serde::{Deserialize, Serialize};

use crate::case::Case;
use crate::error::{Result, quoted, refuse};
use crate::{limits, words};

/// What sensors are placed for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Goal {
    /// The least doubt about a spill's source. An unnoticed spill leaves all of it.
    #[default]
    Locate,
    /// The least mean time until a spill is noticed. An unnoticed one counts as the whole horizon.
    Detect,
}

/// What to place.
#[derive(Debug, Clone, PartialEq, Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct PlaceOptions {
    /// How many sensors to add to those that are kept.
    pub sensors: u32,
    /// `locate` where none is given.
    #[serde(default)]
    pub goal: Option<Goal>,
    /// The IDs of the nodes that have sensors already. By default they are the case's, apart from its grab samples.
    #[serde(default)]
    pub keep: Option<Vec<String>>,
    /// The IDs of nodes where no new sensor may go.
    #[serde(default)]
    pub bar: Option<Vec<String>>,
}

/// All of a request but its number of sensors. Nodes are positions.
#[derive(PartialEq)]
pub struct Request {
    pub goal: Goal,
    pub kept: Vec<usize>,
    /// The case's own sensors, to compare with.
    pub existing: Vec<usize>,
    /// Neither kept nor barred.
    pub open: Vec<usize>,
}

impl Request {
    pub fn new(case: &Case, options: &PlaceOptions) -> Result<Self> {
        let fixed = case.sensors.iter().filter(|sensor| case.is_fixed(sensor));
        let existing = positions(case, &Vec::from_iter(fixed.map(|sensor| sensor.node.clone())), "keep")?;
        let kept = options.keep.as_ref().map_or(Ok(existing.clone()), |ids| positions(case, ids, "keep"))?;
        let mut is_open = vec![true; case.nodes.len()];
        let barred = positions(case, options.bar.as_deref().unwrap_or_default(), "bar")?;
        kept.iter().chain(&barred).for_each(|&node| is_open[node] = false);
        let open: Vec<_> = (0..case.nodes.len()).filter(|&node| is_open[node]).collect();

        let count = options.sensors as usize;
        if count == 0 {
            refuse!("Ask for at least 1 sensor.");
        }
        if count > open.len() {
            let nodes = words::count(case.nodes.len(), "node");
            let taken = match case.nodes.len() - open.len() {
                0 => String::new(),
                taken => format!(", and {taken} of them kept or barred"),
            };
            refuse!("There is no room for {}: the network has {nodes}{taken}.", words::count(count, "new sensor"));
        }
        limits::check(kept.len() + count, limits::SENSORS, "sensors in all", "Ask for fewer.")?;
        Ok(Self { goal: options.goal.unwrap_or_default(), kept, existing, open })
    }
}

fn positions(case: &Case, ids: &[String], verb: &str) -> Result<Vec<usize>> {
    let (index, mut is_named) = (case.node_index()?, vec![false; case.nodes.len()]);
    let position = |id: &String| {
        let node = index.find(id, || format!("The nodes to {verb}"))?;
        if std::mem::replace(&mut is_named[node], true) {
            refuse!("The nodes to {verb}: {} is named twice.", quoted(id));
        }
        Ok(node)
    };
    ids.iter().map(position).collect()
}
