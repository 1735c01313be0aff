//! Reformulation-linearization (Sherali and Adams): a linear row times a variable gives a row in the
//! products that the model already has.

use std::collections::{BTreeMap, BTreeSet};

use crate::trusted::model::{Affine, Constraint, Model, Node, Operand, Range};
use crate::trusted::number::Rational;
use crate::trusted::proof::Implied;
use crate::trusted::run::Stop;

/// Appends `(row − side)·y = 0` for equalities, and `slack of row · slack of y's bound ≥ 0` for others.
pub(super) fn add_row_products(model: &mut Model, implied: &mut Vec<Implied>, stop: &Stop) {
    let partners = product_partners(model);
    let (mut equalities, mut inequalities) = (Vec::new(), Vec::new());
    for (constraint, row) in model
        .constraints
        .iter()
        .enumerate()
        .filter(|(_, row)| row.body.is_linear() && row.body.terms().len() > 1)
        .take_while(|_| !stop.is_due())
    {
        let mut counts: BTreeMap<Operand, usize> = BTreeMap::new();
        for partner in row.body.terms().iter().filter_map(|term| partners.get(&term.0)).flatten() {
            *counts.entry(*partner).or_default() += 1;
        }
        for (variable, count) in counts {
            let missing = row.body.terms().len() - count;
            let Operand::Variable(index) = variable else { continue };
            let why = |side: &Rational, end: &Rational| Implied::Product {
                constraint,
                side: side.clone(),
                variable: index as usize,
                end: end.clone(),
            };
            match row.sides.as_point() {
                Some(side) if missing == 0 || (count >= 2 && missing <= count) => {
                    let slack = row.body.clone() - side.clone().into();
                    equalities.push((missing, slack, Affine::from(variable), why(side, &Rational::ZERO)));
                }
                None if missing == 0 => {
                    let bounds = slacks(&variable.into(), &model.variables[index as usize].bounds);
                    for (slack, side) in slacks(&row.body, &row.sides) {
                        inequalities.extend(
                            bounds.iter().map(|(bound, end)| (0, slack.clone(), bound.clone(), why(side, end))),
                        );
                    }
                }
                _ => {}
            }
        }
    }
    let room = 20 + partners.values().map(BTreeSet::len).sum::<usize>() / 2;
    equalities.sort_by_key(|product| product.0);
    let nonnegative = Range { lower: Some(Rational::ZERO), upper: None };
    let inequalities = if inequalities.len() <= 2 * room { inequalities } else { Vec::new() };
    for (products, sides) in [(equalities, Range::point(Rational::ZERO)), (inequalities, nonnegative)] {
        for (_, left, right, why) in products.into_iter().take(2 * room) {
            implied.push(why);
            let body = multiplied_out(model, &left, &right);
            model.constraints.push(Constraint { name: "(a product of rows)".to_owned(), body, sides: sides.clone() });
        }
    }
}

/// The forms that `body ∈ range` makes nonnegative, each with its end of the range.
fn slacks<'a>(body: &Affine, range: &'a Range) -> Vec<(Affine, &'a Rational)> {
    let above = range.lower.iter().map(|end| (body.clone() - end.clone().into(), end));
    above.chain(range.upper.iter().map(|end| (Affine::from(end.clone()) - body.clone(), end))).collect()
}

fn multiplied_out(model: &mut Model, left: &Affine, right: &Affine) -> Affine {
    let pieces = |sum: &Affine| -> Vec<Affine> {
        let terms = sum.terms().iter().map(|(operand, weight)| Affine::from(*operand).scaled(weight));
        terms.chain([sum.constant().clone().into()]).collect()
    };
    let (left, right) = (pieces(left), pieces(right));
    left.iter()
        .flat_map(|a| right.iter().map(move |b| (a, b)))
        .map(|(a, b)| model.graph.product(a.clone(), b.clone()))
        .sum()
}

/// For each variable, those that the model multiplies it by.
fn product_partners(model: &Model) -> BTreeMap<Operand, BTreeSet<Operand>> {
    let mut partners: BTreeMap<Operand, BTreeSet<Operand>> = BTreeMap::new();
    for (node, _) in model.graph.nodes().iter().zip(model.nodes_in_use()).filter(|pair| pair.1) {
        let (a, b) = match *node {
            Node::Product(a, b) => (a, b),
            Node::Power(a, ref exponent) if *exponent == Rational::from(2) => (a, a),
            _ => continue,
        };
        if matches!((a, b), (Operand::Variable(_), Operand::Variable(_))) {
            partners.entry(a).or_default().insert(b);
            partners.entry(b).or_default().insert(a);
        }
    }
    partners
}
