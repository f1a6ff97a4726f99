//! Finds the water of a trace that passes one node twice, which a dose at a set concentration must count once.

use super::trace::{NONE, Passage, Trace};

/// The tank that most of a visit's stored water came from.
#[derive(Debug, Clone, Copy, Default)]
pub struct Origin {
    pub tank: u32,
    /// The share of the place's water that left that tank and then passed the visit, and its mean age on leaving.
    pub share: f32,
    pub age: f32,
}

/// What was found in the last trace, whose memory serves the next.
#[derive(Debug, Default)]
pub struct Repeats {
    /// By visit: the one at which its water next passes the same node, if it does.
    pub next_passes: Vec<u32>,
    /// By visit.
    pub origins: Vec<Origin>,
    /// The tree in which each visit hangs from its parent: by visit, its first child and its next sibling.
    family: Vec<[u32; 2]>,
    /// By node: its last visit on the way down that tree.
    on_path: Vec<u32>,
}

impl Repeats {
    pub fn find(&mut self, trace: &Trace, node_count: usize) {
        self.on_path.resize(node_count, NONE);
        self.find_next_passes(trace);
        self.find_origins(trace);
    }

    /// Merged water is taken to go the way of its largest part. That makes a tree, and one walk of it finds each
    /// visit's nearest ancestor at the same node.
    fn find_next_passes(&mut self, Trace { visits, order, .. }: &Trace) {
        self.family.clear();
        self.family.resize(visits.len(), [NONE; 2]);
        self.next_passes.resize(visits.len(), NONE);
        let mut at = NONE;
        for &child in order {
            let first = self.family.get_mut(visits[child as usize].parent as usize).map_or(&mut at, |kin| &mut kin[0]);
            self.family[child as usize][1] = std::mem::replace(first, child);
        }
        while at != NONE {
            self.next_passes[at as usize] = std::mem::replace(&mut self.on_path[visits[at as usize].node as usize], at);
            let mut next = self.family[at as usize][0];
            while next == NONE && at != NONE {
                let left = &visits[at as usize];
                self.on_path[left.node as usize] = self.next_passes[at as usize];
                (next, at) = (self.family[at as usize][1], left.parent);
            }
            at = next;
        }
    }

    fn find_origins(&mut self, Trace { visits, passages, .. }: &Trace) {
        self.origins.clear();
        self.origins.extend(visits.iter().map(|visit| Origin {
            tank: visit.node,
            share: if visit.is_draw { visit.parcel.share } else { 0.0 },
            age: visit.age,
        }));
        for &Passage { earlier, later, share } in passages.iter().rev() {
            let from = self.origins[earlier as usize];
            if from.share > 0.0
                && let Some(origin) = self.origins.get_mut(later as usize)
            {
                let share = from.share * share / visits[earlier as usize].parcel.share;
                if origin.tank == from.tank && origin.share > 0.0 {
                    origin.share += share;
                    origin.age += (from.age - origin.age) * share / origin.share;
                } else if share > origin.share {
                    *origin = Origin { share, ..from };
                }
            }
        }
    }
}
