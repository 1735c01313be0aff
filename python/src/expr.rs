//! Expressions, variables and constraints with Python's operators.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::atomic::{AtomicBool, Ordering};

use pyo3::IntoPyObjectExt;
use pyo3::basic::CompareOp;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use surebound::Relation;

use crate::names::{self, Names};
use crate::number::{bounds, operand, try_operand};

type Answer = PyResult<Py<PyAny>>;

/// An expression in variables and exact numbers.
#[pyclass(frozen, subclass, module = "surebound")]
pub struct Expr(pub surebound::Expr, Option<Names>);

/// A variable of a model.
#[pyclass(frozen, extends = Expr, module = "surebound")]
pub struct Var {
    pub handle: surebound::Var,
    /// Its name in results and files.
    #[pyo3(get)]
    name: String,
}

/// A comparison, to be given to `Model.constrain`.
#[pyclass(frozen, module = "surebound")]
pub struct Constraint {
    /// `None` for `!=` between two variables, which only tells them apart.
    relation: Option<Relation>,
    /// For `==` or `!=` between two variables: whether it holds of the objects, so that lists and dicts can hold them.
    truth: Option<bool>,
    /// Whether Python has found it false, as it does with `x == y` before it drops the rest of `x == y == z`.
    was_found_false: AtomicBool,
    names: Option<Names>,
}

const COMPARISONS: &str = "a constraint uses <=, >= or ==; not <, > or !=";

impl Constraint {
    fn new(relation: Option<Relation>, truth: Option<bool>, names: Option<Names>) -> Self {
        Self { relation, truth, was_found_false: AtomicBool::new(false), names }
    }

    /// What it asks of a model.
    pub fn relation(&self) -> PyResult<Relation> {
        if self.was_found_false.load(Ordering::Relaxed) {
            let advice = "this comparison went through a truth test, as in `x == y == z` or `x == y and y == z`, \
                          which drops a part of it; add each constraint on its own";
            return Err(PyTypeError::new_err(advice));
        }
        self.relation.clone().ok_or_else(|| PyTypeError::new_err(COMPARISONS))
    }
}

/// The names of the model that `value` is an expression of.
fn names_of(value: &Bound<'_, PyAny>) -> Option<Names> {
    value.cast::<Expr>().ok()?.get().1.clone()
}

impl Expr {
    /// Another expression of the same model.
    fn with(&self, expression: surebound::Expr) -> Self {
        Self(expression, self.1.clone())
    }

    fn names_with(&self, other: &Bound<'_, PyAny>) -> Option<Names> {
        self.1.clone().or_else(|| names_of(other))
    }

    fn combine(
        &self,
        other: &Bound<'_, PyAny>,
        operation: impl Fn(&surebound::Expr, surebound::Expr) -> surebound::Expr,
    ) -> Answer {
        match try_operand(other)? {
            Some(operand) => Self(operation(&self.0, operand), self.names_with(other)).into_py_any(other.py()),
            None => Ok(other.py().NotImplemented()),
        }
    }

    fn compare(&self, other: &Bound<'_, PyAny>, operator: CompareOp, identical: Option<bool>) -> Answer {
        let (py, names) = (other.py(), self.names_with(other));
        let Some(other) = try_operand(other)? else { return Ok(py.NotImplemented()) };
        let constraint = match (operator, identical) {
            (CompareOp::Le, _) => Constraint::new(Some(self.0.leq(other)), None, names),
            (CompareOp::Ge, _) => Constraint::new(Some(self.0.geq(other)), None, names),
            (CompareOp::Eq, _) => Constraint::new(Some(self.0.equals(other)), identical, names),
            (CompareOp::Ne, Some(identical)) => Constraint::new(None, Some(!identical), names),
            _ => return Err(PyTypeError::new_err(COMPARISONS)),
        };
        constraint.into_py_any(py)
    }
}

/// It has the sign of the divisor, as Python's `%` has.
fn modulo(dividend: &surebound::Expr, divisor: &surebound::Expr) -> surebound::Expr {
    dividend - divisor * (dividend / divisor).floor()
}

#[pyfunction]
pub fn if_else(condition: &Constraint, then: &Bound<'_, PyAny>, otherwise: &Bound<'_, PyAny>) -> PyResult<Expr> {
    Ok(Expr(
        surebound::if_else(condition.relation()?, operand(then)?, operand(otherwise)?),
        condition.names.clone().or_else(|| names_of(then)).or_else(|| names_of(otherwise)),
    ))
}

#[pyfunction]
pub fn either(first: &Constraint, second: &Constraint) -> PyResult<Constraint> {
    Ok(Constraint::new(Some(surebound::either(first.relation()?, second.relation()?)), None, first.names.clone()))
}

