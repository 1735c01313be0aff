//! HiGHS as the oracle. Its C interface is reached through raw pointers, hence `unsafe`: every
//! buffer is sized from the counts that the instance itself reports.

mod handle;
mod scaling;

use std::ptr::null_mut;

use highs_sys::*;

use self::handle::Handle;
use self::scaling::{PackedRows, centring, ends};
use super::{Answer, Basis, Claim, Effort, Oracle, Position};
use crate::trusted::model::Row;
use crate::trusted::number::Interval;
use crate::trusted::run::{Stop, profile};

/// In the order of HiGHS's status codes.
const POSITIONS: [Position; 4] = [Position::Lower, Position::Basic, Position::Upper, Position::Zero];

pub struct Highs {
    handle: Handle,
    /// The bounds that HiGHS holds, so that only changes are passed on.
    bounds: Vec<Interval>,
    row_scales: Vec<f64>,
    cost_scale: f64,
    effort: Option<Effort>,
    /// Whether HiGHS has a time limit of its own.
    timed: bool,
    packed: PackedRows,
}

impl Highs {
    pub fn new() -> Self {
        let handle = Handle::new();
        handle.set_text(c"solver", c"simplex");
        Self {
            handle,
            bounds: Vec::new(),
            row_scales: Vec::new(),
            cost_scale: 1.0,
            effort: None,
            timed: false,
            packed: PackedRows::default(),
        }
    }

    /// Whether HiGHS holds an LP of our shape. If it refused some data, every call does nothing.
    fn in_step(&self) -> bool {
        // SAFETY: a live instance.
        let shape = unsafe { (Highs_getNumCol(self.handle.raw()), Highs_getNumRow(self.handle.raw())) };
        (shape.0 as usize, shape.1 as usize) == (self.bounds.len(), self.row_scales.len())
    }

    fn scaled_costs(&mut self, costs: &[f64]) -> Vec<f64> {
        self.cost_scale = centring(costs.iter().copied());
        costs.iter().map(|cost| cost * self.cost_scale).collect()
    }

    fn apply(&mut self, effort: Effort) {
        let effort = Effort { objective_bound: effort.objective_bound * self.cost_scale, ..effort };
        let old = self.effort.replace(effort);
        if old.is_none_or(|old| old.iterations != effort.iterations) {
            self.handle.set_int(c"simplex_iteration_limit", effort.iterations.min(i32::MAX as u32) as HighsInt);
        }
        if old.is_none_or(|old| old.objective_bound != effort.objective_bound) {
            self.handle.set_double(c"objective_bound", effort.objective_bound);
        }
        if old.is_none_or(|old| (old.tolerance, old.presolve) != (effort.tolerance, effort.presolve)) {
            self.handle.set_double(c"primal_feasibility_tolerance", effort.tolerance);
            self.handle.set_double(c"dual_feasibility_tolerance", effort.tolerance);
            self.handle.set_text(c"presolve", if effort.presolve { c"on" } else { c"off" });
        }
    }
}

impl Default for Highs {
    fn default() -> Self {
        Self::new()
    }
}

