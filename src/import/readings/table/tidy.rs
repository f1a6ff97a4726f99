//! What a table made for people has and one made for programs does not: a foot, merged cells, times across the top.

use std::borrow::Cow;

use super::Row;
use crate::error::{Result, quoted, refuse};
use crate::import::readings::cell::calendar::Moment;
use crate::import::readings::cell::count;
use crate::words;

const MOST_FOOT_ROWS: usize = 12;

fn is_moment(cell: &str) -> bool {
    Moment::parse(cell).is_some()
}

pub fn check_upright(top: &[Row]) -> Result<()> {
    let moments = |row: &Row| row.cells.iter().filter(|cell| is_moment(cell)).count();
    let across = top.iter().position(|row| !row.is_comment && moments(row) > 3);
    if let Some((row, below)) = across.and_then(|at| top[at..].split_first())
        && !below.is_empty()
        && below.iter().all(|row| moments(row) == 0)
    {
        refuse!("The times run across line {}. Transpose the table, so that each time has a row.", row.number);
    }
    Ok(())
}

/// Drops the last rows if they begin with a word and have no time and no site, as totals and signatures do.
pub fn drop_foot(rows: &mut Vec<Row>, is_site: &dyn Fn(&str) -> bool) -> Option<String> {
    let first = rows.first()?;
    let time =
        first.cells.iter().position(|cell| is_moment(cell)).or(first.cells.iter().position(|cell| is_time(cell)))?;
    let is_dated = is_moment(first.cell(time));
    let is_foot = |row: &&Row| {
        let is_timed = if is_dated { is_moment(row.cell(time)) } else { is_time(row.cell(time)) };
        row.cell(0).starts_with(char::is_alphabetic)
            && !is_timed
            && !is_site(row.cell(0))
            && !row.cells.iter().any(|cell| !is_time(cell) && is_site(cell))
    };
    let count = rows.iter().rev().take_while(is_foot).count();
    if count == 0 || count > MOST_FOOT_ROWS || rows.len() < count + 3 {
        return None;
    }
    let foot = rows.split_off(rows.len() - count);
    let (count, start) = (words::count(count, "row"), quoted(foot[0].cell(0)));
    Some(format!("Left out: {count} with no time under the readings, from {start} on line {}.", foot[0].number))
}

/// Fills the leading columns in which a site or a time is written only where it changes, and returns them.
pub fn fill_down(rows: &mut [Row], is_site_column: &dyn Fn(usize, &str) -> bool) -> Vec<usize> {
    let Some(first) = rows.first() else { return Vec::new() };
    let is_key =
        |&at: &usize| is_moment(first.cell(at)) || !first.cell(at).is_empty() && is_site_column(at, first.cell(at));
    // A blank here and there is an omission.
    let is_sparse = |&at: &usize| 3 * rows.iter().filter(|row| row.cell(at).is_empty()).count() >= rows.len().max(6);
    let columns: Vec<_> = (0..first.cells.len()).take_while(is_key).filter(is_sparse).collect();
    for &column in &columns {
        let mut above = Cow::Borrowed("");
        for cell in rows.iter_mut().filter_map(|row| row.cells.get_mut(column)) {
            if cell.is_empty() {
                cell.clone_from(&above);
            }
            above.clone_from(cell);
        }
    }
    columns
}

pub fn is_time(cell: &str) -> bool {
    count::parse_either(cell).is_some() || Moment::parse(cell).is_some()
}
