//! Local search: add the pours that pay, drop those that do not, and try one more source at a time.

use super::board::{Board, Found, Pour};
use super::shortlist::Shortlist;
use crate::sort::sort_by_key;

/// Places to look at for each size of source set.
const WORK_PER_ROUND: usize = 20_000_000;
const MOST_SOURCES: usize = 8;
/// How many explanations of each size are given a further source.
const BEAM: usize = 3;

/// Tries each suspect alone, then adds sources to the best explanations for as long as that helps.
pub fn grow(board: &mut Board, suspects: &[usize], best: &mut Shortlist) {
    board.set(&[]);
    let mut beam = vec![board.found()];
    for size in 1..=MOST_SOURCES {
        let mut grown = Shortlist::default();
        let budget = board.work + WORK_PER_ROUND;
        for &node in suspects {
            for base in beam.iter().filter(|base| !base.sources().contains(&node)) {
                if let Some(found) = with_source(board, base, node) {
                    grown.offer(found);
                }
            }
            if board.work > budget {
                break;
            }
        }
        let helped = grown.found.first().is_some_and(|first| size == 1 || first.cost < beam[0].cost);
        grown.found.iter().for_each(|found| best.offer(found.clone()));
        if !helped {
            return;
        }
        beam = grown.found.into_iter().take(BEAM).collect();
    }
}

/// `base` with `node` pouring at least once, even at a loss, so that there is a runner-up to show.
fn with_source(board: &mut Board, base: &Found, node: usize) -> Option<Found> {
    board.set(&base.pours);
    let useful = board.useful_pours(node);
    let ranked = by_gain(board, useful);
    let &(_, first) = ranked.first().filter(|(gain, _)| *gain > 0 || base.pours.is_empty())?;
    board.add(first);
    add_those_that_pay(board, ranked);
    drop_those_that_do_not(board);
    Some(board.found())
}

/// The cheapest explanation by `sources` that single changes to `pours` lead to.
pub fn improve(board: &mut Board, sources: &[usize], pours: Vec<Pour>) -> Found {
    board.set(&pours);
    let budget = board.work + WORK_PER_ROUND;
    let mut best = board.found();
    while board.work < budget {
        let mut useful = Vec::new();
        for &node in sources {
            if board.work + useful.len() * 10 < budget {
                useful.extend(board.useful_pours(node));
            }
        }
        let ranked = by_gain(board, useful);
        add_those_that_pay(board, ranked);
        drop_those_that_do_not(board);
        let found = board.found();
        if found.cost >= best.cost && !best.pours.is_empty() || found.pours == best.pours {
            break;
        }
        best = found;
    }
    best
}

fn by_gain(board: &mut Board, pours: Vec<Pour>) -> Vec<(i32, Pour)> {
    let budget = board.work + WORK_PER_ROUND;
    let gains = pours.into_iter().map_while(|pour| (board.work < budget).then(|| (board.gain(pour), pour)));
    let mut ranked: Vec<_> = gains.collect();
    sort_by_key(&mut ranked, |&(gain, _)| -gain);
    ranked
}

fn pays(board: &Board, gain: i32) -> bool {
    board.fields.mismatch_cost * f64::from(gain) > board.fields.pour_cost
}

fn add_those_that_pay(board: &mut Board, ranked: Vec<(i32, Pour)>) {
    for (_, pour) in ranked.into_iter().take_while(|&(gain, _)| gain > 0) {
        let gain = board.gain(pour);
        if pays(board, gain) {
            board.add(pour);
        }
    }
}

/// Keeps the last pour, whatever it costs.
fn drop_those_that_do_not(board: &mut Board) {
    for position in (0..board.pours.len()).rev() {
        let pour = board.remove(position);
        let gain = board.gain(pour);
        if pays(board, gain) || board.pours.is_empty() {
            board.add(pour);
        }
    }
}
