//! A backend for the `good_lp` modeler, behind the feature `good_lp`.
//!
//! ```
//! use good_lp::{Solution, SolverModel, constraint, variables};
//!
//! variables! {problem: 0 <= x <= 2; 0 <= n (integer);}
//! let solution = problem
//!     .maximise(2 * x + 3 * n)
//!     .using(surebound::good_lp::surebound)
//!     .with(constraint!(3 * x + 7 * n <= 18))
//!     .solve()?;
//! assert_eq!(solution.value(n), 2.0);
//! assert!(solution.outcome().upper < 8.67);
//! # Ok::<(), good_lp::ResolutionError>(())
//! ```
//!
//! The model that is solved has the doubles that `good_lp` computed. `good_lp` does not pass on the
//! constant of an objective, so the bounds in the outcome leave it out.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt;
use std::rc::Rc;
use std::time::Duration;

use good_lp::constraint::ConstraintReference;
use good_lp::solvers::MipGapError;
use good_lp::variable::UnsolvedProblem;
use good_lp::{
    Constraint, Expression, IntoAffineExpression, LpSolver, ProblemVariables, ResolutionError, SolutionStatus,
    SolverModel, Variable, WithInitialSolution, WithMipGap, WithTimeLimit,
};
use lp_solvers::lp_format::{AsVariable, LpObjective, LpProblem, WriteToLpFileFormat};
use lp_solvers::solvers::SolverTrait;

use crate::{Expr, Model, Options, Outcome, Status, Var, sum};

/// The solver to give to `using`.
pub fn surebound(problem: UnsolvedProblem) -> Problem {
    let copier = Copier::default();
    let copied = problem.using(LpSolver(copier.clone())).solve();
    let model = copier.0.take();
    // A variable of good_lp is its index, so a fresh set names the same variables.
    let mut twins = ProblemVariables::new();
    Problem {
        variables: model.vars().map(|(_, variable)| (twins.add_variable(), variable)).collect(),
        model,
        // An error has no room for what is nearby.
        options: Options { nearby: false, ..Options::default() },
        fault: copied.err(),
        references: ProblemVariables::new().minimise(0).using(LpSolver(copier)),
    }
}

/// A `good_lp` problem on its way to a solve.
pub struct Problem {
    model: Model,
    variables: HashMap<Variable, Var>,
    options: Options,
    /// The first fault, which `solve` reports.
    fault: Option<ResolutionError>,
    /// Only good_lp's own backends can make a reference to a constraint, so this empty one numbers them.
    references: good_lp::solvers::lp_solvers::Model<Copier>,
}

impl Problem {
    /// The settings of the solve.
    pub fn options_mut(&mut self) -> &mut Options {
        &mut self.options
    }

    fn copy_constraint(&mut self, constraint: &Constraint) -> Result<(), String> {
        let expression = constraint.expression();
        let terms =
            expression.linear_coefficients().map(|(variable, weight)| Some(weight * self.variables.get(&variable)?));
        let body: Expr = terms.sum::<Option<Expr>>().ok_or_else(|| crate::BuildError::ForeignVariable.to_string())?;
        let side = -expression.constant();
        let relation = if constraint.is_equality() { body.equals(side) } else { body.leq(side) };
        self.model.constrain(relation.named(constraint.name().unwrap_or_default())).map_err(|error| error.to_string())
    }
}

impl SolverModel for Problem {
    type Solution = Solution;
    type Error = ResolutionError;

    fn solve(self) -> Result<Solution, ResolutionError> {
        self.fault.map_or(Ok(()), Err)?;
        let outcome = self.model.solve(&self.options).map_err(|error| error.to_string())?;
        match outcome.status {
            Status::Infeasible => Err(ResolutionError::Infeasible),
            Status::Unbounded => Err(ResolutionError::Unbounded),
            status if outcome.solution.is_none() => Err(format!("the search ended with no point ({status})").into()),
            _ => Ok(Solution { outcome, variables: self.variables }),
        }
    }

