//! Rows in the product columns of a problem, from polynomials whose sign is known. No certificate can cite them.
//!
//! A product of two linear factors is multiplied out (Sherali and Adams 1990). Each `x·y` then becomes its column, or
//! if it has none, a McCormick plane on the safe side.

use rustc_hash::FxHashMap;

use super::conclude::{conclude, is_binary};
use super::sum::{Sum, implied_by_each};
use crate::trusted::model::{Function, Op, Origin, Problem};
use crate::trusted::number::Interval;
use crate::trusted::proof::{Fact, Reason};
use crate::trusted::rules::Domain;

/// The most columns over whose corners a row is tested.
pub const MOST_CORNERS: usize = 8;
/// A coefficient this much smaller than the largest is traded for a bound, since an LP solver would drop it.
const DYNAMIC_RANGE: f64 = 1e-7;

/// The column of each product and each square in a problem.
#[derive(Clone, Debug)]
pub struct Products {
    columns: FxHashMap<(usize, usize), usize>,
    origin: Origin,
}

impl Products {
    pub fn new(problem: &Problem) -> Self {
        let by_factors = |(column, op): (usize, &Op)| match *op {
            Op::Product(a, b) => Some(((a.min(b), a.max(b)), column)),
            Op::Apply(Function::WholePower(2), x) => Some(((x, x), column)),
            _ => None,
        };
        Self { columns: problem.definitions().filter_map(by_factors).collect(), origin: problem.origin() }
    }

    /// The column that is `x[a]·x[b]` at each feasible point, if there is one.
    pub fn column(&self, a: usize, b: usize) -> Option<usize> {
        self.columns.get(&(a.min(b), a.max(b))).copied()
    }
}

/// `constant + Σ weight·column`, for some numbers in these intervals.
struct Factor {
    terms: Vec<(usize, Interval)>,
    constant: Interval,
}

/// `constant + Σ coefficient·column`, for some numbers in these intervals, is at least the product that it stands for.
struct Expansion<'a> {
    domain: &'a Domain,
    products: &'a Products,
    /// Only chooses between planes that both hold.
    point: &'a [f64],
    coefficients: FxHashMap<usize, Interval>,
    constant: Interval,
}

impl<'a> Expansion<'a> {
    fn of(domain: &'a Domain, products: &'a Products, point: &'a [f64], left: &Factor, right: &Factor) -> Option<Self> {
        if products.origin != domain.problem().origin() {
            return None;
        }
        let constant = left.constant * right.constant;
        let mut expansion = Self { domain, products, point, coefficients: FxHashMap::default(), constant };
        right.terms.iter().for_each(|&(column, weight)| expansion.add(column, left.constant * weight));
        for &(a, left_weight) in &left.terms {
            expansion.add(a, left_weight * right.constant);
            for &(b, right_weight) in &right.terms {
                expansion.add_product(a, b, left_weight * right_weight)?;
            }
        }
        Some(expansion)
    }

    fn add(&mut self, column: usize, weight: Interval) {
        *self.coefficients.entry(column).or_insert(Interval::ZERO) += weight;
    }

    /// Adds something that is at least `weight·x[a]·x[b]` on the domain.
    fn add_product(&mut self, a: usize, b: usize, weight: Interval) -> Option<()> {
        if a == b && is_binary(self.domain, a) {
            self.add(a, weight);
        } else if let Some(column) = self.products.column(a, b) {
            self.add(column, weight);
        } else {
            // `x·y = q·x + p·y − p·q + (x − p)(y − q)`, and at these corners `weight·(x − p)(y − q) ≤ 0`.
            let (x, y) = (self.domain.bounds()[a], self.domain.bounds()[b]);
            let corners = match () {
                () if weight.lo() >= 0.0 => [(x.lo(), y.hi()), (x.hi(), y.lo())],
                () if weight.hi() <= 0.0 => [(x.lo(), y.lo()), (x.hi(), y.hi())],
                () => return None,
            };
            let loss = |&(p, q): &(f64, f64)| ((self.point[a] - p) * (self.point[b] - q)).abs();
            let finite = corners.into_iter().filter(|(p, q)| p.is_finite() && q.is_finite());
            let (p, q) = finite.min_by(|one, other| loss(one).total_cmp(&loss(other)))?;
            self.add(a, weight * q);
            self.add(b, weight * p);
            self.constant += -(weight * p * q);
        }
        Some(())
    }

