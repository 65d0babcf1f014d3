//! `x log x`: exactly, quickly, and roughly as a difference. All give the same bits on every processor.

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

/// `ln x` to within 2e-5, for a normal positive `x`.
#[inline(always)]
fn rough_ln(x: f32) -> f32 {
    // Split off the power of 2 that leaves a factor between the roots of 1/2 and of 2.
    let exponent = (x.to_bits() as i32 - std::f32::consts::FRAC_1_SQRT_2.to_bits() as i32) >> 23;
    let r = f32::from_bits((x.to_bits() as i32 - (exponent << 23)) as u32) - 1.0;
    let (square, high) = (r * r, (0.337_342_5 - 0.273_505_7 * r) + 0.175_148_2 * (r * r));
    exponent as f32 * std::f32::consts::LN_2 + r * ((0.999_919 - 0.499_232_9 * r) + high * square)
}

/// How much `x ln x - x` grows from `x` to `x + step`, to within `2e-3 step`, and far closer
/// unless one end is near 0.
///
/// It is the step times the mean of `ln` over it: `ln` at the middle, less a term that depends on
/// how wide the step is beside that. So nothing cancels, however small the step.
#[inline(always)]
pub(super) fn growth(x: f32, step: f32) -> f32 {
    let (half, middle) = (0.5 * step, x + 0.5 * step);
    let least = half.abs() + 1e-30;
    let middle = if middle > least { middle } else { least };
    let width = (half / middle) * (half / middle);
    // The high powers of a smaller number would be subnormal, which is slow.
    let second = if width > 0.01 { width * width } else { 1e-4 };
    let fourth = second * second;
    let tail = 0.039_141 * fourth + 0.038_613 * ((fourth * fourth) * (fourth * fourth));
    step * (rough_ln(middle) - ((width * (1.0 / 6.0) + 0.062_432 * second) + tail))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn growth_is_close_for_steps_of_any_size_and_sign() {
        let (mut random, exact) = (Random::new(0, 0), |x: f64| plogp(x) / LOG2_E - x);
        for _ in 0..100_000 {
            let from = libm::exp2(-60.0 * random.unit());
            let to = from * libm::exp2(40.0 * (random.unit() - 0.5).powi(3) * 4.0);
            let error =
                f64::from(growth(from as f32, (to - from) as f32)) - (exact(to) - exact(from));
            let bound = if to < 1.5 * from && from < 1.5 * to { 5e-5 } else { 3e-3 };
            assert!(error.abs() <= bound * (to - from).abs() + 1e-13 * from, "{from} to {to}");
        }
    }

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
