//! How each spill of a drill fared, and all of them in figures and words.

use serde::Serialize;

use super::trial::Trial;
use super::{Drill, ranges};
use crate::answer::Finding;
use crate::case::Trust;
use crate::sort::sort_by;
use crate::words::{count, decimal, duration, list};

/// Standard deviations that hold 95%.
const Z: f64 = 1.96;
/// The places in the ranking that a crew could visit in a shift.
const SHORT_LIST: f64 = 5.0;

/// What a drill found. The answer's figures are over the noticed spills, and absent if there were none.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct DrillReport {
    /// How many were simulated.
    pub spills: usize,
    /// The share of them that caused a positive reading.
    pub noticed: f64,
    /// Wilson's 95% interval for that share.
    pub noticed_interval: [f64; 2],
    /// The share whose source was in the 95% set.
    pub covered: Option<f64>,
    /// Wilson's 95% interval for that share.
    pub covered_interval: Option<[f64; 2]>,
    /// The true source's mean rank.
    pub rank: Option<f64>,
    /// Its median rank, which one bad miss does not move.
    pub median_rank: Option<f64>,
    /// The mean number of nodes in the 95% set.
    pub set_size: Option<f64>,
    /// The median number.
    pub median_set_size: Option<f64>,
    /// The IDs of the nodes that were watched.
    pub sensors: Vec<String>,
    /// Gives the same drill again.
    pub seed: u32,
    /// How far the copies were from the model, and the solver took them to be.
    pub trust: Trust,
    /// The figures in sentences.
    pub summary: Vec<String>,
    /// What was assumed, in sentences.
    pub assumptions: Vec<String>,
    /// Every spill, in order.
    pub trials: Vec<Trial>,
}

impl Drill {
    /// The outcome of the spills so far.
    pub fn report(&self) -> DrillReport {
        let (spills, noticed) = (self.trials.len(), self.tally(|trial| trial.noticed));
        let covered = self.tally(|trial| trial.covered == Some(true));
        let (ranks, sizes) = (self.spread(|trial| trial.rank), self.spread(|trial| Some(trial.set_size? as f64)));
        DrillReport {
            spills,
            noticed: noticed as f64 / spills.max(1) as f64,
            noticed_interval: interval(noticed, spills),
            covered: (noticed > 0).then(|| covered as f64 / noticed as f64),
            covered_interval: (noticed > 0).then(|| interval(covered, noticed)),
            rank: ranks.map(|ranks| ranks.mean),
            median_rank: ranks.map(|ranks| ranks.median),
            set_size: sizes.map(|sizes| sizes.mean),
            median_set_size: sizes.map(|sizes| sizes.median),
            sensors: self.blank.sensors.iter().map(|sensor| sensor.node.clone()).collect(),
            seed: self.seed,
            trust: self.blank.solver.trust.unwrap_or_default(),
            summary: self.summary(noticed, covered, ranks.zip(sizes)),
            assumptions: self.assumptions(),
            trials: self.trials.clone(),
        }
    }

    fn summary(&self, noticed: usize, covered: usize, figures: Option<(Spread, Spread)>) -> Vec<String> {
        let (spills, nodes) = (self.trials.len(), self.blank.nodes.len());
        let likely = |hits: usize, of: usize| {
            let [low, high] = interval(hits, of).map(|share| 100.0 * share);
            format!("in the long run, probably {}% to {}%", low.floor(), high.ceil())
        };
        let mut lines =
            vec![format!("The sensors noticed {noticed} of {} ({}).", count(spills, "spill"), likely(noticed, spills))];
        let Some((ranks, sizes)) = figures else {
            lines.push("So there was no answer to judge. Try more spills, or other sensors.".to_owned());
            return lines;
        };
        let listed = self.tally(|trial| trial.rank.is_some_and(|rank| rank <= SHORT_LIST));
        let dismissed = self.tally(|trial| trial.finding == Some(Finding::NoSource));
        lines.extend([
            format!("The 95% set held the true source in {covered} of the {noticed} noticed ({}).", likely(covered, noticed)),
            format!("The set's median size was {} of the {nodes} nodes, and its largest {}.", decimal(sizes.median), sizes.most),
            format!(
                "The true source's median rank was {}, and its worst {}. It was in the first {SHORT_LIST} in {listed} of {noticed}.",
                decimal(ranks.median),
                decimal(ranks.most)
            ),
        ]);
        if dismissed > 0 {
            lines.push(format!("In {dismissed} of {noticed}, the verdict took the spill for a sensor's error."));
        }
        lines
    }

