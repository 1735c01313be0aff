//! Decides whether two expressions are the same function within the model's bounds, and where one is defined. This is
//! all that ties a reformulation, or a certificate's columns, to the model, so neither need be simplified as the
//! model is.

use std::collections::BTreeSet;

use super::expansion::vanishes;
use super::normal::{Logarithms, NormalForms, as_positive_ratio, is_natural};
use super::words::{Tested, require};
use crate::trusted::model::{Affine, Elementary, Graph, MAX_POWER, Model, Node, Op, Operand, Range, Regularity};
use crate::trusted::number::{Interval, Rational, RationalExt};

pub const NOT_THE_SAME: &str = "the sum is not the function that it stands for";

/// `(body − side)·(variable − end)`, where `body ∈ sides` at each feasible point.
pub struct RowProduct<'a> {
    pub body: &'a Affine,
    pub sides: &'a Range,
    pub side: &'a Rational,
    pub variable: usize,
    pub end: &'a Rational,
}

/// Where a node is defined, within the model's bounds.
#[derive(Clone, Copy, PartialEq)]
enum Definedness {
    Unknown,
    /// Wherever its operands are.
    WithOperands,
    Everywhere,
}

pub struct Identities<'a> {
    model: &'a Model,
    /// The model's nodes and then further ones, as written.
    written: Graph,
    normal: [NormalForms<'a>; 3],
    /// Made when first needed: for each variable and then each written node, its values within the model's bounds.
    ranges: Vec<Interval>,
    /// Likewise, for each written node.
    definedness: Vec<Definedness>,
    /// Likewise: whether it is a polynomial in the variables.
    is_polynomial: Vec<bool>,
}

/// Whether the graph's constructors could have made `node`.
pub fn is_well_formed(node: &Node) -> bool {
    let Node::Power(_, exponent) = node else { return true };
    !exponent.is_zero() && !exponent.is_one() && exponent.magnitude() <= MAX_POWER.into()
}

impl<'a> Identities<'a> {
    /// `written` starts with the nodes of `model`.
    pub fn new(model: &'a Model, written: Graph) -> Self {
        Self {
            model,
            written,
            normal: [Logarithms::OfPositiveRatios, Logarithms::OfSignedRatios, Logarithms::OfMonomials]
                .map(|split| NormalForms::new(model, split)),
            ranges: Vec::new(),
            definedness: Vec::new(),
            is_polynomial: Vec::new(),
        }
    }

    /// The operand for a well-formed node.
    pub fn intern(&mut self, node: Node) -> Operand {
        self.written.intern(node)
    }

    /// Whether `difference` is zero at each point within the model's bounds where it is defined.
    pub fn is_zero(&mut self, difference: &Affine) -> bool {
        let terms: Vec<_> = difference.terms().iter().filter(|(_, weight)| !weight.is_zero()).cloned().collect();
        if terms.is_empty() {
            return difference.constant().is_zero();
        }
        self.examine_new_nodes();
        // A polynomial needs no normal form, which would leave it whole if its numbers are long.
        let (polynomial, others): (_, Vec<_>) = terms.into_iter().partition(|term| self.is_polynomial(term.0));
        let vanishes_in_parts = vanishes(&self.written, &Affine::new(polynomial, difference.constant().clone()))
            && (others.is_empty() || self.vanishes_in_normal_form(&Affine::new(others, Rational::ZERO)));
        vanishes_in_parts || self.vanishes_in_normal_form(difference)
    }

    fn vanishes_in_normal_form(&mut self, sum: &Affine) -> bool {
        self.normal.iter_mut().any(|forms| {
            let (graph, normal) = forms.of(&self.written, sum);
            vanishes(graph, &normal)
        })
    }

