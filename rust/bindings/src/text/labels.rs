//! Numbers the labels of a text in order of first appearance.

use std::borrow::Cow;

use pyo3::prelude::*;
use pyo3::types::PyList;
use rustc_hash::FxHashMap;

/// Longer numbers stay text, so that every integer label fits a 64-bit column.
const MAX_DIGITS: usize = 18;

/// Integers are kept apart because looking one up needs no second visit to the text.
#[derive(Default)]
pub struct Labels<'a> {
    integers: FxHashMap<i64, u32>,
    words: FxHashMap<Cow<'a, str>, u32>,
}

impl<'a> Labels<'a> {
    pub fn len(&self) -> usize {
        self.integers.len() + self.words.len()
    }

    pub fn id(&mut self, field: Cow<'a, str>) -> u32 {
        let next = self.len() as u32;
        match plain_integer(&field) {
            Some(integer) => *self.integers.entry(integer).or_insert(next),
            None => *self.words.entry(field).or_insert(next),
        }
    }

    /// The labels by id: integers if all of them are, else strings.
    pub fn into_list(self, py: Python<'_>) -> PyResult<Bound<'_, PyList>> {
        if self.words.is_empty() {
            return PyList::new(py, by_id(self.len(), self.integers));
        }
        let count = self.len();
        let spelled = self.integers.into_iter().map(|(n, id)| (Cow::Owned(n.to_string()), id));
        PyList::new(py, by_id(count, spelled.chain(self.words)))
    }
}

fn by_id<T: Clone + Default>(count: usize, entries: impl IntoIterator<Item = (T, u32)>) -> Vec<T> {
    let mut values = vec![T::default(); count];
    for (value, id) in entries {
        values[id as usize] = value;
    }
    values
}

/// The integer that prints as exactly this field, which rules out `007`, `+7` and `-0`.
fn plain_integer(field: &str) -> Option<i64> {
    let digits = field.strip_prefix('-').unwrap_or(field).as_bytes();
    let plain = field == "0" || matches!(digits.first(), Some(b'1'..=b'9'));
    if plain && digits.len() <= MAX_DIGITS { field.parse().ok() } else { None }
}
