//! A local solver for nonlinear models: a sparse interior-point method with exact Hessians.
//!
//! `region` prepares the box, `barrier` runs the line search, `iterate` takes Newton steps, and `kkt` and `ldl` are
//! its linear algebra. It uses the compiled problem and its derivatives, and no rule.

mod barrier;
mod iterate;
mod kkt;
mod ldl;
mod region;

use std::sync::Arc;

use self::barrier::Barrier;
use self::iterate::Iterate;
use self::kkt::Kkt;
use self::region::Region;
use crate::propose::point::derivative::Derivatives;
use crate::trusted::model::Problem;
use crate::trusted::number::Interval;
use crate::trusted::run::{Stop, profile};

/// Looks for local minima of one problem. Nothing that it returns is believed.
pub struct LocalSolver {
    problem: Arc<Problem>,
    /// Built by the first solve. It holds `None` if the problem is too dense.
    workspace: Option<Option<(Derivatives, Kkt)>>,
    iterations: u64,
}

impl LocalSolver {
    pub fn new(problem: Arc<Problem>) -> Self {
        Self { problem, workspace: None, iterations: 0 }
    }

    /// How many Newton steps all its solves have taken.
    pub fn iterations(&self) -> u64 {
        self.iterations
    }

    /// A point within `bounds` that is feasible to about 1e-9, and as a rule locally optimal to about as much.
    /// All three cover the variables only. An integer variable counts as continuous unless its bounds fix it.
    pub fn minimize(&mut self, start: &[f64], bounds: &[Interval], stop: &Stop) -> Option<Vec<f64>> {
        let _step = profile::step("local solve");
        if matches!(self.workspace, Some(None)) {
            return None;
        }
        let problem = &*self.problem;
        let region = Region::new(problem, bounds.get(..problem.variables)?)?;
        let workspace = self.workspace.get_or_insert_with(|| {
            let derivatives = Derivatives::new(problem)?;
            Kkt::new(problem, &derivatives, stop).map(|kkt| (derivatives, kkt))
        });
        let Some((derivatives, kkt)) = workspace else {
            // An interrupted analysis says nothing about the problem.
            self.workspace.take_if(|_| stop.is_due());
            return None;
        };
        let start = start.get(..problem.variables)?;
        let mut barrier = Barrier::new(Iterate::new(problem, derivatives, kkt, region, start)?, stop);
        let point = barrier.run();
        self.iterations += barrier.iterations() as u64;
        point
    }
}
