//! Exact polynomials in numbered atoms.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use crate::trusted::number::{Rational, bit_length};

/// A product of atoms. The derived order is the graded reverse lexicographic one, which products keep.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term {
    degree: usize,
    /// In rising order, repeated by their exponents.
    atoms: Vec<u32>,
}

impl Term {
    fn of(mut atoms: Vec<u32>) -> Self {
        atoms.sort_unstable();
        Self { degree: atoms.len(), atoms }
    }

    pub fn atoms(&self) -> &[u32] {
        &self.atoms
    }

    pub fn times(&self, other: &Self) -> Self {
        Self::of([&self.atoms[..], &other.atoms[..]].concat())
    }

    /// What is left of it once each factor that it shares with `other` is taken out.
    pub fn without(&self, other: &Self) -> Self {
        let mut others = other.atoms.iter().peekable();
        let is_own = |atom: &&u32| {
            while others.next_if(|next| next < atom).is_some() {}
            others.next_if_eq(atom).is_none()
        };
        Self::of(self.atoms.iter().filter(is_own).copied().collect())
    }

    pub fn divides(&self, other: &Self) -> bool {
        let mut others = other.atoms.iter();
        self.degree <= other.degree && self.atoms.iter().all(|atom| others.any(|next| next == atom))
    }
}

/// A sum of terms with nonzero weights.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sparse(BTreeMap<Term, Rational>);

impl Sparse {
    pub fn constant(value: Rational) -> Self {
        let mut constant = Self::default();
        constant.add_term(Term::default(), value);
        constant
    }

    pub fn atom(atom: u32) -> Self {
        Self([(Term::of(vec![atom]), Rational::ONE)].into())
    }

    pub fn terms(&self) -> impl Iterator<Item = (&Term, &Rational)> {
        self.0.iter()
    }

    pub fn atoms(&self) -> impl Iterator<Item = u32> {
        self.0.keys().flat_map(|term| term.atoms.iter().copied())
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn as_constant(&self) -> Option<Rational> {
        match self.leading() {
            None => Some(Rational::ZERO),
            Some((term, weight)) => (term.degree == 0).then(|| weight.clone()),
        }
    }

    /// Its greatest term.
    pub fn leading(&self) -> Option<(&Term, &Rational)> {
        self.0.last_key_value()
    }

    pub fn pop_leading(&mut self) -> Option<(Term, Rational)> {
        self.0.pop_last()
    }

    pub fn add_term(&mut self, term: Term, weight: Rational) {
        match self.0.entry(term) {
            Entry::Vacant(_) if weight.is_zero() => {}
            Entry::Vacant(entry) => _ = entry.insert(weight),
            Entry::Occupied(mut entry) => {
                *entry.get_mut() += weight;
                if entry.get().is_zero() {
                    entry.remove();
                }
            }
        }
    }

    /// Adds `weight·term·other`. `None`, with the sum left unfinished, if that is past the budget.
    pub fn add_multiple(&mut self, weight: &Rational, term: &Term, other: &Self, budget: &mut Budget) -> Option<()> {
        for (own, factor) in other.terms() {
            let product = own.times(term);
            let bits = bit_length(weight) + bit_length(factor) + self.0.get(&product).map_or(0, bit_length);
            budget.spend(1 + product.degree / 16 + (bits / 256).saturating_pow(2))?;
            self.add_term(product, weight * factor);
        }
        Some(())
    }

    /// Adds `weight·other`, likewise.
    pub fn add_scaled(&mut self, weight: &Rational, other: &Self, budget: &mut Budget) -> Option<()> {
        self.add_multiple(weight, &Term::default(), other, budget)
    }

    pub fn times(&self, other: &Self, budget: &mut Budget) -> Option<Self> {
        let mut product = Self::default();
        self.terms().try_for_each(|(term, weight)| product.add_multiple(weight, term, other, budget))?;
        Some(product)
    }
}

/// Work that is left, in operations on short terms. It counts no time, so the checker gets as far as the solver.
pub struct Budget(pub usize);

impl Budget {
    pub fn spend(&mut self, work: usize) -> Option<()> {
        let left = self.0.checked_sub(work);
        self.0 = left.unwrap_or(0);
        left.map(drop)
    }
}
