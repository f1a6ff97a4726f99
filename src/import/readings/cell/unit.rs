//! Units of concentration, wherever a file gives them: in a column, a heading, or after a number.

/// Grams in a litre.
const MASSES: [(&str, f64); 9] = [
    ("g/l", 1.0),
    ("mg/l", 1e-3),
    ("ppm", 1e-3),
    ("ug/l", 1e-6),
    ("µg/l", 1e-6),
    ("μg/l", 1e-6),
    ("ppb", 1e-6),
    ("ng/l", 1e-9),
    ("ppt", 1e-9),
];

pub fn grams(unit: &str) -> Option<f64> {
    MASSES.iter().find(|(name, _)| name.eq_ignore_ascii_case(unit)).map(|&(_, grams)| grams)
}

/// The `mg/L` of `Copper (mg/L)`.
pub fn in_heading(heading: &str) -> Option<&str> {
    heading.split([' ', '(', ')', '[', ']', ',', '_']).find(|word| grams(word).is_some())
}

/// A cell without the unit after its number, and that unit.
pub fn split_off(cell: &str) -> (&str, Option<&str>) {
    let is_start = |&(at, letter): &(usize, char)| {
        letter.is_alphabetic() && cell[..at].trim_end().ends_with(|last: char| last.is_ascii_digit())
    };
    let is_unit = |unit: &str| grams(unit).is_some() || unit.contains('/') && !unit.starts_with(['e', 'E']);
    let is_number = cell.starts_with(|first: char| !first.is_alphabetic());
    match cell.char_indices().find(is_start) {
        Some((at, _)) if is_number && is_unit(&cell[at..]) => (cell[..at].trim_end(), Some(&cell[at..])),
        _ => (cell, None),
    }
}
