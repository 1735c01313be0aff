//! The `.mod` writer. A shared or long subexpression becomes a defined variable.

use super::names::Names;
use super::text::{decimal, put, wrapped};
use crate::trusted::format::error::{Fault, Quoted, Warnings, refuse};
use crate::trusted::format::{Format, functions};
use crate::trusted::model::{Affine, Condition, Constraint, Elementary, Model, Node, Operand, Range, Sense, Variable};
use crate::trusted::number::{Rational, RationalExt};

/// A subexpression used once is written in place up to this length, which also bounds the nesting.
const LONGEST_IN_PLACE: usize = 200;

pub(super) fn write(model: &Model, warnings: &mut Warnings) -> Result<String, Fault> {
    if let Some(condition) = model.conditions.first() {
        let (what, name) = match condition {
            Condition::Semicontinuous { variable, .. } => {
                ("semi-continuous variable", &model.variables[*variable].name)
            }
            Condition::Sos { name, .. } => ("special ordered set", name),
            Condition::Indicator { constraint, .. } => ("indicator row", &constraint.name),
        };
        refuse!("it has the {what} {}, which only MPS and LP files can hold", Quoted(name));
    }
    let mut names = Names::new(Format::Mod);
    let variables = names.assign(model.variables.iter().map(|variable| variable.name.as_str()), warnings);
    let constraints = names.assign(model.constraints.iter().map(|constraint| constraint.name.as_str()), warnings);
    let mut text = String::new();
    for (variable, name) in model.variables.iter().zip(&variables) {
        put!(text, "var {name}{};", attributes(variable)?);
    }
    let mut spelling = Spelling { variables, nodes: Vec::new() };
    for (node, uses) in model.graph.nodes().iter().zip(uses(model)) {
        let mut spelled = if uses == 0 { Spelled::default() } else { spelling.node(node)? };
        if uses > 1 || spelled.text.len() > LONGEST_IN_PLACE {
            let name = names.fresh(&format!("t{}", spelling.nodes.len()));
            put!(text, "var {name} = {};", spelled.text);
            spelled = Spelled { text: name, is_atom: true };
        }
        spelling.nodes.push(spelled);
    }
    let sense = if model.sense == Sense::Maximize { "maximize" } else { "minimize" };
    put!(text, "\n{sense} {}: {};\n", names.fresh("obj"), spelling.sum(&model.objective)?);
    for (Constraint { body, sides, .. }, name) in model.constraints.iter().zip(constraints) {
        put!(text, "subject to {name}: {};", comparison(&spelling.sum(body)?, sides)?);
    }
    Ok(text)
}

/// How often each node would be written.
fn uses(model: &Model) -> Vec<usize> {
    let mut uses = vec![0; model.graph.nodes().len()];
    let live = model.graph.nodes().iter().zip(model.nodes_in_use()).filter(|(_, in_use)| *in_use);
    let within = live.flat_map(|(node, _)| match node {
        Node::Apply(Elementary::XLogX, a) => vec![*a, *a],
        _ => node.operands(),
    });
    for operand in model.bodies().flat_map(Affine::terms).map(|term| term.0).chain(within) {
        if let Operand::Node(index) = operand {
            uses[index as usize] += 1;
        }
    }
    uses
}

fn number(value: &Rational) -> Result<String, Fault> {
    decimal(value).or_else(|_| {
        Ok(format!("{}/{}", decimal(&value.numerator().clone().into())?, decimal(&value.denominator().clone().into())?))
    })
}

fn attributes(Variable { bounds, integer, .. }: &Variable) -> Result<String, Fault> {
    if *integer && *bounds == Range::unit() {
        return Ok(" binary".to_owned());
    }
    let mut listed = Vec::from_iter(integer.then(|| " integer".to_owned()));
    for (relation, end) in [(">=", &bounds.lower), ("<=", &bounds.upper)] {
        listed.extend(end.as_ref().map(number).transpose()?.map(|end| format!(" {relation} {end}")));
    }
    Ok(listed.join(","))
}

