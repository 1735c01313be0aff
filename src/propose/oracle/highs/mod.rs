//! HiGHS as the oracle. Its C interface is reached through raw pointers, hence `unsafe`: every
//! buffer is sized from the counts that the instance itself reports.
//!
//! `handle` owns the instance, `watch` ends its runs, and `scaling` fits our data to it. Where HiGHS refuses a change
//! or fails, the answer is [`Claim::Unfinished`].

mod handle;
mod scaling;
mod watch;

use std::ffi::c_void;
use std::ptr::null_mut;

use highs_sys::*;

use self::handle::{Handle, succeeded};
use self::scaling::{PackedRows, centring, ends};
use super::{Answer, Basis, Claim, Effort, Oracle, Position};
use crate::trusted::model::Row;
use crate::trusted::number::Interval;
use crate::trusted::run::{Stop, profile};

/// In the order of HiGHS's status codes.
const POSITIONS: [Position; 4] = [Position::Lower, Position::Basic, Position::Upper, Position::Zero];

/// An LP with this many nonzeros is solved on another thread: one factorization of it can outlast a limit.
const LARGE: usize = 20_000;
/// HiGHS refuses a tighter feasibility tolerance.
const LEAST_TOLERANCE: f64 = 1e-10;

/// The parts of the LP that HiGHS refused when they were last set.
#[derive(Clone, Copy, Default, PartialEq)]
struct Refused {
    costs: bool,
    bounds: bool,
    sides: bool,
}

#[derive(Default)]
pub struct Highs {
    /// An instance that holds our rows and columns. After a failure there is none until the next load.
    handle: Option<Handle>,
    refused: Refused,
    /// The bounds that HiGHS holds, so that only changes are passed on.
    bounds: Vec<Interval>,
    row_scales: Vec<f64>,
    cost_scale: f64,
    /// The options that HiGHS holds.
    effort: Option<Effort>,
    packed: PackedRows,
}

impl Highs {
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes `call` on the instance, if there is one, and tells whether it succeeded.
    #[must_use]
    fn call(&self, call: impl FnOnce(*mut c_void) -> HighsInt) -> bool {
        self.handle.as_ref().is_some_and(|handle| succeeded(call(handle.raw())))
    }

    /// Drops the instance unless a change of its rows succeeded, and left it with our shape.
    fn keep_instance_if(&mut self, has_changed: bool) {
        let shape = (self.bounds.len(), self.row_scales.len());
        if self.handle.take_if(|handle| !has_changed || handle.shape() != shape).is_some() {
            self.effort = None;
        }
    }

    fn has_basis(&self) -> bool {
        self.handle.as_ref().is_some_and(|handle| handle.info(c"basis_validity") != 0)
    }

    fn scaled_costs(&mut self, costs: &[f64]) -> Vec<f64> {
        self.cost_scale = centring(costs.iter().copied());
        costs.iter().map(|cost| cost * self.cost_scale).collect()
    }

    /// Sets the options that differ from those of the last run, and tells whether HiGHS took them.
    fn apply(&mut self, effort: Effort, stop: &Stop) -> bool {
        let Some(handle) = &self.handle else { return false };
        // An LP that needs more iterations than this is going round in circles.
        let patience = 100_000 + 200 * (self.bounds.len() + self.row_scales.len());
        let effort = Effort {
            iterations: effort.iterations.min(patience.min(i32::MAX as usize) as u32),
            objective_bound: effort.objective_bound * self.cost_scale,
            tolerance: effort.tolerance.max(LEAST_TOLERANCE),
            ..effort
        };
        let (old, mut is_taken) = (self.effort, true);
        if old.is_none_or(|old| old.iterations != effort.iterations) {
            is_taken &= handle.set_int(c"simplex_iteration_limit", effort.iterations as HighsInt);
        }
        if old.is_none_or(|old| old.objective_bound != effort.objective_bound) {
            is_taken &= handle.set_double(c"objective_bound", effort.objective_bound);
        }
        if old.is_none_or(|old| old.tolerance != effort.tolerance) {
            is_taken &= handle.set_double(c"primal_feasibility_tolerance", effort.tolerance);
            is_taken &= handle.set_double(c"dual_feasibility_tolerance", effort.tolerance);
        }
        if effort.presolve || old.is_none_or(|old| old.presolve) {
            is_taken &= handle.set_text(c"presolve", if effort.presolve { c"on" } else { c"off" });
            // Presolve calls nothing back, but now and then it looks at its own clock.
            is_taken &= handle.limit_time(stop.remaining().filter(|_| effort.presolve));
        }
        self.effort = is_taken.then_some(effort);
        is_taken
    }

