//! Numbers with either decimal mark, and with or without groups of thousands.

use serde::{Deserialize, Serialize};

const GROUP_SPACES: [char; 5] = [' ', '\u{a0}', '\u{202f}', '\'', '’'];

/// What stands between a number's whole part and its fraction.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum DecimalMark {
    /// 1.5
    Point,
    /// 1,5
    Comma,
}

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