    fn add_constraint(&mut self, constraint: Constraint) -> ConstraintReference {
        if let Err(cause) = self.copy_constraint(&constraint) {
            self.fault.get_or_insert(cause.into());
        }
        self.references.add_constraint(Expression::default().leq(0))
    }

    fn name() -> &'static str {
        "surebound"
    }
}

impl WithTimeLimit for Problem {
    fn with_time_limit<T: Into<f64>>(mut self, seconds: T) -> Self {
        self.options.time_limit = Duration::try_from_secs_f64(seconds.into().max(0.0)).ok();
        self
    }
}

impl WithMipGap for Problem {
    fn mip_gap(&self) -> Option<f32> {
        Some(self.options.gap_rel as f32)
    }

    fn with_mip_gap(mut self, gap: f32) -> Result<Self, MipGapError> {
        self.options.gap_rel = match gap {
            ..0.0 => return Err(MipGapError::Negative),
            0.0..f32::INFINITY => gap.into(),
            _ => return Err(MipGapError::Infinite),
        };
        Ok(self)
    }
}

impl WithInitialSolution for Problem {
    fn with_initial_solution(mut self, values: impl IntoIterator<Item = (Variable, f64)>) -> Self {
        let start = self.options.start.get_or_insert_with(|| vec![0.0; self.variables.len()]);
        for (variable, value) in values {
            match self.variables.get(&variable) {
                Some(variable) => start[variable.index()] = value,
                None => self.fault = Some(crate::BuildError::ForeignVariable.to_string().into()),
            }
        }
        self
    }
}

/// A point proved feasible, with the bounds on the optimum.
#[derive(Clone, Debug)]
pub struct Solution {
    outcome: Outcome,
    variables: HashMap<Variable, Var>,
}

impl Solution {
    /// All that the solve proved.
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }
}

impl good_lp::Solution for Solution {
    fn status(&self) -> SolutionStatus {
        if self.outcome.status == Status::Optimal { SolutionStatus::Optimal } else { SolutionStatus::TimeLimit }
    }

    /// NaN for a variable of another problem.
    fn value(&self, variable: Variable) -> f64 {
        self.variables.get(&variable).and_then(|variable| self.outcome.value(*variable)).unwrap_or(f64::NAN)
    }
}

/// good_lp shows the variables and objective of a problem only to a solver of the `lp-solvers` kind.
/// This one copies them, and solves nothing.
#[derive(Clone, Default)]
struct Copier(Rc<RefCell<Model>>);

impl SolverTrait for Copier {
    fn run<'a, P: LpProblem<'a>>(&self, problem: &'a P) -> Result<lp_solvers::solvers::Solution, String> {
        copy_outline(problem, &mut self.0.borrow_mut()).map_err(|error| error.to_string())?;
        Ok(lp_solvers::solvers::Solution::new(lp_solvers::solvers::Status::Optimal, HashMap::new()))
    }
}

fn copy_outline<'a>(problem: &'a impl LpProblem<'a>, model: &mut Model) -> Result<(), Box<dyn std::error::Error>> {
    for variable in problem.variables() {
        let add = if variable.is_integer() { Model::integer } else { Model::continuous };
        add(model, variable.name().to_owned(), (variable.lower_bound(), variable.upper_bound()))?;
    }
    // The objective is the text `+2 x -0.1 y`, in which each number rounds back to its double.
    let text = Text(problem.objective()).to_string();
    let words: Vec<&str> = text.split_whitespace().collect();
    let term = |pair: &[&str]| Some(pair[0].parse::<f64>().ok()? * model.var(pair.get(1)?)?);
    let terms: Vec<Expr> = words.chunks(2).map(term).collect::<Option<_>>().ok_or("the objective cannot be read")?;
    Ok(match problem.sense() {
        LpObjective::Minimize => model.minimize(sum(terms)),
        LpObjective::Maximize => model.maximize(sum(terms)),
    }?)
}

struct Text<T>(T);

impl<T: WriteToLpFileFormat> fmt::Display for Text<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.to_lp_file_format(f)
    }
}
