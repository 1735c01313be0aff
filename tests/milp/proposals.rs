//! The rules of presolve, handed proposals that are wrong or drawn at random.

use surebound::trusted::model::{Problem, Range};
use surebound::trusted::rules::cut::Implications;
use surebound::trusted::rules::reduction::{Direction, Dominance, ImpliedBounds, Keeps, Step, WorkingModel};
use surebound::trusted::rules::{Domain, ProvedPoint};
use surebound::{Model, Rational};

use crate::case::Case;
use crate::{exact_options, model};

/// Whether `proposal` changes the model of this text.
fn is_taken(text: &str, proposal: impl FnOnce(&mut WorkingModel) -> Step) -> bool {
    let stated = model(text);
    let mut working = WorkingModel::new(&stated).unwrap();
    proposal(&mut working).unwrap();
    working.revision() > 0
}

fn at_most(end: i64) -> Range {
    Range { lower: None, upper: Some(end.into()) }
}

const XY: &str = "var x >= 0, <= 9; var y >= 0, <= 9;";

#[test]
fn a_bound_must_be_implied() {
    let tightens = |row: &str, column, range| {
        is_taken(&format!("{XY} var z; subject to c: {row};"), |working| {
            working.tighten_bounds(0, vec![(column, range)])
        })
    };
    assert!(tightens("2*x + y <= 8", 0, at_most(4)));
    assert!(!tightens("2*x + y <= 8", 0, at_most(3)));
    assert!(!tightens("2*x + y <= 8", 0, Range::point(4.into())));
    assert!(!tightens("2*x + y <= 8", 2, at_most(4)));
    assert!(!tightens("2*x + y <= 8", 7, Range::default()));
    assert!(!tightens("2*x + y - z^2 <= 8", 0, at_most(4)));
}

#[test]
fn only_parallel_rows_merge() {
    let merges = |row: &str, dropped| {
        let text = format!("{XY} subject to c: x + 2*y <= 8; subject to d: {row} >= -4;");
        is_taken(&text, |working| working.merge_parallel_rows(0, dropped))
    };
    assert!(merges("-x - 2*y", 1));
    assert!(!merges("-x - 2*y", 0));
    assert!(!merges("-x - 2.00000000000000000001*y", 1));
    assert!(!merges("-x", 1));
    assert!(!merges("-x - 2*y + x*y", 1));
}

#[test]
fn an_elimination_keeps_bounds_integrality_and_nonlinear_terms() {
    let eliminates = |text: &str, omit| is_taken(text, |working| working.eliminate(0, 0, omit));
    let upper = ImpliedBounds { lower: false, upper: true };
    assert!(eliminates(&format!("{XY} subject to c: x + y = 8;"), upper));
    assert!(!eliminates(&format!("{XY} subject to c: x + y = 8;"), ImpliedBounds::BOTH));
    assert!(!eliminates(&format!("{XY} subject to c: x + y = 10;"), upper));
    assert!(!eliminates(&format!("{XY} subject to c: x + y <= 8;"), upper));
    assert!(!eliminates(&format!("{XY} minimize f: x^2; subject to c: x + y = 8;"), upper));
    assert!(eliminates("var k integer; var n integer; subject to c: k + 2*n = 8;", upper));
    assert!(!eliminates("var k integer; var n integer; subject to c: 2*k + n = 8;", upper));
    assert!(!eliminates("var k integer; var y; subject to c: k + y = 8;", upper));
}

#[test]
fn of_two_equal_columns_only_one_is_dominated() {
    let stated = model("var a binary; var b binary; maximize f: a + b; subject to c: a + b <= 1;");
    let mut working = WorkingModel::new(&stated).unwrap();
    let pairs = [(0, 0), (0, 1), (1, 0), (2, 0)].map(|(better, worse)| Dominance { better, worse });
    working.fix_dominated(0, pairs.to_vec()).unwrap();
    let reduced = working.finish().unwrap();
    assert_eq!((reduced.kept(), reduced.keeps()), (&[0][..], Keeps::SomeOptimum));
}

#[test]
fn a_dominating_column_needs_room() {
    let fixes = |row: &str| {
        let text = format!("var a binary; var b binary; var z; maximize f: 2*a + b; subject to c: {row};");
        is_taken(&text, |working| working.fix_dominated(0, vec![Dominance { better: 0, worse: 1 }]))
    };
    assert!(fixes("a + b <= 1"));
    assert!(!fixes("a + b <= 2"));
    assert!(!fixes("2*a + b <= 1"));
    assert!(!fixes("a + b - z^2 <= 1"));
}

