//! The report's lists: suspects, samples, and who is affected.

use super::html::{left_out, paragraph, section, table};
use crate::answer::{Outlook, Suggestion};
use crate::case::Sample;
use crate::error::Result;
use crate::response::handover::Handover;
use crate::response::spread::{Arrival, Exposure, people};
use crate::sort::sort_by;
use crate::words;

const LEAST_LISTED: f64 = 0.05;
const ROWS_BESIDE_MAP: usize = 13;
const LONGEST_TWINS: usize = 22;
const FEWEST_SUSPECTS: usize = 4;
const MOST_LOGGED: usize = 4;
const MOST_AFFECTED: usize = 5;

impl Handover {
    fn id(&self, node: usize) -> String {
        self.case.nodes[node].id.clone()
    }

    /// A time, without its date if that is the last reading's.
    fn time(&self, time_s: f64) -> String {
        self.time_after(self.case.time_of(self.case.steps() as i32 - 1).unwrap_or(0.0), time_s)
    }

    /// A time, without its date if that is another's.
    fn time_after(&self, other_s: f64, time_s: f64) -> String {
        let [time, other] = [time_s, other_s].map(|time_s| self.case.describe_time(time_s));
        let has_date = self.case.calendar.as_ref().is_some_and(|calendar| calendar.day.is_some());
        match (time.rsplit_once(' '), other.rsplit_once(' ')) {
            (Some((day, clock)), Some((other_day, _))) if has_date && day == other_day => clock.to_owned(),
            _ => time,
        }
    }

    /// Twins are all named if that is short.
    fn twins(&self, nodes: &[usize]) -> String {
        let all = words::list(&nodes.iter().map(|&node| self.id(node)).collect::<Vec<_>>(), "or", nodes.len());
        match nodes {
            [first, others @ ..] if !others.is_empty() && all.len() > LONGEST_TWINS => {
                format!("{} or {}", self.id(*first), words::count(others.len(), "twin"))
            }
            _ => all,
        }
    }

    /// The suspects in their order: the 95% set, or by a method that has none, those that are likely at all.
    pub(super) fn listed_groups(&self) -> impl Iterator<Item = usize> {
        let answer = &self.answer;
        let is_listed = move |&group: &usize| match answer.credible_set.is_empty() {
            true => answer.shown(group) >= LEAST_LISTED,
            false => answer.credible_set.contains(&answer.groups[group].nodes[0]),
        };
        answer.ranking.iter().copied().filter(is_listed).filter(|_| self.answer.is_alarm())
    }

    /// They fill what `crews` and the log leave of the column.
    pub(super) fn suspects(&self, crews: usize) -> String {
        let answer = &self.answer;
        if !self.answer.is_alarm() {
            return section("Suspects", &paragraph("note", "The readings point at no source."));
        }
        let of_log = if self.case.samples.is_empty() { 0 } else { self.case.samples.len().min(MOST_LOGGED) + 3 };
        let most = ROWS_BESIDE_MAP.saturating_sub(crews + of_log).max(FEWEST_SUSPECTS);
        let rows = self.listed_groups().take(most).map(|group| {
            let nodes = &answer.groups[group].nodes;
            (nodes, self.twins(nodes), words::percent(answer.shown(group)))
        });
        let more =
            left_out(self.listed_groups().skip(most).map(|group| answer.groups[group].nodes.len()).sum(), "node");
        let chance = if answer.assumes_spill() { "If real" } else { "Chance" };
        let Some(onset) = &self.onset else {
            return section("Suspects", &(table(["Node", chance], rows.map(|(_, ids, chance)| [ids, chance])) + &more));
        };
        let rows = rows.map(|(nodes, ids, chance)| {
            let starts = nodes.iter().filter_map(|&node| onset.by_node[node]).map(|timing| timing.start_s);
            let span = starts
                .map(|[early, _, late]| [early, late])
                .reduce(|all, own| [all[0].min(own[0]), all[1].max(own[1])]);
            [
                ids,
                chance,
                span.map_or(String::new(), |[early, late]| {
                    format!("{} – {}", self.time(early), self.time_after(early, late))
                }),
            ]
        });
        let heading = format!("Suspects: {} in the 95% set", words::count(answer.credible_set.len(), "node"));
        section(&heading, &(table(["Node", chance, "Began, if here"], rows) + &more))
    }