    /// The range of `claimed` at the feasible points, if it is the product or its negative: zero if a factor is zero,
    /// and otherwise nonnegative, for which the factors' signs must be known and `claimed` must have the right one.
    pub fn range_of_product(&mut self, claimed: &Affine, product: RowProduct) -> Tested<Range> {
        let RowProduct { body, sides, side, variable, end } = product;
        let ranges = [sides.shifted(&-side), self.model.variables[variable].bounds.shifted(&-end)];
        let factors = [body.clone() - side.clone().into(), Affine::variable(variable) - end.clone().into()];
        let [left, right] = factors.map(|factor| self.written.operand(factor));
        let product = Affine::from(self.written.intern(Node::Product(left, right)));
        let mut is_claimed = |sum: Affine| self.is_zero(&(claimed.clone() - sum));

        let zero = Range::point(Rational::ZERO);
        if ranges.contains(&zero) {
            require(is_claimed(product.clone()) || is_claimed(-product), NOT_THE_SAME)?;
            return Ok(zero);
        }
        let is_negative = |range: &Range| match range {
            Range { lower: Some(lower), .. } if !lower.is_negative() => Ok(false),
            Range { upper: Some(upper), .. } if !upper.is_positive() => Ok(true),
            _ => Err("a factor has no known sign"),
        };
        let nonnegative = if is_negative(&ranges[0])? == is_negative(&ranges[1])? { product } else { -product };
        require(is_claimed(nonnegative), NOT_THE_SAME)?;
        Ok(Range { upper: None, ..zero })
    }

    /// Whether `operand` is defined at each feasible point, given that its own operands are.
    pub fn is_defined(&mut self, operand: Operand) -> bool {
        self.examine_new_nodes();
        self.definedness_of(operand) != Definedness::Unknown
            || self.normal.iter_mut().any(|forms| forms.is_required(&self.written, operand))
    }

    /// Whether `sum` is defined at each point within the model's bounds where `other` is.
    pub fn is_defined_wherever(&mut self, sum: &Affine, other: &Affine) -> bool {
        self.examine_new_nodes();
        let (nodes, given) = (self.doubtful_nodes(sum), self.doubtful_nodes(other));
        let nodes: Vec<_> = nodes.into_iter().filter(|node| given.binary_search(node).is_err()).collect();
        nodes.is_empty() || self.normal.iter_mut().any(|forms| forms.follow_from(&self.written, &nodes, &given))
    }

    /// The nodes under `sum` whose operation may be undefined where its operands are defined, in order.
    fn doubtful_nodes(&self, sum: &Affine) -> Vec<usize> {
        let (mut seen, mut left) = (BTreeSet::new(), Vec::from_iter(sum.terms().iter().map(|term| term.0)));
        while let Some(operand) = left.pop() {
            if let Operand::Node(index) = operand
                && self.definedness_of(operand) != Definedness::Everywhere
                && seen.insert(index as usize)
            {
                left.extend(self.written.nodes()[index as usize].operands());
            }
        }
        seen.into_iter().filter(|index| self.definedness[*index] == Definedness::Unknown).collect()
    }

    fn is_polynomial(&self, operand: Operand) -> bool {
        match operand {
            Operand::Variable(_) => true,
            Operand::Node(index) => self.is_polynomial[index as usize],
        }
    }

    fn definedness_of(&self, operand: Operand) -> Definedness {
        match operand {
            Operand::Variable(_) => Definedness::Everywhere,
            Operand::Node(index) => self.definedness[index as usize],
        }
    }

    fn examine_new_nodes(&mut self) {
        // An empty range means that no point is feasible, and then any range is true.
        let nonempty = |range: Interval| if range.is_empty() { Interval::ENTIRE } else { range };
        let variables = &self.model.variables;
        for variable in variables.iter().skip(self.ranges.len()) {
            let bounds = if variable.integer { &variable.bounds.integers() } else { &variable.bounds };
            self.ranges.push(nonempty(bounds.enclose()));
        }
        let place = |operand: Operand| match operand {
            Operand::Variable(index) => index as usize,
            Operand::Node(index) => variables.len() + index as usize,
        };
        for node in &self.written.nodes()[self.definedness.len()..] {
            let op = Op::of(node, place);
            // The enclosure of such a ratio can reach 0, though the ratio does not.
            let is_log_of_ratio = matches!(*node, Node::Apply(Elementary::Log, argument)
                if as_positive_ratio(self.model, &self.written, argument).is_some());
            let definedness = if op.regularity(&self.ranges) < Regularity::Defined && !is_log_of_ratio {
                Definedness::Unknown
            } else if node.operands().into_iter().all(|own| self.definedness_of(own) == Definedness::Everywhere) {
                Definedness::Everywhere
            } else {
                Definedness::WithOperands
            };
            let is_polynomial = match node {
                Node::Sum(_) | Node::Product(..) => true,
                Node::Power(_, exponent) => is_natural(exponent),
                _ => false,
            } && node.operands().into_iter().all(|own| self.is_polynomial(own));
            self.is_polynomial.push(is_polynomial);
            self.definedness.push(definedness);
            self.ranges.push(nonempty(op.enclose(&self.ranges)));
        }
    }
}
