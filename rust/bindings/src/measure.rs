//! `eddies._core.measure`.

use eddies::{Error, Time, Windows};
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;

use crate::arrays::{Array, copy};
use crate::job::exception;

#[derive(FromPyObject)]
enum Times<'py> {
    Whole(Array<'py, i64>),
    Real(Array<'py, f64>),
}

fn time(name: &str, number: &Bound<'_, PyAny>) -> PyResult<Time> {
    let time = number.extract().map(Time::Whole).or_else(|_| number.extract().map(Time::Real));
    time.map_err(|_| exception(Error::Input(format!("{name} must be a number below 1e308"))))
}

#[pyfunction]
#[pyo3(signature = (times, window, start=None))]
fn windows<'py>(
    py: Python<'py>,
    times: Times<'py>,
    window: &Bound<'py, PyAny>,
    start: Option<&Bound<'py, PyAny>>,
) -> PyResult<Bound<'py, PyArray1<i64>>> {
    let mut windows = Windows::new(time("window", window)?);
    if let Some(start) = start {
        windows = windows.start(time("start", start)?);
    }
    let numbers = match times {
        Times::Whole(times) => windows.numbers(&copy(&times)),
        Times::Real(times) => windows.numbers(&copy(&times)),
    };
    Ok(numbers.map_err(exception)?.into_pyarray(py))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(windows, module)?)
}
