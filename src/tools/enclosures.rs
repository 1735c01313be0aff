//! Expressions over boxes, in plain interval arithmetic. A traced function is compared with them.

use crate::trusted::model::builder::{BuildError, Expr};
use crate::trusted::model::{Affine, Model, Operand, Problem, Regularity};
use crate::trusted::number::{DefaultFloatMode, Interval, RationalExt};

/// For each of `boxes` of the variables of `model`, an interval around each of `expressions`. It is `None` where that may
/// be undefined, or if the box has the wrong length.
pub fn of(
    model: &Model,
    expressions: &[Expr],
    boxes: &[Vec<Interval>],
) -> Result<Vec<Vec<Option<Interval>>>, BuildError> {
    let _mode = DefaultFloatMode::enter();
    let mut model =
        Model { constraints: Vec::new(), conditions: Vec::new(), objective: Affine::default(), ..model.clone() };
    expressions.iter().try_for_each(|expression| model.constrain(expression.within(..)))?;
    let problem = Problem::new(&model);
    let column_of = |operand: Operand| match operand {
        Operand::Variable(index) => index as usize,
        Operand::Node(index) => problem.variables + problem.nodes.partition_point(|node| *node < index as usize),
    };
    let over = |ranges: &Vec<Interval>| {
        if ranges.len() != problem.variables {
            return vec![None; expressions.len()];
        }
        let (mut values, mut is_defined) = (ranges.clone(), vec![true; ranges.len()]);
        for op in &problem.ops {
            is_defined.push(op.arguments().all(|at| is_defined[at]) && op.regularity(&values) != Regularity::Partial);
            values.push(op.enclose(&values));
        }
        let enclose = |body: &Affine| {
            body.terms().iter().try_fold(body.constant().enclose(), |sum, (operand, weight)| {
                is_defined[column_of(*operand)].then(|| sum + weight.enclose() * values[column_of(*operand)])
            })
        };
        model.constraints.iter().map(|constraint| enclose(&constraint.body)).collect()
    };
    Ok(boxes.iter().map(over).collect())
}