    /// The model status, unless HiGHS failed or was left behind.
    fn run(&mut self, presolve: bool, stop: &Stop) -> Option<HighsInt> {
        let handle = self.handle.as_mut()?;
        if !presolve && handle.nonzeros() < LARGE {
            return handle.run(stop);
        }
        if stop.is_due() {
            return None;
        }
        let effort = self.effort.take();
        let (handle, status) = self.handle.take()?.run_aside(stop)?;
        (self.handle, self.effort) = (Some(handle), effort);
        status
    }

    /// Reads what a run left into `answer`, whose vectors are zero and of our shape.
    fn read(&self, presolve: bool, answer: &mut Answer) {
        let Some(handle) = &self.handle else { return };
        answer.iterations = handle.info(c"simplex_iteration_count").max(0) as u64;
        let (point, multipliers) = (answer.point.as_mut_ptr(), answer.multipliers.as_mut_ptr());
        // SAFETY: a live instance, and vectors with one entry for each column and row.
        let (has_solution, has_ray) = unsafe {
            answer.objective = Highs_getObjectiveValue(handle.raw()) / self.cost_scale;
            let has_solution = self.call(|raw| Highs_getSolution(raw, point, null_mut(), null_mut(), multipliers));
            // With no basis HiGHS would solve again for a ray, with no costs, which is often very slow.
            let wants_ray = answer.claim == Claim::Infeasible && (!presolve || self.has_basis());
            (has_solution, wants_ray.then(|| self.call(|raw| Highs_getDualRay(raw, &mut 0, multipliers))))
        };
        if has_ray == Some(false) {
            answer.multipliers.fill(0.0);
        }
        if answer.claim == Claim::Optimal && !has_solution && !self.bounds.is_empty() {
            answer.claim = Claim::Unfinished;
        }
        for (multiplier, scale) in answer.multipliers.iter_mut().zip(&self.row_scales) {
            *multiplier *= scale / self.cost_scale;
        }
    }
}

impl Oracle for Highs {
    fn load(&mut self, costs: &[f64], bounds: &[Interval], rows: &mut dyn Iterator<Item = &Row>) {
        let _step = profile::step("lp update");
        assert_eq!(costs.len(), bounds.len());
        self.handle = self.handle.take().or_else(Handle::new);
        self.refused = Refused::default();
        let costs = self.scaled_costs(costs);
        let (lower, upper): (Vec<_>, Vec<_>) = bounds.iter().map(|range| ends(*range, 1.0)).unzip();
        bounds.clone_into(&mut self.bounds);
        self.row_scales.clear();
        self.packed.pack(rows, &mut self.row_scales);
        let rows = &self.packed;
        // SAFETY: each array has the length that is passed for it.
        let is_loaded = self.call(|raw| unsafe {
            Highs_passLp(
                raw,
                costs.len() as HighsInt,
                rows.starts.len() as HighsInt,
                rows.values.len() as HighsInt,
                MATRIX_FORMAT_ROW_WISE,
                OBJECTIVE_SENSE_MINIMIZE,
                0.0,
                costs.as_ptr(),
                lower.as_ptr(),
                upper.as_ptr(),
                rows.lower.as_ptr(),
                rows.upper.as_ptr(),
                rows.starts.as_ptr(),
                rows.columns.as_ptr(),
                rows.values.as_ptr(),
            )
        });
        self.keep_instance_if(is_loaded);
    }

