//! Evaluation with some variables fixed: exact where that is possible, and in intervals elsewhere.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::graph::{is_modest, small_integer, whole_power};
use super::{Affine, Elementary, Model, Node, Op, Operand, Problem, Regularity};
use crate::trusted::number::{Allowance, Integer, Interval, Rational, RationalExt, bit_length, exact};
use crate::trusted::run::Stop;

/// The most work for exact elimination, in operations on small rationals. Its numbers can grow without end.
const MAX_ELIMINATION: usize = 2_000_000;

/// An exact affine function of *atoms*: the columns that are not affine in earlier ones, or only in numbers too long
/// to write out.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Form(Affine);

impl Form {
    pub fn atom(column: usize) -> Self {
        Self(Affine::variable(column))
    }

    /// Its atoms in order, with their nonzero weights.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (usize, &Rational)> {
        self.0.terms().iter().map(|(Operand::Variable(atom) | Operand::Node(atom), weight)| (*atom as usize, weight))
    }

    pub fn constant(&self) -> &Rational {
        self.0.constant()
    }

    pub fn as_constant(&self) -> Option<&Rational> {
        self.0.as_constant()
    }

    /// Its greatest value on the box if `upper`, or else its least. `None` if that is not finite, or too long.
    pub fn extreme(&self, columns: &[Interval], upper: bool, allowance: &Allowance) -> Option<Rational> {
        self.terms().try_fold(self.constant().clone(), |sum, (atom, weight)| {
            let end = if weight.is_positive() == upper { columns[atom].hi() } else { columns[atom].lo() };
            let term = weight * exact(end)?;
            allowance.permits(1, bit_length(&sum), bit_length(&term)).then(|| sum + term)
        })
    }

    /// Contains its value on the box.
    pub fn enclose(&self, columns: &[Interval]) -> Interval {
        self.terms().fold(self.constant().enclose(), |sum, (atom, weight)| sum + weight.enclose() * columns[atom])
    }

    /// How many nonzero numbers it has, and the bits of the longest.
    fn extent(&self) -> (usize, usize) {
        let numbers = self.terms().map(|term| term.1).chain([self.constant()]).filter(|number| !number.is_zero());
        numbers.fold((0, 0), |(count, longest), number| (count + 1, longest.max(bit_length(number))))
    }

    fn scaled(&self, factor: &Rational, allowance: &Allowance) -> Option<Self> {
        let (count, longest) = self.extent();
        allowance.permits(count, longest, bit_length(factor)).then(|| Self(self.0.clone().scaled(factor)))
    }

    fn is_modest(&self) -> bool {
        is_modest(self.constant(), 1) && self.terms().all(|(_, weight)| is_modest(weight, 1))
    }
}

impl From<Rational> for Form {
    fn from(constant: Rational) -> Self {
        Self(constant.into())
    }
}

/// Forms that are all zero at some point, each kept under its last varying atom with weight 1.
pub struct Identities<'a> {
    restriction: &'a Restriction<'a>,
    by_atom: BTreeMap<usize, Form>,
    work: usize,
}

impl<'a> Identities<'a> {
    pub fn new(restriction: &'a Restriction<'a>) -> Self {
        Self { restriction, by_atom: BTreeMap::new(), work: 0 }
    }

    /// Records that `form` is zero at the point.
    pub fn add(&mut self, form: &Form) {
        let form = self.reduce(form);
        if let Some((atom, weight)) = form.terms().rfind(|(atom, _)| self.restriction.varies[*atom])
            && let Some(scaled) = form.scaled(&(Rational::ONE / weight), &self.restriction.allowance)
        {
            self.by_atom.insert(atom, scaled);
        }
    }

