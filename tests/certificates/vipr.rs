//! The VIPR format, written and read.

use surebound::{Format, Model, SolveError, Status};

use crate::{assert_rejected, check, instance, model, options, random_linear, round_trip};

#[test]
fn random_linear_models_have_vipr_certificates() {
    for seed in 0..80 {
        let (text, mut options) = (random_linear(500 + seed as u64, 3 + seed % 7), options());
        (options.threads, options.exact) = (1 + seed % 2, seed % 3 > 0);
        options.node_limit = Some(if seed % 10 == 0 { 2 } else { 20_000 });
        let name = if seed % 4 == 0 { "proof.vipr.gz" } else { "proof.vipr" };
        round_trip(name, &model(&text), &options).unwrap_or_else(|why| panic!("{why}\n{text}"));
    }
}

#[test]
fn edge_cases_have_vipr_certificates() {
    for (text, status) in [
        ("var x integer >= 0.2, <= 0.7; minimize f: x;", Status::Infeasible),
        ("var x integer; minimize f: 0; subject to a: 2*x = 3;", Status::Infeasible),
        ("var x integer >= 0, <= 9; minimize f: 4; subject to a: 3*x >= 4;", Status::Optimal),
        ("var x; var y >= 2, <= 2; maximize f: x - 1/3; subject to a: -1 <= 3*x - y <= 0.1;", Status::Optimal),
    ] {
        assert_eq!(
            round_trip("proof.vipr", &model(text), &options()).map(|checked| checked.status),
            Ok(status),
            "{text}"
        );
    }
}

#[test]
fn what_vipr_cannot_express_is_refused_by_name() {
    let ordered = "Maximize\n x + y\nSubject To\n c: x + y <= 7\nSOS\n s: S1:: x:1 y:2\nEnd";
    let ordered = Model::read_bytes(ordered.as_bytes(), "test.lp", Some(Format::Lp)).unwrap().model;
    let (folder, mut options) = (tempfile::tempdir().unwrap(), options());
    options.certificate = Some(folder.path().join("proof.vipr"));
    for (model, word) in
        [(ordered, "SOS"), (instance("circle.mod"), "nonlinear"), (instance("unbounded.lp"), "unbounded")]
    {
        assert!(matches!(model.solve(&options), Err(SolveError::InvalidOption(why)) if why.contains(word)), "{word}");
    }
}

/// As another solver might write it: maximized, with the variables in another order and a row scaled.
const FOREIGN: &str = "% a comment
VER 1.0
VAR 2 t_y t_x
INT 1 1
OBJ max 2 0 1 1 2
CON 3 2
b0 G 0 1 0 1
b1 L 0.5 1 0 1
c L 4 2 0 2 1 2
RTP range 4 4
SOL 1 best 1 1 2
DER 6
down L 1 1 1 1 { asm } -1
up G 2 1 1 1 { asm } -1
left L 2.5 OBJ { lin 2 3 2 1 1 } 8
whole L 2 1 1 1 { rnd 2 2 1/2 0 -1 } 7
right L 4 OBJ { lin 2 2 1/2 6 1 } 8
both L 4 OBJ { uns 5 3 7 4 } -1 global
";

#[test]
fn a_foreign_file_is_compared_with_the_model() {
    let text = "var x integer; var y >= 0, <= 0.5; maximize f: 2*x + y + 10; subject to c: x + y <= 2;";
    assert_eq!(check(&model(text), FOREIGN).unwrap().exact, Some(14.into()));
    for (from, to, reason) in [
        ("c L 4", "c L 3.9", "not one of the model's"),
        ("INT 1 1", "INT 2 0 1", "no integer"),
        ("max 2 0 1 1 2", "max 2 0 2 1 2", "objective"),
        ("range 4 4", "range 4 3.5", "no derivation"),
        ("range 4 4", "range 4.5 4.5", "no solution"),
        ("range 4 4", "infeas", "no derivation"),
        ("best 1 1 2", "best 1 1 3", "constraint c"),
        ("up G 2", "up G 3", "gap"),
        ("left L 2.5", "left L 2.4", "does not give"),
        ("lin 2 3 2 1 1", "lin 2 3 2 0 1", "does not give"),
        ("rnd 2 2 1/2 0 -1", "rnd 1 2 1/2", "not an integer"),
        ("1 1 } 8", "1 1 } 6", "no live"),
        ("{ lin 2 2 1/2 6 1 }", "{ lin incomplete }", "index"),
        ("right L 4 OBJ { lin 2 2 1/2 6 1 }", "right G 5 OBJ { sol }", "cutoff"),
        ("right L 4 OBJ { lin 2 2 1/2 6 1 }", "right G 4 OBJ { sol }", "a side does not give"),
        ("DER 6", "DER 7", "cut short"),
    ] {
        assert_rejected(&model(text), &FOREIGN.replacen(from, to, 1), reason);
    }
    let assumed =
        FOREIGN.replace("DER 6", "DER 3").replace("range 4 4", "range -inf 2.5").replace("best 1 1 2", "best 0");
    assert_rejected(&model(text), &assumed, "no assumption");
}
