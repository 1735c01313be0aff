//! Linear models with interval data.
//!
//! The `.mod` reader puts a stand-in variable for each interval. Here the stand-ins are multiplied out.
//! Each may reach one entry only, so the entries vary independently and their ranges are exact.

use std::collections::BTreeMap;

use super::error::{Fault, Quoted, refuse};
use super::limits::MAX_INTERVAL_BITS;
use crate::trusted::model::{Affine, Constraint, Model, Node, Operand, Span, UncertainModel, UncertainRow};
use crate::trusted::number::{Rational, bit_length};

const NONLINEAR: &str = "it is nonlinear, and interval data need a linear model (an interval may only add or multiply)";
const SHARED: &str = "one interval reaches several coefficients or sides, but each must vary on its own";
const TOO_LONG: &str = "arithmetic on its intervals gives numbers of more than 65,536 bits: write them as decimals";

/// The intervals of a file, in order; `None` once used. Their stand-ins count down from the last index.
#[derive(Default)]
pub(super) struct Intervals(Vec<Option<Span>>);

impl Intervals {
    pub fn stand_in(&mut self, span: Span) -> Affine {
        self.0.push(Some(span));
        Operand::Variable(u32::MAX - (self.0.len() as u32 - 1)).into()
    }
}

/// A coefficient for each variable, and the constant under `None`.
type Form = BTreeMap<Option<usize>, Span>;

struct Expansion {
    intervals: Intervals,
    /// The form of each node so far, or why it cannot be used (again).
    nodes: Vec<Result<Form, &'static str>>,
}

pub(super) fn multiply_out(model: Model, intervals: Intervals) -> Result<UncertainModel, Fault> {
    if let Some(variable) = model.variables.iter().find(|variable| variable.integer) {
        refuse!("the variable {} is integer, and interval data need a continuous model", Quoted(&variable.name));
    }
    if !model.conditions.is_empty() {
        refuse!("interval data need a plain linear model, with no semi-continuous variable, SOS or indicator");
    }
    let mut expansion = Expansion { intervals, nodes: Vec::new() };
    for (node, in_use) in model.graph.nodes().iter().zip(model.nodes_in_use()) {
        let form = if in_use { expansion.node(node) } else { Err(NONLINEAR) };
        expansion.nodes.push(form);
    }
    let mut objective = expansion.sum(&model.objective).map_err(|cause| format!("the objective: {cause}"))?;
    let mut entry = |key| objective.remove(&key).unwrap_or_default();
    let (offset, costs) = (entry(None), (0..model.variables.len()).map(Some).map(entry).collect());
    let row =
        |row: &Constraint| expansion.row(row).map_err(|cause| Fault::from(cause).about("the constraint", &row.name));
    let rows = model.constraints.iter().map(row).collect::<Result<_, _>>()?;
    Ok(UncertainModel { sense: model.sense, variables: model.variables, costs, offset, rows })
}

impl Expansion {
    fn operand(&mut self, operand: Operand) -> Result<Form, &'static str> {
        match operand {
            Operand::Node(index) => std::mem::replace(&mut self.nodes[index as usize], Err(SHARED)),
            Operand::Variable(index) => Ok(Form::from([match self.intervals.0.get_mut((u32::MAX - index) as usize) {
                Some(interval) => (None, interval.take().ok_or(SHARED)?),
                None => (Some(index as usize), Span::point(Rational::ONE)),
            }])),
        }
    }

    fn sum(&mut self, sum: &Affine) -> Result<Form, &'static str> {
        let mut total = Form::from([(None, Span::point(sum.constant().clone()))]);
        for (operand, weight) in sum.terms() {
            for (key, span) in self.operand(*operand)? {
                let entry = total.entry(key).or_default();
                *entry = within_limit(entry.plus(&span.times(&Span::point(weight.clone()))))?;
            }
        }
        total.retain(|_, span| *span != Span::default());
        Ok(total)
    }

    fn node(&mut self, node: &Node) -> Result<Form, &'static str> {
        let (a, b) = match node {
            Node::Sum(sum) => return self.sum(sum),
            Node::Product(a, b) => (self.operand(*a)?, self.operand(*b)?),
            _ => return Err(NONLINEAR),
        };
        let has_variables = |form: &Form| form.keys().any(Option::is_some);
        let (mut factor, other) = if has_variables(&a) { (b, a) } else { (a, b) };
        if has_variables(&factor) {
            return Err(NONLINEAR);
        }
        if other.len() > 1 {
            return Err(SHARED);
        }
        let factor = factor.remove(&None).unwrap_or_default();
        other.into_iter().map(|(key, span)| Ok((key, within_limit(span.times(&factor))?))).collect()
    }

    fn row(&mut self, Constraint { name, body, sides }: &Constraint) -> Result<UncertainRow, &'static str> {
        let mut form = self.sum(body)?;
        let shift = form.remove(&None).unwrap_or_default().times(&Span::point(Rational::NEG_ONE));
        let equality = sides.as_point().is_some();
        if !equality && sides.lower.is_some() && sides.upper.is_some() && !shift.is_point() {
            return Err(SHARED);
        }
        let side = |end: &Option<Rational>| end.clone().map(|end| Span::point(end).plus(&shift));
        let entries = form.into_iter().filter_map(|(column, span)| Some((column?, span))).collect();
        Ok(UncertainRow { name: name.clone(), entries, lower: side(&sides.lower), upper: side(&sides.upper), equality })
    }
}

fn within_limit(span: Span) -> Result<Span, &'static str> {
    if bit_length(&span.lower).max(bit_length(&span.upper)) > MAX_INTERVAL_BITS { Err(TOO_LONG) } else { Ok(span) }
}
