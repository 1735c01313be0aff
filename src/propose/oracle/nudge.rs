//! Tilts the costs that the oracle is given, so that reduced costs come out on their safe side.

use crate::trusted::model::{Op, Problem};
use crate::trusted::number::Interval;
use crate::trusted::rules::Combination;

const FIRST_TILT: f64 = 4.0 * Nudges::TOLERANCE;

pub struct Nudges {
    stated: Vec<f64>,
    costs: Vec<f64>,
    /// For each column, whether some row or operation resists a move down, and a move up.
    is_resisted: Vec<[bool; 2]>,
    first_tilt: f64,
    active: bool,
}

impl Nudges {
    /// The oracle's tolerance while costs are tilted. It must see a tilt that its pivots have used up.
    pub const TOLERANCE: f64 = 1e-9;

    pub fn new(problem: &Problem) -> Self {
        let mut stated = vec![0.0; problem.columns.len()];
        problem.objective.entries.iter().for_each(|&(column, cost)| stated[column] = cost);
        let mut is_resisted: Vec<_> = (0..stated.len()).map(|column| [column >= problem.variables; 2]).collect();
        problem.ops.iter().flat_map(Op::arguments).for_each(|column| is_resisted[column] = [true; 2]);
        for row in &problem.rows {
            for &(column, value) in &row.entries {
                is_resisted[column][usize::from(value < 0.0)] |= row.sides.lo().is_finite();
                is_resisted[column][usize::from(value > 0.0)] |= row.sides.hi().is_finite();
            }
        }
        Self { costs: stated.clone(), stated, is_resisted, first_tilt: FIRST_TILT, active: false }
    }

    /// Keeps the first tilts so small that a bound near `point` loses no more than about `loss` by them.
    pub fn limit_loss(&mut self, loss: f64, point: &[f64], bounds: &[Interval]) {
        let distances = point.iter().zip(bounds).filter(|(_, range)| !range.is_bounded());
        let distances = distances.map(|(value, range)| (value - range.lo()).min(range.hi() - value));
        let total: f64 = distances.filter(|distance| distance.is_finite()).map(f64::abs).sum();
        self.first_tilt = FIRST_TILT.min(loss / total);
    }

    pub fn costs(&self) -> &[f64] {
        &self.costs
    }

    pub fn is_active(&self) -> bool {
        self.active
    }

    pub fn forget(&mut self) {
        if std::mem::take(&mut self.active) {
            self.costs.copy_from_slice(&self.stated);
        }
    }

    /// Tilts the cost of each column with one infinite bound toward that bound, and further where it
    /// spoilt `combination`. The true reduced cost is then the oracle's plus a margin on the safe side.
    /// Returns false, and changes nothing, if a free column is in the way: that has no safe side.
    pub fn tilt(&mut self, combination: &Combination, bounds: &[Interval]) -> bool {
        let open_side =
            |column: usize| f64::from(bounds[column].hi().is_infinite()) - f64::from(bounds[column].lo().is_infinite());
        let culprits: Vec<usize> = combination.unbounded_columns(bounds).collect();
        if culprits.is_empty() || culprits.iter().any(|column| open_side(*column) == 0.0) {
            return false;
        }
        for column in culprits {
            let (lo, hi) = combination.reduced()[column];
            let tilt = 4.0 * (self.costs[column] - self.stated[column]).abs() + 2.0 * lo.abs().max(hi.abs());
            let most = 1e-5 * (1.0 + self.stated[column].abs());
            self.costs[column] = self.stated[column] - open_side(column) * (self.first_tilt + tilt).min(most);
        }
        // The others would be in the way at the next basis. One that nothing resists never is, and would open a ray.
        for (column, (cost, stated)) in self.costs.iter_mut().zip(&self.stated).enumerate() {
            if cost == stated && self.is_resisted[column][usize::from(open_side(column) > 0.0)] {
                *cost -= open_side(column) * (self.first_tilt + 1e-13 * stated.abs());
            }
        }
        self.active = true;
        true
    }
}
