//! EPANET's solution over time, in one system of units: feet and seconds, as inside EPANET.

use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::case::NodeKind;
use crate::dice::Dice;
use crate::error::{Error, Result, refuse};
use crate::import::{Disturbance, InpFile, Vessel};
use crate::{limits, words};

/// Flow units in a cubic foot a second, by EPANET's code, and rounded as EPANET rounds them.
const PER_CFS: [f64; 11] = [1.0, 448.831, 0.64632, 0.5382, 1.9837, 28.317, 1699.0, 2.4466, 101.94, 2446.6, 0.028317];
/// Codes from here up use metres and millimetres, and those below feet and inches.
const FIRST_METRIC_UNIT: usize = 5;
const METRES_PER_FOOT: f64 = 0.3048;
/// EPANET moves no water at less than 0.005 gpm.
const STAGNANT_CFS: f64 = 0.005 / 448.831;

/// The output of EPANET for [`InpFile::epanet_text`], in its own order and units.
#[derive(Debug, Clone, Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct EpanetRun {
    /// EPANET's code for the flow units.
    pub flow_units: usize,
    /// By node: 0 junction, 1 reservoir, 2 tank.
    pub node_types: Vec<u8>,
    /// By link. Pumps and valves have 0.
    pub lengths: Vec<f64>,
    /// By link.
    pub diameters: Vec<f64>,
    /// The model time at which each period starts.
    pub times: Vec<f64>,
    /// By period, then by link.
    #[cfg_attr(
        target_arch = "wasm32",
        serde(deserialize_with = "crate::arrays::from_floats"),
        tsify(type = "Float32Array")
    )]
    pub flows: Vec<f32>,
    /// By period, then by tank.
    pub tank_volumes: Vec<f64>,
    /// The text of the report file.
    pub report: String,
}

/// A network and its flows, which hold from the start of each period to the start of the next.
#[derive(Debug, Clone)]
pub struct Hydraulics {
    pub(crate) network: Arc<InpFile>,
    pub(crate) kinds: Vec<NodeKind>,
    /// By link.
    pub(crate) link_volumes: Vec<f64>,
    pub(crate) times: Vec<f64>,
    /// By period, then by link. A stagnant flow is 0.
    flows: Vec<f32>,
    /// The positions of the tanks among the nodes.
    tanks: Vec<usize>,
    /// By period, then by tank.
    tank_volumes: Vec<f64>,
    /// In one of the file's units of volume.
    cubic_feet: f64,
    pub(crate) halted_at: Option<f64>,
    pub(crate) warnings: Vec<String>,
}

/// All in which the hydraulics of a disturbed copy differ from the model's.
#[derive(Serialize, Deserialize)]
pub(crate) struct Periods {
    times: Vec<f64>,
    flows: Vec<f32>,
    tank_volumes: Vec<f64>,
    halted_at: Option<f64>,
}

impl Hydraulics {
    /// Joins a network to EPANET's results for it.
    pub fn new(network: InpFile, run: EpanetRun) -> Result<Self> {
        Self::joining(Arc::new(network), run)
    }

    /// The same network with the flows of a disturbed copy, if `run_epanet` can solve its text.
    pub(crate) fn disturbed(
        &self,
        by: &Disturbance,
        dice: &mut Dice,
        run_epanet: impl FnOnce(&str) -> Option<EpanetRun>,
    ) -> Option<Self> {
        Self::joining(self.network.clone(), run_epanet(&self.network.disturbed_text(by, dice))?).ok()
    }

    pub(crate) fn periods(&self) -> Periods {
        let Self { times, flows, tank_volumes, halted_at, .. } = self.clone();
        Periods { times, flows, tank_volumes, halted_at }
    }

    pub(crate) fn with_periods(&self, Periods { times, flows, tank_volumes, halted_at }: Periods) -> Self {
        Self { times, flows, tank_volumes, halted_at, ..self.clone() }
    }

