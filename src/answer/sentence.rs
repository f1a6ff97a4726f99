//! The answer in words.

use super::alarm::place_and_time;
use super::posterior::Posterior;
use super::verdict::Finding;
use crate::case::{Case, Method};
use crate::words;

/// From here up, the sentence drops its "probably".
const CONFIDENT: f64 = 0.9;

/// `answer` must have its verdict and ranking.
pub(super) fn sentence(case: &Case, answer: &Posterior, has_two_sources: bool) -> String {
    let (alarms, chance) = (&answer.verdict.alarms, words::percent(answer.contamination));
    let mut sentence = match answer.verdict.finding {
        Finding::NoReadings => return "There are no readings yet to go on.".to_owned(),
        Finding::Clean => nothing_detected(case, answer),
        Finding::NoSource if case.epanet.is_none() => {
            "At these costs, false alarms are cheaper than any spill.".to_owned()
        }
        Finding::NoSource => format!(
            "Probably a sensor error: {} at {}, with clean readings after. A spill is {chance} likely.",
            words::count(case.positives(), "stray positive"),
            place_and_time(case, alarms)
        ),
        Finding::Unconfirmed if answer.groups.iter().all(|group| group.if_spill == 0.0) => format!(
            "Unconfirmed alarm at {}. The model cannot trace it to any node that may be a source.",
            place_and_time(case, alarms)
        ),
        Finding::Unconfirmed => format!(
            "Unconfirmed alarm at {}, {chance} likely to be real. If it is, {}",
            place_and_time(case, alarms),
            whereabouts(case, answer, has_two_sources)
        ),
        Finding::Unclear | Finding::Sources => words::capitalised(&whereabouts(case, answer, has_two_sources)),
    };
    if case.epanet.is_some() && answer.method != Method::Dilution && !alarms.is_empty() {
        sentence += " This ignores dilution and changing flows.";
    }
    sentence
}

impl Posterior {
    /// The verdict in a few words, such as "nodes 1 and 2" or "false alarms".
    pub fn in_brief(&self, case: &Case) -> String {
        let either = |&group: &usize| match &ids(case, &self.groups[group].nodes)[..] {
            [first, _, _, _, ..] => format!("{first} or a twin"),
            few => words::list(few, "or", 3),
        };
        let named: Vec<_> = self.verdict.groups.iter().map(either).collect();
        let has_twins = self.verdict.groups.iter().any(|&group| self.groups[group].nodes.len() > 1);
        match self.verdict.finding {
            Finding::NoReadings => "no readings".to_owned(),
            Finding::Clean => "nothing detected".to_owned(),
            Finding::NoSource => "false alarms".to_owned(),
            Finding::Unconfirmed => "unconfirmed".to_owned(),
            Finding::Unclear => "uncertain".to_owned(),
            Finding::Sources if named.len() == 1 || has_twins => format!("node {}", named.join(", and ")),
            Finding::Sources => format!("nodes {}", words::list(&named, "and", 4)),
        }
    }
}

fn nothing_detected(case: &Case, answer: &Posterior) -> String {
    let lasts: Vec<_> =
        case.sensors.iter().filter_map(|sensor| Some((&sensor.node, sensor.known().last()?.0))).collect();
    let sensors = match lasts[..] {
        [(node, _)] => format!("sensor {node}"),
        _ => format!("the {} sensors", lasts.len()),
    };
    let until = case.when(lasts.iter().fold(0, |last, &(_, step)| last.max(step)));
    let unwatched = match answer.probabilities.iter().filter(|each| each.is_none()).count() {
        0 => "No node is unwatched, but a spill may still be on its way.".to_owned(),
        count => {
            format!("{count} of the {} nodes {} unwatched.", case.nodes.len(), if count == 1 { "is" } else { "are" })
        }
    };
    format!("Nothing was detected at {sensors} by {until}. {unwatched}")
}

/// Where the spill entered: a sentence that starts in lower case.
fn whereabouts(case: &Case, answer: &Posterior, has_two_sources: bool) -> String {
    let named = &answer.ranking[..answer.verdict.groups.len()];
    let Some(&leader) = answer.ranking.first() else { return "the source is uncertain.".to_owned() };
    let (nodes, size) = (&answer.groups[leader].nodes, answer.credible_set.len());
    // The ranking lists each twin's share, so a sum must say that it is one.
    let together = if nodes.len() > 1 { " together" } else { "" };
    let (first, chance) = (name(case, nodes), words::percent(answer.shown(leader)) + together);
    let has_more = size > named.iter().map(|&group| answer.groups[group].nodes.len()).sum();
    match named.len() {
        ..2 if has_more && has_two_sources => {
            format!("there are probably 2 sources, among {size} nodes: the likeliest is {first} ({chance}).")
        }
        0 if has_more => {
            format!("the source is uncertain: {size} nodes hold 95%, and the likeliest is {first} ({chance}).")
        }
        0 => format!("the source is uncertain: the likeliest is {first}, at only {chance}."),
        _ if has_more => format!("{} The 95% set has {size} nodes.", accuse(case, answer, named)),
        _ => accuse(case, answer, named),
    }
}

fn accuse(case: &Case, answer: &Posterior, named: &[usize]) -> String {
    let hedge = if named.iter().all(|&group| answer.shown(group) >= CONFIDENT) { "" } else { "probably " };
    let chance = |group: usize| words::percent(answer.shown(group));
    let with_chance = |&group: &usize| format!("{} ({})", name(case, &answer.groups[group].nodes), chance(group));
    match *named {
        [group] if answer.groups[group].nodes.len() > 1 => {
            let ids = ids(case, &answer.groups[group].nodes);
            let (count, chance, members) = (ids.len(), chance(group), words::list(&ids, "or", 8));
            format!(
                "the source is {hedge}one of these {count} nodes ({chance}), which look alike to the sensors: {members}."
            )
        }
        [group] => format!("the source is {hedge}{}.", with_chance(&group)),
        _ => {
            let each: Vec<_> = named.iter().map(with_chance).collect();
            format!("there are {hedge}{} sources: {}.", named.len(), words::list(&each, "and", 4))
        }
    }
}

fn ids<'a>(case: &'a Case, nodes: &[usize]) -> Vec<&'a str> {
    nodes.iter().map(|&node| case.nodes[node].id.as_str()).collect()
}

/// "node 2", "node 3 or 4", "node 11 or one of its 5 twins".
pub(crate) fn name(case: &Case, nodes: &[usize]) -> String {
    let ids = ids(case, nodes);
    match ids.len() {
        ..=3 => format!("node {}", words::list(&ids, "or", 3)),
        count => format!("node {} or one of its {} twins", ids[0], count - 1),
    }
}
