//! The dilution model as a method of the [`Solver`](crate::Solver).

use std::cell::RefCell;

use super::assumptions::{LEVELS, REFERENCE};
use super::evidence::align::Misfit;
use super::evidence::concentration::measured_pulses;
use super::evidence::record::{Record, Window, grain};
use super::evidence::{Evidence, Hypothesis, Scorer};
use super::search::scan::Scan;
use super::telling::sampling::Trials;
use super::telling::{forecast, review, twins};
use super::transport::Transport;
use super::transport::water::{Place, Water};
use super::weigh::{Findings, Pair, Weighing, Weights};
use crate::answer::{Beliefs, CellPosterior, Outlook, Posterior, Review, Timeline, TimelineBuilder, how_to_settle};
use crate::error::refuse;
use crate::solver::Inference;
use crate::sort::sort_by;
use crate::{Case, Fields, Hydraulics, Method, Result, limits, words};

/// A second source is looked for when the best single one leaves a run of this many positives unexplained.
const UNEXPLAINED_RUN: usize = 3;
/// Positives that it would explain at twice its strength do not count, since they hover at the detection limit.
const NEAR_MISS: u8 = 4;
/// Beside a second source, the first is sought again among this many nodes: those that did best alone.
const MOST_RECONSIDERED: usize = 300;
/// Stories drawn from the posterior, to choose samples by and to draw timelines by.
const SAMPLING_STORIES: usize = 600;
const TIMELINE_STORIES: usize = 60;
/// A sample is suggested to confirm an alarm if it would be positive this often.
const WORTH_SAMPLING: f32 = 0.25;
/// A timeline traces about this many places.
const TIMELINE_PLACES: usize = 16_000;

pub struct DilutionInference {
    water: Water,
    evidence: Evidence,
    is_candidate: Vec<bool>,
    has_sensor: Vec<bool>,
    /// The scan under way, and the hypotheses of those before it: one source, a second beside it, and the first again.
    scan: Option<Scan>,
    scanned: Vec<Vec<Hypothesis>>,
    /// Set once the scans are over.
    findings: Option<Findings>,
    twins: Vec<Vec<usize>>,
    weighing: Weighing,
    warnings: Vec<String>,
    /// The last places traced for a forecast. They do not depend on the fields.
    probes: RefCell<Option<(Vec<Place>, Transport)>>,
}

impl DilutionInference {
    pub fn new(case: &Case, hydraulics: Hydraulics) -> Result<Self> {
        if !case.nodes.iter().map(|node| &node.id).eq(hydraulics.network.nodes.iter().map(|node| &node.id)) {
            refuse!("The case's nodes are not those of its EPANET model. Import the network again.");
        }
        let window = Window::new(case);
        let mut warnings = hydraulics.warnings.clone();
        let until = hydraulics.halted_at.unwrap_or(f64::INFINITY);
        hydraulics.check_solved(window.first_step)?;
        if until < window.earliest + f64::from(window.end) {
            let halt = words::clock(until);
            warnings.push(format!("The hydraulics did not balance at {halt}, and EPANET stopped there. Only the readings from 0:00 to {halt} are used."));
        }
        let (records, places) = Record::all(case, &window, until)?;
        let mut has_sensor = vec![false; case.nodes.len()];
        places.iter().for_each(|place| has_sensor[place.node] = true);
        let water = Water::new(hydraulics, window.earliest, grain(window.step_s));
        Ok(Self {
            evidence: Evidence {
                window,
                records,
                transport: Transport::new(&water, places, window.step_s, Default::default()),
            },
            water,
            is_candidate: case.nodes.iter().map(crate::Node::is_candidate).collect(),
            has_sensor,
            scan: None,
            scanned: Vec::new(),
            findings: None,
            twins: Vec::new(),
            weighing: Weighing::default(),
            warnings,
            probes: RefCell::new(None),
        })
    }

    fn is_suspect(&self, node: usize) -> bool {
        self.is_candidate[node] && self.evidence.transport.sees(node)
    }

    fn scorer(&self, case: &Case, beside: Option<&Hypothesis>) -> Scorer {
        Scorer::new(&self.evidence, measured_pulses(case, &self.evidence.records), beside)
    }

