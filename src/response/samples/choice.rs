//! Weighs places to sample by what their results would say of which node is the source.

use crate::answer::Suggestion;
use crate::response::assumptions::{LEAST_ERROR, WORTHWHILE_BITS};
use crate::sort::sort_by;

const RANKED: usize = 10;
/// After the first crew, only this many places are tried: those that were best alone.
const MOST_TRIED: usize = 300;
/// Past six samples, this many of the ways in which they could turn out stand for all.
const MOST_BRANCHES: usize = 64;

/// Sources, each with what its probability is multiplied by.
pub type Ratios = [(usize, f64)];

/// Equally probable stories, and what each would give at every place.
pub struct Trials<'a> {
    /// By story: its source, if it has one, and its result at each place. Those with one source are adjacent.
    pub stories: &'a [(Option<usize>, Vec<bool>)],
    /// The chance that a result differs from a story's prediction.
    pub error: f64,
    /// The size of the 95% set after some results.
    pub set_size: &'a dyn Fn(&Ratios) -> f64,
}

/// The ways in which the samples taken so far could turn out: for each, by story, the probability of both.
#[derive(Clone)]
pub struct Branches(Vec<Vec<f32>>);

impl Trials<'_> {
    /// Before any result from `places` is known.
    pub fn awaiting(&self, places: impl Iterator<Item = usize>) -> Branches {
        let nothing = Branches(vec![vec![1.0 / self.stories.len() as f32; self.stories.len()]]);
        places.fold(nothing, |branches, place| self.split(&branches, place))
    }

    /// One of the `open` nodes for each crew, each adding most to those before it; and the best for a single sample.
    pub fn suggest(&self, pending: &Branches, crews: usize, open: &[(usize, f32)]) -> [Vec<Suggestion>; 2] {
        let described = |branches: &Branches, (bits, (node, positive)): (f64, (usize, f32))| {
            let suspects = self.expected_size(&self.split(branches, node));
            Suggestion { node, positive: positive.into(), bits, suspects }
        };
        let (mut branches, mut tried) = (pending.clone(), open.to_vec());
        let (mut chosen, mut ranking) = (Vec::new(), Vec::new());
        for crew in 0..crews {
            let mut rated: Vec<_> = tried.iter().map(|&place| (self.information(&branches, place.0), place)).collect();
            sort_by(&mut rated, |first, second| second.0.total_cmp(&first.0));
            let mut worthwhile = rated.iter().copied().filter(|&(bits, _)| bits > WORTHWHILE_BITS);
            if crew == 0 {
                ranking = worthwhile.clone().take(RANKED).map(|each| described(&branches, each)).collect();
            }
            let Some(best) = worthwhile.next().map(|best| described(&branches, best)) else { break };
            branches = self.split(&branches, best.node);
            tried = rated.iter().skip(1).take(MOST_TRIED).map(|&(_, place)| place).collect();
            chosen.push(best);
        }
        [chosen, ranking]
    }

    /// The mean size of the 95% set, once it is known which branch is true.
    pub fn expected_size(&self, branches: &Branches) -> f64 {
        let of = |branch: &Vec<f32>| {
            let chance = total(branch);
            let ratio = |(source, own): (Option<usize>, std::ops::Range<usize>)| {
                Some((source?, total(&branch[own.clone()]) / chance * branch.len() as f64 / own.len() as f64))
            };
            chance * (self.set_size)(&self.by_source().filter_map(ratio).collect::<Vec<_>>())
        };
        branches.0.iter().map(of).sum()
    }

    fn by_source(&self) -> impl Iterator<Item = (Option<usize>, std::ops::Range<usize>)> {
        self.stories.chunk_by(|first, second| first.0 == second.0).scan(0, |end, alike| {
            *end += alike.len();
            Some((alike[0].0, *end - alike.len()..*end))
        })
    }

    /// By story, the chance that a sample at a place reads positive.
    fn positives(&self, place: usize) -> Vec<f32> {
        let error = self.error.clamp(LEAST_ERROR, 0.45) as f32;
        self.stories.iter().map(|(_, results)| if results[place] { 1.0 - error } else { error }).collect()
    }

    fn split(&self, branches: &Branches, place: usize) -> Branches {
        let positives = self.positives(place);
        let given = |branch: &[f32], is_positive: bool| -> Vec<f32> {
            let likelihoods = positives.iter().map(|&positive| if is_positive { positive } else { 1.0 - positive });
            branch.iter().zip(likelihoods).map(|(chance, likelihood)| chance * likelihood).collect()
        };
        let all: Vec<_> = branches.0.iter().flat_map(|branch| [false, true].map(|each| given(branch, each))).collect();
        if all.len() <= MOST_BRANCHES {
            return Branches(all);
        }
        // Those at evenly spaced quantiles are kept, and share the whole probability. The offset changes from one
        // split to the next, or else the same half of every pair would be kept.
        let (mut kept, mut below) = (Vec::new(), (0.618 * (place + 1) as f64).fract());
        for branch in all {
            let (chance, before) = (total(&branch), below);
            below += chance * MOST_BRANCHES as f64;
            let factor = ((below.floor() - before.floor()) / MOST_BRANCHES as f64 / chance) as f32;
            kept.extend((factor > 0.0).then(|| branch.iter().map(|each| each * factor).collect()));
        }
        Branches(kept)
    }

    /// The mutual information between the source and a noisy result at a place, given which branch is true.
    fn information(&self, branches: &Branches, place: usize) -> f64 {
        let (positives, sources) = (self.positives(place), self.by_source().collect::<Vec<_>>());
        let weighted_entropy = |whole: f32, positive: f32| {
            let bits = |part: f32| if part > 0.0 { -part * (part / whole).log2() } else { 0.0 };
            f64::from(bits(positive) + bits(whole - positive))
        };
        let mut bits = 0.0;
        for branch in &branches.0 {
            let (mut whole, mut positive) = (0.0, 0.0);
            for (_, own) in &sources {
                let sums =
                    own.clone().fold((0.0, 0.0), |sums, at| (sums.0 + branch[at], sums.1 + branch[at] * positives[at]));
                bits -= weighted_entropy(sums.0, sums.1);
                (whole, positive) = (whole + sums.0, positive + sums.1);
            }
            bits += weighted_entropy(whole, positive);
        }
        bits
    }
}

