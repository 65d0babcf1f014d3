//! How a multilayer walker relaxes: into all of its node's layers, nearby ones or similar ones.

use std::ops::Range;

use super::incidence::shared_bits;
use super::matrix::{MAX_STORED, MatrixBuilder};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::sparse::{Accumulator, Entry, Sparse, entry, total};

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

    /// The walker picks a layer in its window, its own included, by how much the node's links
    /// there resemble those here (Aslak, Rosvall and Lehmann 2018). `nodes` is by state.
    pub fn by_similarity(&mut self, states: &Ordered, nodes: &[u32]) -> Result<()> {
        // Each neighbour's share of the links in each layer, by neighbour and then by layer.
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
        let mut by_state: Vec<usize> = (0..shares.len()).collect();
        by_state.sort_by_key(|&own| shares[own].1);

        let (mut relays, mut alike) = (vec![None; states.len()], Accumulator::new(states.len()));
        for own in by_state.chunk_by(|&a, &b| shares[a].1 == shares[b].1) {
            self.control.check()?;
            let at = shares[own[0]].1;
            let (state, window) = (states[at].1, self.window(states, at));
            for &place in own {
                let (neighbour, _, here) = shares[place];
                let near = |it: &&(u32, usize, f64)| it.0 == neighbour && window.contains(&it.1);
                let below = shares[..place].iter().rev().take_while(near);
                let others = below.chain(shares[place + 1..].iter().take_while(near));
                alike.extend(others.map(|it| entry(it.1 as u32, shared_bits(here, it.2))));
            }
            let sum = 1.0 + alike.indices().iter().map(|&other| alike.get(other)).sum::<f64>();
            self.stay(state, 1.0 - self.rate + self.rate / sum);
            alike.drain(|Entry { index, value }| {
                let other = index as usize;
                let relay = relays[other].get_or_insert_with(|| self.relay(&states[other..=other]));
                self.matrix.feed(state, relay.0, self.rate * value / sum);
            });
            if self.matrix.stored() > MAX_STORED {
                return Err(Error::TooLarge(format!(
                    "coupling by similarity needs over {MAX_STORED} links and pins, as a node \
                     has similar links in many layers; set a relax_limit, or use fewer layers"
                )));
            }
        }
        Ok(())
    }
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
