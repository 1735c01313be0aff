//! The tokens of an LP file.

use crate::trusted::format::error::{Fault, Quoted, refuse};
use crate::trusted::format::literal::{Relation, comma_in};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Name,
    Number,
    Compare(Relation),
    /// `->`
    Implies,
    Symbol(u8),
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub line: usize,
    pub starts_line: bool,
    /// Whether a blank comes right before it.
    pub is_indented: bool,
}

impl Token<'_> {
    pub fn is_word(&self, word: &str) -> bool {
        self.kind == Kind::Name && self.text.eq_ignore_ascii_case(word)
    }

    /// The fault of finding this token in place of `expected`.
    pub fn instead_of(&self, expected: &str) -> Fault {
        let cause = match self.kind {
            Kind::End => format!("the file ends before {expected}: it may be truncated"),
            _ if self.text.ends_with(';') => {
                format!("expected {expected}, found {}: this is CPLEX's LP format, not lp_solve's", Quoted(self.text))
            }
            _ => format!("expected {expected}, found {}", Quoted(self.text)),
        };
        Fault::from(cause).at(self.line)
    }
}

/// Signs that a word processor puts for ASCII ones. In a name they would silently change the model.
const TYPOGRAPHIC: [char; 9] = ['−', '–', '—', '‐', '≤', '≥', '×', '·', '²'];

/// `D` starts no exponent here, since `2d1` is twice the variable `d1`.
fn literal_length(text: &[u8]) -> usize {
    crate::trusted::format::literal::literal_length(text, b"eE")
}

fn ends_name(byte: u8) -> bool {
    byte <= b' ' || matches!(byte, b'+' | b'-' | b'*' | b'^' | b'<' | b'>' | b'=' | b':' | b'\\' | b'[' | b']')
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    rest: &'a str,
    line: usize,
    at_line_start: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, line: 1, at_line_start: true }
    }

    pub fn next(&mut self) -> Result<Token<'a>, Fault> {
        let before = self.rest;
        self.skip_blanks();
        let is_indented = before[..before.len() - self.rest.len()].ends_with([' ', '\t']);
        let (kind, length) = self.measure().map_err(|fault| fault.at(self.line))?;
        let (text, rest) = self.rest.split_at(length);
        self.rest = rest;
        Ok(Token { kind, text, line: self.line, starts_line: std::mem::take(&mut self.at_line_start), is_indented })
    }

    fn skip_blanks(&mut self) {
        loop {
            let length = match self.rest.as_bytes() {
                [b'\n', ..] => {
                    (self.line, self.at_line_start) = (self.line + 1, true);
                    1
                }
                [b' ' | b'\t' | b'\r' | b'\x0c', ..] => 1,
                [b'\\', ..] => self.rest.find('\n').unwrap_or(self.rest.len()),
                _ => return,
            };
            self.rest = &self.rest[length..];
        }
    }

    /// The kind and length of the token that comes next.
    fn measure(&self) -> Result<(Kind, usize), Fault> {
        let bytes = self.rest.as_bytes();
        Ok(match bytes {
            [] => (Kind::End, 0),
            [b'<', b'-', b'>', ..] => refuse!("two-way indicators (`<->`) are not supported"),
            [b'-', b'>', ..] => (Kind::Implies, 2),
            [b'<', b'=', ..] | [b'=', b'<', ..] => (Kind::Compare(Relation::AtMost), 2),
            [b'>', b'=', ..] | [b'=', b'>', ..] => (Kind::Compare(Relation::AtLeast), 2),
            [b'=', b'=', ..] => (Kind::Compare(Relation::Equal), 2),
            [b'<', ..] => (Kind::Compare(Relation::AtMost), 1),
            [b'>', ..] => (Kind::Compare(Relation::AtLeast), 1),
            [b'=', ..] => (Kind::Compare(Relation::Equal), 1),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => {
                let length = literal_length(bytes);
                if bytes.get(length) == Some(&b',') {
                    return Err(comma_in(&self.rest[..length + 1 + literal_length(&bytes[length + 1..])]));
                }
                (Kind::Number, length)
            }
            [b',', b'0'..=b'9', ..] => return Err(comma_in(&self.rest[..1 + literal_length(&bytes[1..])])),
            [byte, ..] if ends_name(*byte) || matches!(byte, b'/' | b';') => (Kind::Symbol(*byte), 1),
            _ => {
                let name = &self.rest[..name_length(bytes)];
                if !name.is_ascii() && name.contains(TYPOGRAPHIC) {
                    refuse!("{} has a typographic sign: write -, <=, >=, * or ^ in ASCII", Quoted(name));
                }
                (Kind::Name, name.len())
            }
        })
    }
}

/// A name runs to a blank or an operator, and takes in subscripts such as `[1,-2]`.
fn name_length(bytes: &[u8]) -> usize {
    let mut length = 0;
    loop {
        length += bytes[length..].iter().take_while(|byte| !ends_name(**byte)).count();
        if bytes.get(length) != Some(&b'[') {
            return length;
        }
        let inside = bytes[length + 1..].iter().take_while(|byte| **byte == b'-' || !ends_name(**byte)).count();
        if bytes.get(length + 1 + inside) != Some(&b']') {
            return length;
        }
        length += inside + 2;
    }
}
