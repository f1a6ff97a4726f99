//! Finds a change to or from summer time in local times that state no offset.
//!
//! It shows as an hour that is skipped or lived twice, in the small hours of a Sunday on which clocks do change.

use crate::case::{DAY_S, EPOCH_DAY};
use crate::import::readings::entries::Entry;

const HOUR_S: f64 = 3600.0;

pub struct Change {
    /// When it came, by the clock before it.
    pub wall_s: f64,
    /// How far the clocks went forward.
    pub by_s: f64,
    /// By entry.
    pub is_after: Vec<bool>,
}

/// Whether the clocks go forward on a day, or back, in Europe, North America, Australia or New Zealand.
fn goes_forward(day: i32) -> Option<bool> {
    let date = time::Date::from_julian_day(day.checked_add(EPOCH_DAY)?)
        .ok()
        .filter(|date| date.weekday() == time::Weekday::Sunday)?;
    match (date.month() as u8, date.day()) {
        (3, 8..=14 | 25..) | (9, 24..) | (10, ..=7) => Some(true),
        (4 | 11, ..=7) | (10, 25..) => Some(false),
        _ => None,
    }
}

/// `walls` are by entry, in seconds since 1970 by the clock on the wall.
pub fn find(entries: &[&Entry], walls: &[f64]) -> Option<Change> {
    let mut days: Vec<_> = walls.iter().map(|wall| (wall / DAY_S).floor() as i32).collect();
    days.sort_unstable();
    days.dedup();
    let on_day = |day: i32| {
        let is_forward = goes_forward(day)?;
        [2.0, 1.0, 3.0].into_iter().find_map(|hour| {
            let hour = f64::from(day) * DAY_S + hour * HOUR_S;
            if is_forward { skipped(walls, hour) } else { repeated(entries, walls, hour) }
        })
    };
    days.into_iter().find_map(on_day)
}

/// A steady record that jumps the hour from `hour` on.
fn skipped(walls: &[f64], hour: f64) -> Option<Change> {
    let mut times = walls.to_vec();
    times.sort_by(f64::total_cmp);
    times.dedup();
    let next = times.partition_point(|&time| time < hour);
    let [earlier, before, after, later] = *times.get(next.checked_sub(2)?..)?.first_chunk()?;
    let spacing = (before - earlier).max(later - after);
    let is_jump =
        after >= hour + HOUR_S && spacing <= HOUR_S && (after - before - HOUR_S - spacing).abs() <= spacing / 2.0;
    is_jump.then(|| Change { wall_s: hour, by_s: HOUR_S, is_after: walls.iter().map(|&wall| wall >= hour).collect() })
}

/// A record in which times come round again in the hour from `hour` on, and at no other time.
fn repeated(entries: &[&Entry], walls: &[f64], hour: f64) -> Option<Change> {
    let mut order: Vec<_> = (0..walls.len()).collect();
    if walls[0] > walls[walls.len() - 1] {
        order.reverse();
    }
    let mut latest = vec![f64::MIN; entries.iter().map(|entry| entry.site + 1).max()?];
    let (mut is_after, mut repeats) = (walls.iter().map(|&wall| wall >= hour + HOUR_S).collect::<Vec<_>>(), 0);
    for at in order {
        let latest = &mut latest[entries[at].site];
        if walls[at] <= *latest {
            if !(hour..hour + HOUR_S).contains(&walls[at]) {
                return None;
            }
            (is_after[at], repeats) = (true, repeats + 1);
        }
        *latest = latest.max(walls[at]);
    }
    (repeats > 0).then_some(Change { wall_s: hour + HOUR_S, by_s: -HOUR_S, is_after })
}
