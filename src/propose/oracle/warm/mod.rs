//! An oracle that takes the few pivots from a known basis itself, and leaves the rest to another one.
//!
//! Each call of HiGHS checks, scales and unscales the whole LP, which costs far more than the pivots
//! that a node needs. So HiGHS gets the LPs with no basis, and those on which this one has trouble.
//! Like any oracle, it is not trusted. It uses the oracle's interface, rows and intervals.

mod budget;
mod dense;
mod dual;
mod factor;
mod primal;
mod program;
mod simplex;
mod sparse;
mod sweep;
#[cfg(test)]
mod tests;
mod updates;

use self::budget::{Budget, End};
use self::program::{Program, retain_tail};
use self::simplex::{Simplex, Vertex};
use super::{Answer, Basis, Claim, Effort, Oracle, Position};
use crate::trusted::model::Row;
use crate::trusted::number::Interval;
use crate::trusted::run::{Stop, profile};

/// An LP with at most this many rows is solved here even with no basis.
const FEW_ROWS: usize = 60;
/// With more columns and rows than this, a look at the clock is nothing beside one pivot.
const MANY_VARIABLES: usize = 1000;

/// The first thing that is out of date. All that follow it are too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Stale {
    Columns,
    Factor,
    Duals,
    Nothing,
}

pub struct Warm {
    simplex: Simplex,
    stale: Stale,
    has_basis: bool,
    checkpoint: Option<Vertex>,
    make_fallback: fn() -> Box<dyn Oracle>,
    fallback: Option<Box<dyn Oracle>>,
}

impl Warm {
    pub fn new(make_fallback: fn() -> Box<dyn Oracle>) -> Self {
        let simplex = Simplex::default();
        Self { simplex, stale: Stale::Columns, has_basis: false, checkpoint: None, make_fallback, fallback: None }
    }

    fn outdate(&mut self, stale: Stale) {
        (self.stale, self.checkpoint) = (self.stale.min(stale), None);
    }

    fn bring_up_to_date(&mut self) {
        if self.stale == Stale::Columns {
            self.simplex.lp.index_columns();
        }
        match std::mem::replace(&mut self.stale, Stale::Nothing) {
            Stale::Columns | Stale::Factor => self.simplex.refactor(),
            Stale::Duals => self.simplex.compute_duals(),
            Stale::Nothing => {}
        }
    }

    fn pivot_to_end(&mut self, effort: Effort, stop: &Stop) -> End {
        let new_costs = self.stale == Stale::Duals;
        let is_large = self.simplex.lp.costs.len() > MANY_VARIABLES;
        if is_large {
            self.simplex.stop = stop.clone();
        }
        self.bring_up_to_date();
        let simplex = &mut self.simplex;
        (simplex.primal_tolerance, simplex.dual_tolerance) = (effort.tolerance, effort.tolerance.min(1e-8));
        let (patience, objective) =
            (1000 + 3 * simplex.lp.rows() as u64, effort.objective_bound / simplex.lp.cost_unit);
        let period = if is_large { 1 } else { 32 };
        let budget = Budget { iterations: effort.iterations.into(), patience, period, objective, stop };
        for round in 0..4 {
            let primal_first = new_costs && round == 0;
            simplex.compute_primals(!primal_first);
            let end = if primal_first { End::Done } else { simplex.run_dual(&budget) };
            simplex.remove_shifts();
            if end != End::Done {
                return end;
            }
            if primal_first && simplex.leaving_row().is_some() {
                continue;
            }
            let before = simplex.iterations;
            let end = simplex.run_primal(&budget);
            if end != End::Done || simplex.iterations == before || simplex.leaving_row().is_none() {
                return end;
            }
        }
        End::Trouble
    }

    fn report(&self, end: End, answer: &mut Answer) {
        let Simplex { lp, at, values, basics, inverse_row, .. } = &self.simplex;
        let (column_units, row_units) = lp.units.split_at(lp.columns);
        answer.point.clear();
        answer.point.extend(values.iter().zip(column_units).map(|(value, unit)| value * unit));
        for (&variable, value) in at.head.iter().zip(&basics.values).filter(|basic| *basic.0 < lp.columns) {
            answer.point[variable] = value * column_units[variable];
        }
        answer.multipliers.clear();
        if let End::Ray(sign) = end {
            answer.multipliers.extend(inverse_row.iter().zip(row_units).map(|(weight, unit)| sign * weight / unit));
        } else {
            let duals = at.reduced[lp.columns..].iter().zip(&at.positions[lp.columns..]).zip(row_units);
            answer.multipliers.extend(
                duals.map(|((dual, at), unit)| if *at == Position::Basic { 0.0 } else { dual * lp.cost_unit / unit }),
            );
        }
        (answer.objective, answer.iterations) = (self.simplex.objective() * lp.cost_unit, self.simplex.iterations);
        answer.claim = match end {
            End::Done => Claim::Optimal,
            End::Ray(_) => Claim::Infeasible,
            End::Unbounded => Claim::Unbounded,
            End::Limit | End::Trouble => Claim::Unfinished,
        };
    }

