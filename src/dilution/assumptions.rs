//! Every prior and error scale of the dilution method, each with its unit and reason.

use wide::f32x4;

use super::transport::Chemistry;
use crate::case::Fields;
use crate::import::Disturbance;

/// The search is made at these fields, whatever the sliders say, so that it need never be repeated.
pub const REFERENCE: Fields = Fields::new(6.0, 6.0, 4.0);

pub const STRENGTH_DOUBLINGS: f32 = 9.5;
pub const STRENGTH_SPREAD: f32 = 4.0;
pub const SHORTEST_S: f32 = 30.0;
pub const FEW_MINUTES_S: f32 = 240.0;
pub const LONGEST_S: f32 = 7.0 * 86_400.0;
pub const EARLINESS: f32 = 4.0;
pub const BEFORE_MODEL: f32 = 0.03;
pub const ENDED_EVEN_SO: f32 = 0.001;

pub const SET_POINT: Chemistry = Chemistry { mass_rate: None, decay_per_s: 0.0 };
pub const MASS_RATE: Chemistry = Chemistry { mass_rate: Some(0.35), decay_per_s: 1.5 / 86_400.0 };

pub const USUAL_ERROR: Disturbance =
    Disturbance { demand: 0.2, city: 0.05, roughness: 0.05, tank_level: 0.03, shuts_a_pipe: false };

pub type Lanes = f32x4;
pub const LANE_PRIOR: Lanes = Lanes::from_array([0.25, 0.25, 0.25, 0.25]);
pub const TIMING_ERROR: Lanes = Lanes::from_array([0.002, 0.015, 0.05, 0.16]);
pub const JITTER: Lanes = Lanes::from_array([0.3, 0.45, 0.6, 0.9]);
pub const SOFTNESS: Lanes = Lanes::from_array([0.3, 0.6, 1.0, 1.5]);
pub const LEAST_SURE: f32 = 0.04;
pub const HOVERING: f32 = 0.03;
pub const SHARING: f32 = 0.75;
pub const SHARED_ERROR: f32 = 0.3;
pub const UNEXPLAINED_GROWTH: Lanes = Lanes::from_array([2.4, 2.1, 1.8, 1.5]);
pub const UNSEEN_GROWTH: Lanes = Lanes::from_array([3.0, 3.0, 2.5, 2.0]);
pub const UNSEEN_SHARE: Lanes = Lanes::from_array([1.0, 0.8, 0.6, 0.5]);

pub const SIZE_ERROR: Lanes = Lanes::from_array([0.04, 0.1, 0.25, 0.6]);
pub const STRENGTH_ERROR: Lanes = Lanes::from_array([0.12, 0.15, 0.3, 0.6]);
pub const OUTLIERS: f32 = 0.1;
pub const BLIND_RANGE: f32 = 12.0;
