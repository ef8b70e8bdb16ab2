//! Probability laws.

use numpy::IntoPyArray;
use pyo3::prelude::*;
use spanlife_core::law::Law;

use crate::convert::{FloatsIn, FloatsOut, from_spec};

#[pyfunction]
fn law_sample<'py>(law: &Bound<'py, PyAny>, count: usize, seed: u64) -> PyResult<FloatsOut<'py>> {
    let py = law.py();
    let law: Law = from_spec(law)?;
    Ok(py.detach(|| law.sample(count, seed)).into_pyarray(py))
}

#[pyfunction]
fn law_at<'py>(law: &Bound<'py, PyAny>, z: FloatsIn<'py>) -> PyResult<FloatsOut<'py>> {
    let py = law.py();
    let (law, z): (Law, _) = (from_spec(law)?, z.as_slice()?);
    let values: Vec<f64> = py.detach(|| z.iter().map(|&z| law.at(z)).collect());
    Ok(values.into_pyarray(py))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(law_sample, module)?)?;
    module.add_function(wrap_pyfunction!(law_at, module)?)
}
