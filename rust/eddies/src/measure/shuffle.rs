//! The shuffle that chance agreement is measured against.
//!
//! It equals that of NumPy's `default_rng(0)`, so that saved scans keep their adjusted agreement.

/// The PCG64 generator, as that seed leaves it.
const STATE: u128 = 35_399_562_948_360_463_058_890_781_895_381_311_971;
const INCREMENT: u128 = 87_136_372_517_582_989_555_478_159_403_783_844_777;
const MULTIPLIER: u128 = 0x2360_ED05_1FC6_5DA4_4385_DF64_9FCC_F645;

pub(super) fn shuffled(mut items: Vec<u32>) -> Vec<u32> {
    let step = |state: &u128| Some(state.wrapping_mul(MULTIPLIER).wrapping_add(INCREMENT));
    let output = |state: u128| ((state >> 64 ^ state) as u64).rotate_right((state >> 122) as u32);
    let words = std::iter::successors(step(&STATE), step).map(output);
    let mut halves = words.flat_map(|word| [word as u32 as usize, (word >> 32) as usize]);
    for last in (1..items.len()).rev() {
        let mask = usize::MAX >> last.leading_zeros();
        let drawn = halves.by_ref().map(|bits| bits & mask).find(|&drawn| drawn <= last);
        items.swap(last, drawn.unwrap_or(last));
    }
    items
}
