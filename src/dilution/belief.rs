//! What the dilution method believes, in plain units, for whatever builds on its answer.

use std::ops::Range;
use std::rc::Rc;

use super::assumptions::SIMPLY_WRONG;
use super::ensemble::Ensemble;
use super::evidence::Hypothesis;
use super::evidence::prior::log_strength;
use super::telling::forecast::{Flows, Probes};
use super::transport::water::{Place, Water};
use super::transport::{Chemistry, MOST_CONCENTRATED};
use super::weigh::{Story, Weighing};

/// One node's spill. Times are the model's.
#[derive(Debug, Clone, Copy)]
pub struct Pour {
    pub node: usize,
    pub start_s: f64,
    /// Infinite if it outlasts the readings.
    pub end_s: f64,
    /// In detection limits.
    pub strength: f32,
    pub chemistry: Chemistry,
}

impl Pour {
    /// One that holds the water leaving a node at a strength, and does not decay.
    pub fn steady(node: usize, span: Range<f64>, strength: f32) -> Self {
        Self { node, start_s: span.start, end_s: span.end, strength, chemistry: Chemistry::default() }
    }

    pub fn is_running(&self) -> bool {
        self.end_s == f64::INFINITY
    }

    /// The mean concentration, in detection limits, of the water that leaves the node during a span. A mass rate
    /// is taken at its mean.
    pub fn dosed(&self, arriving: f32, flow_cfs: f32, span: &Range<f64>) -> f32 {
        let share = (self.end_s.min(span.end) - self.start_s.max(span.start)).max(0.0) / (span.end - span.start);
        let added = match self.chemistry.mass_rate {
            Some(rate) => self.strength * (rate / flow_cfs).min(MOST_CONCENTRATED),
            None => (self.strength - arriving).max(0.0),
        };
        arriving + share as f32 * added
    }
}

/// One spill or two, in the flows of a member of the ensemble.
#[derive(Debug, Clone)]
pub struct Draw {
    pub member: usize,
    pub pours: Vec<Pour>,
}

/// The posterior over the members so far and their spills.
pub struct Belief<'a> {
    pub(super) ensemble: &'a Ensemble,
    pub(super) weighing: &'a Weighing,
    pub(super) probes: &'a Probes,
}

impl Belief<'_> {
    /// The probability that the source is none of the draws', but any node that may be one.
    pub const ANYWHERE: f64 = SIMPLY_WRONG;

    /// Equally probable, if there was a spill. There are none if no spill can explain a reading.
    pub fn draws(&self, count: usize) -> Vec<Draw> {
        let draw = |Story { member, spills }| Draw {
            member,
            pours: spills.into_iter().map(|spill| self.pour(member, spill)).collect(),
        };
        let stories = self.weighing.stories(&self.ensemble.members, count, true);
        stories.into_iter().filter(|story| !story.spills.is_empty()).map(draw).collect()
    }

    /// Every spill that was weighed, with its probability if there was any.
    pub fn pours(&self) -> impl Iterator<Item = (Pour, f32)> {
        self.weighing.parts.iter().flat_map(move |part| {
            part.sides.iter().enumerate().flat_map(move |(number, side)| {
                let spills = part.spills(&self.ensemble.members, number).iter().zip(&side.shares);
                spills.map(move |(spill, share)| (self.pour(part.member, spill), part.probability * share))
            })
        })
    }

    /// The flows of each member, or of the model alone before there is one. The first are the model's.
    pub fn waters(&self) -> Vec<Rc<Water>> {
        let others = self.ensemble.members.iter().skip(1).map(|member| member.water.clone());
        [self.ensemble.water.clone()].into_iter().chain(others).collect()
    }

    /// For each of `count` equally probable stories: its first source, if it has one, and whether a sample would be
    /// positive at each place of `everywhere` and then of `besides`. The former's traces are kept for the next call.
    pub fn trials(
        &self,
        count: usize,
        assumes_spill: bool,
        everywhere: Vec<Place>,
        besides: Vec<Place>,
    ) -> Vec<(Option<usize>, Vec<bool>)> {
        let stories = self.weighing.stories(&self.ensemble.members, count, assumes_spill);
        let first = self.probes.outcomes_at(self.ensemble, &stories, everywhere, Flows::Own);
        let rest = Probes::default().outcomes_at(self.ensemble, &stories, besides, Flows::Own);
        let sources = stories.iter().map(|story| story.spills.first().map(|spill| spill.dose.node));
        sources.zip(first.into_iter().zip(rest).map(|(first, rest)| [first, rest].concat())).collect()
    }

    fn pour(&self, member: usize, Hypothesis { dose, level, .. }: &Hypothesis) -> Pour {
        let window = &self.ensemble.window;
        Pour {
            node: dose.node,
            start_s: window.earliest + f64::from(dose.start),
            end_s: if dose.end < window.end { window.earliest + f64::from(dose.end) } else { f64::INFINITY },
            strength: log_strength(*level).exp(),
            chemistry: self.ensemble.members[member].evidence.variant.chemistry,
        }
    }
}
