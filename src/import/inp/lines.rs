//! Splits an `.inp` file into sections, lines and words.

use crate::error::{Error, Result, quoted, refuse};
use crate::import::text::numbered_lines;
use crate::limits;

/// The sections that bear on the flows, in an order in which nothing is used before it is defined.
pub const HYDRAULIC: [&str; 17] = [
    "OPTIONS",
    "TIMES",
    "PATTERNS",
    "CURVES",
    "JUNCTIONS",
    "RESERVOIRS",
    "TANKS",
    "PIPES",
    "PUMPS",
    "VALVES",
    "DEMANDS",
    "EMITTERS",
    "LEAKAGE",
    "STATUS",
    "CONTROLS",
    "RULES",
    "MIXING",
];
const DRAWN: [&str; 2] = ["COORDINATES", "VERTICES"];
const UNUSED: [&str; 10] =
    ["TITLE", "TAGS", "ENERGY", "QUALITY", "SOURCES", "REACTIONS", "REPORT", "LABELS", "BACKDROP", "ROUGHNESS"];
const CUT_SHORT: &str = "The file seems cut short: it has no [END], and stops in mid-line or before any [OPTIONS].";

#[derive(Debug, Clone)]
pub struct Line {
    pub number: usize,
    pub section: &'static str,
    /// At least one. Quotation marks and the comment are gone.
    pub words: Vec<String>,
}

impl Line {
    pub fn fault(&self, cause: impl Into<String>) -> Error {
        Error::at_line(self.number, &self.text(), cause)
    }

    fn text(&self) -> String {
        let requote = |word: &String| if word.contains([' ', '\t']) { format!("\"{word}\"") } else { word.clone() };
        self.words.iter().map(requote).collect::<Vec<_>>().join(" ")
    }
}

/// The lines that matter, in the file's order.
#[derive(Debug, Clone)]
pub struct Lines {
    pub all: Vec<Line>,
    seems_cut_short: bool,
}

impl Lines {
    pub fn new(text: &str, warnings: &mut Vec<String>) -> Result<Self> {
        limits::check_file_size(text.len())?;
        let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\u{1a}']);
        check_is_model(text)?;
        limits::check(
            text.bytes().filter(|&byte| byte == b'\n').count(),
            limits::NETWORK_LINES,
            "lines in this file",
            "Use a skeleton or a part of the network.",
        )?;
        let (mut all, mut section, mut has_end) = (Vec::new(), None, false);
        for (number, line) in numbered_lines(text) {
            let content = line.split(';').next().unwrap_or("").trim();
            if let Some(heading) = content.strip_prefix('[') {
                let name = heading.split(']').next().unwrap_or("").trim().to_ascii_uppercase();
                if name == "END" {
                    has_end = true;
                    break;
                }
                section = HYDRAULIC.into_iter().chain(DRAWN).find(|known| is_section(&name, known));
                if section.is_none() && !UNUSED.iter().any(|known| is_section(&name, known)) {
                    warnings.push(format!("The unknown section {} on line {number} was ignored.", quoted(content)));
                }
            } else if let Some(section) = section {
                let words = split_words(content);
                all.extend((!words.is_empty()).then_some(Line { number, section, words }));
            }
        }
        let is_whole = text.trim_end_matches([' ', '\t']).ends_with(['\n', '\r'])
            && all.iter().any(|line| line.section == "OPTIONS");
        let seems_cut_short = !has_end && !is_whole;
        warnings.extend(seems_cut_short.then(|| CUT_SHORT.to_owned()));
        Ok(Self { all, seems_cut_short })
    }

    pub fn of(&self, section: &'static str) -> impl Iterator<Item = &Line> {
        self.all.iter().filter(move |line| line.section == section)
    }

    /// Adds the likelier cause to a fault in a file that seems cut short.
    pub fn blame_truncation(&self, fault: Error) -> Error {
        if self.seems_cut_short && !self.all.is_empty() {
            Error::Invalid(format!("{fault}\n{CUT_SHORT}"))
        } else {
            fault
        }
    }

    /// The same model without comments, padding or unused sections, to store in a case. Its lines keep their numbers,
    /// so that a later error still points into the user's file.
    pub fn compact(&self) -> String {
        let (mut text, mut section, mut written) = (String::new(), "", 0);
        for line in &self.all {
            if std::mem::replace(&mut section, line.section) != line.section {
                text += &format!("[{section}]");
            }
            text += &"\n".repeat(line.number - written - 1);
            text += &(line.text() + "\n");
            written = line.number;
        }
        text + "[END]\n"
    }
}

/// EPANET 2.0 knew a section by its first four letters, so older files have `[CONTROL]`, `[JUNC]` or `[COORDS]`. A name
/// that goes on otherwise, such as `[PIPE_DATA]`, is another program's.
fn is_section(name: &str, known: &str) -> bool {
    let stem = match name {
        "VERTEX" => "VERT",
        _ => name.strip_suffix('S').filter(|stem| stem.len() >= 4).unwrap_or(name),
    };
    stem.len() >= 4 && known.starts_with(stem)
}

fn check_is_model(text: &str) -> Result<()> {
    let start = text.trim_start();
    if start.is_empty() {
        refuse!("The file is empty.");
    }
    if start.starts_with('<') {
        refuse!("This is a web page, not an EPANET model. Download the raw .inp file, not the page that shows it.");
    }
    if start.chars().take(40).collect::<String>().contains("<EPANET2>") {
        refuse!("This is an EPANET project (.net). In EPANET, choose File > Export > Network to get an .inp file.");
    }
    Ok(())
}

fn split_words(content: &str) -> Vec<String> {
    let is_gap = |letter: char| letter.is_ascii_whitespace() || letter == '\0' || letter == '\u{a0}';
    let mut words = Vec::new();
    let mut rest = content.trim_start_matches(is_gap);
    while !rest.is_empty() {
        let (word, after) = match rest.strip_prefix('"') {
            Some(inside) => inside.split_once('"').unwrap_or((inside, "")),
            None => rest.split_once(is_gap).unwrap_or((rest, "")),
        };
        words.extend((!word.trim().is_empty()).then(|| word.to_owned()));
        rest = after.trim_start_matches(is_gap);
    }
    words
}

/// EPANET knows a keyword by its first letters, in either case.
pub fn starts_with(word: &str, keyword: &str) -> bool {
    word.get(..keyword.len()).is_some_and(|start| start.eq_ignore_ascii_case(keyword))
}