    /// Records that two atoms are equal at the point if they are one operation on arguments that the identities make
    /// equal. Every operation must be defined there. Returns whether that has added anything.
    pub fn add_congruences(&mut self) -> bool {
        let (restriction, before) = (self.restriction, self.by_atom.len());
        let (problem, mut seen) = (restriction.problem, FxHashMap::default());
        for ((column, op), node) in problem.definitions().zip(&problem.nodes) {
            // The operation with its operands left out.
            let (x, y) = (Operand::Variable(0), Operand::Variable(1));
            let kind = match &restriction.model.graph.nodes()[*node] {
                _ if !restriction.is_atom[column] => continue,
                Node::Sum(_) => continue,
                Node::Product(..) => Node::Product(x, y),
                Node::Quotient(..) => Node::Quotient(x, y),
                Node::Power(_, exponent) => Node::Power(x, exponent.clone()),
                Node::GeneralPower(..) => Node::GeneralPower(x, y),
                Node::Apply(function, _) => Node::Apply(*function, x),
                Node::Min(..) => Node::Min(x, y),
                Node::Max(..) => Node::Max(x, y),
            };
            let arguments: Vec<Affine> =
                op.arguments().map(|argument| self.reduce(&restriction.forms[argument]).0).collect();
            let first = *seen.entry((kind, arguments)).or_insert(column);
            if first != column {
                self.add(&Form(Affine::variable(column) - Affine::variable(first)));
            }
        }
        self.by_atom.len() > before
    }

    /// A form with the same value at the point. It is constant if the identities make it so, unless
    /// the work allowed for all reductions runs out first.
    pub fn reduce(&mut self, form: &Form) -> Form {
        let (mut form, allowance) = (form.clone(), &self.restriction.allowance);
        while self.work < MAX_ELIMINATION && !allowance.stop().is_due() {
            let known = form.terms().rev().find_map(|(atom, weight)| Some((self.by_atom.get(&atom)?, weight)));
            let Some(step) = known.and_then(|(identity, weight)| identity.scaled(&-weight, allowance)) else { break };
            let (count, longest) = step.extent();
            if !allowance.permits(count, longest, form.extent().1) {
                break;
            }
            let cost = |value: &Rational| 1 + bit_length(value).pow(2) / (1 << 16);
            self.work +=
                form.terms().count() / 8 + cost(step.constant()) + step.terms().map(|term| cost(term.1)).sum::<usize>();
            form.0 = form.0 + step.0;
        }
        form
    }
}

/// Enclosures of the nonzero partial derivatives, by variable.
pub type Gradient = Vec<(usize, Interval)>;

/// A problem with some variables fixed. Wherever every operation is defined, each column equals its form.
pub struct Restriction<'a> {
    pub(super) model: &'a Model,
    problem: &'a Problem,
    forms: Vec<Form>,
    is_atom: Vec<bool>,
    /// Whether each column may depend on an unfixed variable. An atom such as `log 2` does not.
    varies: Vec<bool>,
    allowance: Allowance,
}

