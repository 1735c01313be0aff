//! The serialized form of a model. Loading goes through the graph's own constructors, so no
//! document can give a model that breaks their invariants.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::model::{Affine, Constraint, Elementary, Graph, Model, Node, Operand, Range, Sense, Variable};
use crate::number::text::Fraction;
use crate::number::{DefaultFloatMode, Rational};

const FORMAT: u32 = 1;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredModel {
    format: u32,
    name: String,
    #[serde(with = "StoredSense")]
    sense: Sense,
    variables: Vec<StoredVariable>,
    nodes: Vec<StoredNode>,
    objective: StoredSum,
    constraints: Vec<StoredConstraint>,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Sense", rename_all = "snake_case")]
enum StoredSense {
    Minimize,
    Maximize,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredVariable {
    name: String,
    lower: Option<Fraction>,
    upper: Option<Fraction>,
    integer: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredConstraint {
    name: String,
    body: StoredSum,
    lower: Option<Fraction>,
    upper: Option<Fraction>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredSum {
    terms: Vec<(Link, Fraction)>,
    constant: Fraction,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Link {
    Variable(u32),
    Node(u32),
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum StoredNode {
    Sum(StoredSum),
    Product(Link, Link),
    Quotient(Link, Link),
    Power(Link, Fraction),
    GeneralPower(Link, Link),
    Apply(#[serde(with = "StoredFunction")] Elementary, Link),
    Min(Link, Link),
    Max(Link, Link),
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Elementary", rename_all = "snake_case")]
enum StoredFunction {
    Exp,
    Log,
    Log10,
    XLogX,
    Abs,
    Sin,
    Cos,
    Tan,
    Atan,
    Tanh,
}

fn link(operand: Operand) -> Link {
    match operand {
        Operand::Variable(index) => Link::Variable(index),
        Operand::Node(index) => Link::Node(index),
    }
}

fn store_sum(sum: &Affine) -> StoredSum {
    let terms = sum.terms().iter().map(|(operand, weight)| (link(*operand), Fraction(weight.clone())));
    StoredSum { terms: terms.collect(), constant: Fraction(sum.constant().clone()) }
}

fn store_node(node: &Node) -> StoredNode {
    match *node {
        Node::Sum(ref sum) => StoredNode::Sum(store_sum(sum)),
        Node::Product(a, b) => StoredNode::Product(link(a), link(b)),
        Node::Quotient(a, b) => StoredNode::Quotient(link(a), link(b)),
        Node::Power(a, ref exponent) => StoredNode::Power(link(a), Fraction(exponent.clone())),
        Node::GeneralPower(a, b) => StoredNode::GeneralPower(link(a), link(b)),
        Node::Apply(function, a) => StoredNode::Apply(function, link(a)),
        Node::Min(a, b) => StoredNode::Min(link(a), link(b)),
        Node::Max(a, b) => StoredNode::Max(link(a), link(b)),
    }
}

impl Serialize for Model {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        // Each field is named, so that a new one cannot be left out in silence.
        let Self { name, sense, variables, constraints, conditions, objective, graph, authoring: _ } = self;
        if !conditions.is_empty() {
            return Err(serde::ser::Error::custom("either-or conditions cannot be serialized"));
        }
        let end = |end: &Option<Rational>| end.clone().map(Fraction);
        let variables = variables.iter().map(|Variable { name, bounds, integer }| StoredVariable {
            name: name.clone(),
            lower: end(&bounds.lower),
            upper: end(&bounds.upper),
            integer: *integer,
        });
        let constraints = constraints.iter().map(|Constraint { name, body, sides }| StoredConstraint {
            name: name.clone(),
            body: store_sum(body),
            lower: end(&sides.lower),
            upper: end(&sides.upper),
        });
        StoredModel {
            format: FORMAT,
            name: name.clone(),
            sense: *sense,
            variables: variables.collect(),
            nodes: graph.nodes().iter().map(store_node).collect(),
            objective: store_sum(objective),
            constraints: constraints.collect(),
        }
        .serialize(serializer)
    }
}

struct Loader {
    variables: usize,
    /// What stands for each node loaded so far.
    nodes: Vec<Operand>,
    graph: Graph,
}

impl Loader {
    fn operand(&self, link: Link) -> Result<Operand, String> {
        match link {
            Link::Variable(index) if (index as usize) < self.variables => Ok(Operand::Variable(index)),
            Link::Variable(index) => Err(format!("there is no variable {index}")),
            Link::Node(index) => self
                .nodes
                .get(index as usize)
                .copied()
                .ok_or_else(|| format!("node {index} is used before it is defined")),
        }
    }

    fn sum(&self, sum: StoredSum) -> Result<Affine, String> {
        let terms = sum.terms.into_iter().map(|(link, weight)| Ok((self.operand(link)?, weight.0)));
        Ok(Affine::new(terms.collect::<Result<_, String>>()?, sum.constant.0))
    }

    fn binary(&mut self, build: fn(&mut Graph, Affine, Affine) -> Affine, a: Link, b: Link) -> Result<Affine, String> {
        let (a, b) = (self.operand(a)?, self.operand(b)?);
        Ok(build(&mut self.graph, a.into(), b.into()))
    }

    fn add(&mut self, node: StoredNode) -> Result<(), String> {
        let value = match node {
            StoredNode::Sum(sum) => self.sum(sum),
            StoredNode::Product(a, b) => self.binary(Graph::product, a, b),
            StoredNode::Quotient(a, b) => self.binary(Graph::quotient, a, b),
            StoredNode::GeneralPower(a, b) => self.binary(Graph::power, a, b),
            StoredNode::Min(a, b) => self.binary(Graph::min, a, b),
            StoredNode::Max(a, b) => self.binary(Graph::max, a, b),
            StoredNode::Power(a, exponent) => self.operand(a).map(|a| self.graph.power(a.into(), exponent.0.into())),
            StoredNode::Apply(function, a) => self.operand(a).map(|a| self.graph.apply(function, a.into())),
        }?;
        self.nodes.push(self.graph.operand(value));
        Ok(())
    }
}

fn load(stored: StoredModel) -> Result<Model, String> {
    let _mode = DefaultFloatMode::enter();
    if stored.format != FORMAT {
        return Err(format!("format {} is not known; this version reads {FORMAT}", stored.format));
    }
    let range = |lower: Option<Fraction>, upper: Option<Fraction>| Range {
        lower: lower.map(|end| end.0),
        upper: upper.map(|end| end.0),
    };
    let mut loader = Loader { variables: stored.variables.len(), nodes: Vec::new(), graph: Graph::default() };
    stored.nodes.into_iter().try_for_each(|node| loader.add(node))?;
    let variables = stored.variables.into_iter().map(|StoredVariable { name, lower, upper, integer }| Variable {
        name,
        bounds: range(lower, upper),
        integer,
    });
    let constraints = stored.constraints.into_iter().map(|StoredConstraint { name, body, lower, upper }| {
        Ok(Constraint { name, body: loader.sum(body)?, sides: range(lower, upper) })
    });
    Ok(Model {
        name: stored.name,
        sense: stored.sense,
        variables: variables.collect(),
        constraints: constraints.collect::<Result<_, String>>()?,
        objective: loader.sum(stored.objective)?,
        graph: loader.graph,
        ..Model::default()
    })
}

impl<'de> Deserialize<'de> for Model {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        load(StoredModel::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}
