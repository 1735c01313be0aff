//! Each instance is solved to the optimum that its own comment states.

use surebound::trusted::number::{RationalExt, exact};
use surebound::{Model, Options, Status};

use crate::support::{in_crate, number};

#[test]
fn each_instance_has_its_stated_optimum() {
    let mut solved = 0;
    for path in std::fs::read_dir(in_crate("instances")).unwrap().map(|entry| entry.unwrap().path()) {
        let text = std::fs::read_to_string(&path).unwrap_or_default();
        let Some(stated) = text.lines().find_map(|line| line.get(1..)?.strip_prefix(" optimum: ")) else { continue };
        let model = Model::read(&path).unwrap().model;
        let mut options = Options::default();
        (options.exact, options.threads, options.node_limit) = (model.is_linear(), 1, Some(3000));
        let outcome = model.solve(&options).unwrap();
        let context = format!("{}: {outcome:?}", path.display());
        solved += 1;
        if matches!(stated, "infeasible" | "unbounded") {
            assert_eq!(outcome.status.to_string(), stated, "{context}");
            continue;
        }
        assert_eq!(outcome.status, Status::Optimal, "{context}");
        // An irrational optimum is stated to at least eleven places.
        let (value, error) = stated.strip_prefix("about ").map_or((stated, "0"), |digits| (digits, "1e-11"));
        let (value, error) = (number(value), number(error));
        assert!(exact(outcome.lower).unwrap() <= &value + &error, "{context}");
        assert!(exact(outcome.upper).unwrap() >= &value - &error, "{context}");
        if options.exact {
            assert_eq!(outcome.exact, Some(value), "{context}");
        } else {
            assert!(outcome.upper - outcome.lower <= 2e-6 * value.to_double().abs().max(1.0), "{context}");
        }
    }
    assert!(solved >= 20, "only {solved} instances state an optimum");
}
