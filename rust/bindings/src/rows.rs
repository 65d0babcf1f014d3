//! Hands lists of lists to Python as two flat arrays.

use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;

pub type Vector<'py, T> = Bound<'py, PyArray1<T>>;
/// `(offsets, items)`: row `i` is `items[offsets[i]..offsets[i + 1]]`.
pub type Rows<'py> = (Vector<'py, i64>, Vector<'py, u32>);

pub fn flatten<'py, 'a>(py: Python<'py>, rows: impl Iterator<Item = &'a [u32]>) -> Rows<'py> {
    let (mut offsets, mut items) = (vec![0], Vec::new());
    for row in rows {
        items.extend_from_slice(row);
        offsets.push(items.len() as i64);
    }
    (offsets.into_pyarray(py), items.into_pyarray(py))
}
