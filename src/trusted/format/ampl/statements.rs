//! The walk through a `.mod` file, statement by statement.

use super::commands::{is_passive_command, starts_statement};
use super::lexer::Kind;
use super::reader::Reader;
use crate::trusted::format::context::Context;
use crate::trusted::format::error::{Fault, refuse};
use crate::trusted::format::intervals::Intervals;
use crate::trusted::format::literal::sense_of;
use crate::trusted::format::{Format, Parsed};
use crate::trusted::model::Sense;

/// Reads intervals too if there is a place for them.
pub(in crate::trusted::format) fn read<'a>(
    text: &'a str,
    intervals: Option<&'a mut Intervals>,
    context: &'a mut Context,
) -> Result<Parsed, Fault> {
    let mut reader = Reader::new(text, intervals, context)?;
    while reader.token.kind != Kind::End {
        let line = reader.token.line;
        reader.statement().map_err(|fault| fault.at(line))?;
    }
    if reader.model.variables.is_empty() && !reader.has_objective {
        refuse!("the file declares no variable and no objective: it may be truncated");
    }
    if !reader.has_objective {
        reader.context.warnings.note("there is no objective, so every feasible point is optimal");
    }
    Ok(Parsed { start: reader.start, ..Parsed::new(reader.model, Format::Mod) })
}

impl Reader<'_> {
    fn statement(&mut self) -> Result<(), Fault> {
        if self.accept(";")? {
            return Ok(());
        }
        let keyword = self.token.text.to_ascii_lowercase();
        let is_label = self.ahead.is(":") && sense_of(&keyword).is_none();
        match keyword.as_str() {
            _ if is_passive_command(&keyword) && !is_label => return self.command(),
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
            _ if starts_statement(&keyword) => {
                refuse!(
                    "`{keyword}` is not supported: only a scalar model with no script is, so have AMPL write an .nl file"
                )
            }
            _ => return Err(self.token.instead_of("var, param, minimize, maximize or `subject to`")),
        }
        self.expect(";", "an operator or `;`")
    }
}
