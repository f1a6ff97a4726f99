//! The files that take an answer to someone else: a report, GeoJSON and CSV.

mod geojson;
mod report;

use serde_json::{Value, json};

use super::onset::Onset;
use super::spread::{Spread, Spreading};
use crate::answer::Posterior;
use crate::case::{Case, Method};
use crate::error::Result;
use crate::solver::Solver;

/// What the dilution method adds for a node, in the CSV and the GeoJSON alike.
const COLUMNS: [&str; 12] = [
    "reached",
    "exposure",
    "reached_ahead",
    "arrival_early_s",
    "arrival_s",
    "arrival_late_s",
    "demand_lps",
    "start_early_s",
    "start_s",
    "start_late_s",
    "still_running",
    "is_unconfirmed",
];

/// A settled answer, with what follows from it.
pub struct Handover {
    case: Case,
    answer: Posterior,
    /// These two are absent unless the answer points at a spill.
    onset: Option<Onset>,
    spread: Option<Spread>,
}

impl Handover {
    /// `case` is the solver's, or differs from it only in what no answer depends on, such as its title and its log.
    pub fn new(solver: &Solver, case: Case) -> Result<Self> {
        solver.check_alike(&case)?;
        solver.refusal().map_or(Ok(()), Err)?;
        let answer = solver.posterior();
        Ok(Self { case, onset: solver.onset().filter(|_| answer.is_alarm()), answer, spread: None })
    }

    /// Finishes the spread of the same answer, and adds it.
    pub fn add_spread(&mut self, spreading: &mut Spreading) -> Result<()> {
        if self.answer.is_alarm() {
            self.spread = Some(spreading.finish(&self.case)?).filter(|spread| spread.is_followed);
        }
        Ok(())
    }

    /// As [`Posterior::to_csv`], with the times and the spread at the end if the method is dilution.
    pub fn csv(&self) -> String {
        if self.answer.method != Method::Dilution {
            return self.answer.to_csv(&self.case);
        }
        let cell = |value: Value| match value {
            Value::Null => ",".to_owned(),
            Value::String(word) => format!(",{word}"),
            number => format!(",{number}"),
        };
        let headings = COLUMNS.map(|name| format!(",{name}")).concat();
        self.answer.to_wider_csv(&self.case, &headings, &|node| self.figures(node).map(cell).concat())
    }

    /// A node's value for each of the columns.
    fn figures(&self, node: usize) -> [Value; COLUMNS.len()] {
        let (spread, timing) = (self.spread.as_ref(), self.onset.as_ref().and_then(|onset| onset.by_node[node]));
        let rounded = |number: f64| (number * 1e4).round() / 1e4;
        let of = |values: fn(&Spread) -> &Vec<f32>| json!(spread.map(|spread| rounded(values(spread)[node].into())));
        let arrival = |at: usize| json!(spread.and_then(|spread| Some(spread.arrival_s[node]?[at] as i64)));
        let start = |at: usize| json!(timing.map(|timing| timing.start_s[at] as i64));
        [
            of(|spread| &spread.reached),
            json!(spread.map(|spread| spread.exposure[node].name())),
            of(|spread| &spread.reached_ahead),
            arrival(0),
            arrival(1),
            arrival(2),
            of(|spread| &spread.demand_lps),
            start(0),
            start(1),
            start(2),
            json!(timing.map(|timing| rounded(timing.still_running))),
            json!(self.answer.assumes_spill()),
        ]
    }
}
