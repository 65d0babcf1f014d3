//! Options, which cross by name. The crate knows each one, and this module knows none.

use eddies::internal::{Named, Value};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyString, PyTuple};

/// A dictionary of options. One that is `None` keeps its default.
pub struct Options(Vec<(String, Value)>);

impl Options {
    pub fn build<T: Named>(&self) -> eddies::Result<T> {
        T::of(&self.0)
    }
}

impl<'py> FromPyObject<'_, 'py> for Options {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let option = |(name, value): (Bound<'py, PyAny>, Bound<'py, PyAny>)| {
            let value = if value.is_instance_of::<PyBool>() {
                Value::Flag(value.extract()?)
            } else if value.is_instance_of::<PyString>() {
                Value::Text(value.extract()?)
            } else if value.is_instance_of::<PyTuple>() {
                let (a, b): (Option<f64>, Option<f64>) = value.extract()?;
                Value::Pair(a.unwrap_or(f64::INFINITY), b.unwrap_or(f64::INFINITY))
            } else {
                Value::Number(value.extract()?)
            };
            Ok((name.extract()?, value))
        };
        let given = object.cast::<PyDict>()?.iter().filter(|(_, value)| !value.is_none());
        given.map(option).collect::<PyResult<_>>().map(Self)
    }
}
