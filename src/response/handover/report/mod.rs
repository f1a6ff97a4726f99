//! One page for whoever must decide: a single HTML file that runs nothing, fetches nothing, and carries its case.

mod html;
mod limits;
mod map;
mod readings;
mod tables;

use super::Handover;
use crate::answer::{Finding, Review};
use crate::case::Method;
use crate::solver::Solver;
use crate::words;
use html::{letters, paragraph, section, text};

const STYLE: &str = include_str!("style.css");
/// The type is this many points high for up to this many letters. Beyond them it shrinks, so that they fill the same area.
const USUAL_POINTS: f64 = 8.5;
const USUAL_LETTERS: f64 = 3800.0;
const MOST_WARNINGS: usize = 3;

impl Handover {
    /// The report. `solver` is the one that this was made from, `sampling` the step at which some crews can sample and
    /// their number, and `notes` say how the files were read.
    pub fn report(&self, solver: &Solver, sampling: (i32, usize), notes: &[String]) -> String {
        let (case, review) = (&self.case, solver.review());
        let outlook = self.onset.as_ref().map(|_| solver.outlook_for(case, sampling.0, sampling.1));
        let crews: Vec<_> =
            outlook.iter().flatten().flat_map(|outlook| &outlook.samples).map(|sample| sample.node).collect();
        let kind = if case.truth.is_empty() { "Incident report" } else { "Simulated incident" };
        let title = format!("{kind}: {}", text(case.title.as_deref().unwrap_or("Untitled"), 70));
        let last_reading = match case.steps() {
            0 => "No readings".to_owned(),
            steps if case.epanet.is_some() && case.calendar.is_none() => {
                format!("Readings to {} (model time)", case.when(steps as i32 - 1))
            }
            steps => format!("Readings to {}", case.when(steps as i32 - 1)),
        };
        let (finding, map) = (self.finding(&review), self.map(&crews));
        let beside = [
            self.suspects(crews.len()),
            outlook.as_ref().map_or(String::new(), |each| self.next_samples(each)),
            self.log(),
        ];
        let (beside, affected) = (beside.concat(), self.affected());
        let readings = section("Readings", &(readings::strip(case) + &readings::origin(case, notes)));
        let (limits, element, version) = (self.limits(), case.to_element(), env!("CARGO_PKG_VERSION"));
        // A letter takes more of the page's height in a narrow column, or in larger type.
        let parts = [(&finding, 1.3), (&beside, 3.0), (&affected, 1.3), (&readings, 1.0), (&limits, 0.8)];
        let shown: f64 = parts.iter().map(|(part, room)| letters(part) as f64 * room).sum();
        let points = USUAL_POINTS * (USUAL_LETTERS / shown).min(1.0).sqrt();
        format!(
            r#"<!doctype html>
<html lang="en" style="--size: {points:.1}pt">
<meta charset="utf-8">
<meta name="generator" content="Headwater {version}">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
{STYLE}</style>
<main>
<header><h1>{title}</h1><p>{last_reading}</p></header>
{finding}<div class="middle">
{map}<div class="beside">
{beside}</div>
</div>
{affected}{readings}{limits}<footer>Headwater {version}. This file carries the whole case, with its network: drop it on Headwater to reopen it.</footer>
</main>
{element}
</html>
"#
        )
    }

    fn finding(&self, review: &Review) -> String {
        let mut finding = paragraph("verdict", &self.answer.verdict.sentence);
        if self.answer.verdict.finding == Finding::Clean {
            let caution = "This is no all-clear: a spill may be unwatched, too weak to detect, or still on its way.";
            finding += &paragraph("plain", caution);
        }
        let spread = self.spread.iter().map(|spread| spread.sentences.join(" "));
        let onset = self.onset.iter().map(|onset| onset.sentence.clone());
        let story =
            review.explanations.first().filter(|_| self.answer.method != Method::Dilution && self.answer.is_alarm());
        let story = story.map(|story| format!("Leading explanation: {}", story.sentence));
        let sentences = review.to_settle.iter().chain(&review.advice).cloned().chain(story).chain(onset).chain(spread);
        finding.extend(sentences.map(|sentence| paragraph("plain", &sentence)));
        finding.extend(review.warnings.iter().take(MOST_WARNINGS).map(|warning| paragraph("warning", warning)));
        if review.warnings.len() > MOST_WARNINGS {
            let more = words::count(review.warnings.len() - MOST_WARNINGS, "more warning");
            finding += &paragraph("warning", &format!("Reopen the case to read {more}."));
        }
        format!("<section class=\"finding\">\n{finding}</section>\n")
    }
}
