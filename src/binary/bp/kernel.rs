//! The inner loops: one block's factors, two steps at a time.

use std::cell::Cell;
use std::ops::Range;

use super::factor::{Factor, Pair, Ratio};
use super::window::Window;

/// Cells and the messages that leave them upstream: to v for a block's own cells, or along one pipe for its parents.
#[derive(Clone, Copy)]
pub struct Side<'a> {
    pub belief: Window<'a>,
    pub against: Window<'a>,
    pub message: Window<'a>,
}

impl Side<'_> {
    #[inline(always)]
    pub fn cavity<const LANES: usize>(self, factor: &Factor, at: usize) -> Pair {
        factor.capped(self.belief.load::<LANES>(at) * self.message.load::<LANES>(at))
    }

    /// Sends a parent its message, and keeps its products up to date for the siblings still to come.
    #[inline(always)]
    fn send<const LANES: usize, const DAMPED: bool>(
        self,
        factor: &Factor,
        at: usize,
        message: Pair,
        update: &mut Update,
    ) {
        let old = self.message.load::<LANES>(at);
        let new = update.apply::<DAMPED>(factor.one, old, message);
        self.message.store::<LANES>(at, new);
        self.belief.scale::<LANES>(at, old / new);
        self.against.scale::<LANES>(at, new);
    }
}

/// The pipes into a block. Nested pairs, such as `(a, (b, ()))`, compile to straight code with no loop over pipes.
pub trait Parents: Copy {
    /// The odds that some parent is contaminated, if there are any.
    fn any<const LANES: usize>(self, factor: &Factor, at: usize) -> Option<Pair>;

    /// Sends each parent its message, given what is held `against` the OR and the odds of its `others`, the parents
    /// before this list. Returns what [`Self::any`] gave before they were sent.
    fn send<const LANES: usize, const DAMPED: bool>(
        self,
        factor: &Factor,
        at: usize,
        against: Ratio,
        others: Option<Pair>,
        update: &mut Update,
    ) -> Option<Pair>;
}

impl Parents for () {
    #[inline(always)]
    fn any<const LANES: usize>(self, _: &Factor, _: usize) -> Option<Pair> {
        None
    }

    #[inline(always)]
    fn send<const LANES: usize, const DAMPED: bool>(
        self,
        _: &Factor,
        _: usize,
        _: Ratio,
        _: Option<Pair>,
        _: &mut Update,
    ) -> Option<Pair> {
        None
    }
}

impl<Rest: Parents> Parents for (Side<'_>, Rest) {
    #[inline(always)]
    fn any<const LANES: usize>(self, factor: &Factor, at: usize) -> Option<Pair> {
        Some(factor.or(self.1.any::<LANES>(factor, at), self.0.cavity::<LANES>(factor, at)))
    }

    /// The leave-one-out ORs take linear time: prefixes go down the list, and suffixes come back.
    #[inline(always)]
    fn send<const LANES: usize, const DAMPED: bool>(
        self,
        factor: &Factor,
        at: usize,
        against: Ratio,
        others: Option<Pair>,
        update: &mut Update,
    ) -> Option<Pair> {
        let cavity = self.0.cavity::<LANES>(factor, at);
        let rest = self.1.send::<LANES, DAMPED>(factor, at, against, Some(factor.or(others, cavity)), update);
        let all_but_this = match rest {
            Some(rest) => Some(factor.or(others, rest)),
            None => others,
        };
        self.0.send::<LANES, DAMPED>(factor, at, factor.input_message(against, all_but_this), update);
        Some(factor.or(rest, cavity))
    }
}

/// Any number of pipes, with room for each one's cavity and prefix.
#[derive(Clone, Copy)]
pub struct Many<'a>(pub &'a [(Side<'a>, Cell<[Pair; 2]>)]);

impl Parents for Many<'_> {
    #[inline(always)]
    fn any<const LANES: usize>(self, factor: &Factor, at: usize) -> Option<Pair> {
        Some(self.0.iter().fold(Pair::ZERO, |odds, (side, _)| factor.either(odds, side.cavity::<LANES>(factor, at))))
    }

    #[inline(always)]
    fn send<const LANES: usize, const DAMPED: bool>(
        self,
        factor: &Factor,
        at: usize,
        against: Ratio,
        others: Option<Pair>,
        update: &mut Update,
    ) -> Option<Pair> {
        let mut earlier = others.unwrap_or(Pair::ZERO);
        for (side, kept) in self.0 {
            kept.set([side.cavity::<LANES>(factor, at), earlier]);
            earlier = factor.either(earlier, kept.get()[0]);
        }
        let mut rest = Pair::ZERO;
        for (side, kept) in self.0.iter().rev() {
            let [cavity, earlier] = kept.get();
            let message = factor.input_message(against, Some(factor.either(earlier, rest)));
            side.send::<LANES, DAMPED>(factor, at, message, update);
            rest = factor.either(rest, cavity);
        }
        Some(rest)
    }
}

/// A block's own cells, and what their factors share.
#[derive(Clone, Copy)]
pub struct Kernel<'a> {
    pub factor: Factor,
    /// The odds of v.
    pub source: Pair,
    pub own: Side<'a>,
}

