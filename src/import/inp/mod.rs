//! EPANET's `.inp` files: read as people have them, and rewritten into a form that EPANET reads without surprises.
//!
//! EPANET does the hydraulics. This module finds what it would misread or refuse obscurely, and words its report.

mod disturb;
mod lines;
mod network;
mod report;
mod rewrite;
mod tanks;
mod times;

use crate::case::{Case, Epanet, FORMAT_VERSION, Fields, Node};
use crate::error::Result;
use crate::words;
pub(crate) use disturb::Disturbance;
use lines::Lines;
use network::Link;
pub(crate) use tanks::{Mixing, Vessel};
pub use times::ModelTimes;

/// The paper's fields for readings that come from EPANET.
const IMPORT_FIELDS: Fields = Fields::new(6.0, 6.0, 4.0);
/// Networks with more nodes than this start with a step of five minutes, and the others with one.
const LARGE_NETWORK: usize = 1000;

/// A network file that has been read and checked.
#[derive(Debug, Clone)]
pub struct InpFile {
    /// In EPANET's order.
    pub(crate) nodes: Vec<Node>,
    /// In EPANET's order.
    pub(crate) links: Vec<Link>,
    /// For the last of the nodes, which are the tanks.
    pub(crate) vessels: Vec<Vessel>,
    lines: Lines,
    rewritten: rewrite::Rewritten,
    warnings: Vec<String>,
}

impl InpFile {
    /// Reads a file's decoded text.
    pub fn parse(text: &str) -> Result<Self> {
        let mut warnings = Vec::new();
        let lines = Lines::new(text, &mut warnings)?;
        let (nodes, links) = network::read(&lines, &mut warnings).map_err(|fault| lines.blame_truncation(fault))?;
        let rewritten = rewrite::for_epanet(&lines, &mut warnings)?;
        let unplaced: Vec<_> = nodes.iter().filter(|node| node.x.is_none()).map(|node| &node.id).collect();
        if !unplaced.is_empty() {
            let (count, names) = (words::count(unplaced.len(), "node"), words::list(&unplaced, "and", 3));
            warnings.push(format!("No coordinates are given for {count} ({names}), so the map places them itself."));
        }
        Ok(Self { nodes, links, vessels: tanks::read(&lines), lines, rewritten, warnings })
    }

    /// The text to give EPANET. It has no water quality, so a simulation starts clean.
    pub fn epanet_text(&self) -> &str {
        &self.rewritten.text
    }

    /// What the model says of its own clock.
    pub fn times(&self) -> ModelTimes {
        ModelTimes::new(&self.lines)
    }

    /// What was repaired, ignored or suspect.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// A case with this network's nodes and no sensors. [`Hydraulics::direct`](crate::Hydraulics::direct) adds the pipes.
    pub fn outline(&self, title: &str) -> Case {
        Case {
            version: FORMAT_VERSION,
            title: Some(title.to_owned()),
            step_s: Some(if self.nodes.len() > LARGE_NETWORK { 300.0 } else { 60.0 }),
            nodes: self.nodes.clone(),
            pipes: Vec::new(),
            sensors: Vec::new(),
            fields: IMPORT_FIELDS,
            method: Some(crate::case::Method::Dilution),
            solver: crate::case::Settings::default(),
            epanet: Some(Epanet { inp: Some(self.lines.compact()), ..Epanet::default() }),
            detection_limit: None,
            truth: Vec::new(),
            dosing: None,
            recorded: None,
            calendar: None,
            remembered: None,
            samples: Vec::new(),
            unsampleable: Vec::new(),
            monitors: Vec::new(),
            litres_a_head: None,
        }
    }
}
