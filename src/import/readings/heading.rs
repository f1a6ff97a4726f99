//! What a heading hints at. The cells decide what a column can be, and a heading only chooses among those.

use crate::import::readings::cell::count::TimeUnit;

const NODE: &str = "node nodeid sensor sensorid id station site location junction name point tag address \
                    knoten messstelle noeud nœud nodo nó";
const DATE: &str = "date day datum fecha data year month";
const TIME: &str = "time when t timestamp datetime elapsed step timestep unix epoch zeit zeitpunkt zeitstempel uhrzeit \
                    temps heure tiempo hora tempo ora";
const VALUE: &str = "value val reading readings result positive detected contaminated alarm concentration conc cij \
                     measurement wert messwert konz konzentration valeur valor valore";
const QUANTITY: &str = "parameter param analyte determinand variable quantity characteristic test constituent";
const UNIT: &str = "unit units uom einheit";
const ASIDE: &str = "note notes comment comments remark remarks description index unnamed row bemerkung flag quality qc \
                     status state temp temperature battery limit lod loq mdl lat lon latitude longitude depth number no";
/// Of two times in a row, one is when the water was taken, and the other is the laboratory's.
const TAKEN: &str = "collected collection sampled sample sampling taken observed measured";
const HANDLED: &str = "analysed analyzed analysis received reported entered exported uploaded created updated";
const UNITS: &str = "ppm ppb ntu fnu su ph % °c °f c v mv psi bar cfu mpn utc hh:mm h:mm hh:mm:ss";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Hint {
    Node,
    Time,
    Value,
    Quantity,
    Unit,
    /// Something that goes with a reading and is not one: a note, a flag, a temperature.
    Aside,
}

/// The words of a heading such as `Time (min)`, `time_s` or `nodeID`, in lower case.
fn words(heading: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut after_lower = false;
    for letter in heading.chars().take(80) {
        spaced.extend((after_lower && letter.is_ascii_uppercase()).then_some(' '));
        spaced.push(if letter.is_ascii() && !letter.is_ascii_alphanumeric() {
            ' '
        } else {
            letter.to_ascii_lowercase()
        });
        after_lower = letter.is_ascii_lowercase();
    }
    spaced.split_whitespace().map(str::to_owned).collect()
}

/// Whether a heading has any of the words in `vocabulary`.
pub fn mentions(heading: &str, vocabulary: &str) -> bool {
    words(heading).iter().any(|word| vocabulary.split(' ').any(|known| word == known))
}

pub fn hint(heading: &str) -> Option<Hint> {
    // The T and Z of a timestamp, or the day in "2 days", are no heading.
    if heading.starts_with(|letter: char| letter.is_ascii_digit()) {
        return None;
    }
    let words = words(heading);
    let says = |vocabulary: &str| words.iter().any(|word| vocabulary.split(' ').any(|known| word == known));
    let is_unit = words.len() == 1 && words[0].len() > 1 && time_unit(heading).is_some();
    // Nor is the T of T-1, which is a name.
    let is_name = words.len() > 1 && words[0] == "t" && words[1].starts_with(|letter: char| letter.is_ascii_digit());
    let hints = [
        ((says(TIME) || says(DATE) || is_unit) && !is_name, Hint::Time),
        (says(UNIT), Hint::Unit),
        (says(ASIDE) && (says(VALUE) || !says(NODE)), Hint::Aside),
        (says(VALUE) || words.first().is_some_and(|word| word == "c"), Hint::Value),
        (says(QUANTITY), Hint::Quantity),
        (says(NODE), Hint::Node),
    ];
    hints.into_iter().find_map(|(fits, hint)| fits.then_some(hint))
}

/// 1 for the time at which a sample was taken, −1 for when it was handled later, and otherwise 0.
pub fn nearness_to_the_water(heading: &str) -> i32 {
    if mentions(heading, HANDLED) { -1 } else { mentions(heading, TAKEN).into() }
}

pub fn time_unit(heading: &str) -> Option<TimeUnit> {
    if mentions(heading, "of clock uhrzeit hhmm") {
        return mentions(heading, "day clock uhrzeit hhmm").then_some(TimeUnit::Clock);
    }
    let named: Vec<_> = words(heading).iter().filter_map(|word| TimeUnit::named(word)).collect();
    let lengths: Vec<_> = named.iter().filter(|unit| unit.seconds().is_some()).collect();
    match lengths[..] {
        _ if named.contains(&TimeUnit::Unix) => Some(TimeUnit::Unix),
        [&unit] => Some(unit),
        // "h:m" names a format.
        _ => named.iter().copied().find(|unit| unit.seconds().is_none()),
    }
}

/// Whether a cell is a unit of measure, as in a row of them under the header.
pub fn is_unit(cell: &str) -> bool {
    let bare = cell.trim_matches(['(', ')', '[', ']']);
    let is_ratio =
        bare.contains('/') && bare.len() <= 12 && !bare.contains(' ') && bare.starts_with(char::is_alphabetic);
    let is_format = bare.to_ascii_lowercase().contains("yy");
    is_ratio
        || is_format
        || TimeUnit::named(bare).is_some()
        || UNITS.split(' ').any(|unit| unit.eq_ignore_ascii_case(bare))
}

pub fn is_date_then_time(first: &str, second: &str) -> bool {
    // The cheap test first: this is asked of every pair of cells in a file.
    first.starts_with(['d', 'D', 'f', 'F'])
        && second.starts_with(|letter: char| letter.is_ascii_alphabetic())
        && mentions(first, "date datum fecha data")
        && !mentions(first, TIME)
        && mentions(second, TIME)
        && time_unit(second).is_none()
}
