//! The best that a search has found so far.

use super::board::Found;

/// How many explanations with a source are listed.
const LISTED: usize = 4;

/// The cheapest few explanations, one for each set of sources.
#[derive(Debug, Default)]
pub struct Shortlist {
    pub found: Vec<Found>,
}

impl Shortlist {
    /// The cost to beat for a place.
    pub fn bar(&self) -> f64 {
        self.found.get(LISTED - 1).map_or(f64::INFINITY, |last| last.cost)
    }

    pub fn offer(&mut self, new: Found) {
        if new.pours.is_empty() || new.cost >= self.bar() {
            return;
        }
        if let Some(same) = self.found.iter().position(|old| old.sources() == new.sources()) {
            if self.found[same].cost <= new.cost {
                return;
            }
            self.found.remove(same);
        }
        self.found.insert(self.found.partition_point(|old| old.cost <= new.cost), new);
        self.found.truncate(LISTED);
    }
}
