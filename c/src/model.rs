//! Models and their expressions. An expression is its place in a list that the model keeps.

use std::ffi::{c_char, c_int};

use surebound::trusted::number::text::parse_rational;
use surebound::{Expr, Var};

use crate::boundary::{Answer, EarlierFailure, array, given, guard, text};

#[derive(Default)]
pub struct Model {
    pub model: surebound::Model,
    variables: Vec<Var>,
    expressions: Vec<Expr>,
}

impl Model {
    fn expression(&self, handle: i64) -> Answer<&Expr> {
        let place = usize::try_from(handle).map_err(|_| EarlierFailure)?;
        self.expressions.get(place).ok_or_else(|| format!("{handle} is no expression of this model").into())
    }
}

/// The handle of the expression that `make` gives, or −1.
fn add(model: Option<&mut Model>, make: impl FnOnce(&mut Model) -> Answer<Expr>) -> i64 {
    guard(-1, || {
        let model = given(model, "model")?;
        let expression = make(model)?;
        model.expressions.push(expression);
        Ok(model.expressions.len() as i64 - 1)
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn surebound_model_new() -> Box<Model> {
    Box::default()
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn surebound_model_read(path: *const c_char) -> Option<Box<Model>> {
    guard(None, || {
        // SAFETY: the crate's contract.
        let model = surebound::Model::read(unsafe { text(path) }?)?.model;
        let variables = model.vars().map(|(_, variable)| variable).collect();
        Ok(Some(Box::new(Model { model, variables, expressions: Vec::new() })))
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn surebound_model_free(_: Option<Box<Model>>) {}

#[unsafe(no_mangle)]
pub extern "C" fn surebound_variable_count(model: Option<&Model>) -> i64 {
    guard(-1, || Ok(given(model, "model")?.variables.len() as i64))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn surebound_add_variable(
    model: Option<&mut Model>,
    name: *const c_char,
    lower: f64,
    upper: f64,
    is_integer: c_int,
) -> i64 {
    add(model, |Model { model, variables, .. }| {
        let declare = if is_integer == 0 { surebound::Model::continuous } else { surebound::Model::integer };
        // SAFETY: the crate's contract.
        let variable = declare(model, unsafe { text(name) }?, (lower, upper))?;
        variables.push(variable);
        Ok(variable.into())
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn surebound_variable(model: Option<&mut Model>, index: usize) -> i64 {
    add(model, |model| Ok(model.variables.get(index).ok_or_else(|| format!("there is no variable {index}"))?.into()))
}

#[unsafe(no_mangle)]
pub extern "C" fn surebound_number(model: Option<&mut Model>, value: f64) -> i64 {
    add(model, |_| Ok(value.into()))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn surebound_decimal(model: Option<&mut Model>, number: *const c_char) -> i64 {
    add(model, |_| {
        // SAFETY: the crate's contract.
        let number = unsafe { text(number) }?;
        Ok(parse_rational(number).map_err(|cause| format!("{number:?} is not an acceptable number: {cause}"))?.into())
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn surebound_sum(
    model: Option<&mut Model>,
    count: usize,
    weights: *const f64,
    terms: *const i64,
) -> i64 {
    // SAFETY: the crate's contract.
    let (weights, terms) = unsafe { (array(weights, count), array(terms, count)) };
    add(model, |model| {
        let terms = given(terms.or((count == 0).then_some(&[])), "array of terms")?.iter().enumerate();
        terms.map(|(place, term)| Ok(model.expression(*term)? * weights.map_or(1.0, |weights| weights[place]))).sum()
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn surebound_unary(model: Option<&mut Model>, function: *const c_char, argument: i64) -> i64 {
    add(model, |model| {
        let x = model.expression(argument)?;
        // SAFETY: the crate's contract.
        Ok(match unsafe { text(function) }? {
            "-" => -x,
            "abs" => x.abs(),
            "sqrt" => x.sqrt(),
            "exp" => x.exp(),
            "log" => x.ln(),
            "log10" => x.log10(),
            "log1p" => x.ln_1p(),
            "sin" => x.sin(),
            "cos" => x.cos(),
            "tan" => x.tan(),
            "asin" => x.asin(),
            "acos" => x.acos(),
            "atan" => x.atan(),
            "sinh" => x.sinh(),
            "cosh" => x.cosh(),
            "tanh" => x.tanh(),
            "asinh" => x.asinh(),
            "acosh" => x.acosh(),
            "atanh" => x.atanh(),
            "floor" => x.floor(),
            "ceil" => x.ceil(),
            other => return Err(format!("{other:?} is no function of one argument; surebound.h lists them").into()),
        })
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn surebound_binary(model: Option<&mut Model>, function: *const c_char, a: i64, b: i64) -> i64 {
    add(model, |model| {
        let (a, b) = (model.expression(a)?, model.expression(b)?);
        // SAFETY: the crate's contract.
        Ok(match unsafe { text(function) }? {
            "+" => a + b,
            "-" => a - b,
            "*" => a * b,
            "/" => a / b,
            "^" => a.pow(b),
            "min" => a.min(b),
            "max" => a.max(b),
            "atan2" => a.atan2(b),
            "hypot" => a.hypot(b),
            other => return Err(format!("{other:?} is no function of two arguments; surebound.h lists them").into()),
        })
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn surebound_add_constraint(
    model: Option<&mut Model>,
    name: *const c_char,
    lower: f64,
    body: i64,
    upper: f64,
) -> c_int {
    guard(-1, || {
        let model = given(model, "model")?;
        // SAFETY: the crate's contract.
        let relation = model.expression(body)?.within((lower, upper)).named(unsafe { text(name) }?);
        Ok(model.model.constrain(relation).map(|()| 0)?)
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn surebound_set_objective(model: Option<&mut Model>, sense: c_int, objective: i64) -> c_int {
    guard(-1, || {
        let model = given(model, "model")?;
        let objective = model.expression(objective)?.clone();
        match sense {
            0 => model.model.minimize(objective)?,
            1 => model.model.maximize(objective)?,
            _ => return Err("the sense must be SUREBOUND_MINIMIZE or SUREBOUND_MAXIMIZE".into()),
        }
        Ok(0)
    })
}