    /// The fact that follows if the product is at least `least` wherever `premise` holds.
    fn at_least(self, least: f64, premise: Option<&Fact>) -> Option<Fact> {
        if !self.constant.is_bounded() || self.coefficients.values().any(|weight| !weight.is_bounded()) {
            return None;
        }
        let largest = self.coefficients.values().map(|weight| weight.magnitude()).fold(0.0, f64::max);
        let wanted = self.coefficients.iter().map(|(column, weight)| (*column, weight.mid()));
        let wanted: Vec<_> = wanted.filter(|(_, weight)| weight.abs() >= DYNAMIC_RANGE * largest).collect();
        let sum = Sum {
            coefficients: self.coefficients.iter().map(|(column, weight)| (*column, weight.ends())).collect(),
            base: (-self.constant + least).lo(),
        };
        let row = implied_by_each(self.domain, &[sum], &wanted);
        conclude(self.domain, row, Reason::Products, premise.into_iter(), |_| true)
    }
}

/// `(constant + form·x)² ≥ 0`, which gives the eigenvector cuts. If `form·x` can only be an integer and `constant` is
/// half an odd number, the square is at least ¼, which gives the triangle and clique cuts.
pub fn by_square(
    domain: &Domain,
    products: &Products,
    (form, constant): (&[(usize, f64)], f64),
    point: &[f64],
) -> Option<Fact> {
    if !constant.is_finite() || form.iter().any(|(_, weight)| !weight.is_finite()) {
        return None;
    }
    let columns = &domain.problem().columns;
    let is_whole = form.iter().all(|&(column, weight)| columns[column].integer && weight.fract() == 0.0);
    let least = if is_whole && constant.fract().abs() == 0.5 { 0.25 } else { 0.0 };
    let terms = form.iter().map(|&(column, weight)| (column, Interval::point(weight))).collect();
    let factor = Factor { terms, constant: Interval::point(constant) };
    Expansion::of(domain, products, point, &factor, &factor)?.at_least(least, None)
}

/// The slack of one side of `fact`, times the distance of `column` from one of its bounds, is not negative.
pub fn by_product(
    domain: &Domain,
    products: &Products,
    (fact, from_upper_side): (&Fact, bool),
    (column, from_upper_bound): (usize, bool),
    point: &[f64],
) -> Option<Fact> {
    let slack = |terms: &mut dyn Iterator<Item = (usize, Interval)>, range: Interval, from_upper: bool| {
        let (sign, end) = if from_upper { (-1.0, range.hi()) } else { (1.0, range.lo()) };
        let terms = terms.map(|(column, weight)| (column, weight * sign)).collect();
        end.is_finite().then(|| Factor { terms, constant: Interval::point(-sign * end) })
    };
    let row = domain.admits(fact).then(|| fact.row())?;
    let mut entries = row.entries.iter().map(|&(column, value)| (column, row.coefficient(value)));
    let left = slack(&mut entries, row.sides, from_upper_side)?;
    let right = slack(&mut [(column, Interval::ONE)].into_iter(), domain.bounds()[column], from_upper_bound)?;
    Expansion::of(domain, products, point, &left, &right)?.at_least(0.0, Some(fact))
}

/// `entries·x ≥ β`, where each entry is one of `corners` or a product of two of them. That is linear in each of those
/// columns, so it is least at a corner of their box.
pub fn by_corners(domain: &Domain, corners: &[usize], entries: Vec<(usize, f64)>) -> Option<Fact> {
    let is_bounded = corners.iter().all(|column| domain.bounds()[*column].is_bounded());
    let is_row = entries.is_sorted_by(|a, b| a.0 < b.0) && entries.iter().all(|(_, weight)| weight.is_finite());
    if corners.len() > MOST_CORNERS || !is_bounded || !is_row {
        return None;
    }
    let place = |column: usize| corners.iter().position(|corner| *corner == column);
    let factors = |column: usize| match (place(column), domain.problem().op(column)) {
        (Some(own), _) => Some((own, None)),
        (None, Some(&Op::Product(a, b))) if a != b => Some((place(a)?, Some(place(b)?))),
        _ => None,
    };
    let terms: Vec<_> =
        entries.iter().map(|&(column, weight)| Some((factors(column)?, weight))).collect::<Option<_>>()?;
    let least_at = |uppers: usize| {
        let end = |place: usize| {
            let range = domain.bounds()[corners[place]];
            if uppers >> place & 1 == 1 { range.hi() } else { range.lo() }
        };
        let term =
            |&((a, b), weight): &((usize, Option<usize>), f64)| Interval::point(weight) * end(a) * b.map_or(1.0, end);
        terms.iter().map(term).sum::<Interval>().lo()
    };
    let least = (0..1 << corners.len()).map(least_at).fold(f64::INFINITY, f64::min);
    conclude(domain, (entries, least), Reason::Products, std::iter::empty(), |column| corners.contains(&column))
}
