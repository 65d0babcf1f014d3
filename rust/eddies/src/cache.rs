//! Reading from arrays that are too large for the processor's cache.
//!
//! A loop that branches on what it reads, or writes where that says, waits for memory at each step.
//! A loop that only reads waits once for many steps. So it pays to read everything twice.

/// Arrays with more items than this are slow to read at random.
pub(crate) const CACHED_ITEMS: usize = 1 << 18;

/// How many steps of a loop are read for at once.
pub(crate) const BATCH: usize = 32;

/// Mixes values, so that reading them is not optimised away.
#[inline(always)]
pub(crate) fn mixed<T: Into<u64>>(values: impl IntoIterator<Item = T>) -> u64 {
    values.into_iter().fold(0, |all, value| all ^ value.into())
}

/// Reads values that lie at random among `span` items, only to bring them into the cache.
#[inline(always)]
pub(crate) fn warm(span: usize, values: impl Iterator<Item = u64>) {
    if span > CACHED_ITEMS {
        std::hint::black_box(mixed(values));
    }
}

pub(crate) trait ReadAhead: Iterator + Clone {
    /// The same steps, for each batch of which `touch` first [warms](warm) what they will read.
    #[inline(always)]
    fn ahead(
        self,
        span: usize,
        touch: impl Fn(Self::Item) -> u64 + Clone,
    ) -> impl Iterator<Item = Self::Item> + Clone {
        let mut ahead = self.clone();
        self.enumerate().map(move |(at, step)| {
            if at % BATCH == 0 {
                warm(span, ahead.by_ref().take(BATCH).map(&touch));
            }
            step
        })
    }
}

impl<I: Iterator + Clone> ReadAhead for I {}
