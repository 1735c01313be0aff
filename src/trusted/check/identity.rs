//! Decides whether two expressions are the same function on the model's feasible points. This is all
//! that ties a certificate's columns to the model, so neither need be simplified as the other is.

use dashu_base::BitTest;
use rustc_hash::FxHashSet;

use crate::trusted::model::{Affine, Elementary, Graph, Model, Node, Operand, Polynomial};
use crate::trusted::number::{Rational, RationalExt};

/// The most terms made in expanding a difference, and in expanding the argument of a function.
const BUDGET: usize = 2_000_000;
const ARGUMENT_BUDGET: usize = 2_000;
/// A polynomial whose coefficients might have more bits than this is not multiplied out.
const MOST_BITS: usize = 1 << 16;

pub struct Identities<'a> {
    model: &'a Model,
    /// The model's nodes, and then the certificate's, as written.
    pub written: Graph,
    /// Which of the model's nodes it uses. Those are defined at each feasible point.
    in_use: Vec<bool>,
    normal: Graph,
    /// Made when first needed, for each written node: its normal form, with about the bits in its
    /// expansion; and nodes that are all defined exactly where it is, given its arguments.
    forms: Vec<(Operand, usize)>,
    guards: Vec<Vec<Operand>>,
    /// The guards of the nodes in use.
    defined: FxHashSet<Operand>,
}

impl<'a> Identities<'a> {
    pub fn new(model: &'a Model) -> Self {
        let (written, in_use, normal) = (model.graph.clone(), model.nodes_in_use(), Graph::default());
        Self { model, written, in_use, normal, forms: Vec::new(), guards: Vec::new(), defined: FxHashSet::default() }
    }

    /// Whether `difference` is zero at each point within the model's bounds where it is defined.
    pub fn is_zero(&mut self, difference: &Affine) -> bool {
        if difference.terms().iter().all(|term| term.1.is_zero()) {
            return difference.constant().is_zero();
        }
        self.normalize();
        Polynomial::expand(&self.normal, &self.sum(difference), BUDGET)
            .is_some_and(|rest| rest == Polynomial::default())
    }

    /// Whether the model requires the operation of `node` to be defined at a feasible point.
    pub fn is_required(&mut self, node: Operand) -> bool {
        let Operand::Node(index) = node else { return true };
        self.in_use.get(index as usize) == Some(&true) || {
            self.normalize();
            self.guards[index as usize].iter().all(|guard| self.defined.contains(guard))
        }
    }

    fn form(&self, operand: Operand) -> (Operand, usize) {
        match operand {
            Operand::Variable(_) => (operand, 1),
            Operand::Node(index) => self.forms[index as usize],
        }
    }

    fn sum(&self, sum: &Affine) -> Affine {
        let terms = sum.terms().iter().map(|(operand, weight)| (self.form(*operand).0, weight.clone()));
        Affine::new(terms.collect(), sum.constant().clone())
    }

    /// `operand` multiplied out, so that equal arguments look alike.
    fn argument(&mut self, operand: Operand) -> Affine {
        let form = self.form(operand).0.into();
        Polynomial::expand(&self.normal, &form, ARGUMENT_BUDGET).map_or(form, |terms| terms.to_affine(&mut self.normal))
    }

    fn apply(&mut self, function: Elementary, operand: Operand) -> Affine {
        let argument = self.argument(operand);
        self.normal.apply(function, argument)
    }

    fn power(&mut self, base: Operand, exponent: Affine) -> Affine {
        let base = self.argument(base);
        self.normal.power(base, exponent)
    }

    /// A product that is not simplified, with the bits in its expansion.
    fn product(&mut self, a: Operand, factor: Affine) -> (Affine, usize) {
        let ((a, size), more) = (self.form(a), bits(&factor));
        let factor = self.normal.operand(factor);
        (self.normal.intern(Node::Product(a, factor)).into(), size + more)
    }