    /// Starts the next scan, or concludes if none is called for.
    fn next_scan(&mut self, case: &Case) {
        let best = self.scanned.last().and_then(|list| Some(list[Weights::new(list, &REFERENCE).best()?]));
        let is_called_for = match (self.scanned.len(), &best) {
            (0, _) => true,
            (1, Some(best)) => self.leaves_a_pulse(best),
            (2, Some(_)) => self.second_source_helps(),
            _ => false,
        };
        if is_called_for {
            self.scan = Some(Scan::new(&self.evidence, self.scorer(case, best.as_ref()), self.suspects().into_iter()));
        } else {
            self.conclude(case);
        }
    }

    /// The nodes that the next scan tries.
    fn suspects(&self) -> Vec<usize> {
        let mut suspects: Vec<_> = (0..self.is_candidate.len()).filter(|&node| self.is_suspect(node)).collect();
        if let [singles, _] = &self.scanned[..] {
            let mut peaks = vec![f32::MIN; self.is_candidate.len()];
            singles
                .iter()
                .for_each(|each| peaks[each.dose.node] = peaks[each.dose.node].max(each.log_total(&REFERENCE)));
            sort_by(&mut suspects, |&first, &second| peaks[second].total_cmp(&peaks[first]));
            suspects.truncate(MOST_RECONSIDERED);
        }
        suspects
    }

    fn leaves_a_pulse(&self, best: &Hypothesis) -> bool {
        let predicted = self.evidence.predict(&Hypothesis { level: (best.level + NEAR_MISS).min(LEVELS), ..*best });
        self.evidence.records.iter().any(|record| {
            // A lone grab sample is worth a search, where a lone reading in a long record is probably an error.
            let least = UNEXPLAINED_RUN.min(record.steps.len());
            let missed = |pulse: &std::ops::Range<usize>| {
                pulse.clone().filter(|at| !predicted[record.places.start + at]).count()
            };
            record.pulses().any(|pulse| missed(&pulse) >= least && 3 * missed(&pulse) > pulse.len())
        })
    }

    /// Whether the pair so far comes anywhere near the single sources, so that refining it could matter.
    fn second_source_helps(&self) -> bool {
        let peak = |list: &[Hypothesis]| list.iter().map(|each| each.log_total(&REFERENCE)).fold(f32::MIN, f32::max);
        peak(&self.scanned[1]) > peak(&self.scanned[0]) + 3.0
    }

    fn conclude(&mut self, case: &Case) {
        let mut lists = std::mem::take(&mut self.scanned).into_iter();
        let singles = lists.next().unwrap_or_default();
        let pair = lists.next().zip(lists.next()).and_then(|(second, first)| {
            let best = first[Weights::new(&first, &REFERENCE).best()?];
            let misfit = Misfit { timing: best.timing, doubts: best.doubts };
            Some(Pair { sides: [first, second], misfit })
        });
        let nothing = self.scorer(case, None).without_dose().doubts.to_array()[0];
        let mut findings = Findings { nothing, singles, pair, fits_poorly: false };
        findings.temper(self.evidence.records.iter().flat_map(Record::pulses).filter(|pulse| pulse.len() == 1).count());

        let count = case.nodes.len();
        let is_seen: Vec<_> = (0..count).map(|node| self.evidence.transport.sees(node)).collect();
        let is_suspect: Vec<_> = (0..count).map(|node| self.is_suspect(node)).collect();
        let weights = Weighing::new(&findings, &REFERENCE).sources(&findings, count);
        self.twins = twins::chains(&self.water, &is_suspect, &is_seen, &self.has_sensor, &weights);
        self.weighing = Weighing::new(&findings, &case.fields);
        self.findings = Some(findings);
    }

    /// While an alarm is unconfirmed, these assume that it is real, as the verdict does.
    fn stories(&self, case: &Case, count: usize) -> Vec<Vec<&Hypothesis>> {
        let assumes_spill = self.posterior(case).assumes_spill();
        let draw = |findings| self.weighing.stories(findings, count, assumes_spill);
        self.findings.as_ref().map_or(vec![Vec::new(); count], draw)
    }

