//! A floating-point LP solver. Nothing that it says is believed.

use crate::trusted::model::Row;
use crate::trusted::number::Interval;
use crate::trusted::run::Stop;

/// What the oracle claims of its LP.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Claim {
    Optimal,
    /// The multipliers are a dual ray.
    Infeasible,
    Unbounded,
    /// It stopped at a limit or failed. The multipliers may still give a bound.
    #[default]
    Unfinished,
}

#[derive(Clone, Debug, Default)]
pub struct Answer {
    pub claim: Claim,
    pub objective: f64,
    /// A value for each column.
    pub point: Vec<f64>,
    /// One for each row: positive for its lower side, negative for its upper side.
    pub multipliers: Vec<f64>,
    pub iterations: u64,
}

/// Where a basis puts a column or the value of a row.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Position {
    #[default]
    Lower,
    Basic,
    Upper,
    /// Not basic, and with no bound to rest on.
    Zero,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Basis {
    pub columns: Vec<Position>,
    pub rows: Vec<Position>,
}

/// How hard one solve should try.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Effort {
    pub iterations: u32,
    /// It may stop once its dual bound passes this value.
    pub objective_bound: f64,
    /// Its primal and dual feasibility tolerance.
    pub tolerance: f64,
    /// Whether to presolve, which pays only for a large LP with no basis. Only an optimum is then
    /// sure to come with a basis and multipliers.
    pub presolve: bool,
}

impl Default for Effort {
    fn default() -> Self {
        Self { iterations: i32::MAX as u32, objective_bound: f64::INFINITY, tolerance: 1e-7, presolve: false }
    }
}

/// Minimizes `costsᵀx` over rows and column bounds, and keeps its basis across changes.
pub trait Oracle {
    /// Replaces the LP, and forgets the basis.
    fn load(&mut self, costs: &[f64], bounds: &[Interval], rows: &mut dyn Iterator<Item = &Row>);
    fn add_rows(&mut self, rows: &mut dyn Iterator<Item = &Row>);
    /// Drops each row whose flag is false. The others keep their order.
    fn retain_rows(&mut self, keep: &[bool]);
    fn set_costs(&mut self, costs: &[f64]);
    fn set_bounds(&mut self, bounds: &[Interval]);
    fn set_sides(&mut self, sides: &[Interval]);
    fn basis(&self) -> Option<Basis>;
    /// The basis may have the wrong count of basic entries, or be singular.
    fn set_basis(&mut self, basis: &Basis);
    fn solve(&mut self, effort: Effort, stop: &Stop, answer: &mut Answer);
    /// A direction in which the objective falls without end, if the last solve found one.
    fn primal_ray(&mut self) -> Option<Vec<f64>> {
        None
    }

    /// For each position of the last basis, its column, unless it is the value of a row. Empty if unknown.
    fn basic_columns(&mut self) -> Vec<Option<usize>> {
        Vec::new()
    }

    /// The weights of the rows whose sum is the tableau row at `position`.
    fn inverse_row(&mut self, _position: usize) -> Vec<(usize, f64)> {
        Vec::new()
    }

    /// Notes the basis, for [`Self::rollback`] to return to while only bounds change. Both are mere hints.
    fn checkpoint(&mut self) {}
    fn rollback(&mut self) {}
}
