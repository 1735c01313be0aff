//! The value of an expression at a point: exact where it can be, and enclosed elsewhere.

use super::Quantity;
use crate::trusted::model::{Affine, Model, Operand, Problem, Restriction};
use crate::trusted::number::{Allowance, Interval, Rational, RationalExt};
use crate::trusted::run::Stop;

pub enum Measure {
    /// Each subexpression is defined, and the whole has this value.
    Defined(Quantity),
    /// Some subexpression is undefined.
    Undefined,
    /// Neither is proved.
    Doubtful,
}

/// A model at one point.
pub struct Gauge<'a> {
    problem: &'a Problem,
    restriction: Restriction<'a>,
    columns: Vec<Interval>,
    is_defined: Vec<bool>,
}

impl<'a> Gauge<'a> {
    /// `problem` is that of `model`, and `point` has a value for each variable.
    pub fn new(model: &'a Model, problem: &'a Problem, point: &[Rational], stop: &Stop) -> Self {
        let restriction = Restriction::within(Allowance::patient(stop), model, problem, point.iter().map(Some));
        let variables: Vec<_> = point.iter().map(RationalExt::enclose).collect();
        let (columns, is_defined) = restriction.enclose_where_defined(&variables);
        Self { problem, restriction, columns, is_defined }
    }

    /// `body` is the objective of the model, or that of one of its constraints.
    pub fn measure(&self, body: &Affine) -> Measure {
        let column_of = |operand: Operand| match operand {
            Operand::Variable(index) => index as usize,
            Operand::Node(index) => {
                self.problem.variables + self.problem.nodes.partition_point(|node| *node < index as usize)
            }
        };
        // A term counts here even if its weight is 0.
        let terms = || body.terms().iter().map(|(operand, weight)| (column_of(*operand), weight));
        if terms().any(|(column, _)| self.columns[column].is_empty()) {
            return Measure::Undefined;
        }
        if !terms().all(|(column, _)| self.is_defined[column]) {
            return Measure::Doubtful;
        }
        let form = self.restriction.combine(terms(), body.constant().clone());
        Measure::Defined(Quantity::new(form.as_constant().cloned(), form.enclose(&self.columns)))
    }
}
