//! Finds the header and the columns, and lists each reading's node, time and value as written.

use super::header::{self, Role};
use super::table::{Delimiter, Row, Table};
use super::{number, time, value};
use crate::case::NodeIndex;
use crate::error::{quoted, refuse};
use crate::{Error, Result, limits};

/// A header must come within this many rows.
const MOST_TITLE_ROWS: usize = 100;

pub struct Entry<'a> {
    pub row: &'a Row<'a>,
    pub node: usize,
    pub time: &'a str,
    pub value: &'a str,
}

pub struct Layout<'a> {
    pub entries: Vec<Entry<'a>>,
    pub time_heading: &'a str,
    pub delimiter: Delimiter,
    pub description: &'static str,
}

enum Columns {
    Long {
        node: usize,
        time: usize,
        value: usize,
    },
    /// Each sensor is a column and its node.
    Wide {
        time: usize,
        sensors: Vec<(usize, usize)>,
    },
}

pub fn unrecognised() -> Error {
    Error::Invalid(
        "No columns of readings were found. Start the file with the header node,time_s,value, or with time_s and then \
         one node ID for each sensor."
            .to_owned(),
    )
}

impl<'a> Layout<'a> {
    pub fn new(table: &'a Table<'a>, index: &NodeIndex) -> Result<Self> {
        let top = &table.rows[..table.rows.len().min(MOST_TITLE_ROWS)];
        let headed = top.iter().enumerate().find_map(|(at, row)| Some((at, read_header(row, index)?)));
        let (heading, body, columns) = match headed {
            Some((at, columns)) => (Some(&top[at]), &table.rows[at + 1..], columns?),
            None => {
                let first = top.iter().position(looks_like_data).ok_or_else(unrecognised)?;
                let heading =
                    first.checked_sub(1).map(|at| &top[at]).filter(|row| row.cells.len() == top[first].cells.len());
                (heading, &table.rows[first..], guess_columns(&table.rows[first..], heading, index)?)
            }
        };
        let width = heading.map_or(3, |row| row.cells.len());
        let is_repeat = |row: &Row| heading.is_some_and(|heading| heading.cells == row.cells);
        let mut entries = Vec::new();
        for row in body.iter().filter(|row| !row.is_comment && !is_repeat(row)) {
            if row.cells.len() > width {
                let hint =
                    if table.delimiter == Delimiter::COMMA { " A decimal comma needs quotation marks." } else { "" };
                return Err(
                    row.fault(format!("this row has {} cells, but there are {width} columns.{hint}", row.cells.len()))
                );
            }
            match columns {
                Columns::Long { node, time, value } => {
                    let node =
                        find_node(row.cell(node), index).ok_or_else(|| row.fault(index.unknown(row.cell(node))))?;
                    entries.push(Entry { row, node, time: row.cell(time), value: row.cell(value) });
                }
                Columns::Wide { time, ref sensors } => {
                    if table.delimiter == Delimiter::SPACES && row.cells.len() < width {
                        return Err(
                            row.fault("a cell is absent, and spaces do not show which. Write ? for a missing value.")
                        );
                    }
                    let entry = |&(column, node): &(usize, usize)| Entry {
                        row,
                        node,
                        time: row.cell(time),
                        value: row.cell(column),
                    };
                    entries.extend(sensors.iter().map(entry));
                    limits::check(
                        entries.len(),
                        limits::READINGS,
                        "or more cells of readings",
                        "Use a shorter record.",
                    )?;
                }
            }
        }
        if entries.is_empty() {
            refuse!("The file has a header, but no readings under it.");
        }
        let (time, description) = match columns {
            Columns::Long { time, .. } => (time, "One reading a row"),
            Columns::Wide { time, .. } => (time, "One column a sensor"),
        };
        Ok(Self {
            entries,
            time_heading: heading.map_or("", |row| row.cell(time)),
            delimiter: table.delimiter,
            description,
        })
    }
}

/// A spreadsheet may have turned the ID `28` into `28.0`.
fn find_node(cell: &str, index: &NodeIndex) -> Option<usize> {
    index.get(cell).or_else(|| index.get(cell.strip_suffix(".0")?))
}

