//! Variables that only name a value, such as the residuals of a fit.
//!
//! The rules that bound free variables read the objective as one expression, so such names hide it from them.

use std::collections::BTreeSet;

use crate::trusted::model::{Affine, Model, Operand};
use crate::trusted::rules::reduction::Elimination;
use crate::trusted::run::Stop;

/// Each elimination reads the whole model.
const MOST_CONSTRAINTS: usize = 200;
const MOST_VARIABLES: usize = 300;
const MOST_NODES: usize = 2000;

/// Eliminations that leave no equality.
pub fn choose(model: &Model, stop: &Stop) -> Option<Vec<Elimination>> {
    let is_continuous = model.variables.iter().all(|variable| !variable.integer);
    let is_small = model.constraints.len() <= MOST_CONSTRAINTS
        && model.variables.len() <= MOST_VARIABLES
        && model.graph.nodes().len() <= MOST_NODES;
    if model.is_linear() || !is_continuous || !is_small {
        return None;
    }
    let mut equalities = Vec::new();
    for (index, row) in model.constraints.iter().enumerate().filter(|(_, row)| row.sides.as_point().is_some()) {
        equalities.push((!stop.is_due()).then(|| Equality::of(model, index, &row.body))?);
    }
    // A variable that many equalities read is a parameter, and should stay.
    let readers = |variable: usize| equalities.iter().filter(|row| row.variables.contains(&variable)).count();
    let readers: Vec<usize> = (0..model.variables.len()).map(readers).collect();
    equalities.iter_mut().for_each(|row| row.solvable.sort_by_key(|variable| readers[*variable]));
    // The last to be computed is one that no other equality reads.
    let mut order = Vec::new();
    while !equalities.is_empty() {
        let (place, variable) = last_defined(&equalities, stop)?;
        order.push(Elimination { variable, constraint: equalities.remove(place).index });
    }
    order.reverse();
    (!order.is_empty()).then_some(order)
}

struct Equality {
    index: usize,
    /// The variables that it reads.
    variables: BTreeSet<usize>,
    /// Those that are a term of it, and in no other term.
    solvable: Vec<usize>,
}

impl Equality {
    fn of(model: &Model, index: usize, body: &Affine) -> Self {
        let (mut terms, mut pending) = (Vec::new(), Vec::new());
        for (operand, _) in body.terms() {
            match operand {
                Operand::Variable(variable) => terms.push(*variable as usize),
                Operand::Node(_) => pending.push(*operand),
            }
        }
        let (mut variables, mut seen) = (BTreeSet::new(), BTreeSet::new());
        while let Some(operand) = pending.pop() {
            if let Operand::Variable(variable) = operand {
                variables.insert(variable as usize);
            } else if seen.insert(operand) {
                pending.extend(model.graph.node(operand).into_iter().flat_map(|node| node.operands()));
            }
        }
        let solvable = terms.iter().copied().filter(|variable| !variables.contains(variable)).collect();
        variables.extend(terms);
        Self { index, variables, solvable }
    }
}

/// The place of an equality, and a variable that it can be solved for and that no other reads.
fn last_defined(equalities: &[Equality], stop: &Stop) -> Option<(usize, usize)> {
    let is_read_once =
        |variable: &&usize| equalities.iter().filter(|row| row.variables.contains(variable)).count() == 1;
    let mut places = (0..equalities.len()).rev().take_while(|_| !stop.is_due());
    places.find_map(|place| Some((place, *equalities[place].solvable.iter().find(is_read_once)?)))
}