    pub(super) fn next_samples(&self, outlook: &Result<Outlook>) -> String {
        let Outlook { step, samples, after_pending, .. } = match outlook {
            Ok(outlook) => outlook,
            Err(fault) => return section("Next samples", &paragraph("note", &fault.to_string())),
        };
        let row = |&Suggestion { node, positive, suspects, .. }: &Suggestion| {
            [self.id(node), words::percent(positive), format!("about {}", words::grouped(suspects))]
        };
        let mut body = match samples.is_empty() {
            true => paragraph("note", "No further sample then would narrow the answer."),
            false => table(["Node", "Positive", "Suspects left"], samples.iter().map(row)),
        };
        if after_pending.is_some() && !samples.is_empty() {
            body += &paragraph("note", "These allow for the pending samples.");
        }
        section(&format!("Next samples, at {}", self.case.when(*step)), &body)
    }

    /// The pending ones, and then the latest.
    pub(super) fn log(&self) -> String {
        let mut samples: Vec<_> =
            self.case.samples.iter().rev().map(|each| (each, self.case.result_of(each))).collect();
        sort_by(&mut samples, |first, second| first.1.is_some().cmp(&second.1.is_some()));
        let row = |&(sample, result): &(&Sample, Option<(bool, Option<f64>)>)| {
            let word = match result {
                None => "pending",
                Some((true, _)) if sample.complaint == Some(true) => "complaint",
                Some((true, _)) => "positive",
                Some((false, _)) => "clean",
            };
            let measured = result.and_then(|result| result.1).map_or(String::new(), |value| format!(", {value}"));
            let joint = if sample.jointly == Some(true) { ", jointly" } else { "" };
            let narrowed =
                sample.suspects.map_or(String::new(), |[before, after]| format!("{before} → {after}{joint}"));
            [sample.node.clone(), self.time(sample.time_s), format!("{word}{measured}"), narrowed]
        };
        if samples.is_empty() {
            return String::new();
        }
        let rows = table(["Node", "At", "Result", "Suspects"], samples.iter().take(MOST_LOGGED).map(row));
        section("Samples so far", &(rows + &left_out(samples.len().saturating_sub(MOST_LOGGED), "sample")))
    }

    pub(super) fn affected(&self) -> String {
        let Some(spread) = &self.spread else { return String::new() };
        let is_listed = |&node: &usize| spread.exposure[node] != Exposure::Clear && spread.demand_lps[node] > 0.0;
        let mut largest: Vec<_> = (0..spread.reached.len()).filter(is_listed).collect();
        let at_risk = |node: usize| spread.reached[node] * spread.demand_lps[node];
        sort_by(&mut largest, |&first, &second| at_risk(second).total_cmp(&at_risk(first)));
        let served = |&node: &usize| {
            let people = people(spread.demand_lps[node].into(), spread.litres_a_head);
            [self.id(node), words::percent(spread.reached[node].into()), words::grouped(people)]
        };
        let arrival = |each: &Arrival| {
            [self.id(each.node), words::percent(each.reached_ahead.into()), self.time(each.arrival_s[1])]
        };
        let arrivals = |noun: &str, all: &[Arrival]| {
            table([noun, "Chance", "Around"], all.iter().take(MOST_AFFECTED).map(arrival))
        };
        let more = |count: usize, noun: &str| left_out(count.saturating_sub(MOST_AFFECTED), noun);
        let served = table(["Node", "Chance", "People"], largest.iter().take(MOST_AFFECTED).map(served));
        let until = self.case.describe_time(spread.until_s);
        let sections = [
            section("Most people at risk so far", &(served + &more(largest.len(), "node"))),
            section("Likely to be reached next", &arrivals("Node", &spread.next)),
            section(
                &format!("Tanks, by {until}"),
                &(arrivals("Tank", &spread.tanks) + &more(spread.tanks.len(), "tank")),
            ),
        ];
        format!("<div class=\"affected\">\n{}</div>\n", sections.concat())
    }
}
