//! Writes columns as polynomials in atoms, at a point where every operation is defined. An atom is a variable, the
//! logarithm of an integer, or an operation on polynomials. Equal operations on equal polynomials share one atom.

use rustc_hash::FxHashMap;

use super::sparse::{Budget, Sparse};
use crate::trusted::model::graph::{is_modest, small_integer, whole_power};
use crate::trusted::model::{Elementary, Node, Op};
use crate::trusted::number::{Natural, Rational, RationalExt, bit_length};

/// Higher powers and roots stay atoms.
const HIGHEST_POWER: u64 = 16;
/// The logarithm of a number of up to this many bits is split by its factors below the second.
const LONGEST_FACTORED: usize = 2048;
const FACTORS_BELOW: u32 = 200;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Atom {
    Variable(usize),
    LogOfInteger(Natural),
    Apply(Elementary, Sparse),
    /// With a constant exponent.
    Power(Sparse, Rational),
    /// The column's own operation.
    Column(usize),
}

#[derive(Default)]
pub struct Symbols {
    atoms: Vec<Atom>,
    numbers: FxHashMap<Atom, u32>,
    /// Polynomials that are zero by what the atoms stand for.
    pub relations: Vec<Sparse>,
}

impl Symbols {
    /// The atom, and whether it is new.
    fn intern(&mut self, atom: Atom) -> (Sparse, bool) {
        let next = self.atoms.len() as u32;
        let number = *self.numbers.entry(atom.clone()).or_insert(next);
        self.atoms.extend((number == next).then_some(atom));
        (Sparse::atom(number), number == next)
    }

    pub fn variable(&mut self, column: usize) -> Sparse {
        self.intern(Atom::Variable(column)).0
    }

    /// The value of `column`, which `op` and `node` define, given those of its `arguments`.
    pub fn operation(
        &mut self,
        (column, op, node): (usize, &Op, &Node),
        arguments: &[&Sparse],
        budget: &mut Budget,
    ) -> Option<Sparse> {
        match (node, arguments) {
            (Node::Sum(sum), _) => {
                let mut total = Sparse::constant(sum.constant().clone());
                for ((_, weight), argument) in sum.terms().iter().zip(arguments) {
                    total.add_scaled(weight, argument, budget)?;
                }
                Some(total)
            }
            (Node::Product(..), [a, b]) => a.times(b, budget),
            (Node::Quotient(..), [a, b]) => self.power(b, &Rational::NEG_ONE, budget)?.times(a, budget),
            (Node::Power(_, exponent), [a]) => self.power(a, exponent, budget),
            (Node::Apply(function, _), [a]) => self.apply(*function, a, budget),
            (_, [a, b]) if matches!(op, Op::Power(..)) && b.as_constant().is_some() => {
                self.power(a, &b.as_constant()?, budget)
            }
            _ => Some(self.intern(Atom::Column(column)).0),
        }
    }

    /// Records that `a·b` is `product`.
    fn relate(&mut self, a: &Sparse, b: &Sparse, product: &Sparse, budget: &mut Budget) -> Option<()> {
        let mut relation = a.times(b, budget)?;
        relation.add_scaled(&Rational::NEG_ONE, product, budget)?;
        self.relations.push(relation);
        Some(())
    }

    /// `base^exponent`, which is defined.
    fn power(&mut self, base: &Sparse, exponent: &Rational, budget: &mut Budget) -> Option<Sparse> {
        if let (Some(value), Some(n)) = (base.as_constant(), small_integer(exponent))
            && !value.is_zero()
            && is_modest(&value, n)
        {
            budget.spend(1 + bit_length(&value) * n.unsigned_abs() as usize / 256)?;
            return Some(Sparse::constant(whole_power(&value, n)));
        }
        let small = |number: Option<u64>| number.filter(|size| *size <= HIGHEST_POWER);
        let times = small(i64::try_from(exponent.numerator()).ok().map(i64::unsigned_abs));
        let Some((times, degree)) = times.zip(small(u64::try_from(exponent.denominator()).ok())) else {
            return Some(self.intern(Atom::Power(base.clone(), exponent.clone())).0);
        };
        let mut factor = base.clone();
        if degree > 1 {
            let (root, is_new) = self.intern(Atom::Power(factor.clone(), Rational::ONE / Rational::from(degree)));
            if is_new {
                self.relate(&repeated(&root, degree - 1, budget)?, &root, &factor, budget)?;
            }
            factor = root;
        }
        if exponent.is_negative() {
            let (inverse, is_new) = self.intern(Atom::Power(factor.clone(), Rational::NEG_ONE));
            if is_new {
                self.relate(&inverse, &factor, &Sparse::constant(Rational::ONE), budget)?;
            }
            factor = inverse;
        }
        repeated(&factor, times, budget)
    }