fn comparison(body: &str, sides: &Range) -> Result<String, Fault> {
    Ok(match (&sides.lower, &sides.upper) {
        (None, None) => format!("{body} >= -Infinity"),
        (Some(lower), None) => format!("{body} >= {}", number(lower)?),
        (None, Some(upper)) => format!("{body} <= {}", number(upper)?),
        (Some(lower), Some(upper)) if lower == upper => format!("{body} = {}", number(lower)?),
        (Some(lower), Some(upper)) => format!("{} <= {body} <= {}", number(lower)?, number(upper)?),
    })
}

/// Text that may follow `2*` as it is.
#[derive(Default)]
struct Spelled {
    text: String,
    /// Whether it may also be a divisor, a base or an exponent with no brackets.
    is_atom: bool,
}

struct Spelling {
    variables: Vec<String>,
    nodes: Vec<Spelled>,
}

impl Spelling {
    fn factor(&self, operand: Operand) -> &str {
        match operand {
            Operand::Variable(index) => &self.variables[index as usize],
            Operand::Node(index) => &self.nodes[index as usize].text,
        }
    }

    fn atom(&self, operand: Operand) -> String {
        match operand {
            Operand::Node(index) if !self.nodes[index as usize].is_atom => format!("({})", self.factor(operand)),
            _ => self.factor(operand).to_owned(),
        }
    }

    fn sum(&self, sum: &Affine) -> Result<String, Fault> {
        let terms = sum.terms().iter().map(|(operand, weight)| (weight, Some(self.factor(*operand))));
        let constant = (!sum.constant().is_zero() || sum.terms().is_empty()).then_some((sum.constant(), None));
        let mut pieces = Vec::new();
        for (weight, factor) in terms.chain(constant) {
            let sign = match (weight.is_negative(), pieces.is_empty()) {
                (false, true) => "",
                (true, true) => "-",
                (false, false) => "+ ",
                (true, false) => "- ",
            };
            pieces.push(match (weight.magnitude(), factor) {
                (size, None) => format!("{sign}{}", number(&size)?),
                (size, Some(factor)) if size.is_one() => format!("{sign}{factor}"),
                (size, Some(factor)) => format!("{sign}{}*{factor}", number(&size)?),
            });
        }
        Ok(wrapped(pieces))
    }

    fn node(&self, node: &Node) -> Result<Spelled, Fault> {
        let (text, is_atom) = match *node {
            Node::Sum(ref sum) => (format!("({})", self.sum(sum)?), true),
            Node::Product(a, b) => (format!("{}*{}", self.atom(a), self.atom(b)), false),
            Node::Quotient(a, b) => (format!("{}/{}", self.atom(a), self.atom(b)), false),
            Node::Power(a, ref exponent) => match number(exponent)?.as_str() {
                "0.5" => (format!("sqrt({})", self.factor(a)), true),
                text if text.contains(['-', '/']) => (format!("{}^({text})", self.atom(a)), false),
                text => (format!("{}^{text}", self.atom(a)), false),
            },
            Node::GeneralPower(a, b) => (format!("{}^{}", self.atom(a), self.atom(b)), false),
            Node::Apply(Elementary::Step, a) => (format!("(if {} >= 0 then 1 else 0)", self.factor(a)), true),
            Node::Apply(function, a) => match functions::name_of(function) {
                Some(name) => (format!("{name}({})", self.factor(a)), true),
                None => (format!("{}*log({})", self.atom(a), self.factor(a)), false),
            },
            Node::Min(a, b) => (format!("min({}, {})", self.factor(a), self.factor(b)), true),
            Node::Max(a, b) => (format!("max({}, {})", self.factor(a), self.factor(b)), true),
        };
        Ok(Spelled { text, is_atom })
    }
}
