//! When the spill began, and whether it has stopped.

use serde::Serialize;

use super::assumptions::{READING_ERROR, TRAVEL_ERROR, TRUSTED_TRAVEL_ERROR};
use super::quantiles;
use crate::answer::Alarm;
use crate::case::{Case, Trust};
use crate::dilution::{Draw, Pour};
use crate::solver::Solver;
use crate::words;

const DRAWS: usize = 2000;
/// The 95th percentile of a normal error, in deviations.
const DEVIATIONS_TO_95: f64 = 1.645;
/// A spill with under this share of its node's probability is left out, since most are such and sorting them is slow.
const NEGLIGIBLE: f32 = 1e-4;

/// The times of a spill, if there was one.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Timing {
    /// The 5th, 50th and 95th percentiles of its start, in model seconds.
    pub start_s: [f64; 3],
    /// The probability that it was still running at the last reading.
    pub still_running: f64,
}

/// When it began, by the dilution method.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Onset {
    /// Wherever the source is. Of two spills, it is the first to start and the last to stop.
    pub overall: Timing,
    /// By node, if that node is a source. `None` where no spill there fits.
    pub by_node: Vec<Option<Timing>>,
    /// The overall times in words.
    pub sentence: String,
}

impl Solver {
    /// When the spill began. `None` unless the method is dilution, a reading is positive, and a spill can explain it.
    pub fn onset(&self) -> Option<Onset> {
        let (case, belief) = (self.case(), self.belief().filter(|_| self.case().positives() > 0)?);
        let draws = belief.draws(DRAWS);
        let alarms_s: Vec<_> =
            Alarm::standing_pulses(case, i32::MAX).iter().filter_map(|each| case.time_of(each.since)).collect();
        let told = |interval| in_minutes(widened(interval, &alarms_s, case));
        let first_start = |draw: &Draw| draw.pours.iter().map(|pour| pour.start_s).fold(f64::INFINITY, f64::min);
        let running = draws.iter().filter(|draw| draw.pours.iter().any(Pour::is_running)).count();
        let overall = Timing {
            start_s: told(quantiles::of(draws.iter().map(first_start))?),
            still_running: running as f64 / draws.len() as f64,
        };

        let mut chances = vec![[0.0; 2]; case.nodes.len()];
        belief.pours().for_each(|(pour, chance)| chances[pour.node][usize::from(pour.is_running())] += chance);
        let mut starts = vec![Vec::new(); case.nodes.len()];
        for (pour, chance) in belief.pours() {
            if chance > NEGLIGIBLE * chances[pour.node].iter().sum::<f32>() {
                starts[pour.node].push((pour.start_s, chance));
            }
        }
        let timing = |(starts, [ended, running]): (&mut Vec<_>, [f32; 2])| {
            let start_s = told(quantiles::weighted(starts)?);
            Some(Timing { start_s, still_running: (running / (ended + running)).into() })
        };
        let by_node = starts.iter_mut().zip(chances).map(timing).collect();
        Some(Onset { overall, by_node, sentence: sentence(case, overall, self.posterior().assumes_spill()) })
    }
}

/// Adds the error that the samples leave out. That never puts the start after the alarm that follows it.
fn widened([early, middle, late]: [f64; 3], alarms_s: &[f64], case: &Case) -> [f64; 3] {
    let shown_s = alarms_s.iter().copied().filter(|&alarm_s| alarm_s >= middle).reduce(f64::min).unwrap_or(late);
    let share = if case.solver.trust == Some(Trust::Exact) { TRUSTED_TRAVEL_ERROR } else { TRAVEL_ERROR };
    let error_s = DEVIATIONS_TO_95 * (share * (shown_s - middle)).hypot(READING_ERROR * case.step_s.unwrap_or(60.0));
    [middle - (middle - early).hypot(error_s), middle, (middle + (late - middle).hypot(error_s)).min(shown_s.max(late))]
}

/// An interval is rounded outwards.
pub(super) fn in_minutes([early, middle, late]: [f64; 3]) -> [f64; 3] {
    [(early / 60.0).floor(), (middle / 60.0).round(), (late / 60.0).ceil()].map(|minutes| 60.0 * minutes + 0.0)
}

fn sentence(case: &Case, Timing { start_s, still_running }: Timing, assumes_spill: bool) -> String {
    let [early, middle, late] = start_s.map(|time| case.describe_time(time));
    format!(
        "{} began around {middle}, and is 90% likely to have begun between {early} and {late}. The chance that it is \
         still running is {}.",
        if assumes_spill { "If the alarm is real, the spill" } else { "The spill" },
        words::percent(still_running)
    )
}
