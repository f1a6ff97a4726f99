//! The parcels that go from one node to each place, without resting in a tank.

use std::ops::Range;

use wide::f32x4;

use super::parcel::{Parcel, share_after};

/// A longer row is searched for the first parcel that matters. A shorter one is quicker to sum from its start.
const SHORT_ROW: usize = 16;
/// Each column ends in this many zeros, so that four values can be read from any parcel on.
const PADDING: usize = 3;

/// One node's parcels for one place, the latest first.
#[derive(Debug, Clone, Copy)]
struct Row {
    place: u32,
    first: u32,
    /// All its water left between these times.
    earliest: f32,
    latest: f32,
    /// That of its widest parcel.
    margin: f32,
}

#[derive(Debug, Clone, Default)]
pub struct Reach {
    rows: Vec<Row>,
    /// By parcel: the mean time at which it left the node, its share, and one over its margin.
    times: Vec<f32>,
    shares: Vec<f32>,
    per_margins: Vec<f32>,
}

impl Reach {
    /// Places come in order, and each one's parcels with the latest first.
    pub fn push(&mut self, place: u32, mut time: f32, parcel: Parcel) {
        let (at, margin) = (self.parcel_count(), parcel.margin());
        match self.rows.last_mut().filter(|row| row.place == place) {
            Some(row) => {
                time = time.min(self.times[at - 1]);
                (row.earliest, row.latest) = (row.earliest.min(time - margin), row.latest.max(time + margin));
                row.margin = row.margin.max(margin);
            }
            None => {
                self.rows.push(Row { place, first: at as u32, earliest: time - margin, latest: time + margin, margin })
            }
        }
        let columns = [&mut self.times, &mut self.shares, &mut self.per_margins];
        for (column, value) in columns.into_iter().zip([time, parcel.share, margin.recip()]) {
            while column.len() <= at + PADDING {
                column.push(0.0);
            }
            column[at] = value;
        }
    }

    pub fn last_place(&self) -> Option<usize> {
        self.rows.last().map(|row| row.place as usize)
    }

    /// The times since which each of `parts` of the node's water at a place left it, if any does.
    pub fn departures<const N: usize>(&self, place: usize, parts: [f32; N]) -> Option<[f32; N]> {
        let parcels = self.parcels_of(self.rows.binary_search_by_key(&(place as u32), |row| row.place).ok()?);
        let total: f32 = self.shares[parcels.clone()].iter().sum();
        Some(parts.map(|part| {
            let mut since = 0.0;
            let reaches_part = |&at: &usize| {
                since += self.shares[at];
                since >= part * total
            };
            self.times[parcels.clone().find(reaches_part).unwrap_or(parcels.end - 1)]
        }))
    }

    /// Writes each place's share of the water that left from `start` until `end`, and returns the last such place.
    pub fn write_shares(&self, start: f32, end: f32, shares: &mut [f32]) -> Option<usize> {
        let mut last = None;
        for (at, row) in self.rows.iter().enumerate() {
            if row.latest >= start && row.earliest < end {
                shares[row.place as usize] = self.share_between(self.parcels_of(at), row.margin, start, end);
                last = Some(row.place as usize);
            }
        }
        last
    }

    #[inline(always)]
    fn share_between(&self, mut parcels: Range<usize>, margin: f32, start: f32, end: f32) -> f32 {
        if parcels.len() > SHORT_ROW {
            let times = &self.times[parcels.clone()];
            let [first, past] = [end + margin, start - margin].map(|edge| times.partition_point(|&time| time > edge));
            parcels = parcels.start + first..parcels.start + past;
        }
        let mut sum = f32x4::ZERO;
        for at in parcels.clone().step_by(4) {
            let four = |column: &[f32]| f32x4::from_array(column[at..at + 4].try_into().unwrap_or_default());
            let (time, per_margin) = (four(&self.times), four(&self.per_margins));
            let within = share_after((time - start) * per_margin) - share_after((time - end) * per_margin);
            let is_own =
                f32x4::from_array([0.0, 1.0, 2.0, 3.0]).simd_lt(f32x4::splat((parcels.end - at) as u32 as f32));
            sum += (four(&self.shares) * within) & is_own;
        }
        // Summed in a fixed order, so that every platform gets the same bits.
        sum.to_array().into_iter().sum()
    }

    fn parcel_count(&self) -> usize {
        self.times.len().saturating_sub(PADDING)
    }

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
            rows[place].iter().for_each(|&(time, parcel)| reach.push(place as u32, time, parcel));
        }
        for _ in 0..50 {
            let start = 1000.0 * random.f32();
            let (end, mut shares) = (start + 300.0 * random.f32(), [0.0; 60]);
            reach.write_shares(start, end, &mut shares);
            for (row, share) in rows.iter().zip(shares) {
                let since = |edge: f32| {
                    let after = |&(time, parcel): &(f32, Parcel)| {
                        parcel.share * share_after(f32x4::splat((time - edge) / parcel.margin())).to_array()[0]
                    };
                    row.iter().map(after).sum::<f32>()
                };
                assert!((since(start) - since(end) - share).abs() < 1e-4, "{start} to {end}: {share}");
            }
        }
    }
}
