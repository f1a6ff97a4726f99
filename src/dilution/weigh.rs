//! Weighs no spill, one source and two sources against each other in every member, at given fields.

use super::assumptions::{BETWEEN_MEMBERS, Lanes, REFERENCE, SIMPLY_WRONG, TOLERABLE_COST};
use super::evidence::align::Misfit;
use super::evidence::record::Record;
use super::evidence::{Hypothesis, largest, log_sum};
use super::search::{Member, best};
use crate::case::Fields;
use crate::dice::Dice;

/// No spill, one or two, in the flows of a member.
#[derive(Debug, Clone, Default)]
pub struct Story<'a> {
    pub member: usize,
    pub spills: Vec<&'a Hypothesis>,
}

/// The hypotheses for one source.
#[derive(Debug)]
pub struct Side {
    /// By hypothesis, and by node. Each sums to 1.
    pub shares: Vec<f32>,
    pub by_node: Vec<f32>,
    log_evidence: f32,
}

impl Side {
    /// Each node's evidence is raised to `power`.
    fn new(spills: &[Hypothesis], nodes: usize, fields: &Fields, power: f32) -> Self {
        let mut shares: Vec<_> = spills.iter().map(|spill| log_sum(spill.log_weights(fields))).collect();
        let (mut logs, mut first) = (vec![f32::MIN; nodes], 0);
        for own in spills.chunk_by(|first, second| first.dose.node == second.dose.node) {
            logs[own[0].dose.node] = normalise(&mut shares[first..first + own.len()]);
            first += own.len();
        }
        let mut by_node: Vec<_> = logs.iter().map(|log| power * log).collect();
        normalise(&mut by_node);
        shares.iter_mut().zip(spills).for_each(|(share, spill)| *share *= by_node[spill.dose.node]);
        Self { shares, by_node, log_evidence: normalise(&mut logs) }
    }
}

/// Turns logs into shares that sum to 1, and returns the log of their sum.
fn normalise(logs: &mut [f32]) -> f32 {
    let top = logs.iter().copied().fold(f32::MIN, f32::max);
    logs.iter_mut().for_each(|log| *log = (*log - top).exp());
    let total: f32 = logs.iter().sum();
    logs.iter_mut().for_each(|share| *share /= total);
    top + total.ln()
}

/// That there is one source, or that there are two, in one member.
#[derive(Debug)]
pub struct Part {
    pub member: usize,
    /// If there was a spill.
    pub probability: f32,
    pub sides: Vec<Side>,
}

impl Part {
    pub fn spills<'a>(&self, members: &'a [Member], side: usize) -> &'a [Hypothesis] {
        match &members[self.member] {
            Member { pair: Some(pair), .. } if self.sides.len() == 2 => &pair.sides[side],
            member => &member.singles,
        }
    }
}

#[derive(Debug, Default)]
pub struct Weighing {
    /// The probabilities of one source and of two.
    pub one: f64,
    pub two: f64,
    pub parts: Vec<Part>,
}

/// What the best story of any member costs at the reference fields, lone false alarms aside.
pub fn least_cost(members: &[Member]) -> f32 {
    let pulses = members.iter().take(1).flat_map(|member| member.evidence.records.iter()).flat_map(Record::pulses);
    let lone = Lanes::splat(pulses.filter(|pulse| pulse.len() == 1).count() as f32);
    let cost = |Misfit { timing, doubts }| {
        -largest(-Misfit { timing, doubts: (doubts - lone).fast_max(Lanes::ZERO) }.cost(&REFERENCE))
    };
    let singles = members.iter().filter_map(|member| Some(cost(best(&member.singles)?.misfit)));
    // A second source has a place and times of its own to fit with, which are worth about two λ.
    let pairs = members.iter().flat_map(|member| &member.pair).map(|pair| cost(pair.misfit));
    singles.chain(pairs.map(|cost| cost + 2.0 * REFERENCE.source_cost as f32)).reduce(f32::min).unwrap_or(0.0)
}

