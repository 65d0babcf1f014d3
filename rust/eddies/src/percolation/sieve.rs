//! Compares a set of nodes with hundreds of hyperedges at once, one in each bit of a few words.
//!
//! This is for dense data, where an index would list a fixed share of all hyperedges for any node.

use std::array::from_fn;

use multiversion::multiversion;

/// The most hyperedges in one sieve.
pub(super) const LANES: usize = 512;
const WORDS: usize = LANES / 64;
/// A sieve has about one column for this many memberships, unless it has fewer nodes.
const MEMBERSHIPS_PER_COLUMN: usize = 4;

/// A set of positions among the hyperedges of a sieve.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Lanes([u64; WORDS]);

impl Lanes {
    pub fn first(count: usize) -> Self {
        let bits = |word: usize| count.saturating_sub(64 * word).min(64);
        Self(from_fn(|word| ((1u128 << bits(word)) - 1) as u64))
    }

    pub fn insert(&mut self, lane: usize) {
        self.0[lane / 64] |= 1 << (lane % 64);
    }

    #[inline(always)]
    pub fn without(self, other: Self) -> Self {
        self.zip_with(other, |a, b| a & !b)
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    /// Removes the lowest lane.
    pub fn pop(&mut self) -> Option<usize> {
        let word = self.0.iter().position(|&bits| bits != 0)?;
        let bit = self.0[word].trailing_zeros() as usize;
        self.0[word] &= self.0[word] - 1;
        Some(64 * word + bit)
    }

    /// A plain loop, always inlined, so that it vectorises inside [`count_down`].
    #[inline(always)]
    fn zip_with(mut self, other: Self, combine: impl Fn(u64, u64) -> u64) -> Self {
        for word in 0..WORDS {
            self.0[word] = combine(self.0[word], other.0[word]);
        }
        self
    }
}

/// For each node, the hyperedges that lack it. Nodes can share a column.
pub(super) struct Sieve(Vec<Lanes>);

/// For each lane, how many more nodes it may lack: one entry for each binary digit.
#[derive(Default)]
pub(super) struct Counters([Lanes; u32::BITS as usize]);

impl Sieve {
    pub fn new<'a>(edges: impl Iterator<Item = &'a [u32]> + Clone) -> Self {
        let memberships: usize = edges.clone().map(<[u32]>::len).sum();
        let nodes = edges.clone().flatten().max().map_or(0, |&last| last as usize + 1);
        let width = nodes.min(memberships / MEMBERSHIPS_PER_COLUMN).next_power_of_two();
        let mut holders = vec![Lanes::default(); width];
        for (lane, edge) in edges.enumerate() {
            edge.iter().for_each(|&node| holders[node as usize % width].insert(lane));
        }
        Self(holders.into_iter().map(|lanes| Lanes::first(LANES).without(lanes)).collect())
    }

    /// Of the lanes `among`, all that hold `needed` of the nodes, and perhaps a few others.
    ///
    /// It is quickest with the rarest nodes first.
    pub fn sift(&self, nodes: &[u32], needed: usize, among: Lanes, room: &mut Counters) -> Lanes {
        match nodes.len().checked_sub(needed) {
            Some(spare) if !among.is_empty() => count_down(&self.0, nodes, spare, among, room),
            _ => Lanes::default(),
        }
    }
}

/// Drops each lane as soon as it lacks more than `spare` of the nodes.
#[multiversion(targets("x86_64+avx2"))]
fn count_down(
    lacking: &[Lanes],
    nodes: &[u32],
    spare: usize,
    mut left: Lanes,
    counters: &mut Counters,
) -> Lanes {
    let digits = &mut counters.0[..(usize::BITS - spare.leading_zeros()) as usize];
    for (place, digit) in digits.iter_mut().enumerate() {
        *digit = Lanes([((spare >> place) as u64 & 1).wrapping_neg(); WORDS]);
    }
    for &node in nodes {
        let mut borrow = lacking[node as usize & (lacking.len() - 1)];
        for digit in &mut *digits {
            (*digit, borrow) = (digit.zip_with(borrow, |a, b| a ^ b), borrow.without(*digit));
        }
        left = left.without(borrow);
        if left.is_empty() {
            break;
        }
    }
    left
}
