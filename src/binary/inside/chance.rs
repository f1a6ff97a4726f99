//! A probability that stays accurate near 1, where a message's strength lies in the last digits.

use std::fmt;

#[derive(Debug, Clone, Copy)]
pub struct Chance {
    pub yes: f64,
    pub no: f64,
}

impl Chance {
    pub const NEVER: Self = Self { yes: 0.0, no: 1.0 };

    pub fn from_odds(odds: f64) -> Self {
        Self { yes: 1.0 / (1.0 + odds.recip()), no: 1.0 / (1.0 + odds) }
    }

    pub fn not(self) -> Self {
        Self { yes: self.no, no: self.yes }
    }

    /// That this and an independent other both hold.
    pub fn and(self, other: Self) -> Self {
        self.choose(other, Self::NEVER)
    }

    /// That this or an independent other holds.
    pub fn or(self, other: Self) -> Self {
        self.choose(Self::NEVER.not(), other)
    }

    /// The mean of two chances, weighted by whether this one holds.
    pub fn choose(self, if_so: Self, if_not: Self) -> Self {
        Self { yes: self.yes * if_so.yes + self.no * if_not.yes, no: self.yes * if_so.no + self.no * if_not.no }
    }
}

/// In percent, with enough digits for both it and its complement that a reader can redo the sums.
impl fmt::Display for Chance {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let least = self.yes.min(self.no);
        if least < 1e-8 {
            return write!(out, "{}{}%", if least > 0.0 { "≈" } else { "" }, if self.yes > 0.5 { 100 } else { 0 });
        }
        let decimals = (-least.log10()).floor().max(1.0) as usize;
        write!(out, "{}%", format!("{:.decimals$}", 100.0 * self.yes).trim_end_matches('0').trim_end_matches('.'))
    }
}
