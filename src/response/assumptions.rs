//! What is assumed in saying when a spill began, how far it went and where to sample, each with its unit and reason.

// When.

/// The sum over a node's spills can rest on a few samples in one member, which pin the start to the minute. So a start
/// is also off by this share of the time that it took to show. It is what the fit allows a rough model, or a fair one
/// where the model is trusted fully.
pub const TRAVEL_ERROR: f64 = 0.17;
pub const TRUSTED_TRAVEL_ERROR: f64 = 0.06;
/// And by this many steps, since a reading does not say when in its step the front came.
pub const READING_ERROR: f64 = 0.5;

// How far.

/// The forecast runs this many seconds past the last reading: about one shift's work.
pub const AHEAD_S: f64 = 12.0 * 3600.0;
/// A node is clear of the spill under the first probability, and contaminated over the second.
pub const CLEAR: f32 = 0.05;
pub const CONTAMINATED: f32 = 0.95;
/// The readings fix a spill's strength at the sensors. Anywhere else its concentration is off by a factor whose natural
/// log has this deviation, which is about what the fit allows a fair model.
pub const CONCENTRATION_ERROR: f64 = 0.85;
/// Some draws take a standing alarm at its word, whether or not their spill explains it. The fit may call it a fault,
/// but neither its node nor those just downstream should be called clear on that. The odds of its being so taken are
/// even up to this many seconds of alarm, which a fault can well last, and grow in proportion beyond.
pub const FAULT_S: f64 = 1800.0;
/// Such water is then at this many detection limits at least, so that it outlasts a junction or two.
pub const ALARM_STRENGTH: f32 = 4.0;
/// Litres of demand a day for each person, unless the case says. It is between a European household's use and an
/// American one's, and allows for some trade and leakage.
pub const LITRES_A_HEAD: f64 = 200.0;

// Where to sample.

/// However far the sensors are trusted, a prediction for one place at one moment is wrong this often.
pub const LEAST_ERROR: f64 = 0.05;
/// Less than this many bits is not worth a trip.
pub const WORTHWHILE_BITS: f64 = 0.005;
