//! Weighs no spill, one source and two sources against each other, at given fields.

use super::assumptions::REFERENCE;
use super::evidence::align::{LANE_PRIOR, Misfit};
use super::evidence::{Hypothesis, largest, sum};
use crate::Fields;

/// All that the scans found.
#[derive(Debug, Default)]
pub struct Findings {
    /// The doubts of there being no spill.
    pub nothing: f32,
    pub singles: Vec<Hypothesis>,
    pub pair: Option<Pair>,
    /// Whether the evidence had to be scaled down by much.
    pub fits_poorly: bool,
}

/// A best fit that costs more than this, lone false alarms aside, shows the model to be off in ways it does not know.
const TOLERABLE_MISFIT: f32 = 16.0;
/// Past this, the user is told so.
const POOR_MISFIT: f32 = 25.0;
/// A second source must fit this much better than one before it counts as the best story.
const SECOND_SOURCE_GAIN: f32 = 18.0;

impl Findings {
    /// Where even the best story fits badly, the differences between stories mean less than they seem to. So all the
    /// evidence is scaled down, until that story's misfit is tolerable. `false_alarms` are the lone positive readings.
    pub fn temper(&mut self, false_alarms: usize) {
        let eta = REFERENCE.mismatch_cost as f32;
        let misfit = |each: &Hypothesis| -largest(-each.timing - each.doubts * eta);
        let best = self.singles.iter().map(misfit).fold(f32::INFINITY, f32::min);
        let of_pair = self.pair.iter().flat_map(|pair| &pair.sides[0]).map(misfit).fold(f32::INFINITY, f32::min);
        let excess = if of_pair + SECOND_SOURCE_GAIN < best { of_pair } else { best } - eta * false_alarms as f32;
        let share = (TOLERABLE_MISFIT / excess.max(1.0)).clamp(0.15, 1.0);
        self.fits_poorly = excess > POOR_MISFIT && !self.singles.is_empty();
        let sides = self.pair.iter_mut().flat_map(|pair| pair.sides.iter_mut().flatten());
        for each in self.singles.iter_mut().chain(sides) {
            each.log_weight += each.timing * (1.0 - share);
            (each.timing, each.doubts) = (each.timing * share, each.doubts * share);
        }
        if let Some(Pair { misfit, .. }) = &mut self.pair {
            (misfit.timing, misfit.doubts) = (misfit.timing * share, misfit.doubts * share);
        }
        self.nothing *= if self.singles.is_empty() { 1.0 } else { share };
    }
}

/// Two sources, taken as independent once each is near its best: P(a, b) ≈ P(a, b*) P(a*, b) / P(a*, b*).
#[derive(Debug)]
pub struct Pair {
    /// Each source's hypotheses, scored beside the best of the other's.
    pub sides: [Vec<Hypothesis>; 2],
    /// That of the two best together.
    pub misfit: Misfit,
}

/// A list of hypotheses at some fields.
#[derive(Debug, Default)]
pub struct Weights {
    /// By hypothesis. They sum to 1.
    pub shares: Vec<f32>,
    log_total: f64,
}

impl Weights {
    pub fn new(hypotheses: &[Hypothesis], fields: &Fields) -> Self {
        let top = hypotheses.iter().map(|each| largest(each.log_weights(fields))).fold(f32::MIN, f32::max);
        let mut shares: Vec<_> = hypotheses.iter().map(|each| sum((each.log_weights(fields) - top).exp())).collect();
        let total: f64 = shares.iter().map(|&share| f64::from(share)).sum();
        shares.iter_mut().for_each(|share| *share /= total as f32);
        Self { shares, log_total: f64::from(top) + total.ln() }
    }

    pub fn best(&self) -> Option<usize> {
        (0..self.shares.len()).max_by(|&first, &second| self.shares[first].total_cmp(&self.shares[second]))
    }

    /// The position of the hypothesis at each of `count` evenly spaced quantiles.
    fn draw(&self, count: usize) -> Vec<usize> {
        let (mut at, mut below) = (0, 0.0);
        let quantile = |number: usize| {
            while at + 1 < self.shares.len()
                && below + f64::from(self.shares[at]) < (number as f64 + 0.5) / count as f64
            {
                (below, at) = (below + f64::from(self.shares[at]), at + 1);
            }
            at
        };
        (0..count).map(quantile).collect()
    }

    pub fn by_node(&self, hypotheses: &[Hypothesis], nodes: usize) -> Vec<f64> {
        let mut shares = vec![0.0; nodes];
        hypotheses.iter().zip(&self.shares).for_each(|(each, &share)| shares[each.dose.node] += f64::from(share));
        shares
    }
}

#[derive(Debug, Default)]
pub struct Weighing {
    /// The probabilities of one source and of two.
    pub one: f64,
    pub two: f64,
    pub singles: Weights,
    pub sides: [Weights; 2],
}

impl Weighing {
    pub fn new(findings: &Findings, fields: &Fields) -> Self {
        let singles = Weights::new(&findings.singles, fields);
        let mut logs = [
            -fields.mismatch_cost * f64::from(findings.nothing),
            singles.log_total - fields.source_cost,
            f64::NEG_INFINITY,
        ];
        let mut sides = <[Weights; 2]>::default();
        if let Some(Pair { sides: lists, misfit }) = &findings.pair {
            sides = lists.each_ref().map(|list| Weights::new(list, fields));
            let both = LANE_PRIOR.ln() - misfit.timing - misfit.doubts * fields.mismatch_cost as f32;
            let log_both = largest(both) + sum((both - largest(both)).exp()).ln();
            logs[2] = sides[0].log_total + sides[1].log_total - f64::from(log_both) - 2.0 * fields.source_cost;
        }
        let top = logs.into_iter().fold(f64::NEG_INFINITY, f64::max);
        let [none, one, two] = logs.map(|log| (log - top).exp());
        Self { one: one / (none + one + two), two: two / (none + one + two), singles, sides }
    }

    /// By node, the probability that it is a source.
    pub fn sources(&self, findings: &Findings, nodes: usize) -> Vec<f64> {
        let mut sources: Vec<_> =
            self.singles.by_node(&findings.singles, nodes).iter().map(|share| self.one * share).collect();
        if let Some(pair) = &findings.pair {
            let [first, second] = [0, 1].map(|side| self.sides[side].by_node(&pair.sides[side], nodes));
            (0..nodes)
                .for_each(|node| sources[node] += self.two * (first[node] + second[node] - first[node] * second[node]));
        }
        sources.iter().map(|source| source.min(1.0)).collect()
    }

    /// Equally probable stories that stand for the posterior. Each is no spill, one or two.
    pub fn stories<'a>(&self, findings: &'a Findings, count: usize, assumes_spill: bool) -> Vec<Vec<&'a Hypothesis>> {
        let whole = if assumes_spill { self.one + self.two } else { 1.0 };
        let [ones, twos] = [self.one, self.two].map(|share| (share / whole * count as f64).round() as usize);
        let mut stories: Vec<_> = self.singles.draw(ones).into_iter().map(|at| vec![&findings.singles[at]]).collect();
        if let Some(pair) = &findings.pair {
            let [first, mut second] = self.sides.each_ref().map(|side| side.draw(twos));
            fastrand::Rng::with_seed(1).shuffle(&mut second);
            stories.extend(
                first
                    .into_iter()
                    .zip(second)
                    .map(|(first, second)| vec![&pair.sides[0][first], &pair.sides[1][second]]),
            );
        }
        stories.resize(count, Vec::new());
        stories
    }
}
