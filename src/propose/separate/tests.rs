//! For random expressions and boxes, each enclosure, contraction and row holds at sampled points.

use std::sync::Arc;

use super::Recipe;
use crate::propose::context::Propagator;
use crate::trusted::model::{Affine, Constraint, Elementary, Model, Problem, Range, Regularity, Variable};
use crate::trusted::number::{Interval, Rational};
use crate::trusted::proof::Fact;
use crate::trusted::rules::Domain;
use crate::trusted::rules::envelope::Side;

fn any_ratio(rng: &mut fastrand::Rng) -> Rational {
    Rational::from(rng.i32(-12..=12)) / Rational::from([1, 1, 2, 3, 10][rng.usize(..5)])
}

fn any_expression(model: &mut Model, rng: &mut fastrand::Rng, depth: u32) -> Affine {
    use Elementary::*;
    if depth == 0 {
        return Affine::variable(rng.usize(..model.variables.len()));
    }
    let (a, b) = (any_expression(model, rng, depth - 1), any_expression(model, rng, depth / 2));
    match rng.u8(..12) {
        0 | 1 => a.scaled(&any_ratio(rng)) + b + any_ratio(rng).into(),
        2 => model.graph.product(a, b),
        3 => model.graph.quotient(a, b),
        4 => model.graph.power(a, Rational::from(rng.i32(-3..=5)).into()),
        5 => model.graph.power(a, any_ratio(rng).into()),
        6 if rng.bool() => model.graph.power(a, b),
        6 => model.graph.sqrt(a),
        7 if rng.bool() => model.graph.min(a, b),
        7 => model.graph.max(a, b),
        _ if rng.u8(..3) == 0 => model.graph.apply([Asin, Acos, Sinh, Asinh, Acosh, Atanh][rng.usize(..6)], a),
        _ => model.graph.apply([Exp, Log, Log10, XLogX, Abs, Sin, Cos, Tan, Atan, Tanh][rng.usize(..10)], a),
    }
}

fn any_model(rng: &mut fastrand::Rng) -> Model {
    let mut model = Model::default();
    for name in ["x", "y"] {
        let lower = Rational::from(rng.i32(-4..4));
        let upper = &lower + Rational::from(rng.u32(1..40)) / Rational::from([1, 8, 1024][rng.usize(..3)]);
        let bounds = Range { lower: (rng.u8(..8) > 0).then_some(lower), upper: (rng.u8(..8) > 0).then_some(upper) };
        model.variables.push(Variable { name: name.into(), bounds, integer: rng.u8(..4) == 0 });
    }
    let depth = rng.u32(1..4);
    model.objective = any_expression(&mut model, rng, depth);
    model
}

fn any_value(range: Interval, rng: &mut fastrand::Rng) -> f64 {
    let near = range.intersect(Interval::new(-50.0, 50.0));
    match rng.u8(..6) {
        0 => near.lo(),
        1 => near.hi(),
        2 => range.clamp(0.0),
        3 => range.clamp((rng.f64() - 0.5) * 1e9),
        _ => near.clamp(near.lo() + rng.f64() * near.width()),
    }
}

/// An enclosure of each column at a random point where every operation is proved defined.
fn any_point(problem: &Problem, rng: &mut fastrand::Rng) -> Option<Vec<Interval>> {
    let values = problem.columns[..problem.variables].iter().map(|column| match any_value(column.bounds, rng) {
        value if column.integer => Interval::point(value.round()),
        value => Interval::point(value),
    });
    let mut point: Vec<_> = values.collect();
    for op in &problem.ops {
        (op.regularity(&point) > Regularity::Partial).then(|| point.push(op.enclose(&point)))?;
    }
    Some(point)
}

fn propagated(model: &Model) -> Option<Domain> {
    let problem = Arc::new(Problem::new(model));
    let facts: Vec<_> = Fact::stated(&problem).map(Arc::new).collect();
    let mut domain = Domain::new(problem.clone()).ok()?;
    Propagator::new(&problem, &facts).contract_all(&mut domain).ok().map(|()| domain)
}

#[test]
fn envelope_rows_hold_at_sampled_points() {
    let (mut rng, mut checked) = (fastrand::Rng::with_seed(3), 0);
    for _ in 0..2_000 {
        let model = any_model(&mut rng);
        let Some(domain) = propagated(&model) else { continue };
        let problem = domain.problem();
        let points: Vec<_> = (0..12).filter_map(|_| any_point(problem, &mut rng)).collect();
        for (column, _) in problem.nonlinear_terms() {
            for (side, at) in Side::BOTH
                .into_iter()
                .flat_map(|side| [f64::NEG_INFINITY, f64::INFINITY, 0.0, 0.7, -2.2].map(|at| (side, at)))
            {
                let Some(fact) = Recipe { column, side, at }.derive(&domain) else { continue };
                for point in &points {
                    assert!(
                        !fact.row().enclose(point).intersect(fact.row().sides).is_empty(),
                        "{fact:?} cuts {point:?} of {:?}",
                        problem.ops
                    );
                    checked += 1;
                }
            }
        }
    }
    assert!(checked > 100_000, "only {checked} checks");
}

#[test]
fn propagation_keeps_a_feasible_point() {
    let (mut rng, mut checked) = (fastrand::Rng::with_seed(4), 0);
    for _ in 0..6_000 {
        let mut model = any_model(&mut rng);
        let problem = Problem::new(&model);
        let Some(point) = any_point(&problem, &mut rng) else { continue };
        let value = problem.objective.enclose(&point) + problem.offset;
        let sides = Range::of(value + Interval::new(-rng.f64(), rng.f64()) * [0.0, 1e-3, 1.0][rng.usize(..3)]);
        model.constraints.push(Constraint { name: "c".into(), body: model.objective.clone(), sides });
        let domain = propagated(&model).unwrap_or_else(|| panic!("{point:?} is feasible for {:?}", problem.ops));
        for (range, value) in domain.bounds().iter().zip(&point) {
            assert!(!range.intersect(*value).is_empty(), "{:?} loses {point:?} of {:?}", domain.bounds(), problem.ops);
        }
        checked += 1;
    }
    assert!(checked > 3_000, "only {checked} checks");
}

#[test]
fn enclosures_agree_with_the_standard_library() {
    let mut rng = fastrand::Rng::with_seed(5);
    for _ in 0..3_000 {
        let problem = Problem::new(&any_model(&mut rng));
        let Some(point) = any_point(&problem, &mut rng) else { continue };
        for (column, op) in problem.definitions().filter(|(_, op)| op.arguments().all(|a| point[a].is_point())) {
            let estimate = op.estimate(&point.iter().map(|x| x.mid()).collect::<Vec<_>>());
            let miss = (point[column].clamp(estimate) - estimate).abs();
            assert!(
                !estimate.is_finite() || miss <= 1e-9 * (1.0 + estimate.abs()),
                "{op:?} at {point:?} is {estimate}"
            );
        }
    }
}
