//! Fixing variables until the constraints are linear, and solving for the others as an exact LP.
//! This needs no regularity, so it copes with redundant products and with regions that have no interior.

use super::guess::{Guess, size};
use super::prover::Prover;
use super::simple::simple_rational;
use crate::propose::oracle::exact::{self, Verdict};
use crate::trusted::model::{Form, LinearProgram, LinearRow, Op, PointClaim, Range, Value};
use crate::trusted::number::{Rational, exact};

const MAX_STAGES: usize = 4;

/// Which factor of a product is fixed.
#[derive(Clone, Copy, PartialEq)]
pub enum Cover {
    MostShared,
    LeastShared,
}

impl Prover<'_> {
    /// Each stage solves the constraints that are linear so far, so that what it fixes satisfies them exactly.
    pub(super) fn offer_linear(&mut self, guess: &Guess, cover: Cover) -> Option<()> {
        let mut guess = guess.clone();
        for _ in 0..MAX_STAGES {
            (!self.stop.is_due() && self.linearize(&guess)).then_some(())?;
            let restriction = self.restricted(guess.held.iter().map(Option::as_ref));
            let forms = (0..self.problem.constraints).map(|row| (row, restriction.row(row, &Rational::ZERO)));
            let is_linear = |(_, form): &(usize, Form)| form.terms().all(|(atom, _)| atom < guess.point.len());
            let (linear, others): (Vec<_>, Vec<_>) = forms.partition(is_linear);
            // A nonlinear inequality with room to spare survives the small move.
            let pending = others.iter().filter(|(row, _)| self.side_near(*row, 1e-6).is_some());
            let atoms: Vec<usize> = pending.flat_map(|(_, form)| form.terms().map(|term| term.0)).collect();
            let fixed = self.cover(&atoms, &guess, cover);
            let last = fixed.is_empty();
            let radii: &[f64] = if last { &[1e-8, 1e-6] } else { &[1e-13, 1e-10, 1e-7] };
            let point = radii.iter().find_map(|radius| self.solve_near(&guess, &linear, *radius, last))?;
            if last {
                let values = point.into_iter().map(Value::Exact).collect();
                return self.offer(PointClaim { values, equations: Vec::new() }).ok();
            }
            fixed.into_iter().for_each(|variable| guess.hold(variable, point[variable].clone()));
        }
        None
    }

    /// Free variables whose fixing makes the `atoms` linear, or at least of lower degree.
    fn cover(&self, atoms: &[usize], guess: &Guess, cover: Cover) -> Vec<usize> {
        let under = |line: usize| self.derivatives.gradient(line).map(|(j, _)| j).filter(|j| guess.held[*j].is_none());
        let nonlinear = || atoms.iter().filter_map(|atom| Some((*atom, self.problem.op(*atom)?)));
        let (mut uses, mut fixed) = (vec![0usize; guess.point.len()], vec![false; guess.point.len()]);
        nonlinear().flat_map(|(atom, _)| under(atom)).for_each(|j| uses[j] += 1);
        for (atom, op) in nonlinear() {
            let shared = |line: usize| under(line).map(|j| uses[j]).min();
            let line = match *op {
                Op::Product(a, b) if [a, b].into_iter().any(|line| under(line).all(|j| fixed[j])) => continue,
                Op::Product(a, b) => [a, b][usize::from((shared(a) >= shared(b)) != (cover == Cover::MostShared))],
                Op::Quotient(_, b) => b,
                _ => atom,
            };
            under(line).for_each(|j| fixed[j] = true);
        }
        (0..fixed.len()).filter(|j| fixed[*j]).collect()
    }

    /// An exact solution of the linear constraints within the relative `radius` of the guess.
    fn solve_near(
        &self,
        guess: &Guess,
        linear: &[(usize, Form)],
        radius: f64,
        optimize: bool,
    ) -> Option<Vec<Rational>> {
        // The LP is in steps of about the radius, so that the oracle's tolerances do not swamp it.
        let unit = exact(radius.log2().ceil().exp2())?;
        let mut lp = LinearProgram { costs: vec![Rational::ZERO; guess.point.len()], ..LinearProgram::default() };
        let mut origin = Vec::new();
        let in_steps = |range: &Range, from: &Rational| range.shifted(&-from).scaled(&(Rational::ONE / &unit));
        for (j, x) in guess.point.iter().enumerate() {
            let from = guess.held[j].clone().or_else(|| simple_rational(*x, radius / 4.0)).or_else(|| exact(*x))?;
            let reach = exact(if guess.held[j].is_some() { 0.0 } else { size(*x).ceil() })?;
            let near = Range { lower: Some(-&reach), upper: Some(reach) };
            lp.bounds.push(in_steps(&self.problem.exact.bounds[j], &from).intersect(&near));
            origin.push(from);
        }
        for (row, form) in linear {
            let entries = form.terms().map(|(j, weight)| (j, weight.clone())).collect();
            let mut row = LinearRow { entries, sides: self.problem.exact.rows[*row].sides.clone() };
            row.sides = in_steps(&row.sides, &(row.activity(&origin) + form.constant()));
            lp.rows.push(row);
        }
        if optimize {
            for (j, partial) in self.derivatives.gradient(self.derivatives.objective()) {
                lp.costs[j] = exact(f64::from(partial as f32))?;
            }
        }
        let stays =
            lp.bounds.iter().chain(lp.rows.iter().map(|row| &row.sides)).all(|range| range.contains(&Rational::ZERO));
        if stays {
            return Some(origin);
        }
        let Verdict::Optimal { point, .. } = exact::solve(&lp, None, self.factory, self.stop) else { return None };
        Some(origin.into_iter().zip(point).map(|(from, step)| from + step * &unit).collect())
    }
}
