//! The proof that one basis is the only optimal one in every scenario.

use nalgebra::{DMatrix, DVector};

use super::system::{Equation, Half, Pair, System};
use crate::trusted::number::Interval;
use crate::trusted::number::round::sub_up;
use crate::trusted::rules::linear::inverse::Preconditioned;

/// The test is dense algebra, which is used up to this order.
const LARGEST_ORDER: usize = 1500;

/// A box that holds every solution of the system, if in every scenario a basis is regular and its primal and
/// dual solutions lie strictly inside their bounds. That pair is then optimal, and by its strict signs the only one.
///
/// The basis is any choice of the pairs whose primal member `rests` on its side.
pub fn stable_box(system: &System, rests: impl Fn(&Pair) -> bool) -> Option<Vec<Interval>> {
    let mut bounds = system.bounds.clone();
    let mut is_basic = vec![true; bounds.len()];
    system.fixed.iter().chain([&system.value]).for_each(|&column| is_basic[column] = false);
    for pair in &system.pairs {
        let (column, rest) = if rests(pair) { (pair.primal, pair.rest) } else { (pair.dual, Interval::ZERO) };
        (is_basic[column], bounds[column]) = (false, rest);
    }
    for half in [Half::Primal, Half::Dual] {
        let is_row =
            |equation: &&Equation| equation.half == half && equation.terms.iter().all(|term| term.0 != system.value);
        let equations: Vec<_> = system.equations.iter().filter(is_row).collect();
        let basic: Vec<_> = (0..bounds.len()).filter(|&j| is_basic[j] && system.columns[j].half == half).collect();
        for (&column, range) in basic.iter().zip(solve(&equations, &basic, &bounds)?) {
            // A double strictly inside a bound that was rounded outward is strictly inside the exact bound.
            bounds[column] = (range.is_bounded() && range.is_interior(system.bounds[column])).then_some(range)?;
        }
    }
    Some(bounds)
}

/// Contains the `basic` columns for every choice of the coefficients, the sides and the other columns within
/// `bounds`. `None` unless every such system is proved square and regular.
fn solve(equations: &[&Equation], basic: &[usize], bounds: &[Interval]) -> Option<Vec<Interval>> {
    let order = Some(basic.len()).filter(|order| *order == equations.len() && *order <= LARGEST_ORDER)?;
    let (mut mid, mut radius) = (DMatrix::zeros(order, order), DMatrix::zeros(order, order));
    for (row, equation) in equations.iter().enumerate() {
        for (place, a) in equation.terms.iter().filter_map(|(column, a)| Some((basic.binary_search(column).ok()?, a))) {
            mid[(row, place)] = a.mid();
            radius[(row, place)] = sub_up(a.hi(), a.mid()).max(sub_up(a.mid(), a.lo()));
        }
    }
    let residuals = |centre: &DVector<f64>| -> Vec<Interval> {
        let value = |j: usize| basic.binary_search(&j).map_or(bounds[j], |place| Interval::point(centre[place]));
        equations.iter().map(|row| row.side - row.terms.iter().map(|&(j, a)| a * value(j)).sum::<Interval>()).collect()
    };
    let inverse = mid.clone().try_inverse()?;
    let centre =
        &inverse * DVector::from_iterator(order, residuals(&DVector::zeros(order)).into_iter().map(Interval::mid));
    let errors = Preconditioned::new(mid, radius, &inverse).solution_sizes(&residuals(&centre))?;
    Some(centre.iter().zip(errors).map(|(centre, error)| Interval::new(-error, error) + *centre).collect())
}
