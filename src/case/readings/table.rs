//! Splits a readings file into rows and cells.

use std::borrow::Cow;

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

use super::{calendar, header};
use crate::case::NodeIndex;
use crate::error::refuse;
use crate::text::numbered_lines;
use crate::{Error, Result};

/// How many lines are looked at to choose a delimiter.
const SAMPLE_LINES: usize = 200;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Delimiter(u8);

impl Delimiter {
    pub const COMMA: Self = Self(b',');
    pub const SPACES: Self = Self(b' ');

    /// Those that split at least a third of the lines, the least likely to be there by chance first.
    pub fn plausible(text: &str) -> Vec<Self> {
        let lines = numbered_lines(text).map(|(_, line)| line.trim_matches(' '));
        let sample: Vec<_> = lines.filter(|line| !line.is_empty() && !is_comment(line)).take(SAMPLE_LINES).collect();
        let splits = |delimiter: &Self| {
            let splits_line = |line: &&&str| {
                line.bytes().any(|byte| byte == delimiter.0 || byte == b'\t' && *delimiter == Self::SPACES)
            };
            3 * sample.iter().filter(splits_line).count() >= sample.len().max(1)
        };
        b"\t;|, ".map(Self).into_iter().filter(splits).collect()
    }

    pub fn name(self) -> &'static str {
        match self.0 {
            b'\t' => "tabs",
            b';' => "semicolons",
            b'|' => "bars",
            b',' => "commas",
            _ => "spaces",
        }
    }
}

#[derive(Debug)]
pub struct Row<'a> {
    pub number: usize,
    text: &'a str,
    /// Trimmed, and without empty ones at the end.
    pub cells: Vec<Cow<'a, str>>,
    /// A comment can still be the header.
    pub is_comment: bool,
}

impl Row<'_> {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    pub fn fault(&self, cause: impl Into<String>) -> Error {
        Error::at_line(self.number, self.text, cause)
    }
}

#[derive(Debug)]
pub struct Table<'a> {
    pub delimiter: Delimiter,
    /// None is empty.
    pub rows: Vec<Row<'a>>,
}

/// Refuses what is no text, and drops the marks and padding that editors leave.
pub fn cleaned(text: &str) -> Result<Cow<'_, str>> {
    if text.starts_with("PK\u{3}\u{4}") {
        refuse!("This is a workbook or an archive, not text. Save the sheet as CSV, or copy its cells and paste them.");
    }
    let invisible = ['\u{feff}', '\u{200b}', '\0', '\u{1a}'];
    let text = if text.contains(invisible) { Cow::Owned(text.replace(invisible, "")) } else { Cow::Borrowed(text) };
    if text.trim().is_empty() {
        refuse!("The readings file is empty.");
    }
    Ok(text)
}

fn is_comment(line: &str) -> bool {
    line.starts_with('#') || line.starts_with("//")
}

impl<'a> Table<'a> {
    pub fn new(text: &'a str, delimiter: Delimiter, index: &NodeIndex) -> Self {
        let mut reader = ReaderBuilder::new().delimiter(delimiter.0).build();
        let mut rows = Vec::new();
        for (number, text) in numbered_lines(text) {
            let mut cells = split(text, delimiter, &mut reader);
            let is_comment =
                is_comment(text.trim_start()) && cells.first().is_none_or(|cell| index.get(cell).is_none());
            if is_comment {
                cells = split(text.trim_start().trim_start_matches(['#', '/']), delimiter, &mut reader);
            }
            while cells.last().is_some_and(|cell| cell.is_empty()) {
                cells.pop();
            }
            join_dates_and_times(&mut cells);
            rows.extend((!cells.is_empty()).then_some(Row { number, text, cells, is_comment }));
        }
        Self { delimiter, rows }
    }
}

fn split<'a>(line: &'a str, delimiter: Delimiter, reader: &mut Reader) -> Vec<Cow<'a, str>> {
    match (line.contains('"'), delimiter) {
        (false, Delimiter::SPACES) => line.split_ascii_whitespace().map(Cow::Borrowed).collect(),
        (false, _) => line.split(char::from(delimiter.0)).map(|cell| Cow::Borrowed(cell.trim())).collect(),
        (true, Delimiter::SPACES) => unquote(&line.split_ascii_whitespace().collect::<Vec<_>>().join(" "), reader),
        (true, _) => unquote(line, reader),
    }
}

fn unquote(line: &str, reader: &mut Reader) -> Vec<Cow<'static, str>> {
    reader.reset();
    let (mut rest, mut cells) = (line.as_bytes(), Vec::new());
    let (mut cell, mut length) = (vec![0; line.len() + 1], 0);
    loop {
        // A space before an opening quotation mark would hide it.
        while length == 0 && rest.starts_with(b" \"") {
            rest = &rest[1..];
        }
        let (outcome, read, written) = reader.read_field(rest, &mut cell[length..]);
        (rest, length) = (&rest[read..], length + written);
        match outcome {
            ReadFieldResult::InputEmpty => {}
            ReadFieldResult::Field { .. } => {
                cells.push(Cow::Owned(String::from_utf8_lossy(&cell[..std::mem::take(&mut length)]).trim().to_owned()));
            }
            ReadFieldResult::End | ReadFieldResult::OutputFull => return cells,
        }
    }
}

/// Makes one cell of a date and the time of day beside it, and of their headings.
fn join_dates_and_times(cells: &mut Vec<Cow<str>>) {
    cells.dedup_by(|second, first| {
        let belong_together = second.contains(':') && calendar::is_bare_date(first)
            || first.contains(':') && ["am", "pm"].iter().any(|half| second.eq_ignore_ascii_case(half))
            || header::is_date_then_time(first, second);
        if belong_together {
            *first = Cow::Owned(format!("{first} {second}"));
        }
        belong_together
    });
}
