//! A look at a file that asks no questions, so that they can be put to the user beside its rows and its values.

use serde::Serialize;

use super::entries::Entries;
use super::mapping::{Mapping, quantities};
use super::options::{Direction, ReadingsOptions};
use super::reader::Reader;
use super::sites::Found;
use super::values::{Scale, number_of};

const FIRST_ROWS: usize = 5;
/// A plot keeps the lowest and the highest value in each of this many stretches.
const STRETCHES: usize = 150;
const MOST_SITES: usize = 500;

/// A file as Headwater would read it.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Survey {
    /// One for each column, empty where it has none.
    pub headings: Vec<String>,
    /// The first rows' cells.
    pub rows: Vec<Vec<String>>,
    /// The one given, or else the likeliest.
    pub mapping: Mapping,
    /// The same as text for [`ReadingsOptions::columns`].
    pub columns: String,
    /// Those that the mapping can choose among.
    pub quantities: Vec<String>,
    /// The options in force, with those that the case remembers.
    pub options: ReadingsOptions,
    /// Which way a change from the usual level counts, if there is such a level.
    pub direction: Option<Direction>,
    /// One for each site. None, if the mapping lacks a role.
    pub series: Vec<Series>,
}

/// One site's numbers.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Series {
    /// As it is written.
    pub site: String,
    /// The ID of its node, if it has one.
    pub node: Option<String>,
    /// Whether the user has left it out.
    pub is_left_out: bool,
    /// How many readings it has.
    pub count: usize,
    /// Each value with its place in the record, from 0 to 1. Long records are thinned, but keep their extremes.
    pub points: Vec<[f64; 2]>,
    /// The usual level, if there is one.
    pub level: Option<f64>,
}

impl Reader<'_> {
    pub fn survey(&self) -> Survey {
        let (table, is_whole) = (self.table, self.fits());
        let (series, direction) = is_whole.then(|| self.series()).flatten().unwrap_or_default();
        let cells = |row: &super::table::Row| (0..table.headings.len()).map(|at| row.cell(at).to_owned()).collect();
        Survey {
            headings: table.headings.clone(),
            rows: table.rows.iter().take(FIRST_ROWS).map(cells).collect(),
            mapping: self.mapping.clone(),
            columns: if self.mapping.roles.len() == table.headings.len() {
                self.mapping.to_flag(table)
            } else {
                String::new()
            },
            quantities: quantities(table, &self.mapping).into_iter().map(str::to_owned).collect(),
            options: self.options.clone(),
            direction,
            series,
        }
    }

    fn series(&self) -> Option<(Vec<Series>, Option<Direction>)> {
        let entries = Entries::new(self.table, &self.mapping, self.options.decimal_mark).ok()?;
        let all: Vec<_> = entries.each.iter().collect();
        // Until the times can be read, the order of the rows stands in for them.
        let by_row = || all.iter().map(|entry| entry.row.number as f64).collect();
        let times =
            all.first().and_then(|_| self.times(&all, &mut Vec::new()).ok()).map_or_else(by_row, |times| times.each);
        let mut timed: Vec<_> = times.into_iter().zip(all).collect();
        timed.sort_by(|first, second| first.0.total_cmp(&second.0));
        let in_order: Vec<_> = timed.iter().map(|&(_, entry)| entry).collect();
        let scale = Scale::with_levels(entries.sites.len(), &in_order, &self.options).unwrap_or_default();
        let one = |(at, &site): (usize, &&str)| {
            let found = self.sites.find(site);
            let node = if let Found::Node(node) = found { Some(self.case.nodes[node].id.clone()) } else { None };
            let level = scale.levels.get(at).copied().flatten();
            Series {
                site: site.to_owned(),
                node,
                is_left_out: found == Found::LeftOut,
                count: 0,
                points: Vec::new(),
                level,
            }
        };
        let mut series: Vec<_> = entries.sites.iter().enumerate().take(MOST_SITES).map(one).collect();
        let (first, last) = (timed.first()?.0, timed.last()?.0);
        for (time, entry) in timed {
            let Some(own) = series.get_mut(entry.site) else { continue };
            own.count += 1;
            own.points.extend(number_of(entry).map(|value| [(time - first) / (last - first).max(1.0), value]));
        }
        series.iter_mut().for_each(|own| own.points = thinned(&own.points));
        Some((series, scale.direction))
    }
}

fn thinned(points: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let extremes = |stretch: &[[f64; 2]]| {
        let by_value = |first: &&[f64; 2], second: &&[f64; 2]| first[1].total_cmp(&second[1]);
        let mut both: Vec<_> =
            [stretch.iter().min_by(by_value), stretch.iter().max_by(by_value)].into_iter().flatten().copied().collect();
        both.sort_by(|first, second| first[0].total_cmp(&second[0]));
        both.dedup();
        both
    };
    points.chunks(points.len().div_ceil(STRETCHES).max(1)).flat_map(extremes).collect()
}
