//! One pass over the pours, which sums the stories that matter and adds up the most that the rest could weigh.
//!
//! Stories that turn on the same readings are merged. A story weighs `idle` for each source, e^−γ for each pour and e^−η
//! for each clean reading that it turns on, so that of no pour weighs 1. Unexplained positives are paid for at the end.

use hashbrown::HashTable;

use super::pours::{Pour, Pours};
use super::promise::{CLASSES, Promise, Promises};

/// The costs as weights.
#[derive(Debug)]
pub struct Odds {
    pub pour: f64,
    /// By the number of readings disbelieved.
    pub doubts: Vec<f64>,
    /// By suspect.
    pub idle: Vec<f64>,
}

/// A set of readings, and the weight of the stories so far that turn on just those.
#[derive(Debug, Clone, Copy, Default)]
pub struct Set {
    /// Of the stories in which the present suspect has not poured, and of those in which it has.
    pub resting: f64,
    poured: f64,
    cleans: u32,
    pub unexplained: u32,
}

/// A pour taking stories from one set to another.
#[derive(Debug, Clone, Copy)]
pub struct Move {
    pub from: u32,
    pub to: u32,
    pub factor: f64,
    /// What arrives of the stories in which this is the suspect's first pour, and of the others.
    pub arriving: [f64; 2],
}

#[derive(Debug)]
pub struct Pass {
    /// A move that promises less than this is dropped.
    pub floor: f64,
    pub dropped: f64,
    pub sets: Vec<Set>,
    /// The words of each set in turn.
    pub bits: Vec<u64>,
    index: HashTable<u32>,
    /// By suspect and pour.
    pub moves: Vec<Vec<Vec<Move>>>,
    pub move_count: usize,
    /// By suspect, the sets that were given up before its turn.
    pub given_up: Vec<Vec<u32>>,
    /// Those of the present suspect: the promise, and the sets in which it may still pour.
    promise: Promise,
    live: Vec<u32>,
    work_on_promise: usize,
}

fn hash(words: &[u64]) -> u64 {
    // The table looks at both ends of a hash, and on wasm at its low half alone.
    let mixed = words
        .iter()
        .fold(0u64, |hash, word| (hash.rotate_left(26) ^ word ^ word >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15));
    mixed ^ mixed >> 32
}

fn promised(promise: &Promise, cleans: u32, unexplained: u32) -> f64 {
    promise[unexplained as usize][(cleans as usize).min(CLASSES - 1)]
}

impl Pass {
    pub fn new(pours: &Pours, floor: f64) -> Self {
        let empty = Set { resting: 1.0, unexplained: pours.positives, ..Set::default() };
        let (index, moves, given_up, promise, live, work_on_promise) = Default::default();
        let bits = vec![0; pours.width];
        Self {
            floor,
            dropped: 0.0,
            sets: vec![empty],
            bits,
            index,
            moves,
            move_count: 0,
            given_up,
            promise,
            live,
            work_on_promise,
        }
    }

    /// Takes the next pour, or the next suspect. Returns the work done, or `None` once the pass is over.
    pub fn advance(&mut self, pours: &Pours, odds: &Odds, promises: &Promises) -> Option<usize> {
        let begun = self.moves.len();
        if let Some([pour, left @ ..]) = self.moves.last().map(|done| &pours.suspects[begun - 1].pours[done.len()..]) {
            // A fresh promise is tighter, and is made whenever as much work has been done as it will take.
            if self.promise.is_empty() || self.work_on_promise > 20 * (left.len() + self.promise.len()) {
                (self.promise, self.work_on_promise) = (promises.during(begun - 1, left), 0);
            }
            let work = self.pour(pour, pours.width, odds, odds.idle[begun - 1]);
            self.work_on_promise += work;
            return Some(work);
        }
        self.sets.iter_mut().for_each(|set| set.resting += std::mem::take(&mut set.poured));
        if begun == pours.suspects.len() {
            return None;
        }
        let (before, mut given_up) = (promises.before(begun), Vec::new());
        self.promise.clear();
        self.live.clear();
        for (at, set) in (0..).zip(&mut self.sets).filter(|(_, set)| set.resting > 0.0) {
            let promise = set.resting * promised(&before, set.cleans, set.unexplained);
            if promise < self.floor && at > 0 {
                (self.dropped, set.resting) = (self.dropped + promise, 0.0);
                given_up.push(at);
            } else {
                self.live.push(at);
            }
        }
        self.given_up.push(given_up);
        self.moves.push(Vec::new());
        Some(self.sets.len() + 100 * before.len())
    }

    fn pour(&mut self, pour: &Pour, width: usize, odds: &Odds, idle: f64) -> usize {
        let mut moves = Vec::new();
        for &from in &self.live {
            let (set, bits) = (&self.sets[from as usize], &self.bits[from as usize * width..]);
            let (mut cleans, mut positives) = (0, 0);
            for word in &pour.words {
                cleans += (word.cleans & !bits[word.at]).count_ones();
                positives += (word.positives & !bits[word.at]).count_ones();
            }
            let factor = odds.pour * odds.doubts[cleans as usize];
            let arriving = [idle * set.resting * factor, set.poured * factor];
            let promise =
                (arriving[0] + arriving[1]) * promised(&self.promise, set.cleans + cleans, set.unexplained - positives);
            if promise < self.floor {
                self.dropped += promise;
            } else {
                moves.push((Move { from, to: 0, factor, arriving }, set.cleans + cleans, set.unexplained - positives));
            }
        }
        let work = self.live.len() * pour.words.len() + moves.len() * (12 + width) + 10;
        let mut moves: Vec<_> = moves
            .into_iter()
            .map(|(step, cleans, unexplained)| {
                let to = self.find(step.from as usize, pour, width, Set { cleans, unexplained, ..Set::default() });
                let set = &mut self.sets[to as usize];
                self.live.extend((set.resting + set.poured == 0.0).then_some(to));
                set.poured += step.arriving[0] + step.arriving[1];
                Move { to, ..step }
            })
            .collect();
        moves.shrink_to_fit();
        self.move_count += moves.len();
        let suspect = self.moves.len() - 1;
        self.moves[suspect].push(moves);
        work
    }

    /// The position of the set `from` with a pour's readings added. If that is new, it starts as `fresh`.
    fn find(&mut self, from: usize, pour: &Pour, width: usize, fresh: Set) -> u32 {
        let (next, start) = (self.sets.len() as u32, self.bits.len());
        self.bits.extend_from_within(from * width..(from + 1) * width);
        pour.words.iter().for_each(|word| self.bits[start + word.at] |= word.positives | word.cleans);
        let words = |&set: &u32| &self.bits[set as usize * width..][..width];
        let entry = self.index.entry(hash(words(&next)), |set| words(set) == words(&next), |set| hash(words(set)));
        let found = *entry.or_insert(next).get();
        if found == next {
            self.sets.push(fresh);
        } else {
            self.bits.truncate(start);
        }
        found
    }

    /// The weight of all the stories kept, once the pass is over.
    pub fn total(&self, odds: &Odds) -> f64 {
        self.sets.iter().map(|set| set.resting * odds.doubts[set.unexplained as usize]).sum()
    }
}
