//! The constraints of a model as functions of its variables, over boxes.

use super::expansion::{is_polynomial, multiplied_out, polynomial_nodes};
use super::taylor::{Precision, Taylor};
use crate::trusted::model::{Affine, Model, Node, Op, Problem, Range, Regularity};
use crate::trusted::number::{Interval, Rational, exact};
use crate::trusted::run::Stop;

pub struct System {
    /// Each constraint's body is one column of it. That of an equality is zero at a root.
    problem: Problem,
    /// For each operation that is a polynomial in the variables, where that helps.
    expansions: Vec<Option<Taylor>>,
    /// The column and the sides of each constraint.
    constraints: Vec<(usize, Interval)>,
    pub(super) equations: Vec<usize>,
    pub(super) unknowns: Vec<usize>,
}

/// What holds at each point of a box.
pub(super) struct Evaluation {
    /// Each contains its column wherever that is defined.
    pub values: Vec<Interval>,
    /// By the unknowns. It is given only for a column that is defined on all of the box, and smooth in the unknowns.
    pub gradients: Vec<Option<Vec<Interval>>>,
    pub is_defined: bool,
    /// Whether some polynomial needed rationals.
    pub has_cancelled: bool,
}

impl System {
    /// `model` has no either-or conditions, and no objective. A `stop` only leaves polynomials as they are written.
    pub fn new(model: &Model, stop: &Stop) -> Self {
        let (model, is_polynomial) = with_a_node_for_each_body(model);
        let problem = Problem::new(&model);
        let sides = |row: usize| &problem.exact.rows[row].sides;
        let constraints: Vec<_> =
            (0..problem.constraints).map(|row| (problem.exact.rows[row].entries[0].0, sides(row).enclose())).collect();
        let equations = (0..problem.constraints).filter(|row| sides(*row).as_point().is_some());

        let mut is_outermost = vec![false; problem.columns.len()];
        for ((_, op), node) in problem.definitions().zip(&problem.nodes) {
            op.arguments().for_each(|argument| is_outermost[argument] |= !is_polynomial[*node]);
        }
        constraints.iter().for_each(|(column, _)| is_outermost[*column] = true);
        let wanted = Vec::from_iter(is_polynomial.iter().zip(model.nodes_in_use()).map(|(a, b)| *a && b));
        let polynomials = multiplied_out(&model.graph, &wanted, stop);
        let expand = |((column, op), node): ((usize, &Op), &usize)| {
            let may_cancel = is_outermost[column] && !matches!(op, Op::Apply(..));
            Taylor::new(polynomials[*node].as_ref().filter(|_| may_cancel && !stop.is_due())?)
        };
        let is_unknown = |at: &usize| !problem.columns[*at].integer && problem.exact.bounds[*at].as_point().is_none();
        Self {
            expansions: problem.definitions().zip(&problem.nodes).map(expand).collect(),
            equations: equations.map(|row| constraints[row].0).collect(),
            unknowns: (0..problem.variables).filter(is_unknown).collect(),
            constraints,
            problem,
        }
    }

    /// The continuous variables that their bounds do not fix.
    pub fn unknowns(&self) -> &[usize] {
        &self.unknowns
    }

    pub fn equation_count(&self) -> usize {
        self.equations.len()
    }

    pub fn is_integer(&self, variable: usize) -> bool {
        self.problem.columns[variable].integer
    }

    /// Contains the stated bounds of each variable.
    pub fn bounds(&self) -> Vec<Interval> {
        self.problem.columns[..self.problem.variables].iter().map(|column| column.bounds).collect()
    }

    /// Whether the stated bounds leave `variable` just one value.
    pub(super) fn is_fixed(&self, variable: usize) -> bool {
        self.problem.exact.bounds[variable].as_point().is_some()
    }

    /// A box that holds every root in `ranges`; `None` if there is none. One pass forward through the graph and one
    /// back.
    pub fn propagate(&self, ranges: &[Interval]) -> Option<Vec<Interval>> {
        let restrict = |values: &mut [Interval], column: usize, range: Interval| {
            values[column] = values[column].intersect(range);
            (!values[column].is_empty()).then_some(())
        };
        let mut values = ranges.to_vec();
        for (variable, column) in self.problem.columns[..ranges.len()].iter().enumerate() {
            restrict(&mut values, variable, column.bounds)?;
        }
        for op in &self.problem.ops {
            values.push(Some(op.enclose(&values)).filter(|value| !value.is_empty())?);
        }
        self.constraints.iter().try_for_each(|&(column, sides)| restrict(&mut values, column, sides))?;
        for (column, op) in self.problem.definitions().rev() {
            let narrowed = match op {
                Op::Sum(terms, constant) => reverse_sum(terms, &values, values[column] - *constant),
                _ => op.reverse(&values, values[column]).into_iter().flatten().collect(),
            };
            narrowed.into_iter().try_for_each(|(argument, range)| restrict(&mut values, argument, range))?;
        }
        values.truncate(ranges.len());
        for variable in (0..ranges.len()).filter(|variable| self.is_integer(*variable)) {
            let whole = values[variable].integers();
            restrict(&mut values, variable, whole)?;
        }
        Some(values)
    }

