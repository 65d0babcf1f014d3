//! The configuration model without self-links or repeated links.

use rustc_hash::FxHashSet;

use crate::random::Random;
use crate::{Control, Result};

const SWAP_TRIES: usize = 200;

/// Pairs the stubs at random into `allowed` links. The few that fit nowhere are left out.
pub(super) fn wire(
    mut stubs: Vec<u32>,
    allowed: impl Fn(u32, u32) -> bool,
    random: &mut Random,
    control: &Control,
) -> Result<Vec<(u32, u32)>> {
    let ordered = |a: u32, b: u32| (a.min(b), a.max(b));
    let fits =
        |taken: &FxHashSet<_>, a, b| a != b && allowed(a, b) && !taken.contains(&ordered(a, b));
    let (mut links, mut taken) = (Vec::new(), FxHashSet::default());
    taken.reserve(stubs.len() / 2);

    // Shuffles what is left for as long as a tenth of it finds a partner.
    loop {
        random.shuffle(&mut stubs);
        let mut left = stubs.chunks_exact(2).remainder().to_vec();
        for pair in stubs.chunks_exact(2) {
            control.check()?;
            if fits(&taken, pair[0], pair[1]) {
                taken.insert(ordered(pair[0], pair[1]));
                links.push((pair[0], pair[1]));
            } else {
                left.extend(pair);
            }
        }
        let has_stalled = 10 * left.len() >= 9 * stubs.len();
        stubs = left;
        if has_stalled {
            break;
        }
    }

    // Each remaining pair (a, b) turns some link (c, d) into (a, c) and (b, d).
    for pair in stubs.chunks_exact(2) {
        control.check()?;
        for _ in 0..if links.is_empty() { 0 } else { SWAP_TRIES } {
            let (at, flip) = (random.below(links.len()), random.below(2));
            let ((a, b), (c, d)) = ((pair[flip], pair[1 - flip]), links[at]);
            if fits(&taken, a, c) && fits(&taken, b, d) {
                taken.remove(&ordered(c, d));
                taken.extend([ordered(a, c), ordered(b, d)]);
                links[at] = (a, c);
                links.push((b, d));
                break;
            }
        }
    }
    Ok(links)
}
