//! How each tank of an `.inp` file mixes, and how much it holds.

use super::lines::{Line, Lines, starts_with};

/// EPANET's four models of a tank.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Mixing {
    Complete,
    /// Water enters and leaves by a compartment that is this share of the full tank. The rest lies behind it.
    TwoCompartments(f64),
    FirstInFirstOut,
    LastInFirstOut,
}

#[derive(Debug, Clone, Copy)]
pub struct Vessel {
    pub mixing: Mixing,
    /// In the file's cubic feet or metres. A tank that may overflow spills whatever would take it past this.
    pub capacity: f64,
}

/// One for each line of `[TANKS]`. What is malformed here is left for EPANET to refuse.
pub fn read(lines: &Lines) -> Vec<Vessel> {
    let [mixings, curves] = ["MIXING", "CURVES"].map(|section| lines.of(section).collect::<Vec<_>>());
    let vessel = |tank: &Line| Vessel {
        mixing: mixings
            .iter()
            .rfind(|line| line.words[0] == tank.words[0])
            .map_or(Mixing::Complete, |line| mixing(line)),
        capacity: capacity(tank, &curves).unwrap_or(f64::INFINITY),
    };
    lines.of("TANKS").map(vessel).collect()
}

fn mixing(line: &Line) -> Mixing {
    match line.words.get(1) {
        Some(model) if starts_with(model, "FIFO") => Mixing::FirstInFirstOut,
        Some(model) if starts_with(model, "LIFO") => Mixing::LastInFirstOut,
        Some(model) if starts_with(model, "2COMP") => {
            number(line, 2).filter(|&share| share > 0.0).map_or(Mixing::Complete, Mixing::TwoCompartments)
        }
        _ => Mixing::Complete,
    }
}

fn capacity(tank: &Line, curves: &[&Line]) -> Option<f64> {
    let (lowest, highest) = (number(tank, 3)?, number(tank, 4)?);
    let own = curves.iter().filter(|line| tank.words.get(7) == line.words.first());
    let points: Vec<_> = own.filter_map(|line| number(line, 1).zip(number(line, 2))).collect();
    if let Some(&(_, last)) = points.last() {
        let around = points.windows(2).find(|pair| pair[0].0 < highest && highest <= pair[1].0);
        return Some(around.map_or(last, |pair| {
            let [(low, below), (high, above)] = [pair[0], pair[1]];
            below + (above - below) * (highest - low) / (high - low)
        }));
    }
    let area = std::f64::consts::FRAC_PI_4 * number(tank, 5)?.powi(2);
    Some(number(tank, 6).filter(|&least| least > 0.0).unwrap_or(area * lowest) + area * (highest - lowest))
}

fn number(line: &Line, at: usize) -> Option<f64> {
    line.words.get(at)?.parse().ok()
}
