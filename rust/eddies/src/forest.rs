//! Disjoint sets that several threads can merge at once.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// A parent is never above its child, so the root of a set is its lowest item whatever the order
/// of the merges.
pub(crate) struct Forest(Vec<AtomicU32>);

impl Forest {
    pub fn new(items: usize) -> Self {
        Self((0..items as u32).map(AtomicU32::new).collect())
    }

    pub fn root(&self, mut item: u32) -> u32 {
        loop {
            let parent = self.0[item as usize].load(Relaxed);
            let grandparent = self.0[parent as usize].load(Relaxed);
            if parent == grandparent {
                return parent;
            }
            self.0[item as usize].store(grandparent, Relaxed);
            item = grandparent;
        }
    }

    pub fn merge(&self, mut a: u32, mut b: u32) {
        loop {
            (a, b) = (self.root(a), self.root(b));
            let (low, high) = (a.min(b), a.max(b));
            if a == b || self.0[high as usize].compare_exchange(high, low, Relaxed, Relaxed).is_ok()
            {
                return;
            }
        }
    }
}
