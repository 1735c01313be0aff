//! Like variables are put in order only where the model cannot tell them apart.

use surebound::Status;
use surebound::trusted::rules::reduction::{Reduced, Symmetry};
use surebound::trusted::run::Stop;

use crate::everyday::assert_near;
use crate::{model, options};

fn is_proved(text: &str, symmetry: Symmetry) -> bool {
    Reduced::ordered(&model(&format!("var x; var y; var z; var w; {text}")), &[symmetry], &Stop::default()).is_some()
}

#[test]
fn a_symmetry_must_keep_values_domains_and_bounds() {
    let swap = || Symmetry::Swap(vec![(0, 1)]);
    assert!(is_proved("minimize f: x*y + (x - y)^2; s.t. a: exp(x) <= z; s.t. b: z >= exp(y);", swap()));
    assert!(is_proved("minimize f: (x - y)^2 + (z - w)^2 + x*z + y*w;", Symmetry::Swap(vec![(0, 1), (2, 3)])));
    assert!(is_proved("minimize f: x^2 + x*y + z;", Symmetry::Flip(vec![0, 1])));
    let lopsided = [
        "minimize f: x^2 + y^2 + 1e-30*x;",
        "minimize f: x*y + 0*log(x);",
        "minimize f: x*y; s.t. a: x <= 1; s.t. b: y >= 1;",
        "minimize f: (x - y)^3;",
        "minimize f: x*z + y*w;",
    ];
    for text in lopsided {
        assert!(!is_proved(text, swap()) && !is_proved(text, Symmetry::Flip(vec![0])), "{text}");
    }
    let unlike = "var n integer; var p >= -1, <= 2; minimize f: x^2 + y^2 + n^2 + p^2;";
    for pairs in [vec![(0, 4)], vec![(0, 5)], vec![(0, 6)], vec![(0, 0)], vec![(0, 1), (1, 0)]] {
        assert!(!is_proved(unlike, Symmetry::Swap(pairs.clone())), "{pairs:?}");
    }
    assert!(!is_proved(unlike, Symmetry::Flip(vec![5])));
}

#[test]
fn orders_and_signs_together_keep_an_optimum() {
    assert_near("var x >= -2, <= 2; var y >= -2, <= 2; minimize f: x*y + (x^2 - 1)^2/8 + (y^2 - 1)^2/8;", -2.0);
    assert_near("var x; var y; var z; minimize f: x^4 + y^4 + z^4 - 4*x*y*z;", -1.0);
}

#[test]
fn three_discs_in_a_disc_are_packed_with_few_nodes() {
    let mut text: String = (0..3).map(|i| format!("var x{i} >= -1, <= 1; var y{i} >= -1, <= 1;")).collect();
    text += "var r >= 0, <= 0.5; maximize f: r;";
    for i in 0..3 {
        let j = (i + 1) % 3;
        text += &format!("s.t. inside{i}: x{i}^2 + y{i}^2 <= (1 - r)^2;");
        text += &format!("s.t. apart{i}: (x{i} - x{j})^2 + (y{i} - y{j})^2 >= 4*r^2;");
    }
    assert_near(&text, 2.0 * 3f64.sqrt() - 3.0);
    let mut unordered = options();
    (unordered.presolve, unordered.node_limit) = (false, Some(2 * model(&text).solve(&options()).unwrap().nodes));
    assert_eq!(model(&text).solve(&unordered).unwrap().status, Status::Limit);
}

#[test]
fn a_start_that_is_out_of_order_still_counts() {
    let mut started = options();
    (started.start, started.heuristics, started.node_limit) = (Some(vec![-1.0, 2.0]), false, Some(0));
    let outcome = model("var x; var y; minimize f: x^4 + y^4 - 9*x^2*y^2/5;").solve(&started).unwrap();
    assert!(outcome.status == Status::Limit && outcome.upper < 9.81, "{outcome:?}");
}
