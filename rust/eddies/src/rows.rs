//! Lists of lists in two flat arrays.

use std::ops::{Index, Range};

use rayon::prelude::*;

use crate::cache::CACHED_ITEMS;
use crate::parallel::{PARALLEL_ENTRIES, mapped, sharing};

/// Many rows are grouped by way of at least two to the power of this many buckets.
const BUCKET_BITS: u32 = 7;

/// Row `i` is `items[offsets[i]..offsets[i + 1]]`.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Rows<T> {
    pub offsets: Vec<usize>,
    pub items: Vec<T>,
}

impl<T> Default for Rows<T> {
    fn default() -> Self {
        Self { offsets: vec![0], items: Vec::new() }
    }
}

/// One row.
impl<T> From<Vec<T>> for Rows<T> {
    fn from(items: Vec<T>) -> Self {
        Self { offsets: vec![0, items.len()], items }
    }
}

impl<T> Rows<T> {
    pub fn with_capacity(rows: usize, items: usize) -> Self {
        let mut offsets = Vec::with_capacity(rows + 1);
        offsets.push(0);
        Self { offsets, items: Vec::with_capacity(items) }
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.offsets.len() - 1
    }

    pub fn range(&self, row: usize) -> Range<usize> {
        self.offsets[row]..self.offsets[row + 1]
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> + Clone {
        self.offsets.windows(2).map(|ends| &self.items[ends[0]..ends[1]])
    }

    /// These rows, then those of `other`.
    pub fn joined(mut self, other: Self) -> Self {
        let shift = self.items.len();
        self.offsets.extend(other.offsets[1..].iter().map(|end| end + shift));
        self.items.extend(other.items);
        self
    }

    /// The same rows without much spare room.
    pub fn trimmed(mut self) -> Self {
        if self.items.capacity() > self.items.len() + CACHED_ITEMS {
            self.items.shrink_to_fit();
        }
        self
    }

    /// Makes a row of the items pushed since the last one.
    pub fn end_row(&mut self) {
        self.offsets.push(self.items.len());
    }

    pub fn push_row(&mut self, items: impl IntoIterator<Item = T>) {
        self.items.extend(items);
        self.end_row();
    }
}

impl<T: Copy + Default> Rows<T> {
    /// Sorts `(row, item)` pairs into `rows` rows, keeping their order within a row.
    pub fn group(rows: usize, pairs: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        if rows > CACHED_ITEMS {
            let blank = |count| vec![T::default(); count];
            Self::by_buckets(rows, pairs, blank, |all| all.into_iter().for_each(Bucket::sort))
        } else {
            Self::scatter(rows, pairs)
        }
    }

    /// [`group`](Self::group) with the help of the pool's other threads, if it is called in a pool.
    /// Hold no lock meanwhile, not even a `OnceLock`'s: the thread may run any task while it waits.
    pub fn group_in_parallel(rows: usize, pairs: impl Iterator<Item = (u32, T)> + Clone) -> Self
    where
        T: Send + Sync,
    {
        if rows <= PARALLEL_ENTRIES || sharing() == 1 {
            return Self::group(rows, pairs);
        }
        let blank = |count| mapped(count, |_| T::default());
        Self::by_buckets(rows, pairs, blank, |all| all.into_par_iter().for_each(Bucket::sort))
    }

    /// Writes each item straight to its place.
    fn scatter(rows: usize, pairs: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        let mut offsets = vec![0; rows + 2];
        pairs.clone().for_each(|(row, _)| offsets[row as usize + 2] += 1);
        for row in 2..offsets.len() {
            offsets[row] += offsets[row - 1];
        }
        let mut items = vec![T::default(); offsets[rows + 1]];
        pairs.for_each(|(row, item)| {
            let next = &mut offsets[row as usize + 1];
            items[*next] = item;
            *next += 1;
        });
        offsets.pop();
        Self { offsets, items }
    }

    /// Sorts the items into a few buckets of rows, then each bucket. Both steps write to so few
    /// places at a time that those stay in the cache.
    fn by_buckets(
        rows: usize,
        pairs: impl Iterator<Item = (u32, T)> + Clone,
        blank: impl FnOnce(usize) -> Vec<T>,
        sort: impl FnOnce(Vec<Bucket<T>>),
    ) -> Self {
        let shift = (rows.ilog2() - BUCKET_BITS).min(u16::BITS);
        let mut ends = vec![0; rows.div_ceil(1 << shift)];
        pairs.clone().for_each(|(row, _)| ends[(row >> shift) as usize] += 1);
        let mut count = 0;
        ends.iter_mut().for_each(|end| (*end, count) = (count, count + *end));
        let (mut items, mut places) = (blank(count), vec![0u16; count]);
        pairs.for_each(|(row, item)| {
            let end = &mut ends[(row >> shift) as usize];
            (items[*end], places[*end]) = (item, (row % (1 << shift)) as u16);
            *end += 1;
        });
        let mut offsets = vec![0; rows + 1];
        let (mut rest, mut start) = (&mut items[..], 0);
        let bucket = |(ends, end): (_, usize)| {
            let start = std::mem::replace(&mut start, end);
            let items = rest.split_off_mut(..end - start).unwrap_or_default();
            Bucket { start, items, places: &places[start..end], ends }
        };
        sort(offsets[1..].chunks_mut(1 << shift).zip(ends).map(bucket).collect());
        Self { offsets, items }
    }
}

/// The items of some consecutive rows, from `start` on among all items.
struct Bucket<'a, T> {
    start: usize,
    items: &'a mut [T],
    /// By item: its row among these.
    places: &'a [u16],
    /// By row: where it ends among all items, once they are sorted.
    ends: &'a mut [usize],
}

impl<T: Copy + Default> Bucket<'_, T> {
    fn sort(self) {
        let places = self.places.iter().map(|&place| u32::from(place));
        let sorted = Rows::scatter(self.ends.len(), places.zip(self.items.iter().copied()));
        self.items.copy_from_slice(&sorted.items);
        for (end, offset) in self.ends.iter_mut().zip(&sorted.offsets[1..]) {
            *end = self.start + offset;
        }
    }
}

impl<T> Index<usize> for Rows<T> {
    type Output = [T];

    #[inline]
    fn index(&self, row: usize) -> &[T] {
        &self.items[self.range(row)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::control::Control;
    use crate::random::Random;

    #[test]
    fn grouping_by_buckets_keeps_the_order_within_rows() {
        let mut random = Random::new(0, 0);
        for (rows, count) in [(CACHED_ITEMS, 0), (CACHED_ITEMS + 1, 200_000), (9_000_001, 1000)] {
            let row =
                |item| (if item % 9 == 0 { rows - 1 } else { random.below(rows) } as u32, item);
            let mut pairs: Vec<(u32, usize)> = (0..count).map(row).collect();
            let grouped = Rows::group(rows, pairs.iter().copied());
            let shared = || Ok(Rows::group_in_parallel(rows, pairs.iter().copied()));
            assert!(Control::new().threads(3).install(shared).is_ok_and(|it| it == grouped));
            pairs.sort_unstable();
            let listed = grouped
                .iter()
                .zip(0..)
                .flat_map(|(items, row)| items.iter().map(move |&item| (row, item)));
            assert_eq!(grouped.len(), rows);
            assert!(listed.eq(pairs));
        }
    }
}
