//! Numbers the labels of a text in order of first appearance.

use std::borrow::Cow;

use pyo3::prelude::*;
use pyo3::types::PyList;
use rustc_hash::FxHashMap;

/// Longer numbers stay text, so that every integer label fits a 64-bit column.
const MAX_DIGITS: usize = 18;

/// Integers below this index a table, which stays in the cache where a hash map would not.
const TABLE_LIMIT: usize = 1 << 24;

/// A word of up to 23 bytes, then its length. Comparing it needs no second visit to the text.
/// As a tuple it is hashed and compared in registers, over twice as fast as an array of bytes.
type Short = (u64, u64, u64);

/// Stands for "no id".
pub const NONE: u32 = u32::MAX;

/// A field in the form by which it is looked up.
pub enum Key<'a> {
    Integer(i64),
    Short(Short),
    Long(Cow<'a, str>),
}

impl<'a> Key<'a> {
    pub fn of(field: Cow<'a, str>) -> Self {
        let integer = plain_integer(&field).map(Self::Integer);
        integer.or_else(|| shortened(&field).map(Self::Short)).unwrap_or(Self::Long(field))
    }
}

#[derive(Default)]
pub struct Labels<'a> {
    len: usize,
    small: Vec<u32>,
    large: FxHashMap<i64, u32>,
    short: FxHashMap<Short, u32>,
    long: FxHashMap<Cow<'a, str>, u32>,
}

impl<'a> Labels<'a> {
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn id(&mut self, key: Key<'a>) -> u32 {
        let id = match key {
            Key::Integer(integer) => return self.integer_id(integer),
            Key::Short(word) => self.short.entry(word).or_insert(NONE),
            Key::Long(word) => self.long.entry(word).or_insert(NONE),
        };
        assigned(id, &mut self.len)
    }

    #[inline]
    pub fn integer_id(&mut self, integer: i64) -> u32 {
        let id = if (0..TABLE_LIMIT as i64).contains(&integer) {
            let index = integer as usize;
            if index >= self.small.len() {
                self.small.resize(index + 1, NONE);
            }
            &mut self.small[index]
        } else {
            self.large.entry(integer).or_insert(NONE)
        };
        assigned(id, &mut self.len)
    }

    /// The labels by id: integers if all of them are, else strings.
    pub fn into_list(self, py: Python<'_>) -> PyResult<Bound<'_, PyList>> {
        let integers = (0..).zip(self.small).filter(|&(_, id)| id != NONE).chain(self.large);
        if self.short.is_empty() && self.long.is_empty() {
            return PyList::new(py, by_id(self.len, integers));
        }
        let spelled = integers.map(|(n, id)| (Cow::Owned(n.to_string()), id));
        let short = self.short.into_iter().map(|(word, id)| (Cow::Owned(spelling(word)), id));
        PyList::new(py, by_id(self.len, spelled.chain(short).chain(self.long)))
    }
}

fn shortened(word: &str) -> Option<Short> {
    let mut parts = [[0; 8]; 3];
    let (len, bytes) = parts.as_flattened_mut().split_last_mut()?;
    bytes.get_mut(..word.len())?.copy_from_slice(word.as_bytes());
    *len = word.len() as u8;
    Some(parts.map(u64::from_le_bytes).into())
}

fn spelling(word: Short) -> String {
    let parts = <[u64; 3]>::from(word).map(u64::to_le_bytes);
    String::from_utf8_lossy(&parts.as_flattened()[..usize::from(parts[2][7])]).into_owned()
}

/// The id in a slot, which takes the next one if it has none.
fn assigned(id: &mut u32, count: &mut usize) -> u32 {
    if *id == NONE {
        *id = *count as u32;
        *count += 1;
    }
    *id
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
