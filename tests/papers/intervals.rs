use std::time::Duration;

use fastrand::Rng;
use surebound::interval_lp::{EncloseOptions, Enclosure, EnclosureStatus, Extent, IntervalProgram, enclose};
use surebound::propose::oracle::exact::Verdict;
use surebound::trusted::model::Range;
use surebound::trusted::number::{DefaultFloatMode, Interval};
use surebound::{Model, Rational, Sense};

use crate::{instance, lp, truth};

fn program(text: &str) -> IntervalProgram {
    IntervalProgram::read_bytes(text.as_bytes(), "test.mod").unwrap()
}

/// With all the time that splitting wants, or with none.
fn options(split: bool) -> EncloseOptions {
    let mut options = EncloseOptions::default();
    options.budget = if split { Duration::MAX } else { Duration::ZERO };
    options
}

fn enclosed(text: &str) -> Enclosure {
    enclose(&program(text), &options(true)).unwrap()
}

fn ends(extent: &Extent) -> Interval {
    Interval::new(extent.lower, extent.upper)
}

fn assert_about(extent: &Extent, (lower, upper): (f64, f64), tolerance: f64) {
    assert!((extent.lower - lower).abs() <= tolerance && (extent.upper - upper).abs() <= tolerance, "{extent:?}");
}

#[test]
fn the_example_needs_no_start_and_beats_the_talk() {
    let program = IntervalProgram::read(instance("hladik.mod")).unwrap();
    let inner = [Interval::new(7.7838, 10.6923), Interval::new(5.5978, 7.2121)];
    let talk = [Interval::new(6.65, 11.0), Interval::new(2.66, 7.22)];
    let [plain, split] = [false, true].map(|split| enclose(&program, &options(split)).unwrap());
    for found in [&plain, &split] {
        assert_eq!(found.status, EnclosureStatus::Enclosed);
        assert!(found.lower <= -290.7878 && found.upper >= -223.9541, "{found:?}");
        for ((x, inner), talk) in found.solution.iter().zip(inner).zip(talk) {
            assert!(inner.is_subset(ends(x)) && ends(x).is_subset(talk), "{x:?}");
        }
    }
    for (x, inner) in split.solution.iter().zip(inner) {
        assert_about(x, inner.ends(), 1e-3);
        assert!(x.inner_lower.unwrap() <= inner.lo() && x.inner_upper.unwrap() >= inner.hi(), "{x:?}");
    }
    let _host = DefaultFloatMode::hostile();
    assert_eq!(enclose(&program, &options(true)).unwrap(), split);
}

#[test]
fn a_start_box_reproduces_the_talk_and_is_labelled() {
    let program = IntervalProgram::read(instance("hladik.mod")).unwrap();
    let mut options = options(true);
    options.start_box = Some(1000.0);
    let found = enclose(&program, &options).unwrap();
    assert!(found.status == EnclosureStatus::Conditional && found.notes.len() == 1, "{found:?}");
    let x = [(6.651, 11.0), (2.664, 7.212)];
    let y = [(0.0, 22.458), (0.077, 4.33), (0.0, 3.675), (0.0, 8.81), (0.0, 1.472)].map(|(lo, hi)| (-hi, -lo));
    for (extent, printed) in found.solution.iter().chain(&found.multipliers).zip(x.into_iter().chain(y)) {
        assert_about(extent, printed, 1e-3);
    }
    options.start_box = Some(9.0);
    assert!(enclose(&program, &options).unwrap().notes[1].contains("too small"));
}

#[test]
fn a_stable_basis_gives_the_hull() {
    // x = b/a and y = (d + x)/2, whatever the costs.
    let found = enclosed("var x >= 0; var y; minimize c: [1, 2]*x + y; a: [2, 3]*x >= [5, 6]; b: 2*y - x = [-9, 1];");
    assert_eq!(found.status, EnclosureStatus::BasisStable);
    assert_about(&found.solution[0], (5.0 / 3.0, 3.0), 1e-9);
    assert_about(&found.solution[1], (-11.0 / 3.0, 2.0), 1e-9);
    // A reduced cost that can be zero is not strictly signed.
    let tie = enclosed("var x >= 0, <= 1; minimize c: [0, 1]*x;");
    assert_eq!((tie.status, ends(&tie.solution[0])), (EnclosureStatus::Enclosed, Interval::new(0.0, 1.0)));
}

#[test]
fn a_start_is_proved_where_propagation_gives_none() {
    let text = "var x; var y; minimize c: [-1, 1]*x; a: [0.9, 1.1]*x + y <= 1e7; b: [0.9, 1.1]*x - y <= 1e7;
        d: -[0.9, 1.1]*x + y <= 1e7; e: -x - [0.9, 1.1]*y <= 1e7;";
    let found = enclose(&program(text), &options(false)).unwrap();
    assert_eq!(found.status, EnclosureStatus::Enclosed);
    assert!((1e7 / 0.9..2e7).contains(&found.solution[0].upper), "{found:?}");
}

#[test]
fn a_side_with_no_bound_stays_infinite() {
    // The optimum 1/a grows without end as the coefficient nears zero; the hull has no finite guess that maps inside.
    let found = enclosed("var x >= 0; var y >= 0; maximize c: x + y; a: [0, 1]*x <= 1; b: y <= [1, 2];");
    assert_eq!((found.status, found.finite_sides, found.upper), (EnclosureStatus::Partial, 3, f64::INFINITY));
    assert!(found.solution[0].upper.is_infinite() && found.notes[0].contains("infinite"));
    // The solutions lie on two rays, x ≥ 1 and x ≤ −100. A contractor that is started from a box sees only the first.
    let found = enclosed("var x; minimize c: x; a: [-0.01, 1]*x = 1;");
    assert_eq!((found.status, found.finite_sides), (EnclosureStatus::Partial, 0));
}

