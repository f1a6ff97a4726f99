//! The cheapest explanations of the readings: sets of pours, found by local search and, in small cases, proved best.

mod board;
mod exhaustive;
mod local;
mod shortlist;

use super::Model;
use crate::answer::Explanation;
use crate::case::Case;
use board::{Board, Found, Pour};
use shortlist::Shortlist;

pub struct Explanations {
    /// From the cheapest, with the story of no spill among them.
    pub cheapest: Vec<Explanation>,
    /// The cheapest found that uses only the sources asked about.
    pub of_verdict: Explanation,
    /// Whether no cheaper ones exist.
    pub is_exhaustive: bool,
}

/// What the search starts from.
pub struct Leads {
    /// One node of each group of twins, the most believed first.
    pub suspects: Vec<usize>,
    /// One node of each group that the verdict names.
    pub verdict: Vec<usize>,
    /// The node and step of each pour that the beliefs favour.
    pub pours: Vec<(usize, i32)>,
}

pub fn explain(case: &Case, model: &Model, leads: &Leads) -> Explanations {
    let mut board = Board::new(case, model);
    let mut best = Shortlist::default();
    let believed = leads.pours.iter().map(|&(node, step)| Pour { node, step }).collect();
    let from_beliefs = local::improve(&mut board, &leads.verdict, believed);
    let from_nothing = local::improve(&mut board, &leads.verdict, Vec::new());
    best.offer(from_beliefs.clone());
    best.offer(from_nothing.clone());
    local::grow(&mut board, &leads.suspects, &mut best);
    let is_exhaustive = exhaustive::search(&mut board, &leads.suspects, &mut best);

    let within_verdict = |found: &&Found| found.sources().iter().all(|node| leads.verdict.contains(node));
    let candidates = best.found.iter().filter(within_verdict).chain([&from_beliefs, &from_nothing]);
    let of_verdict = candidates.min_by(|first, second| first.cost.total_cmp(&second.cost)).unwrap_or(&from_nothing);
    let mut describe = |pours: &[Pour]| {
        board.set(pours);
        let twins = |node| model.twins.iter().find(|group| group[0] == node).cloned().unwrap_or(vec![node]);
        let runs = pours.iter().map(|pour| (pour.node, pour.step..pour.step + 1)).collect();
        Explanation::of_pours(case, runs, twins, |sensor, step| board.predicts(sensor, step))
    };
    let of_verdict = describe(&of_verdict.pours);
    let mut cheapest: Vec<_> = best.found.iter().map(|found| describe(&found.pours)).collect();
    let nothing = describe(&[]);
    cheapest.insert(cheapest.partition_point(|other| other.cost < nothing.cost), nothing);
    Explanations { cheapest, of_verdict, is_exhaustive }
}
