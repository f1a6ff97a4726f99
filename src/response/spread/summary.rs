//! Sums the finished draws by node, in totals, and over time.

use super::figures::{Arrival, Exposure, Spread, Toll};
use super::tally::Tally;
use crate::answer::Timeline;
use crate::case::{DAY_S, NodeKind};
use crate::dilution::{Draw, Water};
use crate::response::assumptions::{CLEAR, CONTAMINATED};
use crate::response::onset::in_minutes;
use crate::response::quantiles;
use crate::sort::sort_by;

const LITRES_A_CUBIC_FOOT: f64 = 28.316_846_592;
const MOST_NEXT: usize = 12;

/// The finished draws.
pub struct Outcome<'a> {
    pub tally: &'a Tally,
    pub draws: &'a [Draw],
    /// In the model's own flows.
    pub water: &'a Water,
    pub assumes_spill: bool,
    pub chance: f32,
}

impl Outcome<'_> {
    /// All but the words.
    pub fn summarise(&self, litres_a_head: f64) -> Spread {
        let Tally { now_s, until_s, column_ends_s, arrivals, .. } = self.tally;
        let (mut reached_by, mut arrival_s) = (Vec::new(), Vec::new());
        for own in arrivals {
            let mut times: Vec<_> =
                own.iter().filter(|time| time.is_finite()).map(|&time| (now_s + f64::from(time), 1.0)).collect();
            let interval = quantiles::weighted(&mut times).filter(|_| self.share(times.len()) >= CLEAR);
            arrival_s.push(interval.map(in_minutes));
            let by = |end_s: &f64| self.share(times.partition_point(|(time_s, _)| time_s <= end_s));
            reached_by.extend(column_ends_s.iter().map(by));
        }
        let column = |at: usize| -> Vec<f32> { reached_by.chunks(column_ends_s.len()).map(|row| row[at]).collect() };
        let (now, last) = (column_ends_s.partition_point(|end_s| end_s < now_s), column_ends_s.len() - 1);
        let (reached, reached_ahead) = (column(now), column(last));

        let arrival = |node: usize| {
            Some(Arrival {
                node,
                reached: reached[node],
                reached_ahead: reached_ahead[node],
                arrival_s: arrival_s[node]?,
            })
        };
        let mut soonest: Vec<_> = (0..arrivals.len()).filter_map(arrival).collect();
        sort_by(&mut soonest, |first, second| first.arrival_s[1].total_cmp(&second.arrival_s[1]));
        let is_tank = |each: &&Arrival| self.water.hydraulics.kinds[each.node] == NodeKind::Tank;
        let is_next = |each: &&Arrival| each.reached < 0.5 && each.reached_ahead >= 0.5 && each.arrival_s[1] >= *now_s;

        let demand_lps = self.demands();
        let served = self.served(arrivals, &demand_lps).into_iter().enumerate();
        let tolls: Vec<_> = served.map(|(at, served)| Toll::new(&column(at), served, litres_a_head)).collect();
        Spread {
            is_followed: !self.draws.is_empty(),
            assumes_spill: self.assumes_spill,
            now_s: *now_s,
            until_s: *until_s,
            class_bounds: [CLEAR, CONTAMINATED],
            exposure: reached.iter().copied().map(Exposure::of).collect(),
            now: tolls[now],
            ahead: tolls[last],
            tolls,
            tanks: soonest.iter().filter(is_tank).copied().collect(),
            next: soonest.iter().filter(is_next).take(MOST_NEXT).copied().collect(),
            timeline: self.timeline(),
            reached,
            reached_ahead,
            arrival_s,
            demand_lps,
            reached_by,
            litres_a_head,
            sentences: Vec::new(),
            caveat: String::new(),
        }
    }

    /// With no spill to follow it is unknown, since a 0 would read as an all-clear.
    fn share(&self, draws: usize) -> f32 {
        if self.draws.is_empty() { f32::NAN } else { self.chance * draws as f32 / self.draws.len() as f32 }
    }

    /// By column, the range of the demand that a draw has reached.
    fn served(&self, arrivals: &[Vec<f32>], demand_lps: &[f32]) -> Vec<[f64; 3]> {
        let Tally { now_s, column_ends_s: ends, .. } = self.tally;
        let mut added = vec![vec![0.0; self.draws.len()]; ends.len()];
        for (own, &demand) in arrivals.iter().zip(demand_lps) {
            for (draw, &time) in own.iter().enumerate().filter(|(_, time)| time.is_finite()) {
                let column = ends.partition_point(|&end_s| end_s < now_s + f64::from(time));
                added[column.min(ends.len() - 1)][draw] += f64::from(demand);
            }
        }
        let mut served = vec![0.0; self.draws.len()];
        let so_far = |added: Vec<f64>| {
            served.iter_mut().zip(added).for_each(|(sum, added)| *sum += added);
            quantiles::of(served.iter().copied()).unwrap_or_default()
        };
        added.into_iter().map(so_far).collect()
    }

    fn timeline(&self) -> Timeline {
        let Tally { first_step, steps_per_column, column_ends_s: ends, present, .. } = self.tally;
        let mut pours = vec![0.0; present.len()];
        for pour in self.draws.iter().flat_map(|draw| &draw.pours) {
            let [first, last] = [pour.start_s, pour.end_s].map(|time| self.tally.column_after(time).0);
            pours[pour.node * ends.len()..][first..=last].iter_mut().for_each(|chance| *chance += self.share(1));
        }
        Timeline {
            nodes: (0..self.water.node_count()).collect(),
            first_step: *first_step,
            steps_per_column: *steps_per_column,
            columns: ends.len(),
            contaminated: present.iter().map(|&draws| self.share(draws.into())).collect(),
            pours,
        }
    }

    /// What a junction draws is what enters it and does not leave.
    fn demands(&self) -> Vec<f32> {
        let (flows, day) = (&self.water.hydraulics, (self.tally.until_s - DAY_S).max(0.0)..self.tally.until_s);
        let mut demands = vec![0.0; flows.kinds.len()];
        for (period, span) in flows.periods_in(day.clone()) {
            let weight = (LITRES_A_CUBIC_FOOT * (span.end - span.start) / (day.end - day.start)) as f32;
            for (node, demand) in
                demands.iter_mut().enumerate().filter(|(at, _)| flows.kinds[*at] == NodeKind::Junction)
            {
                let (inflow, outflow) = self.water.throughput(node, period);
                // Rounding leaves a little over at a junction that only passes water on.
                *demand += if inflow - outflow > 1e-5 * inflow { weight * (inflow - outflow) } else { 0.0 };
            }
        }
        demands
    }
}
