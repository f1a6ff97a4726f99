//! Simulated sensors: from concentrations to readings, with a detection limit and seeded errors.

use serde::Deserialize;

use crate::binary::spread;
use crate::case::{Case, Sensor, Spill};
use crate::error::{Result, refuse};

/// How simulated sensors read the water.
#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Sensing {
    /// A reading is positive above this concentration.
    pub detection_limit: f64,
    /// The probability that a reading is flipped.
    pub error_rate: f64,
    /// The same seed flips the same readings.
    pub seed: u32,
}

impl Case {
    /// Replaces the readings with those of simulated `spills`.
    ///
    /// `concentrations` are by sensor and step. Without them the paper's binary spread fills the records.
    pub fn simulated(&self, spills: &[Spill], sensing: Sensing, concentrations: Option<&[Vec<f64>]>) -> Result<Self> {
        if !(0.0..=1.0).contains(&sensing.error_rate) {
            refuse!("The sensor error rate must be from 0 to 100%.");
        }
        let mut case =
            Self { truth: spills.to_vec(), detection_limit: None, dosing: None, recorded: None, ..self.clone() };
        case.samples.clear();
        let detected: Vec<String> = match concentrations {
            None => spread(self, spills)?.readings,
            Some(records) if records.len() == self.sensors.len() => {
                case.detection_limit = Some(sensing.detection_limit);
                let bit = |&value: &f64| if value > sensing.detection_limit { '1' } else { '0' };
                records.iter().map(|record| record.iter().map(bit).collect()).collect()
            }
            Some(_) => refuse!("There must be one record of concentrations for each sensor."),
        };
        let mut random = fastrand::Rng::with_seed(sensing.seed.into());
        for (at, (sensor, bits)) in case.sensors.iter_mut().zip(detected).enumerate() {
            let flipped = |bit| if (bit == '1') != (random.f64() < sensing.error_rate) { '1' } else { '0' };
            *sensor = Sensor {
                node: std::mem::take(&mut sensor.node),
                readings: bits.chars().map(flipped).collect(),
                concentrations: concentrations
                    .map_or(Vec::new(), |records| records[at].iter().map(as_measured).collect()),
            };
        }
        case.validate()?;
        Ok(case)
    }
}

/// Three significant digits, as an instrument would give, which also keeps links short.
fn as_measured(&concentration: &f64) -> Option<f64> {
    format!("{:.2e}", if concentration < 1e-9 { 0.0 } else { concentration }).parse().ok()
}
