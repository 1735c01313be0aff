//! The state of the `.mod` reader, and its steps over single tokens.

use rustc_hash::FxHashMap;

use super::lexer::{Kind, Lexer, Token};
use crate::trusted::format::context::Context;
use crate::trusted::format::error::{Fault, Quoted, refuse};
use crate::trusted::format::intervals::Intervals;
use crate::trusted::model::{Affine, Model};

/// What a name stands for.
pub(super) enum Meaning {
    Variable(usize),
    /// A parameter or a defined variable.
    Value(Affine),
    /// A constraint or an objective.
    Row,
}

pub(super) struct Reader<'a> {
    lexer: Lexer<'a>,
    pub token: Token<'a>,
    /// The token after `token`.
    pub ahead: Token<'a>,
    pub context: &'a mut Context,
    pub model: Model,
    pub names: FxHashMap<&'a str, Meaning>,
    pub start: Vec<(usize, f64)>,
    /// `None` where intervals are refused.
    pub intervals: Option<&'a mut Intervals>,
    pub has_objective: bool,
    pub has_solve: bool,
    /// How many conditions and piecewise-linear terms are open.
    pub choice_depth: usize,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str, intervals: Option<&'a mut Intervals>, context: &'a mut Context) -> Result<Self, Fault> {
        let mut lexer = Lexer::new(text);
        Ok(Self {
            token: lexer.next()?,
            ahead: lexer.next()?,
            lexer,
            context,
            model: Model::default(),
            names: FxHashMap::default(),
            start: Vec::new(),
            intervals,
            has_objective: false,
            has_solve: false,
            choice_depth: 0,
        })
    }

    /// Moves on by one token, and returns the one passed.
    pub fn advance(&mut self) -> Result<Token<'a>, Fault> {
        let next = std::mem::replace(&mut self.ahead, self.lexer.next()?);
        Ok(std::mem::replace(&mut self.token, next))
    }

    /// The tokens from the present one on, up to the end or to a fault.
    pub fn upcoming(&self) -> impl Iterator<Item = Token<'a>> + use<'a> {
        let mut lexer = self.lexer.clone();
        let later = std::iter::from_fn(move || lexer.next().ok());
        [self.token, self.ahead].into_iter().chain(later).take_while(|token| token.kind != Kind::End)
    }

    /// Whether the keyword `word` comes next. A file may have taken it for a name.
    pub fn is_at_keyword(&self, word: &str) -> bool {
        self.token.is(word) && !self.names.contains_key(self.token.text)
    }

    /// Passes `text` if it comes next.
    pub fn accept(&mut self, text: &str) -> Result<bool, Fault> {
        let found = self.token.is(text);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    pub fn expect(&mut self, text: &str, expected: &str) -> Result<(), Fault> {
        if self.accept(text)? { Ok(()) } else { Err(self.token.instead_of(expected)) }
    }

    pub fn new_name(&mut self) -> Result<&'a str, Fault> {
        if self.token.kind != Kind::Name || self.token.is("infinity") {
            return Err(self.token.instead_of("a name"));
        }
        if self.names.contains_key(self.token.text) {
            refuse!("{} is declared twice", Quoted(self.token.text));
        }
        Ok(self.advance()?.text)
    }
}
