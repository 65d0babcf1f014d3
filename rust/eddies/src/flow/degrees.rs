//! Counts of different links, which priors and corrections depend on.

use crate::sparse::{NONE, Sparse};

/// How many different links lead out of each state, and into it.
pub(super) struct Degrees {
    pub out: Vec<f64>,
    pub into: Vec<f64>,
    /// The states with a link to themselves.
    pub loops: f64,
}

impl Degrees {
    /// Of links by target, whose sources are among this many.
    pub fn of(links: &Sparse, sources: usize) -> Self {
        let (mut out, mut into, mut loops) = (vec![0.0; sources], vec![0.0; links.len()], 0.0);
        let mut last_target = vec![NONE; sources];
        for (target, link) in links.entries() {
            if std::mem::replace(&mut last_target[link.index as usize], target) != target {
                out[link.index as usize] += 1.0;
                into[target as usize] += 1.0;
                loops += f64::from(link.index == target);
            }
        }
        Self { out, into, loops }
    }

    /// Twice the links, less the self-links.
    pub fn link_ends(&self, directed: bool) -> f64 {
        ends(self.out.iter().sum(), self.loops, directed)
    }
}

/// How much data there is: the ends of its links, by weight or by number, whichever is more.
/// `weight` takes a link's source and its stored value.
pub(super) fn observed(links: &Sparse, weight: impl Fn(u32, f64) -> f64, directed: bool) -> f64 {
    let (mut all, mut loops) = (0.0, 0.0);
    for (target, link) in links.entries() {
        let weight = weight(link.index, link.value);
        all += weight;
        loops += if link.index == target { weight } else { 0.0 };
    }
    ends(all, loops, directed).max(Degrees::of(links, links.len()).link_ends(directed))
}

/// An undirected link is already stored once from each end.
fn ends(stored: f64, loops: f64, directed: bool) -> f64 {
    if directed { 2.0 * stored - loops } else { stored }
}