#[test]
fn a_redundant_row_has_no_coefficients_to_tighten() {
    let tightens = |side: i64| {
        is_taken(&format!("var a binary; var b binary; subject to c: 5*a + 5*b <= {side};"), |working| {
            working.tighten_coefficients(0);
            Ok(())
        })
    };
    assert_eq!([9, 10, 11].map(tightens), [true, false, false]);
}

#[test]
fn probing_takes_nothing_from_a_branch_a_cutoff_or_another_problem() {
    let takes = |narrow: fn(&mut Domain)| {
        is_taken("var a binary; var b binary; minimize f: a + b;", |working| {
            working.narrow_by_probing(1e9, |root| {
                narrow(root);
                Ok(Implications::new(root))
            })
        })
    };
    assert!(!takes(|root| root.enter(&root.split(0, 0.5).unwrap()[0]).unwrap()));
    assert!(!takes(|root| *root = Domain::new(Problem::new(&model("var a >= 1, <= 1;")).into()).unwrap()));

    let stated = model("var a binary;");
    let empty = Domain::new(Problem::new(&model("var a >= 1, <= 0;")).into()).unwrap_err();
    assert!(WorkingModel::new(&stated).unwrap().narrow_by_probing(1e9, |_| Err(empty.under(3.0))).is_ok());
}

#[test]
fn a_refuted_model_gives_no_reduced_one() {
    let stated = model(&format!("{XY} subject to c: x >= 10;"));
    let mut working = WorkingModel::new(&stated).unwrap();
    assert!(working.replace_singleton(0).is_err());
    assert!(working.finish().is_err());
}

/// Asks for any rule at any row and column, one past the last included.
fn propose_at_random(working: &mut WorkingModel, rng: &mut fastrand::Rng) -> Step {
    let [row, other_row] = [0; 2].map(|_| rng.usize(..=working.rows().len()));
    let [column, other_column] = [0; 2].map(|_| rng.usize(..=working.columns().len()));
    let mut number = || Rational::from(rng.i8(-6..12)) / Rational::from(rng.u8(1..4));
    let (number, range) = (number(), Range { lower: Some(number()), upper: Some(number()) });
    let direction = if rng.bool() { Direction::Up } else { Direction::Down };
    match rng.u8(..15) {
        0 => working.sweep(row),
        1 => working.replace_singleton(row)?,
        2 => _ = working.round_sides(row)?,
        3 => working.scale_row(row, &number),
        4 => working.compare_with_activity(row)?,
        5 => working.tighten_coefficients(row),
        6 => working
            .tighten_bounds(row, vec![(column, range), (other_column, Range { lower: None, upper: Some(number) })])?,
        7 => working.merge_parallel_rows(row, other_row)?,
        8 => working.push_to_safe_limit(column, direction)?,
        9 => working.push_until_tight(column, direction)?,
        10 => working.mark_forced_integer(column)?,
        11 => working.mark_roundable_integer(column)?,
        12 => {
            let pairs = [(column, other_column), (other_column, column)];
            working.fix_dominated(row, pairs.map(|(better, worse)| Dominance { better, worse }).to_vec())?
        }
        _ => working.eliminate(row, column, ImpliedBounds { lower: rng.bool(), upper: rng.bool() })?,
    }
    Ok(())
}

/// The optimum of `stated` by way of a working model, whose optimal point must restore to a feasible one.
fn optimum_through(stated: &Model, working: WorkingModel) -> Option<Rational> {
    let (reduced, mut options) = (working.finish().ok()?, exact_options());
    options.presolve = false;
    let outcome = reduced.model().solve(&options).unwrap();
    let point: Vec<_> = outcome.solution?.into_iter().map(|coordinate| coordinate.exact.unwrap()).collect();
    assert!(ProvedPoint::of_linear(&Problem::new(stated), reduced.restore(&point)).is_some());
    outcome.exact
}

#[test]
fn proposals_at_random_never_change_the_optimum() {
    let mut taken = 0;
    for seed in 0..300 {
        let (case, rng) = (Case::random(seed, 5), &mut fastrand::Rng::with_seed(seed));
        let stated = model(&case.text);
        let mut working = WorkingModel::new(&stated).unwrap();
        for _ in 0..rng.usize(50..3000) {
            let before = working.revision();
            // A proposer may even go on after a refutation.
            _ = propose_at_random(&mut working, rng);
            taken += usize::from(working.revision() > before);
        }
        assert_eq!(optimum_through(&stated, working), case.best().map(|best| best.1), "seed {seed}:\n{}", case.text);
    }
    assert!(taken > 5_000, "{taken}");
}
