//! Solve, write, check.

use surebound::propose::oracle::{Fault, Faulty};
use surebound::{Format, Model, SolveError, Status};

use crate::{certify, certify_as, check, instance, instance_path, model, options, random_linear, round_trip};

#[test]
fn each_instance_has_a_certificate() {
    let paths = std::fs::read_dir(instance_path("")).unwrap().map(|entry| entry.unwrap().path());
    // Files with interval data are not models to solve.
    let models: Vec<_> = paths.filter_map(|path| Some((Model::read(&path).ok()?.model, path))).collect();
    assert!(models.len() >= 20);
    for (model, path) in models {
        let checked = round_trip("proof", &model, &options()).unwrap_or_else(|why| panic!("{path:?}: {why}"));
        assert!(!matches!(checked.status, Status::Limit | Status::Unresolved), "{path:?}");
    }
}

#[test]
fn random_linear_models_have_certificates() {
    for seed in 0..150 {
        let (text, mut options) = (random_linear(seed as u64, 3 + seed % 9), options());
        (options.threads, options.exact, options.heuristics) = (1 + seed % 3, seed % 2 == 0, seed % 5 < 3);
        let model = model(&text);
        let checked = round_trip("proof", &model, &options).unwrap_or_else(|why| panic!("{why}\n{text}"));
        let plain = model.solve(&options).unwrap();
        assert!(checked.status == plain.status && (!options.exact || checked.exact == plain.exact), "{text}");
    }
}

/// Terms with each operation, and of each kind that is restated before the search.
pub fn random_nonlinear(seed: u64) -> String {
    let rng = &mut fastrand::Rng::with_seed(seed);
    let term = |rng: &mut fastrand::Rng| {
        let ([a, b], k) = ([0; 2].map(|_| ["x", "y", "z"][rng.usize(..3)]), rng.u8(1..4));
        let shape = match rng.u8(..20) {
            0 | 1 => format!("{a}*{b}"),
            2 => format!("({a} - {k}*{b} + 0.1)^2"),
            3 => format!("{a}^{}", k + 1),
            4 => format!("({a} + {k})*({a} - {b})"),
            5 => format!("p*log(p/({k}*p + q))"),
            6 => format!("(p + {k}*q)*log(p + q)"),
            7 => format!("sin({k}*{a} + p) - cos({b})"),
            8 => format!("exp({a}/{k})"),
            9 => format!("{a}/(q + {k}) + 1/({b} + 2.5)"),
            10 => format!("sqrt(p + {a})"),
            11 => format!("max({a}, p) - min({b}, {k}*q)"),
            12 => format!("abs({a} - 0.3) + tanh({b})"),
            13 => format!("(p + 1)^{a} + q^1.3"),
            14 => format!("atan({a}) + tan(p) + log10(q)"),
            15 | 16 => "x*p + y*p + p^2".to_owned(),
            _ => a.to_owned(),
        };
        format!("({})*({shape})", f64::from(rng.i8(-8..=12)) / 5.0)
    };
    let [f, g] = [0; 2].map(|_| (0..rng.usize(1..4)).map(|_| term(rng)).collect::<Vec<_>>().join(" + "));
    let [own, relation] = [0; 2].map(|_| ["=", "<=", "<="][rng.usize(..3)]);
    let (y, z) = (["", "integer"][rng.usize(..2)], ["", ">= 0, <= 4", ">= -1, <= 1"][rng.usize(..3)]);
    let objective = if rng.bool() { format!("minimize f: z^6 + z + {f}") } else { format!("maximize f: -z^6 + {f}") };
    format!(
        "var x >= -2, <= 3; var y {y} >= -1, <= 2; var z {z}; var p >= 0.01, <= 1; var q >= 0.01, <= 1;
        {objective}; subject to a: 0.3 + {g} {own} 1; subject to b: x + y + p {relation} 1;"
    )
}

#[test]
fn random_nonconvex_models_have_certificates() {
    let mut optimal = 0;
    for seed in 0..100 {
        let (text, mut options) = (random_nonlinear(seed as u64), options());
        (options.threads, options.presolve, options.node_limit) = (1 + seed % 2, seed % 5 > 0, Some(60));
        let checked = round_trip("proof", &model(&text), &options).unwrap_or_else(|why| panic!("{why}\n{text}"));
        optimal += usize::from(checked.status == Status::Optimal);
    }
    assert!(optimal >= 50, "{optimal}");
}

#[test]
fn a_lying_oracle_spoils_no_certificate() {
    let faults =
        [Fault::Noise(1e-3), Fault::FlippedSigns, Fault::NotFinite, Fault::FalseInfeasible, Fault::EarlyStop(1)];
    for seed in 0..40 {
        let (text, mut options) =
            (if seed % 2 == 0 { random_linear(seed, 6) } else { random_nonlinear(seed) }, options());
        (options.oracle, options.node_limit) = (Faulty::factory(faults[seed as usize % 5], 0.5, seed), Some(40));
        round_trip("proof", &model(&text), &options).unwrap_or_else(|why| panic!("{why}\n{text}"));
    }
}

