//! Reads the messages around one factor, for a caller that watches a sweep.

use super::factor::Pair;
use super::kernel::{Many, Parents};
use super::messages::Messages;
use crate::binary::Model;
use crate::binary::cells::Block;

/// The messages on one factor's edges, as odds for s, for v, and then for each parent.
pub struct Around {
    /// What each variable tells the factor.
    pub heard: Vec<f64>,
    /// What the factor tells each. The message to s is never stored, so it is the one that would be sent now.
    pub sent: Vec<f64>,
}

impl Messages {
    pub fn around(&self, model: &Model, block: &Block, offset: usize) -> Around {
        let (kernel, sides) = self.opened(model, block);
        let (factor, source) = (&kernel.factor, kernel.source_cavity::<1>(offset));
        let any_parent = Many(&sides).any::<1>(factor, offset).unwrap_or(Pair::ZERO);
        let mut heard = vec![Pair::ONE / factor.capped(kernel.own.against.load::<1>(offset)), source];
        let mut sent =
            vec![factor.belief(source, any_parent, Pair::ONE), Pair::ONE / kernel.own.message.load::<1>(offset)];
        for (side, _) in &sides {
            heard.push(side.cavity::<1>(factor, offset));
            sent.push(Pair::ONE / side.message.load::<1>(offset));
        }
        let [heard, sent] = [heard, sent].map(|pairs| pairs.iter().map(|pair| pair.to_array()[0]).collect());
        Around { heard, sent }
    }
}
