//! Columns of vehicles to and from dicts of arrays.

use numpy::{IntoPyArray, PyReadonlyArray1};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use spanlife_core::traffic::Columns;

macro_rules! columns {
    ($($field:ident: $kind:ty),+) => {
        #[derive(FromPyObject)]
        #[pyo3(from_item_all)]
        pub struct ColumnsIn<'py> {
            $($field: PyReadonlyArray1<'py, $kind>),+
        }

        impl ColumnsIn<'_> {
            pub fn view(&self) -> PyResult<Columns<'_>> {
                Ok(Columns { $($field: self.$field.as_slice()?.into()),+ })
            }
        }

        pub fn columns_out<'py>(py: Python<'py>, columns: Columns) -> PyResult<Bound<'py, PyDict>> {
            let dict = PyDict::new(py);
            $(dict.set_item(stringify!($field), columns.$field.into_owned().into_pyarray(py))?;)+
            Ok(dict)
        }
    };
}

columns!(
    time: f64, speed: f64, length: f64, overhang: f64, lateral: f64, track: f64, slot: i64,
    direction: i64, class: i64, row: i64, axle_count: i64, loads: f64, spacings: f64
);
