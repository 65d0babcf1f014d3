//! Runs work off the calling thread, and turns its errors into exceptions.

use std::sync::Mutex;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use eddies::{Control, Error};
use pyo3::exceptions::{PyKeyboardInterrupt, PyMemoryError, PyRuntimeError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

pyo3::import_exception!(eddies._errors, InputError);
pyo3::import_exception!(eddies._errors, TooLargeError);

const POLL: Duration = Duration::from_millis(50);

pub fn exception(error: Error) -> PyErr {
    match error {
        Error::Input(message) => InputError::new_err(message),
        Error::TooLarge(message) => TooLargeError::new_err(message),
        Error::OutOfMemory(message) => PyMemoryError::new_err(message),
        Error::Cancelled => PyKeyboardInterrupt::new_err(()),
        other => PyRuntimeError::new_err(other.to_string()),
    }
}

/// How to run one call: its thread count, a function that hears of its progress, and a dictionary
/// that gets the seconds of each phase.
#[pyclass(frozen, module = "eddies._core")]
#[derive(Default)]
pub struct Job {
    threads: Option<usize>,
    progress: Option<Py<PyAny>>,
    timers: Option<Py<PyDict>>,
}

#[pymethods]
impl Job {
    #[new]
    #[pyo3(signature = (threads=None, progress=None, timers=None))]
    fn new(
        threads: Option<usize>,
        progress: Option<Py<PyAny>>,
        timers: Option<Py<PyDict>>,
    ) -> Self {
        Self { threads, progress, timers }
    }
}

impl Job {
    /// Runs `work` with the GIL released. A signal, or an exception from the progress function,
    /// cancels it and is raised once it has stopped.
    pub fn run<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Control) -> eddies::Result<T> + Send,
    ) -> PyResult<T> {
        let control = self.threads.map_or_else(Control::new, |n| Control::new().threads(n));
        let control = &if self.timers.is_some() { control.with_timers() } else { control };
        let (finished, receiver) = channel::<()>();
        let receiver = Mutex::new(receiver);
        let still_running = || {
            let waited = receiver.lock().map(|receiver| receiver.recv_timeout(POLL));
            matches!(waited, Ok(Err(RecvTimeoutError::Timeout)))
        };
        std::thread::scope(|scope| {
            let worker = std::thread::Builder::new().spawn_scoped(scope, move || {
                let _closes_on_return = finished;
                work(control)
            })?;
            let mut watched = Ok(());
            while watched.is_ok() && py.detach(still_running) {
                watched = py.check_signals().and_then(|()| self.report(py, control));
            }
            if watched.is_err() {
                control.cancel();
            }
            let outcome = py.detach(|| worker.join());
            watched?;
            let outcome = outcome.map_err(|_| {
                PyRuntimeError::new_err("eddies hit an internal error; please report it")
            })?;
            let value = outcome.map_err(exception)?;
            self.report(py, control)?;
            if let Some(timers) = &self.timers {
                timers.call_method1(py, "update", (control.timers(),))?;
            }
            Ok(value)
        })
    }

    fn report(&self, py: Python<'_>, control: &Control) -> PyResult<()> {
        if let Some(progress) = &self.progress {
            progress.call1(py, (control.estimated_progress(),))?;
        }
        Ok(())
    }
}
