//! Arrays that data shares with its clones, and with whoever made them.

#![allow(missing_docs, reason = "no part of the interface")]

use std::fmt::{self, Debug};
use std::ops::{Deref, Range};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

/// An array that never changes, in memory of any owner.
#[derive(Clone)]
pub struct Column<T>(Arc<dyn AsRef<[T]> + Send + Sync + UnwindSafe + RefUnwindSafe>);

impl<T> Column<T> {
    pub fn new(
        owner: impl AsRef<[T]> + Send + Sync + UnwindSafe + RefUnwindSafe + 'static,
    ) -> Self {
        Self(Arc::new(owner))
    }
}

impl From<Vec<u32>> for Column<u32> {
    fn from(ids: Vec<u32>) -> Self {
        Self::new(ids)
    }
}

impl<T> Deref for Column<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        (*self.0).as_ref()
    }
}

impl<T: Debug> Debug for Column<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self[..].fmt(formatter)
    }
}

impl<T: PartialEq> PartialEq for Column<T> {
    fn eq(&self, other: &Self) -> bool {
        self[..] == other[..]
    }
}

/// A weight for each item. They take no memory if all are 1.
#[derive(Debug, Clone, PartialEq)]
pub struct Weights {
    len: usize,
    /// Empty if all are 1.
    stored: Column<f64>,
}

impl Weights {
    pub fn new(weights: Column<f64>) -> Self {
        let len = weights.len();
        if weights.iter().all(|&weight| weight == 1.0) {
            return Self::ones(len);
        }
        Self { len, stored: weights }
    }

    pub fn ones(len: usize) -> Self {
        Self { len, stored: Column::new([]) }
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// The weights that may differ from 1: all or none.
    pub(crate) fn stored(&self) -> &[f64] {
        &self.stored
    }

    pub(crate) fn range(&self, range: Range<usize>) -> impl ExactSizeIterator<Item = f64> + Clone {
        let stored = self.stored();
        range.map(|at| stored.get(at).copied().unwrap_or(1.0))
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = f64> + Clone {
        self.range(0..self.len)
    }
}

impl From<Vec<f64>> for Weights {
    fn from(weights: Vec<f64>) -> Self {
        Self::new(Column::new(weights))
    }
}
