//! Dense ids for labels of any type.

use std::borrow::Borrow;
use std::collections::HashMap;
use std::hash::Hash;
use std::ops::Index;

/// Numbers labels from 0 as they first appear, which is how data takes its nodes and layers.
///
/// ```
/// use eddies::{Hypergraph, Labels};
///
/// let mut authors = Labels::new();
/// let papers = Hypergraph::new([["Ada", "Bo"], ["Bo", "Cy"]].map(|paper| authors.ids(paper)))?;
/// assert_eq!(papers.edge(1), Some(&[1, 2][..]));
/// assert_eq!((authors[2], authors.get("Bo")), ("Cy", Some(1)));
/// # Ok::<(), eddies::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Labels<T> {
    ids: HashMap<T, u32>,
    labels: Vec<T>,
}

impl<T> Default for Labels<T> {
    fn default() -> Self {
        Self { ids: HashMap::new(), labels: Vec::new() }
    }
}

impl<T: Hash + Eq + Clone> Labels<T> {
    /// No labels yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// A label's id. A new label gets the next one.
    pub fn id(&mut self, label: T) -> u32 {
        *self.ids.entry(label).or_insert_with_key(|label| {
            self.labels.push(label.clone());
            // Data refuses ids long before they run out.
            (self.labels.len() - 1).try_into().unwrap_or(u32::MAX)
        })
    }

    /// The [`id`](Self::id) of each label, as for the members of a hyperedge or the steps of a path.
    pub fn ids(&mut self, labels: impl IntoIterator<Item = T>) -> Vec<u32> {
        labels.into_iter().map(|label| self.id(label)).collect()
    }

    /// Links `(source, target, weight)` with ids for their ends, as a [`Network`](crate::Network)
    /// takes them.
    pub fn links(&mut self, links: impl IntoIterator<Item = (T, T, f64)>) -> Vec<(u32, u32, f64)> {
        links.into_iter().map(|(u, v, weight)| (self.id(u), self.id(v), weight)).collect()
    }

    /// A label's id, if it has one.
    pub fn get<Q: Hash + Eq + ?Sized>(&self, label: &Q) -> Option<u32>
    where
        T: Borrow<Q>,
    {
        self.ids.get(label).copied()
    }

    /// The labels, by id.
    pub fn as_slice(&self) -> &[T] {
        &self.labels
    }

    /// The number of labels.
    pub fn len(&self) -> usize {
        self.labels.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.labels.is_empty()
    }
}

/// The label with an id. It panics if there is none.
impl<T> Index<u32> for Labels<T> {
    type Output = T;

    fn index(&self, id: u32) -> &T {
        &self.labels[id as usize]
    }
}

impl<T: Hash + Eq + Clone> FromIterator<T> for Labels<T> {
    fn from_iter<I: IntoIterator<Item = T>>(labels: I) -> Self {
        let mut all = Self::new();
        labels.into_iter().for_each(|label| _ = all.id(label));
        all
    }
}
