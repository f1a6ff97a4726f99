//! The contents of the tanks that mix, worked out for each dose from their traced inflow.

use serde::{Deserialize, Serialize};

use super::parcel::FINEST_SHARE;
use super::reach::Return;
use super::water::{Place, Water};
use crate::import::Mixing;

/// One interval of a tank. Water enters and leaves by its front compartment, and only a tank of two has a back one.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
struct Step {
    /// The places that drew on the front at the interval's start, and their shares.
    draws: Vec<(u32, f32)>,
    /// The place that stands for the inflow.
    inflow: u32,
    /// The shares of the front that the inflow and the back replace, and the share of the back that the front does.
    from_inflow: f32,
    from_back: f32,
    to_back: f32,
}

#[derive(Debug, Serialize, Deserialize)]
struct Tank {
    /// Up to its last draw, since what enters after that is never seen.
    steps: Vec<Step>,
}

/// Times here are seconds since the water's earliest.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Tanks {
    pub interval_s: f64,
    all: Vec<Tank>,
    /// By node: its position among the tanks, if it has one.
    positions: Vec<Option<u32>>,
}

impl Tanks {
    pub fn new(node_count: usize, interval_s: f64) -> Self {
        Self { interval_s, all: Vec::new(), positions: vec![None; node_count] }
    }

    /// How many values [`Self::mix`] needs for the contents.
    pub fn compartment_count(&self) -> usize {
        2 * self.all.len()
    }

    pub fn position(&self, node: usize) -> Option<u32> {
        self.positions[node]
    }

    /// Records that a share of a place's water left a tank at the start of an interval. The tank's inflow until then
    /// is added to `places`, to be traced.
    pub fn draw(&mut self, water: &Water, node: usize, interval: usize, drawn: (u32, f32), places: &mut Vec<Place>) {
        let position = *self.positions[node].get_or_insert(self.all.len() as u32) as usize;
        if position == self.all.len() {
            self.all.push(Tank { steps: Vec::new() });
        }
        let steps = &mut self.all[position].steps;
        while steps.len() <= interval {
            let start = water.earliest + steps.len() as f64 * self.interval_s;
            steps.push(Step::new(water, node, start..start + self.interval_s, places));
        }
        match steps[interval].draws.last_mut() {
            Some((last, total)) if *last == drawn.0 => *total += drawn.1,
            _ => steps[interval].draws.push(drawn),
        }
    }

    /// By tank: the tanks that its water enters next. `filled` gives the tank whose inflow a place stands for.
    pub fn onward(&self, filled: impl Fn(u32) -> Option<u32>) -> Vec<Vec<u32>> {
        let onward = |tank: &Tank| {
            let mut is_next = vec![false; self.all.len()];
            let draws = tank.steps.iter().flat_map(|step| &step.draws);
            draws.filter_map(|draw| filled(draw.0)).for_each(|next| is_next[next as usize] = true);
            (0..self.all.len() as u32).filter(|&next| is_next[next as usize]).collect()
        };
        self.all.iter().map(onward).collect()
    }

    /// Adds to `fractions` what the tanks in `reached` give back of a dose. `returns` are in order of their intervals.
    pub fn mix(
        &self,
        reached: &[u32],
        returns: &[Return],
        [start, end]: [f32; 2],
        decay_per_s: f32,
        fractions: &mut [f32],
        contents: &mut [f32],
    ) {
        let (contents, _) = contents.as_chunks_mut::<2>();
        let surviving = (-decay_per_s * self.interval_s as f32).exp();
        let [first, last_dosed] = [start, end].map(|time| (f64::from(time) / self.interval_s) as usize);
        let past = reached.iter().map(|&tank| self.all[tank as usize].steps.len()).max().unwrap_or(0);
        let mut returns = &returns[returns.partition_point(|back| (back.interval as usize) < first)..];
        for interval in first..past {
            for &tank in reached {
                let front = contents[tank as usize][0];
                if front > FINEST_SHARE
                    && let Some(step) = self.all[tank as usize].steps.get(interval)
                {
                    for &(place, share) in &step.draws {
                        fractions[place as usize] += share * front;
                    }
                }
            }
            // The source only tops up water that comes back to it from a tank.
            while let [back, rest @ ..] = returns
                && back.interval as usize == interval
                && interval <= last_dosed.saturating_add(1)
            {
                let front = contents[back.tank as usize][0];
                if front > FINEST_SHARE {
                    fractions[back.place as usize] -= front * back.share_between(start, end);
                }
                returns = rest;
            }
            for &tank in reached {
                let Some(step) = self.all[tank as usize].steps.get(interval) else { continue };
                let [front, back] = contents[tank as usize];
                let entering = fractions[step.inflow as usize];
                let mixed = front + step.from_inflow * (entering - front) + step.from_back * (back - front);
                let back = back + step.to_back * (0.5 * (front + mixed) - back);
                contents[tank as usize] = [surviving * mixed, surviving * back];
            }
        }
    }
}

