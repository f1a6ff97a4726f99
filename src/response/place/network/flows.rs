//! The flows that the table's spills travel in.

use super::assumptions::{DAY_S, HORIZON_S, STEP_S, STRIDE, disturbance};
use crate::case::Case;
use crate::dice::Dice;
use crate::dilution::RunEpanet;
use crate::error::{Result, refuse};
use crate::flow::Hydraulics;
use crate::words;

/// The model time up to which flows are needed.
pub const SPAN_S: f64 = DAY_S + HORIZON_S;
/// Hydraulics that halt sooner than this leave no room for a spill to start and travel.
const SHORTEST_SPAN_S: f64 = 4.0 * 3600.0;
/// Readings are traced a little past the span.
const MARGIN_S: f64 = STRIDE as f64 * STEP_S;
const ADVICE: &str = "Raise Trials in [OPTIONS], or set Unbalanced Continue.";

pub struct Flows {
    pub hydraulics: Hydraulics,
    pub span_s: f64,
    /// Which flows they are, to follow "spills in".
    pub name: String,
    pub warnings: Vec<String>,
}

impl Flows {
    /// Those of a copy with unsteady demands, if the case doubts its model and EPANET can solve one.
    pub fn new(case: &Case, model: Hydraulics, run_epanet: Option<RunEpanet>) -> Result<Self> {
        let mut flows = Self::of_model(case, model)?;
        let Some((by, mut run_epanet)) = disturbance(case.solver.trust.unwrap_or_default()).zip(run_epanet) else {
            return Ok(flows);
        };
        let mut dice = Dice::new(case.solver.seed.unwrap_or(0), "placement's copy");
        match flows.hydraulics.disturbed(&by, &mut dice, |text| run_epanet(text, flows.span_s)) {
            Some(copy) if copy.check_solved(flows.span_s).is_ok() => {
                let error = words::decimal(100.0 * by.hourly);
                (flows.hydraulics, flows.name) = (copy, format!("flows whose demands stray by about {error}%"));
            }
            _ => flows.warnings.push(format!(
                "EPANET failed with disturbed demands, so these places may lean too much on the model's own flows. {ADVICE}"
            )),
        }
        Ok(flows)
    }

    fn of_model(case: &Case, hydraulics: Hydraulics) -> Result<Self> {
        if hydraulics.kinds.len() != case.nodes.len() {
            refuse!("These flows are of another network than the case's.");
        }
        let span_s = hydraulics.halted_at.map_or(SPAN_S, |halt| (halt - MARGIN_S).min(SPAN_S));
        let mut warnings = hydraulics.warnings.clone();
        if let Some(halt) = hydraulics.halted_at.filter(|_| span_s < SPAN_S) {
            let halt = words::clock(halt);
            if span_s < SHORTEST_SPAN_S {
                refuse!("The hydraulics did not balance at {halt}, which is too soon to follow spills. {ADVICE}");
            }
            warnings.push(format!("The hydraulics stop at {halt}, so spills are followed only until then. {ADVICE}"));
        }
        if (0..hydraulics.times.len()).all(|period| hydraulics.flows_in(period).iter().all(|&flow| flow == 0.0)) {
            refuse!(
                "No water flows in this network, so no sensor would see a spill. Check its demands and closed pipes."
            );
        }
        Ok(Self { hydraulics, span_s, name: "the model's own flows".to_owned(), warnings })
    }
}
