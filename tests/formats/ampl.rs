use surebound::trusted::format::read_interval_bytes;
use surebound::trusted::model::{Problem, Span, UncertainModel};

use crate::{meaning, read, refused};

/// The objective at `x = 0.3`, `y = 2`.
fn value(objective: &str) -> f64 {
    let model = read(format!("var x; var y; minimize f: {objective};")).model;
    crate::round_trip::values(&Problem::new(&model), &[0.3, 2.0])[0]
}

#[test]
fn precedence_and_functions() {
    let (x, y) = (0.3f64, 2.0f64);
    for (objective, expected) in [
        ("-x^2", -x * x),
        ("y^-x^2 * 3", y.powf(-x * x) * 3.0),
        ("y**3**y", 512.0),
        ("1 - x - -y", 2.7),
        ("1/x/y*3", 5.0),
        ("x * -y + 1d1", 9.4),
        ("(x + y) * (x - (y + 1))", 2.3 * -2.7),
        ("min(y, x, 1) + max(x, -y)", 0.6),
        ("sinh(x) + 2*cosh(x) + 4*tanh(x)", x.sinh() + 2.0 * x.cosh() + 4.0 * x.tanh()),
        ("asin(x) + 2*acos(-x) + 4*atan(x)", x.asin() + 2.0 * (-x).acos() + 4.0 * x.atan()),
        ("asinh(-y) + 2*acosh(y) + 4*atanh(x)", (-y).asinh() + 2.0 * y.acosh() + 4.0 * x.atanh()),
        ("sqrt(y) * exp(x) / log(y) - log10(abs(-y))", y.sqrt() * x.exp() / y.ln() - y.log10()),
        ("sin(x) + 2*cos(x) + 4*tan(x)", x.sin() + 2.0 * x.cos() + 4.0 * x.tan()),
    ] {
        assert!((value(objective) - expected).abs() < 1e-12, "{objective}");
    }
    for undefined in ["asin(y)", "acos(-y)", "acosh(x)", "acosh(-y)", "atanh(y)", "0 * log(-x)"] {
        assert!(value(undefined).is_nan(), "{undefined}");
    }
}

#[test]
fn declarations() {
    let file = "/* a\n model */ param third := 1/3; # exact
        var x >= -Infinity, <= 2*third, := 0.5; var n integer >= 1 <= sqrt(30); var b binary; var s = x + n;
        maximize gain: s;
        subject to a: x >= n; r: 3 >= s >= 1; s.t. e: 2 == b; let n := 2;
        option solver 'a;b'; solve; display x;";
    let expected = "var x <= 2/3; var n integer, >= 1; var b binary; maximize obj: x + n; \
                    n_ub: n - sqrt((30)) <= 0; a: x - n >= 0; r: 1 <= x + n <= 3; e: b = 2;";
    assert_eq!(meaning(file), expected);
    assert_eq!(read(file).start, [(0, 0.5), (1, 2.0)]);
}

#[test]
fn faults_have_a_line_and_a_cause() {
    for (rest, expected) in [
        ("var x;", ":2: `x` is declared twice"),
        ("c: x >= z;", ":2: `z` is not declared"),
        ("c: x >= 1,5;", "decimal point"),
        ("var y >= 1,5;", "decimal point"),
        ("c: exp(1,5) >= x;", "takes one argument"),
        ("c: x > 1;", "compares by"),
        ("c: 2 x >= 1;", ":2: expected an operator"),
        ("c: (x >= 1;", "expected an operator or `)`"),
        ("c: gamma(x) >= 1;", "the function `gamma` is not supported"),
        ("c: x >= 1", "truncated"),
        ("var y {1..3};", "indexing"),
        ("c: sum {i in 1..3} x >= 1;", "indexing"),
        ("set S;", "`set` is not supported"),
        ("minimize f: x; maximize g: x;", "second objective"),
        ("solve; c: x >= 1;", "after `solve`"),
        ("display x\nc: x >= 1;", "expected `;`"),
        ("c: [15, 16]*x >= 1;", "surebound enclose"),
    ] {
        refused(format!("var x;\n{rest}"), expected);
    }
}

fn uncertain(rest: &str) -> Result<UncertainModel, String> {
    let file = format!("var x >= 0; var y;\n{rest}");
    read_interval_bytes(file.as_bytes(), "test").map(|parsed| parsed.model).map_err(|error| error.to_string())
}