#[test]
fn each_status_has_a_certificate() {
    let ray = "var x integer >= 0; var y integer; var z binary; maximize f: x; subject to a: 2*x - 3*y = 1;";
    for (text, status) in [
        (ray.to_owned(), Status::Unbounded),
        (format!("{ray} subject to b: 0.2 <= z <= 0.7;"), Status::Infeasible),
        ("var x integer; var y integer; minimize f: x; subject to a: 2*x - 2*y = 1;".into(), Status::Infeasible),
        ("var x >= 77617, <= 77617; minimize f: (x^5 + 0.1)*x - x^6;".into(), Status::Optimal),
        ("var x integer >= 0.2, <= 0.7; minimize f: x;".into(), Status::Infeasible),
        ("var x >= 0.1; minimize f: x; subject to a: x <= 0.09999999999999999999999;".into(), Status::Infeasible),
        ("var x >= -1, <= 1; minimize f: x; subject to a: sqrt(x - 2) >= 0;".into(), Status::Infeasible),
        ("var x integer >= 0, <= 9; minimize f: 4; subject to a: 3*x >= 4;".into(), Status::Optimal),
        ("var x >= 0, <= 3; minimize f: x; subject to a: exp(x) + x = 3;".into(), Status::Optimal),
    ] {
        assert_eq!(round_trip("proof", &model(&text), &options()).map(|checked| checked.status), Ok(status), "{text}");
    }
}

#[test]
fn a_limit_leaves_a_certificate_of_the_bounds_so_far() {
    for (limit, model) in [0, 1, 9].into_iter().flat_map(|limit| [(limit, curved()), (limit, hard())]) {
        let mut options = options();
        options.node_limit = Some(limit);
        let (outcome, certificate) = certify(&model, &options);
        let checked = check(&model, certificate).unwrap();
        assert_eq!((outcome.status, checked.status), (Status::Limit, Status::Limit));
        assert!(outcome.lower <= checked.lower && checked.upper <= outcome.upper, "{checked:?} {outcome:?}");
    }
}

/// A polynomial with several local minima, whose terms mix its two variables.
pub fn curved() -> Model {
    model(
        "var x >= -3, <= 3; var y >= -2, <= 2; \
         minimize f: x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 0.1*(x - 2*y)^2 + 0.3*x*y^3 + x;",
    )
}

/// Three equations in 0-1 columns, on which cuts do little.
pub fn hard() -> Model {
    let rng = &mut fastrand::Rng::with_seed(4);
    let mut text: String = (0..14).map(|j| format!("var x{j} binary;")).collect();
    text += "var s >= 0; minimize f: s;";
    for row in 0..3 {
        let sum = (0..14).map(|j| format!("{}*x{j}", rng.u16(100..1000))).collect::<Vec<_>>().join(" + ");
        text += &format!("subject to u{row}: {sum} - s <= 3000; subject to l{row}: {sum} + s >= 3000;");
    }
    model(&text)
}

#[test]
fn the_checker_keeps_only_what_is_live() {
    let (model, mut options) = (curved(), options());
    options.gap_rel = 1e-9;
    let (_, certificate) = certify(&model, &options);
    let named = certificate.lines().filter(|line| line.starts_with("row ") || line.starts_with("node ")).count();
    let most_live = check(&model, &certificate).unwrap().most_live;
    assert!(most_live < 700 && named > 2 * most_live, "{most_live} of {named}");
}

#[test]
fn either_or_conditions_and_gzip_work() {
    let text = "Maximize\n 2 x + 3 y + z\nSubject To\n c: x + y + z <= 7\nBounds\n x <= 4\n y <= 2\n 5 <= z <= 6\n\
        Semi-continuous\n z\nSOS\n s: S1:: x:1 y:2\nEnd";
    let model = Model::read_bytes(text.as_bytes(), "test.lp", Some(Format::Lp)).unwrap().model;
    let (_, packed) = certify_as("proof.gz", &model, &options());
    assert_eq!(packed[..2], [0x1f, 0x8b]);
    let checked = check(&model, packed).unwrap();
    assert!(checked.status == Status::Optimal && checked.lower <= 11.0 && 11.0 <= checked.upper, "{checked:?}");
}

#[test]
fn a_certificate_that_cannot_be_written_is_an_error() {
    let (folder, mut options) = (tempfile::tempdir().unwrap(), options());
    options.certificate = Some(folder.path().join("missing").join("proof"));
    assert!(matches!(instance("circle.mod").solve(&options), Err(SolveError::System(_))));
    (options.certificate, options.equality_tolerance) = (Some(folder.path().join("proof")), Some(1.into()));
    assert!(matches!(instance("circle.mod").solve(&options), Err(SolveError::InvalidOption(_))));
}
