//! The parcels that go from one node to each place, without resting in a tank.

use std::ops::Range;

use serde::{Deserialize, Serialize};
use wide::f32x4;

use super::parcel::{Parcel, greater, lesser, share_after};

/// A longer row is searched for the first parcel that matters. A shorter one is quicker to sum from its start.
const SHORT_ROW: usize = 4;
/// The parcels end in this many empty ones, so that four can be read from any on.
const PADDING: usize = 3;

/// One node's parcels for one place, the latest first.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
struct Row {
    place: u32,
    first: u32,
    /// All its water left between these times.
    earliest: f32,
    latest: f32,
    /// That of its widest parcel.
    margin: f32,
    /// The share of a dose that lasts throughout, and the sum of each part of it times when it left.
    total: f32,
    moment: f32,
}

/// A parcel as it is kept: the mean time at which it left the node, its share, one over its margin, and the time at
/// which it passes the node again. Only a dose that has ended by then counts the earlier passage.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Departure([f32; 4]);

impl Departure {
    #[inline(always)]
    pub fn new(time: f32, parcel: Parcel, again: Option<f32>) -> Self {
        Self([time, parcel.share, parcel.margin().recip(), again.unwrap_or(f32::INFINITY)])
    }

    #[inline(always)]
    fn time(self) -> f32 {
        self.0[0]
    }

    fn share(self) -> f32 {
        self.0[1]
    }
}

/// Water that left a tank at the start of an interval, and then passed the node on its way to a place.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Return {
    pub place: u32,
    pub tank: u32,
    pub interval: u32,
    pub departure: Departure,
}

impl Return {
    pub fn share_between(&self, start: f32, end: f32) -> f32 {
        shares_between(self.departure.0.map(f32x4::splat), start, end).to_array()[0]
    }
}

#[inline(always)]
fn shares_between([time, share, per_margin, again]: [f32x4; 4], start: f32, end: f32) -> f32x4 {
    let (mut since, lead_again) = (share_after((time - start) * per_margin), (again - end) * per_margin);
    if lead_again.simd_lt(f32x4::ONE).any() {
        since = since.fast_min(share_after(lead_again));
    }
    share * (since - share_after((time - end) * per_margin))
}

/// A dose's rate, as a straight line in time.
#[derive(Debug, Clone, Copy)]
pub(super) struct Rate {
    pub at_zero: f32,
    pub slope: f32,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Reach {
    rows: Vec<Row>,
    parcels: Vec<Departure>,
    /// In order of their intervals, once the reach is closed.
    pub(super) returns: Vec<Return>,
    /// The tanks that the node's water enters, at once or through others.
    pub(super) tanks: Vec<u32>,
}

impl Reach {
    /// Places come in order, and each one's parcels with the latest first.
    #[inline(always)]
    pub(super) fn push(&mut self, place: u32, Departure([mut time, share, per_margin, again]): Departure) {
        let (at, margin) = (self.parcel_count(), per_margin.recip());
        let total = if again == f32::INFINITY { share } else { 0.0 };
        match self.rows.last_mut().filter(|row| row.place == place) {
            Some(row) => {
                time = lesser(time, self.parcels[at - 1].time());
                (row.total, row.moment) = (row.total + total, row.moment + total * time);
                row.earliest = lesser(row.earliest, time - margin);
                (row.latest, row.margin) = (greater(row.latest, time + margin), greater(row.margin, margin));
            }
            None => self.rows.push(Row {
                place,
                first: at as u32,
                earliest: time - margin,
                latest: time + margin,
                margin,
                total,
                moment: total * time,
            }),
        }
        while self.parcels.len() <= at + PADDING {
            self.parcels.push(Departure::default());
        }
        self.parcels[at] = Departure([time, share, per_margin, greater(again, time)]);
    }

    /// Readies it for use, once all is pushed and its tanks are known.
    pub(super) fn close(&mut self) {
        self.returns.retain(|back| self.tanks.contains(&back.tank));
        self.returns.sort_by_key(|back| back.interval);
        self.returns.shrink_to_fit();
        self.rows.shrink_to_fit();
        self.parcels.shrink_to_fit();
    }

    /// The places that any of the node's water reaches, the last first.
    pub(super) fn places(&self) -> impl Iterator<Item = u32> {
        self.rows.iter().rev().map(|row| row.place)
    }

    pub fn last_place(&self) -> Option<usize> {
        self.rows.last().map(|row| row.place as usize)
    }

