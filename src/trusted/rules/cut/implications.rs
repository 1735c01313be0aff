//! What fixing a 0-1 column implies on the root domain, and the rows that say so.

use super::conclude::{conclude, is_binary};
use crate::trusted::model::Origin;
use crate::trusted::number::Interval;
use crate::trusted::number::round::sub_up;
use crate::trusted::proof::{Fact, Reason};
use crate::trusted::rules::{Contraction, Domain, Mark};

/// The statement that a 0-1 column has this value; as a number, 1 where that is so and else 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Literal {
    pub column: usize,
    pub value: bool,
}

impl Literal {
    /// That `column` is 0, and that it is 1.
    pub fn both(column: usize) -> [Self; 2] {
        [false, true].map(|value| Self { column, value })
    }

    fn index(self) -> usize {
        2 * self.column + usize::from(self.value)
    }

    /// Its number at `point`.
    pub fn at(self, point: &[f64]) -> f64 {
        if self.value { point[self.column] } else { 1.0 - point[self.column] }
    }

    /// `Σ weight·literal ≤ most` as `αᵀx ≥ β`. The numbers are small integers, so their sums are exact.
    pub(super) fn at_most(terms: &[(Self, f64)], most: f64) -> (Vec<(usize, f64)>, f64) {
        let entry = |&(literal, weight): &(Self, f64)| (literal.column, if literal.value { -weight } else { weight });
        let constant: f64 = terms.iter().filter(|term| !term.0.value).map(|term| term.1).sum();
        (terms.iter().map(entry).collect(), constant - most)
    }
}

/// For each literal, bounds that hold at each feasible point where it is true and whose objective
/// is at most `cutoff`.
#[derive(Clone, Debug)]
pub struct Implications {
    implied: Vec<Vec<(usize, Interval)>>,
    /// If a certificate is written: for each literal that was tried, the number of its probe there.
    probes: Option<Vec<Option<usize>>>,
    cutoff: f64,
    origin: Origin,
}

impl Implications {
    /// None yet, for the root of `domain`.
    pub fn new(domain: &Domain) -> Self {
        let literals = 2 * domain.bounds().len();
        let probes = domain.is_certifying().then(|| vec![None; literals]);
        Self { implied: vec![Vec::new(); literals], probes, cutoff: f64::INFINITY, origin: domain.origin() }
    }

    pub(in crate::trusted::rules) fn hold_on(&self, domain: &Domain) -> bool {
        // A certificate has the probes as sides of that very root.
        let is_root =
            if self.probes.is_some() { domain.origin() == self.origin } else { domain.descends_from(self.origin) };
        is_root && domain.cutoff() <= self.cutoff
    }

    /// The numbers that a certificate has for the probes of `literals`, if one is written.
    pub(in crate::trusted::rules) fn probes_of(&self, literals: &[Literal]) -> Option<Vec<usize>> {
        self.probes.as_ref().map(|probes| literals.iter().filter_map(|literal| probes[literal.index()]).collect())
    }

    /// Tries both values of a 0-1 column of a root domain, records what `contract` makes of each, and
    /// narrows the root to their hull. `contract` is told the moment before the column was fixed.
    pub fn probe(
        &mut self,
        root: &mut Domain,
        column: usize,
        mut contract: impl FnMut(&mut Domain, Mark) -> Contraction,
    ) -> Contraction {
        if root.mark() != Mark::ROOT || root.origin() != self.origin || !is_binary(root, column) {
            return Ok(());
        }
        root.narrow_by_cases(column, 0.5, |domain, branch| {
            domain.lend(|domain| contract(domain, Mark::ROOT))?;
            self.cutoff = self.cutoff.min(domain.cutoff());
            let mut implied = domain.present_bounds_since(Mark::ROOT);
            implied.retain(|&(other, _)| other != column);
            let literal = Literal { column, value: branch.is_up() }.index();
            self.implied[literal] = implied;
            if let Some((probes, journal)) = self.probes.as_mut().zip(domain.journal()) {
                probes[literal] = Some(journal.keep_probe());
            }
            Ok(())
        })
    }

    /// The bounds that `literal` implies, in the order of their columns.
    pub fn of(&self, literal: Literal) -> &[(usize, Interval)] {
        &self.implied[literal.index()]
    }

    /// What `literal` implies of `column`.
    pub fn range(&self, literal: Literal, column: usize) -> Interval {
        let implied = self.of(literal);
        implied.binary_search_by_key(&column, |bound| bound.0).map_or(Interval::ENTIRE, |at| implied[at].1)
    }

    /// Whether the two are known never to be true together.
    pub fn exclude(&self, a: Literal, b: Literal) -> bool {
        let rules_out = |a: Literal, b: Literal| !self.range(a, b.column).contains(f64::from(b.value));
        rules_out(a, b) || rules_out(b, a)
    }

    /// The fact that at most one of `literals` is true, if they exclude each other in pairs.
    pub fn clique(&self, domain: &Domain, literals: &[Literal]) -> Option<Fact> {
        let fits = |(index, a): (usize, &Literal)| {
            is_binary(domain, a.column)
                && literals[..index].iter().all(|b| a.column != b.column && self.exclude(*a, *b))
        };
        if !self.hold_on(domain) || !literals.iter().enumerate().all(fits) {
            return None;
        }
        let terms: Vec<_> = literals.iter().map(|literal| (*literal, 1.0)).collect();
        let used = |column: usize| literals.iter().any(|literal| literal.column == column);
        let reason = self.probes_of(literals).map_or(Reason::Probing, Reason::Clique);
        conclude(domain, Literal::at_most(&terms, 1.0), reason, std::iter::empty(), used)
    }

    /// The fact `y ≥ l₀ + (l₁ − l₀)·x`, where `y` is `column` (negated, if `upper`) and `l₀`, `l₁` are its
    /// lower bounds at the two values of the 0-1 column `x`.
    pub fn implied_bound(&self, domain: &Domain, switch: usize, column: usize, upper: bool) -> Option<Fact> {
        let [off, on] = [false, true].map(|value| {
            let range = self.range(Literal { column: switch, value }, column).intersect(domain.bounds()[column]);
            if upper { -range.hi() } else { range.lo() }
        });
        let slope = sub_up(off, on);
        let known = off.is_finite() && on.is_finite() && slope.is_finite() && self.hold_on(domain);
        if !known || switch == column || !is_binary(domain, switch) {
            return None;
        }
        let entries = vec![(column, if upper { -1.0 } else { 1.0 }), (switch, slope)];
        let probes = self.probes_of(&Literal::both(switch));
        let reason = probes.map_or(Reason::Probing, |probes| Reason::Cases { switch, probes });
        conclude(domain, (entries, off), reason, std::iter::empty(), |used| used == column || used == switch)
    }
}