impl Kernel<'_> {
    #[inline(always)]
    pub fn source_cavity<const LANES: usize>(&self, at: usize) -> Pair {
        self.factor.capped(self.source * self.own.message.load::<LANES>(at))
    }

    /// Recomputes the belief of each cell from its inputs, and clears `against` for the sweep up to gather afresh.
    #[inline(always)]
    pub fn down(&self, parents: impl Parents) {
        let length = self.own.belief.len();
        for at in 0..length / 2 {
            self.down_at::<2>(at, parents);
        }
        if length % 2 == 1 {
            self.down_at::<1>(length - 1, parents);
        }
    }

    #[inline(always)]
    fn down_at<const LANES: usize>(&self, at: usize, parents: impl Parents) {
        let any_parent = parents.any::<LANES>(&self.factor, at).unwrap_or(Pair::ZERO);
        let against = self.own.against.load::<LANES>(at);
        self.own.belief.store::<LANES>(at, self.factor.belief(self.source_cavity::<LANES>(at), any_parent, against));
        self.own.against.store::<LANES>(at, self.factor.one);
    }

    /// Sends the messages to the parents and to v. `before` hears of the cells that are about to send together.
    #[inline(always)]
    pub fn up<const DAMPED: bool>(
        &self,
        parents: impl Parents,
        update: &mut Update,
        mut before: impl FnMut(Range<usize>),
    ) {
        let (length, mut local) = (self.own.belief.len(), *update);
        for at in 0..length / 2 {
            before(2 * at..2 * at + 2);
            self.up_at::<2, DAMPED>(at, parents, &mut local);
        }
        if length % 2 == 1 {
            before(length - 1..length);
            self.up_at::<1, DAMPED>(length - 1, parents, &mut local);
        }
        *update = local;
    }

    #[inline(always)]
    fn up_at<const LANES: usize, const DAMPED: bool>(&self, at: usize, parents: impl Parents, update: &mut Update) {
        let against = self.factor.through_rule(self.own.against.load::<LANES>(at));
        let against_parents = self.factor.past_source(against, self.source_cavity::<LANES>(at));
        let any_parent = parents.send::<LANES, DAMPED>(&self.factor, at, against_parents, None, update);
        let message = self.factor.source_message(against, any_parent.unwrap_or(Pair::ZERO));
        let message = update.apply::<DAMPED>(self.factor.one, self.own.message.load::<LANES>(at), message);
        self.own.message.store::<LANES>(at, message);
    }

    /// P(s), P(y) and P(v and y) of one cell.
    pub fn marginals(&self, at: usize, parents: impl Parents) -> [f64; 3] {
        let against = self.factor.through_rule(self.own.against.load::<1>(at));
        let against_pour = self.factor.input_message(against, parents.any::<1>(&self.factor, at));
        let (would, does) = self.factor.pour_marginals(self.source * self.own.message.load::<1>(at), against_pour);
        [Pair::ONE / (Pair::ONE + Pair::ONE / self.own.belief.load::<1>(at)), would, does]
            .map(|pair| pair.to_array()[0])
    }
}

/// Damps each new message, and keeps the largest change in one, as a probability.
#[derive(Clone, Copy)]
pub struct Update {
    pub damping: f64,
    pub residual: Pair,
}

impl Update {
    #[inline(always)]
    fn apply<const DAMPED: bool>(&mut self, one: Pair, old: Pair, new: Pair) -> Pair {
        let (change, scale) = ((new - old).abs(), (one + old) * (one + new));
        // A new record is rare, so the division is nearly always skipped. `black_box` stops it being done ahead.
        // Reading the sign bits takes V8 fewer instructions than a comparison.
        if (self.residual * scale - change).to_bitmask() != 0 {
            self.residual = self.residual.fast_max(change / std::hint::black_box(scale));
        }
        if !DAMPED {
            return new;
        }
        // The weighted mean of the two probabilities, turned back into odds.
        let (kept, taken) = ((one + new) * self.damping, (one + old) * (1.0 - self.damping));
        (old * kept + new * taken) / (kept + taken)
    }
}
