//! A model compiled to its extended formulation: a column for each variable and each node in use.

use super::graph::small_integer;
use super::{
    Affine, Elementary, Function, LinearProgram, LinearRow, Model, Node, Op, Operand, Operations, Origin, Range, Row,
    Sense,
};
use crate::trusted::number::{Interval, Rational, RationalExt};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Column {
    /// Contains the stated bounds.
    pub bounds: Interval,
    /// Whether its value is an integer at every feasible point.
    pub integer: bool,
}

/// Minimize a linear objective over columns tied by linear rows and by operations. Its feasible
/// points are the model's, each with the values of the nodes appended. A maximized objective is negated.
///
/// It has no copies, since one could be edited and would still pass for the original:
///
/// ```compile_fail,E0277
/// fn copy(problem: &surebound::trusted::model::Problem) -> surebound::trusted::model::Problem {
///     Clone::clone(problem)
/// }
/// ```
#[derive(Debug)]
pub struct Problem {
    /// How many of the columns are the model's variables. They come first.
    pub variables: usize,
    /// How many of the rows are the model's constraints. They come first; each later row defines a sum.
    pub constraints: usize,
    pub columns: Vec<Column>,
    /// `ops[k]` defines column `variables + k` from earlier columns.
    pub ops: Vec<Op>,
    /// The index in the model's graph of the node behind each op.
    pub nodes: Vec<usize>,
    /// The rows, costs and bounds as they are.
    pub exact: LinearProgram,
    /// The rows in doubles. One that doubles cannot hold is left empty and free, which only relaxes.
    pub rows: Vec<Row>,
    /// The costs in doubles, as a free row. The objective lies in its value plus `offset`.
    pub objective: Row,
    /// Contains the objective's constant; all reals if doubles cannot hold the costs.
    pub offset: Interval,
    pub(in crate::trusted) origin: Origin,
}

impl Problem {
    /// # Panics
    /// If the model has either-or conditions: pass [`Model::lowered`].
    pub fn new(model: &Model) -> Self {
        assert!(model.conditions.is_empty(), "a model with either-or conditions must be lowered first");
        let variables = model.variables.len();
        let in_use = model.nodes_in_use();
        let nodes: Vec<usize> = (0..in_use.len()).filter(|index| in_use[*index]).collect();
        let column_of = |operand: Operand| match operand {
            Operand::Variable(index) => index as usize,
            Operand::Node(index) => variables + nodes.partition_point(|node| *node < index as usize),
        };
        let row_of = |body: &Affine, sides: &Range| {
            let terms = body.terms().iter().filter(|(_, weight)| !weight.is_zero());
            let entries = terms.map(|(operand, weight)| (column_of(*operand), weight.clone())).collect();
            LinearRow { entries, sides: sides.shifted(&-body.constant()) }
        };

        let mut rows: Vec<_> = model.constraints.iter().map(|row| row_of(&row.body, &row.sides)).collect();
        let mut integer: Vec<_> = model.variables.iter().map(|variable| variable.integer).collect();
        let mut ops = Vec::with_capacity(nodes.len());
        for node in nodes.iter().map(|index| &model.graph.nodes()[*index]) {
            if let Node::Sum(sum) = node {
                let mut definition = row_of(sum, &Range::point(Rational::ZERO));
                definition.entries.push((integer.len(), Rational::NEG_ONE));
                rows.push(definition);
            }
            integer.push(node.keeps_integers() && node.operands().into_iter().all(|a| integer[column_of(a)]));
            ops.push(Op::of(node, column_of));
        }

        let stated = model.variables.iter().map(|v| if v.integer { v.bounds.integers() } else { v.bounds.clone() });
        let bounds: Vec<Range> = stated.chain(std::iter::repeat_n(Range::default(), ops.len())).collect();
        let minimized = if model.sense == Sense::Maximize { -model.objective.clone() } else { model.objective.clone() };
        let cost_row = row_of(&minimized, &Range::default());
        let mut costs = vec![Rational::ZERO; bounds.len()];
        cost_row.entries.iter().for_each(|(column, cost)| costs[*column] = cost.clone());
        let objective = Row::rounding(&cost_row);
        let free = || Row::new(Vec::new(), Interval::ENTIRE);
        Self {
            variables,
            constraints: model.constraints.len(),
            columns: bounds
                .iter()
                .zip(integer)
                .map(|(range, integer)| Column { bounds: range.enclose(), integer })
                .collect(),
            ops,
            nodes,
            rows: rows.iter().map(|row| Row::rounding(row).unwrap_or_else(free)).collect(),
            offset: if objective.is_some() { minimized.constant().enclose() } else { Interval::ENTIRE },
            objective: objective.unwrap_or_else(free),
            exact: LinearProgram { costs, offset: minimized.constant().clone(), bounds, rows },
            origin: Origin::fresh(),
        }
    }

