//! A hidden spill to find, and its link: `mystery=1.LEVEL.SEED`, or `mystery=1.own.SAMPLES.` and then a packed case.

mod fitting;
mod hiding;
mod levels;

use serde::Serialize;

use crate::case::Case;
use crate::dice::Dice;
use crate::error::{Error, Result, refuse};
pub use levels::Level;
use levels::{streets, town};

const KEY: &str = "mystery=";
/// A seed must give the same puzzle for ever, so another way to choose one takes the next number.
const VERSION: u64 = 1;
const MOST_SAMPLES: u32 = 9;

/// A puzzle: some readings, a few samples to spend, and a source to name.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Mystery {
    /// The fragment of a link that gives everyone this puzzle, without the `#`.
    pub link: String,
    /// `None` if it was made from someone's own case.
    pub level: Option<Level>,
    /// What chose the spill of a level.
    pub seed: u32,
    /// How many samples the player may take.
    pub samples: u32,
    /// Its `truth` is the answer. The town has none until EPANET has run [the seed's spills](Self::spills_to_try).
    pub case: Case,
}

impl Mystery {
    /// The puzzle that a seed gives on a level.
    pub fn of_level(level: Level, seed: u32) -> Result<Self> {
        let case = Case { title: Some(format!("Mystery {seed}")), ..case_of(level, seed)? };
        let link = format!("{KEY}{VERSION}.{}.{seed}", level.name());
        Ok(Self { link, level: Some(level), seed, samples: level.samples(), case })
    }

    /// The puzzle of finding a case's simulated spill. Its link holds the readings and the spill, packed.
    pub fn of_case(case: &Case, samples: u32) -> Result<Self> {
        case.validate()?;
        let Some(first) = case.truth.first() else { refuse!("This case has no simulated spill to hide.") };
        if case.truth.iter().any(|spill| spill.node != first.node) {
            refuse!("A mystery has one source, and this case's spill has several.");
        }
        if case.nodes.iter().any(|node| node.id == first.node && !node.is_candidate()) {
            refuse!("The source of this spill is ruled out, so no player could name it.");
        }
        if case.positives() == 0 {
            refuse!("No sensor noticed this spill, so a player would have nothing to go on.");
        }
        if case.detection_limit.is_some() && case.dosing.is_none() {
            refuse!("This case does not say how strong its spill was. Simulate the spill again first.");
        }
        if samples > MOST_SAMPLES {
            refuse!("A mystery allows at most {MOST_SAMPLES} samples.");
        }
        // A title may name the source. The player sees only yes or no, so the engine is given no more.
        let mut case = Case { title: Some("Mystery".to_owned()), recorded: None, ..case.clone() };
        case.sensors.iter_mut().for_each(|sensor| sensor.concentrations.clear());
        let link = case.to_link()?.replacen("case=", &format!("{KEY}{VERSION}.own.{samples}."), 1);
        Ok(Self { link, level: None, seed: 0, samples, case })
    }

    /// Reads a whole link or its fragment. One that names only a level, as `mystery=small` does, gets `fresh_seed`.
    pub fn from_link(link: &str, fresh_seed: u32) -> Result<Self> {
        let fragment = link.split_once('#').map_or(link, |(_, fragment)| fragment).trim();
        let value = fragment.split('&').find_map(|part| part.strip_prefix(KEY));
        let parts: Vec<_> = value.ok_or(Error::DamagedLink("it holds no mystery"))?.splitn(4, '.').collect();
        if parts[0].parse::<u64>().is_ok_and(|version| version > VERSION) && parts.len() > 1 {
            refuse!("This mystery is from a newer version of Headwater. Update or reload, then open it again.");
        }
        let damaged = || Error::DamagedLink("it names no mystery");
        let level = |name: &str| Level::ALL.into_iter().find(|level| level.name() == name).ok_or_else(damaged);
        let number = |text: &str| text.parse::<u32>().map_err(|_| damaged());
        match parts[..] {
            [name] => Self::of_level(level(name)?, fresh_seed),
            ["1", name, seed] => Self::of_level(level(name)?, number(seed)?),
            ["1", "own", samples, packed] => {
                let own = Self::of_case(&Case::from_link(&format!("case={packed}"))?, number(samples)?)?;
                Ok(Self { link: format!("{KEY}{}", parts.join(".")), ..own })
            }
            _ => Err(damaged()),
        }
    }
}

fn case_of(level: Level, seed: u32) -> Result<Case> {
    let (columns, rows, steps) = match level {
        Level::Small => (4, 2, 14),
        Level::Large => (4, 4, 20),
        Level::Town => return Ok(town()),
    };
    let mut dice = Dice::new(seed, level.name());
    // Most drawings will do: the readings must leave a doubt, and one that the samples can settle.
    loop {
        let case = Mystery::hide_spill(&streets(columns, rows, steps, &mut dice), seed, level.samples())?;
        let suspects = Mystery::fitting_sources(&case)?;
        let unwatched = suspects.iter().filter(|&id| case.sensors.iter().all(|sensor| sensor.node != *id));
        if unwatched.count() > 1 && suspects.len() <= level.samples() as usize + 1 {
            return Ok(case);
        }
    }
}
