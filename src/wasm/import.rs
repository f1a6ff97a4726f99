//! What only imported files and simulations need. The page loads it on demand, with EPANET.

use wasm_bindgen::prelude::*;

use super::convert::{Outcome, from_js, to_js_by_json};
use super::{Session, opened};
use crate::case::{Case, Spill};
use crate::flow::{EpanetRun, Hydraulics};
use crate::import::InpFile;
use crate::solver::Solver;

/// Reads a typed time as seconds.
#[wasm_bindgen(js_name = parseTime)]
pub fn parse_time(text: &str) -> Outcome<f64> {
    Ok(crate::import::parse_time(text)?)
}

/// Refuses a hydraulic run that holds too many flows.
#[wasm_bindgen(js_name = checkFlowCount)]
pub fn check_flow_count(flows: f64) -> Outcome<()> {
    Ok(Hydraulics::check_size(flows as usize)?)
}

/// Replaces a case's sensors with those of a readings file.
#[wasm_bindgen(js_name = readReadings, unchecked_return_type = "ReadingsImport")]
pub fn read_readings(
    text: &str,
    case_json: &str,
    #[wasm_bindgen(unchecked_param_type = "ReadingsOptions")] options: JsValue,
) -> Outcome {
    to_js_by_json(&crate::import::read_readings(text, &Case::from_json(case_json)?, &from_js(options)?)?)
}

/// What there is to show of a readings file beside a question about it.
#[wasm_bindgen(js_name = surveyReadings, unchecked_return_type = "Survey")]
pub fn survey_readings(
    text: &str,
    case_json: &str,
    #[wasm_bindgen(unchecked_param_type = "ReadingsOptions")] options: JsValue,
) -> Outcome {
    to_js_by_json(&crate::import::survey_readings(text, &Case::from_json(case_json)?, &from_js(options)?)?)
}

/// Reads a file that matches the names of sites to nodes.
#[wasm_bindgen(js_name = readSites, unchecked_return_type = "SiteMatch[]")]
pub fn read_sites(text: &str, case_json: &str) -> Outcome {
    to_js_by_json(&crate::import::read_sites(text, &Case::from_json(case_json)?)?)
}

/// The sheets of an Excel workbook, as CSV.
#[wasm_bindgen(js_name = readWorkbook, unchecked_return_type = "Sheet[]")]
pub fn read_workbook(bytes: &[u8]) -> Outcome {
    to_js_by_json(&crate::import::read_workbook(bytes)?)
}

/// The position of the sheet that holds the readings.
#[wasm_bindgen(js_name = chooseSheet)]
pub fn choose_sheet(
    #[wasm_bindgen(unchecked_param_type = "Sheet[]")] sheets: JsValue,
    case_json: &str,
    #[wasm_bindgen(unchecked_param_type = "ReadingsOptions")] options: JsValue,
) -> Outcome<usize> {
    Ok(crate::import::choose_sheet(
        &from_js::<Vec<crate::import::Sheet>>(sheets)?,
        &Case::from_json(case_json)?,
        &from_js(options)?,
    )?)
}

/// The model time of a moment that is typed as the case shows its times.
#[wasm_bindgen(js_name = parseMoment)]
pub fn parse_moment(text: &str, case_json: &str) -> Outcome<f64> {
    Ok(crate::import::parse_moment(text, &Case::from_json(case_json)?)?)
}

/// A model time in words, by the wall clock if the case's readings were.
#[wasm_bindgen(js_name = describeTime)]
pub fn describe_time(model_s: f64, case_json: &str) -> Outcome<String> {
    Ok(Case::from_json(case_json)?.describe_time(model_s))
}

/// A case with another's readings added to its own.
#[wasm_bindgen(js_name = withReadingsOf, unchecked_return_type = "Case")]
pub fn with_readings_of(case_json: &str, other_json: &str) -> Outcome {
    to_js_by_json(&Case::from_json(case_json)?.with_readings_of(&Case::from_json(other_json)?)?)
}

/// An imported case on another step.
#[wasm_bindgen(js_name = withStep, unchecked_return_type = "Case")]
pub fn with_step(case_json: &str, step_s: f64) -> Outcome {
    to_js_by_json(&Case::from_json(case_json)?.with_step(step_s)?)
}

/// A case whose readings come from simulated spills: from concentrations if given, or else from the binary spread.
#[wasm_bindgen(unchecked_return_type = "Case")]
pub fn simulated(
    case_json: &str,
    #[wasm_bindgen(unchecked_param_type = "Spill[]")] spills: JsValue,
    #[wasm_bindgen(unchecked_param_type = "Sensing")] sensing: JsValue,
    #[wasm_bindgen(unchecked_param_type = "number[][] | null")] concentrations: JsValue,
) -> Outcome {
    let (spills, concentrations): (Vec<Spill>, Option<Vec<Vec<f64>>>) = (from_js(spills)?, from_js(concentrations)?);
    to_js_by_json(&Case::from_json(case_json)?.simulated(&spills, from_js(sensing)?, concentrations.as_deref())?)
}

