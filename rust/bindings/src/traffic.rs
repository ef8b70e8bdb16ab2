//! The traffic generator.

use pyo3::prelude::*;
use pyo3::types::PyDict;
use spanlife_core::traffic::{BLOCK, Draws, Model};

use crate::columns::columns_out;
use crate::convert::{Watch, from_spec};

#[pyfunction]
#[pyo3(signature = (model, first = 0))]
fn generate<'py>(model: &Bound<'py, PyAny>, first: u64) -> PyResult<Bound<'py, PyDict>> {
    let (py, mut watch) = (model.py(), Watch::default());
    let model: Model = from_spec(model)?;
    let columns = py.detach(|| model.generate(first, || watch.go_on(|_| Ok(()))));
    columns_out(py, watch.outcome(columns)?)
}

#[pyfunction]
fn traffic_draws(stream: &Bound<'_, PyAny>, count: usize) -> PyResult<Vec<f64>> {
    Ok(from_spec::<Draws>(stream)?.first(count))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("BLOCK", BLOCK)?;
    module.add_function(wrap_pyfunction!(generate, module)?)?;
    module.add_function(wrap_pyfunction!(traffic_draws, module)?)
}
