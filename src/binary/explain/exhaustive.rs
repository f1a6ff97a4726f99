//! Branch and bound for small cases: each positive reading in turn is disbelieved, or explained by some pour.

use super::board::{Board, Pour};
use super::shortlist::Shortlist;

const MOST_POSITIVES: usize = 40;
const MOST_SUSPECTS: usize = 24;
const MOST_BRANCHES: usize = 100_000;

/// Offers `best` every explanation that could make the list. Returns whether the search finished.
pub fn search(board: &mut Board, suspects: &[usize], best: &mut Shortlist) -> bool {
    let positives = board.positive_places();
    if positives.len() > MOST_POSITIVES || suspects.len() > MOST_SUSPECTS {
        return positives.is_empty();
    }
    let mut choices = vec![Vec::new(); positives.len()];
    for &node in suspects {
        for pour in board.useful_pours(node) {
            for position in board.places(pour).filter_map(|place| positives.binary_search(&place).ok()) {
                choices[position].push(pour);
            }
        }
    }
    board.set(&[]);
    let mut search =
        Search { board, best, positives: &positives, choices: &choices, given_up: Vec::new(), branches: 0 };
    search.branch(0, 0);
    search.branches <= MOST_BRANCHES
}

struct Search<'a, 'model> {
    board: &'a mut Board<'model>,
    best: &'a mut Shortlist,
    positives: &'a [usize],
    /// For each positive, the pours that reach it.
    choices: &'a [Vec<Pour>],
    /// The places of the positives that this branch disbelieves.
    given_up: Vec<usize>,
    branches: usize,
}

impl Search<'_, '_> {
    fn branch(&mut self, from: usize, sources: usize) {
        self.branches += 1;
        let board = &*self.board;
        let mismatches = board.false_alarms as usize + self.given_up.len();
        let cost_so_far: f64 = board.fields.cost(sources, board.pours.len(), mismatches);
        if self.branches > MOST_BRANCHES
            || cost_so_far >= self.best.bar()
            || self.given_up.iter().any(|&place| board.is_reached(place))
        {
            return;
        }
        let Some(next) = (from..self.positives.len()).find(|&at| !board.is_reached(self.positives[at])) else {
            if board.pours.iter().all(|&pour| board.is_essential(pour)) {
                self.best.offer(board.found());
            }
            return;
        };
        for &pour in &self.choices[next] {
            if self.branches > MOST_BRANCHES {
                return;
            }
            let is_new_source = self.board.pours.iter().all(|other| other.node != pour.node);
            self.board.add(pour);
            self.branch(next + 1, sources + usize::from(is_new_source));
            self.board.remove(self.board.pours.len() - 1);
        }
        self.given_up.push(self.positives[next]);
        self.branch(next + 1, sources);
        self.given_up.pop();
    }
}
