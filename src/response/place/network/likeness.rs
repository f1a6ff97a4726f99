//! The doubt left about a spill's source: the log of how many nodes could have given its readings.
//!
//! Two spills of a round are alike, from 0 to 1, as far as the same sensors notice them, and their onsets and ends agree
//! within the model's errors. Nobody knows when a spill began or stopped, so all the onsets may shift together, and so
//! may all the ends. One sensor alone therefore times nothing.

use std::rc::Rc;

use wide::f32x4;

use super::sighting::{Sighting, Timing};
use crate::response::place::objective::Objective;

/// The best common shift between two spills' edges so far, and the weight of the evidence for it.
#[derive(Clone, Copy, Default)]
struct Shift {
    mean: f32x4,
    weight: f32x4,
}

impl Shift {
    /// Takes in one more edge where `is_seen` is 1, and returns what that adds to the sum of squared errors.
    #[inline(always)]
    fn take(&mut self, own: Timing, others: Timing<f32x4>, is_seen: f32x4) -> f32x4 {
        let (error, weight) = (others.time - own.time - self.mean, is_seen / (others.variance + own.variance));
        let part = weight / (self.weight + weight + 1e-20);
        let misfit = error * error * self.weight * part;
        *self = Self { mean: self.mean + error * part, weight: self.weight + weight };
        misfit
    }
}

/// One spill against four others.
#[derive(Clone, Copy, Default)]
struct Pairs {
    /// The product of the faintness of each sighting that only one of the two has.
    presence: f32x4,
    misfit: f32x4,
    onset: Shift,
    end: Shift,
}

impl Pairs {
    #[inline(always)]
    fn after(mut self, own: &Sighting, others: &Four) -> Self {
        let gap = others.gaps.time - own.gaps.time;
        self.presence *= others.is_seen * (1.0 - own.faintness) + own.faintness;
        self.misfit += self.onset.take(own.onset, others.onset, others.is_seen)
            + self.end.take(own.end, others.end, others.is_seen)
            + others.is_seen * gap * gap / (others.gaps.variance + own.gaps.variance);
        self
    }

    /// Near a Gaussian for a small misfit, with the heavy tail that a model's errors have.
    #[inline(always)]
    fn likeness(&self) -> f32x4 {
        let base = self.misfit * 0.125 + 1.0;
        self.presence / ((base * base) * (base * base))
    }
}

/// What one place makes of four spills.
#[derive(Clone, Copy, Default)]
struct Four {
    is_seen: f32x4,
    onset: Timing<f32x4>,
    end: Timing<f32x4>,
    gaps: Timing<f32x4>,
}

#[derive(Clone)]
struct Round {
    /// By spill, against every spill. All that are unnoticed have the row `blank`.
    rows: Vec<Option<Vec<Pairs>>>,
    blank: Vec<Pairs>,
    /// By four spills: 1 for each that is noticed, and its summed likeness to the others that are.
    is_noticed: Vec<f32x4>,
    rivals: Vec<f32x4>,
}

impl Round {
    fn new(count: usize) -> Self {
        let (fours, alike) = (count.div_ceil(4), Pairs { presence: f32x4::ONE, ..Pairs::default() });
        let zeros = vec![f32x4::ZERO; fours];
        Self { rows: vec![None; count], blank: vec![alike; fours], is_noticed: zeros.clone(), rivals: zeros }
    }

    fn slot(&self, sighting: &Sighting) -> usize {
        sighting.spill as usize % self.rows.len()
    }

    fn spread_out(&self, sightings: &[Sighting]) -> Vec<Four> {
        let mut fours = vec![Four::default(); self.blank.len()];
        for sighting in sightings {
            let (four, lane) = (&mut fours[self.slot(sighting) / 4], self.slot(sighting) % 4);
            four.is_seen.as_mut_array()[lane] = 1.0;
            let timings =
                [(&mut four.onset, sighting.onset), (&mut four.end, sighting.end), (&mut four.gaps, sighting.gaps)];
            for (lanes, timing) in timings {
                (lanes.time.as_mut_array()[lane], lanes.variance.as_mut_array()[lane]) = (timing.time, timing.variance);
            }
        }
        fours
    }

