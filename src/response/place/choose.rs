//! The optimiser: greedy, then swaps, or every set where there are few.

use super::objective::Objective;

/// A smaller gain is only rounding. Ties go to the earlier place.
const NEGLIGIBLE: f64 = 1e-6;

/// Adds the place that gains most, again and again.
pub struct Greedy {
    objective: Box<dyn Objective>,
    /// The places left, each with its gain when last asked.
    open: Vec<(usize, f64)>,
    pub order: Vec<usize>,
}

impl Greedy {
    pub fn new(objective: Box<dyn Objective>, places: &[usize]) -> Self {
        Self { objective, open: places.iter().map(|&place| (place, f64::INFINITY)).collect(), order: Vec::new() }
    }

    /// The first `count` that it would choose.
    pub fn take(mut self, count: usize) -> Vec<usize> {
        (0..count.min(self.open.len())).for_each(|_| self.pick());
        self.order
    }

    /// Where returns diminish, an old gain bounds the new one, so most places need not be asked again. Elsewhere all are:
    /// a second sensor that sees the same spills as a first can be worth more than it was alone.
    pub fn pick(&mut self) {
        let is_lazy = self.objective.has_diminishing_returns();
        let mut turns: Vec<_> = (0..self.open.len()).collect();
        if is_lazy {
            crate::sort::sort_by(&mut turns, |&one, &other| self.open[other].1.total_cmp(&self.open[one].1));
        }
        let mut best = (0, f64::NEG_INFINITY);
        for at in turns {
            let (place, gain) = &mut self.open[at];
            if is_lazy && *gain <= best.1 {
                break;
            }
            *gain = self.objective.gain(*place);
            if *gain > best.1 + NEGLIGIBLE {
                best = (at, *gain);
            }
        }
        let (place, _) = self.open.remove(best.0);
        self.objective.add(place);
        self.order.push(place);
    }
}

/// Moves each sensor in turn to the best place for it, until none moves.
pub struct Swaps {
    pub set: Vec<usize>,
    turn: usize,
    /// How many in a row have been found to be in their best places.
    settled: usize,
}

impl Swaps {
    /// Starts from a greedy choice, whose last sensor is in its best place already.
    pub fn new(set: &[usize]) -> Self {
        Self { set: set.to_vec(), turn: 0, settled: 1 }
    }

    pub fn is_done(&self) -> bool {
        self.settled >= self.set.len()
    }

    /// Rises towards 1, though the number of turns is not known.
    pub fn progress(&self) -> f64 {
        self.turn as f64 / (self.turn + self.set.len()) as f64
    }

    /// `objective` has none of the set.
    pub fn advance(&mut self, objective: &dyn Objective, places: &[usize]) {
        let at = self.turn % self.set.len();
        let others = objective.with(&[&self.set[..at], &self.set[at + 1..]].concat());
        let mut best = (self.set[at], others.gain(self.set[at]));
        for &place in places.iter().filter(|place| !self.set.contains(place)) {
            let gain = others.gain(place);
            // The margin outweighs single precision, so that no swaps can go round in a circle.
            if gain > best.1 + 10.0 * NEGLIGIBLE * best.1.abs().max(1.0) {
                best = (place, gain);
            }
        }
        self.settled = if best.0 == self.set[at] { self.settled + 1 } else { 1 };
        self.set[at] = best.0;
        self.turn += 1;
    }

    /// Tries every set instead, if that asks for at most `most_gains`.
    pub fn enumerate(&mut self, objective: &dyn Objective, places: &[usize], most_gains: f64) {
        let count = self.set.len();
        // Each set is reached through its first sensors, and those are this many in all.
        let gains: f64 = (0..count).map(|at| (places.len() + 1 - at) as f64 / (at + 1) as f64).product();
        if gains <= most_gains {
            let (cost, set) = best_set(objective, places, count);
            if cost < objective.with(&self.set).cost() - NEGLIGIBLE {
                self.set = set;
            }
            self.settled = count;
        }
    }
}

fn best_set(objective: &dyn Objective, places: &[usize], count: usize) -> (f64, Vec<usize>) {
    let (now, mut best) = (objective.cost(), (f64::INFINITY, Vec::new()));
    for (at, &place) in places[..=places.len() - count].iter().enumerate() {
        let (cost, rest) = match count {
            1 => (now - objective.gain(place), Vec::new()),
            _ => best_set(&*objective.with(&[place]), &places[at + 1..], count - 1),
        };
        if cost < best.0 - NEGLIGIBLE {
            best = (cost, [&[place], &rest[..]].concat());
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use super::super::objective::Impact;
    use super::*;

    fn chosen(objective: &Impact, places: usize, count: usize) -> Vec<usize> {
        let places: Vec<_> = (0..places).collect();
        let mut swaps = Swaps::new(&Greedy::new(objective.copy(), &places).take(count));
        while !swaps.is_done() {
            swaps.advance(objective, &places);
        }
        swaps.set
    }

    #[test]
    fn it_reaches_the_water_security_toolkits_optimum() {
        let read = |name| std::fs::read_to_string(format!("{}/../shared/placement/{name}", env!("CARGO_MANIFEST_DIR")));
        let (Ok(impacts), Ok(names)) = (read("Net3_ec.impact"), read("Net3.nodemap")) else {
            return eprintln!("Skipped: ../shared is absent.");
        };
        let (mut noticed, mut unnoticed) = (vec![Vec::new(); 97], vec![0.0; 236]);
        for row in impacts.lines().skip(2) {
            let cells: Vec<f32> = row.split_whitespace().map(|cell| cell.parse().unwrap()).collect();
            match cells[1] {
                -1.0 => unnoticed[cells[0] as usize - 1] = cells[3],
                node => noticed[node as usize - 1].push((cells[0] as u32 - 1, cells[3])),
            }
        }
        let objective = Impact::new(noticed.into(), unnoticed);
        let set = chosen(&objective, 97, 5);
        assert!((objective.cost() - 47_126.33).abs() < 0.01);
        assert!((objective.with(&set).cost() - 8655.81).abs() < 0.01, "{}", objective.with(&set).cost());
        let names: Vec<_> = names.split_whitespace().skip(1).step_by(2).collect();
        let mut ids: Vec<_> = set.iter().map(|&place| names[place]).collect();
        ids.sort();
        assert_eq!(ids, ["113", "121", "141", "163", "209"]);
    }

    #[test]
    fn lazy_picks_are_the_best_and_no_swap_is_left() {
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..50 {
            let mut column = |_| (0..40).map(|spill| (spill, 40.0 * random.f32())).filter(|row| row.1 < 10.0).collect();
            let objective = Impact::new((0..15).map(&mut column).collect(), vec![10.0; 40]);
            let cost = |first: &[usize], last: usize| objective.with(first).with(&[last]).cost();
            let is_best = |first: &[usize], last| (0..15).all(|other| cost(first, last) < cost(first, other) + 1e-4);
            let order = Greedy::new(objective.copy(), &Vec::from_iter(0..15)).take(5);
            assert!((0..5).all(|at| is_best(&order[..at], order[at])));
            let set = chosen(&objective, 15, 5);
            assert!((0..5).all(|at| is_best(&[&set[..at], &set[at + 1..]].concat(), set[at])));
        }
    }
}
