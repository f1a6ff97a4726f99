//! Guesses a mapping. Each role goes to the column that suits it best, and a tie is a doubt to put to the user.

mod time;

use std::collections::{HashMap, HashSet};

use super::profile::{Form, Profile, sample};
use super::{ColumnRole, Mapping};
use crate::import::readings::cell::number;
use crate::import::readings::heading::{self, Hint};
use crate::import::readings::sites::Sites;
use crate::import::readings::table::Table;
use crate::words;

/// A column of more names than this is not one of quantities.
const MOST_QUANTITIES: usize = 60;

struct Guess<'a> {
    table: &'a Table<'a>,
    profiles: &'a [Profile<'a>],
    roles: Vec<ColumnRole>,
    doubt: Option<String>,
}

/// The likeliest mapping, and what to ask if it is not the only one that fits.
pub fn guess(table: &Table, sites: &Sites) -> (Mapping, Option<String>) {
    let rows = sample(table);
    let profiles: Vec<_> = (0..table.headings.len()).map(|at| Profile::new(table, &rows, at, sites)).collect();
    let mut guess = Guess { table, profiles: &profiles, roles: vec![ColumnRole::Unused; profiles.len()], doubt: None };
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
        self.profiles.iter().filter(|each| self.roles[each.column] == ColumnRole::Unused).collect()
    }

    /// Gives a role to the columns that score best, and doubts it if others that hold something else score as well.
    fn award(&mut self, role: ColumnRole, what: &str, candidates: Vec<(i32, Vec<usize>)>) {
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
        let is_time =
            !matches!(time.form, Form::Text | Form::Empty | Form::Zone) && (!time.is_flags() || value.is_flags());
        let is_node = node.sites > 0.5 && node.sites >= time.sites || node.form == Form::Text && !node.has_values;
        let fits = self.table.names.iter().all(String::is_empty) && is_node && is_time && value.has_values;
        if fits {
            self.roles = vec![ColumnRole::Node, ColumnRole::Time, ColumnRole::Value];
        }
        fits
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
        free.into_iter().filter(is_sensor).for_each(|each| self.roles[each.column] = ColumnRole::Sensor);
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
        // In a tie, the column with fewer names is the one to suggest.
        let mut free = self.free();
        free.sort_by_key(|each| each.distinct);
        let candidates = free.into_iter().filter_map(|each| Some((score(each)?, vec![each.column]))).collect();
        self.award(ColumnRole::Node, "node", candidates);
    }

    fn value(&mut self) {
        let is_measured = |each: &Profile| each.form == Form::Number || each.numbers().next().is_some();
        let has_numbers = self.free().into_iter().any(|each| each.hint == Some(Hint::Value) && is_measured(each));
        let unit_is_said = self.free().into_iter().any(|each| each.hint == Some(Hint::Value) && each.has_unit);
        let score = |each: &Profile| match each.hint {
            Some(Hint::Value) if has_numbers && each.qualifies() => None,
            Some(Hint::Value) => Some(3 + i32::from(each.has_values)),
            _ if !each.has_values || each.qualifies() || each.is_serial() => None,
            // A unit of concentration says as much as the word "value" does.
            None if each.has_unit && each.distinct > 1 && has_numbers && !unit_is_said => Some(4),
            // One letter throughout is a code, such as P for provisional.
            None if each.distinct == 1 && each.form == Form::Text && each.cells[0].len() == 1 => Some(0),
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
        // With no value every row is a positive, so a verdict in words that are not known must not be passed over.
        let is_verdict = |each: &&Profile| {
            each.form == Form::Text && (2..=3).contains(&each.distinct) && 2 * each.distinct <= each.cells.len()
        };
        if let Some(verdict) = self.free().into_iter().find(is_verdict).filter(|_| candidates.is_empty()) {
            self.doubt.get_or_insert(format!(
                "No column plainly holds a value. If {} does, write it as yes or no. If not, is every row a positive?",
                self.table.name_of(verdict.column)
            ));
        }
        self.award(ColumnRole::Value, "value", candidates);
    }

    /// Whether a column's names take turns at each site, and one of them has a range of values to itself.
    fn sorts_values(&self, names: &Profile) -> bool {
        let of = |role| self.profiles.iter().find(|each| self.roles[each.column] == role);
        let (Some(node), Some(value)) = (of(ColumnRole::Node), of(ColumnRole::Value)) else { return false };
        let (mut latest, mut ranges, mut turns) = (HashMap::new(), HashMap::new(), 0);
        for (row, &name) in names.cells.iter().enumerate().filter(|(_, name)| !name.is_empty()) {
            turns += usize::from(latest.insert(node.cells[row], name).is_some_and(|before| before != name));
            if let Some(number) = number::parse_either(value.cells[row]) {
                let [low, high] = ranges.entry(name).or_insert([number; 2]);
                (*low, *high) = (number.min(*low), number.max(*high));
            }
        }
        let overlaps =
            |own: &[f64; 2]| ranges.values().filter(|other| other[0] <= own[1] && own[0] <= other[1]).count();
        2 * turns > names.cells.len() && ranges.len() > 1 && ranges.values().any(|own| overlaps(own) == 1)
    }

    /// The qualifiers, the unit, and a column of quantities: one that tells apart rows of the same site and time.
    fn companions(&mut self) {
        let keys: Vec<_> = self
            .profiles
            .iter()
            .filter(|each| matches!(self.roles[each.column], ColumnRole::Node | ColumnRole::Time))
            .collect();
        let distinct_rows = |with: Option<&Profile>| {
            let key = |row: usize| keys.iter().copied().chain(with).map(|each| each.cells[row]).collect::<Vec<_>>();
            (0..self.profiles[0].cells.len()).map(key).collect::<HashSet<_>>().len()
        };
        let (alone, mut quantities) = (distinct_rows(None), Vec::new());
        for each in self.free().into_iter().filter(|each| each.form == Form::Text || each.hint == Some(Hint::Quantity))
        {
            let parts_rows = 10 * distinct_rows(Some(each)) > 12 * alone || self.sorts_values(each);
            match each.hint {
                _ if each.qualifies() => self.roles[each.column] = ColumnRole::Qualifier,
                Some(Hint::Unit) if !self.roles.contains(&ColumnRole::Unit) => {
                    self.roles[each.column] = ColumnRole::Unit
                }
                _ if !(2..=MOST_QUANTITIES).contains(&each.distinct) || !self.roles.contains(&ColumnRole::Value) => {}
                Some(Hint::Quantity) => quantities.push((1, vec![each.column])),
                _ if parts_rows && 2 * each.distinct <= each.cells.len() => quantities.push((0, vec![each.column])),
                _ => {}
            }
        }
        quantities.sort_by_key(|(score, _)| -score);
        quantities.truncate(1);
        self.award(ColumnRole::Quantity, "quantity", quantities);
    }
}
