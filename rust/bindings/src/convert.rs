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
