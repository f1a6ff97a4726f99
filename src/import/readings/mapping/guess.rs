//! Guesses a mapping. Each role goes to the column that suits it best, and a tie is a doubt to put to the user.

use std::collections::HashSet;

use super::heading::{self, Hint};
use super::profile::{Form, Profile, sample};
use super::{Mapping, Role};
use crate::import::readings::cell::count::{self, TimeUnit};
use crate::import::readings::sites::Sites;
use crate::import::readings::table::Table;
use crate::words;

/// A column of more names than this is not one of quantities.
const MOST_QUANTITIES: usize = 60;

struct Guess<'a> {
    table: &'a Table<'a>,
    profiles: &'a [Profile<'a>],
    roles: Vec<Role>,
    doubt: Option<String>,
}

/// The likeliest mapping, and what to ask if it is not the only one that fits.
pub fn guess(table: &Table, sites: &Sites) -> (Mapping, Option<String>) {
    let rows = sample(table);
    let profiles: Vec<_> = (0..table.headings.len()).map(|at| Profile::new(table, &rows, at, sites)).collect();
    let mut guess = Guess { table, profiles: &profiles, roles: vec![Role::Unused; profiles.len()], doubt: None };
    if !guess.plain_order() {
        guess.time();
        if !guess.sensors(sites) {
            guess.node();
            guess.value();
            guess.companions();
        }
    }
    (Mapping { roles: guess.roles, ..Mapping::default() }, guess.doubt)
}

impl<'a> Guess<'a> {
    fn free(&self) -> Vec<&'a Profile<'a>> {
        self.profiles.iter().filter(|each| self.roles[each.column] == Role::Unused).collect()
    }

    /// Gives a role to the columns that score best, and doubts it if others that hold something else score as well.
    fn award(&mut self, role: Role, what: &str, candidates: Vec<(i32, Vec<usize>)>) {
        let Some(top) = candidates.iter().map(|(score, _)| *score).max() else { return };
        let mut best = candidates.into_iter().filter(|(score, _)| *score == top).map(|(_, columns)| columns);
        let first = best.next().unwrap_or_default();
        let cells = |columns: &[usize]| columns.iter().map(|&at| &self.profiles[at].cells).collect::<Vec<_>>();
        let name =
            |columns: &Vec<usize>| columns.iter().map(|&at| self.table.name_of(at)).collect::<Vec<_>>().join(" with ");
        let rivals: Vec<_> = best.filter(|columns| cells(columns) != cells(&first)).collect();
        if !rivals.is_empty() {
            let names: Vec<_> = [&first].into_iter().chain(&rivals).map(name).collect();
            self.doubt.get_or_insert(format!(
                "More than one column could hold the {what}: {}.",
                words::list(&names, "or", 6)
            ));
        }
        first.iter().for_each(|&column| self.roles[column] = role);
    }

    /// Three columns that no heading explains are node, time and value, if their cells allow that.
    fn plain_order(&mut self) -> bool {
        let [node, time, value] = self.profiles else { return false };
        let is_time = !matches!(time.form, Form::Text | Form::Empty) && (!time.is_flags() || value.is_flags());
        let is_node = node.sites > 0.5 && node.sites >= time.sites || node.form == Form::Text && !node.has_values;
        let fits = self.table.names.iter().all(String::is_empty) && is_node && is_time && value.has_values;
        if fits {
            self.roles = vec![Role::Node, Role::Time, Role::Value];
        }
        fits
    }

    fn time(&mut self) {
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
                    5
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
        self.award(Role::Time, "time", candidates);
    }

    /// Gives each sensor a column, if the headings name sites, or if no column could.
    fn sensors(&mut self, sites: &Sites) -> bool {
        let free = self.free();
        let is_site = |each: &Profile| sites.knows(&self.table.names[each.column]);
        let names_sites = |each: &&Profile| {
            let is_headed = each.hint == Some(Hint::Node) && !is_site(each);
            is_headed && (each.sites > 0.0 || !each.has_values)
                || each.sites > 0.5 && !is_site(each) && !each.is_flags()
                || each.form == Form::Text
                    && !each.has_values
                    && each.hint.is_none()
                    && !free.iter().any(|other| is_site(other))
        };
        let has_value_column = free.iter().any(|each| each.hint == Some(Hint::Value))
            && free.iter().any(|each| each.hint == Some(Hint::Node));
        if free.iter().any(names_sites) || has_value_column && !free.iter().any(|each| is_site(each)) {
            return false;
        }
        let is_sensor =
            |each: &&Profile| is_site(each) || each.has_values && each.hint != Some(Hint::Time) && !each.is_serial();
        free.into_iter().filter(is_sensor).for_each(|each| self.roles[each.column] = Role::Sensor);
        true
    }

