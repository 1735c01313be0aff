//! The tokens of a `.mod` file.

use crate::trusted::format::error::{Fault, Quoted, refuse};
use crate::trusted::format::literal::literal_length;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Name,
    Number,
    /// An operator, a bracket, or a string.
    Symbol,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub line: usize,
}

impl Token<'_> {
    /// Whether it is this symbol, or this keyword in either case.
    pub fn is(&self, text: &str) -> bool {
        self.text.eq_ignore_ascii_case(text)
    }

    /// Whether `next` follows it with no blank between.
    pub fn touches(&self, next: &Self) -> bool {
        self.text.as_bytes().as_ptr_range().end == next.text.as_ptr()
    }

    /// The fault of finding this token in place of `expected`.
    pub fn instead_of(&self, expected: &str) -> Fault {
        let hint = match self.text {
            "" => return Fault::from(format!("the file ends before {expected}: it may be truncated")).at(self.line),
            "{" | "[" | ".." => ": sets and indexing are not supported, so have AMPL write an .nl file",
            "<" | ">" | "!=" | "<>" => ": a constraint compares by <=, >= or =",
            "," => ": a number takes a decimal point, and no comma",
            "==>" | "<==" | "and" | "or" | "not" => {
                ": logical constraints are not supported; write the condition in an `if`"
            }
            _ => "",
        };
        Fault::from(format!("expected {expected}, found {}{hint}", Quoted(self.text))).at(self.line)
    }
}

pub(in crate::trusted::format) fn is_name_part(c: char) -> bool {
    c.is_alphabetic() || c.is_ascii_digit() || c == '_'
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    rest: &'a str,
    line: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, line: 1 }
    }

    pub fn next(&mut self) -> Result<Token<'a>, Fault> {
        self.skip_blanks().map_err(|fault| fault.at(self.line))?;
        let (kind, length) = self.measure();
        let (text, rest) = self.rest.split_at(length);
        let token = Token { kind, text, line: self.line };
        self.line += text.bytes().filter(|byte| *byte == b'\n').count();
        self.rest = rest;
        Ok(token)
    }

    fn skip_blanks(&mut self) -> Result<(), Fault> {
        loop {
            let length = match self.rest.as_bytes() {
                [blank, ..] if blank.is_ascii_whitespace() => 1,
                [b'#', ..] => self.rest.find('\n').unwrap_or(self.rest.len()),
                [b'/', b'*', ..] => match self.rest[2..].find("*/") {
                    Some(inside) => inside + 4,
                    None => refuse!("this comment is never closed: the file may be truncated"),
                },
                _ => return Ok(()),
            };
            let (skipped, rest) = self.rest.split_at(length);
            self.line += skipped.bytes().filter(|byte| *byte == b'\n').count();
            self.rest = rest;
        }
    }

    /// The kind and length of the token that comes next.
    fn measure(&self) -> (Kind, usize) {
        const LONG_SYMBOLS: [&str; 14] =
            ["==>", "<==", "<=", ">=", "==", ":=", "**", "!=", "<>", "<<", ">>", "&&", "||", ".."];
        let Some(first) = self.rest.chars().next() else { return (Kind::End, 0) };
        match self.rest.as_bytes() {
            bytes @ ([b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..]) => (Kind::Number, literal_length(bytes, b"eEdD")),
            [b's' | b'S', b'.', b't' | b'T', b'.', ..] => (Kind::Symbol, 4),
            [quote @ (b'"' | b'\''), rest @ ..] => (Kind::Symbol, 1 + string_length(rest, *quote).unwrap_or(0)),
            _ if is_name_part(first) => (Kind::Name, self.rest.find(|c| !is_name_part(c)).unwrap_or(self.rest.len())),
            _ => {
                let long = LONG_SYMBOLS.iter().find(|symbol| self.rest.starts_with(**symbol));
                (Kind::Symbol, long.map_or(first.len_utf8(), |symbol| symbol.len()))
            }
        }
    }
}

/// The length of a string up to and with its closing `quote`. It goes past the end of a line only after a backslash.
fn string_length(text: &[u8], quote: u8) -> Option<usize> {
    let is_continued = |at: usize| text[..at].ends_with(b"\\") || text[..at].ends_with(b"\\\r");
    let end = (0..text.len()).find(|at| text[*at] == quote || (text[*at] == b'\n' && !is_continued(*at)))?;
    (text[end] == quote).then_some(end + 1)
}
