//! A copy of a model that is off as a real network might be. Its nodes and links are the model's own.

use std::collections::{BTreeMap, HashMap};

use super::lines::{Line, Lines, starts_with};
use super::{InpFile, rewrite, times};
use crate::components::strong_components;
use crate::dice::Dice;

/// Each pattern gets this many noisy variants, which the demands share out.
const VARIANTS: u32 = 24;
/// A variant's noise holds for this long, and repeats after at least `CYCLE_S`.
const HOLD_S: f64 = 3600.0;
const CYCLE_S: f64 = 48.0 * 3600.0;
/// Pipes are drawn this often in search of one that can be shut.
const TRIES: usize = 20;

/// How far a network is from its model. Each error is a standard deviation.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Disturbance {
    /// Of the log of each demand.
    pub demand: f64,
    /// Of the log of each hour's demand, on top of that.
    pub hourly: f64,
    /// Of the log of all demands together.
    pub city: f64,
    /// Of the log of each pipe's roughness.
    pub roughness: f64,
    /// Of each tank's first level, as a share of its range.
    pub tank_level: f64,
    /// Whether one pipe on a loop is shut.
    pub shuts_a_pipe: bool,
}

impl Disturbance {
    pub fn times(self, scale: f64) -> Self {
        let [demand, hourly, city, roughness, tank_level] =
            [self.demand, self.hourly, self.city, self.roughness, self.tank_level].map(|error| error * scale);
        Self { demand, hourly, city, roughness, tank_level, ..self }
    }
}

impl InpFile {
    /// As [`InpFile::epanet_text`], for a disturbed copy.
    pub(crate) fn disturbed_text(&self, by: &Disturbance, dice: &mut Dice) -> String {
        let mut copy = self.lines.clone();
        disturb_demands(&mut copy, by, dice);
        for line in &mut copy.all {
            match (line.section, [2, 3, 4, 5].map(|at| number(line, at))) {
                ("PIPES", [.., Some(roughness)]) => line.words[5] = short(roughness * dice.factor(by.roughness)),
                ("TANKS", [Some(level), Some(low), Some(high), _]) if low < high && by.tank_level > 0.0 => {
                    let moved = level + by.tank_level * (high - low) * dice.normal();
                    let margin = 0.01 * (high - low);
                    line.words[2] = format!("{:.6}", moved.clamp(low + margin, high - margin));
                }
                _ => {}
            }
        }
        if by.shuts_a_pipe {
            copy.all.extend(self.pipe_on_a_loop(dice).map(|id| added("STATUS", vec![id, "CLOSED".to_owned()])));
        }
        rewrite::for_epanet(&copy, &mut Vec::new()).map_or_else(|_| self.epanet_text().to_owned(), |copy| copy.text)
    }

    /// An open one whose ends stay joined without it, by links that are not closed. EPANET cannot shut a check valve.
    fn pipe_on_a_loop(&self, dice: &mut Dice) -> Option<String> {
        let pipes: Vec<_> = self.lines.of("PIPES").collect();
        let last = pipes.len().checked_sub(1)? as u32;
        let says =
            |line: &Line, from: usize, word: &str| line.words.iter().skip(from).any(|own| starts_with(own, word));
        let in_pipes = pipes.iter().map(|line| (&line.words[0], says(line, 6, "CLOSED")));
        let in_status = self.lines.of("STATUS").map(|line| (&line.words[0], says(line, 1, "CLOSED")));
        let closed: HashMap<_, _> = in_pipes.chain(in_status).collect();
        let is_open = |at: usize| closed.get(&self.links[at].id) != Some(&true);
        let is_on_a_loop = |&shut: &usize| {
            let others = self.links.iter().enumerate().filter(|&(at, _)| at != shut && is_open(at));
            let both_ways = others.flat_map(|(_, link)| [(link.from, link.to), (link.to, link.from)]).collect();
            let ends = [self.links[shut].from, self.links[shut].to];
            strong_components(self.nodes.len(), both_ways).iter().any(|part| ends.iter().all(|end| part.contains(end)))
        };
        let is_plain = |&at: &usize| is_open(at) && !says(pipes[at], 6, "CV");
        let shut = (0..TRIES).map(|_| dice.between(0, last) as usize).filter(is_plain).find(is_on_a_loop)?;
        Some(self.links[shut].id.clone())
    }
}

/// Water that is fed in, as a negative demand, is left as it is.
fn disturb_demands(lines: &mut Lines, by: &Disturbance, dice: &mut Dice) {
    let mut patterns = HashMap::<String, Vec<f64>>::new();
    for line in lines.of("PATTERNS") {
        patterns
            .entry(line.words[0].clone())
            .or_default()
            .extend((1..line.words.len()).filter_map(|at| number(line, at)));
    }
    let named = lines.of("OPTIONS").filter(|line| starts_with(&line.words[0], "PATT")).last();
    let default = named.and_then(|line| line.words.get(1)).map_or("1".to_owned(), Clone::clone);
    let (step_s, city) = (times::pattern_step_s(lines), dice.factor(by.city));
    let mut variants = BTreeMap::new();
    for line in &mut lines.all {
        let at = match line.section {
            "JUNCTIONS" => 2,
            "DEMANDS" if !starts_with(&line.words[0], "MULT") => 1,
            _ => continue,
        };
        let Some(demand) = number(line, at).filter(|&demand| demand > 0.0) else { continue };
        let pattern = match line.words.get(at + 1) {
            Some(own) => own.clone(),
            None => default.clone(),
        };
        let next = format!("~noise{}~", variants.len());
        let variant = variants.entry((pattern, dice.between(1, VARIANTS))).or_insert(next);
        line.words.truncate(at);
        line.words.extend([short(demand * city * dice.factor(by.demand)), variant.clone()]);
    }
    let held = (HOLD_S / step_s).ceil() as usize;
    for ((pattern, _), id) in variants {
        let usual = patterns.get(&pattern).filter(|values| !values.is_empty()).map_or(&[1.0][..], Vec::as_slice);
        let length = (((CYCLE_S / step_s) as usize).clamp(1, 3000)).next_multiple_of(usual.len());
        let noise: Vec<_> = (0..length.div_ceil(held)).map(|_| dice.factor(by.hourly)).collect();
        let values = (0..length).map(|at| short(usual[at % usual.len()] * noise[at / held]));
        lines.all.push(added("PATTERNS", [id].into_iter().chain(values).collect()));
    }
}

fn number(line: &Line, at: usize) -> Option<f64> {
    line.words.get(at)?.parse().ok()
}

/// Few digits, so that a last bit which differs between platforms does not reach EPANET.
fn short(value: f64) -> String {
    format!("{value:.3e}")
}

fn added(section: &'static str, words: Vec<String>) -> Line {
    Line { number: 0, section, words }
}
