//! The nodes and links of an `.inp` file, and the faults in them that EPANET reports without a place.

use std::collections::HashMap;

use super::lines::{Line, Lines};
use crate::case::{Node, NodeIndex};
use crate::components::strong_components;
use crate::error::{Result, quoted, refuse};
use crate::{limits, words};

/// A pipe, pump or valve. Its flow counts as positive from `from` to `to`.
#[derive(Debug, Clone)]
pub struct Link {
    pub id: String,
    pub from: usize,
    pub to: usize,
    pub via: Vec<[f64; 2]>,
}

pub fn read(lines: &Lines, warnings: &mut Vec<String>) -> Result<(Vec<Node>, Vec<Link>)> {
    let in_order =
        |sections: [&'static str; 3]| sections.into_iter().flat_map(|name| lines.of(name)).collect::<Vec<_>>();
    let node_lines = in_order(["JUNCTIONS", "RESERVOIRS", "TANKS"]);
    let link_lines = in_order(["PIPES", "PUMPS", "VALVES"]);
    if node_lines.is_empty() {
        refuse!("This is not an EPANET model: it has no [JUNCTIONS], [RESERVOIRS] or [TANKS] with a node in it.");
    }
    limits::check_network(node_lines.len(), link_lines.len())?;
    let (node_at, link_at) = (positions(&node_lines, "node")?, positions(&link_lines, "link")?);
    for line in &lines.all {
        check_numbers(line, &|word| node_at.contains_key(word) || link_at.contains_key(word))?;
    }

    let mut nodes: Vec<_> =
        node_lines.iter().map(|line| Node { id: line.words[0].clone(), ..Node::default() }).collect();
    let index = NodeIndex::new(node_lines.iter().map(|line| line.words[0].as_str()))?;
    let mut links = link_lines.iter().map(|line| read_link(line, &index)).collect::<Result<Vec<_>>>()?;
    for line in lines.of("COORDINATES") {
        if let (Some(&at), Some([x, y])) = (node_at.get(line.words[0].as_str()), point(line)) {
            (nodes[at].x, nodes[at].y) = (Some(x), Some(y));
        }
    }
    for line in lines.of("VERTICES") {
        if let Some(&at) = link_at.get(line.words[0].as_str()) {
            links[at].via.extend(point(line));
        }
    }
    check_supplied(&node_lines, &links)?;

    let short: Vec<_> = lines.of("PIPES").filter(|line| line.words.len() < 6).collect();
    if !short.is_empty() {
        let names: Vec<_> = short.iter().map(|line| format!("{} (line {})", line.words[0], line.number)).collect();
        warnings.push(format!(
            "No length, diameter or roughness is given for pipe {}. EPANET makes them up, so travel times may be wrong.",
            words::list(&names, "and", 5)
        ));
    }
    Ok((nodes, links))
}

fn positions<'a>(lines: &[&'a Line], noun: &str) -> Result<HashMap<&'a str, usize>> {
    let mut positions = HashMap::new();
    for (position, line) in lines.iter().enumerate() {
        if let Some(first) = positions.insert(line.words[0].as_str(), position) {
            let (id, first) = (quoted(&line.words[0]), lines[first].number);
            return Err(line.fault(format!("the {noun} ID {id} is a duplicate: line {first} has it too.")));
        }
    }
    Ok(positions)
}

fn check_numbers(line: &Line, is_id: &dyn Fn(&str) -> bool) -> Result<()> {
    for word in line.words.iter().skip(1) {
        if word.contains(',') && word.replacen(',', ".", 1).parse::<f64>().is_ok() && !is_id(word) {
            return Err(line.fault(format!("{} has a decimal comma. EPANET needs a point.", quoted(word))));
        }
        if word.parse::<f64>().is_ok_and(|number| !number.is_finite()) && !is_id(word) {
            return Err(line.fault(format!("{} is not a finite number.", quoted(word))));
        }
    }
    Ok(())
}

fn read_link(line: &Line, index: &NodeIndex) -> Result<Link> {
    let [id, from, to, ..] = line.words.as_slice() else {
        return Err(line.fault(format!("the link {} needs two nodes after its ID.", quoted(&line.words[0]))));
    };
    // EPANET skips such a line without a word, and then has fewer links than the file.
    match (line.section, line.words.len()) {
        ("VALVES", ..5) => {
            return Err(line.fault(format!(
                "the valve {} needs a diameter, a type and a setting after its two nodes.",
                quoted(id)
            )));
        }
        ("PUMPS", count) if count < 4 || count == 4 && line.words[3].parse::<f64>().is_err() => {
            return Err(
                line.fault(format!("the pump {} needs a HEAD curve or a POWER after its two nodes.", quoted(id)))
            );
        }
        _ => {}
    }
    let find = |node: &str| index.get(node).ok_or_else(|| line.fault(index.unknown(node)));
    Ok(Link { id: id.clone(), from: find(from)?, to: find(to)?, via: Vec::new() })
}

fn point(line: &Line) -> Option<[f64; 2]> {
    let coordinate = |at: usize| line.words.get(at)?.parse().ok().filter(|value: &f64| value.abs() < 1e15);
    Some([coordinate(1)?, coordinate(2)?])
}

/// EPANET cannot solve a junction that no path joins to a reservoir or tank.
fn check_supplied(node_lines: &[&Line], links: &[Link]) -> Result<()> {
    let both_ways = links.iter().flat_map(|link| [(link.from, link.to), (link.to, link.from)]).collect();
    let is_junction = |&node: &usize| node_lines[node].section == "JUNCTIONS";
    let parts = strong_components(node_lines.len(), both_ways).into_iter();
    let mut cut_off: Vec<_> = parts.filter(|part| part.iter().all(is_junction)).flatten().collect();
    cut_off.sort_unstable();
    let Some(&first) = cut_off.first() else { return Ok(()) };
    let names: Vec<_> = cut_off.iter().map(|&node| quoted(&node_lines[node].words[0])).collect();
    let names = words::list(&names, "and", 5);
    Err(node_lines[first].fault(format!("no pipes lead from a reservoir or tank to node {names}: it is cut off.")))
}
