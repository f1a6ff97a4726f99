//! The posterior from a finished pass: one sweep back over its moves gives every marginal.

use super::pass::{Odds, Pass};
use super::pours::Pours;
use crate::binary::{Marginals, Model};

/// Whether a cell that no sensor read is contaminated is estimated from this many stories, 64 at a time.
const STORY_WORDS: usize = 16;

#[derive(Debug)]
pub struct Summed {
    /// Each move's `arriving` now holds the chance that a story in its set takes it.
    pass: Pass,
    total: f64,
    /// By suspect, the probability that it pours at all; and by suspect and pour.
    poured: Vec<f64>,
    pours: Vec<Vec<f64>>,
}

impl Summed {
    pub fn new(mut pass: Pass, odds: &Odds) -> Self {
        let total = pass.total(odds);
        // By set, the weight of all that can follow: before the suspect's first pour, and after it.
        let mut resting: Vec<_> = pass.sets.iter().map(|set| odds.doubts[set.unexplained as usize]).collect();
        let (mut poured, mut pours) = (vec![0.0; pass.moves.len()], vec![Vec::new(); pass.moves.len()]);
        for (suspect, by_pour) in pass.moves.iter_mut().enumerate().rev() {
            let mut pouring = resting.clone();
            pours[suspect] = vec![0.0; by_pour.len()];
            for (pour, moves) in by_pour.iter_mut().enumerate().rev() {
                for step in moves.iter_mut() {
                    let later = pouring[step.to as usize];
                    poured[suspect] += step.arriving[0] * later / total;
                    pours[suspect][pour] += (step.arriving[0] + step.arriving[1]) * later / total;
                    step.arriving = [odds.idle[suspect], 1.0].map(|first| first * step.factor * later);
                }
                for step in moves.iter_mut() {
                    for (follows, share) in [&mut resting, &mut pouring].into_iter().zip(&mut step.arriving) {
                        follows[step.from as usize] += *share;
                        *share /= follows[step.from as usize].max(f64::MIN_POSITIVE);
                    }
                }
            }
            pass.given_up[suspect].iter().for_each(|&set| resting[set as usize] = 0.0);
        }
        Self { pass, total, poured, pours }
    }

    /// By node, P(v). A node that does not pour may still be an idle source.
    pub fn sources(&self, model: &Model, pours: &Pours, odds: &Odds) -> Vec<f64> {
        let mut sources = vec![0.0; model.graph.node_count()];
        for ((suspect, poured), idle) in pours.suspects.iter().zip(&self.poured).zip(&odds.idle) {
            sources[suspect.node] = (poured + (1.0 - poured) * idle).min(1.0);
        }
        sources
    }

    pub fn contamination(&self, pours: &Pours, odds: &Odds) -> f64 {
        (1.0 - odds.doubts[pours.positives as usize] / self.total).max(0.0)
    }

    /// The pours and the cells that were read are summed. The other cells are estimated from stories.
    pub fn marginals(&self, model: &Model, pours: &Pours, odds: &Odds) -> Marginals {
        let mut marginals = Marginals::zeros(model.cells.count);
        let (sources, unprompted) = (self.sources(model, pours, odds), odds.pour / (1.0 + odds.pour));
        marginals.would_pour.fill(unprompted as f32);
        for (suspect, chances) in pours.suspects.iter().zip(&self.pours) {
            for (pour, chance) in suspect.pours.iter().zip(chances) {
                marginals.pours[pour.cell] = *chance as f32;
                marginals.would_pour[pour.cell] = (chance + (1.0 - sources[suspect.node]) * unprompted) as f32;
            }
        }
        for (chance, stories) in marginals.contaminated.iter_mut().zip(self.stories(model, pours)) {
            *chance = stories.iter().map(|word| word.count_ones()).sum::<u32>() as f32 / (64 * STORY_WORDS) as f32;
        }
        let mut read = vec![0.0; model.readings.len()];
        for (set, words) in self.pass.sets.iter().zip(self.pass.bits.chunks(pours.width)) {
            let share = set.resting * odds.doubts[set.unexplained as usize] / self.total;
            for (at, mut word) in words.iter().copied().enumerate() {
                while word != 0 {
                    read[64 * at + word.trailing_zeros() as usize] += share;
                    word &= word - 1;
                }
            }
        }
        model.readings.iter().zip(read).for_each(|(&(cell, _), chance)| marginals.contaminated[cell] = chance as f32);
        marginals
    }

    /// By cell, a bit for each of some stories drawn from the posterior: whether the cell is contaminated in it.
    fn stories(&self, model: &Model, pours: &Pours) -> Vec<[u64; STORY_WORDS]> {
        let mut dirty = vec![[0; STORY_WORDS]; model.cells.count];
        let (mut random, mut sets) = (fastrand::Rng::with_seed(1), [0; 64 * STORY_WORDS]);
        let mut move_from = vec![None; self.pass.sets.len()];
        for (suspect, by_pour) in pours.suspects.iter().zip(&self.pass.moves) {
            let mut has_poured = [false; 64 * STORY_WORDS];
            for (pour, moves) in suspect.pours.iter().zip(by_pour).filter(|(_, moves)| !moves.is_empty()) {
                moves.iter().for_each(|step| move_from[step.from as usize] = Some(step));
                for (story, (set, has_poured)) in sets.iter_mut().zip(&mut has_poured).enumerate() {
                    if let Some(step) =
                        move_from[*set].filter(|step| random.f64() < step.arriving[usize::from(*has_poured)])
                    {
                        (*set, *has_poured) = (step.to as usize, true);
                        dirty[pour.cell][story / 64] |= 1 << (story % 64);
                    }
                }
                moves.iter().for_each(|step| move_from[step.from as usize] = None);
            }
        }
        for block in &model.cells.blocks {
            for inlet in model.cells.inlets(block) {
                for (offset, cell) in block.cells.clone().enumerate() {
                    let parent = dirty[inlet.parent + offset];
                    dirty[cell].iter_mut().zip(parent).for_each(|(own, parent)| *own |= parent);
                }
            }
        }
        dirty
    }
}
