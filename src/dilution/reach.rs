//! The parcels that go from one node to each place, without resting in a tank.

use super::parcel::{Parcel, share_after};

/// One node's parcels for one place.
#[derive(Debug, Clone, Copy)]
struct Row {
    place: u32,
    first: u32,
    /// The mean times of its first and last parcels.
    latest: f32,
    earliest: f32,
    /// That of its widest parcel.
    margin: f32,
}

#[derive(Debug, Clone, Copy)]
pub struct Knot {
    /// When the parcel left the node.
    pub time: f32,
    /// The share of it and all later ones in its row.
    pub total: f32,
    per_margin: f32,
}

#[derive(Debug, Clone, Default)]
pub struct Reach {
    rows: Vec<Row>,
    knots: Vec<Knot>,
}

impl Reach {
    /// Places come in order, and each one's parcels with the latest first.
    pub fn push(&mut self, place: u32, time: f32, parcel: Parcel) {
        let (margin, mut before) = (parcel.margin(), self.knots.last().map_or(0.0, |knot| knot.total));
        if self.last_place() != Some(place as usize) {
            self.rows.push(Row { place, first: self.knots.len() as u32, latest: time, earliest: time, margin });
            before = 0.0;
        }
        if let Some(row) = self.rows.last_mut() {
            (row.earliest, row.margin) = (row.earliest.min(time), row.margin.max(margin));
            self.knots.push(Knot { time: row.earliest, total: before + parcel.share, per_margin: margin.recip() });
        }
    }

    pub fn last_place(&self) -> Option<usize> {
        self.rows.last().map(|row| row.place as usize)
    }

    /// The latest first.
    pub fn knots(&self, place: usize) -> &[Knot] {
        self.rows.binary_search_by_key(&(place as u32), |row| row.place).map_or(&[], |row| self.knots_of(row))
    }

    /// Writes each place's share of the water that left from `start` until `end`, and returns the last such place.
    pub fn write_shares(&self, start: f32, end: f32, shares: &mut [f32]) -> Option<usize> {
        let mut last = None;
        for (at, row) in self.rows.iter().enumerate() {
            if row.latest + row.margin >= start && row.earliest - row.margin < end {
                let knots = self.knots_of(at);
                shares[row.place as usize] = row.since(knots, start) - row.since(knots, end);
                last = Some(row.place as usize);
            }
        }
        last
    }

    fn knots_of(&self, row: usize) -> &[Knot] {
        let end = self.rows.get(row + 1).map_or(self.knots.len(), |next| next.first as usize);
        &self.knots[self.rows[row].first as usize..end]
    }
}

impl Row {
    /// The share that left at `time` or later.
    #[inline(always)]
    fn since(&self, knots: &[Knot], time: f32) -> f32 {
        if self.earliest - self.margin >= time {
            knots[knots.len() - 1].total
        } else if self.latest + self.margin < time {
            0.0
        } else {
            self.straddling(knots, time)
        }
    }

    fn straddling(&self, knots: &[Knot], time: f32) -> f32 {
        let wholly = knots.partition_point(|knot| knot.time >= time + self.margin);
        let mut before = knots[..wholly].last().map_or(0.0, |knot| knot.total);
        let mut share = before;
        for knot in knots[wholly..].iter().take_while(|knot| knot.time > time - self.margin) {
            share += (knot.total - before) * share_after((knot.time - time) * knot.per_margin);
            before = knot.total;
        }
        share
    }
}