    fn add_rows(&mut self, rows: &mut dyn Iterator<Item = &Row>) {
        let _step = profile::step("lp update");
        self.packed.pack(rows, &mut self.row_scales);
        let rows = &self.packed;
        // SAFETY: each array has the length that is passed for it.
        let are_added = self.call(|raw| unsafe {
            Highs_addRows(
                raw,
                rows.starts.len() as HighsInt,
                rows.lower.as_ptr(),
                rows.upper.as_ptr(),
                rows.values.len() as HighsInt,
                rows.starts.as_ptr(),
                rows.columns.as_ptr(),
                rows.values.as_ptr(),
            )
        });
        self.keep_instance_if(are_added);
    }

    fn retain_rows(&mut self, keep: &[bool]) {
        let _step = profile::step("lp update");
        assert_eq!(keep.len(), self.row_scales.len());
        let mut drop: Vec<HighsInt> = keep.iter().map(|kept| HighsInt::from(!kept)).collect();
        // SAFETY: one flag for each row.
        let are_dropped = self.call(|raw| unsafe { Highs_deleteRowsByMask(raw, drop.as_mut_ptr()) });
        let mut flags = keep.iter();
        self.row_scales.retain(|_| flags.next() == Some(&true));
        self.keep_instance_if(are_dropped || keep.is_empty());
    }

    fn set_costs(&mut self, costs: &[f64]) {
        let _step = profile::step("lp update");
        let (costs, last) = (self.scaled_costs(costs), costs.len() as HighsInt - 1);
        // SAFETY: the range is as long as the array.
        let change = |raw| unsafe { Highs_changeColsCostByRange(raw, 0, last, costs.as_ptr()) };
        self.refused.costs = !costs.is_empty() && !self.call(change);
    }

    fn set_bounds(&mut self, bounds: &[Interval]) {
        let _step = profile::step("lp update");
        let PackedRows { lower, upper, columns, .. } = &mut self.packed;
        lower.clear();
        upper.clear();
        columns.clear();
        for (column, (held, wanted)) in self.bounds.iter_mut().zip(bounds).enumerate() {
            if held != wanted || self.refused.bounds {
                *held = *wanted;
                let (lo, hi) = ends(*wanted, 1.0);
                columns.push(column as HighsInt);
                lower.push(lo);
                upper.push(hi);
            }
        }
        let PackedRows { lower, upper, columns, .. } = &self.packed;
        let count = columns.len() as HighsInt;
        // SAFETY: the three arrays have `count` entries.
        let change =
            |raw| unsafe { Highs_changeColsBoundsBySet(raw, count, columns.as_ptr(), lower.as_ptr(), upper.as_ptr()) };
        self.refused.bounds = count > 0 && !self.call(change);
    }

    fn set_sides(&mut self, sides: &[Interval]) {
        let _step = profile::step("lp update");
        let scaled = sides.iter().zip(&self.row_scales).map(|(range, scale)| ends(*range, *scale));
        let (lower, upper): (Vec<_>, Vec<_>) = scaled.unzip();
        let last = lower.len() as HighsInt - 1;
        // SAFETY: the range is as long as the arrays.
        let change = |raw| unsafe { Highs_changeRowsBoundsByRange(raw, 0, last, lower.as_ptr(), upper.as_ptr()) };
        self.refused.sides = !lower.is_empty() && !self.call(change);
    }

