//! The dilution model as a method of the [`Solver`](crate::Solver).

use super::assumptions::REFERENCE;
use super::belief::Belief;
use super::ensemble::{Ensemble, RunEpanet};
use super::evidence::record::Window;
use super::telling::forecast::{self, Flows, Probes};
use super::telling::{review, twins};
use super::weigh::{Story, Weighing};
use crate::answer::{Beliefs, CellPosterior, Inference, Posterior, Review, Timeline, TimelineBuilder, how_to_settle};
use crate::case::{Case, Fields, Method};
use crate::error::{Result, refuse};
use crate::flow::Hydraulics;
use crate::words;

/// Stories drawn from the posterior, to choose samples by and to draw timelines by.
const SAMPLING_STORIES: usize = 600;
const TIMELINE_STORIES: usize = 60;
/// A sample is suggested to confirm an alarm if it would be positive this often.
const WORTH_SAMPLING: f32 = 0.25;
/// A timeline traces about this many places.
const TIMELINE_PLACES: usize = 16_000;

pub struct DilutionInference {
    ensemble: Ensemble,
    /// These two are of the members so far.
    weighing: Weighing,
    twins: Vec<Vec<usize>>,
    warnings: Vec<String>,
    probes: Probes,
}

impl DilutionInference {
    pub fn new(case: &Case, hydraulics: Hydraulics, run_epanet: Option<RunEpanet>) -> Result<Self> {
        if !case.nodes.iter().map(|node| &node.id).eq(hydraulics.network.nodes.iter().map(|node| &node.id)) {
            refuse!("The case's nodes are not those of its EPANET model. Import the network again.");
        }
        let window = Window::new(case);
        let mut warnings = hydraulics.warnings.clone();
        let until = hydraulics.halted_at.unwrap_or(f64::INFINITY);
        hydraulics.check_solved(window.first_step)?;
        if until < window.earliest + f64::from(window.end) {
            let [start, halt] = [0.0, until].map(|time| case.describe_time(time));
            warnings.push(format!("The hydraulics did not balance at {halt}, and EPANET stopped there. Only the readings from {start} to {halt} are used."));
        }
        let ensemble = Ensemble::new(case, hydraulics, until, run_epanet)?;
        Ok(Self { ensemble, weighing: Weighing::default(), twins: Vec::new(), warnings, probes: Probes::default() })
    }

    pub fn belief(&self) -> Belief<'_> {
        Belief { ensemble: &self.ensemble, weighing: &self.weighing, probes: &self.probes }
    }

    fn suspects(&self, case: &Case) -> Vec<bool> {
        case.nodes.iter().enumerate().map(|(at, node)| node.is_candidate() && self.ensemble.sees(at)).collect()
    }

    /// While an alarm is unconfirmed, these assume that it is real, as the verdict does.
    fn stories(&self, case: &Case, count: usize) -> Vec<Story<'_>> {
        self.weighing.stories(&self.ensemble.members, count, self.posterior(case).assumes_spill())
    }

    /// The node that is likeliest to be contaminated at the last step, if a sample there is worth the trip.
    fn last_trace(&self, case: &Case) -> Option<(usize, f32)> {
        let step = case.steps() as i32 - 1;
        self.ensemble.water.hydraulics.check_solved(self.ensemble.window.model_time(step)).ok()?;
        let (stories, nodes) = (self.stories(case, SAMPLING_STORIES), (0..case.nodes.len()).collect::<Vec<_>>());
        let outcomes = self.probes.outcomes(&self.ensemble, &stories, (&nodes, &[step]), Flows::Own);
        let chances = forecast::chances(&outcomes).into_iter().enumerate();
        let chances = chances.filter(|&(node, _)| !case.unsampleable.contains(&case.nodes[node].id));
        chances.max_by(|first, second| first.1.total_cmp(&second.1)).filter(|&(_, chance)| chance >= WORTH_SAMPLING)
    }

    /// From the earliest likely spill, or from step 0, to the last reading.
    fn span(&self, case: &Case, stories: &[Story]) -> std::ops::Range<i32> {
        let starts = forecast::spills(stories).map(|spill| self.ensemble.window.steps_of(spill).start);
        let is_early = starts.filter(|&start| start < 0).count() * 10 > stories.len();
        (if is_early { self.ensemble.window.step_after(0.0) } else { 0 })..case.steps() as i32
    }
}

