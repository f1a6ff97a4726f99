//! Splits text into rows and cells.

use std::borrow::Cow;

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

use crate::error::{Error, Result, refuse};
use crate::import::readings::cell::{date, written};
use crate::import::readings::heading;
use crate::import::text::numbered_lines;

/// How many lines are looked at to choose a delimiter.
const SAMPLE_LINES: usize = 200;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Delimiter(u8);

impl Delimiter {
    pub const COMMA: Self = Self(b',');
    const SEMICOLON: Self = Self(b';');
    pub const SPACES: Self = Self(b' ');

    /// Those that split at least a third of the lines, the least likely to be there by chance first.
    pub fn plausible(text: &str) -> Vec<Self> {
        let lines = numbered_lines(text).map(|(_, line)| line.trim_matches(' '));
        let sample: Vec<_> = lines.filter(|line| !line.is_empty() && !is_comment(line)).take(SAMPLE_LINES).collect();
        let splits = |delimiter: &Self| {
            let splits_line = |line: &&&str| {
                // A semicolon that starts a line or follows a space begins a comment in EPANET's files.
                let line = line
                    .split(" ;")
                    .next()
                    .filter(|_| !line.starts_with(';') || line.matches(';').count() > 1)
                    .unwrap_or("");
                line.bytes().any(|byte| byte == delimiter.0 || byte == b'\t' && *delimiter == Self::SPACES)
            };
            3 * sample.iter().filter(splits_line).count() >= sample.len().max(1)
        };
        let mut found: Vec<_> = b"\t;|, ".map(Self).into_iter().filter(splits).collect();
        found.extend((text.contains(" ;") && !found.contains(&Self::SEMICOLON)).then_some(Self::SEMICOLON));
        found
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

#[derive(Debug, Clone)]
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

/// Refuses what is no text, and drops the marks and padding that editors leave.
pub fn cleaned(text: &str) -> Result<Cow<'_, str>> {
    let start: String = text.chars().take(600).collect();
    if start.starts_with("PK\u{3}\u{4}") {
        refuse!("This is a workbook or an archive, not text. Save the sheet as CSV, or open the .xlsx file itself.");
    }
    if start.contains("version https://git-lfs") {
        refuse!("This is a Git LFS pointer, not the file itself. Run git lfs pull, or download the raw file.");
    }
    if start.contains("E P A N E T") {
        refuse!("This is an EPANET report, which holds simulated results. Give a table of what the sensors measured.");
    }
    if ["<!doctype", "<html"].iter().any(|tag| start.trim_start().to_ascii_lowercase().starts_with(tag)) {
        refuse!("This is a web page, not a table of readings. Download the raw file, not the page that shows it.");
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

/// The rows that are not empty. A line that starts with a site's name is no comment, whatever that name starts with.
pub fn rows<'a>(text: &'a str, delimiter: Delimiter, is_site: &dyn Fn(&str) -> bool) -> Vec<Row<'a>> {
    let mut reader = ReaderBuilder::new().delimiter(delimiter.0).build();
    let mut rows = Vec::new();
    for (number, text) in numbered_lines(text) {
        let mut cells = split(text, delimiter, &mut reader);
        let is_marked =
            is_comment(text.trim_start()) || delimiter != Delimiter::SEMICOLON && text.trim_start().starts_with(';');
        let is_comment = is_marked && cells.first().is_none_or(|cell| !is_site(cell));
        if is_comment {
            cells = split(text.trim_start().trim_start_matches(['#', '/', ';']), delimiter, &mut reader);
        } else if text.contains(['#', '/', ';']) {
            drop_trailing_comment(&mut cells);
        }
        while cells.last().is_some_and(|cell| cell.is_empty()) {
            cells.pop();
        }
        if delimiter == Delimiter::SPACES {
            join_dates_and_times(&mut cells);
        }
        rows.extend((!cells.is_empty()).then_some(Row { number, text, cells, is_comment }));
    }
    rows
}

/// A comment must follow a value, so that the name `Well #2` and the error `#N/A` stay whole.
fn drop_trailing_comment(cells: &mut Vec<Cow<str>>) {
    for at in 1..cells.len() {
        let cell = &cells[at];
        let inside = [" #", " //", ";"].into_iter().filter_map(|mark| cell.find(mark)).min();
        if let Some(value) = inside.map(|end| cell[..end].trim_end()).filter(|value| written::is_value(value)) {
            cells[at] = Cow::Owned(value.to_owned());
            return cells.truncate(at + 1);
        }
        let is_marked = *cell == "#" || ["# ", "//", ";"].iter().any(|mark| cell.starts_with(mark));
        if is_marked && written::is_value(&cells[at - 1]) {
            return cells.truncate(at);
        }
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

/// Where spaces part the cells, makes one cell of a date and the time of day beside it, and of their headings.
fn join_dates_and_times(cells: &mut Vec<Cow<str>>) {
    cells.dedup_by(|second, first| {
        let belong_together = second.contains(':') && date::is_bare_date(first)
            || first.contains(':') && ["am", "pm"].iter().any(|half| second.eq_ignore_ascii_case(half))
            || heading::is_date_then_time(first, second);
        if belong_together {
            *first = Cow::Owned(format!("{first} {second}"));
        }
        belong_together
    });
}
