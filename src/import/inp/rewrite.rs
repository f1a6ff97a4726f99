//! Writes the model again for EPANET, without what it refuses or misreads.

use super::lines::{HYDRAULIC, Line, Lines, starts_with};
use crate::error::{Result, quoted};
use crate::words;

/// The first letters of the keywords that EPANET knows.
const OPTIONS: [&str; 22] = [
    "UNIT", "PRES", "HEADL", "HEADE", "UNBA", "PATT", "DEMA", "SPEC", "VISC", "TRIAL", "ACCU", "FLOWC", "MINI", "REQ",
    "EMIT", "CHECKF", "MAXCH", "DAMPL", "BACK", "HTOL", "QTOL", "RQTOL",
];
const TIMES: [&str; 9] = ["DURA", "HYDR", "QUAL", "RULE", "MINI", "PATT", "REPO", "STAR", "STAT"];
/// Options that name other files, or concern water quality.
const UNUSED_OPTIONS: [&str; 7] = ["HYDR", "MAP", "VERI", "QUAL", "TOLE", "DIFF", "SEGM"];
/// EPANET drops the words of a line after the fortieth.
const VALUES_PER_LINE: usize = 20;
const LONGEST_ID_BYTES: usize = 31;

#[derive(Debug, Clone, Default)]
pub struct Rewritten {
    pub text: String,
    /// For each line of the text, the number of the file's line that it came from.
    origins: Vec<usize>,
    /// IDs that EPANET cannot hold. Each is written as its alias.
    aliased: Vec<String>,
}

pub fn for_epanet(lines: &Lines, warnings: &mut Vec<String>) -> Result<Rewritten> {
    let mut out = Rewritten::default();
    let mut old_pumps = Vec::new();
    // EPANET 2.2, which solves what 2.3 cannot, refuses this section even if it is empty.
    for section in HYDRAULIC.into_iter().filter(|&name| name != "LEAKAGE" || lines.of(name).next().is_some()) {
        out.push(0, &[format!("[{section}]")]);
        if section == "CURVES" {
            for line in lines.of("PUMPS") {
                for (flow, head) in OldPump::read(line)?.map_or(Vec::new(), |pump| pump.curve) {
                    out.push(line.number, &[curve_id(line), flow.to_string(), head.to_string()]);
                }
            }
        }
        for line in lines.of(section) {
            let is_among = |keywords: &[&str]| keywords.iter().any(|keyword| starts_with(&line.words[0], keyword));
            match section {
                "OPTIONS" if is_among(&UNUSED_OPTIONS) => {}
                "OPTIONS" | "TIMES" if !is_among(if section == "TIMES" { &TIMES } else { &OPTIONS }) => {
                    warnings.push(format!(
                        "The unknown option {} on line {} was ignored.",
                        quoted(&line.words[0]),
                        line.number
                    ));
                }
                "PATTERNS" if line.words.len() > VALUES_PER_LINE => {
                    for values in line.words[1..].chunks(VALUES_PER_LINE) {
                        out.push(line.number, &[&line.words[..1], values].concat());
                    }
                }
                "PUMPS" if OldPump::read(line)?.is_some() => {
                    let (kind, value) =
                        if line.words.len() == 4 { ("POWER", line.words[3].clone()) } else { ("HEAD", curve_id(line)) };
                    out.push(line.number, &[&line.words[..3], &[kind.to_owned(), value]].concat());
                    old_pumps.push(line.words[0].clone());
                }
                _ => out.push(line.number, &line.words),
            }
        }
    }
    out.text += "[REPORT]\nSTATUS NO\nSUMMARY NO\nMESSAGES YES\n[END]\n";
    if !old_pumps.is_empty() {
        warnings.push(format!(
            "Pump {} is in the syntax of EPANET 1, and was converted.",
            words::list(&old_pumps, "and", 6)
        ));
    }
    Ok(out)
}

impl Rewritten {
    fn push(&mut self, origin: usize, words: &[String]) {
        for word in words {
            if word.contains([' ', '\t']) || word.len() > LONGEST_ID_BYTES && word.parse::<f64>().is_err() {
                let known = self.aliased.iter().position(|id| id == word);
                self.text += &alias(known.unwrap_or(self.aliased.len()));
                self.aliased.extend(known.is_none().then(|| word.clone()));
            } else {
                self.text += word;
            }
            self.text.push(' ');
        }
        self.text.push('\n');
        self.origins.push(origin);
    }

    /// The number in the file of the line that EPANET quotes.
    pub fn origin_of(&self, quoted_line: &str) -> Option<usize> {
        let position = self.text.lines().position(|line| line.split_whitespace().eq(quoted_line.split_whitespace()))?;
        self.origins.get(position).copied()
    }

    /// Puts the real IDs back into a message from EPANET.
    pub fn unalias(&self, message: &str) -> String {
        self.aliased.iter().enumerate().fold(message.to_owned(), |message, (at, id)| message.replace(&alias(at), id))
    }
}

fn alias(position: usize) -> String {
    format!("~id{position}~")
}

fn curve_id(pump: &Line) -> String {
    format!("~pump{}~", pump.number)
}

/// A pump given by bare numbers: its power; or one point's head and flow; or its shut-off head and two points.
struct OldPump {
    /// Flow and head. Empty for a pump given by its power.
    curve: Vec<(f64, f64)>,
}

impl OldPump {
    fn read(line: &Line) -> Result<Option<Self>> {
        let numbers: Vec<f64> = line.words.iter().skip(3).map_while(|word| word.parse().ok()).collect();
        let curve = match numbers[..] {
            [] => return Ok(None),
            [_] if line.words.len() == 4 => Vec::new(),
            [head, flow] => vec![(flow, head)],
            [shut_off, head, flow, last_head, last_flow, ..] => {
                vec![(0.0, shut_off), (flow, head), (last_flow, last_head)]
            }
            _ => return Err(line.fault("a pump given by numbers needs 1, 2, 5 or 6 of them.")),
        };
        Ok(Some(Self { curve }))
    }
}
