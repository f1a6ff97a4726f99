//! The case file.

use serde::Deserialize;

use super::{Case, FORMAT_VERSION};
use crate::error::{Error, Result, quoted, refuse};
use crate::{limits, words};

impl Case {
    /// Reads and validates a case file.
    pub fn from_json(text: &str) -> Result<Self> {
        Ok(Self::from_json_with_warnings(text)?.0)
    }

    /// As [`Case::from_json`], with a warning for keys that mean nothing here, since they are often misspellings.
    pub fn from_json_with_warnings(text: &str) -> Result<(Self, Vec<String>)> {
        limits::check_file_size(text.len())?;
        let text = text.trim_start_matches('\u{feff}');
        if text.trim().is_empty() {
            refuse!("The case file is empty.");
        }
        let mut unknown = Vec::new();
        let mut reader = serde_json::Deserializer::from_str(text);
        let case: Self =
            serde_ignored::deserialize(&mut reader, |key| unknown.push(quoted(&key.to_string().replace(".?", ""))))
                .and_then(|case| reader.end().map(|()| case))
                .map_err(|fault| newer_version(text).unwrap_or_else(|| describe(&fault, text)))?;
        case.validate()?;
        let warning = format!("Unknown keys in the case were ignored: {}.", words::list(&unknown, "and", 5));
        Ok((case, if unknown.is_empty() { Vec::new() } else { vec![warning] }))
    }

    /// Writes the case file.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a case holds only strings, numbers and lists")
    }
}

/// A later format may have any shape, so its version is looked for before the shape is blamed.
fn newer_version(text: &str) -> Option<Error> {
    #[derive(Deserialize)]
    struct Versioned {
        version: u64,
    }
    let Versioned { version } = serde_json::from_str(text).ok()?;
    (version > u64::from(FORMAT_VERSION)).then_some(Error::NewerVersion(version))
}

fn describe(fault: &serde_json::Error, text: &str) -> Error {
    let message = fault.to_string();
    let cause = message
        .rsplit_once(" at line ")
        .map_or(message.as_str(), |(cause, _)| cause)
        .replace("expected u32", "expected a whole number, 0 or more and not huge")
        .replace("expected i32", "expected a whole number")
        .replace("expected f64", "expected a number")
        .replace("EOF while parsing", "the file ends in the middle of");
    // A case is often one long line, so show only what leads up to the fault.
    let line = text.lines().nth(fault.line().saturating_sub(1)).unwrap_or("");
    let near = fault.column().saturating_sub(70)..fault.column() + 20;
    let excerpt: String = line.char_indices().filter(|(at, _)| near.contains(at)).map(|(_, letter)| letter).collect();
    Error::at_line(
        fault.line(),
        &excerpt,
        format!("this is not a valid case file: {cause} (column {}).", fault.column()),
    )
}
