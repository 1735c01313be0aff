use std::fmt::Write;

use surebound::linear::{Limits, Method, Verification, verify};
use surebound::propose::oracle::exact::Verdict;
use surebound::trusted::number::{DefaultFloatMode, RationalExt};
use surebound::{Model, Rational, Sense};

use crate::{instance, lp, rational, truth};

fn verified(model: &Model) -> Verification {
    verify(model, &Limits::default()).unwrap()
}

fn assert_holds_the_optimum(model: &Model, found: &Verification) {
    let Verdict::Optimal { point, multipliers, value, .. } = truth(model) else { panic!("{found:?}") };
    let sign = Rational::from(if model.sense() == Sense::Maximize { -1 } else { 1 });
    let pair: Vec<_> = point.into_iter().chain(multipliers.iter().map(|y| y * &sign)).collect();
    assert_eq!(pair.len(), found.x.len() + found.y.len());
    for (exact, centre) in pair.iter().zip(found.x.iter().chain(&found.y)) {
        assert!((exact - rational(*centre)).magnitude() <= rational(found.radius), "{exact} in {found:?}");
    }
    assert!((rational(found.lower)..=rational(found.upper)).contains(&(value * sign)), "{found:?}");
}

#[test]
fn the_example_is_verified_more_tightly_than_in_print() {
    let model = Model::read(instance("oishi_tanabe.lp")).unwrap().model;
    let found = verified(&model);
    assert_eq!(found.method, Some(Method::Kantorovich));
    assert!(found.radius <= 1.45e-13 && found.alpha_omega.unwrap() < 1.64e-11, "{found:?}");
    assert_holds_the_optimum(&model, &found);
    let _host = DefaultFloatMode::hostile();
    assert_eq!(verified(&model), found);
}

#[test]
fn the_ball_holds_the_exact_pair_for_every_kind_of_row_and_bound() {
    let mut rng = fastrand::Rng::with_seed(1);
    let (mut by_theorem, mut optima) = (0, 0);
    for _ in 0..150 {
        let (columns, rows) = (rng.usize(1..6), rng.usize(0..6));
        let sum = |rng: &mut fastrand::Rng| {
            (0..columns).map(|j| format!(" {:+.3} x{j}", 4.0 * rng.f64() - 2.0)).collect::<String>()
        };
        let mut text = format!("{}\n{} + 0.7\nst\n", ["min", "max"][rng.usize(..2)], sum(&mut rng));
        for _ in 0..rows {
            let (body, side) = (sum(&mut rng), rng.f64());
            let row = [format!("{body} <= {side:.3}"), format!("{body} >= -{side:.3}"), format!("{body} = {side:.3}")];
            let ranged = format!("-0.9 <= {body} <= {side:.3}");
            writeln!(text, " {}", row.get(rng.usize(..4)).unwrap_or(&ranged)).unwrap();
        }
        text += "bounds\n";
        for j in 0..columns {
            let kinds = ["x >= 0", "x free", "-1.1 <= x <= 2.3", "-inf <= x <= 0.7", "x = 0.1", "x >= -3.3"];
            writeln!(text, " {}", kinds[rng.usize(..6)].replace('x', &format!("x{j}"))).unwrap();
        }
        let model = lp(&(text + "end"));
        let found = verified(&model);
        assert_eq!(found.verified, matches!(truth(&model), Verdict::Optimal { .. }));
        if found.verified {
            assert_holds_the_optimum(&model, &found);
            assert!(found.radius < 1e-12, "{found:?}");
            by_theorem += usize::from(found.method == Some(Method::Kantorovich));
            optima += 1;
        }
    }
    // Only a model with every variable fixed leaves the theorem nothing to work on.
    assert!(optima > 50 && by_theorem >= optima - 3, "{by_theorem} of {optima}");
}

#[test]
fn a_singular_jacobian_is_explained_and_the_exact_basis_given() {
    for (text, cause, value) in [
        ("max\n x + y\nst\n x <= 1\n y <= 1\n 2 x + y <= 3\nend", "degenerate", "2"),
        ("max\n x + y\nst\n 3 x + 3 y <= 1\nend", "need not be unique", "1/3"),
        ("min\n 1e-400 x\nst\n 1e-400 x >= 0.5\nend", "past the range of doubles", "1/2"),
    ] {
        let found = verified(&lp(text));
        assert_eq!((found.method, found.alpha_omega), (Some(Method::ExactBasis), None), "{found:?}");
        assert!(found.note.as_ref().unwrap().contains(cause), "{found:?}");
        assert_eq!(found.exact.unwrap().value, value);
    }
}

#[test]
fn a_model_with_no_optimum_is_not_verified() {
    // The first misses feasibility by far less than any tolerance.
    for (text, cause) in [
        ("max\n x\nst\n x <= 1\n x >= 1.00000000000000000001\nend", "infeasible"),
        ("max\n x\nst\n x - y <= 1\nend", "unbounded"),
        ("max\n x\nst\n x <= 5\nbounds\n 2 <= x <= 1\nend", "infeasible"),
    ] {
        let found = verified(&lp(text));
        assert!(!found.verified && found.x.is_empty() && found.note.as_ref().unwrap().contains(cause), "{found:?}");
    }
}