    /// The times since which each of `parts` of the node's water at a place left it, if any does.
    pub fn departures<const N: usize>(&self, place: usize, parts: [f32; N]) -> Option<[f32; N]> {
        let parcels = self.parcels_of(self.rows.binary_search_by_key(&(place as u32), |row| row.place).ok()?);
        let total: f32 = self.parcels[parcels.clone()].iter().map(|parcel| parcel.share()).sum();
        Some(parts.map(|part| {
            let mut since = 0.0;
            let reaches_part = |&at: &usize| {
                since += self.parcels[at].share();
                since >= part * total
            };
            self.parcels[parcels.clone().find(reaches_part).unwrap_or(parcels.end - 1)].time()
        }))
    }

    /// Writes each place's share of the water that left from `start` until `end`, each part weighed by the dose's rate
    /// then. Returns the last such place.
    pub(super) fn write_shares(&self, start: f32, end: f32, rate: Rate, shares: &mut [f32]) -> Option<usize> {
        let mut last = None;
        for (at, row) in self.rows.iter().enumerate() {
            if row.latest >= start && row.earliest < end {
                shares[row.place as usize] = if row.earliest >= start && row.latest < end {
                    rate.at_zero * row.total + rate.slope * row.moment
                } else {
                    self.share_between(self.parcels_of(at), row.margin, [start, end], rate)
                };
                last = Some(row.place as usize);
            }
        }
        last
    }

    #[inline(always)]
    fn share_between(&self, mut parcels: Range<usize>, margin: f32, [start, end]: [f32; 2], rate: Rate) -> f32 {
        let mut unsure = parcels.len();
        while unsure > SHORT_ROW && self.parcels[parcels.start].time() > end + margin {
            unsure /= 2;
            if self.parcels[parcels.start + unsure].time() > end + margin {
                parcels.start += unsure;
            }
        }
        let (mut sum, mut at) = (f32x4::ZERO, parcels.start);
        while at < parcels.end && self.parcels[at].time() > start - margin {
            let four = &self.parcels[at..at + 4];
            let columns = f32x4::transpose([four[0].0.into(), four[1].0.into(), four[2].0.into(), four[3].0.into()]);
            let is_own =
                f32x4::from_array([0.0, 1.0, 2.0, 3.0]).simd_lt(f32x4::splat((parcels.end - at) as u32 as f32));
            let when = columns[0].fast_max(f32x4::splat(start)).fast_min(f32x4::splat(end));
            sum += (shares_between(columns, start, end) * (when * rate.slope + rate.at_zero)) & is_own;
            at += 4;
        }
        // Summed in a fixed order, so that every platform gets the same bits.
        let [first, second, third, fourth] = sum.to_array();
        first + second + third + fourth
    }

    #[inline(always)]
    fn parcel_count(&self) -> usize {
        self.parcels.len().saturating_sub(PADDING)
    }

    #[inline(always)]
    fn parcels_of(&self, row: usize) -> Range<usize> {
        self.rows[row].first as usize..self.rows.get(row + 1).map_or(self.parcel_count(), |next| next.first as usize)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shares_are_those_of_a_plain_sum_over_every_parcel() {
        let mut random = fastrand::Rng::with_seed(5);
        let (mut reach, mut rows) = (Reach::default(), Vec::new());
        for place in 0..60 {
            let mut time = 1000.0;
            let mut parcel = |_| {
                time -= 30.0 * random.f32();
                (time, Parcel { share: random.f32(), variance: 400.0 * random.f32().powi(3) })
            };
            rows.push((0..place).map(&mut parcel).collect::<Vec<_>>());
            rows[place].iter().for_each(|&(time, parcel)| reach.push(place as u32, Departure::new(time, parcel, None)));
        }
        for _ in 0..50 {
            let start = 1000.0 * random.f32();
            let (end, mut shares) = (start + 300.0 * random.f32(), [0.0; 60]);
            let rate = Rate { at_zero: 1.0, slope: (random.f32() - 0.5) / 1000.0 };
            reach.write_shares(start, end, rate, &mut shares);
            for (row, share) in rows.iter().zip(shares) {
                let since = |edge: f32| {
                    let after = |&(time, parcel): &(f32, Parcel)| {
                        let dosed = parcel.share * (rate.at_zero + rate.slope * time.clamp(start, end));
                        dosed * share_after(f32x4::splat((time - edge) / parcel.margin())).to_array()[0]
                    };
                    row.iter().map(after).sum::<f32>()
                };
                assert!((since(start) - since(end) - share).abs() < 1e-4, "{start} to {end}: {share}");
            }
        }
    }
}
