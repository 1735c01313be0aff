//! The mean-value form of the equations, and what follows from it: a narrower box, and a box with at most one root.

use nalgebra::DMatrix;

use super::system::{Evaluation, System};
use super::taylor::Precision;
use crate::trusted::number::{Interval, boxes};
use crate::trusted::run::Stop;

/// How often a box is widened in the hope that Krawczyk's test then holds.
const INFLATIONS: usize = 4;
const MOST_TIGHTENINGS: usize = 100;

/// For each `x` in a box, `f(x) = r + J·(x − centre)` for some `r` in `residuals` and `J` in `jacobian`. Variables other
/// than the unknowns may have any value in their ranges.
pub struct Linearized {
    pub centre: Vec<f64>,
    pub residuals: Vec<Interval>,
    pub jacobian: Vec<Vec<Interval>>,
}

/// What a Newton step has seen of a box on which the equations are smooth. Nothing is proved by it.
pub struct Step {
    pub form: Linearized,
    pub looks_regular: bool,
}

/// `region` holds at most one root. If it holds one, that lies in `ranges`.
#[derive(Clone)]
pub struct Isolated {
    region: Vec<Interval>,
    /// `None` if it holds none.
    ranges: Option<Vec<Interval>>,
    has_root: bool,
}

impl Isolated {
    pub fn region(&self) -> &[Interval] {
        &self.region
    }

    pub fn ranges(&self) -> Option<&[Interval]> {
        self.ranges.as_deref()
    }

    /// Whether it is proved to hold one.
    pub fn has_root(&self) -> bool {
        self.has_root
    }

    /// The caller has proved that a root lies in `enclosure`.
    pub(in crate::trusted) fn confirm(&mut self, enclosure: &[Interval]) {
        if boxes::is_within(enclosure, &self.region) {
            (self.ranges, self.has_root) = (Some(enclosure.to_vec()), true);
        }
    }
}

impl Linearized {
    /// The form of `C·f`, which is zero wherever `f` is. It has a row for each unknown, and `C` is about the inverse of
    /// the Jacobian. Nothing depends on how good that is.
    pub fn preconditioned(&self) -> Option<Self> {
        let (rows, size) = (self.residuals.len(), self.centre.len());
        let largest = |row: &Vec<Interval>| row.iter().fold(1e-290, |most: f64, slope| most.max(slope.mid().abs()));
        let scales: Vec<f64> = self.jacobian.iter().map(largest).collect();
        let middle = DMatrix::from_fn(rows, size, |row, column| self.jacobian[row][column].mid() / scales[row]);
        (rows > 0 && size > 0 && middle.iter().all(|entry| entry.is_finite())).then_some(())?;
        let least_squares = || middle.clone().try_svd(true, true, f64::EPSILON, 1000)?.pseudo_inverse(1e-14).ok();
        let inverse = (rows == size).then(|| middle.clone().lu().try_inverse()).flatten().or_else(least_squares)?;

        let (mut residuals, mut jacobian) = (vec![Interval::ZERO; size], vec![vec![Interval::ZERO; size]; size]);
        for (i, (residual, slopes)) in residuals.iter_mut().zip(&mut jacobian).enumerate() {
            for row in (0..rows).filter(|row| inverse[(i, *row)] != 0.0) {
                let factor = Interval::point(inverse[(i, row)] / scales[row]);
                factor.is_bounded().then_some(())?;
                *residual += factor * self.residuals[row];
                let own = slopes.iter_mut().zip(&self.jacobian[row]).filter(|(_, slope)| **slope != Interval::ZERO);
                own.for_each(|(total, slope)| *total += factor * *slope);
            }
        }
        Some(Self { centre: self.centre.clone(), residuals, jacobian })
    }

