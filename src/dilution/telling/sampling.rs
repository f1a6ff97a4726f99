//! Where to take grab samples: the places whose results would say most about which node is the source.

use crate::answer::Suggestion;
use crate::sort::sort_by;

/// However far the sensors are trusted, a prediction for one place at one moment is wrong this often.
const LEAST_ERROR: f64 = 0.05;
/// Less than this many bits is not worth a trip.
const WORTHWHILE: f64 = 0.005;
const RANKED: usize = 10;

/// The stories, and what each would give at every node.
pub struct Trials<'a> {
    /// By story, then by node.
    pub outcomes: &'a [Vec<bool>],
    /// By story, a number that is the same when the sources are. Stories with the same one are adjacent.
    pub sources: &'a [usize],
    /// The chance that a result differs from a story's prediction.
    pub error: f64,
}

impl Trials<'_> {
    /// One place for each crew, each adding most to those before it; and the best places for a single sample.
    pub fn suggest(&self, crews: usize, chances: &[f32]) -> (Vec<Suggestion>, Vec<Suggestion>) {
        let open: Vec<_> = (0..chances.len()).filter(|&node| chances[node] > 0.0 && chances[node] < 1.0).collect();
        let (mut chosen, mut ranking) = (Vec::<Suggestion>::new(), Vec::new());
        let (mut patterns, mut known) = (vec![0; self.outcomes.len()], 0.0);
        for crew in 0..crews {
            let with = |node: usize| -> Vec<usize> {
                patterns
                    .iter()
                    .zip(self.outcomes)
                    .map(|(pattern, outcome)| pattern | usize::from(outcome[node]) << crew)
                    .collect()
            };
            let rate = |&node: &usize| Suggestion {
                node,
                positive: chances[node].into(),
                bits: self.information(&with(node), crew + 1) - known,
            };
            // After the first crew, only places that were good alone are tried, which bounds the work.
            let tried = if crew == 0 {
                open.clone()
            } else {
                ranking.iter().take(300).map(|each: &Suggestion| each.node).collect()
            };
            let mut rated: Vec<_> =
                tried.iter().filter(|&&node| chosen.iter().all(|each| each.node != node)).map(rate).collect();
            sort_by(&mut rated, |first, second| second.bits.total_cmp(&first.bits));
            let Some(&best) = rated.first().filter(|best| best.bits > WORTHWHILE) else { break };
            (patterns, known) = (with(best.node), known + best.bits);
            chosen.push(best);
            if crew == 0 {
                ranking = rated;
            }
        }
        (chosen, ranking.into_iter().take(RANKED).filter(|each| each.bits > WORTHWHILE).collect())
    }

    /// The mutual information between the source and the noisy results. `patterns` are each story's true results.
    fn information(&self, patterns: &[usize], samples: usize) -> f64 {
        let (mut start, mut given_source) = (0, 0.0);
        for alike in self.sources.chunk_by(|first, second| first == second) {
            given_source += self.entropy(&patterns[start..start + alike.len()], samples) * alike.len() as f64;
            start += alike.len();
        }
        self.entropy(patterns, samples) - given_source / patterns.len() as f64
    }

    fn entropy(&self, patterns: &[usize], samples: usize) -> f64 {
        let error = self.error.clamp(LEAST_ERROR, 0.45);
        let bits = |chance: f64| if chance > 0.0 { -chance * chance.log2() } else { 0.0 };
        if patterns.iter().all(|&pattern| pattern == patterns[0]) {
            return samples as f64 * (bits(error) + bits(1.0 - error));
        }
        let mut chances = vec![0.0; 1 << samples];
        patterns.iter().for_each(|&pattern| chances[pattern] += 1.0 / patterns.len() as f64);
        for flip in (0..samples).map(|sample| 1 << sample) {
            chances = (0..chances.len()).map(|at| (1.0 - error) * chances[at] + error * chances[at ^ flip]).collect();
        }
        chances.into_iter().map(bits).sum()
    }
}
