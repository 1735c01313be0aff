//! AMPL's `.mod` with no sets or indexing: the format for a model typed by hand.

mod declarations;
mod expression;
mod lexer;

use rustc_hash::FxHashMap;

pub(super) use self::lexer::is_name_part;
use self::lexer::{Kind, Lexer, Token};
use super::error::{Fault, Quoted, Warnings, refuse};
use super::intervals::Intervals;
use super::limits::Substitutions;
use super::{Format, Parsed};
use crate::trusted::model::{Affine, Model, Sense};

/// What a name stands for.
enum Meaning {
    Variable(usize),
    /// A parameter or a defined variable.
    Value(Affine),
    /// A constraint or an objective.
    Row,
}

struct Reader<'a> {
    lexer: Lexer<'a>,
    token: Token<'a>,
    /// The token after `token`.
    ahead: Token<'a>,
    warnings: &'a mut Warnings,
    model: Model,
    names: FxHashMap<&'a str, Meaning>,
    substitutions: Substitutions,
    start: Vec<(usize, f64)>,
    /// `None` where intervals are refused.
    intervals: Option<&'a mut Intervals>,
    has_objective: bool,
    has_solve: bool,
}

/// Reads intervals too if there is a place for them.
pub(super) fn read<'a>(
    text: &'a str,
    intervals: Option<&'a mut Intervals>,
    warnings: &'a mut Warnings,
) -> Result<Parsed, Fault> {
    let mut lexer = Lexer::new(text);
    let mut reader = Reader {
        token: lexer.next()?,
        ahead: lexer.next()?,
        lexer,
        warnings,
        model: Model::default(),
        names: FxHashMap::default(),
        substitutions: Substitutions::for_file(text.len()),
        start: Vec::new(),
        intervals,
        has_objective: false,
        has_solve: false,
    };
    while reader.token.kind != Kind::End {
        let line = reader.token.line;
        reader.statement().map_err(|fault| fault.at(line))?;
    }
    if reader.model.variables.is_empty() && !reader.has_objective {
        refuse!("the file declares no variable and no objective: it may be truncated");
    }
    if !reader.has_objective {
        reader.warnings.note("there is no objective, so every feasible point is optimal");
    }
    Ok(Parsed { start: reader.start, ..Parsed::new(reader.model, Format::Mod) })
}

impl<'a> Reader<'a> {
    fn statement(&mut self) -> Result<(), Fault> {
        if self.accept(";")? {
            return Ok(());
        }
        let keyword = self.token.text.to_ascii_lowercase();
        let is_label = self.ahead.is(":") && super::lp::sense_of(&keyword).is_none();
        match keyword.as_str() {
            "solve" | "display" | "print" | "printf" | "option" | "expand" | "end" if !is_label => {
                return self.command();
            }
            _ if self.has_solve => refuse!("the model changes after `solve`, and scripts are not supported"),
            _ if is_label => self.constraint()?,
            "var" => self.advance().and_then(|_| self.variable())?,
            "param" => self.advance().and_then(|_| self.parameter())?,
            "let" => self.advance().and_then(|_| self.assignment())?,
            "minimize" => self.advance().and_then(|_| self.objective(Sense::Minimize))?,
            "maximize" => self.advance().and_then(|_| self.objective(Sense::Maximize))?,
            "s.t." => self.advance().and_then(|_| self.constraint())?,
            "subject" | "subj" => {
                self.advance()?;
                self.expect("to", "`to`")?;
                self.constraint()?;
            }
            "reset" | "model" if self.names.is_empty() && self.ahead.is(";") => drop(self.advance()?),
            "set" | "data" | "model" | "include" | "reset" | "fix" | "drop" | "check" | "function" | "for"
            | "suffix" => {
                refuse!("`{keyword}` is not supported: only scalar models are, so have AMPL write an .nl file")
            }
            _ => return Err(self.token.instead_of("var, param, minimize, maximize or `subject to`")),
        }
        self.expect(";", "an operator or `;`")
    }

    /// Passes a command that asks AMPL to do something, and leaves the model as it is.
    fn command(&mut self) -> Result<(), Fault> {
        let command = self.advance()?;
        if command.is("solve") || command.is("end") {
            self.has_solve = true;
            return self.expect(";", "`;`");
        }
        if command.is("option") && self.token.is("relax_integrality") {
            refuse!("the option relax_integrality is not supported");
        }
        self.warnings.about(command.text, "a command is no part of the model, and is not run");
        while !self.accept(";")? {
            // A missing `;` must not swallow a declaration.
            if ["", "var", "param", "minimize", "maximize", "subject", "s.t.", "<=", ">="].contains(&self.token.text) {
                return Err(self.token.instead_of("`;`"));
            }
            self.advance()?;
        }
        Ok(())
    }

    /// Moves on by one token, and returns the one passed.
    fn advance(&mut self) -> Result<Token<'a>, Fault> {
        let next = std::mem::replace(&mut self.ahead, self.lexer.next()?);
        Ok(std::mem::replace(&mut self.token, next))
    }

    /// Passes `text` if it comes next.
    fn accept(&mut self, text: &str) -> Result<bool, Fault> {
        let found = self.token.is(text);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    fn expect(&mut self, text: &str, expected: &str) -> Result<(), Fault> {
        if self.accept(text)? { Ok(()) } else { Err(self.token.instead_of(expected)) }
    }

    fn new_name(&mut self) -> Result<&'a str, Fault> {
        if self.token.kind != Kind::Name || self.token.is("infinity") {
            return Err(self.token.instead_of("a name"));
        }
        if self.names.contains_key(self.token.text) {
            refuse!("{} is declared twice", Quoted(self.token.text));
        }
        Ok(self.advance()?.text)
    }
}