/// A spill that the case's sensors should notice within `steps`, or null if there is no sensor.
#[wasm_bindgen(js_name = noticeableSpill, unchecked_return_type = "Spill | null")]
pub fn noticeable_spill(case_json: &str, steps: u32) -> Outcome {
    to_js_by_json(&crate::binary::noticeable_spill(&Case::from_json(case_json)?, steps)?)
}

/// The model time up to which the dilution method needs a case's flows.
#[wasm_bindgen]
pub fn horizon(case_json: &str) -> Outcome<f64> {
    Ok(Case::from_json(case_json)?.horizon_s())
}

/// EPANET, from a function that runs it and throws if it cannot.
pub(super) fn running(solve: js_sys::Function) -> impl FnMut(&str, f64) -> Option<EpanetRun> {
    move |text, until_s| from_js(solve.call2(&JsValue::NULL, &text.into(), &until_s.into()).ok()?).ok()
}

/// An `.inp` file that has been read and checked.
#[wasm_bindgen]
pub struct Network(pub(super) InpFile);

#[wasm_bindgen]
impl Network {
    /// Reads a file's decoded text.
    #[wasm_bindgen(constructor)]
    pub fn new(text: &str) -> Outcome<Network> {
        Ok(Self(InpFile::parse(text)?))
    }

    /// The text to give EPANET.
    #[wasm_bindgen(js_name = epanetText)]
    pub fn epanet_text(&self) -> String {
        self.0.epanet_text().to_owned()
    }

    /// What the model says of its own clock.
    #[wasm_bindgen(unchecked_return_type = "ModelTimes")]
    pub fn times(&self) -> Outcome {
        to_js_by_json(&self.0.times())
    }

    /// A case with the network's nodes, and as yet no pipes or sensors.
    #[wasm_bindgen(unchecked_return_type = "OpenedCase")]
    pub fn outline(&self, title: &str) -> Outcome {
        opened(self.0.outline(title), self.0.warnings().to_vec())
    }

    /// The problem behind EPANET's refusal of the file.
    #[wasm_bindgen(js_name = explainFailure, unchecked_return_type = "Error & Problem")]
    pub fn explain_failure(&self, message: &str, report: &str) -> JsValue {
        self.0.explain_failure(message, report).into()
    }

    /// Gives an imported case its pipes, from EPANET's flows.
    #[wasm_bindgen(unchecked_return_type = "NetworkImport")]
    pub fn direct(&self, case_json: &str, #[wasm_bindgen(unchecked_param_type = "EpanetRun")] run: JsValue) -> Outcome {
        to_js_by_json(&self.hydraulics(run)?.direct(Case::from_json(case_json)?)?)
    }

    /// Refuses a model time that EPANET's run did not reach.
    #[wasm_bindgen(js_name = checkSolved)]
    pub fn check_solved(
        &self,
        #[wasm_bindgen(unchecked_param_type = "EpanetRun")] run: JsValue,
        time_s: f64,
    ) -> Outcome<()> {
        Ok(self.hydraulics(run)?.check_solved(time_s)?)
    }

    /// Prepares to solve a case by the dilution method. The run must reach `horizon(case)`. `solve` runs
    /// EPANET on a disturbed copy, and throws if it cannot.
    #[wasm_bindgen(js_name = dilutionSession)]
    pub fn dilution_session(
        &self,
        case_json: &str,
        #[wasm_bindgen(unchecked_param_type = "EpanetRun")] run: JsValue,
        #[wasm_bindgen(unchecked_param_type = "(text: string, untilS: number) => EpanetRun")] solve: js_sys::Function,
    ) -> Outcome<Session> {
        Ok(Session(Solver::with_epanet(Case::from_json(case_json)?, self.hydraulics(run)?, running(solve))?))
    }

    /// The dilution model's transport alone: the share of the water at `node`, at each of `times`, that left `source`
    /// from `start_s` until `end_s`.
    #[wasm_bindgen(js_name = spillFractions)]
    pub fn spill_fractions(
        &self,
        #[wasm_bindgen(unchecked_param_type = "EpanetRun")] run: JsValue,
        source: usize,
        start_s: f64,
        end_s: f64,
        node: usize,
        times: &[f64],
    ) -> Outcome<Vec<f32>> {
        let places: Vec<_> = times.iter().map(|&time| (node, time)).collect();
        let step_s = times.get(1).map_or(60.0, |second| second - times[0]);
        Ok(crate::dilution::spill_fractions(self.hydraulics(run)?, source, start_s..end_s, &places, step_s)?)
    }

    pub(super) fn hydraulics(&self, run: JsValue) -> Outcome<Hydraulics> {
        Ok(Hydraulics::new(self.0.clone(), from_js::<EpanetRun>(run)?)?)
    }
}
