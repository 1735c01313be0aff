//! The walk through an LP file, section by section.

use super::keywords::{Keyword, Section};
use super::lexer::Kind;
use super::reader::Reader;
use crate::trusted::format::context::Context;
use crate::trusted::format::error::{Fault, Quoted, refuse};
use crate::trusted::model::Model;

pub(in crate::trusted::format) fn read<'a>(text: &'a str, context: &'a mut Context) -> Result<Model, Fault> {
    let mut reader = Reader::new(text, context)?;
    reader.sections().map_err(|fault| fault.at(reader.token.line))?;
    reader.name_unlabelled_rows();
    reader.settle_bounds()?;
    Ok(reader.draft.finish())
}

impl Reader<'_> {
    fn sections(&mut self) -> Result<(), Fault> {
        self.objective()?;
        while self.section != Some(Section::End) {
            let line = self.token.line;
            let step = match self.keyword() {
                Some(keyword) => self.open(keyword),
                None => self.item(),
            };
            step.map_err(|fault| fault.at(line))?;
        }
        if self.token.kind != Kind::End {
            refuse!("there is more after `End`: {}", Quoted(self.token.text));
        }
        Ok(())
    }

    /// Passes the heading of a section.
    fn open(&mut self, keyword: &Keyword) -> Result<(), Fault> {
        if self.draft.find(self.token.text).is_some() && keyword.words.len() == 1 {
            refuse!("{} is both a variable and a keyword here: rename the variable", Quoted(self.token.text));
        }
        if matches!(self.section, Some(Section::List(_)))
            && keyword.words.iter().all(|word| self.draft.find(word).is_some())
        {
            refuse!("{} is both a list of variables and a keyword here: rename one", Quoted(&keyword.words.join(" ")));
        }
        for _ in keyword.words {
            self.advance()?;
        }
        self.accept(b':')?;
        match keyword.section {
            Section::Unsupported(name) => refuse!("the section {name} is not supported"),
            Section::LazyConstraints if self.at_level() => drop(self.advance()?),
            Section::Cuts => self.draft.context.warnings.note("user cuts are read as ordinary constraints"),
            _ => {}
        }
        self.section = Some(keyword.section);
        Ok(())
    }

    /// Whether a number ends the line of a heading.
    fn at_level(&self) -> bool {
        self.token.kind == Kind::Number && !self.token.starts_line && self.ahead.starts_line
    }

    /// One row, bound, variable or set.
    fn item(&mut self) -> Result<(), Fault> {
        match self.section {
            _ if self.token.kind == Kind::End => Err(self.token.instead_of("`End`")),
            Some(Section::Constraints | Section::LazyConstraints | Section::Cuts) => self.constraint(),
            Some(Section::Bounds) => self.bound(),
            Some(Section::Sets) => self.set(),
            Some(Section::List(list)) => self.listed(list),
            _ => Err(self.token.instead_of("+, - or a section such as `Subject To`")),
        }
    }
}
