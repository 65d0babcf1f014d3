//! `eddies._core.text`: the readers' hot loops. Each call is one pass over a text.

mod labels;
mod rows;

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyList;

use crate::job::{InputError, TooLargeError};
use labels::{Key, Labels, NONE};
use rows::{Rows, Syntax};

/// Rows to read between two looks for a signal.
const BATCH: usize = 1 << 16;

/// Labels to look up in one go, so that their cache misses overlap.
const LOOKUPS: usize = 256;

type Array<'py, T> = Bound<'py, PyArray1<T>>;

/// The rows of fields in a stretch of UTF-8 text.
#[pyclass(frozen, module = "eddies._core.text")]
struct Fields {
    data: PyBackedBytes,
    start: usize,
    end: usize,
    syntax: Syntax,
}

impl Fields {
    /// Shows `visit` each row and where it starts, until it returns false.
    fn scan<'a>(
        &'a self,
        py: Python<'_>,
        mut visit: impl FnMut(&mut Rows<'a>, usize) -> bool + Send,
    ) -> PyResult<Rows<'a>> {
        let bytes = self.data.get(self.start..self.end);
        let text = py.detach(|| bytes.and_then(|bytes| str::from_utf8(bytes).ok()));
        let text = text.ok_or_else(|| InputError::new_err("the text is not UTF-8"))?;
        let mut rows = Rows::new(text, self.syntax);
        let mut step = || rows.advance().is_some_and(|at| visit(&mut rows, self.start + at));
        while py.detach(|| (0..BATCH).all(|_| step())) {
            py.check_signals()?;
        }
        Ok(rows)
    }
}

fn label_list<'py>(py: Python<'py>, labels: Labels<'_>) -> PyResult<Bound<'py, PyList>> {
    if labels.len() >= NONE as usize {
        return Err(TooLargeError::new_err("there are more than 2^32 distinct labels"));
    }
    labels.into_list(py)
}

#[pymethods]
impl Fields {
    #[new]
    fn new(
        data: PyBackedBytes,
        start: usize,
        end: usize,
        separator: Option<char>,
        hashtags: bool,
    ) -> PyResult<Self> {
        if separator.is_some_and(|c| !c.is_ascii() || matches!(c, '"' | '\n')) {
            return Err(InputError::new_err("separator must be one ASCII character, not a quote"));
        }
        let syntax = Syntax { separator: separator.map(|c| c as u8), hashtags };
        Ok(Self { data, start, end, syntax })
    }

    fn rows(
        &self,
        py: Python<'_>,
        first: usize,
        count: usize,
    ) -> PyResult<Vec<(usize, Vec<String>)>> {
        let (mut found, mut passed) = (Vec::new(), 0);
        self.scan(py, |rows, at| {
            if passed >= first && found.len() < count {
                found.push((at, rows.fields.iter().map(|field| field.to_string()).collect()));
            }
            passed += 1;
            found.len() < count
        })?;
        Ok(found)
    }

    fn survey<'py>(&self, py: Python<'py>) -> PyResult<(Array<'py, u32>, usize, Option<usize>)> {
        let mut widths = Vec::new();
        let rows = self.scan(py, |rows, _| {
            widths.push(rows.fields.len() as u32);
            true
        })?;
        Ok((widths.into_pyarray(py), rows.comments, rows.open_quote.map(|at| self.start + at)))
    }

    fn labels<'py>(
        &self,
        py: Python<'py>,
        columns: Vec<isize>,
    ) -> PyResult<(Bound<'py, PyList>, Vec<Array<'py, u32>>)> {
        let mut labels = Labels::default();
        let mut ids = vec![Vec::new(); columns.len()];
        let mut look_up = |fields: &mut Vec<Option<_>>| {
            for (field, column) in fields.drain(..).zip((0..ids.len()).cycle()) {
                ids[column].push(field.map_or(NONE, |field| labels.id(field)));
            }
        };
        let mut fields = Vec::new();
        self.scan(py, |rows, _| {
            fields.extend(columns.iter().map(|&column| rows.field(column).cloned().map(Key::of)));
            if fields.len() >= LOOKUPS {
                look_up(&mut fields);
            }
            true
        })?;
        look_up(&mut fields);
        Ok((label_list(py, labels)?, ids.into_iter().map(|ids| ids.into_pyarray(py)).collect()))
    }

    fn members<'py>(
        &self,
        py: Python<'py>,
        front: usize,
        back: usize,
    ) -> PyResult<(Bound<'py, PyList>, Array<'py, u32>, Array<'py, u32>)> {
        let mut labels = Labels::default();
        let (mut ids, mut sizes) = (Vec::new(), Vec::new());
        self.scan(py, |rows, _| {
            let (before, end) = (ids.len(), rows.fields.len().saturating_sub(back));
            let fields = rows.fields.drain(..end).skip(front).filter(|field| !field.is_empty());
            ids.extend(fields.map(|field| labels.id(Key::of(field))));
            sizes.push((ids.len() - before) as u32);
            true
        })?;
        Ok((label_list(py, labels)?, ids.into_pyarray(py), sizes.into_pyarray(py)))
    }

    fn numbers<'py>(&self, py: Python<'py>, column: isize) -> PyResult<Option<Array<'py, f64>>> {
        let (mut values, mut plain) = (Vec::new(), true);
        self.scan(py, |rows, _| {
            let parsed = |field: &str| field.parse().ok().filter(|value: &f64| value.is_finite());
            let value = rows.field(column).map_or(Some(f64::NAN), |field| parsed(field));
            values.extend(value);
            plain = value.is_some();
            plain
        })?;
        Ok(plain.then(|| values.into_pyarray(py)))
    }
}

/// Numbers the integers of an array, which arrives in parts, in order of first appearance.
#[pyclass(module = "eddies._core.text")]
struct Integers(Labels<'static>);

#[pymethods]
impl Integers {
    #[new]
    fn new() -> Self {
        Self(Labels::default())
    }

    fn ids<'py>(&mut self, values: PyReadonlyArray1<'py, i64>) -> PyResult<Array<'py, u32>> {
        let ids: Vec<_> = values.as_slice()?.iter().map(|&n| self.0.integer_id(n)).collect();
        Ok(ids.into_pyarray(values.py()))
    }

    fn labels<'py>(&mut self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        label_list(py, std::mem::take(&mut self.0))
    }
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<Integers>()?;
    module.add_class::<Fields>()
}
