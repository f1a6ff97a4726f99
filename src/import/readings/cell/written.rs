//! A reading as instruments, laboratories and spreadsheets write it.

use super::number;
use crate::import::readings::options::DecimalMark;

const YES: &str = "true|t|yes|y|positive|pos|+|detected|detect|present|presence|p|tntc|confluent|alarm|over range|overrange|\
                   wahr|vrai|verdadero|ja|oui|si|positiv|positif";
const NO: &str = "false|f|no|n|negative|neg|clean|nd|n.d.|n/d|bdl|not detected|non-detect|nondetect|non detect|absent|\
                  absence|a|normal|no growth|falsch|faux|falso|nein|non|negativ|négatif";
const MISSING: &str = "|?|-|--|–|—|na|n/a|#n/a|nan|null|none|missing";
/// In a column beside the value.
const UNDER: &str = "<|<=|≤|u|lt|nd|bdl";
const OVER: &str = ">|>=|≥|gt";
const SOUND: &str = "|=|j|e|good|ok|valid";
const UNSOUND: &str = "bad|invalid|r|rejected|fault|error|suspect";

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
    known.split('|').any(|word| word.eq_ignore_ascii_case(text))
}

pub fn without_bound(text: &str) -> &str {
    text.trim_start_matches(['<', '>', '≤', '≥', '=', ' '])
}

impl Written {
    /// `None` if it has digits but is no number, and so is more likely a misread than a status.
    pub fn parse(text: &str, mark: DecimalMark) -> Option<Self> {
        let (bound, rest) = (text.chars().next(), without_bound(text));
        let is_word = rest.starts_with(char::is_alphabetic);
        Some(match (bound, number::parse(rest, mark)) {
            (Some('<' | '≤'), Some(number)) => Self::Below(number),
            (Some('>' | '≥'), Some(number)) => Self::Above(number),
            (_, Some(number)) => Self::Number(number),
            // Such as <LOD and >max.
            (Some('<' | '≤'), None) if is_word => Self::Flag(false),
            (Some('>' | '≥'), None) if is_word => Self::Flag(true),
            _ if is_among(YES, text) => Self::Flag(true),
            _ if is_among(NO, text) => Self::Flag(false),
            _ if is_among(MISSING, text) => Self::Missing,
            _ if is_word && !text.eq_ignore_ascii_case("inf") || text.starts_with(['#', '*']) => Self::Status,
            _ => return None,
        })
    }

    /// As a cell beside it modifies it. `None` if that is no qualifier.
    pub fn qualified(self, qualifier: &str) -> Option<Self> {
        Some(match self {
            _ if is_among(SOUND, qualifier) => self,
            _ if is_among(UNSOUND, qualifier) => Self::Status,
            Self::Number(number) if is_among(UNDER, qualifier) => Self::Below(number),
            Self::Number(number) if is_among(OVER, qualifier) => Self::Above(number),
            Self::Missing if is_among(UNDER, qualifier) => Self::Flag(false),
            _ if is_among(UNDER, qualifier) || is_among(OVER, qualifier) => self,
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
pub fn qualifies(text: &str) -> Option<bool> {
    Written::Number(1.0).qualified(text).map(|written| written != Written::Number(1.0))
}
