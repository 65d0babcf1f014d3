//! Sparse vectors and matrices.

use std::ops::Range;

use rayon::prelude::*;

use crate::cache::mixed;
use crate::control::Control;
use crate::error::Result;
use crate::modules::rank;
use crate::rows::Rows;

/// Work on more entries than this is shared between threads. It changes no answer.
pub(crate) const PARALLEL_ENTRIES: usize = 50_000;

/// Terms may sum to far fewer entries, so room for more than this is taken only when needed.
const MOST_RESERVED: usize = 1 << 26;

/// Stands for "no id" among ids.
pub(crate) const NONE: u32 = u32::MAX;

/// One stored value. Packing makes it 12 bytes, not 16.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[repr(C, packed(4))]
pub(crate) struct Entry {
    pub index: u32,
    pub value: f64,
}

#[inline]
pub(crate) fn entry(index: u32, value: f64) -> Entry {
    Entry { index, value }
}

pub(crate) fn total(entries: &[Entry]) -> f64 {
    entries.iter().map(|entry| entry.value).sum()
}

/// Reads something at the index of each entry, to warm the cache.
#[inline(always)]
pub(crate) fn touch<T: Into<u64>>(entries: &[Entry], read: impl Fn(usize) -> T) -> u64 {
    mixed(entries.iter().map(|entry| read(entry.index as usize)))
}

pub(crate) type Sparse = Rows<Entry>;

impl Sparse {
    /// A square matrix without a diagonal. `fill` sums each row from about `terms` of them, and
    /// those with the index `rows` are left out.
    pub fn summed(
        rows: usize,
        terms: impl Fn(usize) -> usize,
        fill: impl Fn(usize, &mut Accumulator) + Sync,
        control: &Control,
    ) -> Result<Self> {
        let size: usize = (0..rows).map(&terms).sum();
        let part = |range: Range<usize>, size: usize| {
            let room = size.min(rows.saturating_pow(2)).min(MOST_RESERVED);
            let mut matrix = Self::with_capacity(range.len(), room);
            let mut sums = Accumulator::new(rows + 1);
            for row in range {
                control.check()?;
                sums.extend([entry(rows as u32, 0.0), entry(row as u32, 0.0)]);
                fill(row, &mut sums);
                matrix.push_row(sums.indices()[2..].iter().map(|&at| entry(at, sums.get(at))));
                sums.clear();
            }
            Ok(matrix)
        };
        let threads = rayon::current_num_threads();
        if size <= PARALLEL_ENTRIES || threads == 1 {
            return part(0..rows, size).map(Self::trimmed);
        }
        // The first part has room for the others.
        let parts = even_ranges((0..rows).map(terms), size.div_ceil(threads)).into_par_iter();
        let parts = parts
            .enumerate()
            .map(|(at, range)| part(range, if at == 0 { size } else { size / threads }));
        let parts = parts.collect::<Result<Vec<_>>>()?.into_iter();
        Ok(parts.reduce(Self::joined).unwrap_or_default().trimmed())
    }

    /// The square matrix on some rows alone. `place` gives an index's position among them, or any
    /// larger number.
    pub fn within(&self, rows: &[u32], place: impl Fn(u32) -> u32) -> Self {
        let mut part = Self::with_capacity(rows.len(), 0);
        let room = rows.iter().map(|&row| self.range(row as usize).len().min(rows.len()));
        part.items.resize(room.sum::<usize>() + 1, Entry::default());
        let mut len = 0;
        for &row in rows {
            for item in &self[row as usize] {
                let at = place(item.index);
                part.items[len] = entry(at, item.value);
                len += usize::from((at as usize) < rows.len());
            }
            part.offsets.push(len);
        }
        part.items.truncate(len);
        part
    }

    /// Reads both ends of a row, to warm the cache.
    #[inline(always)]
    pub fn touch_row(&self, row: usize) -> u64 {
        let range = self.range(row);
        let index = |at: usize| self.items.get(at).map_or(0, |entry| entry.index);
        u64::from(index(range.start) ^ index(range.end))
    }

    /// Every entry with its row.
    pub fn entries(&self) -> impl Iterator<Item = (u32, Entry)> + Clone {
        self.iter().zip(0..).flat_map(|(items, row)| items.iter().map(move |&item| (row, item)))
    }

    pub fn transposed(&self, columns: usize) -> Self {
        Self::group(columns, self.entries().map(|(row, item)| (item.index, entry(row, item.value))))
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.offsets[..]) + size_of_val(&self.items[..])
    }
}

/// Cuts a list into ranges whose sizes sum to about `share` each.
fn even_ranges(sizes: impl Iterator<Item = usize>, share: usize) -> Vec<Range<usize>> {
    let (mut ranges, mut sum) = (Vec::<Range<usize>>::new(), 0);
    for (at, size) in sizes.enumerate() {
        let full = sum + size / 2 > ranges.len() * share;
        match ranges.last_mut() {
            Some(last) if !full => last.end += 1,
            _ => ranges.push(at..at + 1),
        }
        sum += size;
    }
    ranges
}

/// Marks an index that has no sum yet. Adding anything but itself to it gives another value.
const UNSEEN: f64 = -0.0;

/// Sums values by index in a dense array, and remembers which indices it has met.
///
/// [`ROOT`](crate::modules::ROOT), which is also [`NONE`], is an index like any other.
#[derive(Debug, Clone, Default)]
pub(crate) struct Accumulator {
    sums: Vec<f64>,
    /// One slot longer than `sums`, so that `extend` may always write.
    met: Vec<u32>,
    len: usize,
}

impl Accumulator {
    pub fn new(size: usize) -> Self {
        Self { sums: vec![UNSEEN; size + 1], met: vec![0; size + 2], len: 0 }
    }

    /// Takes no memory unless it is `needed`.
    pub fn when(needed: bool, size: usize) -> Self {
        if needed { Self::new(size) } else { Self::default() }
    }

    #[inline(always)]
    pub fn add(&mut self, index: u32, value: f64) {
        self.extend([entry(index, value)]);
    }

    /// Whether an index is new is a coin toss to the processor, so this does not branch on it.
    #[inline(always)]
    pub fn extend(&mut self, entries: impl IntoIterator<Item = Entry>) {
        let (sums, met, mut len) = (&mut self.sums[..], &mut self.met[..], self.len);
        for Entry { index, value } in entries {
            let sum = &mut sums[rank(index) as usize];
            met[len] = index;
            len += usize::from(sum.to_bits() == UNSEEN.to_bits());
            // Adding 0 turns a value of -0 into 0.
            *sum += value + 0.0;
        }
        self.len = len;
    }

    #[inline(always)]
    pub fn get(&self, index: u32) -> f64 {
        self.sums[rank(index) as usize]
    }

    #[inline(always)]
    pub fn has(&self, index: u32) -> bool {
        self.get(index).to_bits() != UNSEEN.to_bits()
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The indices met, in order of first appearance.
    #[inline(always)]
    pub fn indices(&self) -> &[u32] {
        &self.met[..self.len]
    }

    /// Hands over each sum, in order of first appearance, and forgets it.
    #[inline(always)]
    pub fn drain(&mut self, mut visit: impl FnMut(Entry)) {
        for &index in &self.met[..std::mem::take(&mut self.len)] {
            visit(entry(index, std::mem::replace(&mut self.sums[rank(index) as usize], UNSEEN)));
        }
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.drain(|_| ());
    }
}