#[pyfunction]
pub fn piecewise(x: &Bound<'_, PyAny>, corners: Vec<(Bound<'_, PyAny>, Bound<'_, PyAny>)>) -> PyResult<Expr> {
    let corners = corners.iter().map(|(x, y)| Ok((operand(x)?, operand(y)?))).collect::<PyResult<Vec<_>>>()?;
    Ok(Expr(surebound::piecewise(operand(x)?, corners), names_of(x)))
}

#[pymethods]
impl Expr {
    #[new]
    fn new(value: &Bound<'_, PyAny>) -> PyResult<Self> {
        Ok(Self(operand(value)?, names_of(value)))
    }

    /// Between NumPy's scalars and its arrays: a scalar leaves the operation to us, and an array broadcasts it.
    #[classattr]
    fn __array_priority__() -> f64 {
        -1.0
    }

    fn __add__(&self, other: &Bound<'_, PyAny>) -> Answer {
        self.combine(other, |this, other| this + other)
    }

    fn __radd__(&self, other: &Bound<'_, PyAny>) -> Answer {
        self.combine(other, |this, other| other + this)
    }

    fn __sub__(&self, other: &Bound<'_, PyAny>) -> Answer {
        self.combine(other, |this, other| this - other)
    }

    fn __rsub__(&self, other: &Bound<'_, PyAny>) -> Answer {
        self.combine(other, |this, other| other - this)
    }

    fn __mul__(&self, other: &Bound<'_, PyAny>) -> Answer {
        self.combine(other, |this, other| this * other)
    }

    fn __rmul__(&self, other: &Bound<'_, PyAny>) -> Answer {
        self.combine(other, |this, other| other * this)
    }

    fn __truediv__(&self, other: &Bound<'_, PyAny>) -> Answer {
        self.combine(other, |this, other| this / other)
    }

    fn __rtruediv__(&self, other: &Bound<'_, PyAny>) -> Answer {
        self.combine(other, |this, other| other / this)
    }

    fn __pow__(&self, other: &Bound<'_, PyAny>, modulus: &Bound<'_, PyAny>) -> Answer {
        if modulus.is_none() {
            self.combine(other, |this, other| this.pow(other))
        } else {
            Ok(other.py().NotImplemented())
        }
    }

    fn __rpow__(&self, other: &Bound<'_, PyAny>, modulus: &Bound<'_, PyAny>) -> Answer {
        if modulus.is_none() {
            self.combine(other, |this, other| other.pow(this))
        } else {
            Ok(other.py().NotImplemented())
        }
    }

    fn __floordiv__(&self, other: &Bound<'_, PyAny>) -> Answer {
        self.combine(other, |this, other| (this / other).floor())
    }

    fn __rfloordiv__(&self, other: &Bound<'_, PyAny>) -> Answer {
        self.combine(other, |this, other| (other / this).floor())
    }

    fn __mod__(&self, other: &Bound<'_, PyAny>) -> Answer {
        self.combine(other, |this, other| modulo(this, &other))
    }

    fn __rmod__(&self, other: &Bound<'_, PyAny>) -> Answer {
        self.combine(other, |this, other| modulo(&other, this))
    }

    fn __floor__(&self) -> Self {
        self.with(self.0.floor())
    }

    fn __ceil__(&self) -> Self {
        self.with(self.0.ceil())
    }

    fn __trunc__(&self) -> Self {
        self.with(self.0.trunc())
    }

    /// Halves go to the even neighbour, as Python's do.
    #[pyo3(signature = (ndigits = None))]
    fn __round__(&self, ndigits: Option<i8>) -> Self {
        let scale = surebound::Expr::from(10).pow(i32::from(ndigits.unwrap_or(0)));
        let (half, quarter) = (&self.0 * &scale / 2, surebound::ratio(1, 4));
        self.with(((&half + &quarter).floor() + (half - quarter).ceil()) / scale)
    }

    fn __neg__(&self) -> Self {
        self.with(-&self.0)
    }

    fn __pos__(&self) -> Self {
        self.with(self.0.clone())
    }

    fn __abs__(&self) -> Self {
        self.with(self.0.abs())
    }

    /// `x if x else y` and `any(...)` would build another function in silence if this had an answer.
    fn __bool__(&self) -> PyResult<bool> {
        Err(PyTypeError::new_err(
            "a variable or expression is neither true nor false, as it has no value yet; use surebound.where, \
             surebound.minimum, surebound.maximum or abs for a choice, and `x is None` to test for a missing one",
        ))
    }

    fn __richcmp__(&self, other: &Bound<'_, PyAny>, operator: CompareOp) -> Answer {
        self.compare(other, operator, None)
    }

    fn __repr__(&self) -> String {
        self.0.spell(&|variable| names::of(self.1.as_ref(), variable))
    }

