//! Solves, and what they proved.

use std::ffi::{CString, c_char, c_int};
use std::io::Write;
use std::sync::atomic::Ordering;

use surebound::tools::log::Log;
use surebound::{Outcome, Status};

use crate::boundary::{Answer, c_text, fill, given, guard};
use crate::model::Model;
use crate::options::Options;

pub struct Solved {
    /// Absent for roots.
    outcome: Option<Outcome>,
    /// The ends of each, and its mark.
    boxes: Vec<(Vec<f64>, Vec<f64>, bool)>,
    is_complete: bool,
    json: CString,
}

fn run(
    model: Option<&Model>,
    options: Option<&Options>,
    work: impl FnOnce(&surebound::Model, &mut Options) -> Answer<Solved>,
) -> Option<Box<Solved>> {
    guard(None, || {
        let mut options = options.cloned().unwrap_or_default();
        let solved = work(&given(model, "model")?.model, &mut options);
        // An interrupt is for one solve.
        options.solve.interrupt.store(false, Ordering::Relaxed);
        Ok(Some(Box::new(solved?)))
    })
}

fn outcome_of(result: Option<&Solved>) -> Answer<&Outcome> {
    Ok(given(result, "result")?.outcome.as_ref().ok_or("a result of surebound_roots has only boxes")?)
}

#[unsafe(no_mangle)]
pub extern "C" fn surebound_solve(model: Option<&Model>, options: Option<&Options>) -> Option<Box<Solved>> {
    run(model, options, |model, options| {
        let write = |line: &str| _ = writeln!(std::io::stderr(), "{line}");
        let log = options.has_log.then(|| Log::start(model, &mut options.solve, write));
        let outcome = model.solve(&options.solve)?;
        log.iter().for_each(|log| log.finish(&outcome));
        let listed = outcome.minimizers.iter().flatten();
        Ok(Solved {
            boxes: listed.map(|each| (each.lower.clone(), each.upper.clone(), each.point.is_some())).collect(),
            is_complete: outcome.complete == Some(true),
            json: c_text(&serde_json::to_string(&outcome)?),
            outcome: Some(outcome),
        })
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn surebound_roots(model: Option<&Model>, options: Option<&Options>) -> Option<Box<Solved>> {
    run(model, options, |model, options| {
        let found = model.roots(&options.for_roots())?;
        let (json, is_complete) = (c_text(&serde_json::to_string(&found)?), found.complete);
        let boxes = found.roots.into_iter().map(|root| (root.lower, root.upper, root.unique)).collect();
        Ok(Solved { outcome: None, boxes, is_complete, json })
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn surebound_result_free(_: Option<Box<Solved>>) {}

#[unsafe(no_mangle)]
pub extern "C" fn surebound_status(result: Option<&Solved>) -> c_int {
    guard(-1, || {
        Ok(match outcome_of(result)?.status {
            Status::Optimal => 0,
            Status::Infeasible => 1,
            Status::Unbounded => 2,
            Status::Limit => 3,
            _ => 4,
        })
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn surebound_lower(result: Option<&Solved>) -> f64 {
    guard(f64::NAN, || Ok(outcome_of(result)?.lower))
}

#[unsafe(no_mangle)]
pub extern "C" fn surebound_upper(result: Option<&Solved>) -> f64 {
    guard(f64::NAN, || Ok(outcome_of(result)?.upper))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn surebound_point(
    result: Option<&Solved>,
    count: usize,
    values: *mut f64,
    lower: *mut f64,
    upper: *mut f64,
) -> c_int {
    guard(-1, || {
        let Some(point) = &outcome_of(result)?.solution else { return Ok(0) };
        // SAFETY: the crate's contract.
        unsafe {
            fill(values, count, point.iter().map(|coordinate| coordinate.value))?;
            fill(lower, count, point.iter().map(|coordinate| coordinate.lower))?;
            fill(upper, count, point.iter().map(|coordinate| coordinate.upper))?;
        }
        Ok(1)
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn surebound_box_count(result: Option<&Solved>) -> i64 {
    guard(-1, || Ok(given(result, "result")?.boxes.len() as i64))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn surebound_box(
    result: Option<&Solved>,
    index: usize,
    count: usize,
    lower: *mut f64,
    upper: *mut f64,
) -> c_int {
    guard(-1, || {
        let found = given(result, "result")?.boxes.get(index);
        let (below, above, mark) = found.ok_or_else(|| format!("there is no box {index}"))?;
        // SAFETY: the crate's contract.
        unsafe {
            fill(lower, count, below.iter().copied())?;
            fill(upper, count, above.iter().copied())?;
        }
        Ok((*mark).into())
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn surebound_is_complete(result: Option<&Solved>) -> c_int {
    guard(-1, || Ok(given(result, "result")?.is_complete.into()))
}

#[unsafe(no_mangle)]
pub extern "C" fn surebound_json(result: Option<&Solved>) -> *const c_char {
    guard(std::ptr::null(), || Ok(given(result, "result")?.json.as_ptr()))
}
