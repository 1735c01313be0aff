//! The normal form of an expression: a polynomial in functions whose arguments are multiplied out. It has the value of
//! the expression at each point within the model's bounds where that is defined.

use rustc_hash::FxHashSet;

use super::monomial::{Monomials, as_exponential};
use crate::trusted::model::{Affine, Elementary, Graph, Model, Node, Operand, Polynomial};
use crate::trusted::number::{Rational, RationalExt, bit_length};

/// The most terms made in expanding the argument of a function.
const ARGUMENT_BUDGET: usize = 2_000;
/// A polynomial whose coefficients might have more bits than this is not multiplied out.
const MOST_BITS: usize = 1 << 16;

/// Which logarithms a normal form takes apart. Taking more apart can hide an identity, so each is tried.
#[derive(Clone, Copy, PartialEq)]
pub enum Logarithms {
    /// Those of [`as_positive_ratio`].
    OfPositiveRatios,
    /// Those of [`as_signed_ratio`], and `log10 a` is `log a / log 10`.
    OfSignedRatios,
    /// As the first, and each [monomial](Monomials) is the exponential of its logarithm.
    OfMonomials,
}

/// The normal forms of the nodes of one *written* graph, which starts with the model's nodes and only grows.
pub struct NormalForms<'a> {
    model: &'a Model,
    logarithms: Logarithms,
    /// Which of the model's nodes it uses. Those are defined at each feasible point.
    in_use: Vec<bool>,
    normal: Graph,
    /// Made when first needed, for each written node: its normal form, with about the bits in its expansion.
    forms: Vec<(Operand, usize)>,
    /// Likewise: normal nodes that are all defined exactly where it is, given its arguments.
    guards: Vec<Vec<Operand>>,
    /// The guards of the nodes in use.
    defined: FxHashSet<Operand>,
    monomials: Monomials,
}

impl<'a> NormalForms<'a> {
    pub fn new(model: &'a Model, logarithms: Logarithms) -> Self {
        let (in_use, normal) = (model.nodes_in_use(), Graph::default());
        Self {
            model,
            logarithms,
            in_use,
            normal,
            forms: Vec::new(),
            guards: Vec::new(),
            defined: FxHashSet::default(),
            monomials: Monomials::default(),
        }
    }

    /// The normal form of a written sum, and the graph that it is over.
    pub fn of(&mut self, written: &Graph, sum: &Affine) -> (&Graph, Affine) {
        self.normalize(written);
        (&self.normal, self.sum(sum))
    }

    /// Whether the model requires the operation of a written node to be defined at a feasible point.
    pub fn is_required(&mut self, written: &Graph, node: Operand) -> bool {
        let Operand::Node(index) = node else { return true };
        self.in_use.get(index as usize) == Some(&true) || {
            self.normalize(written);
            self.guards[index as usize].iter().all(|guard| self.defined.contains(guard))
        }
    }

    /// Whether the operation of each written node of `nodes` is defined wherever all those of `given` are.
    pub fn follow_from(&mut self, written: &Graph, nodes: &[usize], given: &[usize]) -> bool {
        self.normalize(written);
        let known: FxHashSet<Operand> = given.iter().flat_map(|index| self.consequences(*index)).collect();
        nodes.iter().all(|index| self.guards[*index].iter().all(|guard| known.contains(guard)))
    }

