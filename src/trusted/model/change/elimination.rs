//! Puts what an equality says a variable is in the place of that variable, and drops the equality.
//!
//! At a feasible point each replacement has the value of its variable. So that point is feasible in the new model too,
//! with its objective. The converse is not needed, since points are proved on the model as stated.

use std::sync::Arc;

use crate::trusted::model::{Affine, Constraint, Graph, Images, Model, Node, Operand, Problem, Range};
use crate::trusted::number::{Rational, RationalExt, bit_length};
use crate::trusted::run::Stop;

/// The most bits that the copies of the formulas may add to a model. Weights multiply along a chain of equalities.
const MOST_BITS: usize = 1 << 21;

/// A variable, and an equality that has it as a term.
#[derive(Clone, Copy, Debug)]
pub struct Elimination {
    pub variable: usize,
    pub constraint: usize,
}

/// Computes the eliminated variables from the others. It has one row for each.
#[derive(Clone, Debug)]
pub(in crate::trusted) struct Formulas {
    variables: Vec<usize>,
    constants: Vec<f64>,
    problem: Arc<Problem>,
}

impl Formulas {
    /// Gives each eliminated variable about its value.
    pub fn fill_in(&self, point: &mut [f64]) {
        let mut columns = point.to_vec();
        columns.resize(self.problem.columns.len(), 0.0);
        self.problem.complete(&mut columns);
        for ((variable, constant), row) in self.variables.iter().zip(&self.constants).zip(&self.problem.rows) {
            point[*variable] = constant + row.activity(&columns);
        }
    }
}

pub(in crate::trusted) struct Eliminated {
    pub model: Model,
    pub formulas: Formulas,
    /// The eliminated variables whose bounds are the model's last constraints.
    pub bounded: Vec<usize>,
}

/// `model` after the `eliminations`, in order. The variables stay. The bounds of those that are `bounded`, or else of
/// all for which that says something, hold of what replaces them.
///
/// `None` unless each names an equality with its variable as a term, or if the model would grow too much, or if the
/// stop is due.
pub(in crate::trusted) fn rewrite(
    model: &Model,
    eliminations: &[Elimination],
    bounded: Option<&[usize]>,
    stop: &Stop,
) -> Option<Eliminated> {
    if !model.conditions.is_empty() {
        return None;
    }
    let mut graph = Graph::default();
    let mut values: Vec<Affine> = (0..model.variables.len()).map(Affine::variable).collect();
    let mut bits_left = MOST_BITS;
    for &Elimination { variable, constraint } in eliminations {
        let formula = solved_for(model.constraints.get(constraint)?, variable).filter(|_| !stop.is_due())?;
        values[variable] = Images::new(model, values.clone(), &mut graph).of_sum(&formula);
        bits_left = bits_left.checked_sub(bits(&values[variable]).saturating_mul(readers(model, variable)))?;
    }
    let mut rewritten = Images::new(model, values.clone(), &mut graph).model(model, model.variables.clone(), graph);

    let variables: Vec<usize> = eliminations.iter().map(|elimination| elimination.variable).collect();
    let within_bounds = |variable: &usize| {
        let stated = &model.variables[*variable];
        Constraint {
            name: format!("(the definition of {})", stated.name),
            body: values[*variable].clone(),
            sides: stated.bounds.clone(),
        }
    };
    let bounds: Vec<Constraint> = variables.iter().map(within_bounds).collect();
    let constants = bounds.iter().map(|row| row.body.constant().to_double()).collect();
    let problem = Problem::new(&Model { constraints: bounds.clone(), ..rewritten.clone() });

    let is_kept =
        |(row, _): &(usize, Constraint)| eliminations.iter().all(|elimination| elimination.constraint != *row);
    let kept = std::mem::take(&mut rewritten.constraints).into_iter().enumerate().filter(is_kept).map(|(_, row)| row);
    // A free row still says that its body is defined.
    let is_partial = |row: &Constraint| row.body.terms().iter().any(|term| rewritten.graph.is_partial(term.0));
    let is_needed = |(variable, row): &(usize, Constraint)| {
        bounded.map_or_else(|| row.sides != Range::default() || is_partial(row), |listed| listed.contains(variable))
    };
    let (bounded, needed): (_, Vec<_>) = variables.iter().copied().zip(bounds).filter(is_needed).unzip();
    rewritten.constraints = kept.chain(needed).collect();
    Some(Eliminated {
        model: rewritten,
        formulas: Formulas { variables, constants, problem: Arc::new(problem) },
        bounded,
    })
}

/// About the size of `sum` in memory.
fn bits(sum: &Affine) -> usize {
    sum.terms().iter().map(|term| &term.1).chain([sum.constant()]).map(|value| 64 + bit_length(value)).sum()
}

/// How many nodes and bodies have `variable` as an operand.
fn readers(model: &Model, variable: usize) -> usize {
    let in_nodes = model.graph.nodes().iter().flat_map(Node::operands);
    let in_bodies = model.bodies().flat_map(Affine::terms).map(|term| term.0);
    in_nodes.chain(in_bodies).filter(|operand| *operand == Operand::Variable(variable as u32)).count()
}

/// `(side − rest)/weight`, for the equality `weight·variable + rest = side`.
fn solved_for(equality: &Constraint, variable: usize) -> Option<Affine> {
    let side = equality.sides.as_point()?;
    let operand = Operand::Variable(u32::try_from(variable).ok()?);
    let (_, weight) = equality.body.terms().iter().find(|(term, weight)| *term == operand && !weight.is_zero())?;
    let others = equality.body.terms().iter().filter(|(term, _)| *term != operand).cloned().collect();
    Some(Affine::new(others, equality.body.constant() - side).scaled(&(-Rational::ONE / weight)))
}
