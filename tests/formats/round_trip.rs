//! What a writer writes, a reader reads as the same model.

use fastrand::Rng;
use surebound::trusted::model::Problem;
use surebound::{Format, Model};

use crate::{meaning, read, restated};

/// About the objective and each constraint's body at `point`; NaN if anything is undefined there.
pub fn values(problem: &Problem, point: &[f64]) -> Vec<f64> {
    let mut columns = point.to_vec();
    columns.resize(problem.columns.len(), 0.0);
    problem.complete(&mut columns);
    let spoiled = if columns.iter().all(|value| value.is_finite()) { 0.0 } else { f64::NAN };
    let objective = problem.objective.activity(&columns) + problem.offset.lo();
    let rows = problem.rows[..problem.constraints].iter().map(|row| row.violation(&columns));
    std::iter::once(objective).chain(rows).map(|value| value + spoiled).collect()
}

fn decimal(rng: &mut Rng) -> String {
    match rng.u8(..4) {
        0 => rng.i8(-2..=2).to_string(),
        1 => format!("{}e{}", rng.i16(..), rng.i16(-400..20)),
        _ => format!("{}.{}", rng.i8(..), rng.u128(..)),
    }
}

fn linear_model(rng: &mut Rng) -> String {
    const NAMES: [&str; 8] = ["x", "e1", "St", "free", "RHS", "obj", "é", "a_name_longer_than_a_fixed_field"];
    let names = &NAMES[..rng.usize(1..=NAMES.len())];
    let mut file = String::new();
    for name in names {
        let attributes = [" integer".to_owned(), format!(" >= {}", decimal(rng)), format!(" <= {}", decimal(rng))];
        file += &format!("var {name}{};", attributes.into_iter().filter(|_| rng.bool()).collect::<String>());
    }
    let sum = |rng: &mut Rng| {
        (0..rng.usize(..12))
            .fold(decimal(rng), |sum, _| format!("{sum} + {}*{}", decimal(rng), names[rng.usize(..names.len())]))
    };
    file += &format!("{} f: {};", ["minimize", "maximize"][rng.usize(..2)], sum(rng));
    for row in 0..rng.usize(..5) {
        file += &format!("c{row}: {} {} {};", sum(rng), ["<=", ">=", "="][rng.usize(..3)], decimal(rng));
    }
    file
}

#[test]
fn linear_models_keep_every_digit() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..200 {
        let model = read(linear_model(&mut rng)).model;
        for format in [Format::Mps, Format::Lp, Format::Mod] {
            let text = model.export(format).unwrap().text;
            let again = read(&text);
            let (before, after) = (Problem::new(&model), Problem::new(&again.model));
            assert_eq!((again.format, again.model.sense()), (format, model.sense()), "{text}");
            assert_eq!((before.exact, before.columns), (after.exact, after.columns), "{text}");
        }
    }
}

fn expression(rng: &mut Rng, depth: usize, quadratic: bool) -> String {
    if depth == 0 {
        return ["x", "y", "z", "2", "(-0.5)", if quadratic { "3" } else { "(1/3)" }][rng.usize(..6)].to_owned();
    }
    let [a, b] = [0; 2].map(|_| expression(rng, depth - 1, quadratic));
    match rng.usize(
        ..if quadratic && depth > 2 {
            2
        } else if quadratic {
            1 + 2 * (depth - 1)
        } else {
            9
        },
    ) {
        0 => format!("({a} - {b})"),
        1 => format!("({a} + 2*{b})"),
        2 | 3 => format!("({a} * {b})"),
        4 => format!("({a} / {b})"),
        5 => format!("({a} ^ {})", expression(rng, 0, false)),
        6 => format!("{}({a}, {b})", ["min", "max"][rng.usize(..2)]),
        7 => format!("({a} * log({a}))"),
        _ => format!("{}({a})", ["exp", "log", "log10", "sqrt", "abs", "sin", "cos", "atan", "tanh"][rng.usize(..9)]),
    }
}

#[test]
fn nonlinear_models_keep_their_values_and_domains() {
    let mut rng = Rng::with_seed(2);
    let mut defined = 0;
    for format in [Format::Mps, Format::Lp, Format::Mod].repeat(150) {
        let [f, g] = [0; 2].map(|_| expression(&mut rng, 3, format != Format::Mod));
        let model = read(format!("var x; var y; var z; minimize f: {f}; c: {g} <= 1;")).model;
        let text = model.export(format).unwrap().text;
        let point = [0; 3].map(|_| 3.0 * rng.f64() - 0.5);
        let [before, after] = [&model, &read(&text).model].map(|model| values(&Problem::new(model), &point));
        for (a, b) in before.iter().zip(&after) {
            assert!((a - b).abs() <= 1e-9 * (1.0 + a.abs()) || (a.is_nan() && b.is_nan()), "{f}\n{g}\n{text}");
        }
        defined += usize::from(format == Format::Mod && !before[0].is_nan());
    }
    assert!(defined > 30, "only {defined} samples were defined");
}

#[test]
fn what_a_format_cannot_spell_is_restated_exactly() {
    let file = "var x >= 1/3, <= 1e35; var y; a: x/3 + y/7 <= 0.5; b: 1 <= y <= 2; c: 2 <= y <= 1;";
    let expected = |b| {
        format!(
            "var x >= 0; var y; minimize obj: 0; a: 7*x + 3*y <= 10.5; {b} c_lb: y >= 2; c_ub: y <= 1; \
             x_bound_lb: 0.0000000003*x >= 0.0000000001; x_bound_ub: 0.0000000003*x <= 3e25;"
        )
    };
    let through = |format| meaning(read(file).model.export(format).unwrap().text);
    assert_eq!(through(Format::Lp), expected("b_lb: y >= 1; b_ub: y <= 2;"));
    assert!(through(Format::Mps).contains("a: 7*x + 3*y <= 10.5; b: 1 <= y <= 2; c_lb: y >= 2; c_ub: y <= 1;"));
}

#[test]
fn a_double_is_written_in_full() {
    let mut model = Model::new();
    model.continuous("1 x", 0.1..).unwrap();
    let written = model.export(Format::Lp).unwrap();
    assert!(written.text.contains("_1_x >= 0.1000000000000000055511151231257827021181583404541015625\n"));
    assert!(written.warnings[0].contains("`1 x`"));
}

#[test]
fn either_or_conditions_survive_mps() {
    let file = "Minimize\n obj: + x + y + z + b\nSubject To\n c: b = 0 -> + x + [ + y * z ] <= 1\nBounds\n x >= 2\n\
                -3 <= y <= -1\n 0 <= b <= 1\nGeneral\n y b\nSemi-continuous\n x y\nSOS\n s: S2:: z:-1 x:0.5 y:2\nEnd";
    let through_mps = read(file).model.export(Format::Mps).unwrap().text;
    assert_eq!(restated(through_mps, Format::Lp), file.split_whitespace().collect::<Vec<_>>().join(" "));
}
