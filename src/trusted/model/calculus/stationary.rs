//! The optimality conditions on a box, and the interval Newton step on them.
//!
//! Let `m` be the least objective among the feasible points of all the boxes that this is used on. They are finitely
//! many, bounded, and everything is continuous on them, so `m` is attained. If the infimum is below `m`, the boxes hold
//! no point near it, and may lose any. If it is `m`, what they hold of it are global minimizers, which meet the
//! conditions. So the step keeps every feasible point under a cutoff that is not known, but that leaves the infimum as
//! it is. It need not be attained.

use super::moves::{Moves, open_moves};
use super::plane::Plane;
use super::slopes::{Objective, Slopes, with_centres};
use crate::trusted::model::Problem;
use crate::trusted::number::{Interval, Rational, RationalExt};

/// The objective's gradient `g` and Hessian `H` on a box. At a minimizer, `gⱼ ≤ 0` if variable `j` can go down, and
/// `gⱼ ≥ 0` if it can go up. Each list has an entry for each of the variables that it was made for.
pub struct Stationarity {
    variables: Vec<Variable>,
    centres: Vec<f64>,
    /// What is left of the box; `None` if nothing.
    ranges: Option<Vec<Interval>>,
    at_centre: Vec<Interval>,
    /// The lower triangle, on the hull of the box and the centre. It is empty if it is not known.
    hessian: Vec<Vec<Interval>>,
}

struct Variable {
    /// The ways in which no constraint stops it.
    open: Moves,
    /// Enclosures of its stated bounds, which are empty for none.
    lower: Interval,
    upper: Interval,
}

impl Stationarity {
    /// Narrows the `variables` by the cutoff and by the conditions on each one alone. `bounds` has a range for each
    /// variable of `problem`. `None` unless each that anything reads is bounded, everything is smooth, and the objective
    /// depends on the `variables` alone.
    pub fn new(
        problem: &Problem,
        bounds: &[Interval],
        cutoff: f64,
        variables: &[usize],
        centres: &[f64],
    ) -> Option<Self> {
        if !bounds.iter().all(|range| range.is_bounded()) {
            let in_rows = problem.exact.rows.iter().flat_map(|row| &row.entries).map(|entry| entry.0);
            let read = in_rows.chain(problem.ops.iter().flat_map(|op| op.arguments())).chain(variables.iter().copied());
            read.filter_map(|column| bounds.get(column)).all(|range| range.is_bounded()).then_some(())?;
        }
        let mut ranges: Vec<Interval> = variables.iter().map(|x| bounds.get(*x).copied()).collect::<Option<_>>()?;
        let (open, (at, hull), objective) =
            (open_moves(problem, bounds)?, with_centres(centres, &ranges)?, Objective::of(problem));
        let on_hull = Slopes::new(&objective, variables, &hull)?;
        let ((value, at_centre), (_, gradient)) =
            (Slopes::new(&objective, variables, &at)?.of_objective(), on_hull.of_objective());
        let variable = |x: &usize| {
            let stated = &problem.exact.bounds[*x];
            let [lower, upper] =
                [&stated.lower, &stated.upper].map(|end| end.as_ref().map_or(Interval::EMPTY, Rational::enclose));
            Variable { open: open[*x], lower, upper }
        };
        let variables: Vec<Variable> = variables.iter().map(variable).collect();

        // f(x) = f(centre) + g·(x − centre), with g from somewhere between the two.
        let is_under_cutoff = Plane { value, slopes: gradient.clone() }.narrow(cutoff, centres, &mut ranges);
        let hessian = is_under_cutoff.then(|| on_hull.hessian()).flatten().unwrap_or_default();
        for (j, (range, variable)) in ranges.iter_mut().zip(&variables).enumerate() {
            let bend = hessian.get(j).map_or(Interval::ENTIRE, |row| row[j]);
            *range = variable.by_bend(bend, variable.by_slope(gradient[j], *range));
        }
        let ranges = Some(ranges).filter(|ranges| is_under_cutoff && ranges.iter().all(|range| !range.is_empty()));
        Some(Self { variables, centres: centres.to_vec(), ranges, at_centre, hessian })
    }

    /// It holds each minimizer in the box that is under the cutoff.
    pub fn ranges(&self) -> Option<&[Interval]> {
        self.ranges.as_deref()
    }

    pub fn size(&self) -> usize {
        self.variables.len()
    }

    pub fn hessian(&self, i: usize, j: usize) -> Interval {
        self.hessian.get(i.max(j)).map_or(Interval::ENTIRE, |row| row[i.min(j)])
    }

    /// The ways in which variable `j` can go from each feasible point of what is left.
    pub fn moves(&self, j: usize) -> Moves {
        let Variable { open, lower, upper } = self.variables[j];
        let range = self.ranges.as_ref().map_or(Interval::EMPTY, |ranges| ranges[j]);
        Moves {
            down: open.down && (lower.is_empty() || range.lo() > lower.lo()),
            up: open.up && (upper.is_empty() || range.hi() < upper.hi()),
        }
    }

    /// The Newton step for `weights` on places among the variables. With their signs as [`Self::moves`] allows,
    /// `Σ weight·g ≤ 0`, and `g = g(centre) + H·(x − centre)`. The same goes for their negatives.
    pub fn narrow(&mut self, weights: &[(usize, f64)]) {
        if self.ranges.is_none() || self.hessian.is_empty() {
            return;
        }
        let mut plane = Plane::zero(self.centres.len());
        for &(j, weight) in weights {
            let weight = Interval::point(weight);
            plane.value += weight * self.at_centre[j];
            plane.slopes.iter_mut().enumerate().for_each(|(k, slope)| *slope += weight * self.hessian(j, k));
        }
        for sign in [1.0, -1.0] {
            let allows = |&(j, weight): &(usize, f64)| {
                weight.is_finite() && if sign * weight > 0.0 { self.moves(j).down } else { self.moves(j).up }
            };
            if weights.iter().all(allows) {
                self.ranges.take_if(|ranges| !plane.narrow(0.0, &self.centres, ranges));
            }
            plane = plane.negated();
        }
    }
}

impl Variable {
    /// Where the objective strictly falls one way, a minimizer is at the bound that way.
    fn by_slope(&self, slope: Interval, range: Interval) -> Interval {
        match () {
            () if slope.is_empty() => range,
            () if slope.lo() > 0.0 && self.open.down => range.intersect(self.lower),
            () if slope.hi() < 0.0 && self.open.up => range.intersect(self.upper),
            () => range,
        }
    }

    /// Where it is strictly concave, a minimizer is at one of the bounds.
    fn by_bend(&self, bend: Interval, range: Interval) -> Interval {
        let is_at_bound = !bend.is_empty() && bend.hi() < 0.0 && self.open.down && self.open.up;
        if is_at_bound { range.intersect(self.lower).hull(range.intersect(self.upper)) } else { range }
    }
}