impl Step {
    fn new(water: &Water, node: usize, interval: std::ops::Range<f64>, places: &mut Vec<Place>) -> Self {
        let vessel = water.hydraulics.vessel(node);
        let most_in_front = match vessel.mixing {
            Mixing::TwoCompartments(share) => share * vessel.capacity,
            _ => f64::INFINITY,
        };
        // Each is a volume moved, over that of the compartment that it enters.
        let (mut entered, mut drained, mut passed_back) = (0.0, 0.0, 0.0);
        let mut largest = (0.0, interval.start);
        for (period, span) in water.hydraulics.periods_in(interval) {
            let (inflow, outflow) = water.throughput(node, period);
            let [entering, risen] = [inflow, inflow - outflow].map(|flow| f64::from(flow) * (span.end - span.start));
            let middle = (span.start + span.end) / 2.0;
            let volume = water.volume(Place { node, time: middle }, period);
            let front = volume.min(most_in_front);
            entered += entering / front;
            if volume > front {
                drained += (-risen).max(0.0) / front;
                passed_back += risen.max(0.0) / (volume - front);
            }
            largest = if entering > largest.0 { (entering, middle) } else { largest };
        }
        places.extend((entered > 0.0).then_some(Place { node, time: largest.1 }));
        let replaced = |turnover: f64| -(-turnover).exp_m1();
        let per_turnover = replaced(entered + drained) / (entered + drained).max(f64::MIN_POSITIVE);
        Self {
            draws: Vec::new(),
            inflow: places.len() as u32 - 1,
            from_inflow: (entered * per_turnover) as f32,
            from_back: (drained * per_turnover) as f32,
            to_back: replaced(passed_back) as f32,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Chemistry, Transport};
    use super::*;
    use crate::{EpanetRun, Hydraulics, InpFile};

    #[test]
    fn a_mass_rate_that_decays_follows_the_equation_of_a_stirred_tank() {
        // 2 cfs go from A through a pipe of 1,000 s, and then through a tank that turns over in 10,000 s.
        let text = "[JUNCTIONS]\nA 0 -2\nB 0 2\n[TANKS]\nT 9 5 0 99 50 0\n[PIPES]\n1 A T 1 1 99\n2 T B 1 1 99\n[END]\n";
        let run = EpanetRun {
            node_types: vec![0, 0, 2],
            lengths: vec![2000.0 / std::f64::consts::FRAC_PI_4, 0.0],
            diameters: vec![12.0; 2],
            times: vec![0.0],
            flows: vec![2.0; 2],
            tank_volumes: vec![20_000.0],
            ..EpanetRun::default()
        };
        let water = Water::new(Hydraulics::new(InpFile::parse(text).unwrap(), run).unwrap(), 0.0, 50.0);
        let times = [9000.0, 18_000.0, 45_000.0];
        let places = times.map(|time| Place { node: 1, time }).to_vec();
        let fine = || {
            Transport::new(
                &water,
                places.clone(),
                300.0,
                Chemistry { mass_rate: Some(6.0), decay_per_s: 5e-5, trend: 0.0 },
            )
        };
        for (transport, tolerance) in [(fine(), 0.03), (fine().roughly(), 0.08)] {
            let found = transport.finished(&water, &|_| true).fractions(0, 800.0, 1e5, &mut Vec::new()).to_vec();
            for (time, found) in times.into_iter().zip(found) {
                let (entering, rate) = (3.0 * (-5e-5 * 1000.0_f64).exp(), 1e-4 + 5e-5);
                let expected = entering * 1e-4 / rate * (1.0 - (-rate * (time - 1800.0_f64)).exp());
                assert!((f64::from(found) / expected - 1.0).abs() < tolerance, "at {time}: {found}, not {expected}");
            }
        }
    }
}
