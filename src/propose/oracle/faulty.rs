//! An oracle that lies on purpose, to show that lies cost time only.

use super::{Answer, Basis, Claim, Effort, Highs, Oracle, OracleFactory, Position};
use crate::trusted::model::Row;
use crate::trusted::number::Interval;
use crate::trusted::run::Stop;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    /// Adds noise of this relative and absolute size to each multiplier.
    Noise(f64),
    FlippedSigns,
    /// Puts NaN and infinities among the multipliers, the point and the objective.
    NotFinite,
    FalseInfeasible,
    FalseUnbounded,
    /// Claims optimality for a rounded, shifted point and a scrambled basis.
    FalsePoint,
    /// Solves to this tolerance.
    LooseTolerance(f64),
    /// Stops after this many pivots and claims optimality.
    EarlyStop(u32),
}

/// HiGHS, with one fault in a share of its answers.
pub struct Faulty {
    honest: Highs,
    fault: Fault,
    rate: f64,
    rng: fastrand::Rng,
}

impl Faulty {
    pub fn factory(fault: Fault, rate: f64, seed: u64) -> OracleFactory {
        OracleFactory::new(move || {
            Box::new(Self { honest: Highs::new(), fault, rate, rng: fastrand::Rng::with_seed(seed) })
        })
    }

    fn spoil(&mut self, answer: &mut Answer) {
        let rng = &mut self.rng;
        match self.fault {
            Fault::Noise(size) => {
                answer.multipliers.iter_mut().for_each(|y| *y += size * (1.0 + y.abs()) * (2.0 * rng.f64() - 1.0))
            }
            Fault::FlippedSigns => answer.multipliers.iter_mut().for_each(|y| *y = -*y),
            Fault::NotFinite => {
                for value in answer.multipliers.iter_mut().chain(&mut answer.point).chain([&mut answer.objective]) {
                    *value = [*value, *value, f64::NAN, f64::INFINITY, f64::NEG_INFINITY, f64::MAX][rng.usize(..6)];
                }
            }
            Fault::FalseInfeasible => answer.claim = Claim::Infeasible,
            Fault::FalseUnbounded => answer.claim = Claim::Unbounded,
            Fault::FalsePoint => {
                answer.claim = Claim::Optimal;
                answer.objective += 10.0 * (rng.f64() - 0.5);
                answer.point.iter_mut().for_each(|x| *x = x.round() + f64::from(rng.i8(-1..=1)));
            }
            Fault::EarlyStop(_) if answer.claim == Claim::Unfinished => answer.claim = Claim::Optimal,
            Fault::EarlyStop(_) | Fault::LooseTolerance(_) => {}
        }
    }
}

impl Oracle for Faulty {
    fn load(&mut self, costs: &[f64], bounds: &[Interval], rows: &mut dyn Iterator<Item = &Row>) {
        self.honest.load(costs, bounds, rows);
    }

    fn add_rows(&mut self, rows: &mut dyn Iterator<Item = &Row>) {
        self.honest.add_rows(rows);
    }

    fn retain_rows(&mut self, keep: &[bool]) {
        self.honest.retain_rows(keep);
    }

    fn set_costs(&mut self, costs: &[f64]) {
        self.honest.set_costs(costs);
    }

    fn set_bounds(&mut self, bounds: &[Interval]) {
        self.honest.set_bounds(bounds);
    }

    fn set_sides(&mut self, sides: &[Interval]) {
        self.honest.set_sides(sides);
    }

    fn basis(&self) -> Option<Basis> {
        let mut basis = self.honest.basis()?;
        if self.fault == Fault::FalsePoint {
            let mut rng = self.rng.clone();
            for position in basis.columns.iter_mut().chain(&mut basis.rows) {
                if rng.f64() < self.rate / 4.0 {
                    *position = [Position::Lower, Position::Basic, Position::Upper, Position::Zero][rng.usize(..4)];
                }
            }
        }
        Some(basis)
    }

    fn set_basis(&mut self, basis: &Basis) {
        self.honest.set_basis(basis);
    }

    fn basic_columns(&mut self) -> Vec<Option<usize>> {
        self.honest.basic_columns()
    }

    fn inverse_row(&mut self, position: usize) -> Vec<(usize, f64)> {
        self.honest.inverse_row(position)
    }

    fn solve(&mut self, effort: Effort, stop: &Stop, answer: &mut Answer) {
        if self.rng.f64() >= self.rate {
            return self.honest.solve(effort, stop, answer);
        }
        let effort = match self.fault {
            Fault::LooseTolerance(tolerance) => Effort { tolerance, ..effort },
            Fault::EarlyStop(iterations) => Effort { iterations, ..effort },
            _ => effort,
        };
        self.honest.solve(effort, stop, answer);
        self.spoil(answer);
    }
}
