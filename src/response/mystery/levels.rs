//! The networks of the three levels. They are part of mystery format 1: a change here changes every shared puzzle.

use serde::Serialize;

use crate::case::{Case, Epanet, FORMAT_VERSION, Fields, Method, Node, Pipe, Sensor, Settings};
use crate::dice::Dice;

/// How hard a mystery is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Level {
    /// A drawing of 8 nodes.
    Small,
    /// A drawing of 16 nodes.
    Large,
    /// The bundled Net3, with real water.
    Town,
}

impl Level {
    pub(super) const ALL: [Self; 3] = [Self::Small, Self::Large, Self::Town];

    /// As it is written in a link.
    pub fn name(self) -> &'static str {
        match self {
            Self::Small => "small",
            Self::Large => "large",
            Self::Town => "town",
        }
    }

    pub(super) fn samples(self) -> u32 {
        match self {
            Self::Small => 2,
            Self::Large => 3,
            Self::Town => 6,
        }
    }
}

fn watching(nodes: Vec<Node>, sensors: &[&str], steps: usize) -> Case {
    let sensor = |&node: &&str| Sensor { node: node.to_owned(), readings: "0".repeat(steps), ..Sensor::default() };
    Case {
        version: FORMAT_VERSION,
        title: None,
        step_s: None,
        nodes,
        pipes: Vec::new(),
        sensors: sensors.iter().map(sensor).collect(),
        fields: Fields::default(),
        method: None,
        solver: Settings::default(),
        epanet: None,
        detection_limit: None,
        calendar: None,
        remembered: None,
        samples: Vec::new(),
        unsampleable: Vec::new(),
        monitors: Vec::new(),
        litres_a_head: None,
        truth: Vec::new(),
        dosing: None,
        recorded: None,
    }
}

/// Mains that run left to right, with some cross streets, and a sensor at each corner on the right. The nodes have
/// letters, which no one will take for delays.
pub(super) fn streets(columns: u8, rows: u8, steps: usize, dice: &mut Dice) -> Case {
    let id = |column: u8, row: u8| char::from(b'A' + column * rows + row).to_string();
    let (mut nodes, mut pipes) = (Vec::new(), Vec::new());
    for (column, row) in (0..columns).flat_map(|column| (0..rows).map(move |row| (column, row))) {
        let (x, y) = (160.0 * f64::from(column), 160.0 * f64::from(rows - 1 - row));
        nodes.push(Node { id: id(column, row), x: Some(x), y: Some(y), ..Node::default() });
        let is_last = column + 1 == columns;
        if !is_last {
            pipes.push((id(column, row), id(column + 1, row)));
        }
        if row + 1 < rows {
            let (upper, lower) = (id(column, row), id(column, row + 1));
            // In the last column, the inner nodes drain to the corners.
            let (goes_up, goes_down) = match (is_last, dice.between(0, 2)) {
                (true, _) => (rows > 2 && row == 0, rows > 2 && row + 2 == rows),
                (false, roll) => (roll == 0, roll == 1),
            };
            if goes_up {
                pipes.push((lower, upper));
            } else if goes_down {
                pipes.push((upper, lower));
            }
        }
    }
    let pipe = |(from, to)| Pipe { from, to, delay: dice.between(1, 3), ..Pipe::default() };
    Case {
        pipes: pipes.into_iter().map(pipe).collect(),
        // The engine is told what the player is: sources are rare, the sensors do not err, and all was clean at first.
        fields: Fields::new(7.0, 4.0, 18.0),
        solver: Settings { look_back: Some(0), ..Settings::default() },
        ..watching(nodes, &[&id(columns - 1, 0), &id(columns - 1, rows - 1)], steps)
    }
}

/// Twelve hours of Net3, as a link holds a network: EPANET has yet to give it its other nodes and its pipes.
pub(super) fn town() -> Case {
    let sensors = ["117", "149", "167", "213", "253"];
    let nodes = sensors.iter().map(|&id| Node { id: id.to_owned(), ..Node::default() }).collect();
    Case {
        step_s: Some(900.0),
        method: Some(Method::Dilution),
        epanet: Some(Epanet { bundled: Some("net3-1".to_owned()), at_s: 6.0 * 3600.0, ..Epanet::default() }),
        ..watching(nodes, &sensors, 49)
    }
}
