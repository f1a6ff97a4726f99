//! A reading as instruments, laboratories and spreadsheets write it.

use super::{number, unit};
use crate::import::readings::cell::number::DecimalMark;

/// A star stands for any ending.
const YES: &str = "true|t|yes|y|positi*|pos|+|detected|detect|presen*|présen*|p|tntc|too numerous*|\
                   confluent|alarm|over range|overrange|wahr|vrai|verdadero|ja|oui|si|sí|nachgewiesen";
const NO: &str =
    "false|f|no|n|negati*|négati*|neg|clean|absen*|ausen*|assen*|a|normal|no growth|falsch|faux|falso|nein|non";
/// In place of the value, or beside it.
const UNDETECTED: &str =
    "nd|nd *|nd(*|n.d.|n/d|n.n.|bdl|not det*|non-det*|nondet*|non det*|non dét*|no det*|nicht nach*";
const MISSING: &str = "|?|-|--|–|—|na|n/a|#n/a|nan|null|none|missing";
/// In a column beside the value.
const UNDER: &str = "<|<=|≤|u|uj|lt";
const OVER: &str = ">|>=|≥|gt";
const SOUND: &str = "|=|j|e|good*|ok|valid";
const UNSOUND: &str = "bad*|invalid|r|rejected|fault|error|suspect|uncertain*|questionable";

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Written {
    Missing,
    /// A word in place of a reading, such as a historian's `I/O Timeout` or a spreadsheet's `#VALUE!`.
    Status,
    Flag(bool),
    Number(f64),
    Below(f64),
    Above(f64),
}

fn is_among(known: &str, text: &str) -> bool {
    let begins = |start: &str| text.get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start));
    known.split('|').any(|word| word.strip_suffix('*').map_or(word.eq_ignore_ascii_case(text), begins))
}

/// A cell without its unit, and the laboratory's code after its number, as in `0.05 U`.
fn without_code(text: &str) -> (&str, &str) {
    let text = unit::split_off(text).0;
    let is_coded = |(number, code): &(&str, &str)| {
        number.ends_with(|last: char| last.is_ascii_digit()) && is_among("u|uj|j|e|r", code)
    };
    text.rsplit_once(' ').filter(is_coded).unwrap_or((text, ""))
}

/// What may be the number in a cell.
pub fn digits_of(text: &str) -> &str {
    without_bound(without_code(text).0)
}

fn without_bound(text: &str) -> &str {
    text.trim_start_matches(['<', '>', '≤', '≥', '=', ' '])
}

impl Written {
    /// `None` if it has digits but is no number, and so is more likely a misread than a status.
    pub fn parse(text: &str, mark: DecimalMark) -> Option<Self> {
        let (text, code) = without_code(text);
        let (bound, rest) = (text.chars().next(), without_bound(text));
        let is_word = rest.starts_with(char::is_alphabetic);
        let written = match (bound, number::parse(rest, mark)) {
            (Some('<' | '≤'), Some(number)) => Self::Below(number),
            (Some('>' | '≥'), Some(number)) => Self::Above(number),
            (_, Some(number)) => Self::Number(number),
            // Such as <LOD and >max.
            (Some('<' | '≤'), None) if is_word => Self::Flag(false),
            (Some('>' | '≥'), None) if is_word => Self::Flag(true),
            _ if is_among(YES, text) => Self::Flag(true),
            _ if is_among(NO, text) || is_among(UNDETECTED, text) => Self::Flag(false),
            _ if is_among(MISSING, text) => Self::Missing,
            _ if is_word && !text.eq_ignore_ascii_case("inf") || text.starts_with(['#', '*']) => Self::Status,
            _ => return None,
        };
        if code.is_empty() { Some(written) } else { written.qualified(code) }
    }

    /// As a cell beside it modifies it. `None` if that is no qualifier.
    pub fn qualified(self, qualifier: &str) -> Option<Self> {
        let is_under = || [UNDER, UNDETECTED, "n|no|false"].iter().any(|known| is_among(known, qualifier));
        Some(match self {
            _ if is_among(SOUND, qualifier) || is_among("y|yes|true|detected", qualifier) => self,
            _ if is_among(UNSOUND, qualifier) => Self::Status,
            Self::Number(number) if is_under() => Self::Below(number),
            Self::Number(number) if is_among(OVER, qualifier) => Self::Above(number),
            Self::Missing if is_under() => Self::Flag(false),
            _ if is_under() || is_among(OVER, qualifier) => self,
            _ => return None,
        })
    }
}

/// Whether a cell says how much there is, or yes or no.
pub fn is_value(text: &str) -> bool {
    let is_read = |mark| !matches!(Written::parse(text, mark), None | Some(Written::Missing | Written::Status));
    is_read(DecimalMark::Point) || is_read(DecimalMark::Comma)
}

pub fn is_missing(text: &str) -> bool {
    is_among(MISSING, text)
}

/// `None` if it is no qualifier, and otherwise whether it changes a number.
pub fn qualifies(text: &str, may_be_yes_or_no: bool) -> Option<bool> {
    let written = Written::Number(1.0).qualified(text);
    written
        .filter(|_| may_be_yes_or_no || !is_among("y|yes|true|n|no|false", text))
        .map(|written| written != Written::Number(1.0))
}

/// What loggers write for no reading.
const SENTINELS: [f64; 9] = [-99.0, -99.9, -99.99, -999.0, -999.9, -999.99, -9999.0, -99999.0, -32768.0];

pub fn is_sentinel(number: f64) -> bool {
    SENTINELS.contains(&number)
}
