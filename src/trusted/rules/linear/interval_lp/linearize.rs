//! Linear inequalities that the system implies on a box (Beaumont's linearization).

use super::system::{Equation, Half, System};
use crate::trusted::model::Row;
use crate::trusted::number::Interval;
use crate::trusted::number::round::{add_down, least_product, sub_up};

/// Rows that every solution in `bounds` satisfies, for one half of the system or for both.
///
/// With a `growth` W, they have one more column `t`, and hold for each solution in `bounds + t·W` with `t ≥ 0`.
pub fn rows(system: &System, half: Option<Half>, bounds: &[Interval], growth: Option<&[Interval]>) -> Vec<Row> {
    let equations = system.equations.iter().filter(|equation| half.is_none_or(|half| half == equation.half));
    let both_ways =
        equations.flat_map(|equation| [1.0, -1.0].map(|sign| at_most(system, equation, sign, bounds, growth)));
    both_ways.filter(|row| row.sides != Interval::ENTIRE).collect()
}

/// From `Σ aⱼvⱼ ≤ side` follows `Σ sⱼvⱼ ≤ side − Σ min (aⱼ − sⱼ)vⱼ`, for any slopes `sⱼ`.
fn at_most(system: &System, equation: &Equation, sign: f64, bounds: &[Interval], growth: Option<&[Interval]>) -> Row {
    let (mut entries, mut least, mut least_growth) = (Vec::with_capacity(equation.terms.len() + 1), 0.0, 0.0);
    for &(column, a) in &equation.terms {
        let (a, range) = (if sign > 0.0 { a } else { -a }, bounds[column]);
        // An unbounded slack is best left out: as a column, any rounding in its reduced cost would cost ∞.
        let is_constant = range.is_point() || system.columns[column].is_slack && !range.is_bounded();
        let slope = if is_constant { 0.0 } else { slope(a, range) };
        let excess = (a - slope).ends();
        entries.push((column, slope));
        least = add_down(least, least_product(excess, range.ends()));
        if let Some(growth) = growth {
            least_growth = add_down(least_growth, least_product(excess, growth[column].ends()));
        }
    }
    entries.push((bounds.len(), least_growth));
    Row::new(entries, Interval::at_most(sub_up((equation.side * sign).hi(), least)))
}

/// The slope of the chord of the concave function `v ↦ min a·v` over `range`. That is `a_c − a_Δ·α` with
/// Beaumont's `α`, and exact where the sign of `v` is known.
fn slope(a: Interval, range: Interval) -> f64 {
    let (lo, hi) = range.ends();
    if lo >= 0.0 || hi == f64::INFINITY {
        a.lo()
    } else if hi <= 0.0 || lo == f64::NEG_INFINITY {
        a.hi()
    } else {
        a.clamp(a.lo() + (a.hi() - a.lo()) * (-lo / (hi - lo)))
    }
}
