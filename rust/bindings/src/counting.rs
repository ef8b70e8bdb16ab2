//! Cycle counting.

use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;
use spanlife_core::counting::{Counter, Cycles};

use crate::convert::{FloatsIn, FloatsOut, InputError, from_spec};

/// Counts `signal` after `residue`: ranges, means, the counts of the last cycles, which come from
/// the residue if there is a `rule` for it, and the new residue.
#[pyfunction]
#[pyo3(signature = (residue, signal, gate, rule, offset=0, portable=false))]
fn count<'py>(
    residue: FloatsIn<'py>,
    signal: FloatsIn<'py>,
    gate: f64,
    rule: &Bound<'py, PyAny>,
    offset: usize,
    portable: bool,
) -> PyResult<(
    FloatsOut<'py>,
    FloatsOut<'py>,
    FloatsOut<'py>,
    FloatsOut<'py>,
)> {
    let (py, signal) = (rule.py(), signal.as_slice()?);
    let (mut counter, mut cycles) = (Counter::new(residue.as_slice()?, gate), Cycles::default());
    py.detach(|| counter.feed(signal, &mut cycles, portable))
        .map_err(|index| {
            let (value, index) = (signal[index], index + offset);
            InputError::new_err(format!(
                "signal[{index}] is {value:?}; it must be finite and within 1e300"
            ))
        })?;
    let counts =
        from_spec::<Option<_>>(rule)?.map_or(Vec::new(), |rule| counter.finish(rule, &mut cycles));
    let [ranges, means, counts] = [cycles.ranges, cycles.means, counts].map(|v| v.into_pyarray(py));
    Ok((
        ranges,
        means,
        counts,
        PyArray1::from_slice(py, counter.residue()),
    ))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(count, module)?)
}