    /// Narrows unknown `k` by `row`: at a zero, `J_k·(x_k − c_k) = −r − Σ_j≠k J_j·(x_j − c_j)`. `None` if nothing is left.
    fn solve_for(&self, row: usize, k: usize, unknowns: &[usize], ranges: &mut [Interval]) -> Option<()> {
        let (slopes, offset) = (&self.jacobian[row], |j: usize| ranges[unknowns[j]] - self.centre[j]);
        let others = (0..slopes.len()).filter(|j| *j != k && slopes[*j] != Interval::ZERO);
        let rest = self.residuals[row] + others.map(|j| slopes[j] * offset(j)).sum::<Interval>();
        let narrowed = ranges[unknowns[k]].intersect(offset(k).mul_rev(slopes[k], -rest) + self.centre[k]);
        ranges[unknowns[k]] = narrowed;
        (!narrowed.is_empty()).then_some(())
    }

    /// Contains `K = c − r + (I − J)·(X − c)` for a square form, where `X` is the unknowns' part of `ranges`.
    fn krawczyk(&self, unknowns: &[usize], ranges: &[Interval]) -> Vec<Interval> {
        let image = |(i, slopes): (usize, &Vec<Interval>)| {
            let term = |(j, slope): (usize, &Interval)| {
                (Interval::point(f64::from(i == j)) - *slope) * (ranges[unknowns[j]] - self.centre[j])
            };
            slopes.iter().enumerate().map(term).sum::<Interval>() - self.residuals[i] + self.centre[i]
        };
        self.jacobian.iter().enumerate().map(image).collect()
    }
}

impl System {
    /// The mean-value form on `ranges`. `None` unless the equations are smooth there, and the unknowns bounded.
    pub fn linearize(&self, ranges: &[Interval], precision: Precision) -> Option<Linearized> {
        self.linearized(ranges, &self.evaluate(ranges, precision, true))
    }

    fn linearized(&self, ranges: &[Interval], over_box: &Evaluation) -> Option<Linearized> {
        let jacobian = self.equations.iter().map(|at| over_box.gradients[*at].clone()).collect::<Option<_>>()?;
        let middle = |at: &usize| ranges[*at].is_bounded().then(|| ranges[*at].clamp(ranges[*at].mid()));
        let centre: Vec<f64> = self.unknowns.iter().map(middle).collect::<Option<_>>()?;
        let mut point = ranges.to_vec();
        self.unknowns.iter().zip(&centre).for_each(|(at, value)| point[*at] = Interval::point(*value));
        let precision = if over_box.has_cancelled { Precision::Exact } else { Precision::Doubles };
        let values = self.evaluate(&point, precision, false).values;
        let residuals: Vec<Interval> = self.equations.iter().map(|at| values[*at]).collect();
        residuals.iter().all(|residual| !residual.is_empty()).then_some(Linearized { centre, residuals, jacobian })
    }

    /// A box that holds every root in the nonempty `ranges`; `None` if there is none. One step of Hansen and Sengupta.
    pub fn newton_step(&self, ranges: &[Interval]) -> Option<(Vec<Interval>, Option<Step>)> {
        let (over_box, mut narrowed) = (self.evaluate(ranges, Precision::AsNeeded, true), ranges.to_vec());
        if self.is_refuted(&over_box) {
            return None;
        }
        let Some(form) = self.linearized(ranges, &over_box) else { return Some((narrowed, None)) };
        let looks_regular = self.sweep(&form, &mut narrowed)?;
        Some((narrowed, Some(Step { form, looks_regular })))
    }

    /// Keeps each solution of the equalities in `ranges`, on which `form` holds; `None` if there is none. Returns
    /// whether no pivot held 0.
    fn sweep(&self, form: &Linearized, ranges: &mut [Interval]) -> Option<bool> {
        for (row, slopes) in form.jacobian.iter().enumerate() {
            let effect = |k: &usize| slopes[*k].magnitude() * ranges[self.unknowns[*k]].width();
            if let Some(k) = (0..slopes.len()).max_by(|a, b| effect(a).total_cmp(&effect(b))) {
                form.solve_for(row, k, &self.unknowns, ranges)?;
            }
        }
        let Some(square) = form.preconditioned() else { return Some(false) };
        (0..self.unknowns.len()).try_for_each(|k| square.solve_for(k, k, &self.unknowns, ranges))?;
        Some(square.jacobian.iter().enumerate().all(|(k, slopes)| !slopes[k].contains(0.0)))
    }

