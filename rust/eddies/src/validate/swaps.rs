//! Pairs of links swap their ends, which keeps every degree.

use super::tuning::MANY_ENDS;
use crate::cache::{BATCH, warm};
use crate::control::Control;
use crate::error::Result;
use crate::random::Random;

/// Swaps tried for each link, after which hardly a link is where it was. Beyond [`MANY_ENDS`],
/// where few are refused, half as many are.
const SWAPS_PER_LINK: usize = 10;
/// With this many slots for each link, most look-ups end at their first.
const SLOTS_PER_LINK: usize = 4;

/// A link's source and target.
pub type Ends = [u32; 2];

/// One number for a link, which a `two_way` one shares with its reverse.
#[inline(always)]
pub fn key_of([source, target]: Ends, two_way: bool) -> u64 {
    let ends = if two_way { [source.min(target), source.max(target)] } else { [source, target] };
    u64::from(ends[0]) << 32 | u64::from(ends[1])
}

/// No link may be a self-link. None becomes one, or the same as another unless links `may_repeat`.
/// Only if they are `two_way` can a source become a target.
///
/// A swap that is refused still counts, which makes every allowed network equally likely.
pub fn swap_ends(
    links: &mut [Ends],
    two_way: bool,
    may_repeat: bool,
    random: &mut Random,
    control: &Control,
) -> Result<()> {
    let key = |ends| key_of(ends, two_way);
    let swapped = |links: &[Ends], (first, second, flips): (usize, usize, usize)| {
        let (a, b) = (links[first], [links[second][flips], links[second][1 - flips]]);
        [a, b, [a[0], b[1]], [b[0], a[1]]]
    };
    let distinct = if may_repeat { &[] } else { &*links };
    let mut taken = KeySet::with_room(distinct.len());
    distinct.iter().for_each(|&link| taken.insert(key(link)));

    let per_link = if 2 * links.len() > MANY_ENDS { SWAPS_PER_LINK / 2 } else { SWAPS_PER_LINK };
    let swaps = per_link * links.len();
    let (mut draws, mut homes) = ([(0, 0, 0); BATCH], [0; 4 * BATCH]);
    for done in (0..swaps).step_by(BATCH) {
        control.check()?;
        let draws = &mut draws[..BATCH.min(swaps - done)];
        draws.fill_with(|| {
            let (first, second) = (random.below(links.len()), random.below(links.len()));
            (first, second, usize::from(two_way && random.below(2) == 0))
        });
        warm(links.len(), draws.iter().map(|draw| (links[draw.0][0] ^ links[draw.1][0]).into()));
        for (homes, &draw) in homes.chunks_exact_mut(4).zip(&*draws) {
            let ends = homes.iter_mut().zip(swapped(links, draw));
            ends.for_each(|(home, link)| *home = taken.home(key(link)));
        }
        warm(taken.slots.len(), homes.iter().map(|&home| taken.slots[home]));

        for &mut draw @ (first, second, _) in draws {
            let [a, b, new @ ..] = swapped(links, draw);
            if first == second || new.iter().any(|&it| it[0] == it[1] || taken.contains(key(it))) {
                continue;
            }
            if !may_repeat {
                [a, b].into_iter().for_each(|link| taken.remove(key(link)));
                new.into_iter().for_each(|link| taken.insert(key(link)));
            }
            [links[first], links[second]] = new;
        }
    }
    Ok(())
}

/// A set of numbers other than 0, by linear probing. The standard set cannot be
/// [read ahead](crate::cache), and is several times as slow on a million links.
struct KeySet {
    slots: Vec<u64>,
}

impl KeySet {
    fn with_room(keys: usize) -> Self {
        Self { slots: vec![0; SLOTS_PER_LINK * keys + 1] }
    }

    /// The slot where the search for a key begins.
    fn home(&self, key: u64) -> usize {
        let mixed = key.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let mixed = (mixed ^ mixed >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        ((u128::from(mixed) * self.slots.len() as u128) >> 64) as usize
    }

    fn after(&self, slot: usize) -> usize {
        if slot + 1 == self.slots.len() { 0 } else { slot + 1 }
    }

    /// The slot that holds a key, or else the empty one that would.
    fn slot(&self, key: u64) -> usize {
        let mut slot = self.home(key);
        while self.slots[slot].min(self.slots[slot] ^ key) != 0 {
            slot = self.after(slot);
        }
        slot
    }

    fn contains(&self, key: u64) -> bool {
        self.slots[self.slot(key)] != 0
    }

    fn insert(&mut self, key: u64) {
        let slot = self.slot(key);
        self.slots[slot] = key;
    }

    /// The keys up to the next gap are inserted again, as their searches may have passed this one.
    fn remove(&mut self, key: u64) {
        let mut slot = self.slot(key);
        self.slots[slot] = 0;
        loop {
            slot = self.after(slot);
            match std::mem::take(&mut self.slots[slot]) {
                0 => return,
                other => self.insert(other),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn the_set_agrees_with_the_standard_one() {
        let (mut set, mut expected) = (KeySet::with_room(8), BTreeSet::new());
        let mut random = Random::new(0, 0);
        for _ in 0..5000 {
            let key = 1 + random.below(30) as u64;
            if random.below(3) == 0 {
                expected.remove(&key);
                set.remove(key);
            } else {
                expected.insert(key);
                set.insert(key);
            }
            assert!((1..=30).all(|key| set.contains(key) == expected.contains(&key)));
        }
    }
}
