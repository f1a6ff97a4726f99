//! A file as a table: its headings and the rows under them, without titles, units, comments or repeated headers.

mod text;
mod tidy;
#[cfg(feature = "workbooks")]
pub mod workbook;

use std::borrow::Cow;

use super::cell::calendar::Moment;
use super::cell::{unit, written};
use super::heading::{self, Hint};
use crate::error::{Error, Result, quoted, refuse};
pub use text::{Delimiter, Row, cleaned};
use tidy::is_time;

/// The readings must start within this many rows.
const MOST_TITLE_ROWS: usize = 100;
const MOST_HEADER_ROWS: usize = 4;
const MOST_COLUMNS: usize = 2000;

#[derive(Debug)]
pub struct Table<'a> {
    pub delimiter: Delimiter,
    /// One for each column, with its unit if a row gives units. Empty where there is none.
    pub headings: Vec<String>,
    /// The same without the units.
    pub names: Vec<String>,
    pub rows: Vec<Row<'a>>,
    /// Whether it is in the form of EPANET's calibration files, whose times are hours.
    pub is_calibration: bool,
    /// What was left out or filled in.
    pub warnings: Vec<String>,
}

pub fn unrecognised() -> Error {
    Error::Invalid(
        "No columns of readings were found. Start the file with the header node,time_s,value, or with time_s and then \
         one node ID for each sensor."
            .to_owned(),
    )
}

impl<'a> Table<'a> {
    /// `is_site` knows the names that stand for nodes.
    pub fn new(text: &'a str, delimiter: Delimiter, is_site: &dyn Fn(&str) -> bool) -> Result<Self> {
        let mut all = text::rows(text, delimiter, is_site);
        let top = &all[..all.len().min(MOST_TITLE_ROWS)];
        tidy::check_upright(top)?;
        let Some(first) = first_reading(top, is_site) else {
            if top.iter().any(|row| is_header(row, is_site)) {
                refuse!("The file has a header, but no readings under it.");
            }
            return Err(unrecognised());
        };
        let mut rows = all.split_off(first);
        let usual_width =
            rows.iter().filter(|row| !row.is_comment).take(20).map(|row| row.cells.len()).max().unwrap_or(0);
        let stack = header_above(&all, usual_width, is_site);
        let (header, units) = (stack.first().copied(), stack.iter().skip(1).copied().find(|row| has_units(row)));
        let width = header.map_or(usual_width, |row| row.cells.len());
        if width > MOST_COLUMNS {
            refuse!("The file has {width} columns, and the limit is {MOST_COLUMNS}. Keep those of the sensors.");
        }
        let named = || stack.iter().filter(|row| units.is_none_or(|units| units.number != row.number));
        let name = |at| named().map(|row| row.cell(at)).find(|cell| !cell.is_empty()).unwrap_or("").to_owned();
        let names: Vec<_> = (0..width).map(name).collect();
        let with_unit = |(at, name): (usize, &String)| match units
            .map_or("", |row| row.cell(at))
            .trim_matches(['(', ')', '[', ']', '-'])
        {
            "" => name.clone(),
            unit => format!("{name} ({unit})"),
        };
        let headings = names.iter().enumerate().map(with_unit).collect();

        rows.retain(|row| !row.is_comment && stack.iter().all(|above| above.cells != row.cells));
        let is_epanets = |line: &str| line.trim_start().starts_with(';');
        let is_bare =
            matches!(delimiter.name(), "spaces" | "tabs") && header.is_none_or(|row| row.is_comment) && width == 3;
        let is_calibration = is_bare && (repeat_sites(&mut rows) | text.lines().any(is_epanets));
        let mut warnings = Vec::from_iter(tidy::drop_foot(&mut rows, is_site));
        let is_site_column = |at: usize, cell: &str| {
            names.get(at).is_some_and(|name| heading::hint(name) == Some(Hint::Node) && !is_site(name))
                || is_site(cell) && !is_time(cell)
        };
        warnings.extend(
            tidy::fill_down(&mut rows, &is_site_column).into_iter().map(|at| {
                format!("Column {} is blank in many rows, which were taken to repeat the cell above.", at + 1)
            }),
        );
        for row in &rows {
            if row.cells.len() > width {
                let hint = if delimiter == Delimiter::COMMA { " A decimal comma needs quotation marks." } else { "" };
                return Err(
                    row.fault(format!("this row has {} cells, but there are {width} columns.{hint}", row.cells.len()))
                );
            }
        }
        Ok(Self { delimiter, headings, names, rows, is_calibration, warnings })
    }

    /// A column as a sentence names it.
    pub fn name_of(&self, column: usize) -> String {
        match self.headings[column].as_str() {
            "" => format!("column {}", column + 1),
            heading => quoted(heading),
        }
    }
}

/// The rows of a file that has no readings in it, without its comments.
pub fn plain_rows(text: &str, delimiter: Delimiter) -> Vec<Row<'_>> {
    text::rows(text, delimiter, &|_| false).into_iter().filter(|row| !row.is_comment).collect()
}

