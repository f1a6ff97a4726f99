//! Excel workbooks. Each sheet is written out as CSV, and is then read like any other file.

use std::io::{Cursor, Read};

use calamine::{DataRef, ExcelDateTime, Reader, SheetVisible, Xlsx};
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result, refuse};
use crate::{limits, words};

/// One sheet that is not empty.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Sheet {
    /// As on its tab.
    pub name: String,
    /// Its cells as CSV, each row on the line of its own number.
    pub text: String,
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::Invalid(format!("This is not an .xlsx workbook that can be read ({cause}). Save the sheet as CSV."))
}

/// The visible sheets of an `.xlsx` file.
pub fn read_workbook(bytes: &[u8]) -> Result<Vec<Sheet>> {
    limits::check_file_size(bytes.len())?;
    if bytes.starts_with(&[0xd0, 0xcf, 0x11, 0xe0]) {
        refuse!("This is an old .xls workbook, or one with a password. Save it as .xlsx or CSV, with no password.");
    }
    check_unpacked_size(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let visible = workbook.sheets_metadata().iter().filter(|sheet| sheet.visible == SheetVisible::Visible);
    let names: Vec<_> = visible.map(|sheet| sheet.name.clone()).collect();
    let (mut sheets, mut written) = (Vec::new(), 0);
    for name in names {
        // A chart has a tab, but no cells.
        let Ok(mut cells) = workbook.worksheet_cells_reader(&name) else { continue };
        let (mut text, mut place) = (String::new(), (0, 0));
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            let ((row, column), content) = (cell.get_position(), as_text(cell.get_value()));
            if content.is_empty() {
                continue;
            }
            if (row, column) < place {
                return Err(damaged("its cells are out of order"));
            }
            limits::check(
                row as usize,
                limits::ROWS,
                "or more rows in this sheet",
                "Keep the hours around the event.",
            )?;
            let commas = column - if row > place.0 { 0 } else { place.1 };
            check_size(written + text.len() + commas as usize + content.len())?;
            text.extend(
                std::iter::repeat_n('\n', (row - place.0) as usize).chain(std::iter::repeat_n(',', commas as usize)),
            );
            (text, place) = (text + &content, (row, column));
        }
        written += text.len();
        sheets.extend((!text.is_empty()).then_some(Sheet { name, text }));
    }
    if sheets.is_empty() {
        refuse!("The workbook has no sheet with cells in it.");
    }
    Ok(sheets)
}

fn check_size(bytes: usize) -> Result<()> {
    let remedy = "Keep only the sheet and the rows that you need.";
    limits::check(bytes, limits::FILE_BYTES, "or more bytes in this workbook once it is unpacked", remedy)
}

/// Counts by unpacking, and keeps nothing, since the sizes that an archive states may be false.
fn check_unpacked_size(bytes: &[u8]) -> Result<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut total = 0;
    for at in 0..archive.len() {
        let part = archive.by_index(at).map_err(damaged)?;
        check_size((total as u64).saturating_add(part.size()).min(u32::MAX.into()) as usize)?;
        total += std::io::copy(&mut part.take((limits::FILE_BYTES - total + 1) as u64), &mut std::io::sink())
            .map_err(damaged)? as usize;
        check_size(total)?;
    }
    Ok(())
}

fn as_text(value: &DataRef) -> String {
    let quoted = |text: &str| match text.trim() {
        "" => String::new(),
        text => format!("\"{}\"", text.replace('"', "\"\"").replace(['\n', '\r', '\t'], " ")),
    };
    match value {
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number.to_string(),
        DataRef::Bool(flag) => flag.to_string(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => quoted(text),
        DataRef::SharedString(text) => quoted(text),
        DataRef::DateTime(moment) => moment_as_text(moment),
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    }
}

/// A time of day is stored as a fraction of day 0, and a duration as days.
fn moment_as_text(moment: &ExcelDateTime) -> String {
    let days = moment.as_f64();
    if !(0.0..2_900_000.0).contains(&days) {
        return days.to_string();
    }
    if moment.is_duration() || days < 1.0 {
        let clock = words::clock(days * 86_400.0);
        return if moment.is_duration() { format!("0 days {clock}") } else { format!("{clock:0>5}") };
    }
    let (year, month, day, hour, minute, second, milli) = moment.to_ymd_hms_milli();
    let date = format!("{year:04}-{month:02}-{day:02}");
    let seconds =
        f64::from(u32::from(hour) * 3600 + u32::from(minute) * 60 + u32::from(second)) + f64::from(milli) / 1000.0;
    if days.fract() == 0.0 { date } else { format!("{date} {}", words::clock(seconds)) }
}
