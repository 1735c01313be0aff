//! Decides whether the objective falls without end along a curve, or toward a pole.

mod germ;

use std::cmp::Ordering;

use self::germ::Germ;
use crate::trusted::model::{Band, Elementary, Exponential, Function, Model, Node, Op, Problem, Range, Regularity};
use crate::trusted::number::{Interval, Rational, RationalExt};
use crate::trusted::run::Stop;

/// Bands are drawn for `s ≥ START`, as `s = START·eᵗ`.
const START: f64 = 1048576.0;

/// One variable along a curve: `base + step·s^power`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Path {
    pub base: Rational,
    pub step: Rational,
    pub power: i8,
}

/// What is known of a column along the curve.
struct Trace {
    /// Its value for all large `s`, if that is a short rational function.
    germ: Option<Germ>,
    /// It holds the value wherever that is defined.
    band: Band,
}

/// True only if the curve is feasible at each large enough integer `s`, and the minimized objective tends to −∞ along it.
/// `problem` is `Problem::new(model)`.
///
/// It tests that for all large `s` each operation is defined and each bound and constraint holds. There are finitely
/// many, so for large `s` they hold together.
pub fn is_endless(model: &Model, problem: &Problem, paths: &[Path], stop: &Stop) -> bool {
    let is_whole = |path: &Path| path.base.is_int() && path.step.is_int() && (path.power >= 0 || path.step.is_zero());
    let keeps_integers = paths.iter().zip(&problem.columns).all(|(path, column)| !column.integer || is_whole(path));
    let is_well_formed = paths.len() == problem.variables && keeps_integers;
    let Some(columns) = is_well_formed.then(|| Columns::along(model, problem, paths, stop)).flatten() else {
        return false;
    };
    let lp = &problem.exact;
    let objective = columns.sum(lp.costs.iter().enumerate().filter(|(_, cost)| !cost.is_zero()));
    let meets_bounds = |column: usize| columns.sum([(column, &Rational::ONE)].into_iter()).stays_in(&lp.bounds[column]);
    let meets_row = |row: usize| {
        let entries = lp.rows[row].entries.iter().map(|(column, weight)| (*column, weight));
        !stop.is_due() && columns.sum(entries).stays_in(&lp.rows[row].sides)
    };
    objective.falls_without_end() && (0..problem.variables).all(meets_bounds) && (0..problem.constraints).all(meets_row)
}

impl Path {
    fn trace(&self) -> Trace {
        let germ = Germ::term(&self.step, self.power).and_then(|term| term.plus(&Germ::constant(&self.base)?));
        let unit = Exponential { size: 1.0, rate: self.power.into() };
        let size = self.step.enclose() * Interval::point(START).powi(self.power.into());
        Trace { germ, band: Band::between(unit, unit).scaled(size).plus(Band::of(self.base.enclose())) }
    }
}

impl Trace {
    fn falls_without_end(&self) -> bool {
        self.germ.as_ref().map_or(self.band.falls_without_end(), Germ::falls_without_end)
    }

    /// True only if it lies in `range` for all large `s`.
    fn stays_in(&self, range: &Range) -> bool {
        let compared = |end: &Rational| Some(self.germ.as_ref()?.minus(&Germ::constant(end)?)?.sign());
        let hull = self.band.hull();
        let is_above = |end: &Rational| compared(end).map_or(hull.lo() >= end.enclose().hi(), Ordering::is_ge);
        let is_below = |end: &Rational| compared(end).map_or(hull.hi() <= end.enclose().lo(), Ordering::is_le);
        !hull.is_empty() && range.lower.as_ref().is_none_or(is_above) && range.upper.as_ref().is_none_or(is_below)
    }
}

/// The traces of the first columns, and the hull of each.
#[derive(Default)]
struct Columns {
    germs: Vec<Option<Germ>>,
    bands: Vec<Band>,
    hulls: Vec<Interval>,
}

