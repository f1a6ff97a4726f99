//! Works out which decimal mark a column uses.

use super::cell::number::{DecimalMark, parse};
use super::table::{Delimiter, Row};
use crate::error::{Question, Result, quoted};

/// The decimal mark of a column, from the cells that only one mark can read. Asks if it matters and none tells.
pub fn decimal_mark<'a>(
    cells: impl Iterator<Item = (&'a Row<'a>, &'a str)>,
    delimiter: Delimiter,
    given: Option<DecimalMark>,
) -> Result<DecimalMark> {
    if let Some(mark) = given {
        return Ok(mark);
    }
    let mut doubtful = None;
    for (row, text) in cells.filter(|(_, text)| text.contains(['.', ','])) {
        match (parse(text, DecimalMark::Point), parse(text, DecimalMark::Comma)) {
            (Some(_), None) => return Ok(DecimalMark::Point),
            (None, Some(_)) => return Ok(DecimalMark::Comma),
            (Some(_), Some(_)) => doubtful = doubtful.or(Some((row, text))),
            (None, None) => {}
        }
    }
    match doubtful {
        // Where commas part the cells, 1.234 has its plain meaning.
        Some((row, text)) if delimiter != Delimiter::COMMA || text.contains(',') => {
            Err(Question::DecimalMark.ask(format!(
                "Line {}: {} could be a fraction or thousands. Is the decimal mark a point or a comma?",
                row.number,
                quoted(text)
            )))
        }
        _ => Ok(DecimalMark::Point),
    }
}
