use fastrand::Rng;
use surebound::linear::nalgebra::DMatrix;
use surebound::linear::*;
use surebound::propose::oracle::exact::{self, Verdict};
use surebound::trusted::model::{LinearProgram, LinearRow, Range};
use surebound::trusted::number::{DefaultFloatMode, Interval, RationalExt};
use surebound::{Model, Rational};

use crate::{instance, lp, rational};

const INF: f64 = f64::INFINITY;
const COLUMNS: usize = 4;
const FORMS: [Form; 8] = [
    Form::StandardMin,
    Form::StandardMax,
    Form::Simple,
    Form::GeneralFree,
    Form::BoundedStandard,
    Form::BoundedSimple,
    Form::General,
    Form::Ranged,
];

/// An LP of one form around a known feasible point. Its inequalities come before its equalities.
struct Case {
    form: Form,
    c: Vec<f64>,
    a: DMatrix<f64>,
    sides: Vec<(f64, f64)>,
    inequalities: usize,
    bounds: Vec<(f64, f64)>,
}

impl Case {
    fn random(form: Form, rng: &mut Rng) -> Self {
        let (inequalities, equalities) = match form {
            Form::StandardMin | Form::StandardMax | Form::BoundedStandard => (0, 2),
            Form::Simple | Form::BoundedSimple | Form::Ranged => (9, 0),
            _ => (7, 1),
        };
        let a = DMatrix::from_fn(inequalities + equalities, COLUMNS, |_, _| f64::from(rng.i8(-40..40)) / 8.0);
        let side = |(index, activity): (usize, &f64)| match index < inequalities {
            true => (if form == Form::Ranged { activity - rng.f64() } else { -INF }, activity + rng.f64()),
            false => (*activity, *activity),
        };
        let sides = a.column_sum().iter().enumerate().map(side).collect();
        let bound = |_| match form {
            Form::StandardMin | Form::StandardMax => (0.0, INF),
            Form::Simple | Form::GeneralFree | Form::Ranged => (-INF, INF),
            _ => (-rng.f64(), 1.0 + rng.f64()),
        };
        let bounds = (0..COLUMNS).map(bound).collect();
        Self { form, c: (0..COLUMNS).map(|_| rng.f64() - 0.5).collect(), a, sides, inequalities, bounds }
    }

    /// −1 if the form maximizes.
    fn sign(&self) -> f64 {
        if matches!(self.form, Form::StandardMax | Form::BoundedStandard) { -1.0 } else { 1.0 }
    }

    fn minimization(&self) -> LinearProgram {
        let range = |&(lo, hi): &(f64, f64)| Range::of(Interval::new(lo, hi));
        let row = |(index, sides)| LinearRow {
            entries: self.a.row(index).iter().map(|a| rational(*a)).enumerate().filter(|e| !e.1.is_zero()).collect(),
            sides: range(sides),
        };
        LinearProgram {
            costs: self.c.iter().map(|cost| rational(cost * self.sign())).collect(),
            offset: Rational::ZERO,
            bounds: self.bounds.iter().map(range).collect(),
            rows: self.sides.iter().enumerate().map(row).collect(),
        }
    }

    /// The form's own type, called with these multipliers of the minimization.
    fn bound(&self, multipliers: &[f64]) -> Bound {
        let (c, split, limits) = (&self.c[..], self.inequalities, &Limits::default());
        let own: Vec<f64> = multipliers.iter().map(|value| value * self.sign()).collect();
        let (lambda, lambda_e) = own.split_at(split);
        let (b_lower, sides): (Vec<_>, Vec<_>) = self.sides.iter().copied().unzip();
        let (lower, upper): (Vec<_>, Vec<_>) = self.bounds.iter().copied().unzip();
        let (lower, upper, (b, b_e)) = (&lower[..], &upper[..], sides.split_at(split));
        let (a, a_e) = (&Matrix::from(&self.a.rows(0, split)), &Matrix::from(&self.a.rows(split, b_e.len())));
        match self.form {
            Form::StandardMin => StandardMin { c, a_e, b_e }.bound(lambda_e, limits),
            Form::StandardMax => StandardMax { c, a_e, b_e }.bound(lambda_e, limits),
            Form::Simple => Simple { c, a, b }.bound(lambda, limits),
            Form::GeneralFree => GeneralFree { c, a, b, a_e, b_e }.bound(lambda, lambda_e, limits),
            Form::BoundedStandard => BoundedStandard { c, a_e, b_e, lower, upper }.bound(lambda_e, limits),
            Form::BoundedSimple => BoundedSimple { c, a, b, lower, upper }.bound(lambda, limits),
            Form::General => General { c, a, b, a_e, b_e, lower, upper }.bound(lambda, lambda_e, limits),
            _ => {
                let z: Vec<f64> = lambda.iter().map(|value| -value).collect();
                Ranged { c, a, b_lower: &b_lower, b_upper: b }.bound(lambda, &z, limits)
            }
        }
        .unwrap()
    }