    fn joining(network: Arc<InpFile>, mut run: EpanetRun) -> Result<Self> {
        let (links, periods) = (network.links.len(), run.times.len());
        let tanks: Vec<_> = (0..run.node_types.len()).filter(|&node| run.node_types[node] >= 2).collect();
        let sizes =
            [run.node_types.len(), run.lengths.len(), run.diameters.len(), run.flows.len(), run.tank_volumes.len()];
        if sizes != [network.nodes.len(), links, links, periods * links, periods * tanks.len()]
            || tanks.first().is_some_and(|&tank| tank + network.vessels.len() < network.nodes.len())
            || run.flow_units >= PER_CFS.len()
        {
            refuse!(
                "EPANET's results do not fit this network: it read other nodes or links than the file seems to hold."
            );
        }
        let report = network.read_report(&run.report);
        run.times.retain(|&time| report.halted_at.is_none_or(|halt| time < halt));
        if run.times.is_empty() {
            return Err(halted(report.halted_at.unwrap_or(0.0), None));
        }
        if run.flows[..run.times.len() * links].iter().any(|flow| !flow.is_finite()) {
            refuse!("EPANET's flows are not finite numbers. Look for an extreme demand, diameter or head.");
        }

        let is_metric = run.flow_units >= FIRST_METRIC_UNIT;
        let length_in_feet = if is_metric { METRES_PER_FOOT.recip() } else { 1.0 };
        let diameter_in_feet = if is_metric { length_in_feet / 1000.0 } else { 1.0 / 12.0 };
        let volume = |(length, diameter): (&f64, &f64)| {
            length * length_in_feet * std::f64::consts::FRAC_PI_4 * (diameter * diameter_in_feet).powi(2)
        };
        for flow in &mut run.flows {
            let cfs = f64::from(*flow) / PER_CFS[run.flow_units];
            *flow = if cfs.abs() < STAGNANT_CFS { 0.0 } else { cfs as f32 };
        }
        let kind = |code: &u8| match code {
            0 => NodeKind::Junction,
            1 => NodeKind::Reservoir,
            _ => NodeKind::Tank,
        };
        Ok(Self {
            kinds: run.node_types.iter().map(kind).collect(),
            link_volumes: run.lengths.iter().zip(&run.diameters).map(volume).collect(),
            times: run.times,
            flows: run.flows,
            tanks,
            tank_volumes: run.tank_volumes.iter().map(|volume| volume * length_in_feet.powi(3)).collect(),
            cubic_feet: length_in_feet.powi(3),
            halted_at: report.halted_at,
            warnings: report.warnings,
            network,
        })
    }

    /// Refuses a run before it holds too many flows.
    pub fn check_size(flows: usize) -> Result<()> {
        limits::check(flows, limits::FLOWS, "flows to hold over time", "Use a shorter record, or an earlier moment.")
    }

    /// The period that holds a model time. The first reaches back, and the last on, without end.
    pub(crate) fn period_at(&self, time: f64) -> usize {
        self.times.partition_point(|&start| start <= time).saturating_sub(1)
    }

    /// The periods that overlap a span of model time, each with its part of the span.
    pub(crate) fn periods_in(&self, span: Range<f64>) -> impl Iterator<Item = (usize, Range<f64>)> + '_ {
        let (first, last) = (self.period_at(span.start), self.period_at(span.end));
        (first..=last).map(move |period| {
            let start = if period == first { span.start } else { self.times[period] };
            (period, start..if period == last { span.end } else { self.times[period + 1] })
        })
    }

    /// What a tank, given as a node, holds at the start of a period.
    pub(crate) fn tank_volume(&self, node: usize, period: usize) -> f64 {
        self.tank_volumes[period * self.tanks.len() + self.tanks.partition_point(|&tank| tank < node)]
    }

    /// How a tank, given as a node, mixes, and how much it can hold.
    pub(crate) fn vessel(&self, node: usize) -> Vessel {
        let vessel = self.network.vessels[node + self.network.vessels.len() - self.kinds.len()];
        Vessel { capacity: vessel.capacity * self.cubic_feet, ..vessel }
    }

    /// By link.
    #[inline(always)]
    pub(crate) fn flows_in(&self, period: usize) -> &[f32] {
        let links = self.link_volumes.len();
        &self.flows[period * links..][..links]
    }

    /// Refuses a model time that EPANET did not reach.
    pub(crate) fn check_solved(&self, time: f64) -> Result<()> {
        match self.halted_at {
            Some(halt) if time >= halt => Err(halted(halt, self.times.last().copied())),
            _ => Ok(()),
        }
    }
}

fn halted(at: f64, solved_until_s: Option<f64>) -> Error {
    let offer = match solved_until_s {
        Some(last) => format!("The span from 0:00 to {} is solved: choose a moment in it", words::clock(last)),
        None => "Raise Trials in [OPTIONS]".to_owned(),
    };
    let message = format!(
        "The hydraulics did not balance at {}, and EPANET stopped there. {offer}, or set Unbalanced Continue in the file.",
        words::clock(at)
    );
    Error::Halted { solved_until_s, message }
}
