//! Twins under changing flows: nodes in a chain, whose spills reach the sensors alike but for a delay.

use crate::case::NodeKind;
use crate::dilution::ensemble::Ensemble;

/// A delay can matter, since a spill cannot start before the window does. So twins must also be this close in weight.
const MOST_RATIO: f64 = 1.3;

/// Groups the suspects. `weights` are by node, at the reference fields.
pub fn chains(ensemble: &Ensemble, is_suspect: &[bool], weights: &[f64]) -> Vec<Vec<usize>> {
    let (water, count) = (&ensemble.water, is_suspect.len());
    let is_seen: Vec<_> = (0..count).map(|node| ensemble.sees(node)).collect();
    let mut has_sensor = vec![false; count];
    ensemble.places.iter().for_each(|place| has_sensor[place.node] = true);
    let only_outlet = |node: usize| {
        let mut outlets = water.outlets(node).filter(|&outlet| is_seen[outlet]);
        let outlet = outlets.next().filter(|&first| outlets.all(|other| other == first))?;
        (!has_sensor[node] && water.hydraulics.kinds[outlet] == NodeKind::Junction).then_some(outlet)
    };
    let outlets: Vec<_> = (0..count).map(|node| is_seen[node].then(|| only_outlet(node)).flatten()).collect();
    // Each node belongs with the last node of its chain. Two that only feed each other end at the lower.
    let foot = |node: usize| {
        let path: Vec<_> =
            std::iter::successors(Some(node), |&at| outlets[at].filter(|&next| outlets[next] != Some(at) || next < at))
                .take(1000)
                .collect();
        path[path.len() - 1]
    };
    let mut groups: Vec<Vec<usize>> = Vec::new();
    let mut groups_at = vec![Vec::new(); count];
    for node in (0..count).filter(|&node| is_suspect[node]) {
        let is_alike = |&&group: &&usize| {
            let (own, other): (f64, f64) = (weights[node], weights[groups[group][0]]);
            own.max(other) <= MOST_RATIO * own.min(other)
        };
        let candidates = &mut groups_at[foot(node)];
        match candidates.iter().find(is_alike) {
            Some(&group) => groups[group].push(node),
            None => {
                candidates.push(groups.len());
                groups.push(vec![node]);
            }
        }
    }
    groups
}