#[test]
fn interval_data_have_exact_ends() {
    let model = uncertain(
        "param p := [1, 2]; minimize f: -[15, 16]*x + y/3 + [0, 0.1];
         a: 2*(p + 1)*y - [-1, 1]*[2, 3]*x + 1 <= [10, 11]; b: [1/3, 1] = x + [1, 1]*y;",
    )
    .unwrap();
    let show = |span: &Span| format!("{}..{}", span.lower, span.upper);
    assert_eq!(
        model.costs.iter().chain([&model.offset]).map(show).collect::<Vec<_>>(),
        ["-16..-15", "1/3..1/3", "0..1/10"]
    );
    let [a, b] = &model.rows[..] else { panic!("there are two rows") };
    assert_eq!(a.entries.iter().map(|(_, span)| show(span)).collect::<Vec<_>>(), ["-3..3", "4..6"]);
    assert_eq!((a.lower.as_ref(), a.upper.as_ref().map(show), a.equality), (None, Some("9..10".into()), false));
    assert_eq!(
        (show(&b.entries[1].1), b.lower.as_ref().map(show), b.equality),
        ("-1..-1".into(), Some("-1..-1/3".into()), true)
    );
}

#[test]
fn interval_data_are_refused_with_a_cause() {
    for (rest, expected) in [
        ("c: [2, 1]*x <= 1;", ":2: the interval is reversed"),
        ("c: []*x <= 1;", ":2: the interval [] is empty"),
        ("c: [1]*x <= 1;", "two ends"),
        ("c: [x, 1]*x <= 1;", "rational numbers"),
        ("c: [[1, 2], 3]*x <= 1;", "its ends are numbers"),
        ("c: [1, 2]*x*y <= 1;", "the constraint `c`: it is nonlinear"),
        ("minimize f: exp(x);", "the objective: it is nonlinear"),
        ("var n integer;", "`n` is integer"),
        ("c: [1, 2]*(x + y) <= 1;", "several coefficients"),
        ("param p := [1, 2]; c: p*x <= 1; d: y <= p;", "the constraint `d`: one interval reaches several"),
        ("c: 0 <= x + [1, 2] <= 3;", "several coefficients or sides"),
    ] {
        let message = uncertain(rest).unwrap_err();
        assert!(message.contains(expected), "{rest}: {message}");
    }
}

#[test]
fn a_parameter_may_state_conditions_on_its_value() {
    for attributes in [", integer, default 3", " integer > 0 := 3", " := 3, >= 1, != 2", " = 3 < Infinity"] {
        assert_eq!(meaning(format!("param n{attributes}; var x >= n;")), "var x >= 3; minimize obj: 0;");
    }
    for attributes in ["integer := 0.5", "binary := 2", "> 3 := 3"] {
        refused(format!("param n {attributes}; var x;"), "breaks a condition");
    }
    refused("param n := 1,5; var x;", "decimal point");
    refused("param n, integer; var x;", "the parameter's value");
}

#[test]
fn only_a_command_that_cannot_change_the_model_is_skipped() {
    for command in [
        "option solver highs, display_1col 0",
        "option solver ./bin/model.exe",
        "option relax_integrality 0",
        "option relax_integrality",
        "option cplex_options 'mipgap=0 \\\n relax=0' 'time=5'",
        "option ipopt_options \"bound_relax_factor=0\"",
        "display x, x.lb, (x + 1)*2 > out.data",
        "print {i in 1..3}: if (x >= 1) then x else 0",
        "print if x >= 1 then 1 else 0",
        "option ampl_include .",
        "display x > data.txt",
        "printf \"%f; var\\n\", max(x, 1)",
    ] {
        assert!(meaning(format!("var x;\n{command};\nc: x = 1;")).ends_with("c: x = 1;"), "{command}");
    }
    for (commands, expected) in [
        ("option solver highs, relax_integrality 1;", "the option relax_integrality"),
        ("option solver highs relax_integrality 1;", "relax_integrality"),
        ("option Initial.relax_integrality 1;", "the option Initial"),
        ("option gurobi_options 'outlev=1 relax=1';", "the option `relax`"),
        ("option solver highs\noption relax_integrality 1;", ":3: expected `;`"),
        ("option solver highs\nc: x = 1;", ":3: expected `;`"),
        ("option solver highs,\nc: x = 1;", "the option c"),
        ("display x\nc: x = 1;", ":3: expected `;`"),
        ("display x\nfix x;", ":3: expected `;`"),
        ("display x\nLET x := 1;", ":3: expected `;`"),
        ("display (x\nc: x = 1;", "a closing bracket"),
        ("c: x = 1; print x\ndrop c;", ":3: expected `;`"),
        ("display x\ninclude ./more.mod;", ":3: expected `;`"),
        ("option ampl_include .\ninclude more;", ":3: expected `;`"),
        ("print if x >= 1 then 1\nx <= 1;", ":3: expected `;`"),
        ("display x\nc {i in 1..2}: x = 1;", ":3: expected `;`"),
        ("unfix x;", "`unfix` is not supported"),
        ("redeclare var x >= 1;", "`redeclare` is not supported"),
    ] {
        refused(format!("var x;\n{commands}"), expected);
    }
}
