//! What the report's figures rest on.

use super::html::{paragraph, section};
use crate::case::{Fields, Method, Trust};
use crate::response::handover::Handover;
use crate::words;

impl Handover {
    pub(super) fn limits(&self) -> String {
        let (case, answer) = (&self.case, &self.answer);
        let method = match (answer.method, case.solver.trust.unwrap_or_default()) {
            (Method::Dilution, Trust::Exact) => "The dilution method, taking the model's flows to be exact",
            (Method::Dilution, Trust::Usual) => "The dilution method, allowing for a calibrated model's errors",
            (Method::Dilution, Trust::Rough) => "The dilution method, allowing for twice a calibrated model's errors",
            (Method::Exact, _) => "The exact method on the binary model, which has steady flows and no dilution",
            (Method::Bp, _) => "Belief propagation on the binary model, which has steady flows and no dilution",
        };
        let Fields { source_cost, pour_cost, mismatch_cost, .. } = case.fields;
        let [lambda, gamma, eta] = [source_cost, pour_cost, mismatch_cost].map(words::decimal);
        let unseen = answer.probabilities.iter().filter(|each| each.is_none()).count();
        let ruled_out = case.nodes.iter().filter(|node| !node.is_candidate()).count();
        let is_dilution = answer.method == Method::Dilution;
        let source = [
            Some(format!("{method} (λ = {lambda}, γ = {gamma}, η = {eta}).")),
            is_dilution.then(|| "It considers one source or two.".to_owned()),
            (is_dilution && case.solver.still_running == Some(true))
                .then(|| "The spill was said to be still running.".to_owned()),
            (unseen > 0)
                .then(|| format!("A spill at {unseen} of the {} nodes would reach no sensor.", case.nodes.len())),
            (ruled_out > 0).then(|| format!("The user ruled out {} as the source.", words::count(ruled_out, "node"))),
            Some("These are a model's estimates: confirm them by sampling.".to_owned()),
        ];
        let mut body = paragraph("note", &source.into_iter().flatten().collect::<Vec<_>>().join(" "));
        if let Some(spread) = &self.spread {
            let litres = words::grouped(spread.litres_a_head);
            let forecast = format!(
                "The forecast has no valve shut and no flushing, and a running spill goes on. People are all the demand \
                 at {litres} litres a head a day, so a factory counts as many."
            );
            body += &paragraph("note", &format!("{} {forecast}", spread.caveat));
        }
        section("Assumptions and limits", &body)
    }
}