/// Whether a row heads columns: it names a time, or else a site in every cell but the first.
fn is_header(row: &Row, is_site: &dyn Fn(&str) -> bool) -> bool {
    let names_time = |cell: &Cow<str>| heading::hint(cell) == Some(Hint::Time) && !is_site(cell);
    let first = row.cell(0);
    let is_wide = !is_time(first) && !is_site(first) && row.cells[1..].iter().all(|cell| is_site(cell));
    row.cells.len() > 1
        && (row.cells.iter().any(names_time)
            || is_wide && !row.cells[1..].iter().all(|cell| cell == "0" || cell == "1"))
}

/// The position of the first row of readings. A title may hold a date or a number, but is not followed by its like.
fn first_reading(top: &[Row], is_site: &dyn Fn(&str) -> bool) -> Option<usize> {
    let has_time = |row: &Row| !row.is_comment && row.cells.iter().any(|cell| is_time(cell));
    let is_reading = |row: &Row| has_time(row) && !is_header(row, is_site);
    let widest = top.iter().filter(|row| is_reading(row)).map(|row| row.cells.len()).max()?;
    // Once there is a header as wide as the readings, whatever has a time under it is a reading, even if a note in it
    // speaks of the time.
    let is_full_header = |row: &Row| {
        row.cells.len() >= widest
            && is_header(row, is_site)
            && !row.cells.iter().any(|cell| Moment::parse(cell).is_some())
    };
    let header = top.iter().position(|row| !row.is_comment && is_full_header(row));
    if let Some(header) = header
        .filter(|&header| top[..header].iter().filter(|row| is_reading(row) && row.cells.len() >= widest).count() < 3)
    {
        return (header + 1..top.len())
            .find(|&at| has_time(&top[at]) && !is_full_header(&top[at]) && !is_widths(&top[at]));
    }
    let is_followed = |&at: &usize| top[at + 1..].iter().find(|row| !row.is_comment).is_none_or(is_reading);
    // Above dated rows, one with no date is a header, even if it names nodes by number and no heading is known.
    let is_dated = |row: &Row| row.cells.iter().any(|cell| Moment::parse(cell).is_some_and(|at| at.date.is_some()));
    let needs_date = 2 * top.iter().filter(|row| is_dated(row)).count() > top.len();
    let fits = |row: &Row| is_reading(row) && row.cells.len() > 1 && (!needs_date || is_dated(row));
    (0..top.len()).filter(|&at| fits(&top[at])).find(is_followed)
}

/// The header among the rows above the readings, and then those under it, such as units. It may be a comment.
fn header_above<'r, 'a>(above: &'r [Row<'a>], width: usize, is_site: &dyn Fn(&str) -> bool) -> Vec<&'r Row<'a>> {
    let is_wide =
        |row: &&Row| !row.is_comment && (row.cells.len() >= width || is_header(row, is_site) || is_units(row));
    let mut stack: Vec<_> = above.iter().rev().filter(is_wide).take(MOST_HEADER_ROWS).collect();
    let says_where = |row: &&Row| row.cells.iter().any(|cell| is_site(cell) || heading::hint(cell) == Some(Hint::Node));
    let names_sensors = |row: &Row| 2 * row.cells.iter().filter(|cell| is_site(cell)).count() + 1 >= row.cells.len();
    // Sites may be named over rows that say only what was measured, and how.
    let of_sites = stack.iter().position(says_where).filter(|&at| names_sensors(stack[at]));
    let nearest = stack.iter().position(|row| !is_units(row) && !is_widths(row));
    stack.truncate(of_sites.max(nearest).unwrap_or(0) + 1);
    stack.reverse();
    if stack.is_empty() {
        stack.extend(
            above.iter().rev().find(|row| row.is_comment && row.cells.len() == width && is_header(row, is_site)),
        );
    }
    stack
}

/// The row of widths and types in an RDB file, such as `5s 20d 14n`.
fn is_widths(row: &Row) -> bool {
    let is_width =
        |cell: &Cow<str>| cell.strip_suffix(['s', 'd', 'n']).is_some_and(|width| width.parse::<u8>().is_ok());
    row.cells.len() > 2 && row.cells.iter().all(is_width)
}

fn has_units(row: &Row) -> bool {
    is_units(row) || row.cells.iter().any(|cell| unit::grams(cell).is_some())
}

fn is_units(row: &Row) -> bool {
    row.cells.iter().all(|cell| written::is_missing(cell) || heading::is_unit(cell))
}

/// In a calibration file a row with no ID is of the site above it. Returns whether there was any such row.
fn repeat_sites(rows: &mut [Row]) -> bool {
    let (mut site, mut has_repeats) = (Cow::Borrowed(""), false);
    for row in rows {
        // A row that starts with a name and lacks its value has two cells too.
        let lacks_site = row.cells.len() == 2 && row.cells[0] != site && is_time(&row.cells[0]);
        if lacks_site {
            row.cells.insert(0, Cow::Borrowed(""));
        }
        if row.cells[0].is_empty() {
            (row.cells[0], has_repeats) = (site.clone(), true);
        }
        site = row.cells[0].clone();
    }
    has_repeats
}
