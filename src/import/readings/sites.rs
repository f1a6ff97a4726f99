//! From the names in a file to the nodes of the network.

use std::collections::HashMap;

use super::heading::{self, Hint};
use super::table::{Delimiter, Row, cleaned, plain_rows};
use crate::case::{Case, NodeIndex, SiteMatch};
use crate::error::{Result, quoted, refuse};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Found {
    Node(usize),
    /// By the user's word.
    LeftOut,
    Unknown,
}

pub struct Sites<'a> {
    pub index: NodeIndex<'a>,
    matched: HashMap<&'a str, Found>,
    /// By an ID in lower case, its node. It is unknown where two nodes differ only in their case.
    folded: HashMap<String, Found>,
}

impl<'a> Sites<'a> {
    /// `given` overrules what the case remembers.
    pub fn new(case: &'a Case, given: &'a [SiteMatch]) -> Result<Self> {
        let (index, mut matched, mut folded) = (case.node_index()?, HashMap::new(), HashMap::new());
        // A remembered node may have been deleted since, and its site is then unknown again.
        for SiteMatch { site, node } in case.remembered.iter().flat_map(|known| &known.sites) {
            matched.insert(
                site.as_str(),
                node.as_ref().map_or(Found::LeftOut, |id| index.get(id).map_or(Found::Unknown, Found::Node)),
            );
        }
        for SiteMatch { site, node } in given {
            let node = node.as_ref().map(|id| index.find(id, || format!("The site {}", quoted(site)))).transpose()?;
            matched.insert(site.as_str(), node.map_or(Found::LeftOut, Found::Node));
        }
        for (at, node) in case.nodes.iter().enumerate() {
            folded.entry(node.id.to_lowercase()).and_modify(|found| *found = Found::Unknown).or_insert(Found::Node(at));
        }
        Ok(Self { index, matched, folded })
    }

    pub fn find(&self, name: &str) -> Found {
        if let Some(&found) = self.matched.get(name) {
            return found;
        }
        // A spreadsheet may have turned the ID 28 into 28.0.
        let spellings = [name, name.strip_suffix(".0").unwrap_or(name), bare_id(name)];
        let exact = spellings.iter().find_map(|id| self.index.get(id)).map(Found::Node);
        exact
            .or_else(|| spellings.iter().find_map(|id| self.folded.get(&id.to_lowercase()).copied()))
            .unwrap_or(Found::Unknown)
    }

    pub fn knows(&self, name: &str) -> bool {
        self.find(name) != Found::Unknown
    }
}

/// What may be a node's ID in a longer name: `J1` in `J1 (mg/L)`, `node J1` or `sensor_J1`.
pub fn bare_id(name: &str) -> &str {
    let name = name.split(['(', '[']).next().unwrap_or("").trim();
    let without = |prefix: &str| {
        name.get(..prefix.len()).filter(|start| start.eq_ignore_ascii_case(prefix)).map(|_| &name[prefix.len()..])
    };
    let rest = ["node", "sensor", "junction"].into_iter().find_map(without);
    rest.map(|rest| rest.trim_start_matches([' ', '_', '-', ':'])).filter(|rest| !rest.is_empty()).unwrap_or(name)
}

/// Reads a file of two columns: a site's name, and its node. A site with no node, or with `-`, is to be left out.
pub fn read_sites(text: &str, case: &Case) -> Result<Vec<SiteMatch>> {
    let (text, index) = (cleaned(text)?, case.node_index()?);
    let delimiter = Delimiter::plausible(&text).first().copied().unwrap_or(Delimiter::COMMA);
    let rows = plain_rows(&text, delimiter);
    let has_id = |row: &Row, column: usize| index.get(row.cell(column)).is_some();
    let count = |column: usize| rows.iter().filter(|row| has_id(row, column)).count();
    let [of_site, of_node] = if count(1) == 0 && count(0) > 0 { [1, 0] } else { [0, 1] };
    let is_header = |row: &Row| {
        let cell = row.cell(of_node);
        !cell.contains(char::is_numeric)
            && (cell.to_lowercase().contains("node") || heading::hint(cell) == Some(Hint::Node))
    };
    let above = rows.iter().take_while(|row| !has_id(row, of_node)).count();
    let header = rows[..above].iter().rposition(is_header);
    let mut matches = Vec::new();
    for row in &rows[header.map_or(0, |at| at + 1)..] {
        let node = Some(row.cell(of_node)).filter(|node| !["", "-"].contains(node) || has_id(row, of_node));
        if row.cells.len() > header.map_or(2, |at| rows[at].cells.len()) || row.cell(of_site).is_empty() {
            return Err(row.fault("a row of matches has two cells: the site, and its node."));
        }
        if let Some(unknown) = node.filter(|_| !has_id(row, of_node)) {
            return Err(row.fault(index.unknown(unknown)));
        }
        matches.push(SiteMatch { site: row.cell(of_site).to_owned(), node: node.map(str::to_owned) });
    }
    if matches.is_empty() {
        refuse!("The file matches no site. Each row needs a site's name, and then its node.");
    }
    Ok(matches)
}
