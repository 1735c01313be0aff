//! Python's numbers as exact operands.

use pyo3::exceptions::PyTypeError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyInt};
use surebound::trusted::number::Integer;
use surebound::{Bounds, Expr, Rational};

use crate::value_error;

/// `value` as an expression, or `None` if it is neither one nor a number.
pub fn try_operand(value: &Bound<'_, PyAny>) -> PyResult<Option<Expr>> {
    let py = value.py();
    if let Ok(float) = value.cast::<PyFloat>() {
        return Ok(Some(float.value().into()));
    }
    if let Ok(expression) = value.cast::<crate::expr::Expr>() {
        return Ok(Some(expression.get().0.clone()));
    }
    if value.is_instance_of::<PyInt>() {
        return Ok(Some(value.extract::<i64>().map(Expr::from).or_else(|_| fraction(value))?));
    }
    // `Fraction`, and NumPy's integers.
    if value.hasattr(intern!(py, "denominator"))? {
        return fraction(value).map(Some);
    }
    // A `Decimal` goes by its text, which bounds the size of the number.
    if value.hasattr(intern!(py, "as_tuple"))? && value.call_method0(intern!(py, "is_finite"))?.is_truthy()? {
        return Ok(Some(surebound::decimal(&value.str()?.to_cow()?)));
    }
    // NumPy's other floats, and a `Decimal` that is infinite or NaN.
    if value.hasattr(intern!(py, "as_integer_ratio"))? {
        return match value.call_method0(intern!(py, "as_integer_ratio")) {
            Ok(parts) => ratio(&parts.get_item(0)?, &parts.get_item(1)?).map(Some),
            Err(_) => Ok(Some(value.extract::<f64>()?.into())),
        };
    }
    Ok(None)
}

pub fn operand(value: &Bound<'_, PyAny>) -> PyResult<Expr> {
    let refusal = || PyTypeError::new_err(format!("expected a number or an expression, not {}", value.get_type()));
    try_operand(value)?.ok_or_else(refusal)
}

/// `None` leaves a side open.
pub fn bounds(lower: &Bound<'_, PyAny>, upper: &Bound<'_, PyAny>) -> PyResult<Bounds> {
    let end = |end: &Bound<'_, PyAny>, open: f64| if end.is_none() { Ok(open.into()) } else { operand(end) };
    Ok((end(lower, f64::NEG_INFINITY)?, end(upper, f64::INFINITY)?).into())
}

fn fraction(value: &Bound<'_, PyAny>) -> PyResult<Expr> {
    let py = value.py();
    ratio(&value.getattr(intern!(py, "numerator"))?, &value.getattr(intern!(py, "denominator"))?)
}

fn ratio(top: &Bound<'_, PyAny>, bottom: &Bound<'_, PyAny>) -> PyResult<Expr> {
    let (top, bottom) = (integer(top)?, integer(bottom)?);
    if bottom.is_zero() {
        return Err(value_error("a denominator is zero"));
    }
    Ok(Rational::from_parts_signed(top, bottom).into())
}

/// A large one goes by hexadecimal text, on which Python sets no limit of length.
fn integer(value: &Bound<'_, PyAny>) -> PyResult<Integer> {
    if let Ok(small) = value.extract::<i128>() {
        return Ok(small.into());
    }
    let digits: String = value.call_method1("__format__", ("x",))?.extract()?;
    Integer::from_str_radix(&digits, 16).map_err(value_error)
}