/// `None` if the row is no header, and an error if it is a faulty one.
fn read_header(row: &Row, index: &NodeIndex) -> Option<Result<Columns>> {
    if looks_like_data(row)
        && row.cells.iter().all(|cell| header::role(cell) != Some(Role::Time))
        && !row.cell(0).is_empty()
    {
        return None;
    }
    let node_of = |cell: &str| find_node(cell, index).or_else(|| index.get(header::bare_id(cell)));
    let with_role = |role| (0..row.cells.len()).filter(move |&at| header::role(row.cell(at)) == Some(role));
    // Of several columns of time, one that names its unit needs no further question.
    let time = with_role(Role::Time)
        .min_by_key(|&at| (index.get(row.cell(at)).is_some(), header::time_unit(row.cell(at)).is_none()));
    let time = time.or_else(|| {
        (row.cell(0).is_empty() && row.cells.iter().skip(1).all(|cell| node_of(cell).is_some())).then_some(0)
    })?;
    if index.get(row.cell(time)).is_some() && looks_like_data(row) {
        return None;
    }
    let is_other = |&at: &usize| {
        at != time
            && (index.get(row.cell(at)).is_some()
                || !matches!(header::role(row.cell(at)), Some(Role::Remark | Role::Time)))
    };
    let others: Vec<_> = (0..row.cells.len()).filter(is_other).collect();

    let node = with_role(Role::Node)
        .filter(|&at| node_of(row.cell(at)).is_none())
        .min_by_key(|&at| row.cell(at).eq_ignore_ascii_case("id"));
    if let Some(node) = node.filter(|_| others.iter().all(|&at| node_of(row.cell(at)).is_none())) {
        let mut values: Vec<_> = with_role(Role::Value).collect();
        if values.is_empty() {
            values = others.iter().copied().filter(|&at| at != node).collect();
        }
        return match values[..] {
            [] => None,
            [value] => Some(Ok(Columns::Long { node, time, value })),
            _ if row.is_comment => None,
            _ => Some(Err(row.fault("more than one column could hold the readings. Name just one of them value."))),
        };
    }
    if !others.iter().any(|&at| node_of(row.cell(at)).is_some()) {
        return None;
    }
    let sensor = |&at: &usize| {
        Ok((at, node_of(row.cell(at)).ok_or_else(|| row.fault(index.unknown(header::bare_id(row.cell(at)))))?))
    };
    let wide = others.iter().map(sensor).collect::<Result<_>>().map(|sensors| Columns::Wide { time, sensors });
    // A title or a comment may well mention a time and a node.
    let is_prose =
        row.is_comment || others.iter().filter(|&&at| node_of(row.cell(at)).is_none()).count() * 2 > others.len();
    (wide.is_ok() || !is_prose).then_some(wide)
}

fn looks_like_data(row: &Row) -> bool {
    let is_datum = |cell: &&std::borrow::Cow<str>| !cell.is_empty() && (time::is_time(cell) || value::is_value(cell));
    !row.is_comment && row.cells.iter().filter(is_datum).count() >= 2
}

/// For three columns under no known header: node, time, value if that fits, or else the one order that does.
fn guess_columns(rows: &[Row], heading: Option<&Row>, index: &NodeIndex) -> Result<Columns> {
    let data = || rows.iter().filter(|row| !row.is_comment);
    let names_nodes = rows[0].cells.len() == 3
        && (1..3).any(|at| {
            !value::is_value(rows[0].cell(at))
                || find_node(rows[0].cell(at), index).is_some_and(|_| !number::is_flag(rows[0].cell(at)))
        });
    if let Some(heading) = heading.filter(|row| header::role(row.cell(0)) == Some(Role::Time) && !names_nodes) {
        let cause =
            format!("a sensor's column must be headed by its node's ID, but {}", index.unknown(heading.cell(1)));
        return Err(heading.fault(cause));
    }
    if let Some(row) = data().find(|row| row.cells.len() > 3) {
        let cause =
            "no header that Headwater knows says what these columns are. Name three of them node, time and value.";
        return Err(heading.unwrap_or(row).fault(cause));
    }
    let misfits = |&[node, time, value]: &[usize; 3]| {
        let fits = |row: &&Row| {
            find_node(row.cell(node), index).is_some()
                && time::is_time(row.cell(time))
                && value::is_value(row.cell(value))
        };
        data().filter(|row| !fits(row)).count()
    };
    let agrees = |order: &[usize; 3]| {
        let role_of = |at: usize| heading.and_then(|row| header::role(row.cell(at)));
        order
            .iter()
            .zip([Role::Node, Role::Time, Role::Value])
            .all(|(&at, role)| role_of(at).is_none_or(|named| named == role))
    };
    let orders = [[0, 1, 2], [1, 0, 2], [2, 0, 1], [0, 2, 1], [1, 2, 0], [2, 1, 0]];
    let ranked: Vec<_> = orders.into_iter().filter(agrees).map(|order| (misfits(&order), order)).collect();
    let fewest = ranked.iter().map(|&(misfits, _)| misfits).min().ok_or_else(unrecognised)?;
    let mut best: Vec<_> = ranked.iter().filter(|&&(misfits, _)| misfits == fewest).map(|&(_, order)| order).collect();
    // Times vary more than values do, so a column of only 0 and 1 beside one of other numbers holds the values.
    let is_flags = |at: usize| data().all(|row| number::is_flag(row.cell(at)));
    if best.iter().any(|order| !is_flags(order[1])) {
        best.retain(|order| !is_flags(order[1]));
    }
    match best[..] {
        [[0, 1, 2], ..] => Ok(Columns::Long { node: 0, time: 1, value: 2 }),
        [[node, time, value]] => Ok(Columns::Long { node, time, value }),
        _ => Err(rows[0].fault(format!(
            "it is unclear which column is which, starting with {}. Add a header such as node,time_s,value.",
            quoted(rows[0].cell(0))
        ))),
    }
}
