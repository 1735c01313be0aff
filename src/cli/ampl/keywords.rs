//! AMPL keywords. Each is a flag of `solve`: `time_limit=5` is `--time-limit 5`.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::Path;

use clap::{Arg, Args, Command, FromArgMatches};

use crate::cli::{Failure, solve};

/// What other AMPL solvers call the same things.
const SYNONYMS: [(&str, &str); 7] = [
    ("timelim", "time-limit"),
    ("timelimit", "time-limit"),
    ("maxtime", "time-limit"),
    ("nodelim", "node-limit"),
    ("nodelimit", "node-limit"),
    ("mipgap", "gap-rel"),
    ("mipgapabs", "gap-abs"),
];

fn command() -> Command {
    solve::Arguments::augment_args(Command::new("surebound"))
}

fn keywords(command: &Command) -> impl Iterator<Item = (&str, &Arg)> {
    let shown = command.get_arguments().filter(|flag| !flag.is_hide_set());
    shown.filter_map(|flag| Some((flag.get_long()?, flag))).filter(|(name, _)| *name != "json")
}

/// A line for each keyword, as `-=` prints.
pub fn list() -> String {
    let line = |(name, flag): (&str, &Arg)| {
        format!("{:20} {}\n", name.replace('-', "_"), flag.get_help().map(ToString::to_string).unwrap_or_default())
    };
    keywords(&command()).map(line).collect()
}

/// Splits at white space outside quotes, and drops the quotes.
pub fn split(text: &str) -> Vec<String> {
    let (mut words, mut word, mut quote) = (Vec::new(), String::new(), None);
    for letter in text.chars() {
        match (quote, letter) {
            (None, '"' | '\'') => quote = Some(letter),
            (Some(open), _) if letter == open => quote = None,
            (None, _) if letter.is_whitespace() => words.push(std::mem::take(&mut word)),
            _ => word.push(letter),
        }
    }
    words.into_iter().chain([word]).filter(|word| !word.is_empty()).collect()
}

/// Reads `key=value`, `key value` and `key = value`; a switch may stand alone. The last mention of a key wins.
pub fn to_arguments(model: &Path, phrases: &[String]) -> Result<solve::Arguments, Failure> {
    let command = command();
    let mut flags = BTreeMap::new();
    let mut phrases = phrases.iter().map(String::as_str).filter(|phrase| *phrase != "=").peekable();
    while let Some(phrase) = phrases.next() {
        let (key, value) = phrase.split_once('=').unwrap_or((phrase, ""));
        let name = key.to_ascii_lowercase().replace('_', "-");
        let name = SYNONYMS.iter().find(|synonym| synonym.0 == name).map_or(name.as_str(), |synonym| synonym.1);
        let flag = keywords(&command).find(|keyword| keyword.0 == name);
        let is_switch = flag.is_some_and(|(_, flag)| !flag.get_action().takes_values());
        let value = match value {
            "" => {
                phrases.next_if(|next| !is_switch || truth(next).is_some()).unwrap_or(if is_switch { "1" } else { "" })
            }
            given => given,
        };
        match (name, flag) {
            ("wantsol", _) => None,
            ("outlev", _) => flags.insert("quiet", (value == "0").then(|| "--quiet".into())),
            (_, Some((name, flag))) => flags.insert(name, spell(name, flag, value)?),
            _ => return Err(Failure::input(format_args!("unknown option `{key}`; `surebound -=` lists them"))),
        };
    }
    let flags = flags.into_values().flatten().map(OsString::from);
    let words = ["surebound".into()].into_iter().chain(flags).chain(["--".into(), model.into()]);
    let parsed =
        command.clone().try_get_matches_from(words).and_then(|found| solve::Arguments::from_arg_matches(&found));
    parsed.map_err(|error| Failure::input(error.to_string().lines().next().unwrap_or("").trim_start_matches("error: ")))
}

/// The flag as the command line spells it; nothing for a switch that is off.
fn spell(name: &str, flag: &Arg, value: &str) -> Result<Option<String>, Failure> {
    let is_on_off = flag.get_possible_values().iter().any(|possible| possible.get_name() == "on");
    match (flag.get_action().takes_values(), truth(value)) {
        (true, Some(on)) if is_on_off => Ok(Some(format!("--{name}={}", if on { "on" } else { "off" }))),
        (true, _) => Ok(Some(format!("--{name}={value}"))),
        (false, Some(on)) => Ok(on.then(|| format!("--{name}"))),
        (false, None) => Err(Failure::input(format_args!("option `{name}` takes 0 or 1, not `{value}`"))),
    }
}

fn truth(word: &str) -> Option<bool> {
    match word.to_ascii_lowercase().as_str() {
        "1" | "on" | "true" | "yes" => Some(true),
        "0" | "off" | "false" | "no" => Some(false),
        _ => None,
    }
}
