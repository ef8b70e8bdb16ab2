//! Random vectors and importance weights. Points are C-ordered arrays with a row per variable.

use numpy::{PyArray2, PyArrayMethods, PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::prelude::*;
use spanlife_core::sampling::{self, Gaussian, GaussianMixture, Source};

use crate::convert::{FloatsIn, InputError, from_spec, raise};

type PointsIn<'py> = PyReadonlyArray2<'py, f64>;
type PointsOut<'py> = Bound<'py, PyArray2<f64>>;
/// Mean, scale, directions and stretches.
type GaussianIn<'py> = (FloatsIn<'py>, FloatsIn<'py>, PointsIn<'py>, FloatsIn<'py>);

fn rows<'a>(points: &'a PointsIn<'_>) -> PyResult<&'a [f64]> {
    if !points.is_c_contiguous() {
        return Err(InputError::new_err("points must be in C order"));
    }
    Ok(points.as_slice()?)
}

/// A new array filled by `kernel`. NumPy allocates it: that is quicker, and fails without a panic.
fn filled<'py>(
    py: Python<'py>,
    shape: (usize, usize),
    kernel: impl FnOnce(&mut [f64]) -> spanlife_core::Result<()> + Send,
) -> PyResult<PointsOut<'py>> {
    let empty = py.import("numpy")?.call_method1("empty", (shape,))?;
    let array: PointsOut<'py> = empty.cast_into()?;
    let mut writer = array.try_readwrite()?;
    let out = writer.as_slice_mut()?;
    py.detach(|| kernel(out)).map_err(raise)?;
    Ok(array)
}

#[pyfunction]
fn standard_normals(
    py: Python<'_>,
    dimension: usize,
    count: usize,
    seed: u64,
    batch: u64,
    threads: usize,
) -> PyResult<PointsOut<'_>> {
    filled(py, (dimension, count), |out| {
        sampling::normals(Source { seed, batch }, dimension, threads, out)
    })
}

#[pyclass(frozen, module = "spanlife._core")]
struct Nataf {
    map: sampling::Nataf,
    variables: usize,
}

#[pymethods]
impl Nataf {
    #[new]
    fn new(laws: &Bound<'_, PyAny>, factor: PointsIn<'_>) -> PyResult<Self> {
        let laws: Vec<_> = from_spec(laws)?;
        let variables = laws.len();
        let map = sampling::Nataf::new(laws, rows(&factor)?).map_err(raise)?;
        Ok(Self { map, variables })
    }

    fn transform<'py>(&self, u: PointsIn<'py>, threads: usize) -> PyResult<PointsOut<'py>> {
        let (shape, points) = ((self.variables, u.shape()[1]), rows(&u)?);
        filled(u.py(), shape, |out| {
            self.map.transform(points, threads, out)
        })
    }

    fn sample<'py>(
        &self,
        py: Python<'py>,
        count: usize,
        seed: u64,
        batch: u64,
        threads: usize,
    ) -> PyResult<PointsOut<'py>> {
        filled(py, (self.variables, count), |out| {
            self.map.sample(Source { seed, batch }, threads, out)
        })
    }
}

fn mixture<'a>(parts: &'a [GaussianIn<'_>], shares: &[f64]) -> PyResult<GaussianMixture<'a>> {
    let mut gaussians = Vec::with_capacity(parts.len());
    for (mean, scale, directions, stretches) in parts {
        gaussians.push(Gaussian {
            mean: mean.as_slice()?,
            scale: scale.as_slice()?,
            directions: rows(directions)?,
            stretches: stretches.as_slice()?,
        });
    }
    GaussianMixture::new(&gaussians, shares).map_err(raise)
}

#[pyfunction]
fn mixture_log_ratios<'py>(
    parts: Vec<GaussianIn<'py>>,
    shares: FloatsIn<'py>,
    u: PointsIn<'py>,
    threads: usize,
) -> PyResult<PointsOut<'py>> {
    let (mixture, points) = (mixture(&parts, shares.as_slice()?)?, rows(&u)?);
    filled(u.py(), (parts.len(), u.shape()[1]), |out| {
        mixture.log_ratios(points, threads, out)
    })
}

#[pyfunction]
fn mixture_log_weights<'py>(
    parts: Vec<GaussianIn<'py>>,
    shares: FloatsIn<'py>,
    u: PointsIn<'py>,
    threads: usize,
) -> PyResult<Bound<'py, PyAny>> {
    let (mixture, points) = (mixture(&parts, shares.as_slice()?)?, rows(&u)?);
    let row = filled(u.py(), (1, u.shape()[1]), |out| {
        mixture.log_weights(points, threads, out)
    })?;
    row.get_item(0)
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<Nataf>()?;
    module.add_function(wrap_pyfunction!(standard_normals, module)?)?;
    module.add_function(wrap_pyfunction!(mixture_log_ratios, module)?)?;
    module.add_function(wrap_pyfunction!(mixture_log_weights, module)?)
}