    #[inline]
    pub fn origin(&self) -> Origin {
        self.origin
    }

    pub fn is_linear(&self) -> bool {
        self.ops.is_empty()
    }

    pub fn operations(&self) -> Operations<'_> {
        Operations { variables: self.variables, ops: &self.ops }
    }

    /// The operation that defines `column`, unless it is a variable.
    pub fn op(&self, column: usize) -> Option<&Op> {
        self.ops.get(column.checked_sub(self.variables)?)
    }

    /// Each defined column with its operation, operands first.
    pub fn definitions(&self) -> impl DoubleEndedIterator<Item = (usize, &Op)> {
        self.ops.iter().enumerate().map(|(index, op)| (self.variables + index, op))
    }

    /// Each column defined by anything but a sum, with its operation.
    pub fn nonlinear_terms(&self) -> impl DoubleEndedIterator<Item = (usize, &Op)> {
        self.definitions().filter(|(_, op)| !matches!(op, Op::Sum(..)))
    }

    /// For each column, whether the objective reads it, directly or through operations.
    pub fn columns_under_objective(&self) -> Vec<bool> {
        self.operations().under(self.objective.entries.iter().map(|entry| entry.0))
    }

    /// Overwrites the defined columns of `point` with about their values at its variables.
    pub fn complete(&self, point: &mut [f64]) {
        for (column, op) in self.definitions() {
            point[column] = op.estimate(point);
        }
    }
}

impl Node {
    /// Whether it maps integers to an integer.
    pub fn keeps_integers(&self) -> bool {
        match self {
            Self::Sum(sum) => sum.constant().is_int() && sum.terms().iter().all(|(_, weight)| weight.is_int()),
            Self::Power(_, exponent) => small_integer(exponent).is_some_and(|n| n > 0),
            Self::Product(..) | Self::Min(..) | Self::Max(..) | Self::Apply(Elementary::Abs, _) => true,
            Self::Quotient(..) | Self::GeneralPower(..) | Self::Apply(..) => false,
        }
    }
}

impl Op {
    /// `node`, with each operand in the given column.
    pub fn of(node: &Node, column: impl Fn(Operand) -> usize) -> Self {
        match *node {
            Node::Sum(ref sum) => Self::Sum(
                sum.terms().iter().map(|(a, weight)| (column(*a), weight.enclose())).collect(),
                sum.constant().enclose(),
            ),
            Node::Product(a, b) => Self::Product(column(a), column(b)),
            Node::Quotient(a, b) => Self::Quotient(column(a), column(b)),
            Node::Power(a, ref exponent) => Self::Apply(Function::power(exponent), column(a)),
            Node::GeneralPower(a, b) => Self::Power(column(a), column(b)),
            Node::Apply(function, a) => Self::Apply(Function::Named(function), column(a)),
            Node::Min(a, b) => Self::Min(column(a), column(b)),
            Node::Max(a, b) => Self::Max(column(a), column(b)),
        }
    }
}
