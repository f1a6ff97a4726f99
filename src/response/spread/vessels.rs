//! What pipes and tanks hold, for many spills at once.

use std::collections::VecDeque;

use wide::f32x4;

use crate::import::{Mixing, Vessel};

/// How many spills are carried together.
pub const LANES: usize = 16;
/// A pipe holds about this many slugs at most, so a front is blurred by that part of its time in the pipe.
const MOST_SLUGS: f32 = 32.0;

/// A concentration for each spill, in detection limits.
#[derive(Debug, Clone, Copy, Default)]
pub struct Levels([f32x4; LANES / 4]);

impl Levels {
    #[inline(always)]
    fn each(self, change: impl Fn(usize, f32x4) -> f32x4) -> Self {
        let [first, second, third, fourth] = self.0;
        Self([change(0, first), change(1, second), change(2, third), change(3, fourth)])
    }

    #[inline(always)]
    pub fn times(self, factor: f32) -> Self {
        self.each(|_, four| four * factor)
    }

    #[inline(always)]
    pub fn plus(self, other: Self, factor: f32) -> Self {
        self.each(|at, four| four + other.0[at] * factor)
    }

    /// With a share of it replaced by other water.
    #[inline(always)]
    fn mixed(self, other: Self, share: f32) -> Self {
        self.times(1.0 - share).plus(other, share)
    }

    /// A bit for each spill that is over a level.
    #[inline(always)]
    pub fn over(self, level: f32) -> u16 {
        let bits = |at: usize| (self.0[at].simd_gt(f32x4::splat(level)).to_bitmask() as u16) << (4 * at);
        bits(0) | bits(1) | bits(2) | bits(3)
    }

    /// With 0 for each spill that is not over a level.
    #[inline(always)]
    pub fn floored(self, level: f32) -> Self {
        self.each(|_, four| four & four.simd_gt(f32x4::splat(level)))
    }

    pub fn change(&mut self, lane: usize, change: impl Fn(f32) -> f32) {
        let mut four = self.0[lane / 4].to_array();
        four[lane % 4] = change(four[lane % 4]);
        self.0[lane / 4] = four.into();
    }
}

#[derive(Debug, Clone, Copy)]
struct Slug {
    volume: f32,
    levels: Levels,
}

/// Water that keeps its order, in a pipe or a stratified tank. While all of it is clean, none is kept.
#[derive(Debug, Clone, Default)]
pub struct Column(VecDeque<Slug>);

impl Column {
    #[inline(always)]
    pub fn is_clean(&self) -> bool {
        self.0.is_empty()
    }

    #[inline(always)]
    fn end(&mut self, is_front: bool) -> Option<&mut Slug> {
        if is_front { self.0.front_mut() } else { self.0.back_mut() }
    }

    /// Adds water at one end of a column that already holds `held`. `None` is clean water.
    #[inline(always)]
    pub fn push(&mut self, is_front: bool, volume: f32, levels: Option<Levels>, held: f32) {
        if self.is_clean() {
            if levels.is_none() {
                return;
            }
            self.0.push_back(Slug { volume: held, levels: Levels::default() });
        }
        let slug = Slug { volume, levels: levels.unwrap_or_default() };
        match self.end(is_front) {
            Some(last) if last.volume * MOST_SLUGS <= held || levels.is_none() && last.levels.over(0.0) == 0 => {
                last.volume += volume;
                last.levels = last.levels.mixed(slug.levels, volume / last.volume);
            }
            _ if is_front => self.0.push_front(slug),
            _ => self.0.push_back(slug),
        }
    }

    /// Takes water from one end, and returns its mean levels.
    #[inline(always)]
    pub fn pull(&mut self, is_front: bool, volume: f32) -> Levels {
        let (mut mean, mut left) = (Levels::default(), volume);
        while let Some(slug) = self.end(is_front) {
            mean = mean.plus(slug.levels, (if slug.volume < left { slug.volume } else { left }) / volume);
            if slug.volume > left {
                slug.volume -= left;
                break;
            }
            left -= slug.volume;
            _ = if is_front { self.0.pop_front() } else { self.0.pop_back() };
        }
        if self.0.len() == 1 && self.0[0].levels.over(0.0) == 0 {
            self.0.clear();
        }
        mean
    }

    pub fn decay(&mut self, surviving: f32) {
        self.0.iter_mut().for_each(|slug| slug.levels = slug.levels.times(surviving));
    }
}

/// A tank, by any of EPANET's four models.
#[derive(Debug, Clone, Default)]
pub struct Tank {
    /// The compartment that water enters and leaves by, and the one behind it.
    front: Levels,
    back: Levels,
    layers: Column,
}

impl Tank {
    /// Takes in one volume and gives out another, having held `held`. Returns the levels at its outlet.
    pub fn exchange(&mut self, vessel: Vessel, held: f32, [entering, leaving]: [f32; 2], levels: Levels) -> Levels {
        let most_in_front = match vessel.mixing {
            Mixing::Complete => f32::INFINITY,
            Mixing::TwoCompartments(share) => (share * vessel.capacity) as f32,
            Mixing::FirstInFirstOut | Mixing::LastInFirstOut => {
                let is_stack = vessel.mixing == Mixing::LastInFirstOut;
                if entering > 0.0 {
                    self.layers.push(true, entering, Some(levels).filter(|levels| levels.over(0.0) != 0), held);
                }
                if leaving > 0.0 {
                    return self.layers.pull(is_stack, leaving);
                }
                return self.layers.end(is_stack).map_or(Levels::default(), |layer| layer.levels);
            }
        };
        let (in_front, risen) = (held.min(most_in_front), entering - leaving);
        let (behind, drained) = (held - in_front, (-risen).clamp(0.0, held - in_front));
        self.front = self.front.mixed(levels, entering / (in_front + entering));
        self.front = self.front.mixed(self.back, drained / (in_front + entering + drained));
        let passed_back = in_front + risen - most_in_front;
        if passed_back > 0.0 {
            self.back = self.back.mixed(self.front, passed_back / (behind + passed_back));
        }
        self.front
    }

    pub fn decay(&mut self, surviving: f32) {
        (self.front, self.back) = (self.front.times(surviving), self.back.times(surviving));
        self.layers.decay(surviving);
    }
}