    fn apply(&mut self, function: Elementary, argument: &Sparse, budget: &mut Budget) -> Option<Sparse> {
        match function {
            Elementary::Log => self.log(argument, budget),
            Elementary::XLogX => self.log(argument, budget)?.times(argument, budget),
            Elementary::Log10 => {
                let unit = self.log(&Sparse::constant(10.into()), budget)?;
                self.power(&unit, &Rational::NEG_ONE, budget)?.times(&self.log(argument, budget)?, budget)
            }
            Elementary::Exp => self.exp(argument, budget),
            Elementary::Abs => {
                let square = argument.times(argument, budget)?;
                self.power(&square, &(Rational::ONE / Rational::from(2)), budget)
            }
            Elementary::Sin | Elementary::Cos => {
                let (sine, is_new) = self.intern(Atom::Apply(Elementary::Sin, argument.clone()));
                let cosine = self.intern(Atom::Apply(Elementary::Cos, argument.clone())).0;
                if is_new {
                    let mut rest = Sparse::constant(Rational::ONE);
                    rest.add_scaled(&Rational::NEG_ONE, &cosine.times(&cosine, budget)?, budget)?;
                    self.relate(&sine, &sine, &rest, budget)?;
                }
                Some(if function == Elementary::Sin { sine } else { cosine })
            }
            _ => Some(self.intern(Atom::Apply(function, argument.clone())).0),
        }
    }

    /// The logarithm of a rational is a sum over its factors.
    fn log(&mut self, argument: &Sparse, budget: &mut Budget) -> Option<Sparse> {
        let is_short = |value: &Rational| value.is_positive() && bit_length(value) <= LONGEST_FACTORED;
        let Some(value) = argument.as_constant().filter(is_short) else {
            return Some(self.intern(Atom::Apply(Elementary::Log, argument.clone())).0);
        };
        let (top, bottom) = (Natural::try_from(value.numerator().clone()).ok()?, value.denominator().clone());
        let mut sum = Sparse::default();
        for (mut left, sign) in [(top, Rational::ONE), (bottom, Rational::NEG_ONE)] {
            let mut factors = Vec::new();
            budget.spend(FACTORS_BELOW as usize / 8)?;
            for factor in 2..FACTORS_BELOW {
                while &left % factor == 0 {
                    left /= factor;
                    factors.push(Natural::from(factor));
                }
            }
            factors.extend((!left.is_one()).then_some(left));
            for factor in factors {
                sum.add_scaled(&sign, &self.intern(Atom::LogOfInteger(factor)).0, budget)?;
            }
        }
        Some(sum)
    }

    /// `exp(w·log a + rest)` is `aʷ·exp(rest)`.
    fn exp(&mut self, argument: &Sparse, budget: &mut Budget) -> Option<Sparse> {
        let (mut product, mut rest) = (Sparse::constant(Rational::ONE), Sparse::default());
        for (term, weight) in argument.terms() {
            let base = match term.atoms() {
                [atom] => match &self.atoms[*atom as usize] {
                    Atom::LogOfInteger(integer) => Some(Sparse::constant(integer.clone().into())),
                    Atom::Apply(Elementary::Log, positive) => Some(positive.clone()),
                    _ => None,
                },
                _ => None,
            };
            match base {
                Some(base) => product = self.power(&base, weight, budget)?.times(&product, budget)?,
                None => rest.add_term(term.clone(), weight.clone()),
            }
        }
        if rest.is_zero() {
            Some(product)
        } else {
            self.intern(Atom::Apply(Elementary::Exp, rest)).0.times(&product, budget)
        }
    }
}

fn repeated(factor: &Sparse, times: u64, budget: &mut Budget) -> Option<Sparse> {
    (0..times).try_fold(Sparse::constant(Rational::ONE), |product, _| product.times(factor, budget))
}
