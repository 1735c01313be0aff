//! The values that a file has given so far, matched to the variables of the model.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::statement::Answer;
use crate::trusted::format::error::{Fault, Quoted, Warnings, refuse};
use crate::trusted::format::limits::Allowance;
use crate::trusted::format::literal;
use crate::trusted::model::Model;
use crate::trusted::number::text::parse_rational;
use crate::trusted::number::{Rational, parse_decimal};

/// How the variables start that SCIP and Gurobi add to a model as they read it.
const SOLVERS_OWN: [&str; 6] = ["quadobjvar", "qmatrixvar", "nlobjvar", "objconst", "indslack_", "MPS_Rg"];
const LONGEST_STATUS: usize = 100;

pub struct Listing<'a> {
    pub model: &'a Model,
    pub warnings: Warnings,
    pub solver: Option<&'static str>,
    /// Whether the format leaves out zeros.
    pub is_sparse: bool,
    status: Option<String>,
    objective: Option<Rational>,
    values: Vec<Option<Rational>>,
    index: FxHashMap<Cow<'a, str>, usize>,
    /// The first name that is neither the model's nor a solver's own.
    stranger: Option<String>,
    allowance: Allowance,
}

impl<'a> Listing<'a> {
    pub fn new(model: &'a Model, file_size: usize) -> Self {
        let names = || model.variables.iter().map(|variable| variable.name.as_str()).zip(0..);
        // Solvers respell the blanks that fixed MPS allows in a name. A real name comes later, and wins.
        let respelled = names()
            .filter(|(name, _)| name.contains(' '))
            .flat_map(|(name, at)| ["_", ""].map(|blank| (Cow::Owned(name.replace(' ', blank)), at)));
        Self {
            model,
            warnings: Warnings::default(),
            solver: None,
            is_sparse: false,
            status: None,
            objective: None,
            values: vec![None; model.variables.len()],
            index: respelled.chain(names().map(|(name, at)| (Cow::Borrowed(name), at))).collect(),
            stranger: None,
            allowance: Allowance::for_file(file_size),
        }
    }

    pub fn state_status(&mut self, words: &str) {
        let shown: String = words.trim().chars().filter(|c| !c.is_control()).take(LONGEST_STATUS).collect();
        self.status = Some(shown).filter(|shown| !shown.is_empty());
    }

    /// An objective that is no finite number is passed over, since nothing rests on it.
    pub fn state_objective(&mut self, number: &str) {
        self.objective = parse_decimal(number.trim()).ok();
    }

    pub fn has_variable(&self, name: &str) -> bool {
        self.index.contains_key(name)
    }

    /// Gives the variable `name` the value that `number` spells.
    pub fn give(&mut self, name: &str, number: &str) -> Result<(), Fault> {
        let value = self.number(number).map_err(|fault| fault.about("the value of", name))?;
        match self.index.get(name) {
            Some(&at) if self.values[at].is_some() => refuse!("{} is given twice", Quoted(name)),
            Some(&at) => self.values[at] = Some(value),
            None => {
                self.warnings.about(name, "a value for a name that is not in the model is passed over");
                if !SOLVERS_OWN.iter().any(|start| name.starts_with(start)) {
                    self.stranger.get_or_insert_with(|| name.to_owned());
                }
            }
        }
        Ok(())
    }

    /// Gives every variable its value, in the model's order.
    pub fn give_all(&mut self, values: Vec<Rational>) -> Result<(), Fault> {
        if values.len() != self.values.len() {
            refuse!("it has {} values, and the model has {} variables", values.len(), self.values.len());
        }
        self.values = values.into_iter().map(Some).collect();
        Ok(())
    }

    pub fn number(&mut self, text: &str) -> Result<Rational, Fault> {
        self.allowance.reduce_fraction(text)?;
        self.allowance.keep(parse_rational(text).or_else(|_| literal::number(text))?)
    }

    /// The fault of a file in which the solver says that it has no point.
    pub fn no_point(&self) -> Fault {
        let status = self.status.as_ref().map(|status| format!(": its status is {}", Quoted(status)));
        format!(
            "the file holds no point{}; `surebound solve` can tell if the model has one",
            status.unwrap_or_default()
        )
        .into()
    }

    pub fn finish(mut self, file: &str) -> Result<Answer, Fault> {
        let missing = self.model.variables.iter().zip(&self.values).filter(|(_, value)| value.is_none());
        for (variable, _) in missing {
            // The stranger may be this variable under another name, so 0 would be a guess.
            if let Some(name) = &self.stranger {
                refuse!("the model has no variable {}; is this the answer to another model?", Quoted(name));
            }
            if !self.is_sparse {
                self.warnings.about(&variable.name, "a variable that is left out is taken as 0");
            }
        }
        let Self { values, solver, status, objective, warnings, .. } = self;
        let values = values.into_iter().map(Option::unwrap_or_default).collect();
        Ok(Answer { values, solver, status, objective, warnings: warnings.into_messages(file) })
    }
}

/// Each line that is not blank, trimmed, with its number.
pub fn numbered_lines(text: &str) -> impl Iterator<Item = (&str, usize)> {
    text.lines().map(str::trim).zip(1..).filter(|(line, _)| !line.is_empty())
}

/// The last word of `line` and what is before it, since a name may hold blanks.
pub fn split_last(line: &str) -> Result<(&str, &str), Fault> {
    match line.trim_end().rsplit_once([' ', '\t']) {
        Some((rest, last)) => Ok((rest.trim_end(), last)),
        None => refuse!("expected a name and a value, found {}", Quoted(line)),
    }
}

pub fn cut_short() -> Fault {
    "the file ends before its last value".into()
}
