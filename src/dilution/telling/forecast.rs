//! What the likely stories say of places that no sensor read.

use std::cell::RefCell;
use std::ops::Range;

use crate::dilution::ensemble::Ensemble;
use crate::dilution::evidence::Hypothesis;
use crate::dilution::evidence::record::Window;
use crate::dilution::transport::Transport;
use crate::dilution::transport::water::Place;
use crate::dilution::weigh::Story;

/// Whose flows a story is played in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Flows {
    /// Those of its member, so that the forecast is as unsure of the flows as the answer is.
    Own,
    /// The model's, where there are too many places to trace in every member.
    Model,
}

/// The last places traced for a forecast, by member. They do not depend on the fields.
#[derive(Default)]
pub struct Probes(RefCell<(Vec<Place>, Vec<Option<Transport>>)>);

impl Probes {
    /// By story, then by node, then by step: whether a sample would be positive.
    pub fn outcomes(
        &self,
        ensemble: &Ensemble,
        stories: &[Story],
        (nodes, steps): (&[usize], &[i32]),
        flows: Flows,
    ) -> Vec<Vec<bool>> {
        let window = &ensemble.window;
        let at_steps = |&node: &usize| steps.iter().map(move |&step| Place { node, time: window.model_time(step) });
        self.outcomes_at(ensemble, stories, nodes.iter().flat_map(at_steps).collect(), flows)
    }

    /// By story, then by place.
    pub fn outcomes_at(
        &self,
        ensemble: &Ensemble,
        stories: &[Story],
        places: Vec<Place>,
        flows: Flows,
    ) -> Vec<Vec<bool>> {
        let (window, members) = (&ensemble.window, &ensemble.members);
        let (traced, transports) = &mut *self.0.borrow_mut();
        if *traced != places {
            (*traced, *transports) = (places, Vec::new());
        }
        transports.resize_with(members.len(), || None);
        let chemistry = |member: usize| members[member].evidence.variant.chemistry;
        let player = |story: &Story| {
            let alike = (0..story.member).find(|&first| chemistry(first) == chemistry(story.member));
            alike.filter(|_| flows == Flows::Model).unwrap_or(story.member)
        };
        for member in stories.iter().filter(|story| !story.spills.is_empty()).map(player) {
            transports[member].get_or_insert_with(|| {
                let water = &members[member].water;
                let transport = Transport::new(water, traced.clone(), window.step_s, chemistry(member));
                if member == 0 { transport } else { transport.roughly() }.finished(water, &|_| true)
            });
        }
        outcomes(window, stories, traced.len(), |story| transports.get(player(story))?.as_ref())
    }
}

/// By story, then by place of its transport: whether a sample would be positive.
pub fn outcomes<'a>(
    window: &Window,
    stories: &[Story],
    places: usize,
    transport_of: impl Fn(&Story) -> Option<&'a Transport>,
) -> Vec<Vec<bool>> {
    let mut scratch = Vec::new();
    let play = |story: &Story| {
        let mut positive = vec![false; places];
        for (spill, transport) in story.spills.iter().filter_map(|spill| Some((spill, transport_of(story)?))) {
            // A spill that outlasts the readings is taken to go on.
            let end = if spill.dose.end < window.end { spill.dose.end } else { f32::INFINITY };
            let fractions = transport.fractions(spill.dose.node, spill.dose.start, end, &mut scratch);
            positive.iter_mut().zip(fractions).for_each(|(positive, &each)| *positive |= spill.is_detected(each));
        }
        positive
    };
    stories.iter().map(play).collect()
}

/// By place, the share of the stories in which it is contaminated.
pub fn chances(outcomes: &[Vec<bool>]) -> Vec<f32> {
    let mut counts = vec![0; outcomes.first().map_or(0, Vec::len)];
    for outcome in outcomes {
        counts.iter_mut().zip(outcome).for_each(|(count, &positive)| *count += u32::from(positive));
    }
    counts.iter().map(|&count| count as f32 / outcomes.len() as f32).collect()
}

pub fn spills<'a>(stories: &'a [Story]) -> impl Iterator<Item = &'a Hypothesis> {
    stories.iter().flat_map(|story| story.spills.iter().copied())
}

/// The share of the stories in which a node pours at a step.
pub fn pouring(window: &Window, stories: &[Story], node: usize, step: i32) -> f32 {
    let pours = |spill: &&Hypothesis| spill.dose.node == node && window.steps_of(spill).contains(&step);
    spills(stories).filter(pours).count() as f32 / stories.len() as f32
}

impl Window {
    /// The steps that a spill covers, at least one, up to the last reading.
    pub fn steps_of(&self, spill: &Hypothesis) -> Range<i32> {
        let start = self.step_after(spill.dose.start);
        start..self.step_after(spill.dose.end.min(self.end)).max(start + 1)
    }
}
