//! From the serialized form to a model. Nodes go through the graph's own constructors and all else is
//! checked, so no document can give a model that breaks an invariant.

use serde::{Deserialize, Deserializer, de};

use super::{FORMAT, Link, StoredCondition, StoredConstraint, StoredModel, StoredNode, StoredSum, StoredVariable};
use crate::trusted::model::{Affine, Condition, Constraint, Graph, Model, Operand, Range, SosKind, Variable};
use crate::trusted::number::DefaultFloatMode;
use crate::trusted::number::text::Fraction;

fn range(lower: Option<Fraction>, upper: Option<Fraction>) -> Range {
    Range { lower: lower.map(|end| end.0), upper: upper.map(|end| end.0) }
}

struct Loader {
    variables: Vec<Variable>,
    /// What stands for each node loaded so far.
    nodes: Vec<Operand>,
    graph: Graph,
}

impl Loader {
    fn operand(&self, link: Link) -> Result<Operand, String> {
        match link {
            Link::Variable(index) if (index as usize) < self.variables.len() => Ok(Operand::Variable(index)),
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

    fn constraint(
        &self,
        StoredConstraint { name, body, lower, upper }: StoredConstraint,
    ) -> Result<Constraint, String> {
        Ok(Constraint { name, body: self.sum(body)?, sides: range(lower, upper) })
    }

    fn variable(&self, index: usize) -> Result<&Variable, String> {
        self.variables.get(index).ok_or_else(|| format!("there is no variable {index}"))
    }

    fn condition(&self, condition: StoredCondition) -> Result<Condition, String> {
        match condition {
            StoredCondition::Semicontinuous { variable, lower, upper } => {
                self.variable(variable).map(|_| Condition::Semicontinuous { variable, range: range(lower, upper) })
            }
            StoredCondition::Sos { name, width, members } => self.ordered_set(name, width, members),
            StoredCondition::Indicator { switch, when, constraint } => {
                let Variable { name, bounds, integer } = self.variable(switch)?;
                if !(*integer && bounds.is_binary()) {
                    return Err(format!("the switch {name:?} is not binary"));
                }
                Ok(Condition::Indicator { switch, when, constraint: self.constraint(constraint)? })
            }
        }
    }

    fn ordered_set(&self, name: String, width: usize, members: Vec<(usize, Fraction)>) -> Result<Condition, String> {
        let members: Vec<_> = members.into_iter().map(|(variable, weight)| (variable, weight.0)).collect();
        members.iter().try_for_each(|member| self.variable(member.0).map(drop))?;
        let distinct = members.iter().map(|member| member.0).collect::<std::collections::BTreeSet<_>>().len();
        let kind = match width {
            _ if distinct < members.len() => return Err(format!("the set {name:?} lists a variable twice")),
            1 if members.is_sorted_by(|a, b| a.1 <= b.1) => SosKind::One,
            2 if members.is_sorted_by(|a, b| a.1 < b.1) => SosKind::Two,
            _ => return Err(format!("the set {name:?} needs a width of 1 or 2, and weights that rise")),
        };
        Ok(Condition::Sos { name, kind, members })
    }
}

fn load(stored: StoredModel) -> Result<Model, String> {
    let _mode = DefaultFloatMode::enter();
    if stored.format != FORMAT {
        return Err(format!("format {} is not known; this version reads {FORMAT}", stored.format));
    }
    let variable =
        |StoredVariable { name, lower, upper, integer }| Variable { name, bounds: range(lower, upper), integer };
    let variables = stored.variables.into_iter().map(variable).collect();
    let mut loader = Loader { variables, nodes: Vec::new(), graph: Graph::default() };
    stored.nodes.into_iter().try_for_each(|node| loader.add(node))?;
    Ok(Model {
        name: stored.name,
        sense: stored.sense,
        constraints: stored.constraints.into_iter().map(|row| loader.constraint(row)).collect::<Result<_, _>>()?,
        conditions: stored.conditions.into_iter().map(|each| loader.condition(each)).collect::<Result<_, _>>()?,
        objective: loader.sum(stored.objective)?,
        variables: loader.variables,
        graph: loader.graph,
        authoring: Default::default(),
    })
}

impl<'de> Deserialize<'de> for Model {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        load(StoredModel::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}
