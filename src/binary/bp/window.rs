//! A stretch of a message array, read and written two values at a time.

use std::cell::Cell;

use super::factor::Pair;

/// A block's stretch of one of the message arrays. Two pipes from one node overlap, hence the cells.
#[derive(Clone, Copy)]
pub struct Window<'a>(&'a [Cell<f64>]);

#[allow(unsafe_code, reason = "a build for size does not merge two reads or writes into one of a vector")]
impl<'a> Window<'a> {
    /// All the windows of a block have one length, so the compiler makes a single bounds check serve them all.
    #[inline(always)]
    pub fn new(values: &'a [Cell<f64>], start: usize, length: usize) -> Self {
        Self(&values[start..][..length])
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.0.len()
    }

    /// Reads the pair at position `at`, or the single value there into both lanes.
    #[inline(always)]
    pub fn load<const LANES: usize>(self, at: usize) -> Pair {
        match &self.0.as_chunks::<LANES>().0[at][..] {
            // SAFETY: two `Cell<f64>` are as large as a `Pair`, any bits are a valid one, and no other thread has them.
            both @ [_, _] => unsafe { both.as_ptr().cast::<Pair>().read_unaligned() },
            lanes => Pair::splat(lanes[0].get()),
        }
    }

    #[inline(always)]
    pub fn store<const LANES: usize>(self, at: usize, pair: Pair) {
        match &self.0.as_chunks::<LANES>().0[at][..] {
            // SAFETY: as for `load`, and cells may be written through a shared reference.
            both @ [_, _] => unsafe { both.as_ptr().cast::<Pair>().cast_mut().write_unaligned(pair) },
            lanes => lanes[0].set(pair.to_array()[0]),
        }
    }

    #[inline(always)]
    pub fn scale<const LANES: usize>(self, at: usize, factor: Pair) {
        self.store::<LANES>(at, self.load::<LANES>(at) * factor);
    }

    /// The log of the product of messages, with few calls to `ln`. None is past e^±100, so four more of them cannot
    /// overflow a lane that is within 10^±100.
    #[inline(never)]
    pub fn log_product(self) -> f64 {
        let (low, high) = std::hint::black_box((Pair::splat(1e-100), Pair::splat(1e100)));
        let (eights, rest) = self.0.as_chunks::<8>();
        let (mut product, mut log) = (Pair::ONE, 0.0);
        for eight in eights {
            let pair = |at| Window(eight).load::<2>(at);
            product *= (pair(0) * pair(1)) * (pair(2) * pair(3));
            if !(product.simd_gt(low) & product.simd_lt(high)).all() {
                log += log_of_lanes(std::mem::replace(&mut product, Pair::ONE).to_array());
            }
        }
        let mut lanes = product.to_array();
        rest.iter().enumerate().for_each(|(at, message)| lanes[at % 2] *= message.get());
        log + log_of_lanes(lanes)
    }
}

fn log_of_lanes([even, odd]: [f64; 2]) -> f64 {
    if (even * odd).is_normal() { (even * odd).ln() } else { even.ln() + odd.ln() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_log_of_a_product_is_the_sum_of_the_logs_at_any_strength() {
        let mut random = fastrand::Rng::with_seed(1);
        for round in 0..2000 {
            let (least, most) = [(-1.0, 1.0), (-101.0, 101.0), (99.0, 101.0), (-101.0, -99.0)][round % 4];
            let logs: Vec<f64> = (0..random.usize(0..60)).map(|_| least + (most - least) * random.f64()).collect();
            let messages: Vec<_> = logs.iter().map(|log| Cell::new(log.exp())).collect();
            let error = Window(&messages).log_product() - logs.iter().sum::<f64>();
            assert!(error.abs() < 1e-9, "off by {error} on {logs:?}");
        }
    }
}
