//! The LP format of CPLEX.

mod declarations;
mod lexer;
mod rows;

use rustc_hash::FxHashSet;

use self::lexer::{Kind, Lexer, Token};
use super::draft::Draft;
use super::error::{Fault, Quoted, Warnings, refuse};
use crate::trusted::model::{Model, Sense};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Section {
    Constraints,
    Bounds,
    Integers,
    Binaries,
    Semicontinuous,
    Sets,
    End,
    Unsupported(&'static str),
}

/// The words that open each section. The first match counts.
const KEYWORDS: [(&[&str], Section); 28] = [
    (&["subject", "to"], Section::Constraints),
    (&["such", "that"], Section::Constraints),
    (&["lazy", "constraints"], Section::Constraints),
    (&["st"], Section::Constraints),
    (&["st."], Section::Constraints),
    (&["s.t."], Section::Constraints),
    (&["bounds"], Section::Bounds),
    (&["bound"], Section::Bounds),
    (&["general", "constraints"], Section::Unsupported("General Constraints")),
    (&["generals"], Section::Integers),
    (&["general"], Section::Integers),
    (&["gen"], Section::Integers),
    (&["integers"], Section::Integers),
    (&["integer"], Section::Integers),
    (&["binaries"], Section::Binaries),
    (&["binary"], Section::Binaries),
    (&["bin"], Section::Binaries),
    (&["semi", "-", "continuous"], Section::Semicontinuous),
    (&["semi", "-", "integer"], Section::Unsupported("Semi-Integer")),
    (&["semis"], Section::Semicontinuous),
    (&["semi"], Section::Semicontinuous),
    (&["sos"], Section::Sets),
    (&["end"], Section::End),
    (&["user", "cuts"], Section::Unsupported("User Cuts")),
    (&["pwlobj"], Section::Unsupported("PWLObj")),
    (&["pwl"], Section::Unsupported("PWL")),
    (&["gencons"], Section::Unsupported("GenCons")),
    (&["scenario"], Section::Unsupported("Scenario")),
];

/// The sense that a lower-case `word` spells.
pub(super) fn sense_of(word: &str) -> Option<Sense> {
    match word {
        "min" | "minimize" | "minimise" | "minimum" => Some(Sense::Minimize),
        "max" | "maximize" | "maximise" | "maximum" => Some(Sense::Maximize),
        _ => None,
    }
}

/// Whether a reader might take `name` for a keyword.
pub(super) fn is_reserved(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    ["free", "inf", "infinity", "nan"].contains(&name.as_str())
        || sense_of(&name).is_some()
        || KEYWORDS.iter().any(|(words, _)| words[0] == name)
}

struct Reader<'a> {
    draft: Draft<'a>,
    lexer: Lexer<'a>,
    token: Token<'a>,
    /// The token after `token`.
    ahead: Token<'a>,
    labels: FxHashSet<&'a str>,
    binaries: Vec<usize>,
}

pub(super) fn read<'a>(text: &'a str, warnings: &'a mut Warnings) -> Result<Model, Fault> {
    let mut lexer = Lexer::new(text);
    let (token, ahead) = (lexer.next()?, lexer.next()?);
    let draft = Draft::new(warnings);
    let mut reader = Reader { draft, lexer, token, ahead, labels: FxHashSet::default(), binaries: Vec::new() };
    reader.sections().map_err(|fault| fault.at(reader.token.line))?;
    reader.name_unlabelled_rows();
    reader.settle_bounds();
    Ok(reader.draft.finish())
}

impl<'a> Reader<'a> {
    fn sections(&mut self) -> Result<(), Fault> {
        self.objective()?;
        let mut section = None;
        loop {
            if section == Some(Section::End) && self.token.kind != Kind::End {
                refuse!("there is more after `End`: {}", Quoted(self.token.text));
            }
            if let Some((opened, words)) = self.keyword() {
                if self.draft.find(self.token.text).is_some() {
                    refuse!("{} is both a variable and a keyword here: rename the variable", Quoted(self.token.text));
                }
                if let Section::Unsupported(name) = opened {
                    refuse!("the section {name} is not supported");
                }
                (0..words).try_for_each(|_| self.advance().map(drop))?;
                section = Some(opened);
                continue;
            }
            let line = self.token.line;
            let item = match (section, self.token.kind) {
                (Some(Section::End), Kind::End) => return Ok(()),
                (_, Kind::End) => Err(self.token.instead_of("`End`")),
                (Some(Section::Constraints), _) => self.constraint(),
                (Some(Section::Bounds), _) => self.bound(),
                (Some(Section::Sets), _) => self.set(),
                (Some(list @ (Section::Integers | Section::Binaries | Section::Semicontinuous)), _) => {
                    self.listed(list)
                }
                _ => Err(self.token.instead_of("+, - or a section such as `Subject To`")),
            };
            item.map_err(|fault| fault.at(line))?;
        }
    }

    /// The section that opens here, and how many tokens say so. A keyword starts a line.
    fn keyword(&self) -> Option<(Section, usize)> {
        let used_as_name = !self.ahead.starts_line
            && (matches!(self.ahead.kind, Kind::Compare(_) | Kind::Symbol(b':')) || self.ahead.is_word("free"));
        if !self.token.starts_line || self.token.kind != Kind::Name || used_as_name {
            return None;
        }
        let is_here = |words: &[&str]| {
            let third = |word: &&str| self.lexer.clone().next().is_ok_and(|token| token.is_word(word));
            self.token.is_word(words[0])
                && words.get(1).is_none_or(|word| !self.ahead.starts_line && self.ahead.text.eq_ignore_ascii_case(word))
                && words.get(2).is_none_or(third)
        };
        KEYWORDS.iter().find(|(words, _)| is_here(words)).map(|(words, section)| (*section, words.len()))
    }

    /// Moves on by one token, and returns the one passed.
    fn advance(&mut self) -> Result<Token<'a>, Fault> {
        let next = std::mem::replace(&mut self.ahead, self.lexer.next()?);
        Ok(std::mem::replace(&mut self.token, next))
    }

    /// Passes `symbol` if it comes next.
    fn accept(&mut self, symbol: u8) -> Result<bool, Fault> {
        let found = self.token.kind == Kind::Symbol(symbol);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    fn expect(&mut self, kind: Kind, what: &str) -> Result<Token<'a>, Fault> {
        if self.token.kind == kind { self.advance() } else { Err(self.token.instead_of(what)) }
    }

    fn at_label(&self) -> bool {
        matches!(self.token.kind, Kind::Name | Kind::Number) && self.ahead.kind == Kind::Symbol(b':')
    }

    /// Passes `name:` if it comes next.
    fn label(&mut self) -> Result<Option<&'a str>, Fault> {
        if !self.at_label() {
            return Ok(None);
        }
        let name = self.advance()?.text;
        self.advance()?;
        Ok(Some(name))
    }

    fn variable(&mut self) -> Result<usize, Fault> {
        let name = self.expect(Kind::Name, "a variable")?;
        if name.text.ends_with(';') {
            return Err(name.instead_of("a variable"));
        }
        if super::literal::spells_infinity(name.text) || name.is_word("nan") {
            return Err(
                Fault::from(format!("{} cannot be a coefficient or a variable", Quoted(name.text))).at(name.line)
            );
        }
        Ok(self.draft.variable(name.text))
    }
}
