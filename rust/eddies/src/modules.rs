//! The one convention for a tree of modules.
//!
//! Modules are numbered from 0, and a parent comes before its children. The parent of a top module
//! is [`ROOT`], which counts as coming before all. Python and saved files use the same numbers.

use std::ops::{Index, IndexMut};

/// The module that holds all others.
pub(crate) const ROOT: u32 = u32::MAX;

/// A module's position when the root is counted first.
#[inline(always)]
pub(crate) fn rank(module: u32) -> u32 {
    module.wrapping_add(1)
}

/// The later of two modules is no ancestor of the other.
#[inline(always)]
pub(crate) fn is_later(module: u32, other: u32) -> bool {
    rank(module) > rank(other)
}

/// Numbers labels below `bound` from 0, in order of first use, and counts them.
pub(crate) fn renumber(labels: &mut [u32], bound: usize) -> usize {
    let (mut numbers, mut count) = (vec![u32::MAX; bound], 0);
    for label in labels {
        let number = &mut numbers[*label as usize];
        let is_new = *number == u32::MAX;
        *number = if is_new { count } else { *number };
        (*label, count) = (*number, count + u32::from(is_new));
    }
    count as usize
}

/// A value for the root and for each module.
#[derive(Debug, Clone, Default)]
pub(crate) struct ByModule<T>(Vec<T>);

impl<T> ByModule<T> {
    pub fn new(root: T, modules: impl IntoIterator<Item = T>) -> Self {
        std::iter::once(root).chain(modules).collect()
    }

    pub fn filled(value: T, modules: usize) -> Self
    where
        T: Clone,
    {
        Self(vec![value; modules + 1])
    }

    /// The number of modules, without the root.
    pub fn len(&self) -> usize {
        self.0.len() - 1
    }

    /// The root, then each module.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = u32> + Clone + use<T> {
        (0..self.0.len() as u32).map(|rank| rank.wrapping_sub(1))
    }

    /// The values in the order of [`ids`](Self::ids).
    pub fn values(&self) -> &[T] {
        &self.0
    }

    pub fn below_root(&self) -> &[T] {
        &self.0[1..]
    }

    /// Adds a module, and returns its number.
    pub fn push(&mut self, value: T) -> u32 {
        self.0.push(value);
        self.len() as u32 - 1
    }

    pub fn extend(&mut self, modules: impl IntoIterator<Item = T>) {
        self.0.extend(modules);
    }

    pub fn truncate(&mut self, modules: usize) {
        self.0.truncate(modules + 1);
    }
}

/// The first value is the root's.
impl<T> FromIterator<T> for ByModule<T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        Self(values.into_iter().collect())
    }
}

impl<T> Index<u32> for ByModule<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, module: u32) -> &T {
        &self.0[rank(module) as usize]
    }
}

impl<T> IndexMut<u32> for ByModule<T> {
    #[inline(always)]
    fn index_mut(&mut self, module: u32) -> &mut T {
        &mut self.0[rank(module) as usize]
    }
}