    /// The constraint `lower <= self <= upper`; `None` leaves a side open.
    fn within(&self, lower: &Bound<'_, PyAny>, upper: &Bound<'_, PyAny>) -> PyResult<Constraint> {
        Ok(Constraint::new(Some(self.0.within(bounds(lower, upper)?)), None, self.1.clone()))
    }

    fn minimum(&self, other: &Bound<'_, PyAny>) -> PyResult<Self> {
        Ok(Self(self.0.min(operand(other)?), self.names_with(other)))
    }

    fn maximum(&self, other: &Bound<'_, PyAny>) -> PyResult<Self> {
        Ok(Self(self.0.max(operand(other)?), self.names_with(other)))
    }

    // These have NumPy's names, which lets `numpy.exp` and the others work on expressions.

    fn exp(&self) -> Self {
        self.with(self.0.exp())
    }

    fn log(&self) -> Self {
        self.with(self.0.ln())
    }

    fn log10(&self) -> Self {
        self.with(self.0.log10())
    }

    fn sqrt(&self) -> Self {
        self.with(self.0.sqrt())
    }

    fn sin(&self) -> Self {
        self.with(self.0.sin())
    }

    fn cos(&self) -> Self {
        self.with(self.0.cos())
    }

    fn tan(&self) -> Self {
        self.with(self.0.tan())
    }

    fn arctan(&self) -> Self {
        self.with(self.0.atan())
    }

    fn arctan2(&self, x: &Bound<'_, PyAny>) -> PyResult<Self> {
        Ok(Self(self.0.atan2(operand(x)?), self.names_with(x)))
    }

    fn tanh(&self) -> Self {
        self.with(self.0.tanh())
    }

    fn arcsin(&self) -> Self {
        self.with(self.0.asin())
    }

    fn arccos(&self) -> Self {
        self.with(self.0.acos())
    }

    fn sinh(&self) -> Self {
        self.with(self.0.sinh())
    }

    fn cosh(&self) -> Self {
        self.with(self.0.cosh())
    }

    fn arcsinh(&self) -> Self {
        self.with(self.0.asinh())
    }

    fn arccosh(&self) -> Self {
        self.with(self.0.acosh())
    }

    fn arctanh(&self) -> Self {
        self.with(self.0.atanh())
    }

    fn log1p(&self) -> Self {
        self.with(self.0.ln_1p())
    }

    fn expm1(&self) -> Self {
        self.with(self.0.exp() - 1)
    }

    fn log2(&self) -> Self {
        self.with(self.0.ln() / surebound::Expr::from(2).ln())
    }

    fn conjugate(&self) -> Self {
        self.with(self.0.clone())
    }

    fn hypot(&self, other: &Bound<'_, PyAny>) -> PyResult<Self> {
        Ok(Self(self.0.hypot(operand(other)?), self.names_with(other)))
    }
}

impl Var {
    pub fn create(py: Python<'_>, name: &str, handle: surebound::Var, names: &Names) -> PyResult<Py<Self>> {
        names.note(handle, name);
        Py::new(
            py,
            PyClassInitializer::from(Expr(handle.into(), Some(names.clone())))
                .add_subclass(Self { handle, name: name.into() }),
        )
    }
}

#[pymethods]
impl Var {
    /// Its place among the model's variables.
    #[getter]
    fn index(&self) -> usize {
        self.handle.index()
    }

    fn __hash__(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.handle.hash(&mut hasher);
        hasher.finish()
    }

    fn __richcmp__(this: &Bound<'_, Self>, other: &Bound<'_, PyAny>, operator: CompareOp) -> Answer {
        let identical = other.cast::<Self>().ok().map(|other| other.get().handle == this.get().handle);
        this.as_super().get().compare(other, operator, identical)
    }

    fn __repr__(&self) -> String {
        self.name.clone()
    }
}

#[pymethods]
impl Constraint {
    /// Python would drop half of `0 <= x <= 1` in silence if this had an answer.
    fn __bool__(&self) -> PyResult<bool> {
        let advice = "a constraint is neither true nor false; write `a <= x <= b` as `x.within(a, b)`, \
                      and use surebound.minimum and surebound.maximum in place of min and max. \
                      To compare arrays, make the variables with shape=, or view them as a surebound.ExprArray";
        let truth = self.truth.ok_or_else(|| PyTypeError::new_err(advice))?;
        self.was_found_false.store(!truth, Ordering::Relaxed);
        Ok(truth)
    }

    fn __repr__(&self) -> String {
        let spell = |relation: &Relation| relation.spell(&|variable| names::of(self.names.as_ref(), variable));
        self.relation.as_ref().map_or_else(|| "<a comparison of two variables by !=>".into(), spell)
    }
}
