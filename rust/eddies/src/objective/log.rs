//! `x log2 x`, exactly and quickly. Both give the same bits on every processor.

use std::f64::consts::LOG2_E;

pub(crate) fn plogp(x: f64) -> f64 {
    if x > 0.0 { x * libm::log2(x) } else { 0.0 }
}

const BITS: u32 = 9;
const MANTISSA_BITS: u32 = 52;

/// For each slice of `[1, 2)`: one over its middle, and the logarithm of its middle.
static TABLE: [(f64, f64); 1 << BITS] = {
    let mut table = [(0.0, 0.0); 1 << BITS];
    let mut slice = 0;
    while slice < table.len() {
        let middle = 1.0 + (slice as f64 + 0.5) / table.len() as f64;
        // ln m = 2 (z + z^3/3 + z^5/5 + ...), with z = (m - 1) / (m + 1)
        let z = (middle - 1.0) / (middle + 1.0);
        let (mut series, mut power) = (0.0, 41);
        while power > 0 {
            series = series * z * z + 1.0 / power as f64;
            power -= 2;
        }
        table[slice] = (1.0 / middle, 2.0 * z * series * LOG2_E);
        slice += 1;
    }
    table
};

/// [`plogp`] to within `1e-15 x` plus rounding, without a branch. Negative dust counts as 0.
#[inline(always)]
pub(crate) fn quick_plogp(x: f64) -> f64 {
    let x = if x > 1e-280 { x } else { 1e-280 };
    let bits = x.to_bits();
    let exponent = (bits >> MANTISSA_BITS) as i32 - 1023;
    let fraction = bits & ((1 << MANTISSA_BITS) - 1);
    let (inverse, log) = TABLE[(fraction >> (MANTISSA_BITS - BITS)) as usize];
    let r = f64::from_bits(fraction | 1f64.to_bits()) * inverse - 1.0;
    let series = (LOG2_E - LOG2_E / 2.0 * r) + (LOG2_E / 3.0 - LOG2_E / 4.0 * r) * (r * r);
    x * (f64::from(exponent) + log + r * series)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn the_quick_logarithm_agrees_with_the_exact_one() {
        let mut random = Random::new(0, 0);
        for _ in 0..100_000 {
            let x = libm::exp2(70.0 * random.unit() - 60.0);
            assert!((quick_plogp(x) - plogp(x)).abs() <= 1e-15 * (x + plogp(x).abs()), "at {x}");
        }
        assert!(quick_plogp(0.0).abs() < 1e-200 && quick_plogp(-1e-17).abs() < 1e-200);
    }
}
