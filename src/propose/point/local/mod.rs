//! A local solver for nonlinear models: a sparse interior-point method with exact Hessians.
//!
//! `region` prepares the box, `barrier` runs the line search, `iterate` takes Newton steps, and `kkt` and `ldl` are
//! its linear algebra. `projection` only looks for a feasible point. It uses the compiled problem and its derivatives, and no rule.

mod barrier;
mod iterate;
mod kkt;
mod ldl;
mod projection;
mod region;

use std::sync::Arc;

use self::barrier::Barrier;
use self::iterate::Iterate;
use self::kkt::Kkt;
use self::projection::Projection;
use self::region::Region;
use crate::propose::oracle::OracleFactory;
use crate::propose::point::derivative::Derivatives;
use crate::trusted::model::Problem;
use crate::trusted::number::Interval;
use crate::trusted::run::{Stop, profile};

/// A problem with more variables and constraints than this gets a matrix of its own for a solve that fixes many.
const LARGE: usize = 200;
/// The multiplications that a pivot costs for each row and column of an LP.
const PIVOT: usize = 30;
const QUICK: f64 = 20.0;
/// The ticks of a pivot near a basis of slacks.
const COLD_PIVOT: f64 = 0.2;

/// Looks for local minima of one problem. Nothing that it returns is believed.
pub struct LocalSolver {
    problem: Arc<Problem>,
    /// Each is built when it is first needed, and holds `None` if the problem is too dense.
    derivatives: Option<Option<Derivatives>>,
    whole: Option<Option<Kkt>>,
    ticks: f64,
}

impl LocalSolver {
    pub fn new(problem: Arc<Problem>) -> Self {
        Self { problem, derivatives: None, whole: None, ticks: 0.0 }
    }

    /// The cost of all its solves. A Newton step is one tick, or more if it takes longer than a pivot would.
    pub fn ticks(&self) -> f64 {
        self.ticks
    }

    /// Whether a Newton step with nothing fixed costs only a few ticks.
    pub fn is_quick(&mut self, stop: &Stop) -> bool {
        let problem = &*self.problem;
        let Some(derivatives) = self.derivatives.get_or_insert_with(|| Derivatives::new(problem)) else { return false };
        whole_matrix(&mut self.whole, problem, derivatives, stop).is_some_and(|kkt| step_ticks(problem, kkt) <= QUICK)
    }

    /// A point within `bounds` that is feasible to about 1e-9, and near `start`. On a large problem that is far quicker
    /// to find than a local minimum.
    pub fn find_feasible(
        &mut self,
        start: &[f64],
        bounds: &[Interval],
        oracle: &OracleFactory,
        stop: &Stop,
    ) -> Option<Vec<f64>> {
        let _step = profile::step("local solve");
        let problem = &*self.problem;
        let derivatives = self.derivatives.get_or_insert_with(|| Derivatives::new(problem)).as_mut()?;
        let region = Region::new(problem, bounds.get(..problem.variables)?)?;
        let mut projection = Projection { problem, derivatives, region, oracle: oracle.make(), pivots: 0 };
        let point = projection.run(start, stop);
        self.ticks += projection.pivots as f64 * COLD_PIVOT;
        point
    }

    /// A point within `bounds` that is feasible to about 1e-9, and as a rule locally optimal to about as much.
    /// All three cover the variables only. An integer variable counts as continuous unless its bounds fix it.
    pub fn minimize(&mut self, start: &[f64], bounds: &[Interval], stop: &Stop) -> Option<Vec<f64>> {
        let _step = profile::step("local solve");
        let problem = &*self.problem;
        let derivatives = self.derivatives.get_or_insert_with(|| Derivatives::new(problem)).as_mut()?;
        let region = Region::new(problem, bounds.get(..problem.variables)?)?;
        let live: Vec<bool> = region.ends.iter().map(|(lo, hi)| lo < hi).chain(region.needed.iter().copied()).collect();
        let mut own = None;
        let kkt = if live.len() > LARGE && 4 * live.iter().filter(|is_live| !**is_live).count() > live.len() {
            own.insert(Kkt::new(problem, derivatives, &live, stop)?)
        } else {
            whole_matrix(&mut self.whole, problem, derivatives, stop)?
        };
        let step = step_ticks(problem, kkt);
        let start = start.get(..problem.variables)?;
        let mut barrier = Barrier::new(Iterate::new(problem, derivatives, kkt, region, start)?, stop);
        let point = barrier.run();
        self.ticks += barrier.iterations() as f64 * step;
        point
    }
}

/// The matrix of a solve in which nothing is fixed, which `slot` keeps.
fn whole_matrix<'a>(
    slot: &'a mut Option<Option<Kkt>>,
    problem: &Problem,
    derivatives: &Derivatives,
    stop: &Stop,
) -> Option<&'a mut Kkt> {
    if slot.is_none() {
        let kkt = Kkt::new(problem, derivatives, &vec![true; problem.variables + problem.constraints], stop);
        // An interrupted analysis says nothing about the problem.
        *slot = Some(kkt).filter(|kkt| kkt.is_some() || !stop.is_due());
    }
    slot.as_mut()?.as_mut()
}

fn step_ticks(problem: &Problem, kkt: &Kkt) -> f64 {
    (kkt.work() as f64 / (PIVOT * (LARGE + problem.columns.len() + problem.rows.len())) as f64).max(1.0)
}
