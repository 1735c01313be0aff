//! An LP in the form `max cᵀx, Ax ≤ b, x ≥ 0`, as a complementarity problem in `z = (x, y)`.
//!
//! The slacks `(Aᵀy − c, b − Ax)` are `Kz + q` with a skew matrix `K`. An equality keeps a free `y` and a free
//! variable a free `x`, since splitting either in two would leave no interior.

use super::wide::{Coefficient, Wide, dot};
use crate::trusted::model::{LinearProgram, Range};
use crate::trusted::number::{Interval, Rational, RationalExt};

/// One entry of `z`, with its slack `Σ entries·z + constant`.
#[derive(Default)]
pub struct Unknown {
    pub entries: Vec<(usize, Coefficient)>,
    pub constant: Coefficient,
    /// If set, it has no sign and its slack must be zero.
    pub free: bool,
    /// The variable or row of the LP that it stands for; `None` for a row made from an upper bound.
    source: Option<usize>,
    /// Whether it runs against that variable or that row's multiplier.
    negated: bool,
}

pub struct Complementarity {
    unknowns: Vec<Unknown>,
    primal: usize,
    /// The value of each variable of the LP where its unknown is zero.
    origins: Vec<Rational>,
    rows: usize,
}

impl Complementarity {
    /// The same LP exactly: variables are shifted to a bound, and `≥` rows negated. `None` if a number is past
    /// the range of doubles.
    pub fn new(lp: &LinearProgram) -> Option<Self> {
        let origin = |range: &Range| range.lower.as_ref().or(range.upper.as_ref()).cloned().unwrap_or_default();
        let origins: Vec<Rational> = lp.bounds.iter().map(origin).collect();
        let (mut unknowns, mut places) = (Vec::new(), vec![None; lp.bounds.len()]);
        for (column, range) in lp.bounds.iter().enumerate().filter(|(_, range)| range.as_point().is_none()) {
            let negated = range.lower.is_none() && range.upper.is_some();
            let constant = Coefficient::new(&lp.costs[column])?.negated_if(negated);
            let free = *range == Range::default();
            places[column] = Some(unknowns.len());
            unknowns.push(Unknown { entries: Vec::new(), constant, free, source: Some(column), negated });
        }
        let mut form = Self { primal: unknowns.len(), unknowns, origins, rows: lp.rows.len() };
        for (index, row) in lp.rows.iter().enumerate() {
            let mut entries = Vec::with_capacity(row.entries.len());
            for (place, value) in row.entries.iter().filter_map(|(column, value)| Some((places[*column]?, value))) {
                entries.push((place, Coefficient::new(value)?.negated_if(form.unknowns[place].negated)));
            }
            let sides = row.sides.shifted(&-row.activity(&form.origins));
            let free = sides.as_point().is_some();
            if let Some(upper) = &sides.upper {
                form.add_row(&entries, upper, Unknown { free, source: Some(index), negated: true, ..<_>::default() })?;
            }
            if let Some(lower) = sides.lower.as_ref().filter(|_| !free) {
                entries.iter_mut().for_each(|entry| entry.1 = entry.1.negated_if(true));
                form.add_row(&entries, &-lower, Unknown { source: Some(index), ..<_>::default() })?;
            }
        }
        for (range, place) in lp.bounds.iter().zip(places) {
            if let (Some(lower), Some(upper), Some(place)) = (&range.lower, &range.upper, place) {
                form.add_row(&[(place, Coefficient::new(&Rational::ONE)?)], &(upper - lower), Unknown::default())?;
            }
        }
        Some(form)
    }

    pub fn unknowns(&self) -> &[Unknown] {
        &self.unknowns
    }

    /// How many of the unknowns are `x`. They come first.
    pub fn primal(&self) -> usize {
        self.primal
    }

    /// Adds `Σ entries·x ≤ side`, with `multiplier` as its unknown.
    fn add_row(&mut self, entries: &[(usize, Coefficient)], side: &Rational, multiplier: Unknown) -> Option<()> {
        let place = self.unknowns.len();
        entries.iter().for_each(|&(column, value)| self.unknowns[column].entries.push((place, value)));
        let entries = entries.iter().map(|&(column, value)| (column, value.negated_if(true))).collect();
        self.unknowns.push(Unknown { entries, constant: Coefficient::new(side)?, ..multiplier });
        Some(())
    }

    /// Contains each slack at `point`.
    pub fn slacks(&self, point: &[Wide]) -> Vec<Interval> {
        let slack = |unknown: &Unknown| {
            let terms = unknown.entries.iter().map(|&(other, value)| (value, point[other]));
            dot(terms.chain([(unknown.constant, Wide::ONE)]))
        };
        self.unknowns.iter().map(slack).collect()
    }

    /// Contains the LP's variables and its row multipliers, for every `z` within `radius` of `point`.
    pub(super) fn restore(&self, point: &[Wide], radius: f64) -> (Vec<Interval>, Vec<Interval>) {
        let mut variables: Vec<_> = self.origins.iter().map(RationalExt::enclose).collect();
        let mut multipliers = vec![Interval::ZERO; self.rows];
        for (place, (unknown, value)) in self.unknowns.iter().zip(point).enumerate() {
            let Some(source) = unknown.source else { continue };
            let range = value.enclose_within(radius);
            let sums = if place < self.primal { &mut variables } else { &mut multipliers };
            sums[source] += if unknown.negated { -range } else { range };
        }
        (variables, multipliers)
    }
}