    /// The node that is likeliest to be contaminated at the last step, if a sample there is worth the trip.
    fn last_trace(&self, case: &Case) -> Option<(usize, f32)> {
        let step = case.steps() as i32 - 1;
        self.water.hydraulics.check_solved(self.evidence.window.model_time(step)).ok()?;
        let (stories, nodes) = (self.stories(case, SAMPLING_STORIES), (0..case.nodes.len()).collect::<Vec<_>>());
        let chances = forecast::chances(&self.outcomes(&stories, &nodes, &[step])).into_iter().enumerate();
        chances.max_by(|first, second| first.1.total_cmp(&second.1)).filter(|&(_, chance)| chance >= WORTH_SAMPLING)
    }

    /// By story, then by node, then by step: whether a sample would be positive.
    fn outcomes(&self, stories: &[Vec<&Hypothesis>], nodes: &[usize], steps: &[i32]) -> Vec<Vec<bool>> {
        let window = &self.evidence.window;
        let at_steps = |&node: &usize| steps.iter().map(move |&step| Place { node, time: window.model_time(step) });
        let places: Vec<_> = nodes.iter().flat_map(at_steps).collect();
        let mut probes = self.probes.borrow_mut();
        probes.take_if(|(traced, _)| *traced != places);
        let (_, transport) = probes.get_or_insert_with(|| {
            let is_kept = |node| self.is_suspect(node);
            (
                places.clone(),
                Transport::new(&self.water, places.clone(), window.step_s, Default::default())
                    .finished(&self.water, &is_kept),
            )
        });
        forecast::outcomes(transport, window, stories, places.len())
    }

    /// From the earliest likely spill, or from step 0, to the last reading.
    fn span(&self, case: &Case, stories: &[Vec<&Hypothesis>]) -> std::ops::Range<i32> {
        let starts = stories.iter().flatten().map(|spill| self.evidence.window.steps_of(spill).start);
        let is_early = starts.filter(|&start| start < 0).count() * 10 > stories.len();
        (if is_early { self.evidence.window.step_after(0.0) } else { 0 })..case.steps() as i32
    }
}

impl Inference for DilutionInference {
    fn restart(&mut self, fields: &Fields) {
        if let Some(findings) = &self.findings {
            self.weighing = Weighing::new(findings, fields);
        }
    }

    fn preview(&mut self) -> bool {
        false
    }

    fn advance(&mut self, case: &Case) {
        match &mut self.scan {
            _ if !self.evidence.transport.is_done() => self.evidence.transport.advance(&self.water, &|_| true),
            Some(scan) if !scan.is_done() => scan.advance(&self.evidence),
            finished => {
                self.scanned.extend(finished.take().map(|mut scan| scan.take_hypotheses()));
                self.next_scan(case);
            }
        }
    }

    fn progress(&self) -> f64 {
        let scans = self.scanned.len() as f64 + self.scan.as_ref().map_or(0.0, Scan::progress);
        // The first scan is most often the only one.
        let scanning = scans.min(1.0) * 0.5 + (scans - 1.0).max(0.0) * 0.09;
        if self.findings.is_some() { 1.0 } else { 0.3 * self.evidence.transport.progress() + scanning }
    }

    fn posterior(&self, case: &Case) -> Posterior {
        let count = case.nodes.len();
        let sources =
            self.findings.as_ref().map_or(vec![0.0; count], |findings| self.weighing.sources(findings, count));
        let raw = (0..count).map(|node| self.evidence.transport.sees(node).then_some(sources[node])).collect();
        let (Weighing { one, two, .. }, window) = (&self.weighing, &self.evidence.window);
        let halt = self.water.hydraulics.halted_at.map(|halt| window.step_after((halt - window.earliest) as f32));
        let beliefs = Beliefs {
            raw,
            twins: &self.twins,
            idle: &|_| 0.0,
            contamination: one + two,
            has_two_sources: two > one,
            unjudged: halt.unwrap_or(i32::MAX),
        };
        let mut posterior = Posterior::new(case, Method::Dilution, beliefs);
        posterior.look_back = Some(-self.evidence.window.step_after(0.0) as u32);
        posterior
    }

