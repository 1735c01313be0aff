//! The search for an interior point next to the optimum. Nothing here is trusted.

use nalgebra::{DMatrix, DVector};

use super::obstacle::Obstacle;
use crate::propose::oracle::{Answer, Claim, Effort, OracleFactory, Position};
use crate::trusted::model::Row;
use crate::trusted::number::Interval;
use crate::trusted::rules::linear::kantorovich::{Complementarity, Refusal, Unknown, Wide, is_interior, residuals};
use crate::trusted::run::{Stop, profile};

const STEPS: usize = 12;

/// A point near an optimal pair, and an approximate inverse of the Jacobian there.
pub struct Candidate {
    pub point: Vec<Wide>,
    pub inverse: DMatrix<f64>,
}

impl Candidate {
    /// The oracle's optimal vertex.
    pub fn vertex(form: &Complementarity, oracle: &OracleFactory, stop: &Stop) -> Result<Self, Obstacle> {
        let (columns, rows) = form.unknowns().split_at(form.primal());
        let costs: Vec<f64> = columns.iter().map(|column| column.constant.head()).collect();
        let range = |column: &Unknown| if column.free { Interval::ENTIRE } else { Interval::NONNEGATIVE };
        let row = |row: &Unknown| {
            let side = row.constant.head();
            let entries = row.entries.iter().map(|&(column, value)| (column, -value.head())).collect();
            Row::new(entries, if row.free { Interval::point(side) } else { Interval::at_most(side) })
        };
        let (mut oracle, mut answer) = (oracle.make(), Answer::default());
        let (bounds, rows): (Vec<_>, Vec<_>) = (columns.iter().map(range).collect(), rows.iter().map(row).collect());
        oracle.load(&costs, &bounds, &mut rows.iter());
        oracle.solve(Effort { tolerance: 1e-9, ..Effort::default() }, stop, &mut answer);
        let basis = oracle.basis().filter(|_| answer.claim == Claim::Optimal).ok_or(Obstacle::NoVertex)?;

        let _step = profile::step("invert");
        let values = answer.point.iter().copied().chain(answer.multipliers.iter().map(|multiplier| -multiplier));
        let point: Vec<Wide> = values.map(|value| Wide::default().plus(value)).collect();
        let basic = basis.columns.iter().map(|position| *position == Position::Basic);
        let active: Vec<bool> = basic.chain(basis.rows.iter().map(|position| *position != Position::Basic)).collect();
        let fits = point.len() == form.unknowns().len() && active.len() == point.len();
        let inverse = fits.then(|| approximate_inverse(form, &point, &active)).flatten().ok_or(Refusal::Singular)?;
        Ok(Self { point, inverse })
    }

    /// Takes Newton steps to the optimum, then centring steps to `f(z) = γe` for a `γ` just above the noise.
    pub fn centre(&mut self, form: &Complementarity, stop: &Stop) -> Result<(), Obstacle> {
        let _step = profile::step("centre");
        let mut gamma = 0.0;
        for step in 0..STEPS {
            let slacks = form.slacks(&self.point);
            let residuals = residuals(form, &self.point, &slacks);
            let is_central = residuals.iter().all(|residual| residual.magnitude() <= 2.0 * gamma);
            if is_central && is_interior(form, &self.point, &slacks) {
                return Ok(());
            } else if stop.is_due() {
                break;
            }
            gamma = match step {
                0 => 0.0,
                1 => 16.0 * residuals.iter().map(|residual| residual.width()).fold(1e-40, f64::max),
                2 | 3 => gamma,
                _ => 100.0 * gamma,
            };
            let targets = form.unknowns().iter().map(|unknown| if unknown.free { 0.0 } else { gamma });
            let misses = targets.zip(&residuals).map(|(target, residual)| target - residual.mid());
            let direction = &self.inverse * DVector::from_iterator(residuals.len(), misses);
            self.point.iter_mut().zip(&direction).for_each(|(value, step)| *value = value.plus(*step));
        }
        Err(Refusal::NoInterior.into())
    }
}

/// At a vertex the Jacobian is block triangular: an `active` unknown has no slack, and the others are zero.
/// So only the basis matrix is inverted, and the rest is one product.
fn approximate_inverse(form: &Complementarity, point: &[Wide], active: &[bool]) -> Option<DMatrix<f64>> {
    let (on, off): (Vec<usize>, Vec<usize>) = (0..active.len()).partition(|&index| active[index]);
    let size = on.partition_point(|&index| index < form.primal());
    if on.len() != 2 * size || off.iter().any(|&index| form.unknowns()[index].free) {
        return None;
    }
    let order: Vec<usize> = on.iter().chain(&off).copied().collect();
    let mut place = vec![0; order.len()];
    order.iter().enumerate().for_each(|(at, &index)| place[index] = at);
    let mut skew = DMatrix::zeros(on.len(), order.len());
    for (at, &index) in on.iter().enumerate() {
        form.unknowns()[index].entries.iter().for_each(|&(other, value)| skew[(at, place[other])] = value.head());
    }

    let basis_inverse = skew.view((size, 0), (size, size)).into_owned().try_inverse()?;
    let mut core = DMatrix::zeros(on.len(), on.len());
    core.view_mut((0, size), (size, size)).copy_from(&basis_inverse);
    core.view_mut((size, 0), (size, size)).copy_from(&-basis_inverse.transpose());
    let coupling = &core * skew.columns(on.len(), off.len());

    let slacks = form.slacks(point);
    let mut inverse = DMatrix::zeros(order.len(), order.len());
    for (column, &index) in core.column_iter().zip(&on) {
        let scale = if form.unknowns()[index].free { 1.0 } else { point[index].head() };
        on.iter().zip(&column).for_each(|(&row, entry)| inverse[(row, index)] = entry / scale);
    }
    for (column, &index) in coupling.column_iter().zip(&off) {
        let scale = slacks[index].mid();
        on.iter().zip(&column).for_each(|(&row, entry)| inverse[(row, index)] = -entry / scale);
        inverse[(index, index)] = 1.0 / scale;
    }
    inverse.iter().all(|entry: &f64| entry.is_finite()).then_some(inverse)
}
