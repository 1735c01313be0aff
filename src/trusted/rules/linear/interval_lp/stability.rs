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
        let has_value = |equation: &Equation| equation.terms.iter().any(|&(column, _)| column == system.value);
        let equations: Vec<_> =
            system.equations.iter().filter(|equation| equation.half == half && !has_value(equation)).collect();
        let basic: Vec<_> =
            (0..bounds.len()).filter(|&column| is_basic[column] && system.columns[column].half == half).collect();
        for (&column, range) in basic.iter().zip(solve(&equations, &basic, &bounds)?) {
            // A double strictly inside a bound that was rounded outward is strictly inside the exact bound.
            if !(range.is_bounded() && range.is_interior(system.bounds[column])) {
                return None;
            }
            bounds[column] = range;
        }
    }
    Some(bounds)
}

/// Contains the `basic` columns for every choice of the coefficients, the sides and the other columns within
/// `bounds`. `None` unless every such system is proved square and regular.
fn solve(equations: &[&Equation], basic: &[usize], bounds: &[Interval]) -> Option<Vec<Interval>> {
    let order = basic.len();
    if order != equations.len() || order > LARGEST_ORDER {
        return None;
    }
    let place_of = |column: usize| basic.binary_search(&column).ok();
    let (mut mid, mut radius) = (DMatrix::zeros(order, order), DMatrix::zeros(order, order));
    for (row, equation) in equations.iter().enumerate() {
        for &(column, coefficient) in &equation.terms {
            let Some(place) = place_of(column) else { continue };
            let centre = coefficient.mid();
            mid[(row, place)] = centre;
            radius[(row, place)] = sub_up(coefficient.hi(), centre).max(sub_up(centre, coefficient.lo()));
        }
    }
    // Contains what each equation misses by, with the basic columns at `point`.
    let residuals = |point: &DVector<f64>| -> Vec<Interval> {
        let value = |column: usize| place_of(column).map_or(bounds[column], |place| Interval::point(point[place]));
        let residual = |equation: &&Equation| {
            let terms = equation.terms.iter().map(|&(column, coefficient)| coefficient * value(column));
            equation.side - terms.sum::<Interval>()
        };
        equations.iter().map(residual).collect()
    };
    // Any centre is sound: each solution differs from it by the inverse of its matrix times a residual.
    let inverse = mid.clone().try_inverse()?;
    let sides = residuals(&DVector::zeros(order)).into_iter().map(Interval::mid);
    let centre = &inverse * DVector::from_iterator(order, sides);
    let errors = Preconditioned::new(mid, radius, &inverse).solution_sizes(&residuals(&centre))?;
    Some(centre.iter().zip(errors).map(|(centre, error)| Interval::new(-error, error) + *centre).collect())
}
