//! A share of the water at a place, and how its time at an earlier node is spread.

use wide::f32x4;

/// Shares of the water smaller than this are not followed. It is well under the reach of the strongest spill.
pub const FINEST_SHARE: f32 = 1e-6;
/// Pipes smear a front: water at the wall lags, and EPANET's own runs mix what arrives within one quality step. Each
/// pipe mixes over this share of the grain, which is about a tenth of a step.
const MIXING: f32 = 0.55;
/// A change of flow stretches or squeezes the spread, by at most this factor in one pipe.
const MOST_STRETCH: f32 = 3.0;
/// No parcel's standard deviation is much over this many mixing times.
const WIDEST: f32 = 100.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Parcel {
    pub share: f32,
    /// Of the time at which it left its node, in square seconds.
    pub variance: f32,
}

impl Parcel {
    pub const WHOLE: Self = Self { share: 1.0, variance: 0.0 };

    pub fn part(self, part: f32) -> Self {
        Self { share: self.share * part, ..self }
    }

    /// The parcel as it entered a pipe that held it for `travel_s`. `stretch` is the flow as it left over the flow as
    /// it entered.
    #[inline(always)]
    pub fn before_pipe(self, travel_s: f32, stretch: f32, grain_s: f32) -> Self {
        let (mixing, stretch) = (MIXING * grain_s, stretch.clamp(1.0 / MOST_STRETCH, MOST_STRETCH));
        let added = lesser(travel_s * mixing, mixing * mixing / 6.0);
        let most = WIDEST * WIDEST * (mixing * mixing + 1.0);
        Self { variance: lesser((self.variance + added) * stretch * stretch, most), ..self }
    }

    /// Takes in a parcel whose time differs by `gap_s`, and returns how far that moves the mean time.
    #[inline(always)]
    pub fn merge(&mut self, other: Self, gap_s: f32) -> f32 {
        self.share += other.share;
        let part = other.share / self.share;
        self.variance += part * (other.variance - self.variance + (1.0 - part) * gap_s * gap_s);
        part * gap_s
    }

    /// All of it left within this many seconds of its mean time. It is never 0.
    pub fn margin(self) -> f32 {
        (17.0 * self.variance).sqrt() + 0.01
    }
}

/// In wasm, `f32::min` is a call, for the sake of NaN.
#[inline(always)]
pub fn lesser(one: f32, other: f32) -> f32 {
    if one < other { one } else { other }
}

#[inline(always)]
pub fn greater(one: f32, other: f32) -> f32 {
    if one > other { one } else { other }
}

/// The share of a parcel that left after a moment, when its mean time is `lead` margins after that moment.
///
/// The bell is (1 − x²)⁷, whose variance is 1/17. It is near a Gaussian, but ends, and needs no exp.
#[inline(always)]
pub fn share_after(lead: f32x4) -> f32x4 {
    let near = (f32x4::HALF - f32x4::HALF * lead.abs()).fast_max(f32x4::ZERO);
    let far = f32x4::ONE - near;
    // The tail of that beta distribution is the chance of 8 successes before 8 failures.
    let (far2, near2) = (far * far, near * near);
    let low = (far * 8.0 + 1.0) + far2 * (far * 120.0 + 36.0);
    let high = (far * 792.0 + 330.0) + far2 * (far * 3432.0 + 1716.0);
    let near4 = near2 * near2;
    let tail = near4 * near4 * (low + far2 * far2 * high);
    lead.simd_gt(f32x4::ZERO).select(f32x4::ONE - tail, tail)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_share_is_the_integral_of_the_bell() {
        let bell = |at: i32| (1.0 - ((f64::from(at) + 0.5) / 1000.0).powi(2)).powi(7);
        let whole: f64 = (-1000..1000).map(bell).sum();
        for end in (-800..=1000).step_by(50) {
            let expected = (-1000..end).map(bell).sum::<f64>() / whole;
            assert!(
                (f64::from(share_after(f32x4::splat(end as f32 / 1000.0)).to_array()[0]) / expected - 1.0).abs() < 1e-3,
                "at {end}"
            );
        }
        assert_eq!(share_after([-5.0, -1.0, 1.0, 5.0].into()).to_array(), [0.0, 0.0, 1.0, 1.0]);
    }

    #[test]
    fn merging_keeps_the_mean_and_the_variance() {
        // A quarter at 0 ± 2 s and three quarters at 8 s have a mean of 6 s and a mean square of 49.
        let mut parcel = Parcel { share: 0.1, variance: 4.0 };
        let moved = parcel.merge(Parcel { share: 0.3, variance: 0.0 }, 8.0);
        assert!((moved - 6.0).abs() < 1e-5 && (parcel.variance - 13.0).abs() < 1e-4, "{moved} {parcel:?}");
    }
}
