//! Conversions that every binding shares.

use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;
use serde::de::DeserializeOwned;
use spanlife_core::Error;

pyo3::import_exception!(spanlife.errors, InputError);
pyo3::import_exception!(spanlife.errors, LimitError);

pub type FloatsIn<'py> = PyReadonlyArray1<'py, f64>;
pub type FloatsOut<'py> = Bound<'py, PyArray1<f64>>;

/// The Python exception for a kernel's error.
pub fn raise(error: Error) -> PyErr {
    match error {
        Error::Input(text) => InputError::new_err(text),
        Error::Limit(text) => LimitError::new_err(text),
        Error::Stopped => PyKeyboardInterrupt::new_err(()),
    }
}

/// A kernel's input from its description in plain dicts, lists and numbers.
pub fn from_spec<T: DeserializeOwned>(spec: &Bound<'_, PyAny>) -> PyResult<T> {
    pythonize::depythonize(spec).map_err(|error| InputError::new_err(error.to_string()))
}

/// Lets Python act on Ctrl-C, and hear of progress, while a kernel runs without the GIL.
#[derive(Default)]
pub struct Watch(Option<PyErr>);

impl Watch {
    /// Runs signal handlers and then `report`. False if either raised.
    pub fn go_on(&mut self, report: impl FnOnce(Python<'_>) -> PyResult<()>) -> bool {
        self.0 = Python::attach(|py| py.check_signals().and_then(|()| report(py))).err();
        self.0.is_none()
    }

    /// The kernel's result, or the exception that stopped it.
    pub fn outcome<T>(self, result: spanlife_core::Result<T>) -> PyResult<T> {
        self.0.map_or(result.map_err(raise), Err)
    }
}
