//! `surebound._native`. The Python package beside it adds keywords, defaults and result classes.

mod audit;
mod campaign;
mod certificate;
mod expr;
mod model;
mod names;
mod number;
mod point;
mod roots;
mod solve;
mod tools;
mod worker;

use std::ffi::OsString;
use std::fmt::Display;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

fn value_error(error: impl Display) -> PyErr {
    PyValueError::new_err(error.to_string())
}

/// Runs the `surebound` command, and returns its exit code.
#[pyfunction]
fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    surebound::cli::cluster::provide(campaign::solve_for_command);
    py.detach(|| surebound::cli::run(arguments))
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<campaign::Campaign>()?;
    module.add_function(wrap_pyfunction!(campaign::search_piece, module)?)?;
    module.add_class::<expr::Constraint>()?;
    module.add_class::<expr::Expr>()?;
    module.add_class::<expr::Var>()?;
    module.add_class::<model::Model>()?;
    module.add_function(wrap_pyfunction!(expr::either, module)?)?;
    module.add_function(wrap_pyfunction!(expr::if_else, module)?)?;
    module.add_function(wrap_pyfunction!(expr::piecewise, module)?)?;
    module.add_function(wrap_pyfunction!(audit::audit, module)?)?;
    module.add_function(wrap_pyfunction!(certificate::check, module)?)?;
    module.add_function(wrap_pyfunction!(point::multipliers, module)?)?;
    module.add_function(wrap_pyfunction!(point::values_over, module)?)?;
    module.add_function(wrap_pyfunction!(roots::roots, module)?)?;
    module.add_function(wrap_pyfunction!(tools::bound, module)?)?;
    module.add_function(wrap_pyfunction!(tools::enclose, module)?)?;
    module.add_function(wrap_pyfunction!(tools::verify, module)?)?;
    module.add_function(wrap_pyfunction!(command, module)?)
}
