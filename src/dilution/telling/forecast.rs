//! What the likely stories say of places that no sensor read.

use crate::dilution::evidence::Hypothesis;
use crate::dilution::evidence::record::Window;
use crate::dilution::transport::Transport;

/// By story, then by place of `transport`: whether a sample would be positive.
pub fn outcomes(transport: &Transport, window: &Window, stories: &[Vec<&Hypothesis>], places: usize) -> Vec<Vec<bool>> {
    let mut scratch = Vec::new();
    let mut outcomes: Vec<Vec<bool>> = Vec::new();
    for (at, story) in stories.iter().enumerate() {
        let is_repeat = at > 0
            && story
                .iter()
                .map(|&spill| std::ptr::from_ref(spill))
                .eq(stories[at - 1].iter().map(|&spill| std::ptr::from_ref(spill)));
        let mut positive = if is_repeat { outcomes[at - 1].clone() } else { vec![false; places] };
        for spill in story.iter().filter(|_| !is_repeat) {
            // A spill that outlasts the readings is taken to go on.
            let end = if spill.dose.end < window.end { spill.dose.end } else { f32::INFINITY };
            let fractions = transport.fractions(spill.dose.node, spill.dose.start, end, &mut scratch);
            positive
                .iter_mut()
                .zip(fractions)
                .for_each(|(positive, &fraction)| *positive |= spill.is_detected(fraction));
        }
        outcomes.push(positive);
    }
    outcomes
}

/// By place, the share of the stories in which it is contaminated.
pub fn chances(outcomes: &[Vec<bool>]) -> Vec<f32> {
    let mut counts = vec![0; outcomes.first().map_or(0, Vec::len)];
    for outcome in outcomes {
        counts.iter_mut().zip(outcome).for_each(|(count, &positive)| *count += u32::from(positive));
    }
    counts.iter().map(|&count| count as f32 / outcomes.len() as f32).collect()
}

/// The share of the stories in which a node pours at a step.
pub fn pouring(window: &Window, stories: &[Vec<&Hypothesis>], node: usize, step: i32) -> f32 {
    let pours = |spill: &&&Hypothesis| spill.dose.node == node && window.steps_of(spill).contains(&step);
    stories.iter().flatten().filter(pours).count() as f32 / stories.len() as f32
}

impl Window {
    /// The steps that a spill covers, at least one, up to the last reading.
    pub fn steps_of(&self, spill: &Hypothesis) -> std::ops::Range<i32> {
        let start = self.step_after(spill.dose.start);
        start..self.step_after(spill.dose.end.min(self.end)).max(start + 1)
    }
}
