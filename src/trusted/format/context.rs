//! What every reader carries through a file: its warnings, its limits, and the rules for huge bounds.

use super::ReadOptions;
use super::error::{Fault, Warnings};
use super::functions::{Functions, Spelling};
use super::limits::Allowance;
use super::literal::{self, End, is_conventionally_infinite};
use crate::trusted::model::Range;
use crate::trusted::number::{Rational, RationalExt, Replacements};

/// From this size on, CPLEX, HiGHS, SCIP and Xpress take a bound for infinite.
const INFINITE_ELSEWHERE: f64 = 1e20;

pub(super) struct Context {
    pub warnings: Warnings,
    pub allowance: Allowance,
    pub functions: Functions,
    /// What was read as a fraction, if the user asks for that.
    pub replacements: Option<Replacements>,
    /// The size that the user says stands for infinity.
    infinity: Option<f64>,
}

impl Context {
    pub fn new(file_size: usize, options: &ReadOptions, spelling: Spelling) -> Self {
        Self {
            warnings: Warnings::default(),
            allowance: Allowance::for_file(file_size),
            functions: Functions::new(spelling),
            replacements: options.fractions.then(Replacements::default),
            infinity: options.infinity,
        }
    }

    /// The rational that `text` spells.
    pub fn number(&mut self, text: &str) -> Result<Rational, Fault> {
        self.accept(literal::number(text)?, Some(text))
    }

    /// The bound or side that `text` spells.
    pub fn end(&mut self, text: &str) -> Result<End, Fault> {
        End::parse(text)?.try_map(|value| self.accept(value, Some(text)))
    }

    /// What the model gets for `value`, which the file has as `literal`, or else as a double.
    pub fn accept(&mut self, value: Rational, literal: Option<&str>) -> Result<Rational, Fault> {
        let value = self.allowance.keep(value)?;
        Ok(match (&mut self.replacements, literal) {
            (None, _) => value,
            (Some(replacements), Some(text)) => replacements.read_literal(text, value),
            (Some(replacements), None) => replacements.read_double(value),
        })
    }

    /// What `end` means as a bound or side of `owner` in an MPS or LP file.
    pub fn by_convention(&mut self, end: End, owner: &str) -> End {
        let reaches_infinity = |value: &Rational| self.infinity.is_none_or(|size| value.to_double().abs() >= size);
        match end {
            End::Finite(value) if is_conventionally_infinite(&value) && reaches_infinity(&value) => {
                self.warnings.about(owner, "a bound or side of 1e30 or more is read as infinite");
                End::infinite(value.is_negative())
            }
            end => end,
        }
    }

    /// The bounds or sides of `owner`, less those that the user says are infinite. An equality stays as it is.
    pub fn open_huge_ends(&mut self, range: Range, owner: &str) -> Range {
        if range.as_point().is_some() {
            return range;
        }
        Range {
            lower: range.lower.filter(|lower| !self.stands_for_infinity(-lower.to_double(), owner)),
            upper: range.upper.filter(|upper| !self.stands_for_infinity(upper.to_double(), owner)),
        }
    }

    /// Whether a bound of `owner` that lies `distance` outward from zero is no bound.
    pub fn stands_for_infinity(&mut self, distance: f64, owner: &str) -> bool {
        if distance < self.infinity.unwrap_or(INFINITE_ELSEWHERE) {
            return false;
        }
        let rule = match self.infinity {
            Some(_) => "a bound or side that reaches the size given for infinity is read as infinite",
            None => "a bound or side of 1e20 or more is read as finite; if it means none, give --infinity 1e20",
        };
        self.warnings.about(owner, rule);
        self.infinity.is_some()
    }
}