impl<'a> Restriction<'a> {
    /// [`Self::within`] a brief allowance.
    pub fn new<'v>(model: &'a Model, problem: &'a Problem, fixed: impl Iterator<Item = Option<&'v Rational>>) -> Self {
        Self::within(Allowance::brief(&Stop::default()), model, problem, fixed)
    }

    /// `problem` is that of `model`, and `fixed` has an entry for each variable. What `allowance` does not let it work
    /// out exactly stays an atom, which is as true and only less sharp.
    pub fn within<'v>(
        allowance: Allowance,
        model: &'a Model,
        problem: &'a Problem,
        fixed: impl Iterator<Item = Option<&'v Rational>>,
    ) -> Self {
        let mut restriction =
            Self { model, problem, forms: Vec::new(), is_atom: Vec::new(), varies: Vec::new(), allowance };
        fixed.for_each(|value| restriction.push(value.cloned().map(Form::from)));
        for (op, node) in problem.ops.iter().zip(&problem.nodes) {
            restriction.push(restriction.simplify(op, &model.graph.nodes()[*node]).filter(Form::is_modest));
        }
        restriction
    }

    pub fn allowance(&self) -> &Allowance {
        &self.allowance
    }

    /// The value of `column`, if the fixed variables make it a known rational.
    pub fn value(&self, column: usize) -> Option<&Rational> {
        self.forms[column].as_constant()
    }

    /// True only if some operation is undefined at every point with the fixed values.
    pub fn is_undefined(&self) -> bool {
        self.problem.ops.iter().any(|op| {
            let is_outside = match *op {
                Op::Apply(function, a) => self.value(a).is_some_and(|at| function.is_undefined_at(at)),
                Op::Power(a, b) => self.value(a).zip(self.value(b)).is_some_and(|(base, exponent)| {
                    (base.is_negative() && !exponent.is_int()) || (base.is_zero() && exponent.is_negative())
                }),
                _ => false,
            };
            is_outside || op.pole().and_then(|a| self.value(a)).is_some_and(Rational::is_zero)
        })
    }

    fn push(&mut self, form: Option<Form>) {
        self.varies.push(match (&form, self.problem.op(self.forms.len())) {
            (Some(form), _) => form.terms().any(|(atom, _)| self.varies[atom]),
            (None, op) => op.is_none_or(|op| op.arguments().any(|argument| self.varies[argument])),
        });
        self.is_atom.push(form.is_none());
        self.forms.push(form.unwrap_or_else(|| Form::atom(self.forms.len())));
    }

    /// The form of `constant + Σ weight·column`.
    pub fn combine<'w>(&self, terms: impl Iterator<Item = (usize, &'w Rational)>, mut constant: Rational) -> Form {
        let mut weights: BTreeMap<Operand, Rational> = BTreeMap::new();
        // Unlike denominators make a sum as long as all its terms together.
        let mut longest_sum = 0;
        for (column, weight) in terms {
            let form = &self.forms[column];
            let ((count, longest), weight_bits) = (form.extent(), bit_length(weight));
            let is_affordable = self.allowance.permits(count, longest + weight_bits, longest_sum + weight_bits);
            let form = if is_affordable { form } else { &Form::atom(column) };
            let mut add = |sum: &mut Rational, inner: &Rational| {
                *sum += inner * weight;
                longest_sum = longest_sum.max(bit_length(sum));
            };
            form.0.terms().iter().for_each(|(atom, inner)| add(weights.entry(*atom).or_default(), inner));
            if !form.constant().is_zero() {
                add(&mut constant, form.constant());
            }
        }
        Form(Affine::new(weights.into_iter().collect(), constant))
    }

    /// The form of a row's value minus `offset`.
    pub fn row(&self, row: usize, offset: &Rational) -> Form {
        self.combine(self.problem.exact.rows[row].entries.iter().map(|(column, weight)| (*column, weight)), -offset)
    }

    /// A form equal to the operation wherever it is defined, if one is known.
    fn simplify(&self, op: &Op, node: &Node) -> Option<Form> {
        let (value, allowance) = (|column: usize| self.forms[column].as_constant(), &self.allowance);
        let both = |a: usize, b: usize| {
            Some((value(a)?, value(b)?)).filter(|(a, b)| allowance.permits(1, bit_length(a), bit_length(b)))
        };
        match (op, node) {
            (Op::Sum(..), Node::Sum(sum)) => {
                Some(self.combine(op.arguments().zip(sum.terms().iter().map(|term| &term.1)), sum.constant().clone()))
            }
            (&Op::Product(a, b), _) => {
                [(a, b), (b, a)].into_iter().find_map(|(a, b)| self.forms[b].scaled(value(a)?, allowance))
            }
            (&Op::Quotient(a, _), _) if value(a).is_some_and(Rational::is_zero) => Some(Form::default()),
            (&Op::Quotient(a, b), _) => {
                value(b).filter(|b| !b.is_zero()).and_then(|b| self.forms[a].scaled(&(Rational::ONE / b), allowance))
            }
            (&Op::Apply(_, a), Node::Power(_, exponent)) => {
                rational_power(value(a)?, exponent, allowance).map(Form::from)
            }
            (&Op::Apply(_, a), Node::Apply(Elementary::Abs, _)) => Some(value(a)?.magnitude().into()),
            (&Op::Apply(_, a), Node::Apply(Elementary::Floor, _)) => Some(Rational::from(value(a)?.floor()).into()),
            (&Op::Apply(_, a), Node::Apply(Elementary::Step, _)) => {
                Some(Rational::from(u8::from(!value(a)?.is_negative())).into())
            }
            (&Op::Apply(function, a), _) => {
                let image = function.enclose(value(a)?.enclose());
                exact(image.lo()).filter(|_| image.is_point()).map(Form::from)
            }
            (&Op::Power(a, b), _) => rational_power(value(a)?, value(b)?, allowance).map(Form::from),
            (&Op::Min(a, b), _) => both(a, b).map(|(a, b)| a.min(b).clone().into()),
            (&Op::Max(a, b), _) => both(a, b).map(|(a, b)| a.max(b).clone().into()),
            (Op::Sum(..), _) => None,
        }
    }

    /// An enclosure of each column over a box of the variables, which must hold the fixed values.
    /// `None` unless every operation is proved to be defined on all of the box.
    pub fn enclose(&self, variables: &[Interval]) -> Option<Vec<Interval>> {
        let mut columns = variables.to_vec();
        for (column, op) in self.problem.definitions() {
            if op.regularity(&columns) == Regularity::Partial {
                return None;
            }
            columns.push(if self.is_atom[column] {
                op.enclose(&columns)
            } else {
                self.forms[column].enclose(&columns)
            });
        }
        Some(columns)
    }

    /// Like [`Self::enclose`], for a box on which some operations may be undefined. Each enclosure holds wherever its
    /// column is defined, so an empty one is defined nowhere. A column whose flag is set is defined everywhere.
    pub fn enclose_where_defined(&self, variables: &[Interval]) -> (Vec<Interval>, Vec<bool>) {
        let (mut columns, mut is_defined) = (variables.to_vec(), vec![true; variables.len()]);
        for (column, op) in self.problem.definitions() {
            let defined = op.arguments().all(|a| is_defined[a]) && op.regularity(&columns) != Regularity::Partial;
            is_defined.push(defined);
            columns.push(if op.arguments().any(|a| columns[a].is_empty()) {
                Interval::EMPTY
            } else if defined && !self.is_atom[column] {
                self.forms[column].enclose(&columns)
            } else {
                op.enclose(&columns)
            });
        }
        (columns, is_defined)
    }

    /// The gradient of each of `forms` by the unfixed variables, over the box that [`Self::enclose`] gave.
    /// `None` unless each is proved to be smooth in those variables on all of the box, or if stopped.
    pub fn gradients(&self, forms: &[Form], columns: &[Interval]) -> Option<Vec<Gradient>> {
        let of_form = |form: &Form, known: &[Option<Gradient>]| {
            chain(form.terms().map(|(atom, weight)| (atom, weight.enclose())), known)
        };
        let mut known: Vec<Option<Gradient>> = Vec::with_capacity(columns.len());
        for (column, form) in self.forms.iter().enumerate() {
            if self.allowance.stop().is_due_at(column, 256) {
                return None;
            }
            known.push(match self.problem.op(column) {
                _ if !self.is_atom[column] => of_form(form, &known),
                None => Some(vec![(column, Interval::ONE)]),
                Some(op) => {
                    let mut partials = Vec::new();
                    op.partials(columns, |argument, partial| partials.push((argument, partial)));
                    // An operation on constants is a constant, even at a kink.
                    chain(partials.into_iter(), &known)
                        .filter(|gradient| gradient.is_empty() || op.regularity(columns) == Regularity::Smooth)
                }
            });
        }
        forms.iter().map(|form| of_form(form, &known)).collect()
    }
}

