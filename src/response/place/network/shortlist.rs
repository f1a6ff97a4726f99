//! A large network has too many places to trace in full. A few glimpses from each say which are worth it.

use std::rc::Rc;

use crate::dice::Dice;
use crate::dilution::{Place, Transport};
use crate::response::place::choose::Greedy;
use crate::response::place::objective::Objective;

/// The shortlist is chosen by a sample of this many sources.
const SOURCES: usize = 400;
/// The shares of the whole span at which each place's water is looked at.
const MOMENTS: [f64; 4] = [0.4, 0.55, 0.7, 0.85];
/// Each looks back over these shares of the horizon, so that a place is valued both for seeing far and for seeing soon.
const REACHES: [f64; 2] = [1.0, 0.25];
/// A source is glimpsed if it gives this share of the water: the detection limit of a spill of middling strength.
const FAINTEST: f32 = 1e-3;

pub struct Glimpses {
    pub sources: Vec<usize>,
    /// By place so far: the sources that it sees, numbered apart for each moment and reach.
    pub seen: Vec<Vec<u32>>,
}

impl Glimpses {
    pub fn new(sources: &[usize], dice: &mut Dice) -> Self {
        let mut deck = sources.to_vec();
        let draw = |_| deck.swap_remove(dice.between(0, deck.len() as u32 - 1) as usize);
        Self { sources: (0..SOURCES.min(sources.len())).map(draw).collect(), seen: Vec::new() }
    }

    /// What to trace for some places.
    pub fn readings(places: std::ops::Range<usize>, span_s: f64) -> Vec<Place> {
        places.flat_map(|node| MOMENTS.map(|share| Place { node, time: share * span_s })).collect()
    }

    pub const READINGS_A_PLACE: usize = MOMENTS.len();

    /// Adds the next `count` places, from the trace of their readings.
    pub fn extend(&mut self, transport: &Transport, count: usize, span_s: f64, horizon_s: f64) {
        let (mut seen, mut scratch) = (vec![Vec::new(); count], Vec::new());
        let looks = (0..MOMENTS.len()).flat_map(|moment| REACHES.map(|reach| (moment, reach)));
        let views = looks.flat_map(|look| self.sources.iter().map(move |&source| (look, source)));
        for (number, ((moment, reach), source)) in (0..).zip(views).filter(|(_, (_, source))| transport.sees(*source)) {
            let now = MOMENTS[moment] * span_s;
            let shares = transport.fractions(source, (now - reach * horizon_s) as f32, now as f32 + 1.0, &mut scratch);
            for (own, shares) in seen.iter_mut().zip(shares.chunks(MOMENTS.len())) {
                own.extend((shares[moment] > FAINTEST).then_some(number));
            }
        }
        self.seen.extend(seen);
    }

    /// The `count` of `places` that between them see the most sources the most times over.
    pub fn shortlist(&self, places: &[usize], count: usize) -> Vec<usize> {
        let times_seen = vec![0.0; self.sources.len() * MOMENTS.len() * REACHES.len()];
        Greedy::new(Box::new(Cover { seen: self.seen.clone().into(), times_seen }), places).take(count)
    }
}

/// The nth place to see a source gains 1/n, which spreads the places out and still leaves several to choose from.
#[derive(Clone)]
struct Cover {
    seen: Rc<[Vec<u32>]>,
    times_seen: Vec<f64>,
}

impl Objective for Cover {
    fn costs(&self) -> Vec<f64> {
        self.times_seen.iter().map(|&times| (1..=times as u32).map(|nth| -1.0 / f64::from(nth)).sum()).collect()
    }

    fn gain(&self, place: usize) -> f64 {
        let total: f64 = self.seen[place].iter().map(|&view| (1.0 + self.times_seen[view as usize]).recip()).sum();
        total / self.times_seen.len() as f64
    }

    fn add(&mut self, place: usize) {
        self.seen[place].iter().for_each(|&view| self.times_seen[view as usize] += 1.0);
    }

    fn copy(&self) -> Box<dyn Objective> {
        Box::new(self.clone())
    }

    fn has_diminishing_returns(&self) -> bool {
        true
    }
}
