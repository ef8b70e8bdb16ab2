//! Standing queues.

use numpy::IntoPyArray;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use spanlife_core::queue::Queue;

use crate::convert::{from_spec, raise};

#[pyfunction]
fn stand_queues<'py>(
    queue: &Bound<'py, PyAny>,
    seed: u64,
    first: u64,
    count: u32,
) -> PyResult<Bound<'py, PyDict>> {
    let py = queue.py();
    let queue: Queue = from_spec(queue)?;
    let standing = py.detach(|| queue.stand(seed, first, count));
    let (standing, out) = (standing.map_err(raise)?, PyDict::new(py));
    macro_rules! put {
        ($($name:ident)+) => {
            $(out.set_item(stringify!($name), standing.$name.into_pyarray(py))?;)+
        };
    }
    put!(queue zone kind weight_z length_z weight unit front length gap behind share);
    Ok(out)
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(stand_queues, module)?)
}
