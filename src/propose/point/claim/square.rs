//! From a guess to a claim: choose a square system by pivoting, solve it, and put a box around the root.

use super::guess::{Guess, size};
use super::prover::Prover;
use super::simple::simple_rational;
use crate::trusted::model::{
    Equation, Form, Identities, MAX_UNKNOWNS, PointClaim, Refusal, Restriction, Value, krawczyk,
};
use crate::trusted::number::{Elimination, Interval, RationalExt, SparseRow, exact};

/// A row counts as dependent once elimination has shrunk it by this factor.
const RANK_TOLERANCE: f64 = 1e-8;
/// Up to this size a system is first tried in rationals, which gives exact coordinates.
const SMALL_SYSTEM: usize = 6;

/// Independent equations, and as many variables to solve them for, in order.
pub struct Square {
    pub(super) equations: Vec<Equation>,
    unknowns: Vec<usize>,
}

impl Prover<'_> {
    /// Moves the guess onto its active constraints, adding those that it crosses on the way.
    pub(super) fn project(&mut self, guess: &mut Guess) -> Option<Square> {
        for _ in 0..6 {
            self.linearize(guess).then_some(())?;
            let square = self.choose_square(guess)?;
            for variable in (0..guess.point.len()).filter(|j| square.unknowns.binary_search(j).is_err()) {
                if let (None, Some(simple)) = (&guess.held[variable], simple_rational(guess.point[variable], 1e-14)) {
                    guess.point[variable] = simple.to_double();
                }
            }
            self.newton(guess, &square)?;

            let mut is_active = vec![false; self.problem.constraints];
            guess.active.iter().for_each(|equation| is_active[equation.row] = true);
            let inactive = (0..is_active.len()).filter(|row| !is_active[*row]);
            let rows: Vec<_> = inactive.filter_map(|row| self.side_near(row, 1e-15)).collect();
            let crossed = |j: usize| Some((j, self.bound_near(j, guess.point[j], 0.0)?));
            let free = (0..guess.point.len()).filter(|j| guess.held[*j].is_none());
            let bounds: Vec<_> = free.filter_map(crossed).collect();
            if rows.is_empty() && bounds.is_empty() {
                return Some(square);
            }
            guess.active.extend(rows);
            bounds.into_iter().for_each(|(variable, bound)| guess.hold(variable, bound));
        }
        None
    }

    /// The gradient of a constraint by the variables that are wanted, in natural units, with its largest entry 1.
    fn scaled_gradient(&self, row: usize, guess: &Guess, is_wanted: impl Fn(usize) -> bool) -> SparseRow {
        let (at, steepness) = (&self.derivatives, self.steepness(row));
        let entries = at.gradient(at.row(row)).filter(|&(j, partial)| partial != 0.0 && is_wanted(j));
        entries.map(|(j, partial)| (j, partial * size(guess.point[j]) / steepness)).collect()
    }

    /// Chooses by Gaussian elimination, on the equalities before the inequalities.
    pub(super) fn choose_square(&self, guess: &Guess) -> Option<Square> {
        let rows = guess.active.iter().map(|equation| self.scaled_gradient(equation.row, guess, |_| true));
        // A linear row is the likelier to follow from the others.
        let is_nonlinear =
            |row: usize| self.problem.rows[row].entries.iter().any(|entry| entry.0 >= self.problem.variables);
        let is_needed = |row: usize| self.needed.contains(&row) || (!self.needed.is_empty() && is_nonlinear(row));
        let rank = |index: usize| match guess.active[index].row {
            row if self.problem.exact.rows[row].sides.as_point().is_some() => 1 + u8::from(is_needed(row)),
            _ => 0,
        };
        let factors = Elimination::new(rows.collect(), guess.point.len(), rank, RANK_TOLERANCE, self.stop)?;
        let (equations, mut unknowns): (_, Vec<_>) =
            factors.pivots().map(|(index, unknown)| (guess.active[index].clone(), unknown)).unzip();
        unknowns.sort_unstable();
        (unknowns.len() <= MAX_UNKNOWNS).then_some(Square { equations, unknowns })
    }

    /// Solves the system to about the last digit, and leaves the model linearized at the root.
    fn newton(&mut self, guess: &mut Guess, Square { equations, unknowns }: &Square) -> Option<()> {
        let count = unknowns.len();
        let mut last = f64::INFINITY;
        for _ in 0..12 {
            (self.linearize(guess) && !self.stop.is_due()).then_some(())?;
            if last < 1e-11 || count == 0 {
                return Some(());
            }
            let (at, is_unknown) = (&self.derivatives, |j: usize| unknowns.binary_search(&j).is_ok());
            let rows = equations.iter().map(|equation| self.scaled_gradient(equation.row, guess, is_unknown));
            let factors = Elimination::new(rows.collect(), guess.point.len(), |_| 0, 0.0, self.stop)?;
            let miss = |Equation { row, value }: &Equation| {
                (value.to_double() - at.values()[at.row(*row)]) / self.steepness(*row)
            };
            let step = factors.solve(equations.iter().map(miss).collect());
            (factors.pivots().len() == count && step.iter().all(|by| by.is_finite())).then_some(())?;
            let length = step.iter().fold(0.0, |most, by| by.abs().max(most));
            if length > 0.7 * last {
                // Rounding errors of an ill-conditioned system, or divergence.
                return (length < 1e-8).then_some(());
            }
            unknowns.iter().for_each(|j| guess.point[*j] += step[*j] * size(guess.point[*j]));
            last = length;
        }
        None
    }

    /// Offers the root of `square` near the guess, with as much of it solved exactly as the proof needs.
    pub(super) fn offer_root(&mut self, guess: &Guess, square: Square) -> Option<()> {
        self.looks_feasible(&guess.point, 1e-11).then_some(())?;
        let value = |j: usize| match (&guess.held[j], guess.point[j]) {
            (Some(value), _) => Some(Value::Exact(value.clone())),
            (None, x) if square.unknowns.binary_search(&j).is_ok() => Some(Value::Within(Interval::point(x))),
            (None, x) => simple_rational(x, 1e-15).or_else(|| exact(x)).map(Value::Exact),
        };
        let values = (0..guess.point.len()).map(value).collect::<Option<_>>()?;
        let mut claim = PointClaim { values, equations: square.equations };
        if claim.equations.len() > SMALL_SYSTEM {
            match self.inflate(claim.clone()).map(|claim| self.offer(claim)) {
                Some(Ok(())) => return Some(()),
                Some(Err(Refusal::Bound(_) | Refusal::Constraint(_) | Refusal::Dependence(_))) | None => {
                    self.settle(&mut claim, guess)?
                }
                Some(Err(_)) => return None,
            }
        }
        while self.settle(&mut claim, guess).is_some() {}
        let claim = self.inflate(claim)?;
        self.offer(claim).ok()
    }

    fn system(&self, claim: &PointClaim) -> (Restriction<'_>, Vec<Form>, Vec<usize>) {
        let restriction = self.restricted(claim.values.iter().map(Value::exact));
        let system = claim.equations.iter().map(|equation| restriction.row(equation.row, &equation.value)).collect();
        (restriction, system, claim.unknowns())
    }

    /// Makes exact each unknown that the linear part of the equations determines. `None` if there is none.
    fn settle(&mut self, claim: &mut PointClaim, guess: &Guess) -> Option<()> {
        (!claim.equations.is_empty() && !self.stop.is_due()).then_some(())?;
        let (restriction, system, unknowns) = self.system(claim);
        let mut identities = Identities::new(&restriction);
        for form in &system {
            (!self.stop.is_due()).then(|| identities.add(form))?;
        }
        let solved = |j: usize| Some((j, identities.reduce(&Form::atom(j)).as_constant()?.clone()));
        let settled: Vec<_> = unknowns.into_iter().filter_map(solved).collect();
        (!settled.is_empty()).then_some(())?;

        let mut values = claim.values.clone();
        settled.into_iter().for_each(|(j, value)| values[j] = Value::Exact(value));
        let held = values.iter().map(|value| value.exact().cloned()).collect();
        let rest = Guess { point: guess.point.clone(), held, active: claim.equations.clone() };
        self.linearize(&rest);
        *claim = PointClaim { values, equations: self.choose_square(&rest)?.equations };
        Some(())
    }

    /// Widens the unknowns of the claim until Krawczyk's test is likely to pass.
    fn inflate(&self, mut claim: PointClaim) -> Option<PointClaim> {
        if claim.equations.is_empty() {
            return Some(claim);
        }
        (!self.stop.is_due()).then_some(())?;
        let (restriction, system, unknowns) = self.system(&claim);
        (unknowns.len() == system.len()).then_some(())?;
        let mut variables: Vec<Interval> = claim.values.iter().map(Value::enclose).collect();
        for round in 0..5 {
            let image = krawczyk(&restriction, &system, &unknowns, &variables).filter(|_| !self.stop.is_due())?;
            if round > 0 && image.iter().zip(&unknowns).all(|(image, j)| image.is_interior(variables[*j])) {
                unknowns.iter().for_each(|j| claim.values[*j] = Value::Within(variables[*j]));
                return Some(claim);
            }
            for (image, j) in image.into_iter().zip(&unknowns) {
                let centre = variables[*j].mid();
                let radius = 2.0 * (image - centre).magnitude() + 2.0 * f64::EPSILON * centre.abs() + 1e-22;
                (radius < 1e-7 * size(centre)).then_some(())?;
                variables[*j] = Interval::new(centre - radius, centre + radius);
            }
        }
        None
    }
}
