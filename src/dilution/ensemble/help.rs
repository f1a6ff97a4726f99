//! Members that another thread searches.
//!
//! A member depends on the case and on its own number alone, so it is the same whoever searches it. Helpers work from
//! the last member backwards, and the solver forwards. It never waits: it takes a member that has arrived by its turn,
//! and searches any other itself. So a helper that is slow, or fails, costs nothing but its core.

use std::hash::{DefaultHasher, Hash, Hasher};

use serde::{Deserialize, Serialize};

use super::Ensemble;
use crate::case::{Case, Fields};
use crate::dilution::evidence::Hypothesis;
use crate::dilution::evidence::align::Misfit;
use crate::dilution::search::{Member, Pair};
use crate::dilution::transport::Transport;
use crate::error::{Result, refuse};
use crate::flow::Periods;

/// Each helper holds the network and its flows again. Together they may hold this many nodes.
const MOST_NODES_HELD: usize = 12_000;

#[derive(Serialize, Deserialize)]
struct Letter {
    case: u64,
    number: usize,
    /// None if EPANET could not solve the copy.
    member: Option<Packed>,
}

/// A member, without what it shares with the rest.
#[derive(Serialize, Deserialize)]
struct Packed {
    periods: Periods,
    transport: Transport,
    nothing: Misfit,
    singles: Vec<Hypothesis>,
    pair: Option<Pair>,
}

/// The sliders may move meanwhile, since no search depends on them.
fn fingerprint(case: &Case) -> u64 {
    let mut hasher = DefaultHasher::new();
    Case { fields: Fields::default(), ..case.clone() }.to_json().hash(&mut hasher);
    hasher.finish()
}

impl Ensemble {
    /// One for each other core, as far as there are members left to start, and memory allows. There are none until the
    /// first answer is out, since they would slow it.
    pub fn helpers_wanted(&self, cores: usize) -> usize {
        let waiting = if self.members.is_empty() { 0 } else { self.variants.len().saturating_sub(self.tried() + 1) };
        cores.saturating_sub(1).min(waiting).min(MOST_NODES_HELD / self.water.node_count().max(1))
    }

    /// Searches the member that is `turn` from the last, unless that is the first.
    pub fn help(&mut self, case: &Case, turn: usize) -> Option<Vec<u8>> {
        let number = self.variants.len().checked_sub(turn + 1).filter(|&number| number > 0)?;
        let member = self.start(case, number).map(|mut search| {
            while !search.advance() {}
            let Member { water, evidence, nothing, singles, pair } = search.finish();
            Packed { periods: water.hydraulics.periods(), transport: evidence.transport, nothing, singles, pair }
        });
        postcard::to_allocvec(&Letter { case: fingerprint(case), number, member }).ok()
    }

    /// Keeps what `help` gave until its turn.
    pub fn accept(&mut self, case: &Case, bytes: &[u8]) -> Result<()> {
        let letter = postcard::from_bytes(bytes).ok().filter(|letter: &Letter| letter.case == fingerprint(case));
        let Some(Letter { number, member, .. }) = letter.filter(|letter| letter.number < self.variants.len()) else {
            refuse!("This is not a helper's work on this case.");
        };
        if number >= self.tried() {
            let member = member.map(|Packed { periods, transport, nothing, singles, pair }| {
                let water = self.water_in(self.water.hydraulics.with_periods(periods));
                Member { water, evidence: self.evidence(number, transport), nothing, singles, pair }
            });
            self.arrived.insert(number, member);
        }
        Ok(())
    }
}
