//! What the reading of times starts from, and what it gives.

use crate::case::{Calendar, Case, DAY_S};
use crate::error::{Result, quoted, refuse};
use crate::import::inp::ModelTimes;
use crate::import::readings::cell::calendar::Moment;
use crate::import::readings::options::ReadingsOptions;
use crate::words;

pub struct Times {
    /// By entry. Those before the model's start are negative.
    pub each: Vec<f64>,
    /// A phrase for how they were read.
    pub form: String,
    pub calendar: Option<Calendar>,
}

/// All that the times depend on, beside the file.
pub struct Frame<'a> {
    pub case: &'a Case,
    pub model: ModelTimes,
    pub options: &'a ReadingsOptions,
    pub step_s: Option<f64>,
}

impl Frame<'_> {
    /// The start that the user gave. With no time of day it takes the model's, and with another it is warned of.
    pub fn start(&self, warnings: &mut Vec<String>) -> Result<Option<Moment>> {
        let Some(text) = self.options.start.as_deref() else { return Ok(None) };
        let Some(mut start) = Moment::parse(text) else {
            refuse!("The model's start, {}, is not a date and time such as 2025-03-14 06:00.", quoted(text));
        };
        match self.model.clock_s {
            Some(clock_s) if !text.contains(':') => start.seconds = clock_s,
            Some(clock_s) if start.seconds % DAY_S != clock_s => warnings.push(format!(
                "The start given is at {}, but the model's Start ClockTime is {}. Its demands will be out of step with \
                 the readings, unless you leave the time out of the start.",
                words::clock(start.seconds),
                words::clock(clock_s)
            )),
            _ => {}
        }
        Ok(Some(start))
    }
}
