//! Expressions mean what they say, and bad ones are refused with the model left as it was.

use serde_json::{Value, json};
use surebound::{BuildError, Expr, Floats, Model, Options, Status, Var, constraint, decimal, ratio, sum};

use crate::support::{number, solve_exactly};

fn stored(model: &Model) -> Value {
    serde_json::to_value(model).unwrap()
}

/// A random expression in `variables`, with its value at `point` in doubles. It reuses earlier parts.
fn random_expression(random: &mut fastrand::Rng, variables: [Var; 2], point: [f64; 2]) -> (Expr, f64) {
    let mut parts: Vec<(Expr, f64)> = variables.into_iter().map(Expr::from).zip(point).collect();
    for _ in 0..10 {
        let [(a, x), (b, y)] = [(); 2].map(|()| &parts[random.usize(..parts.len())]);
        let k = f64::from(random.i32(1..9)) / 4.0;
        parts.push(match random.u32(..16) {
            0 => (a + b, x + y),
            1 => (a - b, x - y),
            2 => (k - a, k - x),
            3 => (k * a + b / k, k * x + y / k),
            4 => (-a, -x),
            5 => (a * b, x * y),
            6 => (a / (b.pow(2) + 1), x / (y * y + 1.0)),
            7 => (a.min(b) - 2 * a.max(k), x.min(*y) - 2.0 * x.max(k)),
            8 => (a.sin() - b.cos(), x.sin() - y.cos()),
            9 => (a.tanh().exp(), x.tanh().exp()),
            10 => ((a.abs() + k).ln() + (b.abs() + 1).log10(), (x.abs() + k).ln() + (y.abs() + 1.0).log10()),
            11 => ((a.abs() + k).pow(b.atan()), (x.abs() + k).powf(y.atan())),
            12 => ((a.abs() + 1).sqrt() * b.tanh().tan(), (x.abs() + 1.0).sqrt() * y.tanh().tan()),
            13 => (sum([a, b, a]), x + y + x),
            14 => ([a, b].into_iter().product::<Expr>() / 4, x * y / 4.0),
            _ => (k / (a * a + 1), k / (x * x + 1.0)),
        });
    }
    parts.into_iter().reduce(|(a, x), (b, y)| (b - a, y - x)).unwrap()
}

#[test]
fn random_expressions_have_the_value_of_the_same_arithmetic_in_doubles() {
    let mut random = fastrand::Rng::with_seed(1);
    for case in 0..100 {
        let mut model = Model::new();
        let point = [(); 2].map(|()| f64::from(random.i32(-12..12)) / 8.0);
        let variables = point.map(|value| model.continuous("", value..=value).unwrap());
        let (expression, value) = random_expression(&mut random, variables, point);
        model.minimize(expression).unwrap();
        let mut options = Options::default();
        options.threads = 1;
        let reloaded: Model = serde_json::from_value(stored(&model)).unwrap();
        for outcome in [model, reloaded].map(|model| model.solve(&options).unwrap()) {
            let error = (outcome.lower - value).abs().max((outcome.upper - value).abs());
            assert!(error <= 1e-5 * (1.0 + value.abs()), "case {case}: {value} against {outcome:?}");
        }
    }
}

#[test]
fn each_way_to_write_a_constraint_gives_its_sides() {
    let mut model = Model::new();
    let (x, y) = (model.continuous("x", ..).unwrap(), model.continuous("y", ..).unwrap());
    let cases = [
        (constraint!(x <= 3), json!([null, "3"])),
        (constraint!(3 <= x), json!(["3", null])),
        (constraint!(0.5 >= x), json!([null, "1/2"])),
        (constraint!(x >= y), json!(["0", null])),
        (constraint!(x == ratio(2, 6)), json!(["1/3", "1/3"])),
        (constraint!(-1 <= x <= decimal("0.1")), json!(["-1", "1/10"])),
        (x.leq(f64::INFINITY), json!([null, null])),
        (x.within((-ratio(1, 2) * 3, u64::MAX)), json!(["-3/2", "18446744073709551615"])),
    ];
    for (index, (relation, sides)) in cases.into_iter().enumerate() {
        model.constrain(relation).unwrap();
        let row = &stored(&model)["constraints"][index];
        assert_eq!(json!([row["lower"], row["upper"]]), sides, "case {index}");
        assert_eq!(row["body"]["terms"][0], json!([{"variable": 0}, "1"]), "case {index}");
    }
}

#[test]
fn a_double_is_itself_unless_it_is_read_as_a_decimal() {
    let status = |floats, [a, b, c]: [Expr; 3]| {
        let mut model = Model::new();
        model.set_floats(floats);
        let x = model.continuous("x", 1..=1).unwrap();
        model.constrain(constraint!(a * x + b * x == c)).unwrap();
        solve_exactly(&model).status
    };
    assert_eq!(status(Floats::Exact, [0.1, 0.2, 0.3].map(Expr::from)), Status::Infeasible);
    assert_eq!(status(Floats::Decimal, [0.1, 0.2, 0.3].map(Expr::from)), Status::Optimal);
    assert_eq!(status(Floats::Exact, ["0.1", "0.2", "0.3"].map(decimal)), Status::Optimal);
}