    fn least(&self, bound: &Bound) -> f64 {
        if self.sign() > 0.0 { bound.lower } else { -bound.upper }
    }
}

/// `inf(λᵀb + (c − Aᵀλ)ᵀx)` in rationals, with a multiplier of the wrong sign clipped; `None` for −∞.
fn formula(lp: &LinearProgram, multipliers: &[f64]) -> Option<Rational> {
    let least = |weight: &Rational, range: &Range| range.scaled(weight).lower;
    let (mut total, mut reduced) = (Rational::ZERO, lp.costs.clone());
    for (row, weight) in lp.rows.iter().zip(multipliers).filter(|pair| pair.1.is_finite()) {
        if let Some(term) = least(&rational(*weight), &row.sides) {
            total += term;
            row.entries.iter().for_each(|(column, value)| reduced[*column] -= value * rational(*weight));
        }
    }
    reduced.iter().zip(&lp.bounds).try_fold(total, |sum, (cost, range)| Some(sum + least(cost, range)?))
}

#[test]
fn every_form_agrees_with_exact_evaluation_for_good_and_garbage_multipliers() {
    let mut rng = Rng::with_seed(1);
    for form in FORMS {
        let mut sharp = 0;
        for _ in 0..25 {
            let case = Case::random(form, &mut rng);
            let lp = case.minimization();
            let garbage = |_| [0.0, f64::NAN, INF, 1e300, -5e-324, -1.0, 1.0, -1e9][rng.usize(..8)] * (0.5 + rng.f64());
            let mut trials = vec![(0..lp.rows.len()).map(garbage).collect::<Vec<_>>()];
            trials.push(lp.rows.iter().map(|_| rng.f64() - 0.5).collect());
            let mut optimum = None;
            if let Verdict::Optimal { multipliers, value, .. } =
                exact::solve(&lp, None, &<_>::default(), &<_>::default())
            {
                trials.push(multipliers.iter().map(Rational::to_double).collect());
                sharp += 1;
                assert!(value.to_double() - case.least(&case.bound(&trials[2])) < 1e-9, "{form}");
                optimum = Some(value);
            }
            for multipliers in trials {
                let bound = case.bound(&multipliers);
                let least = case.least(&bound);
                assert_eq!(bound.form, form);
                if let Some(value) = formula(&lp, &multipliers) {
                    let size = multipliers.iter().filter(|m| m.is_finite()).fold(1.0, |sum, m| sum + m.abs());
                    assert!(rational(least) <= value && value.to_double() - least < 1e-12 * size, "{form}: {bound:?}");
                }
                if least.is_finite() {
                    assert!(rational(least) <= *optimum.as_ref().expect("it is not unbounded"), "{form}: {bound:?}");
                } else {
                    assert!(bound.support == Support::NoFiniteBound && bound.note.starts_with("no finite bound"));
                }
            }
        }
        assert!(sharp >= 5, "{form} had {sharp} optima");
    }
}

fn with(model: &Model, multipliers: &[&str], repair: bool) -> Bound {
    let mut options = BoundOptions::default();
    options.multipliers =
        Some(multipliers.iter().map(|text| surebound::trusted::number::parse_decimal(text).unwrap()).collect());
    options.repair = repair;
    bound(model, &options).unwrap()
}

#[test]
fn a_finite_bound_proves_no_feasibility() {
    let model = lp("max\n 2 x + 3 y\nst\n x + y = 1\n x - y = 2\nbounds\n x <= 2\n y <= 2\nend");
    let found = with(&model, &["0", "-1700"], false);
    // Example 2.1 prints 0.004.
    assert!((4.0..4.000_000_001).contains(&found.upper) && found.form == Form::BoundedStandard, "{found:?}");
    assert!(found.note.contains("does not prove that the model is feasible"));
    assert_eq!(bound(&model, &BoundOptions::default()).unwrap().support, Support::Infeasible);
}

