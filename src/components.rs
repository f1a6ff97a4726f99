//! The parts of a directed graph whose nodes all reach each other.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

/// The strongly connected components, from upstream to downstream.
pub fn strong_components(node_count: usize, edges: Vec<(usize, usize)>) -> Vec<Vec<usize>> {
    let mut graph = DiGraph::<(), ()>::with_capacity(node_count, edges.len());
    for _ in 0..node_count {
        graph.add_node(());
    }
    for (from, to) in edges {
        graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), ());
    }
    kosaraju_scc(&graph).iter().rev().map(|nodes| nodes.iter().map(|node| node.index()).collect()).collect()
}

/// For each node, the position of the group that holds it.
pub fn membership(node_count: usize, groups: &[Vec<usize>]) -> Vec<usize> {
    let mut group_of = vec![0; node_count];
    for (position, nodes) in groups.iter().enumerate() {
        for &node in nodes {
            group_of[node] = position;
        }
    }
    group_of
}
