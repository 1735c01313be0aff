//! Krawczyk's operator for a sparse square system.

use super::evaluate::{Form, Restriction};
use crate::trusted::number::round::{add_up, mul_up, sub_up};
use crate::trusted::number::{Dot, Elimination, Interval, SparseRow};

/// A double and a radius whose ball contains `range`. `None` if that is empty or unbounded.
fn ball(range: Interval) -> Option<(f64, f64)> {
    let centre = range.mid();
    let radius = sub_up(range.hi(), centre).max(sub_up(centre, range.lo()));
    (range.is_bounded() && !range.is_empty() && radius.is_finite()).then_some((centre, radius))
}

/// Bounded intervals that contain `K = c − C·f(c) + (I − C·J)(X − c)` for each `J` in `f′(X)`, where `f` is the square
/// `system`, `X` is the part of `variables` for the `unknowns` (all the unfixed variables, in order) and `c` is its
/// middle.
///
/// For any matrix `C`, if `K` lies in the interior of `X` then `f` has exactly one root in `X` (Krawczyk; Rump).
/// `None` unless `f` is proved smooth on `X`, or if stopped.
///
/// With `M` about the middle of `f′(X)`, `K` lies in `c − C·r + (I − C·M)(X − c)` for `r = f(c) + (f′(X) − M)(X − c)`.
/// `C` is taken one row at a time from sparse factors of `M`, so a block-triangular system costs only its blocks.
pub fn krawczyk(
    restriction: &Restriction,
    system: &[Form],
    unknowns: &[usize],
    variables: &[Interval],
) -> Option<Vec<Interval>> {
    let (size, stop) = (unknowns.len(), restriction.allowance().stop());
    let jacobian = restriction.gradients(system, &restriction.enclose(variables)?)?;
    let balls: Vec<_> = unknowns.iter().map(|index| ball(variables[*index])).collect::<Option<_>>()?;
    let mut centre = variables.to_vec();
    unknowns.iter().zip(&balls).for_each(|(index, ball)| centre[*index] = Interval::point(ball.0));
    let at_centre = restriction.enclose(&centre)?;

    let (mut middle, mut residuals) = (Vec::<SparseRow>::new(), Vec::new());
    for (form, gradient) in system.iter().zip(jacobian) {
        let (mut row, (value, mut radius)) = (Vec::new(), ball(form.enclose(&at_centre))?);
        for (variable, partial) in gradient {
            let (k, (slope, spread)) = (unknowns.binary_search(&variable).ok()?, ball(partial)?);
            radius = add_up(radius, mul_up(spread, balls[k].1));
            row.push((k, slope));
        }
        middle.push(row);
        residuals.push((value, radius));
    }

    let scales: Vec<f64> =
        middle.iter().map(|row| row.iter().fold(0.0, |most, e| e.1.abs().max(most)).recip()).collect();
    let scaled =
        middle.iter().zip(&scales).map(|(row, scale)| row.iter().map(|&(k, slope)| (k, slope * scale)).collect());
    let factors = Elimination::new(scaled.collect(), size, |_| 0, 0.0, stop)?;
    if factors.pivots().len() != size || system.len() != size {
        return None;
    }

    let mut slopes = vec![Dot::default(); size];
    let image = |i: usize| {
        slopes.fill(Dot::default());
        slopes[i].add(1.0, 1.0);
        let (mut step, mut radius) = (Dot::default(), Dot::default());
        for (row, weight) in factors.inverse_row(i).into_iter().enumerate().filter(|entry| entry.1 != 0.0) {
            let factor = -weight * scales[row];
            step.add(factor, residuals[row].0);
            radius.add(factor.abs(), residuals[row].1);
            middle[row].iter().for_each(|&(k, slope)| slopes[k].add(factor, slope));
        }
        for (slope, ball) in slopes.iter().zip(&balls) {
            let (lo, hi) = slope.ends();
            radius.add(hi.max(-lo), ball.1);
        }
        let reach = radius.ends().1;
        let image = step.enclose() + Interval::new(-reach, reach) + balls[i].0;
        (image.is_bounded() && !image.is_empty() && !stop.is_due_at(i, 16)).then_some(image)
    };
    (0..size).map(image).collect()
}
