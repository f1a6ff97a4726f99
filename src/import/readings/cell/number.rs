//! Numbers with either decimal mark, and with or without groups of thousands.

use crate::error::{Question, Result, quoted};
use crate::import::readings::options::DecimalMark;
use crate::import::readings::table::{Delimiter, Row};

const GROUP_SPACES: [char; 5] = [' ', '\u{a0}', '\u{202f}', '\'', '’'];

/// A finite number, given which mark is the decimal one.
pub fn parse(text: &str, mark: DecimalMark) -> Option<f64> {
    let (decimal, grouping) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    let text = text.trim();
    if text.bytes().all(|byte| byte.is_ascii_digit()) {
        return text.parse().ok().filter(|number: &f64| number.is_finite());
    }
    let text = text.replace('−', "-");
    let (whole, fraction) = text.split_once(decimal).unwrap_or((&text, ""));
    let groups: Vec<_> = whole.split(|letter| letter == grouping || GROUP_SPACES.contains(&letter)).collect();
    if groups.len() > 1 && !is_grouped(&groups) {
        return None;
    }
    let plain = if text.contains(decimal) { format!("{}.{fraction}", groups.concat()) } else { groups.concat() };
    plain.parse().ok().filter(|number: &f64| number.is_finite())
}

fn is_grouped(groups: &[&str]) -> bool {
    let first = groups[0].trim_start_matches(['-', '+']);
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && is_digits(first)
        && groups[1..].iter().all(|group| group.len() == 3 && is_digits(group))
}

/// By whichever mark can read it. For a first look at a column, before its mark is known.
pub fn parse_either(text: &str) -> Option<f64> {
    parse(text, DecimalMark::Point).or_else(|| parse(text, DecimalMark::Comma))
}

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