/// `Σ factor·gradients[column]`, if each of those gradients exists.
fn chain(terms: impl Iterator<Item = (usize, Interval)>, gradients: &[Option<Gradient>]) -> Option<Gradient> {
    let mut sum = Gradient::new();
    for (column, factor) in terms {
        sum.extend(gradients[column].as_ref()?.iter().map(|&(variable, partial)| (variable, factor * partial)));
    }
    sum.sort_by_key(|term| term.0);
    sum.dedup_by(|repeat, first| {
        let same = repeat.0 == first.0;
        if same {
            first.1 += repeat.1;
        }
        same
    });
    Some(sum)
}

/// `base^exponent`, if it is defined, rational and of modest size.
fn rational_power(base: &Rational, exponent: &Rational, allowance: &Allowance) -> Option<Rational> {
    if base.is_one() || (base.is_zero() && exponent.is_positive()) {
        return Some(base.clone());
    }
    let power = small_integer(&exponent.numerator().clone().into())?;
    let root = match usize::try_from(exponent.denominator()).ok()? {
        1 => base.clone(),
        degree @ ..=64 if base.is_positive() && allowance.permits(8, bit_length(base), bit_length(base)) => {
            let root =
                Rational::from_parts(Integer::nth_root(base.numerator(), degree), base.denominator().nth_root(degree));
            Some(root).filter(|root| whole_power(root, degree as i64) == *base)?
        }
        _ => return None,
    };
    if !is_modest(&root, power) || (power < 0 && root.is_zero()) {
        return None;
    }
    // The last squaring is most of the work. A numerator or denominator of 1 does not grow.
    let half = bit_length(&root).saturating_sub(2) * power.unsigned_abs() as usize / 2;
    allowance.permits(1, half, half).then(|| whole_power(&root, power))
}