    /// `is_noticed` and `rivals` as they would be with one more sensor. Only the rows of the spills that it sees are
    /// read: likeness is symmetric, so they also say what changes for the rest.
    fn foresee(&self, sightings: &[Sighting], fours: &[Four]) -> (Vec<f32x4>, Vec<f32x4>) {
        let is_noticed: Vec<_> = self.is_noticed.iter().zip(fours).map(|(was, four)| was.max(four.is_seen)).collect();
        let (mut rivals, mut own_rivals) = (self.rivals.clone(), Vec::with_capacity(sightings.len()));
        let any = |lanes: f32x4| lanes.simd_gt(f32x4::ZERO).any();
        let (with_seen, without): (Vec<_>, Vec<_>) =
            (0..fours.len()).filter(|&at| any(is_noticed[at])).partition(|&at| any(fours[at].is_seen));
        for sighting in sightings {
            let row = self.rows[self.slot(sighting)].as_ref();
            // Its likeness to a spill that the sensor does not see falls by its faintness, if it counted before.
            let change = if row.is_some() { 1.0 - sighting.faintness.recip() } else { 1.0 };
            let mut sum = f32x4::ZERO;
            let row = row.unwrap_or(&self.blank);
            let mut take = |at: usize, likeness: f32x4| {
                let counted = likeness * is_noticed[at];
                (sum, rivals[at]) = (sum + counted, rivals[at] + counted * change);
            };
            for &at in &with_seen {
                take(at, row[at].after(sighting, &fours[at]).likeness());
            }
            for &at in &without {
                take(at, row[at].likeness() * sighting.faintness);
            }
            let [first, second, third, fourth] = sum.to_array();
            own_rivals.push(first + second + third + fourth - 1.0);
        }
        for (sighting, own) in sightings.iter().zip(own_rivals) {
            rivals[self.slot(sighting) / 4].as_mut_array()[self.slot(sighting) % 4] = own;
        }
        (is_noticed, rivals)
    }

    fn add(&mut self, sightings: &[Sighting]) {
        let fours = self.spread_out(sightings);
        (self.is_noticed, self.rivals) = self.foresee(sightings, &fours);
        let (mut faintness, mut updated) = (vec![f32x4::ONE; fours.len()], Vec::new());
        for sighting in sightings {
            let slot = self.slot(sighting);
            faintness[slot / 4].as_mut_array()[slot % 4] = sighting.faintness;
            let mut row = self.rows[slot].take().unwrap_or_else(|| self.blank.clone());
            row.iter_mut().zip(&fours).for_each(|(pairs, four)| *pairs = pairs.after(sighting, four));
            updated.push((slot, row));
        }
        for row in self.rows.iter_mut().flatten().chain([&mut self.blank]) {
            row.iter_mut().zip(&faintness).for_each(|(pairs, &faintness)| pairs.presence *= faintness);
        }
        updated.into_iter().for_each(|(slot, row)| self.rows[slot] = Some(row));
    }
}

#[derive(Clone)]
pub struct Likeness {
    /// By place, in order of their spills.
    sightings: Rc<[Rc<[Sighting]>]>,
    rounds: Vec<Round>,
    in_a_round: usize,
    /// The bits of doubt about an unnoticed spill.
    ignorance: f32,
    /// How many nodes each of a spill's rivals stands for.
    nodes_a_rival: f32,
}

impl Likeness {
    pub fn new(sightings: Rc<[Rc<[Sighting]>]>, spills: usize, in_a_round: usize, sources: usize) -> Self {
        Self {
            sightings,
            rounds: vec![Round::new(in_a_round); spills / in_a_round],
            in_a_round,
            ignorance: (sources as f32).log2(),
            nodes_a_rival: (sources - 1) as f32 / (in_a_round - 1).max(1) as f32,
        }
    }

    /// The bits that are known of each spill's source, by fours.
    fn known<'a>(&'a self, is_noticed: &'a [f32x4], rivals: &'a [f32x4]) -> impl Iterator<Item = f32x4> + 'a {
        let doubt = |rivals: &f32x4| (rivals.max(f32x4::ZERO) * self.nodes_a_rival + 1.0).log2();
        is_noticed.iter().zip(rivals).map(move |(&is_noticed, rivals)| is_noticed * (self.ignorance - doubt(rivals)))
    }
}

