//! Where to take the next grab samples, given those that are still out.

mod choice;

use crate::answer::{Outlook, Posterior};
use crate::case::Case;
use crate::dilution::Place;
use crate::error::{Result, refuse};
use crate::limits;
use crate::solver::Solver;
use crate::sort::{sort_by, sort_by_key};
use choice::{Ratios, Trials};

/// Stories drawn from the posterior.
const STORIES: usize = 600;

impl Solver {
    /// Where the water is probably contaminated at a step, and where `crews` should sample then.
    pub fn outlook(&self, step: i32, crews: usize) -> Result<Outlook> {
        self.outlook_for(self.case(), step, crews)
    }

    /// The same for a case that differs from the solver's only in its log of samples and its unsampleable nodes, which
    /// change no answer.
    pub fn outlook_for(&self, case: &Case, step: i32, crews: usize) -> Result<Outlook> {
        let (Some(belief), Some(time)) = (self.belief(), case.time_of(step)) else {
            refuse!("Only the dilution method suggests where to sample.");
        };
        self.check_alike(case)?;
        limits::check(crews, limits::CREWS, "crews", "Plan for fewer, and ask again once their results are in.")?;
        if step < 0 || time > case.horizon_s() {
            let (first, last) = (case.when(0), case.describe_time(case.horizon_s()));
            refuse!("Choose a time from the first reading, {first}, to {last}, which is a few hours after the last.");
        }
        let (model, index, answer) = (&belief.waters()[0].hydraulics, case.node_index()?, self.posterior());
        model.check_solved(time)?;

        // A pending sample at this time is one of the places traced anyway. Any other is traced after them.
        let (nodes, mut pending, mut besides) = (case.nodes.len(), Vec::new(), Vec::new());
        for sample in case.samples.iter().filter(|sample| case.result_of(sample).is_none()) {
            let place = Place { node: index.find(&sample.node, String::new)?, time: sample.time_s };
            if case.step_at(place.time) == Some(step) {
                pending.push(place.node);
            } else if place.time <= case.horizon_s() && model.check_solved(place.time).is_ok() {
                pending.push(nodes + besides.len());
                besides.push(place);
            }
        }
        let everywhere = (0..nodes).map(|node| Place { node, time }).collect();
        let mut stories = belief.trials(STORIES, answer.assumes_spill(), everywhere, besides);
        sort_by_key(&mut stories, |story| story.0);
        let chance = |node: usize| stories.iter().filter(|story| story.1[node]).count() as f32 / stories.len() as f32;
        let contaminated: Vec<_> = (0..nodes).map(chance).collect();

        // A place that is read at that step has nothing more to tell.
        let read = case.sensors.iter().filter(|sensor| sensor.known().any(|(read, _)| read == step));
        let mut is_open: Vec<_> = (0..nodes).map(|node| !pending.contains(&node)).collect();
        for id in read.map(|sensor| &sensor.node).chain(&case.unsampleable) {
            is_open[index.find(id, String::new)?] = false;
        }
        let is_telling = |&(node, chance): &(usize, f32)| is_open[node] && chance > 0.0 && chance < 1.0;
        let open: Vec<_> = contaminated.iter().copied().enumerate().filter(is_telling).collect();

        let set_size = |ratios: &Ratios| set_size(&answer, ratios);
        let trials =
            Trials { stories: &stories, error: (-self.case().fields.mismatch_cost).exp(), set_size: &set_size };
        let awaited = trials.awaiting(pending.iter().copied());
        let [samples, ranking] = trials.suggest(&awaited, crews, &open);
        let after_pending = (!pending.is_empty()).then(|| trials.expected_size(&awaited));
        Ok(Outlook { step, contaminated, samples, ranking, suspects: answer.credible_set.len(), after_pending })
    }

    /// Refuses a case whose nodes are not those that were solved for.
    pub(super) fn check_alike(&self, case: &Case) -> Result<()> {
        if !case.nodes.iter().map(|node| &node.id).eq(self.case().nodes.iter().map(|node| &node.id)) {
            refuse!("The answer is for another network than this case's.");
        }
        Ok(())
    }
}

/// The size of the 95% set once some nodes' chances are multiplied. Twins stay together, as they do in the answer.
fn set_size(answer: &Posterior, ratios: &Ratios) -> f64 {
    let mut chances: Vec<_> = answer.raw.iter().map(|chance| chance.unwrap_or(0.0)).collect();
    ratios.iter().for_each(|&(node, ratio)| chances[node] *= ratio);
    let weighed = |nodes: &Vec<usize>| (nodes.iter().map(|&node| chances[node]).sum::<f64>(), nodes.len() as f64);
    let mut groups: Vec<_> = answer.groups.iter().map(|group| weighed(&group.nodes)).collect();
    sort_by(&mut groups, |first, second| (second.0 / second.1).total_cmp(&(first.0 / first.1)));
    let mut left = Posterior::CREDIBLE * groups.iter().map(|group| group.0).sum::<f64>();
    let is_needed = |group: &&(f64, f64)| {
        left -= group.0;
        left + group.0 > 0.0
    };
    groups.iter().take_while(is_needed).map(|group| group.1).sum()
}