impl Weighing {
    pub fn new(members: &[Member], fields: &Fields) -> Self {
        let power = 1.0 / (least_cost(members) / TOLERABLE_COST).hypot(1.0);
        let whole: f32 = members.iter().map(|member| member.evidence.variant.weight).sum();
        let (source_cost, usual_cost) = (fields.source_cost as f32, REFERENCE.source_cost as f32);
        // Each part's log-probability, in full and as far as it is believed.
        let (mut parts, mut full, mut believed) = (Vec::new(), Vec::new(), Vec::new());
        for (at, member) in members.iter().enumerate().filter(|(_, member)| !member.singles.is_empty()) {
            let side = |spills: &[Hypothesis]| Side::new(spills, member.water.node_count(), fields, power);
            let mut add = |sides: Vec<Side>, log_overlap: f32| {
                let count = sides.len() as f32;
                let log = sides.iter().map(|side| side.log_evidence - usual_cost).sum::<f32>() - log_overlap;
                let log_prior = (member.evidence.variant.weight / whole).ln() - count * (source_cost - usual_cost);
                full.push(log + log_prior);
                believed.push(BETWEEN_MEMBERS * power * log + log_prior);
                parts.push(Part { member: at, probability: 0.0, sides });
            };
            add(vec![side(&member.singles)], 0.0);
            if let Some(pair) = &member.pair {
                let both = member.evidence.log_accuracy() - pair.misfit.cost(fields);
                add(pair.sides.iter().map(|spills| side(spills)).collect(), log_sum(both));
            }
        }
        if parts.is_empty() {
            return Self::default();
        }
        normalise(&mut believed);
        parts.iter_mut().zip(believed).for_each(|(part, share)| part.probability = share);
        // With no spill there is no model to be wrong, so faults are priced as at the best accuracy.
        let log_nothing = -members[0].nothing.cost(fields).to_array()[0];
        let any = 1.0 / (1.0 + f64::from(log_nothing - normalise(&mut full)).exp());
        let pairs = parts.iter().filter(|part| part.sides.len() == 2).map(|part| f64::from(part.probability));
        let two = any * pairs.sum::<f64>().min(1.0);
        Self { one: any - two, two, parts }
    }

    /// By node, the probability that it is a source.
    pub fn sources(&self, is_suspect: &[bool]) -> Vec<f64> {
        let anywhere = SIMPLY_WRONG / is_suspect.iter().filter(|&&is| is).count() as f64;
        let of = |node: usize| {
            let within = |part: &Part| part.sides.iter().fold(0.0, |any, side| any + side.by_node[node] * (1.0 - any));
            let fitted: f32 = self.parts.iter().map(|part| part.probability * within(part)).sum();
            ((self.one + self.two) * ((1.0 - SIMPLY_WRONG) * f64::from(fitted) + anywhere)).min(1.0)
        };
        (0..is_suspect.len()).map(|node| if is_suspect[node] { of(node) } else { 0.0 }).collect()
    }

    /// Equally probable stories that stand for the posterior.
    pub fn stories<'a>(&self, members: &'a [Member], count: usize, assumes_spill: bool) -> Vec<Story<'a>> {
        let spills = if assumes_spill { count } else { ((self.one + self.two) * count as f64).round() as usize };
        let chances: Vec<_> = self.parts.iter().map(|part| part.probability).collect();
        let (mut stories, mut dice) = (Vec::new(), Dice::new(0, "stories"));
        for drawn in draw(&chances, spills).chunk_by(|first, second| first == second) {
            let (part, first) = (&self.parts[drawn[0]], stories.len());
            stories.resize(first + drawn.len(), Story { member: part.member, spills: Vec::new() });
            for (number, side) in part.sides.iter().enumerate() {
                let mut picks = draw(&side.shares, drawn.len());
                (1..picks.len()).for_each(|at| picks.swap(at, dice.between(0, at as u32) as usize));
                let own = part.spills(members, number);
                stories[first..].iter_mut().zip(picks).for_each(|(story, pick)| story.spills.push(&own[pick]));
            }
        }
        stories.resize(count, Story::default());
        stories
    }
}

/// The position at each of `count` evenly spaced quantiles, unless there are no shares.
fn draw(shares: &[f32], count: usize) -> Vec<usize> {
    let (mut at, mut below) = (0, 0.0);
    let quantile = |number: usize| {
        while at + 1 < shares.len() && below + f64::from(shares[at]) < (number as f64 + 0.5) / count as f64 {
            (below, at) = (below + f64::from(shares[at]), at + 1);
        }
        at
    };
    (0..if shares.is_empty() { 0 } else { count }).map(quantile).collect()
}