#[test]
fn no_box_is_guessed() {
    let model = Model::read(instance("guessed_box.lp")).unwrap().model;
    let found = with(&model, &["0"], false);
    assert!((-1.000_001e10..=-1e10).contains(&found.lower) && found.support == Support::ProvedBox, "{found:?}");
    assert_eq!(with(&model, &["-1e10"], false).lower, -1e10);
    assert!((-1.000_001e10..=-1e10).contains(&bound(&model, &BoundOptions::default()).unwrap().lower));
    let stated = lp("min\n - x + 1e-10 y\nst\n 1e-10 x + y = 1\nbounds\n x <= 2\n y <= 2\nend");
    assert!((-2.000_001..=-2.0).contains(&with(&stated, &["0"], false).lower));
}

#[test]
fn an_unbounded_optimal_set_needs_a_feasible_dual() {
    let model =
        lp("min\n - x - 2 y\nst\n x - y <= 3\n x <= 3\n x + 2 y = 0\n 2 x + 4 y = 0\nbounds\n x free\n y free\nend");
    let exact = with(&model, &["0", "0", "-0.8", "-0.1"], false);
    assert_eq!((exact.form, exact.lower, exact.support), (Form::GeneralFree, 0.0, Support::FeasibleDual));
    let close = ["0", "0", "-1.000000001", "0"];
    let failed = with(&model, &close, false);
    assert_eq!((failed.lower, failed.support, failed.columns), (-INF, Support::NoFiniteBound, vec!["x".to_owned()]));
    let repaired = with(&model, &close, true);
    assert_eq!((repaired.lower, repaired.support), (0.0, Support::ExactDual));
    assert_eq!(bound(&model, &BoundOptions::default()).unwrap().lower, 0.0);
}

#[test]
fn an_unbounded_model_names_its_ray() {
    let found = bound(&lp("max\n x + z\nst\n x - y <= 1\n z <= 1\nend"), &BoundOptions::default()).unwrap();
    assert_eq!((found.upper, found.columns), (INF, vec!["x".to_owned(), "y".to_owned()]));
}

#[test]
fn sparse_entries_are_summed_under_any_rounding_mode() {
    let a = &Matrix::from_triplets(1, 1, [(0, 0, &-1.0), (0, 0, &-2.0)]);
    let lp = BoundedSimple { c: &[1.0], a, b: &[-1.0], lower: &[0.0], upper: &[1.0] };
    let plain = lp.bound(&[-0.3333333333333333], &Limits::default()).unwrap();
    assert!((0.333_333_333..=1.0 / 3.0).contains(&plain.lower));
    let _host = DefaultFloatMode::hostile();
    assert_eq!(lp.bound(&[-0.3333333333333333], &Limits::default()).unwrap(), plain);
}

#[test]
fn bad_input_names_its_cause() {
    let (a, limits) = (&Matrix::from_triplets(1, 1, [(0, 0, 1.0)]), &Limits::default());
    let good = BoundedSimple { c: &[1.0], a, b: &[1.0], lower: &[0.0], upper: &[1.0] };
    let outside = &Matrix::from_triplets(1, 1, [(0, 1, 1.0)]);
    let mut simple = BoundOptions::default();
    simple.form = Some("3.7".parse().unwrap());
    for (result, cause) in [
        (good.bound(&[], limits), "multipliers (one for each matrix row): expected 1, found 0"),
        (BoundedSimple { lower: &[2.0], ..good }.bound(&[0.0], limits), "reversed interval [2, 1]"),
        (BoundedSimple { c: &[f64::NAN], ..good }.bound(&[0.0], limits), "c holds NaN"),
        (BoundedSimple { b: &[-INF], ..good }.bound(&[0.0], limits), "b holds -inf"),
        (BoundedSimple { a: outside, ..good }.bound(&[0.0], limits), "entry (0, 1) is outside"),
        (bound(&lp("min\n x\nst\n x >= 1\ngeneral\n x\nend"), &simple), "variable x is integer"),
        (bound(&lp("min\n x\nst\n q: [ x^2 ] <= 1\nend"), &simple), "constraint q is nonlinear"),
        (bound(&lp("min\n x\nst\n x >= 1\nend"), &simple), "form simple: variable x has a bound"),
    ] {
        let message = result.unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}
