//! Certificates that jump between the ends of long chains of nodes, where the checker takes short cuts.

use surebound::{Model, Status};

use crate::{assert_rejected, check, model};

const DEPTH: usize = 1000;
/// The names of the last nodes of the two chains.
const LEFT: usize = DEPTH;
const RIGHT: usize = 2 * DEPTH;

fn stated() -> Model {
    model(
        "var x >= 0, <= 2000; var y >= 0, <= 2000; var z >= 0; minimize f: x;
        subject to c: z >= x; subject to d: x <= 500 + y;",
    )
}

/// Node `k` has `x ≥ k`, and node `DEPTH + k` has `y ≥ k`, for `k` up to `DEPTH`. Both ends are visited before `steps`.
fn certificate(steps: &str) -> String {
    let mut text = "surebound-certificate 1; objective; constraint 1 0; constraint 2 1".to_owned();
    for column in [0, 1] {
        for level in 1..=DEPTH {
            let name = column * DEPTH + level;
            text += &format!("; node {name} {} {column} {level} up", if level == 1 { 0 } else { name - 1 });
        }
    }
    format!("{text}; at {LEFT}; at {RIGHT}; {steps}; end\n").replace("; ", "\n")
}

#[test]
fn a_node_has_its_own_box_after_any_jump() {
    let rng = &mut fastrand::Rng::with_seed(0);
    let levels: Vec<_> = (0..60).map(|_| rng.usize(1..=DEPTH)).collect();
    let visit = |level: &usize| format!("at {}; sum 0 : 1>={level}; at {level}; sum 0 : 0>={level}", DEPTH + level);
    let visits = levels.iter().map(visit).collect::<Vec<_>>().join("; ");
    check(&stated(), certificate(&visits)).unwrap();
    for level in levels {
        for wrong in [format!("at {level}; sum 0 : 0>={}", level + 1), format!("at {level}; sum 0 : 1>=1")] {
            assert_rejected(&stated(), &certificate(&format!("{visits}; {wrong}")), "does not follow");
        }
    }
}

#[test]
fn what_an_ancestor_learns_later_holds_under_it_and_nowhere_else() {
    let learn = format!("at 300; sum 0 1*1 : 2>=300; at {RIGHT}");
    check(&stated(), certificate(&format!("{learn}; at {LEFT}; sum 0 : 2>=300"))).unwrap();
    for elsewhere in [299, RIGHT] {
        let steps = format!("{learn}; at {LEFT}; at {elsewhere}; sum 0 : 2>=300");
        assert_rejected(&stated(), &certificate(&steps), "does not follow");
    }
}

#[test]
fn a_node_keeps_the_tightest_of_many_ends() {
    let ends: String = (1..=200).map(|end| format!(" 2>={end}")).collect();
    let steps = format!("at 300; sum 0 1*1 :{ends}; at {RIGHT}; at 300; sum 0 : 0>=300 2>=200");
    check(&stated(), certificate(&steps)).unwrap();
    assert_rejected(&stated(), &certificate(&format!("{steps} 2>=201")), "does not follow");
}

#[test]
fn a_row_holds_far_under_its_node_and_nowhere_else() {
    let steps = |node: usize| {
        certificate(&format!("at 300; row 3 300 2*1 : : sum 1*1; at {RIGHT}; at {node}; sum 0 3*1 : 2>=300"))
    };
    for under in [300, 301, 777, LEFT] {
        check(&stated(), steps(under)).unwrap();
    }
    for elsewhere in [299, DEPTH + 300, RIGHT] {
        assert_rejected(&stated(), &steps(elsewhere), "does not apply");
    }
}

#[test]
fn a_node_is_void_once_one_far_above_it_is() {
    let by_a_step = format!("cutoff 299.5; at 300; sum 1 : empty; at {RIGHT}");
    let by_the_top = "cutoff 299.5; at 0; sum 1 : 0<=299.5";
    for voided in [&by_a_step, by_the_top] {
        let steps = format!("{voided}; at {LEFT}; sum 0 : empty; at 300; sum 0 : empty; at {RIGHT}");
        check(&stated(), certificate(&steps)).unwrap();
        assert_rejected(&stated(), &certificate(&format!("{steps}; at 299; sum 0 : empty")), "too weak");
    }
}

/// Maximizes `x`: the side of each split that leaves the chain has its own bound, and the last node the weakest.
#[test]
fn a_bound_reaches_the_top_whether_or_not_its_node_is_forgotten() {
    let stated = model("var x >= 0, <= 2000; maximize f: x;");
    let mut chain = "surebound-certificate 1\nobjective\n".to_owned();
    for level in 1..=DEPTH {
        let (parent, leaf) = (level - 1, DEPTH + level);
        chain += &format!("node {level} {parent} 0 {level} up\nnode {leaf} {parent} 0 {level} down\n");
        chain += &format!("at {leaf}\nsum 1 : least -{level}\n");
    }
    let names: String = (1..=2 * DEPTH).map(|name| format!(" {name}")).collect();
    let last = format!("at {DEPTH}\nsum 1 : least -2500\nclaim limit -inf 2500 0 0\nsum 1 : least -2000\n");
    for ending in ["end\n".to_owned(), format!("at 0\nforget nodes{names}\nend\n")] {
        let checked = check(&stated, format!("{chain}{last}{ending}")).unwrap();
        assert_eq!((checked.status, checked.upper), (Status::Limit, 2000.0));
        assert_eq!(check(&stated, format!("{chain}{ending}")).unwrap().upper, f64::INFINITY);
    }
}