/// Each round that any of the sightings is in, with those that are.
fn by_round(sightings: &[Sighting], in_a_round: usize) -> impl Iterator<Item = (usize, &[Sighting])> {
    let round = move |sighting: &Sighting| sighting.spill as usize / in_a_round;
    sightings.chunk_by(move |one, other| round(one) == round(other)).map(move |own| (round(&own[0]), own))
}

impl Objective for Likeness {
    fn costs(&self) -> Vec<f64> {
        let known = self.rounds.iter().flat_map(|round| {
            self.known(&round.is_noticed, &round.rivals).flat_map(f32x4::to_array).take(self.in_a_round)
        });
        known.map(|known| f64::from(self.ignorance - known)).collect()
    }

    fn gain(&self, place: usize) -> f64 {
        let gain = |(at, sightings): (usize, &[Sighting])| {
            let round = &self.rounds[at];
            let (is_noticed, rivals) = round.foresee(sightings, &round.spread_out(sightings));
            let both = self.known(&is_noticed, &rivals).zip(self.known(&round.is_noticed, &round.rivals));
            both.flat_map(|(after, before)| (after - before).to_array()).map(f64::from).sum::<f64>()
        };
        let total: f64 = by_round(&self.sightings[place], self.in_a_round).map(gain).sum();
        total / (self.rounds.len() * self.in_a_round) as f64
    }

    fn add(&mut self, place: usize) {
        by_round(&self.sightings[place], self.in_a_round).for_each(|(at, sightings)| self.rounds[at].add(sightings));
    }

    fn copy(&self) -> Box<dyn Objective> {
        Box::new(self.clone())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The definition, a pair at a time, with each common shift found afresh.
    fn plain_likeness(columns: &[Rc<[Sighting]>], spills: [u32; 2]) -> f64 {
        let (mut presence, mut both) = (1.0, Vec::new());
        for column in columns {
            match spills.map(|spill| column.iter().find(|sighting| sighting.spill == spill)) {
                [Some(one), Some(other)] => both.push((one, other)),
                [Some(only), None] | [None, Some(only)] => presence *= f64::from(only.faintness),
                [None, None] => {}
            }
        }
        let misfit = |part: fn(&Sighting) -> Timing, may_shift: bool| {
            let difference = |(one, other): &(&Sighting, &Sighting)| {
                (f64::from(part(one).time - part(other).time), f64::from(part(one).variance + part(other).variance))
            };
            let sum = |term: &dyn Fn((f64, f64)) -> f64| both.iter().map(difference).map(term).sum::<f64>();
            let shift = if may_shift { sum(&|(by, variance)| by / variance) / sum(&|pair| 1.0 / pair.1) } else { 0.0 };
            sum(&|(by, variance)| (by - shift).powi(2) / variance)
        };
        let total = misfit(|own| own.onset, true) + misfit(|own| own.end, true) + misfit(|own| own.gaps, false);
        presence / (1.0 + total / 8.0).powi(4)
    }

    #[test]
    fn the_costs_and_gains_are_those_of_the_plain_definition() {
        let mut random = fastrand::Rng::with_seed(7);
        let mut sighting = |spill| {
            let [onset, end, gaps] =
                [(); 3].map(|()| Timing { time: 2e3 * random.f32(), variance: 1e6 * random.f32() });
            (random.f32() < 0.4).then_some(Sighting { spill, onset, end, gaps, faintness: 0.01 + 0.4 * random.f32() })
        };
        let columns: Vec<Rc<[_]>> = (0..6).map(|_| (0..33).filter_map(&mut sighting).collect()).collect();
        let mut likeness = Likeness::new(columns.clone().into(), 33, 11, 21);
        for place in 0..6 {
            let expected = likeness.cost() - likeness.gain(place);
            likeness.add(place);
            assert!((likeness.cost() - expected).abs() < 1e-5);
            let is_noticed =
                |spill: &u32| columns[..=place].iter().any(|own| own.iter().any(|one| one.spill == *spill));
            for (spill, cost) in (0..).zip(likeness.costs()) {
                let rivals = (0..33).filter(|&other| other != spill && other / 11 == spill / 11).filter(is_noticed);
                let sum: f64 = rivals.map(|other| plain_likeness(&columns[..=place], [spill, other])).sum();
                let plain = if is_noticed(&spill) { 1.0 + 2.0 * sum } else { 21.0 };
                assert!((cost - plain.log2()).abs() < 1e-3, "{spill} after {place}: {cost}, not {}", plain.log2());
            }
        }
    }
}
