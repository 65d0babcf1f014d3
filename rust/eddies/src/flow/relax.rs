//! How a multilayer walker relaxes: into all of its node's layers, nearby ones or similar ones.

use std::mem::replace;
use std::ops::Range;

use super::BYTES_PER_STORED;
use super::incidence::shared_bits;
use super::matrix::{MAX_STORED, MatrixBuilder};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::memory::check_memory;
use crate::rows::Rows;
use crate::sparse::{Accumulator, Entry, NONE, Sparse, entry, total};

/// Blocks of layers come in the powers of this. Fewer sizes store fewer links, but take more pins.
const BLOCK_FACTOR: usize = 4;

/// Links as shares of their sum.
pub(super) fn normalised(links: &[Entry]) -> impl Iterator<Item = Entry> {
    let sum = total(links);
    links.iter().map(move |link| entry(link.index, link.value / sum))
}

/// Builds the steps of one node after another. Those within a layer are links, and those that
/// relax pass relays.
pub(super) struct Relaxing<'a> {
    pub matrix: MatrixBuilder,
    /// By state: its links within its layer.
    pub intra: &'a Sparse,
    pub rate: f64,
    /// How many layers down and up a walker can go.
    pub limits: (usize, usize),
    pub control: &'a Control,
}

/// One node's states as `(position of the layer, state)`, in rising order.
type Ordered = [(usize, u32)];

/// A neighbour, a position among a node's states, and the share of that state's links to it.
type Share = (u32, usize, f64);