    /// A region around the nonempty `ranges`, and containing them, that holds at most one root.
    ///
    /// If `K` lies in the interior of a box, `C·f` has exactly one zero there, and `C·f′` is regular (Krawczyk; Rump). So
    /// `f` has at most one. If `f` is square, `C` is regular too, and `f` has exactly one. The box may reach past the
    /// bounds, so that a root on a bound is not on its edge.
    pub fn isolate(&self, ranges: &[Interval], stop: &Stop) -> Option<Isolated> {
        let mut region = ranges.to_vec();
        // What is proved for each value of a fixed variable must be proved for its true one.
        for (variable, stated) in self.bounds().into_iter().enumerate() {
            if self.is_fixed(variable) {
                region[variable] = region[variable].hull(stated);
            } else if self.is_integer(variable) && !region[variable].is_point() {
                return None;
            }
        }
        let point = self.unknowns.iter().all(|at| region[*at].is_point()).then(|| region.clone());
        let Some(image) = self.inflate_until_contracting(&mut region) else {
            return point.map(|region| Isolated { ranges: self.propagate(&region), region, has_root: false });
        };
        let solution = self.tightened(image, stop);
        let is_square = self.equations.len() == self.unknowns.len();
        let has_root = is_square && solution.as_ref().is_some_and(|solution| self.admits(solution));
        let ranges = if has_root { solution } else { solution.and_then(|solution| self.propagate(&solution)) };
        Some(Isolated { region, ranges, has_root })
    }

    /// Widens `region` until `K` lies in its interior, and returns it with `K` for the unknowns.
    fn inflate_until_contracting(&self, region: &mut [Interval]) -> Option<Vec<Interval>> {
        (self.equations.len() >= self.unknowns.len()).then_some(())?;
        let start = region.to_vec();
        for _ in 0..INFLATIONS {
            for at in &self.unknowns {
                let range = region[*at];
                let margin = 0.1 * range.width() + 4.0 * f64::EPSILON * range.magnitude() + 1e-300;
                region[*at] = range.hull(range + Interval::UNIT * margin);
            }
            let form = self.linearize(region, Precision::AsNeeded)?.preconditioned()?;
            let pairs = || self.unknowns.iter().copied().zip(form.krawczyk(&self.unknowns, region));
            let image: Vec<(usize, Interval)> = pairs().collect();
            if image.iter().all(|(at, range)| range.is_bounded() && range.is_interior(region[*at])) {
                let mut inner = region.to_vec();
                image.into_iter().for_each(|(at, range)| inner[at] = range);
                return Some(inner);
            }
            for (at, range) in image {
                let is_hopeful = range.width() <= region[at].width() + 1e-6 * (1.0 + region[at].magnitude());
                (is_hopeful && range.is_bounded()).then_some(())?;
                region[at] = start[at].hull(range);
            }
        }
        None
    }

    /// A box that holds every solution of the equalities in `ranges`; `None` if there is none.
    fn tightened(&self, mut ranges: Vec<Interval>, stop: &Stop) -> Option<Vec<Interval>> {
        for _ in (0..MOST_TIGHTENINGS).take_while(|_| !stop.is_due()) {
            let (before, Some(form)) = (ranges.clone(), self.linearize(&ranges, Precision::AsNeeded)) else { break };
            self.sweep(&form, &mut ranges)?;
            if ranges.iter().zip(before).all(|(after, before)| after.width() >= 0.999 * before.width()) {
                break;
            }
        }
        Some(ranges)
    }
}
