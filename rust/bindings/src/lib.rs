//! `spanlife._core`: convert, release the GIL, call, map errors. No numerics live here.

use pyo3::prelude::*;

mod convert;
mod law;
mod sampling;

#[pymodule]
fn _core(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    law::register(module)?;
    sampling::register(module)?;
    Ok(())
}