    fn assumptions(&self) -> Vec<String> {
        let (case, record) = (&self.blank, self.record_s());
        let step_s = case.step_s.unwrap_or(ranges::STEP_S);
        let ids: Vec<_> = case.sensors.iter().map(|sensor| &sensor.node).collect();
        let has_gaps = case.sensors.iter().any(|sensor| sensor.readings.contains('?'));
        let measuring = case.sensors.iter().filter(|sensor| !sensor.concentrations.is_empty()).count();
        let percent = |share: f64| format!("{}%", decimal(100.0 * share));
        let (by, shut) = ranges::disturbance(case.solver.trust.unwrap_or_default());
        vec![
            format!(
                "Sensors: {}, read every {} for {}{}, with a detection limit of {} mg/L. {}",
                list(&ids, "and", 8),
                duration(step_s),
                duration(case.steps() as f64 * step_s),
                if has_gaps { " but for the gaps in your readings" } else { "" },
                case.detection_limit.unwrap_or(ranges::DETECTION_LIMIT),
                match measuring {
                    0 => "Readings say only yes or no.".to_owned(),
                    _ => format!(
                        "Concentrations come from {measuring} of {}, off by {}.",
                        ids.len(),
                        percent(ranges::MEASURING_SPREAD)
                    ),
                }
            ),
            format!(
                "Faults: {} of readings are wrong. One sensor has a false alarm in {fault} of the spills, and one an outage in {fault}.",
                percent(ranges::WRONG_READING),
                fault = percent(ranges::FAULT)
            ),
            format!(
                "Spills: one at a time, at any of {}, starting in the record's first {} and lasting {} to {}. Each pours about {} to {} g/min, unevenly, and decays at up to {} a day.",
                count(self.junctions.len(), "junction"),
                duration(ranges::START_WITHIN * (record.end - record.start)),
                duration(ranges::LENGTH_S.start),
                duration(ranges::LENGTH_S.end),
                ranges::GRAMS_PER_MIN.start,
                ranges::GRAMS_PER_MIN.end,
                ranges::DECAY_PER_DAY.end
            ),
            if by.demand == 0.0 {
                "Network: exactly its model, as you trust it to be. A real one will do worse.".to_owned()
            } else {
                format!(
                    "Network: for each spill, a copy of the model that the solver never sees. Each demand is off by {} and by as much again each hour, all demands by {}, roughness by {} and tank levels by {} of their range. A pipe on a loop, if there is one, is shut in {} of the copies.",
                    percent(by.demand),
                    percent(by.city),
                    percent(by.roughness),
                    percent(by.tank_level),
                    percent(shut)
                )
            },
            format!("EPANET simulated each spill, and the dilution method sought it. The seed was {}.", self.seed),
        ]
    }

    fn tally(&self, counts: impl Fn(&Trial) -> bool) -> usize {
        self.trials.iter().filter(|trial| counts(trial)).count()
    }

    fn spread(&self, figure: fn(&Trial) -> Option<f64>) -> Option<Spread> {
        let mut values: Vec<_> = self.trials.iter().filter_map(figure).collect();
        sort_by(&mut values, f64::total_cmp);
        let (most, count) = (*values.last()?, values.len());
        let median = (values[(count - 1) / 2] + values[count / 2]) / 2.0;
        Some(Spread { mean: values.iter().sum::<f64>() / count as f64, median, most })
    }
}

#[derive(Clone, Copy)]
struct Spread {
    mean: f64,
    median: f64,
    most: f64,
}

/// Wilson's, which stays honest at 0 of 20 and at 20 of 20.
fn interval(hits: usize, of: usize) -> [f64; 2] {
    let (hits, of) = (hits as f64, of as f64);
    let half = Z * (hits * (of - hits) / of.max(1.0) + Z * Z / 4.0).sqrt();
    [-half, half].map(|side| ((hits + Z * Z / 2.0 + side) / (of + Z * Z)).clamp(0.0, 1.0))
}
