//! What presolve promises, checked at each listed point.

use surebound::propose::presolve::{reduce, reduce_keeping};
use surebound::trusted::model::Problem;
use surebound::trusted::number::RationalExt;
use surebound::trusted::rules::ProvedPoint;
use surebound::trusted::rules::reduction::Keeps;
use surebound::trusted::run::Stop;
use surebound::{Options, Status};

use crate::case::Case;
use crate::{exact_options, model};

#[test]
fn reductions_that_keep_every_point_do() {
    let mut removed = 0;
    for seed in 0..150 {
        let case = Case::random(seed, 6);
        let stated = model(&case.text);
        let Ok(reduced) = reduce_keeping(&stated, Keeps::EveryPoint, &Stop::default()) else {
            assert!(case.best().is_none(), "{}", case.text);
            continue;
        };
        let (before, after) = (Problem::new(&stated), Problem::new(reduced.model()));
        removed += before.variables - after.variables;
        for (point, _) in case.points() {
            assert_eq!(reduced.restore(&reduced.project(&point)), point, "{}", case.text);
            let image =
                ProvedPoint::of_linear(&after, reduced.project(&point)).unwrap_or_else(|| panic!("{}", case.text));
            assert_eq!(image.exact_objective(), ProvedPoint::of_linear(&before, point).unwrap().exact_objective());
        }
    }
    assert!(removed > 300, "{removed}");
}

#[test]
fn the_optimum_survives_all_reductions_and_restores() {
    let (mut options, mut dropped_points) = (exact_options(), 0);
    options.presolve = false;
    for seed in 0..200 {
        let case = Case::random(seed, 5 + seed as usize % 4);
        let stated = model(&case.text);
        let found = reduce(&stated, &Stop::default()).ok().and_then(|reduced| {
            dropped_points += usize::from(reduced.keeps() == Keeps::SomeOptimum);
            let outcome = reduced.model().solve(&options).unwrap();
            let point: Vec<_> = outcome.solution?.into_iter().map(|x| x.exact.unwrap()).collect();
            let (restored, doubles) = (reduced.restore(&point), point.iter().map(RationalExt::to_double));
            for (estimate, exact) in reduced.restore_estimate(&doubles.collect::<Vec<_>>()).into_iter().zip(&restored) {
                assert!((estimate - exact.to_double()).abs() < 1e-9, "{}", case.text);
            }
            assert!(ProvedPoint::of_linear(&Problem::new(&stated), restored).is_some(), "{}", case.text);
            outcome.exact
        });
        assert_eq!(found, case.best().map(|best| best.1), "{}", case.text);
    }
    assert!(dropped_points > 30, "{dropped_points}");
}

fn size_after(text: &str) -> (usize, usize) {
    let problem = Problem::new(reduce(&model(text), &Stop::default()).unwrap().model());
    (problem.constraints, problem.variables)
}

#[test]
fn parallel_rows_merge_and_dominated_columns_go() {
    let declared = "var a binary; var b binary; var c binary; var d binary; var e binary;";
    let triangle = "subject to p: a + b + e <= 1; subject to q: b + c <= 1; subject to r: a + c + e <= 1;";
    let text = format!("{declared} maximize v: 3*a + 3*b + 3*c + 2*e - d; {triangle} subject to s: -2*b - 2*c >= -2;");
    assert_eq!(size_after(&text), (3, 3));
}

#[test]
fn an_equation_with_no_whole_solution_is_refuted() {
    let text = "var x integer; var y integer; subject to c: 0.6*x + 0.9*y = 1;";
    assert!(reduce(&model(text), &Stop::default()).is_err());
}

#[test]
fn a_fixed_variable_keeps_the_domain_of_its_functions() {
    for function in ["log(k)", "1/k", "x/k", "0*sqrt(k - 1)", "k*log(x - 5)"] {
        let text =
            format!("var k integer >= 0; var x >= 1, <= 2; minimize v: x^2 + {function}; subject to c: 2*k <= 1;");
        assert_eq!(model(&text).solve(&Options::default()).unwrap().status, Status::Infeasible, "{function}");
    }
}

#[test]
fn a_nonlinear_occurrence_locks_a_variable() {
    // By its cost and its rows alone, k would go to 0.
    let text = "var k integer >= 0, <= 5; var x >= 0, <= 1; minimize v: k + x + 4*(k - 3)^2; subject to c: k + x <= 9;";
    let outcome = model(text).solve(&Options::default()).unwrap();
    assert!(outcome.lower <= 3.0 && (3.0..3.001).contains(&outcome.upper), "{outcome:?}");
}
