//! Sparse vectors and matrices.

use crate::cache::mixed;
use crate::modules::rank;
use crate::rows::Rows;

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

    /// It works [in parallel](Self::group_in_parallel).
    pub fn transposed(&self, columns: usize) -> Self {
        Self::group_in_parallel(
            columns,
            self.entries().map(|(row, item)| (item.index, entry(row, item.value))),
        )
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.offsets[..]) + size_of_val(&self.items[..])
    }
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

    #[inline(always)]
    pub fn extend(&mut self, entries: impl IntoIterator<Item = Entry>) {
        let mut adder = self.adder();
        for Entry { index, value } in entries {
            adder.add(index, value);
        }
    }

    #[inline(always)]
    pub fn adder(&mut self) -> Adder<'_> {
        Adder { sums: &mut self.sums, met: &mut self.met, len: self.len, final_len: &mut self.len }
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

    /// Forgets the first sum, and [drains](Self::drain) the others into as many `places`.
    #[inline(always)]
    pub fn drain_but_first<P>(
        &mut self,
        places: impl Iterator<Item = P>,
        mut visit: impl FnMut(Entry, P),
    ) {
        let (met, sums) = (&self.met[..std::mem::take(&mut self.len)], &mut self.sums[..]);
        sums[rank(met[0]) as usize] = UNSEEN;
        for (&index, place) in met[1..].iter().zip(places) {
            visit(entry(index, std::mem::replace(&mut sums[rank(index) as usize], UNSEEN)), place);
        }
    }

    /// Forgets all sums, and makes room for indices below `size`.
    #[inline(always)]
    pub fn reset(&mut self, size: usize) {
        if self.sums.len() > size { self.clear() } else { *self = Self::new(size) }
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.drain(|_| ());
    }
}

/// Adds to an [`Accumulator`], with its count in a register.
pub(crate) struct Adder<'a> {
    sums: &'a mut [f64],
    met: &'a mut [u32],
    len: usize,
    final_len: &'a mut usize,
}

impl Adder<'_> {
    /// Whether an index is new is a coin toss to the processor, so this does not branch on it.
    #[inline(always)]
    pub fn add(&mut self, index: u32, value: f64) {
        let sum = &mut self.sums[rank(index) as usize];
        self.met[self.len] = index;
        self.len += usize::from(sum.to_bits() == UNSEEN.to_bits());
        // Adding 0 turns a value of -0 into 0.
        *sum += value + 0.0;
    }
}

impl Drop for Adder<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        *self.final_len = self.len;
    }
}