    fn basis(&self) -> Option<Basis> {
        let (mut columns, mut rows) = (vec![0; self.bounds.len()], vec![0; self.row_scales.len()]);
        // SAFETY: a valid basis has one status for each column and row.
        let fetch = |raw: *mut c_void| unsafe { Highs_getBasis(raw, columns.as_mut_ptr(), rows.as_mut_ptr()) };
        let read = |codes: Vec<HighsInt>| {
            codes.into_iter().map(|code| POSITIONS.get(code as usize).copied().unwrap_or(Position::Lower)).collect()
        };
        (self.has_basis() && self.call(fetch)).then(|| Basis { columns: read(columns), rows: read(rows) })
    }

    fn set_basis(&mut self, basis: &Basis) {
        let _step = profile::step("lp update");
        if (basis.columns.len(), basis.rows.len()) != (self.bounds.len(), self.row_scales.len()) {
            return;
        }
        let codes = |positions: &[Position]| positions.iter().map(|at| *at as HighsInt).collect::<Vec<_>>();
        let (columns, rows) = (codes(&basis.columns), codes(&basis.rows));
        // SAFETY: one status for each column and row, and a live instance.
        let has_start = self.call(|raw| unsafe { Highs_setBasis(raw, columns.as_ptr(), rows.as_ptr()) })
            || self.call(|raw| unsafe { Highs_clearSolver(raw) });
        self.keep_instance_if(has_start);
    }

    fn basic_columns(&mut self) -> Vec<Option<usize>> {
        let mut basic = vec![-1; self.row_scales.len()];
        // SAFETY: one entry for each row.
        if !self.call(|raw| unsafe { Highs_getBasicVariables(raw, basic.as_mut_ptr()) }) {
            return Vec::new();
        }
        basic.into_iter().map(|variable| usize::try_from(variable).ok()).collect()
    }

    fn inverse_row(&mut self, position: usize) -> Vec<(usize, f64)> {
        let (position, mut weights) = (position as HighsInt, vec![0.0; self.row_scales.len()]);
        // SAFETY: one entry for each row. HiGHS checks the position.
        if !self.call(|raw| unsafe {
            Highs_getBasisInverseRow(raw, position, weights.as_mut_ptr(), null_mut(), null_mut())
        }) {
            return Vec::new();
        }
        let unscaled = weights.into_iter().zip(&self.row_scales).map(|(weight, scale)| weight * scale);
        unscaled.enumerate().filter(|entry| entry.1 != 0.0).collect()
    }

    fn primal_ray(&mut self) -> Option<Vec<f64>> {
        let mut ray = vec![0.0; self.bounds.len()];
        let fetch = |buffer: *mut f64| {
            let mut found = 0;
            // SAFETY: the buffer is null, or has one entry for each column.
            self.call(|raw| unsafe { Highs_getPrimalRay(raw, &mut found, buffer) }) && found != 0
        };
        // With no buffer HiGHS only says whether it has a ray, and does not solve again to get one.
        (fetch(null_mut()) && fetch(ray.as_mut_ptr())).then_some(ray)
    }

    fn solve(&mut self, effort: Effort, stop: &Stop, answer: &mut Answer) {
        let _step = profile::step("lp solve");
        (answer.claim, answer.iterations) = (Claim::Unfinished, 0);
        answer.point.clear();
        answer.point.resize(self.bounds.len(), 0.0);
        answer.multipliers.clear();
        answer.multipliers.resize(self.row_scales.len(), 0.0);
        if self.refused != Refused::default() || !self.apply(effort, stop) {
            return;
        }
        answer.claim = match self.run(effort.presolve, stop) {
            Some(MODEL_STATUS_OPTIMAL | MODEL_STATUS_MODEL_EMPTY) => Claim::Optimal,
            Some(MODEL_STATUS_INFEASIBLE) => Claim::Infeasible,
            Some(MODEL_STATUS_UNBOUNDED | MODEL_STATUS_UNBOUNDED_OR_INFEASIBLE) => Claim::Unbounded,
            _ => Claim::Unfinished,
        };
        self.read(effort.presolve, answer);
    }
}
