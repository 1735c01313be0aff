//! Integer equations and flat directions, with wide or missing bounds.

use surebound::Status;
use surebound::propose::presolve::lattice::reduced_basis;
use surebound::trusted::number::Integer;
use surebound::trusted::rules::reduction::{Basis, NewVariables, Reduced};
use surebound::trusted::run::Stop;

use crate::{model, number, options};

#[test]
fn a_modular_inverse_is_found() {
    let text = "var x integer, >= 0; var y integer, >= 0; minimize f: x; s.t. c: 2147483647*x - 1000000009*y = 1;";
    let mut exact = options();
    exact.exact = true;
    let x = model(text).solve(&exact).unwrap().exact.unwrap();
    let x = i128::try_from(x.numerator()).unwrap();
    assert!(x < 1_000_000_009 && 2_147_483_647 * x % 1_000_000_009 == 1, "{x}");
}

#[test]
fn a_thin_slab_along_a_slant_is_refuted() {
    let text = "var x integer; var y integer; var z integer; minimize f: 0;
        s.t. a: 1 <= 5*(x - z) + 2*(y - 2*z) <= 2; s.t. b: 1 <= 2*(x - z) - 5*(y - 2*z) <= 1.5;";
    assert_eq!(model(text).solve(&options()).unwrap().status, Status::Infeasible);
}

#[test]
fn equality_knapsacks_agree_with_a_table() {
    let mut rng = fastrand::Rng::with_seed(15);
    for _ in 0..12 {
        let weights = [(); 3].map(|()| 1000 * rng.usize(3..9) + rng.usize(1..5));
        let (costs, total) = ([(); 3].map(|()| rng.usize(1..30)), rng.usize(1_000_000..3_000_000));
        let mut least = vec![None; total + 1];
        least[0] = Some(0);
        for sum in 1..=total {
            least[sum] = (0..3).filter_map(|k| Some(least[sum.checked_sub(weights[k])?]? + costs[k])).min();
        }
        let form = |of: [usize; 3]| format!("{}*a + {}*b + {}*c", of[0], of[1], of[2]);
        let text = format!(
            "var a integer, >= 0; var b integer, >= 0; var c integer, >= 0; minimize f: {}; s.t. e: {} = {total};",
            form(costs),
            form(weights)
        );
        let outcome = model(&text).solve(&options()).unwrap();
        let expected = least[total].map_or((Status::Infeasible, f64::INFINITY), |cost| (Status::Optimal, cost as f64));
        assert_eq!((outcome.status, outcome.upper), expected, "{text}");
    }
}

#[test]
fn a_reduced_basis_holds_the_short_steps_along_an_equation() {
    let stated =
        model("var x integer; var y integer; var z integer; minimize f: 0; s.t. c: 1001*x + 1002*y + 2003*z = 7;");
    let basis = reduced_basis(&stated, &Stop::default()).unwrap();
    let first: Vec<i64> = basis.old_from_new.iter().map(|row| i64::try_from(&row[0]).unwrap()).collect();
    assert!(first == [1, 1, -1] || first == [-1, -1, 1], "{first:?}");
    let reduced = Reduced::in_new_variables(&stated, &NewVariables::Basis(basis), &Stop::default()).unwrap();
    assert_eq!(reduced.restore(&["1", "0", "0"].map(number)), Vec::from_iter(first.into_iter().map(Into::into)));
}

#[test]
fn only_a_basis_of_the_integers_is_accepted() {
    let stated = model("var x integer; var y integer; var z; minimize f: x + y + z;");
    let is_accepted = |columns: [usize; 2], old_from_new: [[i32; 2]; 2], new_from_old: [[i32; 2]; 2]| {
        let rows = |matrix: [[i32; 2]; 2]| matrix.map(|row| row.map(Integer::from).to_vec()).to_vec();
        let basis =
            Basis { columns: columns.to_vec(), old_from_new: rows(old_from_new), new_from_old: rows(new_from_old) };
        Reduced::in_new_variables(&stated, &NewVariables::Basis(basis), &Stop::default()).is_some()
    };
    let (shear, back) = ([[1, 3], [0, 1]], [[1, -3], [0, 1]]);
    assert!(is_accepted([0, 1], shear, back));
    assert!(!is_accepted([0, 1], shear, shear));
    assert!(!is_accepted([0, 1], [[2, 0], [0, 1]], [[1, 0], [0, 1]]));
    for columns in [[0, 0], [1, 0], [1, 2], [1, 3]] {
        assert!(!is_accepted(columns, shear, back), "{columns:?}");
    }
}
