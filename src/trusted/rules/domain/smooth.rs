//! The rules that narrow by planes under the objective, or by its gradient. They need no LP.

use super::{Contraction, Domain};
use crate::trusted::model::Problem;
use crate::trusted::model::calculus::{Derivation, Linearization, Objective, Stationarity, tangent_if_convex};
use crate::trusted::number::Interval;
use crate::trusted::proof::Rule;

/// A bound is left alone unless its column loses this share of its width.
const WORTHWHILE: f64 = 1e-3;

fn paired(columns: &[usize], values: &[f64]) -> Vec<(usize, f64)> {
    columns.iter().copied().zip(values.iter().copied()).collect()
}

impl Domain {
    fn ranges_of(&self, columns: &[usize]) -> Vec<Interval> {
        columns.iter().map(|column| self.bounds[*column]).collect()
    }

    /// `rule` has proved that no point is `left`, or that each has these ranges in `columns`.
    fn take_over(
        &mut self,
        rule: impl FnOnce() -> Rule,
        columns: &[usize],
        left: Option<Vec<Interval>>,
    ) -> Contraction {
        self.by(rule, |domain, licence| {
            let Some(ranges) = left else { return Err(domain.refuted(licence)) };
            for (&column, range) in columns.iter().zip(ranges) {
                if range.width() <= (1.0 - WORTHWHILE) * domain.bounds[column].width() {
                    domain.restrict(licence, column, range)?;
                }
            }
            Ok(())
        })
    }

    /// If the objective `f` depends on the `variables` alone, and is convex on the hull of the box and `point`, then
    /// `f(point) + f′(point)·(x − point) ≤ f(x) ≤ cutoff`. `point` has a value for each of those variables.
    ///
    /// Near a minimizer that closes what envelopes leave as a cluster of boxes.
    pub fn narrow_by_convexity(&mut self, variables: &[usize], point: &[f64]) -> Contraction {
        let mut ranges = self.ranges_of(variables);
        let Some(tangent) = tangent_if_convex(&Objective::of(&self.problem), variables, point, &ranges) else {
            return Ok(());
        };
        let left = tangent.narrow(self.cutoff, point, &mut ranges).then_some(ranges);
        self.take_over(|| Rule::Convex(paired(variables, point)), variables, left)
    }

    /// Linearizes in the `parameters`, and narrows those by each list of points that `choose` returns: a
    /// [plane under the objective](Linearization::plane_under) is at most the cutoff. It suits a sum of many squares in a
    /// few parameters.
    pub fn narrow_by_linearization(
        &mut self,
        parameters: &[usize],
        order: &[Derivation],
        choose: impl FnOnce(&Linearization) -> Vec<Vec<f64>>,
    ) -> Contraction {
        let (problem, mut ranges) = (self.problem.clone(), self.ranges_of(parameters));
        if !(parameters.is_sorted_by(|a, b| a < b) && ranges.iter().all(|range| range.is_bounded())) {
            return Ok(());
        }
        let centres: Vec<f64> = ranges.iter().map(|range| range.mid()).collect();
        let (mut model, mut steps) = (Linearization::new(&self.bounds, parameters, &centres), Vec::new());
        for &step in order {
            let choice = match step {
                _ if model.is_empty() => break,
                Derivation::Operation(column) => {
                    let Some(op) = problem.op(column) else { continue };
                    model.follow_operation(column, op, None)
                }
                Derivation::Row { row, column } => model.follow_row(column, &problem.rows[row], None),
            };
            steps.extend(self.is_certifying().then_some((step, choice)));
        }
        let (objective, mut lists) = (Objective::of(&problem), Vec::new());
        let is_left = !model.is_empty()
            && choose(&model).into_iter().all(|points| {
                let is_left = model.plane_under(&objective, &points).narrow(self.cutoff, &centres, &mut ranges);
                lists.push(points);
                is_left
            });
        let by_column = |points: &Vec<f64>| {
            let terms = objective.costs.iter().zip(points).filter(|(_, point)| point.is_normal());
            terms.map(|(cost, point)| (cost.0, *point)).collect()
        };
        let tangents = || lists.iter().map(by_column).collect();
        let rule = || Rule::Linearize { centres: paired(parameters, &centres), steps, tangents: tangents() };
        self.take_over(rule, parameters, is_left.then_some(ranges))
    }

    /// Narrows by the optimality conditions about `point`, and by a Newton step for each list of weights that `choose`
    /// returns. It keeps every global minimizer under the cutoff, and [leaves the infimum as it is](Stationarity).
    ///
    /// `plain` has the variables, the objective and the infimum of the domain's own problem, and each of its feasible points.
    pub(in crate::trusted) fn narrow_by_stationarity(
        &mut self,
        plain: &Problem,
        variables: &[usize],
        point: &[f64],
        choose: impl FnOnce(&Stationarity) -> Vec<Vec<(usize, f64)>>,
    ) -> Contraction {
        let bounds = &self.bounds[..plain.variables];
        let Some(mut conditions) = Stationarity::new(plain, bounds, self.cutoff, variables, point) else {
            return Ok(());
        };
        let mut lists = Vec::new();
        for weights in conditions.ranges().map(|_| choose(&conditions)).unwrap_or_default() {
            let before = self.is_certifying().then(|| conditions.ranges().map(<[_]>::to_vec));
            conditions.narrow(&weights);
            if before.is_some_and(|before| before.as_deref() != conditions.ranges()) {
                lists.push(weights.into_iter().map(|(place, weight)| (variables[place], weight)).collect());
            }
        }
        // A witness that is no minimizer may rightly be lost here. The last bound is still checked against it.
        let witness = self.witness.take();
        let rule = || Rule::Stationary { centres: paired(variables, point), weights: lists };
        let result = self.take_over(rule, variables, conditions.ranges().map(<[_]>::to_vec));
        self.witness = witness;
        result
    }
}