#[test]
fn a_cancelled_term_keeps_its_domain() {
    let cancelled: [fn(Var) -> Expr; 3] = [|x| 0.0 * x.sqrt(), |x| x.sqrt() - x.sqrt(), |x| x.sqrt().pow(0) - 1];
    for zero in cancelled {
        let mut model = Model::new();
        let x = model.continuous("x", -1..=1).unwrap();
        model.minimize(x + zero(x)).unwrap();
        assert!(model.solve(&Options::default()).unwrap().upper >= 0.0);
    }
}

#[test]
fn faults_are_typed_and_change_nothing() {
    let mut model = Model::new();
    let x = model.continuous("x", 0..=1).unwrap();
    let foreign = Model::new().binary("x").unwrap();
    let before = stored(&model);
    let faults = [
        (f64::NAN * x, BuildError::NotANumber),
        ((x + 1) * f64::NEG_INFINITY, BuildError::Infinite),
        (x + f64::INFINITY, BuildError::Infinite),
        (x / 0, BuildError::DivisionByZero),
        (ratio(1, 0), BuildError::DivisionByZero),
        (foreign.into(), BuildError::ForeignVariable),
    ];
    for (fault, error) in faults {
        assert_eq!(model.maximize(x.exp() + 0.0 * fault.sin()), Err(error.clone()));
        assert_eq!(model.constrain((x * x + fault).leq(1)), Err(error));
    }
    assert!(matches!(model.minimize(decimal("1,5")), Err(BuildError::Literal { .. })));
    assert_eq!(model.constrain(x.geq(f64::INFINITY)), Err(BuildError::Infinite));
    assert_eq!(model.continuous("y", f64::NAN..), Err(BuildError::NotANumber));
    assert_eq!(model.continuous("y", (0, x)), Err(BuildError::BoundNotConstant));
    assert_eq!(model.continuous("y", ..=Expr::from(2).sqrt()), Err(BuildError::BoundNotConstant));
    assert_eq!(model.binary("x"), Err(BuildError::DuplicateName("x".into())));
    assert_eq!(model.set_bounds(foreign, ..), Err(BuildError::ForeignVariable));
    assert_eq!(stored(&model), before);
}

#[test]
fn a_clone_shares_only_the_variables_from_before_it() {
    let mut model = Model::new();
    let shared = model.binary("shared").unwrap();
    let mut clone = model.clone();
    let (original_only, clone_only) = (model.binary("later").unwrap(), clone.binary("later").unwrap());
    assert_eq!(clone.minimize(shared + clone_only), Ok(()));
    assert_eq!(clone.minimize(original_only), Err(BuildError::ForeignVariable));
    assert_eq!(model.minimize(clone_only), Err(BuildError::ForeignVariable));
}

#[test]
fn a_model_from_a_file_can_be_extended() {
    let mut model = Model::read(crate::support::in_crate("instances/small.lp")).unwrap().model;
    let n = model.var("n").unwrap();
    assert_eq!(model.binary("x"), Err(BuildError::DuplicateName("x".into())));
    model.constrain(n.leq(1)).unwrap();
    assert_eq!(solve_exactly(&model).exact, Some(number("7")));
}

#[test]
fn a_semicontinuous_variable_is_zero_or_within_its_bounds() {
    let mut model = Model::new();
    let x = model.continuous("x", 2..=5).unwrap();
    model.allow_zero(x).unwrap();
    model.constrain(x.leq(1)).unwrap();
    model.maximize(x).unwrap();
    assert_eq!(solve_exactly(&model).exact, Some(number("0")));
    model.set_bounds(x, 0..=5).unwrap();
    assert_eq!(solve_exactly(&model).exact, Some(number("1")));
}

#[test]
fn deep_and_shared_expressions_need_neither_stack_nor_exponential_time() {
    let work = || {
        let mut model = Model::new();
        let x = model.continuous("x", 0..=1).unwrap();
        let chain = (0..100_000).fold(Expr::from(x), |chain, _| x - chain.clone());
        model.constrain(chain.leq(1)).unwrap();
        model.constrain((0..200).fold(x + 0, |half, _| &half + &half).leq(1)).unwrap();
        let rows = stored(&model)["constraints"].clone();
        assert_eq!(rows[0]["body"]["terms"][0][1], "1");
        assert_eq!(rows[1]["body"]["terms"][0][1], format!("{:.0}", 2f64.powi(200)));

        let tower = (0..100_000).fold(Expr::from(x), |tower, _| tower.sin());
        assert!(format!("{tower:?}").len() < 100);
        model.minimize(tower).unwrap();
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}
