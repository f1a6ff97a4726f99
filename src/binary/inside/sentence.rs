//! A message, a loop and a run, each in plain words.

use super::chance::Chance;
use super::graph::{FactorGraph, Role};
use super::rule::Working;
use super::tape::RunSweep;
use crate::words;

/// A message within this of one half says little, and one within this of 0 or 1 says much.
const MARGIN: f64 = 0.1;
/// How many sweeps at the end of a run are searched for a swing.
const LAST_SWEEPS: usize = 30;

pub fn of_message(graph: &FactorGraph, edge: usize, working: &Working) -> String {
    match graph.edges[edge].role {
        Role::Own => downwards(graph, edge, working),
        _ => format!("{}, so this {}.", grounds(graph, edge, working), conclusion(graph, edge, working.fresh)),
    }
}

fn downwards(graph: &FactorGraph, edge: usize, working: &Working) -> String {
    let cause = match working.likeliest.map(|edge| graph.edges[edge]) {
        None => "Nothing can contaminate this cell".to_owned(),
        Some(_) if working.caused.yes < MARGIN => "No cause is likely".to_owned(),
        Some(cause) if cause.role == Role::Source => "The likeliest cause is a pour here".to_owned(),
        Some(cause) => format!("The likeliest cause is water from {}", graph.cell_name(cause.variable)),
    };
    let state = match working.fresh.yes {
        ..0.25 => "probably was clean",
        ..0.75 => "may have been contaminated",
        _ => "probably was contaminated",
    };
    let (node, step) = graph.place(graph.edges[edge].rule);
    format!("{cause}{}, so judging from upstream alone, {node} {state} at {step}.", looseness(working))
}

fn looseness(working: &Working) -> &'static str {
    if working.broken.yes > MARGIN { ", though at this β the rule is often broken" } else { "" }
}

fn grounds(graph: &FactorGraph, edge: usize, working: &Working) -> String {
    let cell = graph.edges[edge].rule;
    let ((node, step), is_alarm) = (graph.place(cell), working.downstream.yes > 0.5);
    let state = if is_alarm { "contaminated" } else { "clean" };
    let heard = if graph.cells[cell].reading == Some(is_alarm) {
        format!("The sensor at {node} read {} at {step}", u8::from(is_alarm))
    } else if (working.downstream.yes - 0.5).abs() < MARGIN {
        return format!("The readings say little about {node} at {step}");
    } else {
        format!("Word from downstream is that {node} was {state} at {step}")
    };
    let rival = match working.caused.yes {
        _ if !is_alarm => "",
        ..MARGIN => ", and no other cause is likely",
        ..0.5 => ", but another cause may explain that",
        _ => ", but another cause probably explains that",
    };
    format!("{heard}{rival}{}", looseness(working))
}

/// A message weighs evidence and leaves out the receiver's prior, so it never says what is probable.
fn conclusion(graph: &FactorGraph, edge: usize, message: Chance) -> String {
    let (target, is_for) = (graph.edges[edge], message.yes > 0.5);
    let strength = match message.yes.min(message.no) {
        ..MARGIN => "strong",
        least if least < 0.5 - MARGIN => "some",
        _ => return format!("says little about {}", graph.variable_name(edge)),
    };
    let claim = if target.role == Role::Source {
        format!("node {} is {}a source", graph.id(target.variable), if is_for { "" } else { "not " })
    } else {
        let (node, step) = graph.place(target.variable);
        format!("{node} was {} at {step}", if is_for { "contaminated" } else { "clean" })
    };
    format!("is {strength} evidence that {claim}")
}

pub fn of_shape(loops: usize) -> String {
    let loops = match loops {
        0 => {
            return "This factor graph is a tree. No evidence can come back, so BP settles on the exact answer."
                .to_owned();
        }
        1 => "one loop".to_owned(),
        _ => format!("{loops} independent loops"),
    };
    format!("This factor graph has {loops}. Evidence can come back and be counted again, so BP may be wrong.")
}

/// What a rule hears on the edge by which a loop returns to it: at `first`, and `now` that its message is back.
pub fn of_echo(graph: &FactorGraph, edge: usize, first: Chance, now: Option<Chance>) -> String {
    let rule = graph.edges[edge].rule;
    let (listener, speaker) = (graph.cell_name(rule), graph.variable_name(edge));
    let opening = format!("The rule for {listener} first heard {first} from {speaker}.");
    let Some(now) = now else { return format!("{opening} Follow the loop to see what comes back.") };
    if first.to_string() == now.to_string() {
        return format!("{opening} Its own message has come back round the loop, but too faintly to change that.");
    }
    let is_only_reading = graph.cells.iter().enumerate().all(|(at, cell)| at == rule || cell.reading.is_none());
    let why = if is_only_reading {
        "There is no other reading: that is its own evidence, come back round the loop as if it were news."
    } else {
        "That includes its own message, come back round the loop as if it were news."
    };
    format!("{opening} Now it hears {now}. {why}")
}

pub fn of_outcome(graph: &FactorGraph, sweeps: &[RunSweep], converged: bool) -> String {
    let count = words::count(sweeps.len(), "sweep");
    if converged {
        return format!("Converged in {count}.");
    }
    let last = &sweeps[sweeps.len().saturating_sub(LAST_SWEEPS)..];
    let span = |node: usize| {
        let beliefs = || last.iter().map(|sweep| sweep.sources[node]);
        (node, beliefs().fold(1.0, f64::min), beliefs().fold(0.0, f64::max))
    };
    let widest = graph.cells.iter().map(|cell| span(cell.node)).max_by(|a, b| (a.2 - a.1).total_cmp(&(b.2 - b.1)));
    let swing = widest.filter(|&(_, low, high)| high - low > 0.02).map(|(node, low, high)| {
        format!(" Node {} still moves between {} and {}.", graph.id(node), words::percent(low), words::percent(high))
    });
    format!("Not converged after {count}.{}", swing.unwrap_or_default())
}
