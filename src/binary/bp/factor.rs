//! The algebra of one cell's factor, s = (v and y) or any parent, on two steps at once.
//!
//! All is in odds, so there is no exp or log. What flows downstream is the odds *for* contamination, and what flows
//! upstream the odds *against*. With that choice a cavity is a product, and an OR is `a + b + ab`, which never cancels.
//! Division is the dearest step, so odds stay a [`Ratio`] until a message is stored.

use wide::f64x2;

use crate::case::Fields;

/// One quantity at two consecutive steps.
pub type Pair = f64x2;

const ONE: Pair = Pair::ONE;

/// About e^150. No message is stronger than e^β ≤ e^100, so odds past this act as certainty to within rounding, and
/// the product of three such odds is still finite.
const CERTAIN: Pair = Pair::splat(1e65);

/// Odds whose division is still to be done.
#[derive(Debug, Clone, Copy)]
pub struct Ratio {
    top: Pair,
    bottom: Pair,
}

/// The fields, in the form that the factor uses.
#[derive(Debug, Clone, Copy)]
pub struct Factor {
    /// e^−β: the weight of a cell that breaks the rule.
    leak: Pair,
    /// The prior probability of y = 1.
    pour: Pair,
    /// The prior probability of y = 0.
    rest: Pair,
    /// Two constants, held as data because V8 builds a vector constant afresh at each use, even inside a loop.
    pub one: Pair,
    certain: Pair,
}

impl Factor {
    pub fn new(fields: &Fields) -> Self {
        let odds = (-fields.pour_cost).exp();
        Self {
            leak: Pair::splat((-fields.violation_cost).exp()),
            pour: Pair::splat(odds / (1.0 + odds)),
            rest: Pair::splat(1.0 / (1.0 + odds)),
            one: std::hint::black_box(ONE),
            certain: std::hint::black_box(CERTAIN),
        }
    }

    #[inline(always)]
    pub fn capped(&self, odds: Pair) -> Pair {
        odds.fast_min(self.certain)
    }

    /// The odds that either of two independent things holds.
    #[inline(always)]
    pub fn either(&self, first: Pair, second: Pair) -> Pair {
        self.capped(first + second + first * second)
    }

    /// The same, where the first may be absent. Once inlined, the test costs nothing.
    #[inline(always)]
    pub fn or(&self, first: Option<Pair>, second: Pair) -> Pair {
        match first {
            Some(first) => self.either(first, second),
            None => second,
        }
    }

    /// The odds of s, from the cavity odds of v, those of the OR of its `parents`, and what its children and reading
    /// hold `against` it.
    #[inline(always)]
    pub fn belief(&self, source: Pair, parents: Pair, against: Pair) -> Pair {
        let (on, off) = (source * self.pour + (self.one + source) * parents, self.one + source * self.rest);
        (on + self.leak * off) / ((off + self.leak * on) * against)
    }

    /// What is held against the OR of the inputs, given what is held `against` s.
    #[inline(always)]
    pub fn through_rule(&self, against: Pair) -> Ratio {
        let against = self.capped(against);
        Ratio { top: against + self.leak, bottom: self.one + self.leak * against }
    }

    /// What is held against the OR of the parents alone, with v and y summed out.
    #[inline(always)]
    pub fn past_source(&self, Ratio { top, bottom }: Ratio, source: Pair) -> Ratio {
        let (top_on, bottom_on) = (top * source, bottom * source);
        Ratio { top: top + top_on * self.rest + bottom_on * self.pour, bottom: bottom + bottom_on }
    }

    /// The message to one input of an OR, given the odds of the OR of the `others`, if there are any.
    #[inline(always)]
    pub fn input_message(&self, Ratio { top, bottom }: Ratio, others: Option<Pair>) -> Pair {
        match others {
            Some(others) => (top + bottom * others) / (bottom + bottom * others),
            None => top / bottom,
        }
    }

    /// The message to v, with y summed out.
    #[inline(always)]
    pub fn source_message(&self, Ratio { top, bottom }: Ratio, parents: Pair) -> Pair {
        let idle = top + bottom * parents;
        idle / (self.rest * idle + self.pour * (bottom + bottom * parents))
    }

    /// The probabilities of y and of (v and y), from the cavity odds of v and the message to (v and y).
    pub fn pour_marginals(&self, source: Pair, against_pour: Pair) -> (Pair, Pair) {
        let acts = source * self.pour;
        let total = acts + against_pour * (self.one + source * self.rest);
        ((acts + against_pour * self.pour) / total, acts / total)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The odds that the factor sends to variable `target`, by summing over all the others. The variables are s, v, y
    /// and then the parents, and `odds` are their cavities.
    fn enumerated(odds: &[f64], target: usize, violation_cost: f64) -> f64 {
        let mut totals = [0.0; 2];
        for state in 0..1usize << odds.len() {
            let is_on = |variable: usize| state >> variable & 1 == 1;
            let expected = is_on(1) && is_on(2) || state >> 3 != 0;
            let others = (0..odds.len()).filter(|&variable| variable != target);
            let weight: f64 = others.map(|at| if is_on(at) { odds[at] } else { 1.0 } / (1.0 + odds[at])).product();
            totals[usize::from(is_on(target))] +=
                weight * if is_on(0) == expected { 1.0 } else { (-violation_cost).exp() };
        }
        totals[1] / totals[0]
    }

    #[test]
    fn every_message_equals_enumeration_of_the_factor() {
        let mut random = fastrand::Rng::with_seed(1);
        for round in 0..3000 {
            let reach = [2.0, 20.0, 100.0][round % 3];
            let fields = Fields { violation_cost: reach * random.f64(), ..Fields::new(0.0, reach * random.f64(), 0.0) };
            let mut odds: Vec<_> =
                (0..random.usize(3..8)).map(|_| (reach * (2.0 * random.f64() - 1.0)).exp()).collect();
            odds[2] = (-fields.pour_cost).exp();
            let check = |target: usize, message: Pair| {
                let expected = enumerated(&odds, target, fields.violation_cost);
                let error = (message.to_array()[0] / expected).ln().abs();
                assert!(error < 1e-9, "message to {target} is off by {error} at {odds:?}, {fields:?}");
            };

            let factor = Factor::new(&fields);
            let parents_but = |skipped| {
                (3..odds.len())
                    .filter(|&at| at != skipped)
                    .map(|at| Pair::splat(odds[at]))
                    .reduce(|any, parent| factor.either(any, parent))
            };
            let (source, against) = (Pair::splat(odds[1]), factor.through_rule(Pair::splat(odds[0].recip())));
            let parents = parents_but(0).unwrap_or(Pair::ZERO);
            check(0, factor.belief(source, parents, ONE));
            check(1, ONE / factor.source_message(against, parents));
            for parent in 3..odds.len() {
                check(parent, ONE / factor.input_message(factor.past_source(against, source), parents_but(parent)));
            }
            let would_pour =
                factor.pour_marginals(source, factor.input_message(against, parents_but(0))).0.to_array()[0];
            let expected = odds[2] * enumerated(&odds, 2, fields.violation_cost);
            assert!((would_pour * (1.0 + expected) / expected - 1.0).abs() < 1e-9);
        }
    }
}
