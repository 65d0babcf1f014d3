//! Overlapping communities.

use std::cmp::{Ordering, Reverse};

use rayon::prelude::*;

/// Overlapping communities, largest first. Equal sizes are ordered by their members.
///
/// Thousands of communities can be one giant set of nodes plus a few nodes each. Such a set is
/// stored once, as a core.
#[derive(Debug, Clone, Default)]
pub struct Cover {
    cores: Vec<Vec<u32>>,
    parts: Vec<Part>,
}

/// A community as stored: an index into the cores, and its other members, sorted.
#[derive(Debug, Clone)]
pub(super) struct Part {
    pub core: Option<usize>,
    pub own: Vec<u32>,
}

impl Part {
    fn view<'a>(&'a self, cores: &'a [Vec<u32>]) -> Community<'a> {
        Community { part: self, shared: self.core.map_or(&[], |core| &cores[core]) }
    }
}

impl Cover {
    pub(super) fn new(cores: Vec<Vec<u32>>, parts: impl Iterator<Item = Part>) -> Self {
        let mut keyed: Vec<_> = parts.map(|part| (part.view(&cores).key(), part)).collect();
        keyed.par_sort_unstable_by(|(key, part), (other_key, other)| {
            key.cmp(other_key).then_with(|| part.view(&cores).order(other.view(&cores)))
        });
        Self { cores, parts: keyed.into_iter().map(|(_, part)| part).collect() }
    }

    /// The number of communities.
    pub fn len(&self) -> usize {
        self.parts.len()
    }

    /// Whether there is no community.
    pub fn is_empty(&self) -> bool {
        self.parts.is_empty()
    }

    /// The communities, largest first.
    pub fn communities(&self) -> impl ExactSizeIterator<Item = Community<'_>> {
        self.parts.iter().map(|part| part.view(&self.cores))
    }

    /// The sets of nodes that [`Community::core`] refers to.
    pub fn cores(&self) -> impl ExactSizeIterator<Item = &[u32]> {
        self.cores.iter().map(Vec::as_slice)
    }

    /// The members of every community, in rising order.
    pub fn to_vecs(&self) -> Vec<Vec<u32>> {
        self.communities().map(|community| community.members().collect()).collect()
    }
}

/// One community of a [`Cover`].
#[derive(Debug, Clone, Copy)]
pub struct Community<'a> {
    part: &'a Part,
    shared: &'a [u32],
}

impl<'a> Community<'a> {
    /// The number of members.
    pub fn size(self) -> usize {
        self.shared.len() + self.own().len()
    }

    /// Whether the node is a member.
    pub fn contains(self, node: u32) -> bool {
        self.shared.binary_search(&node).is_ok() || self.own().binary_search(&node).is_ok()
    }

    /// The members, in rising order.
    pub fn members(self) -> impl Iterator<Item = u32> + 'a {
        let (mut shared, mut own) = (self.shared.iter().peekable(), self.own().iter().peekable());
        std::iter::from_fn(move || {
            let limit = own.peek().copied();
            let before_own = shared.next_if(|&node| limit.is_none_or(|limit| node < limit));
            before_own.or_else(|| own.next()).copied()
        })
    }

    /// Which of [`Cover::cores`] the community holds, if any.
    pub fn core(self) -> Option<usize> {
        self.part.core
    }

    /// The members outside its core, in rising order.
    pub fn own(self) -> &'a [u32] {
        &self.part.own
    }

    /// Settles the order of most communities without a visit to their members.
    fn key(self) -> (Reverse<u32>, [u32; 3]) {
        let mut members = self.members();
        (Reverse(self.size() as u32), std::array::from_fn(|_| members.next().unwrap_or(0)))
    }

    /// The order of two communities of one size.
    fn order(self, other: Self) -> Ordering {
        if self.core() == other.core() {
            self.own().cmp(other.own())
        } else {
            self.members().cmp(other.members())
        }
    }
}