#[test]
fn it_is_proved_when_no_scenario_has_an_optimum() {
    for text in [
        "var x; var y; minimize c: x; a: x + y >= [3, 4]; b: 0.3*x + 0.3*y <= [0, 0.1]; d: x - y >= 0; e: y >= 0;",
        "var x >= 0; maximize c: [1, 2]*x;",
        "var x >= 2, <= 1; minimize c: [1, 2]*x;",
    ] {
        let found = enclosed(text);
        assert!(found.status == EnclosureStatus::NoOptimum && found.solution.is_empty(), "{text}: {found:?}");
    }
}

/// A model of one of three forms: equalities with `x ≥ 0`, inequalities with free `x`, or anything. Its shape
/// comes from `seed`, and each number lies at the place in its interval that `place` gives, from −1 to 1.
fn scenario(seed: u64, mut place: impl FnMut() -> f64) -> Model {
    let mut rng = Rng::with_seed(seed);
    let (form, columns, radius) = (seed % 3, rng.usize(2..5), [0.001, 0.05, 0.4][rng.usize(..3)]);
    let mut number =
        |rng: &mut Rng, centre: i32| format!("{:+.6}", f64::from(centre) + radius * f64::from(rng.u8(..2)) * place());
    let mut row = |rng: &mut Rng, slack: i32| {
        let centres: Vec<i32> = (0..columns).map(|_| rng.i32(-4..5)).collect();
        let body: String = centres.iter().enumerate().map(|(j, a)| format!(" {} x{j}", number(rng, *a))).collect();
        let activity = centres.iter().sum::<i32>();
        (body, number(rng, activity - slack), number(rng, activity + slack))
    };
    let mut text = format!("{}\n{} + 3\nst\n", ["min", "max"][rng.usize(..2)], row(&mut rng, 0).0);
    for _ in 0..[columns - 1, columns + 3, columns][form as usize] {
        let kind = if form == 2 { rng.u64(..4) } else { form };
        let (body, lower, upper) = row(&mut rng, [0, 2][usize::from(kind > 0)]);
        let rows = [format!("{body} = {upper}"), format!("{body} <= {upper}"), format!("{body} >= {lower}")];
        text += &(rows.get(kind as usize).cloned().unwrap_or(format!("{lower} <= {body} <= {upper}")) + "\n");
    }
    text += "bounds\n";
    for j in 0..columns {
        let kinds = ["x >= 0", "x free", "-1.1 <= x <= 2.3", "-inf <= x <= 1.7", "x = 1.1", "x >= -3.3", "x <= 4"];
        text += &(kinds[if form == 2 { rng.usize(..7) } else { form as usize }].replace('x', &format!("x{j}")) + "\n");
    }
    lp(&(text + "end"))
}

#[test]
fn the_exact_optimum_of_every_sampled_scenario_is_enclosed() {
    let (mut rng, mut optima, mut finite, mut stable) = (Rng::with_seed(1), 0, 0, 0);
    let models = std::env::var("SUREBOUND_INTERVAL_MODELS").map_or(90, |count| count.parse().unwrap());
    for seed in 0..models {
        let program = IntervalProgram::between(&scenario(seed, || -1.0), &scenario(seed, || 1.0)).unwrap();
        let mut options = options(seed % 2 == 0);
        options.scenarios = 4;
        let found = enclose(&program, &options).unwrap();
        finite += usize::from(found.status == EnclosureStatus::Enclosed);
        stable += usize::from(found.status == EnclosureStatus::BasisStable);
        for round in 0..20 {
            let model =
                scenario(seed, || if round % 4 == 0 { 2.0 * rng.f64() - 1.0 } else { [-1.0, 1.0][rng.usize(..2)] });
            let Verdict::Optimal { point, multipliers, value, .. } = truth(&model) else {
                assert_ne!(found.status, EnclosureStatus::BasisStable, "seed {seed}");
                continue;
            };
            let sign = Rational::from(if model.sense() == Sense::Maximize { -1 } else { 1 });
            assert_eq!(found.solution.len(), point.len(), "seed {seed}");
            assert!(Range::of(Interval::new(found.lower, found.upper)).contains(&(value * &sign)), "seed {seed}");
            let pair = point.into_iter().chain(multipliers.iter().map(|y| y * &sign));
            for (extent, exact) in found.solution.iter().chain(&found.multipliers).zip(pair) {
                assert!(Range::of(ends(extent)).contains(&exact), "seed {seed}: {exact} in {extent:?}");
            }
            optima += 1;
        }
    }
    assert!(optima > 800 && finite > 10 && stable > 10, "{optima} optima, {finite} enclosed, {stable} stable");
}

#[test]
fn workers_and_limits_keep_the_enclosure_true() {
    let rows: String = (0..20).map(|j| format!("var x{j} >= 0; r{j}: [1, 2]*x{j} <= [0, {}];", j + 1)).collect();
    let objective: String = (0..20).map(|j| format!(" + x{j}")).collect();
    let program = program(&format!("{rows} maximize c: 0{objective};"));
    for (threads, time_limit) in [(3, None), (1, Some(Duration::ZERO))] {
        let mut options = options(false);
        (options.threads, options.limits.time_limit) = (threads, time_limit);
        let found = enclose(&program, &options).unwrap();
        assert_eq!(found.notes.iter().any(|note| note.contains("stopped early")), time_limit.is_some());
        assert!(
            found.solution.iter().zip(1..).all(|(x, most)| ends(x) == Interval::new(0.0, most.into())),
            "{found:?}"
        );
    }
}
