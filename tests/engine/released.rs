//! A program written against the first release, which must go on compiling. Never edit it: add to it.

use std::fmt::Debug;
use std::ops::Range;

use headwater::*;
use serde::{Serialize, de::DeserializeOwned};

/// Requires each of a struct's fields to be public, and of its type.
macro_rules! fields {
    ($($name:ty { $($field:ident: $kind:ty),* })*) => {
        $(let _ = |value: $name| { $(let _: $kind = value.$field;)* };)*
    };
}

/// Requires each type to have the traits.
macro_rules! traits {
    ($(($($bound:tt)*): $($name:ty),*;)*) => {
        $({
            fn has<T: Debug + Clone + Send + Sync + Unpin + $($bound)*>() {}
            $(has::<$name>();)*
        })*
    };
}

#[allow(clippy::type_complexity, reason = "each signature is spelt out")]
const _: fn() = || {
    let _: fn(&Case) -> Result<Posterior> = locate;
    let _: fn(&Case) -> Result<BpTrace> = trace_bp;
    let _: fn(&Case, &[Spill]) -> Result<Plume> = spread;
    let _: fn(&str) -> Result<String> = parse_pattern;
    let _: fn(&str) -> Result<f64> = parse_time;
    let _: fn(&str, &Case, &ReadingsOptions) -> Result<ReadingsImport> = read_readings;
    let _: fn(Hydraulics, usize, Range<f64>, &[(usize, f64)], f64) -> Result<Vec<f32>> = spill_fractions;
    let _: [fn(usize) -> Result<()>; 2] = [limits::check_file_size, Hydraulics::check_size];

    let _: [fn(&str) -> Result<Case>; 2] = [Case::from_json, Case::from_link];
    let _: fn(&str) -> Result<(Case, Vec<String>)> = Case::from_json_with_warnings;
    let _ = |case: &Case| -> (String, Result<String>, bool, Result<()>) {
        (case.to_json(), case.to_link(), case.needs_hydraulics(), case.validate())
    };
    let _ = |case: &Case| -> (usize, Option<f64>, f64, usize) {
        (case.steps(), case.time_of(0_i32), case.horizon_s(), case.positives())
    };
    let _: fn(&Case, &Case) -> Result<Case> = Case::with_readings_of;
    let _: fn(&Case, f64) -> Result<Case> = Case::with_step;
    let _: fn(&Case, &[Spill], Sensing, Option<&[Vec<f64>]>) -> Result<Case> = Case::simulated;
    let _: fn(&Node) -> bool = Node::is_candidate;
    let _ = |sensor: &Sensor| -> Vec<(i32, bool)> { sensor.known().collect() };
    let _: fn(&Fields) -> Result<()> = Fields::validate;
    let _: fn(Method) -> &'static str = Method::name;
    let _: fn(&Explanation) -> Vec<usize> = Explanation::source_nodes;
    let _: fn(&Posterior, &Case) -> String = Posterior::to_csv;

    let _: fn(&str) -> Result<InpFile> = InpFile::parse;
    let _: fn(&InpFile) -> &str = InpFile::epanet_text;
    let _: fn(&InpFile) -> &[String] = InpFile::warnings;
    let _: fn(&InpFile, &str) -> Case = InpFile::outline;
    let _: fn(&InpFile, &str, &str) -> Error = InpFile::explain_failure;
    let _: fn(InpFile, EpanetRun) -> Result<Hydraulics> = Hydraulics::new;
    let _: fn(&Hydraulics, Case) -> Result<NetworkImport> = Hydraulics::direct;

    let _: fn(Case) -> Result<Solver> = Solver::new;
    let _: fn(Case, Hydraulics) -> Result<Solver> = Solver::with_hydraulics;
    let _: fn(&Solver) -> &Case = Solver::case;
    let _: fn(&mut Solver, Fields) -> Result<()> = Solver::set_fields;
    let _: [fn(&mut Solver) -> bool; 2] = [Solver::preview, Solver::advance];
    let _: fn(&mut Solver) -> Posterior = Solver::finish;
    let _ = |solver: &Solver| -> (f64, Posterior, Review, Vec<CellPosterior>, Timeline) {
        (solver.progress(), solver.posterior(), solver.review(), solver.cells_of(0_usize), solver.timeline())
    };
    let _: fn(&Solver, i32, usize) -> Result<Outlook> = Solver::outlook;

    use limits::*;
    let _: [usize; 7] = [FILE_BYTES, LINK_BYTES, NETWORK_LINES, NODES, PIPES, SENSORS, STEPS];
    let _: [usize; 6] = [READINGS, ROWS, FLOWS, CELLS, TRACED_READINGS, CREWS];
    let _: ([u32; 3], f64) = ([DELAY, SWEEPS, FORMAT_VERSION], FIELD);

    fields! {
        Case {
            version: u32, title: Option<String>, step_s: Option<f64>, nodes: Vec<Node>, pipes: Vec<Pipe>,
            sensors: Vec<Sensor>, fields: Fields, method: Option<Method>, solver: Settings, epanet: Option<Epanet>,
            detection_limit: Option<f64>, truth: Vec<Spill>
        }
        Node { id: String, x: Option<f64>, y: Option<f64>, candidate: Option<bool>, kind: Option<NodeKind> }
        Pipe { from: String, to: String, delay: u32, via: Vec<[f64; 2]> }
        Sensor { node: String, readings: String, concentrations: Vec<Option<f64>> }
        Settings { look_back: Option<u32>, max_sweeps: Option<u32>, tolerance: Option<f64>, still_running: Option<bool> }
        Epanet { inp: Option<String>, bundled: Option<String>, at_s: f64, first_step_s: f64, still_pipes: Vec<Pipe> }
        ReadingsOptions {
            step_s: Option<f64>, start: Option<String>, threshold: Option<f64>, date_order: Option<DateOrder>,
            decimal_mark: Option<DecimalMark>
        }
        ReadingsImport { case: Case, summary: Vec<String>, warnings: Vec<String>, preview: Vec<SampleRow> }
        SampleRow { line: usize, node: String, time_text: String, time_s: f64, value_text: String, positive: Option<bool> }
        NetworkImport { case: Case, summary: Vec<String>, warnings: Vec<String> }
        Posterior {
            method: Method, probabilities: Vec<Option<f64>>, raw: Vec<Option<f64>>, groups: Vec<Group>,
            credible_set: Vec<usize>, verdict: Verdict, converged: bool, sweeps: usize, residuals: Vec<f32>,
            cells: usize, look_back: Option<u32>
        }
        Group { nodes: Vec<usize>, probability: f64 }
        Verdict { finding: Finding, groups: Vec<usize>, label: String, sentence: String }
        Review {
            other: Option<Posterior>, explanations: Vec<Explanation>, exhaustive: bool, warnings: Vec<String>,
            advice: Option<String>, predicted: Vec<Vec<f32>>
        }
        Explanation {
            sources: Vec<Source>, disbelieved: Vec<Disbelief>, pours: usize, mismatches: usize, multiples: [f64; 3],
            source_cost: f64, pour_cost: f64, mismatch_cost: f64, timing_cost: f64, cost: f64, sentence: String
        }
        Source { nodes: Vec<usize>, steps: Vec<Range<i32>> }
        Disbelief { sensor: usize, steps: Range<i32> }
        Outlook { step: i32, contaminated: Vec<f32>, samples: Vec<Suggestion>, ranking: Vec<Suggestion> }
        Suggestion { node: usize, positive: f64, bits: f64 }
        CellPosterior { step: i32, contaminated: f32, would_pour: f32, pours: f32 }
        Timeline {
            nodes: Vec<usize>, first_step: i32, steps_per_column: usize, columns: usize, contaminated: Vec<f32>,
            pours: Vec<f32>
        }
        Plume { readings: Vec<String>, timeline: Timeline, explanation: Explanation }
        BpTrace { cells: Vec<TraceCell>, sweeps: Vec<TraceSweep>, converged: bool }
        TraceCell { node: usize, step: i32, parents: Vec<usize>, reading: Option<bool> }
        TraceSweep { residual: f64, sources: Vec<f64>, contaminated: Vec<f32>, would_pour: Vec<f32> }
    }

    traits! {
        (PartialEq + Serialize + DeserializeOwned): Case, Spill;
        (PartialEq + Serialize + DeserializeOwned + Default): Node, Pipe, Sensor, Epanet;
        (PartialEq + Serialize + DeserializeOwned + Default + Copy): Fields, Method, Settings;
        (PartialEq + DeserializeOwned + Default): ReadingsOptions;
        (PartialEq + DeserializeOwned + Copy): Sensing, DateOrder, DecimalMark, NodeKind;
        (PartialEq + Serialize): Posterior, Group, Verdict, Explanation, Source, Disbelief;
        (PartialEq + Serialize + Copy): Suggestion, CellPosterior;
        (Eq + Serialize + Copy): Finding, Question, Method, NodeKind;
        (Serialize): Review, Outlook, Timeline, Plume, BpTrace, ReadingsImport, SampleRow, NetworkImport;
        (DeserializeOwned + Default): EpanetRun;
        (PartialEq + std::error::Error): Error;
        (Sized): InpFile, Hydraulics;
    }

    // These may be written and matched whole, so they can gain nothing.
    let _ = |Fields { source_cost, pour_cost, mismatch_cost, violation_cost }| -> [f64; 4] {
        [source_cost, pour_cost, mismatch_cost, violation_cost]
    };
    let _ = EpanetRun {
        flow_units: 0_usize,
        node_types: vec![0_u8],
        lengths: vec![0_f64],
        diameters: vec![0_f64],
        times: vec![0_f64],
        flows: vec![0_f32],
        tank_volumes: vec![0_f64],
        report: String::new(),
    };
    let _ = |(NodeKind::Junction | NodeKind::Reservoir | NodeKind::Tank)| ();
    let _ = |(DateOrder::Dmy | DateOrder::Mdy), (DecimalMark::Point | DecimalMark::Comma)| ();

    let _ = [Finding::NoReadings, Finding::Clean, Finding::NoSource, Finding::Unclear, Finding::Sources];
    let _ = [Question::Start, Question::Threshold, Question::DateOrder, Question::DecimalMark];
    let _ = [
        Error::Invalid(String::new()),
        Error::Line { number: 0_usize, text: String::new(), cause: String::new() },
        Error::TooLarge(String::new()),
        Error::Unsettled { question: Question::Start, message: String::new() },
        Error::Halted { solved_until_s: Some(0_f64), message: String::new() },
        Error::DamagedLink(""),
        Error::NewerVersion(0_u64),
    ];
};

#[test]
fn a_program_of_the_first_release_simulates_a_spill_and_finds_it() -> Result<()> {
    const FIELDS: Fields = Fields::new(4.0, 2.0, 8.0);
    let blank = Case::from_json(include_str!("../fixtures/v1/four-nodes.json"))?;
    let spills = [Spill { node: "1".to_owned(), start: 0_i32, length: 1_u32 }];
    let sensing = Sensing { detection_limit: 0_f64, error_rate: 0_f64, seed: 1_u32 };
    let mut case = Case::from_link(&blank.simulated(&spills, sensing, None)?.to_link()?)?;
    assert_eq!(case.sensors[0].readings, spread(&case, &spills)?.readings[0]);
    for method in [Method::Bp, Method::Exact] {
        (case.method, case.fields) = (Some(method), FIELDS);
        let posterior = Solver::new(case.clone())?.finish();
        assert_eq!((posterior.verdict.finding, posterior.verdict.label.as_str()), (Finding::Sources, "1"));
    }
    case.method = Some(Method::Dilution);
    assert!(matches!(locate(&case), Err(Error::Invalid(_))));
    Ok(())
}
