//! A box with a single point, which rationals can settle where doubles cannot.

use super::CertifiedBound;
use crate::trusted::model::{Model, Problem, Range, Restriction};
use crate::trusted::number::{Rational, RationalExt};
use crate::trusted::proof::Rule;
use crate::trusted::rules::Domain;

impl CertifiedBound {
    /// If the domain fixes every variable, that point's own objective, or the cutoff if the point misses
    /// a constraint or a domain. `plain` is the problem of `model`, which the domain's restates or relaxes.
    pub(in crate::trusted) fn of_single_point(domain: &Domain, model: &Model, plain: &Problem) -> Self {
        let variables = &domain.bounds()[..plain.variables];
        let value = |column: usize| {
            let stated = plain.exact.bounds[column].intersect(&Range::of(variables[column]));
            stated.as_point().cloned()
        };
        let point: Option<Vec<Rational>> = (0..plain.variables).map(value).collect();
        // An exact sum does as much for a linear problem, and VIPR can say that.
        let Some(point) = point.filter(|_| !(plain.is_linear() && domain.is_certifying())) else { return Self::NONE };
        // A form equals its expression wherever that is defined, and elsewhere the point is not feasible.
        let restriction = Restriction::new(model, plain, point.iter().map(Some));
        let is_missed = |row: usize| {
            let activity = restriction.row(row, &Rational::ZERO);
            activity.as_constant().is_some_and(|value| !plain.exact.rows[row].sides.contains(value))
        };
        if restriction.is_undefined() || (0..plain.constraints).any(is_missed) {
            return Self::on(domain, f64::INFINITY, domain.record_bound(f64::INFINITY, || Rule::Evaluate));
        }
        let objective = restriction.combine(plain.exact.costs.iter().enumerate(), plain.exact.offset.clone());
        let least = objective.as_constant().map_or(f64::NEG_INFINITY, |value| value.enclose().lo());
        Self::on(domain, least, domain.record_bound(least, || Rule::Evaluate))
    }
}
