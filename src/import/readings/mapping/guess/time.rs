//! Guesses which columns give the time.

use super::Guess;
use crate::case::DAY_S;
use crate::import::readings::cell::calendar::Moment;
use crate::import::readings::cell::count::{self, TimeUnit};
use crate::import::readings::heading::{self, Hint};
use crate::import::readings::mapping::ColumnRole;
use crate::import::readings::mapping::profile::{Form, Profile};

impl Guess<'_> {
    pub(super) fn time(&mut self) {
        let heading = |each: &Profile| self.table.headings[each.column].as_str();
        let of_form = |form| self.profiles.iter().filter(move |each| each.form == form);
        let is_counted = |each: &&Profile| each.hint == Some(Hint::Time) && each.time_unit.is_some();
        let counting = |unit| of_form(Form::Number).filter(is_counted).find(|each| each.time_unit == Some(unit));
        let named = |word| {
            self.profiles.iter().find(|each| each.hint == Some(Hint::Time) && heading::mentions(heading(each), word))
        };
        let is_military = |each: &&Profile| {
            each.hint == Some(Hint::Time)
                && each.time_unit.is_none_or(|unit| unit == TimeUnit::Clock)
                && each.cells.iter().all(|cell| count::military(cell).is_some())
                && !heading::mentions(heading(each), "year month")
        };
        // The ways to give a day, and the ways to give a time within it.
        let mut days: Vec<Vec<_>> = of_form(Form::Date).map(|each| vec![each]).collect();
        days.extend(
            ["year", "month", "day"]
                .map(named)
                .into_iter()
                .collect::<Option<Vec<_>>>()
                .filter(|parts| parts[0].form == Form::Number),
        );
        days.extend(
            counting(TimeUnit::Days)
                .filter(|each| days.is_empty() && each.numbers().all(|day| day.fract() == 0.0))
                .map(|each| vec![each]),
        );
        let half = of_form(Form::HalfDay).take(1);
        let mut clocks: Vec<Vec<_>> =
            of_form(Form::Clock).map(|each| [each].into_iter().chain(half.clone()).collect()).collect();
        let part = |unit, most: f64| counting(unit).filter(|each| each.numbers().all(|count| count <= most));
        clocks.extend(
            part(TimeUnit::Hours, 24.0).map(|hours| [hours].into_iter().chain(part(TimeUnit::Minutes, 59.0)).collect()),
        );
        clocks.extend(of_form(Form::Number).filter(is_military).filter(|_| !days.is_empty()).map(|each| vec![each]));

        // A whole time beats a part of one, a count with its unit beats both, and the water's time beats the laboratory's.
        let mut ways: Vec<(i32, Vec<&Profile>)> = of_form(Form::DateAndTime).map(|each| (4, vec![each])).collect();
        ways.extend(days.iter().flat_map(|day| clocks.iter().map(move |clock| (4, [&day[..], clock].concat()))));
        ways.extend(clocks.into_iter().map(|clock| (if clock.len() > 1 { 3 } else { 2 }, clock)));
        ways.extend(days.into_iter().map(|day| (1, day)));
        let whole = ways.iter().filter(|(score, _)| *score == 4).map(|(_, parts)| parts.clone()).collect::<Vec<_>>();
        let zone = of_form(Form::Zone).next().filter(|_| whole.len() == 1 || of_form(Form::Zone).count() == 1);
        ways.iter_mut().filter(|(score, _)| *score == 4).for_each(|(_, parts)| parts.extend(zone));
        for each in of_form(Form::Number) {
            let is_part =
                ways.iter().any(|(_, parts)| parts.len() > 1 && parts.iter().any(|part| part.column == each.column));
            let score = match each.hint {
                _ if is_part => continue,
                // Beside a date, a count that repeats itself is some other time, such as a holding time.
                Some(Hint::Time)
                    if is_counted(&each)
                        && whole.iter().all(|parts| parts.iter().all(|part| part.distinct <= each.distinct)) =>
                {
                    if whole.is_empty() || whole.iter().any(|parts| keeps_pace(each, parts)) { 5 } else { 4 }
                }
                Some(Hint::Time) => 2,
                None if each
                    .cells
                    .iter()
                    .all(|cell| count::parse_either(cell).is_some_and(|(_, unit)| unit.is_some())) =>
                {
                    2
                }
                None if !each.is_flags() && each.sites < 1.0 && (each.column == 0 || !each.is_serial()) => {
                    -1 + i32::from(each.column == 0)
                }
                _ => continue,
            };
            ways.push((score, vec![each]));
        }
        let scored = |(score, parts): (i32, Vec<&Profile>)| {
            let nearness: i32 = parts.iter().map(|each| heading::nearness_to_the_water(heading(each))).sum();
            let varies = parts.iter().any(|each| each.distinct > 1);
            (
                100 * i32::from(varies) + 10 * score + nearness.clamp(-2, 2),
                parts.iter().map(|each| each.column).collect(),
            )
        };
        let mut candidates: Vec<(i32, Vec<usize>)> = ways.into_iter().map(scored).collect();
        // The same count in two units is no doubt.
        if let Some(first) = candidates.iter().position(|(score, _)| *score >= 148) {
            let times = |column: usize| {
                let unit = self.profiles[column].time_unit.and_then(TimeUnit::seconds).unwrap_or(1.0);
                self.profiles[column].numbers().map(move |count| count * unit)
            };
            let column = candidates[first].1[0];
            candidates.retain(|(_, other)| {
                other[0] == column
                    || other.len() > 1
                    || !times(other[0]).zip(times(column)).all(|(own, others)| (own - others).abs() < 30.0)
                    || self.profiles[other[0]].form != Form::Number
            });
        }
        let is_whole = candidates.iter().any(|(score, _)| *score >= 138);
        self.award(ColumnRole::Time, "time", candidates);
        if !is_whole {
            self.doubt_unread_time();
        }
    }

    /// A column that is headed as a time and cannot be read may hold what the chosen ones lack.
    fn doubt_unread_time(&mut self) {
        let has_digit = |cell: &&&str| cell.contains(|letter: char| letter.is_ascii_digit());
        let is_unread = |each: &&Profile| {
            (each.hint, each.form) == (Some(Hint::Time), Form::Text)
                && each.distinct > 1
                && 2 * each.cells.iter().filter(has_digit).count() > each.cells.len()
        };
        if let Some(unread) = self.free().into_iter().find(is_unread) {
            let (name, cell) = (self.table.name_of(unread.column), unread.cells.iter().find(has_digit).unwrap_or(&""));
            self.doubt = Some(format!(
                "The times in {name}, such as {}, cannot be read. Write them as 2025-03-14 06:30, or say which column holds the time.",
                crate::error::quoted(cell)
            ));
        }
    }
}

/// Whether a count of time goes forward as the clock in `parts` does.
fn keeps_pace(counted: &Profile, parts: &[&Profile]) -> bool {
    let Some(unit) = counted.time_unit.and_then(TimeUnit::seconds) else { return true };
    let lead = |row: usize| {
        let clock = parts.iter().map(|part| Some(Moment::parse(part.cells[row])?.seconds)).sum::<Option<f64>>()?;
        Some(clock - count::parse_either(counted.cells[row])?.0 * unit)
    };
    let leads: Vec<_> = (0..counted.cells.len()).filter_map(lead).collect();
    leads.iter().all(|lead| (lead - leads[0] + 60.0).rem_euclid(DAY_S) <= 120.0)
}
