//! Sites that match no node. A few are left out, and said to be. If they may matter, the user is asked.

use super::entries::{Entries, Entry};
use super::sites::{Found, Sites, bare_id};
use crate::error::{Question, Result, quoted};
use crate::words;

/// In a file with one reading a row, no more than this share of the rows is left out unasked.
const FEW_ROWS: f64 = 0.1;

/// `found` is by site, and `is_positive` says how an entry would have been read.
pub fn account_for(
    entries: &Entries,
    found: &[Found],
    is_wide: bool,
    sites: &Sites,
    is_positive: &dyn Fn(&Entry) -> Option<bool>,
) -> Result<Vec<String>> {
    let mut of_site = vec![Vec::new(); found.len()];
    entries.each.iter().for_each(|entry| of_site[entry.site].push(entry));
    let positives =
        |site: usize| of_site[site].iter().filter(|entry| is_positive(entry) == Some(true)).collect::<Vec<_>>();
    let those = |wanted: fn(&Found) -> bool| (0..found.len()).filter(|&site| wanted(&found[site])).collect::<Vec<_>>();
    let (unknown, placed) = (those(|found| *found == Found::Unknown), those(|found| matches!(found, Found::Node(_))));

    let rows: usize = unknown.iter().map(|&site| of_site[site].len()).sum();
    let is_few =
        if is_wide { unknown.len() <= placed.len() } else { rows as f64 <= FEW_ROWS * entries.each.len() as f64 };
    // A column that is positive throughout, such as a battery's voltage, is no alarm.
    let has_alarm = |&site: &usize| (1..of_site[site].len() + usize::from(!is_wide)).contains(&positives(site).len());
    let hides_the_alarm = unknown.iter().any(has_alarm) && placed.iter().all(|&site| positives(site).is_empty());
    if let Some(&first) = unknown.first().filter(|_| !is_few || hides_the_alarm || placed.is_empty()) {
        let place =
            if is_wide { "A sensor's column".to_owned() } else { format!("Line {}", of_site[first][0].row.number) };
        let others: Vec<_> = unknown[1..].iter().map(|&site| quoted(entries.sites[site])).collect();
        let more =
            if others.is_empty() { String::new() } else { format!(" Nor has it {}.", words::list(&others, "or", 6)) };
        let cause = sites.index.unknown(bare_id(entries.sites[first]));
        return Err(
            Question::Sites.ask(format!("{place}: {cause}{more} Match each such site to a node, or leave it out."))
        );
    }

    let warn = |site: usize| {
        let (name, positives) = (entries.sites[site], positives(site));
        let what =
            if is_wide { "the column".to_owned() } else { format!("{} of", words::count(of_site[site].len(), "row")) };
        let why = if found[site] == Found::LeftOut {
            "as you chose.".to_owned()
        } else {
            format!("since {}", sites.index.unknown(bare_id(name)))
        };
        let lines: Vec<_> = positives.iter().map(|entry| entry.row.number.to_string()).collect();
        let dropped = match positives.len() {
            0 if found[site] == Found::LeftOut => return None,
            0 => String::new(),
            count => format!(
                " That drops {}, on line {}.",
                words::count(count, "positive reading"),
                words::list(&lines, "and", 5)
            ),
        };
        Some(format!("Left out: {what} {}, {why}{dropped}", quoted(name)))
    };
    Ok(those(|found| !matches!(found, Found::Node(_))).into_iter().filter_map(warn).collect())
}