impl Relaxing<'_> {
    /// The states within the limits of one.
    fn window(&self, states: &Ordered, at: usize) -> Range<usize> {
        let (position, (down, up)) = (states[at].0, self.limits);
        states.partition_point(|other| other.0 < position.saturating_sub(down))
            ..states.partition_point(|other| other.0 <= position.saturating_add(up))
    }

    fn stay(&mut self, state: u32, chance: f64) {
        for link in normalised(&self.intra[state as usize]) {
            self.matrix.link(state, link.index, chance * link.value);
        }
    }

    /// A relay to the links of some states, and their weight.
    fn relay(&mut self, states: &Ordered) -> (u32, f64) {
        let links = states.iter().flat_map(|&(_, state)| &self.intra[state as usize]);
        let sum: f64 = links.clone().map(|link| link.value).sum();
        (self.matrix.relay(links.map(|link| entry(link.index, link.value / sum))), sum)
    }

    /// The walker picks among the links in its window by weight.
    ///
    /// A window is a few aligned blocks of layers, each with one relay that all windows share. So
    /// links and pins grow only with the logarithm of its width.
    pub fn by_weight(&mut self, states: &Ordered) -> Result<()> {
        let count = states.len();
        let (mut whole, mut blocks, mut fed) = (None, Vec::new(), Vec::new());
        for (at, &(_, state)) in states.iter().enumerate() {
            self.control.check()?;
            let window = self.window(states, at);
            if window.len() == 1 {
                self.stay(state, 1.0);
                continue;
            }
            if window.len() == count {
                fed.push(*whole.get_or_insert_with(|| self.relay(states)));
            } else {
                blocks.resize(count * (1 + count.ilog(BLOCK_FACTOR) as usize), None);
                for (level, block) in aligned_blocks(window) {
                    let relay = &mut blocks[level * count + block.start];
                    fed.push(*relay.get_or_insert_with(|| self.relay(&states[block])));
                }
            }
            let relaxes = if self.intra[state as usize].is_empty() { 1.0 } else { self.rate };
            self.stay(state, 1.0 - relaxes);
            let sum: f64 = fed.iter().map(|&(_, weight)| weight).sum();
            for (relay, weight) in fed.drain(..) {
                self.matrix.feed(state, relay, relaxes * (weight / sum));
            }
        }
        Ok(())
    }

    /// Each neighbour's share of one node's links in each layer, by neighbour and then by layer,
    /// and the positions in that list by layer.
    fn shares(&self, states: &Ordered, nodes: &[u32]) -> (Vec<Share>, Rows<u32>) {
        let mut shares = Vec::new();
        for (at, &(_, state)) in states.iter().enumerate() {
            let links = normalised(&self.intra[state as usize]).filter(|link| link.value > 0.0);
            shares.extend(links.map(|link| (nodes[link.index as usize], at, link.value)));
        }
        shares.sort_by_key(|&(neighbour, at, _)| (neighbour, at));
        shares.dedup_by(|next, kept| {
            let same = (next.0, next.1) == (kept.0, kept.1);
            kept.2 += if same { next.2 } else { 0.0 };
            same
        });
        let places = Rows::group(states.len(), shares.iter().map(|it| it.1 as u32).zip(0..));
        (shares, places)
    }

    /// Counts what [`by_similarity`](Self::by_similarity) would store for all nodes, and refuses
    /// too much.
    pub fn check_similarity(&self, all: &Rows<(usize, u32)>, nodes: &[u32]) -> Result<()> {
        let mut stored = 2 * self.intra.items.len();
        for states in all.iter().filter(|states| states.len() > 1) {
            let ((shares, places), mut seen) =
                (self.shares(states, nodes), vec![NONE; states.len()]);
            for (own, at) in places.iter().zip(0..) {
                self.control.check()?;
                let (window, mut alike) = (self.window(states, at as usize), 0);
                for &place in own {
                    let others = alongside(&shares, place, &window);
                    if others.len() == window.len() {
                        alike = others.len();
                        break;
                    }
                    alike += others.iter().filter(|it| replace(&mut seen[it.1], at) != at).count();
                }
                stored += alike.saturating_sub(1);
            }
            if stored as u64 > MAX_STORED {
                return Err(Error::TooLarge(format!(
                    "coupling by similarity needs over {MAX_STORED} links and pins, as a node \
                     has similar links in many layers; set a relax_limit, or use fewer layers"
                )));
            }
        }
        check_memory(BYTES_PER_STORED * stored, "coupling by similarity")
    }

    /// The walker picks a layer in its window, its own included, by how much the node's links
    /// there resemble those here (Aslak, Rosvall and Lehmann 2018). `nodes` is by state.
    pub fn by_similarity(&mut self, states: &Ordered, nodes: &[u32]) -> Result<()> {
        let (shares, places) = self.shares(states, nodes);
        let (mut relays, mut alike) = (vec![None; states.len()], Accumulator::new(states.len()));
        for (at, own) in places.iter().enumerate().filter(|(_, own)| !own.is_empty()) {
            self.control.check()?;
            let (state, window) = (states[at].1, self.window(states, at));
            for &place in own {
                let here = shares[place as usize].2;
                let others = alongside(&shares, place, &window).iter().filter(|it| it.1 != at);
                alike.extend(others.map(|it| entry(it.1 as u32, shared_bits(here, it.2))));
            }
            let sum = 1.0 + alike.indices().iter().map(|&other| alike.get(other)).sum::<f64>();
            self.stay(state, 1.0 - self.rate + self.rate / sum);
            alike.drain(|Entry { index, value }| {
                let other = index as usize;
                let relay = relays[other].get_or_insert_with(|| self.relay(&states[other..=other]));
                self.matrix.feed(state, relay.0, self.rate * value / sum);
            });
        }
        Ok(())
    }
}

/// The shares in a window that have the same neighbour as the one at `place`, itself included.
fn alongside<'a>(shares: &'a [Share], place: u32, window: &Range<usize>) -> &'a [Share] {
    let neighbour = shares[place as usize].0;
    let before = |layer: usize| shares.partition_point(|it| (it.0, it.1) < (neighbour, layer));
    &shares[before(window.start)..before(window.end)]
}

/// Cuts a window into blocks, each of which starts at a multiple of its size. The size is
/// [`BLOCK_FACTOR`] to the power of the level, and at most half the window's.
fn aligned_blocks(window: Range<usize>) -> impl Iterator<Item = (usize, Range<usize>)> {
    let (top, mut at) = ((window.len() / 2).max(1).ilog(BLOCK_FACTOR), window.start);
    std::iter::from_fn(move || {
        let mut sizes = (0..=top).rev().map(|level| (level as usize, BLOCK_FACTOR.pow(level)));
        let (level, size) =
            sizes.find(|&(_, size)| at.is_multiple_of(size) && at + size <= window.end)?;
        at += size;
        Some((level, at - size..at))
    })
}
