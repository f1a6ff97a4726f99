//! Readings files, as utilities and laboratories keep them: text → table → mapping → records.
//!
//! How a file was read is always said. What could be read in two ways is asked about.

mod cell;
mod entries;
mod heading;
mod level;
mod mapping;
mod marks;
mod omitted;
mod options;
mod reader;
mod sites;
mod survey;
mod table;
mod time;
mod values;

use crate::case::Case;
use crate::error::{Error, Result, refuse};
use crate::limits;
pub use cell::count::TimeUnit;
pub use cell::date::DateOrder;
pub use cell::number::DecimalMark;
pub use mapping::{ColumnRole, Mapping};
pub use options::{Direction, ReadingsOptions};
use reader::Reader;
pub use reader::{ReadingsImport, SampleRow};
use sites::Sites;
pub use sites::read_sites;
pub use survey::{Series, Survey};
#[cfg(feature = "workbooks")]
pub use table::workbook::{Sheet, read_workbook};
use table::{Delimiter, Table};
pub use time::{parse_moment, parse_time};

/// Replaces the case's sensors with those of a readings file. The results of its logged samples stay.
pub fn read_readings(text: &str, case: &Case, options: &ReadingsOptions) -> Result<ReadingsImport> {
    if options.threshold.is_some_and(|threshold| !(threshold.is_finite() && threshold >= 0.0)) {
        refuse!("The threshold must be a finite number, 0 or more.");
    }
    let mut read = with_reader(text, case, options, |reader| reader.read())?;
    read.case = read.case.with_samples_of(case, &mut read.warnings)?;
    Ok(read)
}

/// What there is to show of a readings file beside a question about it. It fails only if the file holds no table.
pub fn survey_readings(text: &str, case: &Case, options: &ReadingsOptions) -> Result<Survey> {
    with_reader(text, case, options, |reader| Ok(reader.survey()))
}

/// The position of the sheet to read: the one named, or else the only one that has readings.
#[cfg(feature = "workbooks")]
pub fn choose_sheet(sheets: &[Sheet], case: &Case, options: &ReadingsOptions) -> Result<usize> {
    use crate::error::{Question, quoted};
    let ask = |opening: &str, among: &[usize]| {
        let names: Vec<_> = among.iter().map(|&at| quoted(&sheets[at].name)).collect();
        Question::Sheet.ask(format!("{opening} Which sheet should be read: {}?", crate::words::list(&names, "or", 12)))
    };
    let all: Vec<_> = (0..sheets.len()).collect();
    if let Some(name) = &options.sheet {
        let named = sheets.iter().position(|sheet| sheet.name.eq_ignore_ascii_case(name));
        return named.ok_or_else(|| ask(&format!("The workbook has no sheet {}.", quoted(name)), &all));
    }
    let fits = |&at: &usize| with_reader(&sheets[at].text, case, options, |reader| Ok(reader.fits())).unwrap_or(false);
    match all.iter().copied().filter(fits).collect::<Vec<_>>()[..] {
        [only] => Ok(only),
        [] if all.len() == 1 => Ok(0),
        [] => Err(ask("No sheet plainly holds readings.", &all)),
        ref several => Err(ask("More than one sheet holds readings.", several)),
    }
}

/// Splits the text by the first delimiter that gives a table with a time and a site in it, or failing that, any table.
fn with_reader<T>(
    text: &str,
    case: &Case,
    options: &ReadingsOptions,
    work: impl FnOnce(&Reader) -> Result<T>,
) -> Result<T> {
    limits::check_file_size(text.len())?;
    let text = table::cleaned(text)?;
    let rows = [b'\n', b'\r'].map(|end| text.bytes().filter(|&byte| byte == end).count());
    limits::check(
        rows[0].max(rows[1]),
        limits::ROWS,
        "rows in this file",
        "Keep the hours around the event, or log less often.",
    )?;
    let sites = Sites::new(case, &options.sites)?;
    let table_by = |delimiter| Table::new(&text, delimiter, &|name| sites.knows(name));
    let mut first: Option<std::result::Result<Delimiter, Error>> = None;
    for delimiter in Delimiter::plausible(&text) {
        let table = table_by(delimiter);
        let reader = table.as_ref().map_err(Error::clone).and_then(|table| Reader::new(table, &sites, case, options));
        match reader {
            Ok(reader)
                if reader.fits() && first.as_ref().is_none_or(|first| !matches!(first, Err(Error::Line { .. }))) =>
            {
                return work(&reader);
            }
            other => first = first.or(Some(other.map(|_| delimiter))),
        }
    }
    work(&Reader::new(&table_by(first.unwrap_or_else(|| Err(table::unrecognised()))?)?, &sites, case, options)?)
}
