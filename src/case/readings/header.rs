//! What a column's heading says that it holds.

const NODE: &str = "node nodeid sensor sensorid id station site location junction name point tag \
                    knoten messstelle noeud nœud nodo nó";
const DATE: &str = "date day datum fecha data";
const TIME: &str = "time when t timestamp datetime elapsed step timestep zeit zeitpunkt uhrzeit \
                    temps heure tiempo hora tempo ora";
const VALUE: &str = "value val reading readings result positive detected detection contaminated alarm state flag \
                     concentration conc c cij measurement wert messwert konz konzentration valeur valor valore";
const REMARK: &str = "note notes comment comments remark remarks description index unnamed row unit units bemerkung";
const UNITS: [(&str, f64, &str); 5] = [
    ("ms msec millisecond milliseconds", 0.001, "milliseconds"),
    ("s sec secs second seconds sekunden", 1.0, "seconds"),
    ("m min mins minute minutes minuten minutos", 60.0, "minutes"),
    ("h hr hrs hour hours std stunden heures horas", 3600.0, "hours"),
    ("d day days", 86400.0, "days"),
];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Node,
    Time,
    Value,
    /// A column to pass over: row numbers, notes.
    Remark,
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

fn mentions(words: &[String], vocabulary: &str) -> bool {
    vocabulary.split(' ').any(|known| words.iter().any(|word| word == known))
}

pub fn role(heading: &str) -> Option<Role> {
    let words = words(heading);
    // The T and Z of a timestamp, or the day in "day 2", are no heading.
    if heading.starts_with(|letter: char| letter.is_ascii_digit()) {
        return None;
    }
    let is_unit = words.len() == 1 && words[0].len() > 1 && time_unit(heading).is_some();
    let roles = [
        (mentions(&words, TIME) || mentions(&words, DATE) || is_unit, Role::Time),
        (mentions(&words, VALUE), Role::Value),
        (mentions(&words, NODE), Role::Node),
        (words.is_empty() || mentions(&words, REMARK), Role::Remark),
    ];
    roles.into_iter().find_map(|(fits, role)| fits.then_some(role))
}

/// The seconds in the unit of time that a heading names, and its name.
pub fn time_unit(heading: &str) -> Option<(f64, &'static str)> {
    let words = words(heading);
    let mut named = UNITS.iter().filter(|(vocabulary, ..)| mentions(&words, vocabulary));
    // "h:m" names a format, and "time of day" no unit.
    named
        .next()
        .filter(|_| named.next().is_none() && !mentions(&words, "of"))
        .map(|&(_, seconds, name)| (seconds, name))
}

pub fn counts_steps(heading: &str) -> bool {
    mentions(&words(heading), "step steps timestep")
}

pub fn is_date_then_time(first: &str, second: &str) -> bool {
    let is_word = |cell: &str| cell.starts_with(|letter: char| letter.is_ascii_alphabetic());
    // The cheap test first: this is asked of every pair of cells in a file.
    first.starts_with(['d', 'D', 'f', 'F'])
        && is_word(second)
        && mentions(&words(first), "date datum fecha data")
        && !mentions(&words(first), TIME)
        && mentions(&words(second), TIME)
        && time_unit(second).is_none()
}

/// What may be a node's ID in the heading of a wide column: `J1` in `J1 (mg/L)`, `node J1` or `sensor_J1`.
pub fn bare_id(heading: &str) -> &str {
    let name = heading.split(['(', '[']).next().unwrap_or("").trim();
    let without = |prefix: &str| {
        name.get(..prefix.len()).filter(|start| start.eq_ignore_ascii_case(prefix)).map(|_| &name[prefix.len()..])
    };
    let rest = ["node", "sensor", "junction"].into_iter().find_map(without);
    rest.map(|rest| rest.trim_start_matches([' ', '_', '-', ':'])).filter(|rest| !rest.is_empty()).unwrap_or(name)
}
