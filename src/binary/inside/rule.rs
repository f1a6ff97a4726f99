//! The sum that gives a message, written out with its numbers.

use serde::Serialize;

use super::chance::Chance;
use super::graph::{FactorGraph, Role};
use super::tape::{Sent, Tape};
use crate::case::Fields;

/// A rule that is broken less often than this is shown as unbreakable, since no digit on show would differ.
const NEGLIGIBLE: f64 = 1e-12;

/// One step of working.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct RuleLine {
    /// What it finds, in words.
    pub label: String,
    /// Such as "1 − (1 − 2%) × (1 − 40%)". Empty where there is nothing to work out.
    pub sum: String,
    /// Such as "41.2%".
    pub result: String,
}

/// How a rule arrived at one message.
pub struct Working {
    pub lines: Vec<RuleLine>,
    /// What the rule heard from its own cell.
    pub downstream: Chance,
    /// That the cell is contaminated, by any cause but the message's receiver.
    pub caused: Chance,
    /// The edge of the likeliest such cause.
    pub likeliest: Option<usize>,
    /// That the rule is broken.
    pub broken: Chance,
    /// The message before damping.
    pub fresh: Chance,
}

pub fn pour_prior(fields: &Fields) -> Chance {
    Chance::from_odds((-fields.pour_cost).exp())
}

impl Working {
    pub fn new(graph: &FactorGraph, tape: &Tape, fields: &Fields, sent: &Sent) -> Self {
        let (target, pour) = (graph.edges[sent.edge], pour_prior(fields));
        let heard: Vec<_> = tape.heard(graph, sent).iter().map(|&odds| Chance::from_odds(odds)).collect();
        let inputs = graph.spans[target.rule].clone().zip(&heard).skip(1).filter(|&(edge, _)| edge != sent.edge);
        let causes: Vec<_> = inputs
            .map(|(edge, &chance)| match graph.edges[edge].role {
                Role::Source => (edge, chance.and(pour), format!("{chance} × {pour}")),
                _ => (edge, chance, chance.to_string()),
            })
            .collect();
        let mut working = Self {
            lines: Vec::new(),
            downstream: heard[0],
            caused: causes.iter().fold(Chance::NEVER, |any, cause| any.or(cause.1)),
            likeliest: causes.iter().max_by(|one, other| one.1.yes.total_cmp(&other.1.yes)).map(|cause| cause.0),
            broken: Chance::from_odds((-fields.violation_cost).exp()),
            fresh: Chance::NEVER,
        };
        let any = match &causes[..] {
            [] => String::new(),
            [(edge, _, sum)] => {
                if graph.edges[*edge].role == Role::Source {
                    sum.clone()
                } else {
                    String::new()
                }
            }
            _ => format!(
                "1 − {}",
                causes.iter().map(|cause| format!("(1 − {})", cause.2)).collect::<Vec<_>>().join(" × ")
            ),
        };
        working.fresh = if target.role == Role::Own {
            let caused = working.line("Chance of some cause", any, working.caused);
            working.loosened(caused)
        } else {
            working.line("Chance of another cause", any, working.caused);
            working.weigh(target.role, pour)
        };
        if sent.damping > 0.0 {
            let (kept, old) = (Chance { yes: sent.damping, no: 1.0 - sent.damping }, Chance::from_odds(sent.old));
            working.mean("Damped with the last message", kept, old, working.fresh);
        }
        working
    }

    /// The message upstream: how well each value of the receiver fits what is heard from downstream.
    fn weigh(&mut self, role: Role, pour: Chance) -> Chance {
        let (heard, other) = (self.loosened(self.downstream), self.caused);
        let (if_so, if_not) = if role == Role::Source {
            let caused =
                self.line("Of any cause, if a source", format!("1 − {} × {}", other.not(), pour.not()), other.or(pour));
            (self.mean("Fit if it is a source", caused, heard, heard.not()), "Fit if it is not")
        } else {
            (self.line("Fit if it is contaminated", String::new(), heard), "Fit if it is clean")
        };
        let if_not = self.mean(if_not, other, heard, heard.not());
        self.line(
            "Share of the fit",
            format!("{if_so} ÷ ({if_so} + {if_not})"),
            Chance::from_odds(if_so.yes / if_not.yes),
        )
    }

    /// Allows for the cell breaking its rule.
    fn loosened(&mut self, chance: Chance) -> Chance {
        if self.broken.yes < NEGLIGIBLE {
            return self.broken.choose(chance.not(), chance);
        }
        self.mean("Allowing for a broken rule, β", self.broken, chance.not(), chance)
    }

    fn mean(&mut self, label: &str, weight: Chance, if_so: Chance, if_not: Chance) -> Chance {
        self.line(label, format!("{weight} × {if_so} + {} × {if_not}", weight.not()), weight.choose(if_so, if_not))
    }

    fn line(&mut self, label: &str, sum: String, result: Chance) -> Chance {
        self.lines.push(RuleLine { label: label.to_owned(), sum, result: result.to_string() });
        result
    }
}