    /// Gives each written node its normal form: a polynomial in functions of expanded arguments.
    fn normalize(&mut self) {
        while let Some(node) = self.written.nodes().get(self.forms.len()).cloned() {
            let guard = self.guard(&node);
            let (form, size) = match node {
                Node::Sum(ref sum) => {
                    (self.sum(sum), bits(sum) + sum.terms().iter().map(|term| self.form(term.0).1).max().unwrap_or(0))
                }
                Node::Product(a, b) => {
                    let (form, size) = self.product(a, self.form(b).0.into());
                    (form, size + self.form(b).1)
                }
                Node::Power(a, ref exponent) if is_natural(exponent) => {
                    let ((a, size), times) = (self.form(a), exponent.to_double() as usize);
                    (self.normal.intern(Node::Power(a, exponent.clone())).into(), size.saturating_mul(times))
                }
                Node::Quotient(a, _) | Node::Apply(Elementary::XLogX, a) => self.product(a, guard.clone()),
                Node::Apply(Elementary::Log, argument) => match self.written.node(argument) {
                    Some(&Node::Quotient(a, b)) if self.is_positive(a) && self.is_positive(b) => {
                        (self.apply(Elementary::Log, a) - self.apply(Elementary::Log, b), 2)
                    }
                    _ => (guard.clone(), bits(&guard)),
                },
                _ => (guard.clone(), bits(&guard)),
            };
            let form = self.normal.operand(form);
            // max(x, x) is x, and is never multiplied out.
            self.forms.push(if size > MOST_BITS {
                (self.normal.intern(Node::Max(form, form)), 1)
            } else {
                (form, size)
            });
            let guards: Vec<_> = guard.terms().iter().map(|term| term.0).collect();
            if self.in_use.get(self.guards.len()) == Some(&true) {
                self.defined.extend(&guards);
            }
            self.guards.push(guards);
        }
    }

    /// The factor of `node` that is no polynomial, which is defined exactly where the operation is.
    fn guard(&mut self, node: &Node) -> Affine {
        match *node {
            Node::Sum(_) | Node::Product(..) => Affine::default(),
            Node::Power(_, ref exponent) if is_natural(exponent) => Affine::default(),
            Node::Power(a, ref exponent) => self.power(a, exponent.clone().into()),
            Node::Quotient(_, b) => self.power(b, Rational::NEG_ONE.into()),
            Node::GeneralPower(a, b) => {
                let [a, b] = [a, b].map(|operand| self.argument(operand)).map(|argument| self.normal.operand(argument));
                self.normal.intern(Node::GeneralPower(a, b)).into()
            }
            Node::Apply(Elementary::XLogX, a) => self.apply(Elementary::Log, a),
            Node::Apply(function, a) => self.apply(function, a),
            Node::Min(a, b) | Node::Max(a, b) => {
                let (a, b) = (self.argument(a), self.argument(b));
                if matches!(node, Node::Min(..)) { self.normal.min(a, b) } else { self.normal.max(a, b) }
            }
        }
    }

    /// Whether a written operand is linear, and positive within the model's bounds.
    fn is_positive(&self, operand: Operand) -> bool {
        let sum = if let Some(Node::Sum(sum)) = self.written.node(operand) { sum.clone() } else { operand.into() };
        let add = |least: Rational, (operand, weight): &(Operand, Rational)| match *operand {
            Operand::Variable(index) => Some(least + self.model.variables[index as usize].bounds.scaled(weight).lower?),
            Operand::Node(_) => None,
        };
        sum.terms().iter().try_fold(sum.constant().clone(), add).is_some_and(|least| least.is_positive())
    }
}

fn is_natural(exponent: &Rational) -> bool {
    exponent.is_int() && exponent.is_positive()
}

/// The bits in the longest number of `sum`.
fn bits(sum: &Affine) -> usize {
    let numbers = sum.terms().iter().map(|term| &term.1).chain([sum.constant()]);
    numbers.map(|value| value.numerator().bit_len() + value.denominator().bit_len()).max().unwrap_or(0)
}