    /// Hands the LP to the other oracle, and takes over its basis.
    fn delegate(&mut self, effort: Effort, stop: &Stop, answer: &mut Answer) {
        let (start, (costs, bounds, rows)) = (self.basis(), self.simplex.lp.unscaled());
        let fallback = self.fallback.get_or_insert_with(self.make_fallback);
        fallback.load(&costs, &bounds, &mut rows.iter());
        start.iter().for_each(|basis| fallback.set_basis(basis));
        fallback.solve(effort, stop, answer);
        if let Some(basis) = fallback.basis() {
            let checkpoint = self.checkpoint.take();
            self.set_basis(&basis);
            self.checkpoint = checkpoint;
        }
    }
}

impl Oracle for Warm {
    fn load(&mut self, costs: &[f64], bounds: &[Interval], rows: &mut dyn Iterator<Item = &Row>) {
        let _step = profile::step("lp update");
        let Simplex { lp, at, .. } = &mut self.simplex;
        *lp = Program::new(costs, bounds, &rows.collect::<Vec<_>>());
        at.positions = vec![Position::Lower; lp.columns];
        at.positions.resize(lp.costs.len(), Position::Basic);
        at.weights = vec![1.0; lp.costs.len()];
        self.has_basis = false;
        self.outdate(Stale::Columns);
    }

    fn add_rows(&mut self, rows: &mut dyn Iterator<Item = &Row>) {
        let _step = profile::step("lp update");
        let Simplex { lp, at, .. } = &mut self.simplex;
        rows.for_each(|row| lp.add_row(row));
        at.positions.resize(lp.costs.len(), Position::Basic);
        at.weights.resize(lp.costs.len(), 1.0);
        self.outdate(Stale::Columns);
    }

    fn retain_rows(&mut self, keep: &[bool]) {
        let _step = profile::step("lp update");
        self.simplex.lp.retain_rows(keep);
        retain_tail(&mut self.simplex.at.positions, keep);
        retain_tail(&mut self.simplex.at.weights, keep);
        self.outdate(Stale::Columns);
    }

    fn set_costs(&mut self, costs: &[f64]) {
        self.simplex.lp.set_costs(costs);
        self.outdate(Stale::Duals);
    }

    fn set_bounds(&mut self, bounds: &[Interval]) {
        self.simplex.lp.set_ranges(0, bounds);
    }

    fn set_sides(&mut self, sides: &[Interval]) {
        self.simplex.lp.set_ranges(self.simplex.lp.columns, sides);
    }

    fn basis(&self) -> Option<Basis> {
        let (columns, rows) = self.simplex.at.positions.split_at(self.simplex.lp.columns);
        self.has_basis.then(|| Basis { columns: columns.to_vec(), rows: rows.to_vec() })
    }

    fn set_basis(&mut self, basis: &Basis) {
        let Simplex { lp, at, .. } = &mut self.simplex;
        if (basis.columns.len(), basis.rows.len()) == (lp.columns, lp.rows()) {
            at.positions = [&basis.columns[..], &basis.rows].concat();
            self.has_basis = true;
            self.outdate(Stale::Factor);
        }
    }

    fn solve(&mut self, effort: Effort, stop: &Stop, answer: &mut Answer) {
        if self.has_basis || self.simplex.lp.rows() <= FEW_ROWS {
            let _step = profile::step("lp pivots");
            self.simplex.iterations = 0;
            let end = self.pivot_to_end(effort, stop);
            self.report(end, answer);
            self.has_basis = answer.objective.is_finite();
            if end != End::Trouble && self.has_basis {
                return;
            }
            self.stale = Stale::Factor;
        }
        self.delegate(effort, stop, answer);
    }

    fn basic_columns(&mut self) -> Vec<Option<usize>> {
        self.bring_up_to_date();
        self.simplex.at.head.iter().map(|&variable| (variable < self.simplex.lp.columns).then_some(variable)).collect()
    }

    fn inverse_row(&mut self, position: usize) -> Vec<(usize, f64)> {
        self.bring_up_to_date();
        self.simplex.compute_inverse_row(position);
        let Simplex { lp, at, inverse_row, .. } = &self.simplex;
        let weights = inverse_row.iter().enumerate().filter(|entry| entry.1.abs() > dense::NOISE);
        weights.map(|(row, weight)| (row, weight * lp.units[at.head[position]] / lp.units[lp.columns + row])).collect()
    }

    fn checkpoint(&mut self) {
        if self.simplex.at.factor.staleness() > 0.1 {
            self.outdate(Stale::Factor);
        }
        self.bring_up_to_date();
        self.checkpoint = Some(self.simplex.at.clone());
    }

    fn rollback(&mut self) {
        if let Some(checkpoint) = &self.checkpoint {
            self.simplex.at.rewind(checkpoint);
            self.stale = Stale::Nothing;
        }
    }
}