    fn node(&mut self) {
        let score = |each: &Profile| {
            let (is_headed, is_text) = (each.hint == Some(Hint::Node), each.form == Form::Text && !each.has_values);
            // A sample's own number or name differs in every row, and a site's does not.
            let repeats = each.distinct * 3 <= each.cells.len() * 2;
            let score = match each.hint {
                Some(Hint::Value | Hint::Unit) => return None,
                _ if each.sites >= 0.9 => 6,
                _ if each.sites >= 0.5 && (is_headed || is_text) => 4,
                _ if is_headed => 2,
                None if is_text => 0,
                _ => return None,
            };
            let is_doubtful = each.form == Form::Number
                && (each.is_flags() || each.hint == Some(Hint::Aside) || each.is_serial())
                && !is_headed;
            Some(
                10 * (score - 5 * i32::from(is_doubtful))
                    + 2 * i32::from(repeats)
                    + i32::from(is_headed && !heading::mentions(&self.table.headings[each.column], "sample lab")),
            )
        };
        let candidates = self.free().into_iter().filter_map(|each| Some((score(each)?, vec![each.column]))).collect();
        self.award(Role::Node, "node", candidates);
    }

    fn value(&mut self) {
        let score = |each: &Profile| match each.hint {
            Some(Hint::Value) => Some(3 + i32::from(each.has_values)),
            _ if !each.has_values || each.qualifies() || each.is_serial() => None,
            None => Some(2),
            Some(Hint::Aside) => Some(1),
            _ => None,
        };
        let candidates: Vec<_> =
            self.free().into_iter().filter_map(|each| Some((score(each)?, vec![each.column]))).collect();
        if let [(1, columns)] = &candidates[..]
            && !heading::mentions(&self.table.headings[columns[0]], "flag state status")
        {
            self.doubt
                .get_or_insert(format!("Is {} the reading? No other column could be.", self.table.name_of(columns[0])));
        }
        self.award(Role::Value, "value", candidates);
    }

    /// The qualifiers, the unit, and a column of quantities: one that tells apart rows of the same site and time.
    fn companions(&mut self) {
        let keys: Vec<_> =
            self.profiles.iter().filter(|each| matches!(self.roles[each.column], Role::Node | Role::Time)).collect();
        let distinct_rows = |with: Option<&Profile>| {
            let key = |row: usize| keys.iter().copied().chain(with).map(|each| each.cells[row]).collect::<Vec<_>>();
            (0..self.profiles[0].cells.len()).map(key).collect::<HashSet<_>>().len()
        };
        let (alone, mut quantities) = (distinct_rows(None), Vec::new());
        for each in self.free().into_iter().filter(|each| each.form == Form::Text || each.hint == Some(Hint::Quantity))
        {
            let parts_rows = 10 * distinct_rows(Some(each)) > 12 * alone;
            match each.hint {
                _ if each.qualifies() => self.roles[each.column] = Role::Qualifier,
                Some(Hint::Unit) if !self.roles.contains(&Role::Unit) => self.roles[each.column] = Role::Unit,
                _ if !(2..=MOST_QUANTITIES).contains(&each.distinct) || !self.roles.contains(&Role::Value) => {}
                Some(Hint::Quantity) => quantities.push((1, vec![each.column])),
                _ if parts_rows && 2 * each.distinct <= each.cells.len() => quantities.push((0, vec![each.column])),
                _ => {}
            }
        }
        quantities.sort_by_key(|(score, _)| -score);
        quantities.truncate(1);
        self.award(Role::Quantity, "quantity", quantities);
    }
}
