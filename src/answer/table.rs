//! The results as CSV.

use super::Posterior;
use crate::case::Case;

impl Posterior {
    /// One row a node, the most probable first. A node that no sensor can see has empty cells.
    pub fn to_csv(&self, case: &Case) -> String {
        self.to_wider_csv(case, "", &|_| String::new())
    }

    /// With more columns at the end. The headings, and each node's cells, start with a comma.
    pub(crate) fn to_wider_csv(&self, case: &Case, headings: &str, cells: &dyn Fn(usize) -> String) -> String {
        let mut csv =
            format!("node,probability,raw_belief,group,group_probability,method,converged,if_spill{headings}\r\n");
        let method = self.method.name();
        let number = |value: Option<f64>| value.map_or(String::new(), |value| format!("{value:?}"));
        let mut is_written = vec![false; case.nodes.len()];
        let grouped = (1..).zip(&self.groups).flat_map(|(rank, group)| {
            group.nodes.iter().map(move |&node| (node, format!("{rank},{:?}", group.probability)))
        });
        for (node, group) in grouped.chain((0..case.nodes.len()).map(|node| (node, ",".to_owned()))) {
            if !std::mem::replace(&mut is_written[node], true) {
                let (id, shared, raw) = (text_cell(&case.nodes[node].id), self.probabilities[node], self.raw[node]);
                csv += &format!(
                    "{id},{},{},{group},{method},{},{}{}\r\n",
                    number(shared),
                    number(raw),
                    self.converged,
                    number(self.if_spill[node]),
                    cells(node)
                );
            }
        }
        csv
    }
}

/// Quotes a name, with an apostrophe before one that a spreadsheet would run as a formula.
fn text_cell(text: &str) -> String {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']);
    format!("\"{}{}\"", if is_formula { "'" } else { "" }, text.replace('"', "\"\""))
}
