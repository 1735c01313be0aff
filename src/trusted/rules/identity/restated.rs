//! A model that is proved to be another in different words.

use super::minorant::is_nonnegative_form;
use super::proposal::Reformulation;
use crate::trusted::check::identity::{Identities, RowProduct, is_well_formed};
use crate::trusted::model::{Affine, Constraint, Graph, Model, Operand, Range, Sense};
use crate::trusted::number::Rational;
use crate::trusted::proof::Implied;
use crate::trusted::run::Stop;

/// A model with the variables and the feasible points of the one that it restates, and the same objective at each.
#[derive(Clone, Debug)]
pub struct Restated {
    model: Model,
    implied: Vec<Implied>,
}

impl Restated {
    /// `stated`, with each part of `proposal` that is confirmed exactly before `stop` is due. Any other body stays as
    /// it is stated, and any other row is left out.
    pub fn confirm(stated: &Model, proposal: Reformulation, stop: &Stop) -> Self {
        let Reformulation { graph, objective, bodies, appended } = proposal;
        let mut restated = Self { model: stated.clone(), implied: Vec::new() };
        if !extends_graph(stated, &graph) {
            return restated;
        }
        let mut judge = Judge { stated, graph: &graph, identities: None };

        let model = &mut restated.model;
        let own_bodies = model.constraints.iter_mut().map(|constraint| &mut constraint.body);
        for (body, proposed) in std::iter::once((&mut model.objective, objective)).chain(own_bodies.zip(bodies)) {
            if *body != proposed && !stop.is_due() && judge.is_same_function(body, &proposed) {
                *body = proposed;
            }
        }
        for (row, reason) in appended {
            if !stop.is_due() && judge.is_implied(&row, &reason, &model.constraints[..stated.constraints.len()]) {
                model.constraints.push(row);
                restated.implied.push(reason);
            }
        }
        model.graph = graph;
        restated
    }

    /// A relaxation of the model: each body of `proposal` is taken that is proved to differ from the present one by a
    /// quadratic form of the sign that keeps every point, and raises no objective. No certificate can state it.
    pub fn relaxed(&self, Reformulation { graph, objective, bodies, .. }: Reformulation, stop: &Stop) -> Model {
        let mut model = self.model.clone();
        if !extends_graph(&model, &graph) {
            return model;
        }
        let relax = |body: &mut Affine, proposed: Affine, may_fall: bool| {
            let is_over_graph = proposed.terms().iter().all(|term| exists(term.0, &self.model, graph.nodes().len()));
            let (larger, smaller) = if may_fall { (&*body, &proposed) } else { (&proposed, &*body) };
            // A term of weight zero would add its domain unseen. Each other new term is a product of sums.
            let is_new = |operand: &Operand| !body.terms().iter().any(|term| term.0 == *operand);
            let has_idle_term = proposed.terms().iter().any(|(operand, weight)| weight.is_zero() && is_new(operand));
            let difference = || larger.clone() - smaller.clone();
            if *body != proposed && is_over_graph && !has_idle_term && is_nonnegative_form(&graph, &difference(), stop)
            {
                *body = proposed;
            }
        };
        relax(&mut model.objective, objective, model.sense == Sense::Minimize);
        for (Constraint { body, sides, .. }, proposed) in model.constraints.iter_mut().zip(bodies) {
            if sides.lower.is_none() || sides.upper.is_none() {
                relax(body, proposed, sides.lower.is_none());
            }
        }
        Model { graph, ..model }
    }

    /// Its constraints are those of the stated model, in order, and then one for each of [`Self::implied`].
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// Why each appended constraint holds.
    pub fn implied(&self) -> &[Implied] {
        &self.implied
    }
}

/// Whether `operand` is a variable of `model` or one of the first `nodes` nodes.
fn exists(operand: Operand, model: &Model, nodes: usize) -> bool {
    match operand {
        Operand::Variable(index) => (index as usize) < model.variables.len(),
        Operand::Node(index) => (index as usize) < nodes,
    }
}

/// Whether `graph` starts with the nodes of `model`, and each further node is well formed and reads only earlier ones.
fn extends_graph(model: &Model, graph: &Graph) -> bool {
    let mut further = graph.nodes().iter().enumerate().skip(model.graph.nodes().len());
    graph.nodes().starts_with(model.graph.nodes())
        && further.all(|(index, node)| {
            is_well_formed(node) && node.operands().into_iter().all(|operand| exists(operand, model, index))
        })
}

/// Tests the parts of one proposal.
struct Judge<'a> {
    stated: &'a Model,
    graph: &'a Graph,
    /// Made when first needed, since many proposals change nothing.
    identities: Option<Identities<'a>>,
}

impl<'a> Judge<'a> {
    fn identities(&mut self) -> &mut Identities<'a> {
        self.identities.get_or_insert_with(|| Identities::new(self.stated, self.graph.clone()))
    }

    /// Whether `sum` is over the graph, and within the model's bounds is defined wherever `other` is.
    fn adds_no_condition(&mut self, sum: &Affine, other: &Affine) -> bool {
        sum.terms().iter().all(|&(operand, _)| exists(operand, self.stated, self.graph.nodes().len()))
            && self.identities().is_defined_wherever(sum, other)
    }

    /// Whether, within the model's bounds, the two are defined at the same points and are equal there.
    fn is_same_function(&mut self, stated: &Affine, proposed: &Affine) -> bool {
        self.adds_no_condition(proposed, stated)
            && self.adds_no_condition(stated, proposed)
            && self.identities().is_zero(&(proposed.clone() - stated.clone()))
    }

    /// Whether `row` is defined and holds at each point within the model's bounds that meets `constraints`, and at which the objective is defined.
    fn is_implied(&mut self, row: &Constraint, reason: &Implied, constraints: &[Constraint]) -> bool {
        self.adds_no_condition(&row.body, &self.stated.objective)
            && self.range_of(&row.body, reason, constraints).is_some_and(|range| range.intersect(&row.sides) == range)
    }

    /// The range of `body` that `reason` proves.
    fn range_of(&mut self, body: &Affine, reason: &Implied, constraints: &[Constraint]) -> Option<Range> {
        match *reason {
            Implied::Identity => self.identities().is_zero(body).then(|| Range::point(Rational::ZERO)),
            Implied::Product { constraint, ref side, variable, ref end } => {
                let factor = constraints.get(constraint).filter(|_| variable < self.stated.variables.len())?;
                let product = RowProduct { body: &factor.body, sides: &factor.sides, side, variable, end };
                self.identities().range_of_product(body, product).ok()
            }
        }
    }
}
