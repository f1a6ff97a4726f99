//! SplitMix64. A link holds only a seed, so the numbers cannot be left to a library that may change them.

pub struct Dice(u64);

impl Dice {
    /// Each `topic` has rolls of its own, so that adding or dropping one disturbs no other.
    pub fn new(seed: u32, topic: &str) -> Self {
        topic.bytes().fold(Self(seed.into()), |mut dice, byte| Self(dice.roll() ^ u64::from(byte)))
    }

    pub fn roll(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    /// Between 0 and 1, and never either.
    pub fn share(&mut self) -> f64 {
        ((self.roll() >> 12) as f64 + 0.5) / (1u64 << 52) as f64
    }

    /// With a mean of 0 and a standard deviation of 1.
    pub fn normal(&mut self) -> f64 {
        (-2.0 * self.share().ln()).sqrt() * (std::f64::consts::TAU * self.share()).cos()
    }

    /// With a mean of 1, and a log whose standard deviation is `spread`.
    pub fn factor(&mut self, spread: f64) -> f64 {
        (spread * (self.normal() - spread / 2.0)).exp()
    }

    /// From `low` to `high`, both included.
    pub fn between(&mut self, low: u32, high: u32) -> u32 {
        low + (self.roll() % u64::from(high - low + 1)) as u32
    }
}