impl Inference for DilutionInference {
    fn restart(&mut self, fields: &Fields) {
        self.weighing = Weighing::new(&self.ensemble.members, fields);
    }

    fn preview(&mut self) -> bool {
        false
    }

    fn advance(&mut self, case: &Case) {
        if self.ensemble.advance(case) {
            let is_suspect = self.suspects(case);
            let weights = Weighing::new(&self.ensemble.members, &REFERENCE).sources(&is_suspect);
            self.twins = twins::chains(&self.ensemble, &is_suspect, &weights);
            self.restart(&case.fields);
        }
    }

    fn progress(&self) -> f64 {
        self.ensemble.progress()
    }

    fn helpers_wanted(&self, cores: usize) -> usize {
        self.ensemble.helpers_wanted(cores)
    }

    fn help(&mut self, case: &Case, turn: usize) -> Option<Vec<u8>> {
        self.ensemble.help(case, turn)
    }

    fn accept_help(&mut self, case: &Case, work: &[u8]) -> Result<()> {
        self.ensemble.accept(case, work)
    }

    fn posterior(&self, case: &Case) -> Posterior {
        let (Ensemble { window, water, members, .. }, Weighing { one, two, .. }) = (&self.ensemble, &self.weighing);
        let sources = self.weighing.sources(&self.suspects(case)).into_iter().enumerate();
        let halt = water.hydraulics.halted_at.map(|halt| window.step_after((halt - window.earliest) as f32));
        let beliefs = Beliefs {
            raw: sources
                .map(|(node, source)| (members.is_empty() || self.ensemble.sees(node)).then_some(source))
                .collect(),
            twins: &self.twins,
            idle: &|_| 0.0,
            contamination: one + two,
            has_two_sources: two > one,
            unjudged: halt.unwrap_or(i32::MAX),
        };
        let mut posterior = Posterior::new(case, Method::Dilution, beliefs);
        posterior.look_back = Some(-window.step_after(0.0) as u32);
        posterior.is_provisional = !members.is_empty() && !self.ensemble.is_done();
        posterior
    }

    fn review(&self, case: &Case) -> Review {
        let answer = self.posterior(case);
        let mut review = review::review(case, &self.ensemble, &self.weighing, &answer);
        if answer.assumes_spill() && answer.verdict.alarms.iter().all(|alarm| !alarm.is_ongoing) {
            review.to_settle = Some(how_to_settle(case, &answer.verdict.alarms, self.last_trace(case)));
        }
        review.warnings.extend(self.warnings.iter().cloned());
        if 2 * self.ensemble.failures >= self.ensemble.members.len().max(1) {
            let copies = words::count(self.ensemble.failures, "run");
            review.warnings.push(format!(
                "EPANET failed in {copies} with disturbed demands, so the answer may be too sure of the model's flows."
            ));
        }
        review
    }

    fn cells_of(&self, case: &Case, node: usize) -> Vec<CellPosterior> {
        let stories = self.stories(case, TIMELINE_STORIES * 4);
        let steps: Vec<_> = self.span(case, &stories).filter(|_| self.ensemble.sees(node)).collect();
        let chances =
            forecast::chances(&self.probes.outcomes(&self.ensemble, &stories, (&[node], &steps), Flows::Model));
        let as_source =
            forecast::spills(&stories).filter(|spill| spill.dose.node == node).count() as f32 / stories.len() as f32;
        let cell = |(step, contaminated)| {
            let pours = forecast::pouring(&self.ensemble.window, &stories, node, step);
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
        let chances =
            forecast::chances(&self.probes.outcomes(&self.ensemble, &stories, (&nodes, &steps), Flows::Model));
        for (at, chance) in chances.into_iter().enumerate() {
            timeline.raise(at / steps.len(), steps[at % steps.len()], chance, 0.0);
        }
        for node in nodes.into_iter().filter(|&node| forecast::spills(&stories).any(|spill| spill.dose.node == node)) {
            self.span(case, &stories).for_each(|step| {
                timeline.raise(node, step, 0.0, forecast::pouring(&self.ensemble.window, &stories, node, step))
            });
        }
        timeline.finish()
    }
}
