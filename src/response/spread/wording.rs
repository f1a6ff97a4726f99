//! The spread in words that promise no more than the model knows.

use super::figures::{Spread, Toll};
use crate::case::Case;
use crate::response::assumptions::AHEAD_S;
use crate::words;

impl Spread {
    pub(super) fn worded(self, case: &Case) -> Self {
        let caveat = "Clear means under 5% likely to have passed the sensors' detection limit, from this spill and in \
                      the model's flows. It does not mean that the water is safe.";
        Self { sentences: self.sentences(case), caveat: caveat.to_owned(), ..self }
    }

    fn sentences(&self, case: &Case) -> Vec<String> {
        if !self.is_followed {
            let reason = if case.positives() > 0 { "No spill explains the readings" } else { "Nothing was detected" };
            return vec![format!("{reason}, so there is no spread to follow. That does not clear any node.")];
        }
        let [now, until] = [self.now_s, self.until_s].map(|time| case.describe_time(time));
        let opening = if self.assumes_spill { "If the alarm is real, by" } else { "By" };
        let mut sentences = vec![format!("{opening} {now} it has {}", extent(&self.now))];
        if self.until_s > self.now_s {
            sentences.push(format!("If nothing is done, by {until} it will have {}", extent(&self.ahead)));
        }
        if self.until_s < self.now_s + AHEAD_S {
            sentences.push(format!("The model's flows are not solved past {until}, so the forecast ends there."));
        }
        sentences
    }
}

/// What follows "it has".
fn extent(&Toll { contaminated, uncertain, people, demand_lps, .. }: &Toll) -> String {
    let nodes = |count: usize| words::count(count, "node");
    let reached = match (contaminated, uncertain) {
        (_, 0) => format!("reached {}", nodes(contaminated)),
        (0, _) => format!("reached some of {}", nodes(uncertain)),
        _ => format!("reached {}, and perhaps {uncertain} more", nodes(contaminated)),
    };
    let [few, middle, many] = people.map(words::grouped);
    let range = if few == many { String::new() } else { format!(" (90% range {few} to {many})") };
    let demand = if demand_lps[1] < 10.0 { words::decimal(demand_lps[1]) } else { words::grouped(demand_lps[1]) };
    format!("{reached}. That is about {demand} L/s of demand, or {middle} people{range}.")
}
