//! The layout of `src/`: trusted code imports nothing from outside itself, and no modules import each other.

mod imports;
mod rules;

use imports::Path;
use rules::{faults, sources};

fn our_sources() -> Vec<(Path, String)> {
    sources(&std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[])
}

/// The faults of our source with a line added to each of the named modules.
fn faults_after(additions: &[(&str, &str)]) -> Vec<String> {
    let mut sources = our_sources();
    for (module, line) in additions {
        let (_, text) = sources.iter_mut().find(|(path, _)| path.join("::") == *module).unwrap();
        text.push_str(line);
    }
    faults(&sources)
}

#[track_caller]
fn assert_found(additions: &[(&str, &str)], fault: &str) {
    let found = faults_after(additions);
    assert!(found.iter().any(|line| line == fault), "{fault} is not among {found:#?}");
}

#[test]
fn imports_point_down_the_layers_and_form_no_cycle() {
    assert_eq!(faults_after(&[]), Vec::<String>::new());
}

#[test]
fn an_import_that_points_the_wrong_way_is_found_however_it_is_spelled() {
    for line in [
        "use crate::search::options::Options;",
        "use crate::{search::{self as engine}}; fn wrong(_: engine::Options) {}",
        "use super::super::super::search::*; fn wrong(_: Options) {}",
        "fn wrong(_: crate::Options) {}",
        "fn wrong() { println!(\"{:?}\", (crate::Options::default(), 1)); }",
    ] {
        assert_found(&[("trusted::rules::point", line)], "wrong way: trusted::rules::point uses search::options");
    }
}

#[test]
fn the_checker_may_not_use_the_rules_of_the_solver() {
    assert_found(
        &[("trusted::check::replay", "use crate::trusted::rules::ProvedPoint;")],
        "wrong way: trusted::check::replay uses trusted::rules::point",
    );
}

#[test]
fn a_cycle_between_files_is_found() {
    assert_found(&[("search::options", "use super::worker::Worker;")], "cycle: search::options uses search::worker");
}

#[test]
fn a_cycle_between_folders_is_found_though_their_files_form_none() {
    let additions = [
        ("propose::contract::shave", "use crate::propose::separate::slope::Second;"),
        ("propose::separate::slope", "pub struct Second;"),
        ("propose::separate::errors", "use crate::propose::contract::probe::First;"),
        ("propose::contract::probe", "pub struct First;"),
    ];
    assert_found(&additions, "cycle: propose::contract::shave uses propose::separate::slope");
}
