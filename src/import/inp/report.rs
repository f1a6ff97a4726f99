//! Turns EPANET's report into plain words. Its return codes alone name neither node nor line.

use super::InpFile;
use crate::error::Error;
use crate::words;

/// What EPANET had to say about a run that it could start.
#[derive(Debug, Default)]
pub struct Report {
    pub warnings: Vec<String>,
    /// The model time at which it gave up.
    pub halted_at: Option<f64>,
}

/// A phrase of EPANET's warning, whether its second word is an ID, and what it means.
const WARNINGS: [(&str, bool, &str); 7] = [
    ("Negative pressures", false, "Some pressures are negative, so the demands could not really be met"),
    ("System unbalanced", false, "The hydraulics did not balance, so the flows may be wrong"),
    ("Maximum trials", false, "The hydraulics were hard to balance, so the flows may be unstable"),
    ("WARNING: Node ", true, "Closed pipes cut these nodes off from every supply"),
    ("cannot deliver head", true, "These pumps stopped, because they cannot lift the water high enough"),
    ("exceeds maximum flow", true, "These pumps run past the end of their curves"),
    ("but cannot deliver", true, "These valves cannot hold their settings"),
];

/// The caller puts this line before the report of the older engine.
const BY_OLDER_ENGINE: &str = "Solved by EPANET 2.2";

impl InpFile {
    /// The error behind EPANET's refusal of this file. `message` is what it threw, and `report` its report file.
    pub fn explain_failure(&self, message: &str, report: &str) -> Error {
        let mut lines = report.lines().map(str::trim).skip_while(|line| !line.contains("Error "));
        let headline = lines.next().unwrap_or(message);
        let cause = headline.rsplit_once("Error ").map_or(headline, |(_, rest)| rest);
        let (code, cause) = cause.split_once(": ").unwrap_or(("", cause));
        let cause = format!("{} (EPANET error {code}).", self.rewritten.unalias(cause.trim_end_matches([':', '.'])));
        let origin = lines.next().and_then(|quoted| self.rewritten.origin_of(quoted));
        self.lines.blame_truncation(match self.lines.all.iter().find(|line| Some(line.number) == origin) {
            Some(line) => line.fault(cause),
            None => Error::Invalid(format!("EPANET cannot solve this network: {cause}")),
        })
    }

    pub(crate) fn read_report(&self, report: &str) -> Report {
        let mut read = Report::default();
        if report.starts_with(BY_OLDER_ENGINE) {
            read.warnings.push("EPANET 2.3 cannot solve this network (error 110), so EPANET 2.2 was used.".to_owned());
        }
        let warned: Vec<_> = report.lines().map(str::trim).filter(|line| line.starts_with("WARNING")).collect();
        read.halted_at = warned.iter().find(|line| line.contains("HALTED")).and_then(|line| time_in(line));
        for (phrase, names_id, meaning) in WARNINGS {
            let lines: Vec<_> =
                warned.iter().filter(|line| line.contains(phrase) && !line.contains("HALTED")).collect();
            let Some(first) = lines.first() else { continue };
            let mut ids: Vec<String> = Vec::new();
            for id in lines.iter().filter(|_| names_id).filter_map(|line| line.split_whitespace().nth(2)) {
                let id = self.rewritten.unalias(id);
                if !ids.contains(&id) {
                    ids.push(id);
                }
            }
            let when = words::clock(time_in(first).unwrap_or(0.0));
            let which = if names_id { format!(": {}", words::list(&ids, "and", 8)) } else { String::new() };
            read.warnings.push(format!("{meaning} (first at {when}){which}."));
        }
        read
    }
}

/// The seconds in "… at 27:00:00 hrs".
fn time_in(line: &str) -> Option<f64> {
    let clock = line.rsplit_once(" at ")?.1.split_whitespace().next()?;
    clock.split(':').try_fold(0.0, |seconds, part| Some(seconds * 60.0 + part.parse::<f64>().ok()?))
}
