//! The state of the LP reader, and its steps over single tokens.

use rustc_hash::{FxHashMap, FxHashSet};

use super::keywords::{KEYWORDS, Keyword, Section};
use super::lexer::{Kind, Lexer, Token};
use super::names::{looks_like_arithmetic, open_brackets};
use crate::trusted::format::context::Context;
use crate::trusted::format::draft::Draft;
use crate::trusted::format::error::{Fault, Quoted};
use crate::trusted::format::literal::spells_infinity;
use crate::trusted::number::Rational;

pub(super) struct Reader<'a> {
    pub draft: Draft<'a>,
    pub lexer: Lexer<'a>,
    pub token: Token<'a>,
    /// The token after `token`.
    pub ahead: Token<'a>,
    /// `None` in the objective.
    pub section: Option<Section>,
    pub labels: FxHashSet<&'a str>,
    pub binaries: Vec<usize>,
    /// The variables listed under `Integers`.
    pub integers: Vec<usize>,
    /// The least nonzero value of each semi-continuous variable for which a list states one, as Xpress does.
    pub thresholds: FxHashMap<usize, Rational>,
    /// Whether some variable's name opens or closes a bracket alone.
    pub has_unbalanced_name: bool,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str, context: &'a mut Context) -> Result<Self, Fault> {
        let mut lexer = Lexer::new(text);
        Ok(Self {
            draft: Draft::new(context),
            token: lexer.next()?,
            ahead: lexer.next()?,
            lexer,
            section: None,
            labels: FxHashSet::default(),
            binaries: Vec::new(),
            integers: Vec::new(),
            thresholds: FxHashMap::default(),
            has_unbalanced_name: false,
        })
    }

    /// The keyword that opens a section here, if one does.
    pub fn keyword(&self) -> Option<&'static Keyword> {
        if self.token.kind != Kind::Name {
            return None;
        }
        let is_variable = || self.draft.find(self.token.text).is_some();
        // Within a line of a list, a word that names no variable can only be a keyword.
        let may_stand_here =
            self.token.starts_line || (matches!(self.section, Some(Section::List(_))) && !is_variable());
        let is_used_as_name = !self.ahead.starts_line
            && (matches!(self.ahead.kind, Kind::Compare(_) | Kind::Symbol(b':')) || self.ahead.is_word("free"));
        if !may_stand_here || is_used_as_name {
            return None;
        }
        let keyword = KEYWORDS.iter().find(|keyword| self.is_at(keyword.words))?;
        (!keyword.is_rare || (!is_variable() && self.has_place_for(keyword.section))).then_some(keyword)
    }

    /// Whether `words` come next, on one line.
    fn is_at(&self, words: &[&str]) -> bool {
        let continues_with = |token: Token, word: &str| !token.starts_line && token.text.eq_ignore_ascii_case(word);
        self.token.is_word(words[0])
            && words.get(1).is_none_or(|word| continues_with(self.ahead, word))
            && words.get(2).is_none_or(|word| self.lexer.clone().next().is_ok_and(|third| continues_with(third, word)))
    }

    /// Whether a rare word here opens `section`, and is not the first mention of a variable.
    fn has_place_for(&self, section: Section) -> bool {
        match section {
            Section::Constraints => self.section.is_none() && self.ahead.starts_line,
            _ => self.section.is_some() && matches!(self.ahead.kind, Kind::Name | Kind::End),
        }
    }

    /// Moves on by one token, and returns the one passed.
    pub fn advance(&mut self) -> Result<Token<'a>, Fault> {
        let next = std::mem::replace(&mut self.ahead, self.lexer.next()?);
        Ok(std::mem::replace(&mut self.token, next))
    }

    /// Passes `symbol` if it comes next.
    pub fn accept(&mut self, symbol: u8) -> Result<bool, Fault> {
        let found = self.token.kind == Kind::Symbol(symbol);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    pub fn expect(&mut self, kind: Kind, what: &str) -> Result<Token<'a>, Fault> {
        if self.token.kind == kind { self.advance() } else { Err(self.token.instead_of(what)) }
    }

    pub fn at_label(&self) -> bool {
        matches!(self.token.kind, Kind::Name | Kind::Number) && self.ahead.kind == Kind::Symbol(b':')
    }

    /// Passes `name:` if it comes next.
    pub fn label(&mut self) -> Result<Option<&'a str>, Fault> {
        if !self.at_label() {
            return Ok(None);
        }
        let name = self.advance()?.text;
        self.advance()?;
        Ok(Some(name))
    }

    pub fn variable(&mut self) -> Result<usize, Fault> {
        let name = self.expect(Kind::Name, "a variable")?;
        if name.text.ends_with(';') {
            return Err(name.instead_of("a variable"));
        }
        if spells_infinity(name.text) || name.is_word("nan") {
            let cause = format!("{} cannot be a coefficient or a variable", Quoted(name.text));
            return Err(Fault::from(cause).at(name.line));
        }
        let known = self.draft.stated.len();
        let variable = self.draft.variable(name.text);
        if variable == known && looks_like_arithmetic(name.text) {
            self.has_unbalanced_name |= open_brackets(name.text) != 0;
            self.warn(name.text, "a name looks like arithmetic, but is read as one variable of its own");
        }
        Ok(variable)
    }

    pub fn warn(&mut self, name: &str, rule: &'static str) {
        self.draft.context.warnings.about(name, rule);
    }
}