fn total(chances: &[f32]) -> f64 {
    chances.iter().copied().map(f64::from).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    type Story = (Option<usize>, Vec<bool>);

    /// The information in all of `places`, by summing over every result that they could give.
    fn enumerated(stories: &[Story], places: &[usize], error: f64) -> f64 {
        let chance = |among: &[&Story], results: usize| {
            let agrees = |story: &Story, at: usize| story.1[places[at]] == (results >> at & 1 == 1);
            let of = |story: &&Story| -> f64 {
                (0..places.len()).map(|at| if agrees(story, at) { 1.0 - error } else { error }).product()
            };
            among.iter().map(of).sum::<f64>() / among.len() as f64
        };
        let all: Vec<_> = stories.iter().collect();
        let of_source = |alike: &[&Story]| {
            let term = |results| chance(alike, results) * (chance(alike, results) / chance(&all, results)).log2();
            (0..1 << places.len()).map(term).sum::<f64>() * alike.len() as f64 / all.len() as f64
        };
        all.chunk_by(|first, second| first.0 == second.0).map(of_source).sum()
    }

    #[test]
    fn a_place_adds_what_enumeration_says_to_the_pending_samples() {
        let mut random = fastrand::Rng::with_seed(3);
        for pending in 0..9 {
            // Stories of one source give the same results, so that results are independent given the source.
            let mut results = || (0..10).map(|_| random.bool()).collect::<Vec<_>>();
            let stories: Vec<Story> =
                (0..20).flat_map(|source| vec![(Some(source), results()); 1 + source % 3]).collect();
            let trials = Trials { stories: &stories, error: 0.1, set_size: &|_| 0.0 };
            let places: Vec<_> = (0..=pending).collect();
            let expected = enumerated(&stories, &places, 0.1) - enumerated(&stories, &places[..pending], 0.1);
            let found = trials.information(&trials.awaiting(0..pending), pending);
            let tolerance = if pending <= 6 { 1e-4 } else { 0.04 };
            assert!((found - expected).abs() < tolerance, "with {pending} pending: {found}, not {expected}");
        }
    }
}