    /// Over the nonempty `ranges`. Without `wants_gradients` it gives none.
    pub(super) fn evaluate(&self, ranges: &[Interval], precision: Precision, wants_gradients: bool) -> Evaluation {
        let zero = || vec![Interval::ZERO; self.unknowns.len()];
        let mut gradients = vec![wants_gradients.then(zero); ranges.len()];
        for (place, unknown) in self.unknowns.iter().enumerate() {
            gradients[*unknown].iter_mut().for_each(|gradient| gradient[place] = Interval::ONE);
        }
        let mut all = Evaluation { values: ranges.to_vec(), gradients, is_defined: true, has_cancelled: false };
        for (op, expansion) in self.problem.ops.iter().zip(&self.expansions) {
            let regularity = op.regularity(&all.values);
            let is_nowhere_defined = op.arguments().any(|argument| all.values[argument].is_empty());
            let mut value = if is_nowhere_defined { Interval::EMPTY } else { op.enclose(&all.values) };
            let mut gradient = wants_gradients.then(|| chain_rule(op, regularity, &all, zero())).flatten();
            if let Some(expanded) = expansion.as_ref().map(|taylor| taylor.enclose(ranges, precision)) {
                value = value.intersect(expanded.value);
                for (variable, partial) in expanded.partials {
                    if let (Some(gradient), Ok(place)) = (&mut gradient, self.unknowns.binary_search(&variable)) {
                        gradient[place] = gradient[place].intersect(partial);
                    }
                }
                all.has_cancelled |= expanded.is_exact;
            }
            all.is_defined &= regularity != Regularity::Partial;
            all.values.push(value);
            all.gradients.push(gradient);
        }
        all
    }

    /// True only if no point of the evaluated box meets every constraint.
    pub(super) fn is_refuted(&self, evaluation: &Evaluation) -> bool {
        self.constraints.iter().any(|&(column, sides)| evaluation.values[column].intersect(sides).is_empty())
    }

    /// True only if each point of `ranges` that solves the equalities, with each fixed variable at its value, is a root.
    pub(super) fn admits(&self, ranges: &[Interval]) -> bool {
        let lies_within = |range: Interval, sides: &Range| {
            let is_past = |end: f64, side: &Option<Rational>, order| {
                side.as_ref().is_some_and(|side| exact(end).is_none_or(|end| end.cmp(side) == order))
            };
            !range.is_empty()
                && !is_past(range.lo(), &sides.lower, std::cmp::Ordering::Less)
                && !is_past(range.hi(), &sides.upper, std::cmp::Ordering::Greater)
        };
        let (stated, all) = (&self.problem.exact, self.evaluate(ranges, Precision::AsNeeded, false));
        let is_allowed = |(at, range): (usize, &Interval)| {
            let is_whole = !self.is_integer(at) || (range.is_point() && range.lo().fract() == 0.0);
            self.is_fixed(at) || (is_whole && lies_within(*range, &stated.bounds[at]))
        };
        let mut rows = self.constraints.iter().zip(&stated.rows);
        all.is_defined
            && ranges.iter().enumerate().all(is_allowed)
            && rows.all(|((at, _), row)| row.sides.as_point().is_some() || lies_within(all.values[*at], &row.sides))
    }
}

/// The same feasible points, and for each node whether it is a polynomial in the variables. Each body is one node with
/// weight 1, each equality has the side 0, and the polynomial terms of a body are summed by a node of their own.
fn with_a_node_for_each_body(stated: &Model) -> (Model, Vec<bool>) {
    let (mut model, known) = (stated.clone(), polynomial_nodes(&stated.graph));
    for constraint in &mut model.constraints {
        let (terms, mut constant) = std::mem::take(&mut constraint.body).into_parts();
        if let Some(side) = constraint.sides.as_point() {
            constant -= side;
            constraint.sides = Range::point(Rational::ZERO);
        }
        let (polynomial, mut others): (Vec<_>, Vec<_>) =
            terms.into_iter().partition(|(operand, _)| is_polynomial(*operand, &known));
        let mut body = model.graph.intern(Node::Sum(Affine::new(polynomial, constant)));
        if !others.is_empty() {
            others.push((body, Rational::ONE));
            body = model.graph.intern(Node::Sum(Affine::new(others, Rational::ZERO)));
        }
        constraint.body = body.into();
    }
    let known = polynomial_nodes(&model.graph);
    (model, known)
}

/// For each term of a sum that lies in `total`, an interval that contains its column.
fn reverse_sum(terms: &[(usize, Interval)], values: &[Interval], total: Interval) -> Vec<(usize, Interval)> {
    let mut later = vec![Interval::ZERO; terms.len() + 1];
    for (place, &(column, weight)) in terms.iter().enumerate().rev() {
        later[place] = later[place + 1] + weight * values[column];
    }
    let mut earlier = Interval::ZERO;
    let narrow = |(&(column, weight), later): (&(usize, Interval), &Interval)| {
        let range = values[column].mul_rev(weight, total - earlier - *later);
        earlier += weight * values[column];
        (column, range)
    };
    terms.iter().zip(&later[1..]).map(narrow).collect()
}

/// The gradient of `op`, added to `sum`. An operation whose arguments do not vary need only be defined.
fn chain_rule(op: &Op, regularity: Regularity, known: &Evaluation, mut sum: Vec<Interval>) -> Option<Vec<Interval>> {
    let mut varies = false;
    for argument in op.arguments() {
        varies |= known.gradients[argument].as_ref()?.iter().any(|slope| *slope != Interval::ZERO);
    }
    match regularity {
        Regularity::Smooth if varies => op.partials(&known.values, |argument, partial| {
            let inner = sum.iter_mut().zip(known.gradients[argument].iter().flatten());
            inner.filter(|(_, slope)| **slope != Interval::ZERO).for_each(|(total, slope)| *total += partial * *slope);
        }),
        Regularity::Smooth | Regularity::Defined if !varies => {}
        _ => return None,
    }
    sum.iter().all(|slope| !slope.is_empty()).then_some(sum)
}
