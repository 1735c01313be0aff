//! Orders the variables that a symmetry exchanges. Some optimum is kept.
//!
//! The symmetries generate a finite group. Among the images of a feasible point, all feasible and all with its
//! objective, one is lexicographically greatest. It has `xᵢ ≥ σ(x)ᵢ` for each symmetry `σ`, at the first `i` that `σ` moves.

use rustc_hash::FxHashSet;

use crate::trusted::model::{Affine, Constraint, Graph, Images, Model, Node, Operand, Range};
use crate::trusted::number::Rational;
use crate::trusted::run::Stop;

/// A map of points that is its own inverse. Plain data: any of it may be wrong.
#[derive(Clone, Debug, PartialEq)]
pub enum Symmetry {
    /// The two variables of each pair exchange their values.
    Swap(Vec<(usize, usize)>),
    /// These variables change their sign.
    Flip(Vec<usize>),
}

impl Symmetry {
    /// What stands for each variable, if it is named at most once and its bounds and integrality are kept.
    fn images(&self, model: &Model) -> Option<Vec<Affine>> {
        let (variables, mut named) = (&model.variables, FxHashSet::default());
        let mut images: Vec<Affine> = (0..variables.len()).map(Affine::variable).collect();
        match self {
            Self::Swap(pairs) => {
                for &(i, j) in pairs {
                    let (a, b) = (variables.get(i)?, variables.get(j)?);
                    (named.insert(i) && named.insert(j) && (&a.bounds, a.integer) == (&b.bounds, b.integer))
                        .then(|| images.swap(i, j))?;
                }
            }
            Self::Flip(columns) => {
                for &i in columns {
                    let bounds = &variables.get(i)?.bounds;
                    (bounds.scaled(&Rational::NEG_ONE) == *bounds).then(|| images[i] = -Affine::variable(i))?;
                }
            }
        }
        Some(images)
    }
}

/// The objective and the set of constraints, in one graph in which equal expressions tend to look alike.
#[derive(PartialEq)]
struct Outline {
    objective: Affine,
    constraints: FxHashSet<(Affine, Range)>,
}

impl Outline {
    /// That of `model` with `variables` in place of its own. Values and domains are kept.
    fn of(model: &Model, variables: Vec<Affine>, graph: &mut Graph) -> Self {
        // A sum stays open, so that the operation which reads it can choose its sign.
        let images = Images::by(model, variables, |_, node, arguments| match node {
            Node::Sum(sum) => sum.with_operands(arguments),
            _ => graph.with_arguments(node, arguments),
        });
        let normal = |Constraint { body, sides, .. }: &Constraint| {
            let body = images.of_sum(body);
            let leading = body.terms().iter().map(|term| &term.1).find(|weight| !weight.is_zero());
            let sign = leading.map_or(Rational::ONE, Rational::signum);
            (body.scaled(&sign), sides.scaled(&sign))
        };
        Self { objective: images.of_sum(&model.objective), constraints: model.constraints.iter().map(normal).collect() }
    }
}

/// `model` with an inequality for each of the `symmetries` that is one, and those. `None` if none is.
pub(in crate::trusted) fn ordered(
    model: &Model,
    symmetries: &[Symmetry],
    stop: &Stop,
) -> Option<(Model, Vec<Symmetry>)> {
    let (mut graph, mut ordered, mut proved) = (Graph::default(), None::<Model>, Vec::new());
    let own = Outline::of(model, (0..model.variables.len()).map(Affine::variable).collect(), &mut graph);
    for symmetry in symmetries.iter().take_while(|_| !stop.is_due()) {
        let Some(images) = symmetry.images(model) else { continue };
        let Some(first) = (0..images.len()).find(|i| images[*i] != Affine::variable(*i)) else { continue };
        let body = Affine::variable(first) - images[first].clone();
        if Outline::of(model, images, &mut graph) != own || !model.conditions.is_empty() {
            continue;
        }
        proved.push(symmetry.clone());
        let (ordered, sides) =
            (ordered.get_or_insert_with(|| model.clone()), Range { lower: Some(Rational::ZERO), upper: None });
        match body.terms() {
            [(Operand::Variable(_), _)] => {
                ordered.variables[first].bounds = ordered.variables[first].bounds.intersect(&sides)
            }
            _ => ordered.constraints.push(Constraint { name: "(an order of like variables)".to_owned(), body, sides }),
        }
    }
    Some((ordered?, proved))
}
