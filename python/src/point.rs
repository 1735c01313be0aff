//! What a model is like at one point.

use pyo3::prelude::*;
use surebound::trusted::number::Interval;

use crate::model::Model;
use crate::number::operand;
use crate::value_error;

/// About the duals and the reduced costs at `point`.
#[pyfunction]
pub fn multipliers(model: &Bound<'_, Model>, point: Vec<f64>) -> PyResult<Option<(Vec<f64>, Vec<f64>)>> {
    let (py, model) = (model.py(), Model::share(model)?);
    if point.len() != model.vars().len() {
        return Err(value_error("the point needs a value for each variable"));
    }
    Ok(py.detach(|| surebound::tools::multipliers::at(&model, point)).map(|rates| (rates.duals, rates.reduced_costs)))
}

/// For each of `boxes`, the ends of an interval around each of `expressions`; `None` where one may be undefined.
#[pyfunction]
#[allow(clippy::type_complexity, reason = "these are Python's lists and tuples")]
pub fn values_over(
    model: &Bound<'_, Model>,
    expressions: Vec<Bound<'_, PyAny>>,
    boxes: Vec<Vec<(f64, f64)>>,
) -> PyResult<Vec<Vec<Option<(f64, f64)>>>> {
    let (model, expressions) = (Model::share(model)?, expressions.iter().map(operand).collect::<PyResult<Vec<_>>>()?);
    let boxes: Vec<Vec<Interval>> =
        boxes.into_iter().map(|ends| ends.into_iter().map(|(lo, hi)| Interval::new(lo, hi)).collect()).collect();
    let values = surebound::tools::enclosures::of(&model, &expressions, &boxes).map_err(value_error)?;
    Ok(values.into_iter().map(|values| values.into_iter().map(|value| value.map(Interval::ends)).collect()).collect())
}