    /// The guards of a written node. With a logarithm, the inverse of its argument is defined too.
    fn consequences(&mut self, index: usize) -> Vec<Operand> {
        let mut guards = self.guards[index].clone();
        for guard in guards.clone() {
            if let Some(&Node::Apply(Elementary::Log, argument)) = self.normal.node(guard) {
                let argument = match self.normal.node(argument) {
                    Some(Node::Sum(sum)) => sum.clone(),
                    _ => argument.into(),
                };
                let inverse = self.normal.power(argument, Rational::NEG_ONE.into());
                guards.extend(inverse.terms().iter().map(|term| term.0));
            }
        }
        guards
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

    /// Gives each written node its normal form.
    fn normalize(&mut self, written: &Graph) {
        if self.logarithms == Logarithms::OfMonomials {
            self.monomials.update(self.model, written);
        }
        for node in &written.nodes()[self.forms.len()..] {
            let monomial = self.monomials.exponents(self.model, Operand::Node(self.forms.len() as u32));
            let monomial = monomial.map(|exponents| (as_exponential(&mut self.normal, &exponents), 2));
            let split = self.split_logarithm(written, node);
            let guard = split.clone().unwrap_or_else(|| self.guard(node));
            let (form, size) = match *node {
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
                Node::Apply(Elementary::Log10, _) if split.is_some() => {
                    let unit = self.normal.apply(Elementary::Log, Rational::from(10).into());
                    let inverse = self.normal.power(unit, Rational::NEG_ONE.into());
                    let [log, inverse] = [guard.clone(), inverse].map(|factor| self.normal.operand(factor));
                    (self.normal.intern(Node::Product(log, inverse)).into(), 2)
                }
                Node::Apply(Elementary::Log, _) if split.is_some() => (guard.clone(), 2),
                Node::Apply(Elementary::Log, argument) => match as_positive_ratio(self.model, written, argument) {
                    Some([a, b]) => (self.apply(Elementary::Log, a) - self.apply(Elementary::Log, b), 2),
                    None => (guard.clone(), bits(&guard)),
                },
                _ => (guard.clone(), bits(&guard)),
            };
            let (form, size) = monomial.unwrap_or((form, size));
            let form = self.normal.operand(form);
            // max(x, x) is x, and is never multiplied out.
            self.forms.push(if size > MOST_BITS {
                (self.normal.intern(Node::Max(form, form)), 1)
            } else {
                (form, size)
            });
            let index = self.guards.len();
            self.guards.push(guard.terms().iter().map(|term| term.0).collect());
            if self.in_use.get(index) == Some(&true) {
                let defined = self.consequences(index);
                self.defined.extend(defined);
            }
        }
    }

    /// The natural logarithm of the argument of `node`, as a sum whose terms are all defined exactly where `node` is.
    fn split_logarithm(&mut self, written: &Graph, node: &Node) -> Option<Affine> {
        let &Node::Apply(Elementary::Log | Elementary::Log10, argument) = node else { return None };
        if self.logarithms != Logarithms::OfSignedRatios {
            return None;
        }
        Some(match as_signed_ratio(self.model, written, argument) {
            Some((factor, [top, bottom])) => {
                let constant = self.normal.apply(Elementary::Log, factor.into());
                constant + self.apply(Elementary::Log, top) - self.apply(Elementary::Log, bottom)
            }
            None => self.apply(Elementary::Log, argument),
        })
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
}

/// The numerator and the denominator of `operand`, if it is a quotient of two linear sums that are positive within the
/// model's bounds.
pub fn as_positive_ratio(model: &Model, graph: &Graph, operand: Operand) -> Option<[Operand; 2]> {
    let &Node::Quotient(top, bottom) = graph.node(operand)? else { return None };
    let is_positive = |part| least_if_linear(model, graph, part).is_some_and(|least| least.is_positive());
    (is_positive(top) && is_positive(bottom)).then_some([top, bottom])
}

/// `operand` as a positive factor times a quotient, one of whose parts is linear and not negative within the model's
/// bounds. Then it is positive exactly where both parts are.
pub fn as_signed_ratio(model: &Model, graph: &Graph, operand: Operand) -> Option<(Rational, [Operand; 2])> {
    let (quotient, factor) = match graph.node(operand)? {
        Node::Sum(sum) if sum.constant().is_zero() && sum.terms().len() == 1 => sum.terms()[0].clone(),
        _ => (operand, Rational::ONE),
    };
    let &Node::Quotient(top, bottom) = graph.node(quotient)? else { return None };
    let has_sign = |part| least_if_linear(model, graph, part).is_some_and(|least| !least.is_negative());
    (factor.is_positive() && (has_sign(top) || has_sign(bottom))).then_some((factor, [top, bottom]))
}

/// The least value of `operand` within the model's bounds, if it is linear and has one.
fn least_if_linear(model: &Model, graph: &Graph, operand: Operand) -> Option<Rational> {
    let sum = if let Some(Node::Sum(sum)) = graph.node(operand) { sum } else { &operand.into() };
    sum.terms().iter().try_fold(sum.constant().clone(), |least, (operand, weight)| match *operand {
        Operand::Variable(index) => Some(least + model.variables[index as usize].bounds.scaled(weight).lower?),
        Operand::Node(_) => None,
    })
}

pub fn is_natural(exponent: &Rational) -> bool {
    exponent.is_int() && exponent.is_positive()
}

/// The bits in the longest number of `sum`.
fn bits(sum: &Affine) -> usize {
    let numbers = sum.terms().iter().map(|term| &term.1).chain([sum.constant()]);
    numbers.map(bit_length).max().unwrap_or(0)
}
