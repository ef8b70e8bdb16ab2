//! The traffic generator.

use pyo3::prelude::*;
use pyo3::types::PyDict;
use spanlife_core::traffic::{BLOCK, Model};

use crate::columns::columns_out;
use crate::convert::{Watch, from_spec, raise};

#[pyfunction]
fn generate<'py>(model: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyDict>> {
    let (py, mut watch) = (model.py(), Watch::default());
    let model: Model = from_spec(model)?;
    let columns = py.detach(|| model.generate(|| watch.go_on(|_| Ok(()))));
    columns_out(py, watch.outcome(columns)?)
}

#[pyfunction]
fn traffic_draws<'py>(
    model: &Bound<'py, PyAny>,
    slot: usize,
    block: u64,
    count: usize,
) -> PyResult<Bound<'py, PyAny>> {
    let draws = from_spec::<Model>(model)?
        .draws(slot, block, count)
        .map_err(raise)?;
    Ok(pythonize::pythonize(model.py(), &draws)?)
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("BLOCK", BLOCK)?;
    module.add_function(wrap_pyfunction!(generate, module)?)?;
    module.add_function(wrap_pyfunction!(traffic_draws, module)?)
}