impl Columns {
    /// `None` unless each operation is defined for all large `s`.
    fn along(model: &Model, problem: &Problem, paths: &[Path], stop: &Stop) -> Option<Self> {
        let mut columns = Self::default();
        paths.iter().for_each(|path| columns.push(path.trace()));
        for (op, node) in problem.ops.iter().zip(&problem.nodes) {
            if stop.is_due() || !columns.is_defined(op) {
                return None;
            }
            let band = Band::of_operation(op, &columns.bands).intersect(Band::of(op.enclose(&columns.hulls)))?;
            columns.push(Trace { germ: columns.germ_of(op, model.graph.nodes().get(*node)?), band });
        }
        Some(columns)
    }

    fn push(&mut self, Trace { germ, band }: Trace) {
        self.germs.push(germ);
        self.bands.push(band);
        self.hulls.push(band.hull());
    }

    fn sum<'a>(&self, terms: impl Iterator<Item = (usize, &'a Rational)>) -> Trace {
        let mut sum = Trace { germ: Germ::constant(&Rational::ZERO), band: Band::of(Interval::ZERO) };
        for (column, weight) in terms {
            sum.germ = sum.germ.and_then(|germ| germ.plus(&self.germs[column].as_ref()?.scaled(weight)?));
            sum.band = sum.band.plus(self.bands[column].scaled(weight.enclose()));
        }
        sum
    }

    /// How `column` compares with zero for all large `s`, if that is known.
    fn sign(&self, column: usize) -> Option<Ordering> {
        match &self.germs[column] {
            Some(germ) => Some(germ.sign()),
            None if !self.bands[column].is_nonzero() => None,
            None if self.hulls[column].lo() >= 0.0 => Some(Ordering::Greater),
            None => (self.hulls[column].hi() <= 0.0).then_some(Ordering::Less),
        }
    }

    /// True only if `op` is defined for all large `s`.
    fn is_defined(&self, op: &Op) -> bool {
        use Elementary::{Log, Log10, XLogX};
        let by_sign = match *op {
            Op::Quotient(_, a) | Op::Apply(Function::WholePower(_), a) => self.sign(a).is_some_and(Ordering::is_ne),
            Op::Apply(Function::Sqrt, a) => self.sign(a).is_some_and(Ordering::is_ge),
            Op::Apply(Function::Named(Log | Log10 | XLogX) | Function::RealPower(_), a) | Op::Power(a, _) => {
                self.sign(a).is_some_and(Ordering::is_gt)
            }
            _ => false,
        };
        by_sign || op.regularity(&self.hulls) != Regularity::Partial
    }

    fn germ_of(&self, op: &Op, node: &Node) -> Option<Germ> {
        let germ = |column: usize| self.germs[column].as_ref();
        match (op, node) {
            (Op::Sum(..), Node::Sum(sum)) => {
                let terms = op.arguments().zip(sum.terms().iter().map(|term| &term.1));
                self.sum(terms).germ?.plus(&Germ::constant(sum.constant())?)
            }
            // The other factor is defined.
            (&Op::Product(a, b), _) if [a, b].into_iter().any(|factor| self.sign(factor) == Some(Ordering::Equal)) => {
                Germ::constant(&Rational::ZERO)
            }
            (&Op::Product(a, b), _) => germ(a)?.times(germ(b)?),
            (&Op::Quotient(a, b), _) => germ(a)?.times(&germ(b)?.inverse()?),
            (&Op::Apply(Function::WholePower(n), a), _) => germ(a)?.power(n),
            (&Op::Apply(Function::Named(Elementary::Abs), a), _) => germ(a)?.scaled(&(germ(a)?.sign() as i8).into()),
            (&Op::Min(a, b), _) => germ(if germ(a)?.minus(germ(b)?)?.sign().is_le() { a } else { b }).cloned(),
            (&Op::Max(a, b), _) => germ(if germ(a)?.minus(germ(b)?)?.sign().is_ge() { a } else { b }).cloned(),
            _ => None,
        }
    }
}
