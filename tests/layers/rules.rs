//! The two rules on imports: they point down the list of layers, and they form no cycle.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use crate::imports::{Path, dependencies};

/// A module may use its own layer and those before it.
const LAYERS: &[&str] = &[
    "trusted::run",
    "trusted::number",
    "trusted::model",
    "trusted::format",
    "trusted::proof",
    "trusted::check",
    "trusted::rules",
    "trusted::ledger",
    "propose",
    "search",
    "tools",
    "solve",
    "good_lp",
    "cli",
];

/// The path and text of the module in `folder` and of all below it. Unit tests and the binary are left out.
pub fn sources(folder: &std::path::Path, module: &[String]) -> Vec<(Path, String)> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let file = entry.unwrap().path();
        let name = file.file_stem().unwrap().to_string_lossy().into_owned();
        let child = [module, std::slice::from_ref(&name)].concat();
        if file.is_dir() {
            found.extend(sources(&file, &child));
        } else if file.extension().is_some_and(|ending| ending == "rs") && name != "tests" && name != "main" {
            let path = if name == "mod" || name == "lib" { module.to_vec() } else { child };
            found.push((path, fs::read_to_string(&file).unwrap()));
        }
    }
    found
}

/// One sentence for each import that breaks a rule.
pub fn faults(sources: &[(Path, String)]) -> Vec<String> {
    let mut pairs = dependencies(sources);
    pairs.retain(|(user, _)| !user.is_empty());
    let mut faults: Vec<String> = pairs.iter().filter_map(wrong_way).collect();
    // Left in, one import that points the wrong way would put every import of its layer in a cycle.
    pairs.retain(|pair| wrong_way(pair).is_none());
    faults.extend(in_cycles(&pairs));
    faults
}

fn layer(module: &[String]) -> Option<usize> {
    let name = module.join("::") + "::";
    LAYERS.iter().position(|layer| name.starts_with(&format!("{layer}::")))
}

fn wrong_way((user, used): &(Path, Path)) -> Option<String> {
    let fault = match (layer(user), layer(used)) {
        (Some(user), Some(used)) if used <= user => return None,
        (Some(_), Some(_)) => "wrong way",
        _ => "in no layer",
    };
    Some(format!("{fault}: {} uses {}", user.join("::"), used.join("::")))
}

/// Each import is lifted to the two members of one folder that it joins: files, subfolders or the folder's own
/// `mod.rs`. So a cycle between folders is found even where their files form none.
fn in_cycles(pairs: &BTreeSet<(Path, Path)>) -> Vec<String> {
    let mut uses: BTreeMap<Member, BTreeSet<Member>> = BTreeMap::new();
    for (user, used) in pairs {
        let (from, to) = lifted(user, used);
        uses.entry(from).or_default().insert(to);
    }
    let is_in_cycle = |(user, used): &&(Path, Path)| {
        let (from, to) = lifted(user, used);
        reaches(&uses, to, from)
    };
    let describe = |(user, used): &(Path, Path)| format!("cycle: {} uses {}", user.join("::"), used.join("::"));
    pairs.iter().filter(is_in_cycle).map(describe).collect()
}

/// A folder, and the name of a module in it; no name stands for its `mod.rs`.
type Member<'a> = (&'a [String], Option<&'a String>);

fn lifted<'a>(user: &'a [String], used: &'a [String]) -> (Member<'a>, Member<'a>) {
    let depth = user.iter().zip(used).take_while(|(left, right)| left == right).count();
    let folder = &user[..depth];
    ((folder, user.get(depth)), (folder, used.get(depth)))
}

fn reaches<'a>(uses: &BTreeMap<Member<'a>, BTreeSet<Member<'a>>>, start: Member<'a>, goal: Member<'a>) -> bool {
    let (mut seen, mut waiting) = (BTreeSet::new(), vec![start]);
    while let Some(member) = waiting.pop() {
        if seen.insert(member) {
            waiting.extend(uses.get(&member).into_iter().flatten());
        }
    }
    seen.contains(&goal)
}
