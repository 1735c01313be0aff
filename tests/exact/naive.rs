//! Slow and plain ways to the truth about an LP, which share no code with the solver.

use surebound::propose::oracle::exact::Verdict;
use surebound::trusted::model::{LinearProgram, Range};
use surebound::trusted::number::{Rational, RationalExt};

#[derive(Clone, Debug, PartialEq)]
pub enum Truth {
    Optimal(Rational),
    Infeasible,
    Unbounded,
}

/// Fourier–Motzkin elimination of every column from the rows and `t ≥ objective`.
pub fn eliminate(lp: &LinearProgram) -> Truth {
    let n = lp.bounds.len();
    // Each is `Σ a[j]·x[j] + a[n]·t ≥ a[n + 1]`.
    let mut system: Vec<Vec<Rational>> = Vec::new();
    let units = (0..n).map(|column| (vec![(column, Rational::ONE)], &lp.bounds[column]));
    for (entries, range) in units.chain(lp.rows.iter().map(|row| (row.entries.clone(), &row.sides))) {
        for (end, sign) in [(&range.lower, Rational::ONE), (&range.upper, Rational::NEG_ONE)] {
            let Some(end) = end else { continue };
            let mut line = vec![Rational::ZERO; n + 2];
            entries.iter().for_each(|(column, value)| line[*column] = value * &sign);
            line[n + 1] = end * sign;
            system.push(line);
        }
    }
    system.push(lp.costs.iter().map(|cost| -cost).chain([Rational::ONE, lp.offset.clone()]).collect());
    for column in 0..n {
        let mut next: Vec<_> = system.iter().filter(|line| line[column].is_zero()).cloned().collect();
        for up in system.iter().filter(|line| line[column].is_positive()) {
            for down in system.iter().filter(|line| line[column].is_negative()) {
                next.push(up.iter().zip(down).map(|(a, b)| a / &up[column] - b / &down[column]).collect());
            }
        }
        next.sort();
        next.dedup();
        system = next;
    }
    if system.iter().any(|line| line[n].is_zero() && line[n + 1].is_positive()) {
        return Truth::Infeasible;
    }
    let bounds = system.iter().filter(|line| line[n].is_positive()).map(|line| &line[n + 1] / &line[n]);
    bounds.max().map_or(Truth::Unbounded, Truth::Optimal)
}

pub fn dot(a: &[Rational], b: &[Rational]) -> Rational {
    a.iter().zip(b).fold(Rational::ZERO, |sum, (a, b)| sum + a * b)
}

fn ranges(lp: &LinearProgram) -> impl Iterator<Item = &Range> {
    lp.bounds.iter().chain(lp.rows.iter().map(|row| &row.sides))
}

fn with_activities(lp: &LinearProgram, point: &[Rational]) -> Vec<Rational> {
    point.iter().cloned().chain(lp.rows.iter().map(|row| row.activity(point))).collect()
}

fn dual_value(lp: &LinearProgram, mut reduced: Vec<Rational>, multipliers: &[Rational]) -> Rational {
    for (row, multiplier) in lp.rows.iter().zip(multipliers) {
        row.entries.iter().for_each(|(column, value)| reduced[*column] -= value * multiplier);
    }
    let terms = reduced.iter().chain(multipliers).zip(ranges(lp));
    terms.fold(Rational::ZERO, |sum, (weight, range)| sum + range.scaled(weight).lower.expect("a finite side"))
}

/// Asserts that the evidence in `verdict` proves it.
pub fn verified(lp: &LinearProgram, verdict: &Verdict) -> Truth {
    let feasible = |point| ranges(lp).zip(with_activities(lp, point)).all(|(range, value)| range.contains(&value));
    match verdict {
        Verdict::Optimal { point, multipliers, value, .. } => {
            assert!(feasible(point));
            assert_eq!(dot(&lp.costs, point) + &lp.offset, *value);
            assert_eq!(dual_value(lp, lp.costs.clone(), multipliers) + &lp.offset, *value);
            Truth::Optimal(value.clone())
        }
        Verdict::Infeasible { ray } => {
            let no_costs = vec![Rational::ZERO; lp.bounds.len()];
            assert!(ranges(lp).any(Range::is_empty) || dual_value(lp, no_costs, ray).is_positive());
            Truth::Infeasible
        }
        Verdict::Unbounded { point, direction } => {
            assert!(feasible(point) && dot(&lp.costs, direction).is_negative());
            for (range, rate) in ranges(lp).zip(with_activities(lp, direction)) {
                assert!(rate.is_zero() || range.scaled(&rate).upper.is_none());
            }
            Truth::Unbounded
        }
        Verdict::Stopped => panic!("nothing asked it to stop"),
    }
}