    fn review(&self, case: &Case) -> Review {
        let empty = Findings::default();
        let findings = self.findings.as_ref().unwrap_or(&empty);
        let answer = self.posterior(case);
        let mut review = review::review(case, &self.evidence, findings, &self.weighing, &answer);
        if answer.assumes_spill() && answer.verdict.alarms.iter().all(|alarm| !alarm.is_ongoing) {
            review.to_settle = Some(how_to_settle(case, &answer.verdict.alarms, self.last_trace(case)));
        }
        review.warnings.extend(self.warnings.iter().cloned());
        review
    }

    fn cells_of(&self, case: &Case, node: usize) -> Vec<CellPosterior> {
        let stories = self.stories(case, TIMELINE_STORIES * 4);
        let steps: Vec<_> = self.span(case, &stories).filter(|_| self.evidence.transport.sees(node)).collect();
        let chances = forecast::chances(&self.outcomes(&stories, &[node], &steps));
        let as_source =
            stories.iter().flatten().filter(|spill| spill.dose.node == node).count() as f32 / stories.len() as f32;
        let cell = |(step, contaminated)| {
            let pours = forecast::pouring(&self.evidence.window, &stories, node, step);
            CellPosterior { step, contaminated, would_pour: if pours > 0.0 { pours / as_source } else { 0.0 }, pours }
        };
        steps.into_iter().zip(chances).map(cell).collect()
    }

    fn timeline(&self, case: &Case) -> Timeline {
        let (stories, nodes) = (self.stories(case, TIMELINE_STORIES), (0..case.nodes.len()).collect::<Vec<_>>());
        let span = self.span(case, &stories);
        let mut timeline =
            TimelineBuilder::with_columns(nodes.clone(), span, 0.0, (TIMELINE_PLACES / nodes.len()).clamp(6, 120));
        let steps = timeline.column_steps();
        let chances = forecast::chances(&self.outcomes(&stories, &nodes, &steps));
        for (at, chance) in chances.into_iter().enumerate() {
            timeline.raise(at / steps.len(), steps[at % steps.len()], chance, 0.0);
        }
        for node in nodes.into_iter().filter(|&node| stories.iter().flatten().any(|spill| spill.dose.node == node)) {
            self.span(case, &stories).for_each(|step| {
                timeline.raise(node, step, 0.0, forecast::pouring(&self.evidence.window, &stories, node, step))
            });
        }
        timeline.finish()
    }

    fn outlook(&self, case: &Case, step: i32, crews: usize) -> Result<Outlook> {
        let window = &self.evidence.window;
        limits::check(crews, limits::CREWS, "crews", "Plan for fewer, and ask again once their results are in.")?;
        if step < 0 || window.model_time(step) > case.horizon_s() {
            let (first, last) = (case.describe_time(window.first_step), case.describe_time(case.horizon_s()));
            refuse!("Choose a time from the first reading, {first}, to {last}, which is a few hours after the last.");
        }
        self.water.hydraulics.check_solved(window.model_time(step))?;
        let (stories, nodes) = (self.stories(case, SAMPLING_STORIES), (0..case.nodes.len()).collect::<Vec<_>>());
        let outcomes = self.outcomes(&stories, &nodes, &[step]);
        let contaminated = forecast::chances(&outcomes);
        let sources: Vec<_> =
            stories.iter().map(|story| story.first().map_or(usize::MAX, |spill| spill.dose.node)).collect();
        // A place that has been read at that step has nothing more to tell.
        let index = case.node_index()?;
        let mut open = contaminated.clone();
        for sensor in case.sensors.iter().filter(|sensor| sensor.known().any(|(read, _)| read == step)) {
            open[index.find(&sensor.node, String::new)?] = 0.0;
        }
        let trials = Trials { outcomes: &outcomes, sources: &sources, error: (-case.fields.mismatch_cost).exp() };
        let (samples, ranking) = trials.suggest(crews, &open);
        Ok(Outlook { step, contaminated, samples, ranking })
    }
}