impl Oracle for Highs {
    fn load(&mut self, costs: &[f64], bounds: &[Interval], rows: &mut dyn Iterator<Item = &Row>) {
        let _step = profile::step("lp update");
        assert_eq!(costs.len(), bounds.len());
        let costs = self.scaled_costs(costs);
        let (lower, upper): (Vec<_>, Vec<_>) = bounds.iter().map(|range| ends(*range, 1.0)).unzip();
        bounds.clone_into(&mut self.bounds);
        self.row_scales.clear();
        self.packed.pack(rows, &mut self.row_scales);
        let rows = &self.packed;
        // SAFETY: each array has the length that is passed for it.
        unsafe {
            Highs_passLp(
                self.handle.raw(),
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
        };
    }

    fn add_rows(&mut self, rows: &mut dyn Iterator<Item = &Row>) {
        let _step = profile::step("lp update");
        self.packed.pack(rows, &mut self.row_scales);
        let rows = &self.packed;
        // SAFETY: each array has the length that is passed for it.
        unsafe {
            Highs_addRows(
                self.handle.raw(),
                rows.starts.len() as HighsInt,
                rows.lower.as_ptr(),
                rows.upper.as_ptr(),
                rows.values.len() as HighsInt,
                rows.starts.as_ptr(),
                rows.columns.as_ptr(),
                rows.values.as_ptr(),
            )
        };
    }

    fn retain_rows(&mut self, keep: &[bool]) {
        let _step = profile::step("lp update");
        assert_eq!(keep.len(), self.row_scales.len());
        if self.in_step() {
            let mut drop: Vec<HighsInt> = keep.iter().map(|kept| HighsInt::from(!kept)).collect();
            // SAFETY: one flag for each row.
            unsafe { Highs_deleteRowsByMask(self.handle.raw(), drop.as_mut_ptr()) };
        }
        let mut flags = keep.iter();
        self.row_scales.retain(|_| flags.next() == Some(&true));
    }

    fn set_costs(&mut self, costs: &[f64]) {
        let _step = profile::step("lp update");
        let costs = self.scaled_costs(costs);
        // SAFETY: the range is as long as the array.
        unsafe { Highs_changeColsCostByRange(self.handle.raw(), 0, costs.len() as HighsInt - 1, costs.as_ptr()) };
    }

    fn set_bounds(&mut self, bounds: &[Interval]) {
        let _step = profile::step("lp update");
        let PackedRows { lower, upper, columns, .. } = &mut self.packed;
        lower.clear();
        upper.clear();
        columns.clear();
        for (column, (held, wanted)) in self.bounds.iter_mut().zip(bounds).enumerate() {
            if held != wanted {
                *held = *wanted;
                let (lo, hi) = ends(*wanted, 1.0);
                columns.push(column as HighsInt);
                lower.push(lo);
                upper.push(hi);
            }
        }
        let (raw, count) = (self.handle.raw(), columns.len() as HighsInt);
        if count > 0 {
            // SAFETY: the three arrays have `count` entries.
            unsafe { Highs_changeColsBoundsBySet(raw, count, columns.as_ptr(), lower.as_ptr(), upper.as_ptr()) };
        }
    }

    fn set_sides(&mut self, sides: &[Interval]) {
        let _step = profile::step("lp update");
        let scaled = sides.iter().zip(&self.row_scales).map(|(range, scale)| ends(*range, *scale));
        let (lower, upper): (Vec<_>, Vec<_>) = scaled.unzip();
        let last = lower.len() as HighsInt - 1;
        // SAFETY: the range is as long as the arrays.
        unsafe { Highs_changeRowsBoundsByRange(self.handle.raw(), 0, last, lower.as_ptr(), upper.as_ptr()) };
    }

    fn basis(&self) -> Option<Basis> {
        if !self.in_step() || self.handle.info(c"basis_validity") == 0 {
            return None;
        }
        let (mut columns, mut rows) = (vec![0; self.bounds.len()], vec![0; self.row_scales.len()]);
        // SAFETY: a valid basis has one status for each column and row.
        unsafe { Highs_getBasis(self.handle.raw(), columns.as_mut_ptr(), rows.as_mut_ptr()) };
        let read = |codes: Vec<HighsInt>| {
            codes.into_iter().map(|code| POSITIONS.get(code as usize).copied().unwrap_or(Position::Lower)).collect()
        };
        Some(Basis { columns: read(columns), rows: read(rows) })
    }

    fn set_basis(&mut self, basis: &Basis) {
        let _step = profile::step("lp update");
        if self.in_step() && (basis.columns.len(), basis.rows.len()) == (self.bounds.len(), self.row_scales.len()) {
            let codes = |positions: &[Position]| positions.iter().map(|at| *at as HighsInt).collect::<Vec<_>>();
            // SAFETY: one status for each column and row.
            unsafe { Highs_setBasis(self.handle.raw(), codes(&basis.columns).as_ptr(), codes(&basis.rows).as_ptr()) };
        }
    }

    fn basic_columns(&mut self) -> Vec<Option<usize>> {
        let mut basic = vec![-1; self.row_scales.len()];
        if self.in_step() {
            // SAFETY: one entry for each row.
            unsafe { Highs_getBasicVariables(self.handle.raw(), basic.as_mut_ptr()) };
        }
        basic.into_iter().map(|variable| usize::try_from(variable).ok()).collect()
    }

    fn inverse_row(&mut self, position: usize) -> Vec<(usize, f64)> {
        let (raw, mut weights) = (self.handle.raw(), vec![0.0; self.row_scales.len()]);
        if self.in_step() {
            // SAFETY: one entry for each row. HiGHS checks the position.
            unsafe {
                Highs_getBasisInverseRow(raw, position as HighsInt, weights.as_mut_ptr(), null_mut(), null_mut())
            };
        }
        let unscaled = weights.into_iter().zip(&self.row_scales).map(|(weight, scale)| weight * scale);
        unscaled.enumerate().filter(|entry| entry.1 != 0.0).collect()
    }

    fn primal_ray(&mut self) -> Option<Vec<f64>> {
        let (raw, mut found, mut ray) = (self.handle.raw(), 0, vec![0.0; self.bounds.len()]);
        // SAFETY: the ray has one entry for each column. With no buffer HiGHS only says whether it has
        // a ray, and does not solve again to get one.
        unsafe {
            Highs_getPrimalRay(raw, &mut found, null_mut());
            if found != 0 && self.in_step() {
                Highs_getPrimalRay(raw, &mut found, ray.as_mut_ptr());
            }
        }
        (found != 0).then_some(ray)
    }

    fn solve(&mut self, effort: Effort, stop: &Stop, answer: &mut Answer) {
        let _step = profile::step("lp solve");
        answer.claim = Claim::Unfinished;
        answer.point.clear();
        answer.point.resize(self.bounds.len(), 0.0);
        answer.multipliers.clear();
        answer.multipliers.resize(self.row_scales.len(), 0.0);
        if !self.in_step() {
            return;
        }
        self.apply(effort);
        if effort.presolve || self.timed {
            // Presolve calls nothing back, but it does watch the clock.
            self.handle.limit_time(stop.remaining().filter(|_| effort.presolve));
            self.timed = effort.presolve;
        }
        answer.claim = match self.handle.run(stop) {
            MODEL_STATUS_OPTIMAL | MODEL_STATUS_MODEL_EMPTY => Claim::Optimal,
            MODEL_STATUS_INFEASIBLE => Claim::Infeasible,
            MODEL_STATUS_UNBOUNDED | MODEL_STATUS_UNBOUNDED_OR_INFEASIBLE => Claim::Unbounded,
            _ => Claim::Unfinished,
        };
        answer.iterations = self.handle.info(c"simplex_iteration_count").max(0) as u64;
        let (raw, multipliers) = (self.handle.raw(), answer.multipliers.as_mut_ptr());
        // SAFETY: the vectors have one entry for each column and row.
        unsafe {
            answer.objective = Highs_getObjectiveValue(raw) / self.cost_scale;
            Highs_getSolution(raw, answer.point.as_mut_ptr(), null_mut(), null_mut(), multipliers);
            // With no basis HiGHS would solve again for a ray, with no costs, which is often very slow.
            if answer.claim == Claim::Infeasible && (!effort.presolve || self.handle.info(c"basis_validity") != 0) {
                Highs_getDualRay(raw, &mut 0, multipliers);
            }
        }
        for (multiplier, scale) in answer.multipliers.iter_mut().zip(&self.row_scales) {
            *multiplier *= scale / self.cost_scale;
        }
    }
}
