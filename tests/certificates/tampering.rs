//! Changes to the certificates that the solver writes.

use surebound::{Model, Status};

use crate::round_trip::{curved, hard, random_nonlinear};
use crate::{assert_rejected, certify, certify_as, check, instance, model, options, random_linear};

/// The certificate with each line passed through `change`.
fn edited(certificate: &str, change: impl FnMut(&str) -> Option<String>) -> String {
    certificate.lines().filter_map(change).collect::<Vec<_>>().join("\n")
}

/// The certificate with a word of each line that starts with `keyword` changed as a number.
fn shifted(certificate: &str, keyword: &str, place: usize, change: impl Fn(f64) -> f64) -> String {
    edited(certificate, |line| {
        let mut words: Vec<String> = line.split(' ').map(str::to_owned).collect();
        if line.starts_with(keyword) {
            words[place] = change(words[place].parse().unwrap_or(1.0)).to_string();
        }
        Some(words.join(" "))
    })
}

/// A linear and a nonconvex model that each take a tree.
fn subjects() -> [(Model, String); 2] {
    [hard(), curved()].map(|model| {
        let (outcome, certificate) = certify(&model, &options());
        assert!(outcome.nodes > 10 && check(&model, &certificate).unwrap().status == Status::Optimal);
        (model, certificate)
    })
}

#[test]
fn each_kind_of_tampering_is_rejected() {
    for (model, certificate) in subjects() {
        // A leaf loses its steps.
        let last = certificate.lines().rfind(|line| line.starts_with("at ")).unwrap();
        let mut is_dropped = false;
        let leafless = edited(&certificate, |line| {
            is_dropped = if line.starts_with("at ") { line == last } else { is_dropped };
            let is_step = ["sum", "forward", "backward", "cases"].iter().any(|rule| line.starts_with(rule));
            (!(is_dropped && is_step)).then(|| line.to_owned())
        });
        assert_rejected(&model, &leafless, "");

        // Each upper child starts further up.
        let gapped = edited(&certificate, |line| {
            Some(if line.ends_with(" up") { shifted(line, "node", 4, |at| at + 0.001) } else { line.to_owned() })
        });
        assert_rejected(&model, &gapped, "");
        assert_rejected(&model, &shifted(&certificate, "sum 1 ", 1, |_| 1.5), "");
        assert_rejected(&model, &shifted(&certificate, "claim", 2, |lower| lower + 1.01), "prove only");
        assert_rejected(&model, &shifted(&certificate, "claim", 3, |upper| upper - 0.01), "prove only");
        assert_rejected(&model, &certificate.replace("claim optimal", "claim infeasible"), "prove only");
        assert_rejected(&model, &shifted(&certificate, "point", 1, |scale| scale * 1.5), "");
        assert_rejected(&model, &certificate.replacen("certificate 2", "certificate 3", 1), "version");
        assert_rejected(&model, &format!("{certificate}end\n"), "header");
        for tenths in 0..10 {
            assert_rejected(&model, &certificate[..certificate.len() * tenths / 10], "");
        }
        assert_rejected(&model, certificate.trim_end().trim_end_matches("end"), "cut short");
    }
}

#[test]
fn a_certificate_is_rejected_for_a_model_with_another_optimum() {
    let text = "var x >= 0, <= 4; var y integer >= 0, <= 4; maximize f: 3*x + 2*y; subject to c: 2*x + y <= 6.5;";
    for text in [text.to_owned(), text.replace("2*x + y", "x*x + y")] {
        let (_, certificate) = certify(&model(&text), &options());
        for (from, to) in
            [("6.5", "6.6"), ("6.5", "6.4"), ("3*x", "3.1*x"), ("maximize", "minimize"), ("y <= ", "2*y <= ")]
        {
            assert_rejected(&model(&text.replace(from, to)), &certificate, "");
        }
    }
}

#[test]
fn a_damaged_gzip_file_is_rejected() {
    let model = instance("knapsack.lp");
    let (_, mut packed) = certify_as("proof.gz", &model, &options());
    assert!((0..packed.len()).all(|length| check(&model, &packed[..length]).is_err()));
    let checksum = packed.len() - 6;
    packed[checksum] ^= 1;
    assert!(check(&model, packed).is_err());
}

/// Drops, repeats or swaps a line, or changes a word or a number in one.
fn mutate(lines: &mut Vec<String>, rng: &mut fastrand::Rng) {
    let odd = [
        "0",
        "1",
        "-1",
        "2",
        "1e308",
        "-1e308",
        "5e-324",
        "inf",
        "NaN",
        "1/0",
        "1/3",
        "18446744073709551615",
        ":",
        "é",
    ];
    let (at, other) = (rng.usize(..lines.len()), rng.usize(..lines.len()));
    let mut parts: Vec<String> = lines[at].split_inclusive([' ', '*', '=', '<', '>']).map(str::to_owned).collect();
    let part = rng.choice(&mut parts).filter(|_| rng.u8(..4) > 0);
    match (part, rng.u8(..3)) {
        (None, 0) => _ = lines.remove(at),
        (None, 1) => lines.insert(other, lines[at].clone()),
        (None, _) => lines.swap(at, other),
        (Some(part), _) => {
            let word = part.trim_end_matches([' ', '*', '=', '<', '>']);
            let new = match word.parse::<f64>() {
                Ok(value) if rng.u8(..4) > 0 => {
                    [value + 1.0, value - 1.0, -value, value * 1.01][rng.usize(..4)].to_string()
                }
                _ => odd[rng.usize(..odd.len())].to_owned(),
            };
            part.replace_range(..word.len(), &new);
            lines[at] = parts.concat();
        }
    }
}

/// With no claim to fail, a changed certificate that passes still reports bounds. They must be true.
#[test]
fn no_mutation_panics_or_proves_anything_false() {
    let (mut accepted, mut rejected) = (0, 0);
    for seed in 0..36 {
        let (text, name) = match seed % 3 {
            0 => (random_nonlinear(seed), "proof"),
            kind => (random_linear(seed, 5), ["proof", "proof.vipr"][kind as usize - 1]),
        };
        let (model, mut options, rng) = (model(&text), options(), &mut fastrand::Rng::with_seed(seed));
        options.node_limit = Some(5);
        let (truth, certificate) = certify_as(name, &model, &options);
        let certificate = String::from_utf8(certificate).unwrap();
        let original: Vec<_> =
            certificate.lines().filter(|line| !line.starts_with("claim")).map(str::to_owned).collect();
        for _ in 0..100 {
            let mut lines = original.clone();
            (0..rng.usize(1..3)).for_each(|_| mutate(&mut lines, rng));
            let Ok(checked) = check(&model, lines.join("\n")) else {
                rejected += 1;
                continue;
            };
            let denies_point = checked.status == Status::Infeasible && truth.solution.is_some();
            assert!(
                !denies_point && checked.lower <= truth.upper && truth.lower <= checked.upper,
                "{}",
                lines.join("\n")
            );
            accepted += 1;
        }
    }
    assert!(accepted > 100 && rejected > 1000, "{accepted} {rejected}");
}
