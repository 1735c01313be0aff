//! The items of an `.nl` file after its header. Text and binary files list the same ones.

use crate::trusted::format::error::{Fault, Quoted, refuse};
use crate::trusted::format::literal::End;
use crate::trusted::number::exact;

const TRUNCATED: &str = "the file ends within a segment: it is truncated";

pub(super) trait Stream {
    /// The letter or digit that starts the next record; `None` at the end of the file.
    fn key(&mut self) -> Result<Option<u8>, Fault>;
    /// Starts a record that has no key.
    fn record(&mut self) -> Result<(), Fault>;
    fn integer(&mut self) -> Result<i64, Fault>;
    /// An integer that takes two bytes in a binary file.
    fn short(&mut self) -> Result<i64, Fault>;
    /// A number, and its literal if the file is text.
    fn real(&mut self) -> Result<(End, Option<&str>), Fault>;
    fn word(&mut self) -> Result<String, Fault>;
    /// `fault`, placed where the stream has got to.
    fn locate(&self, fault: Fault) -> Fault;

    fn required_key(&mut self) -> Result<u8, Fault> {
        self.key()?.ok_or_else(|| TRUNCATED.into())
    }

    fn count(&mut self) -> Result<usize, Fault> {
        self.integer()?.try_into().map_err(|_| "a count or index is negative".into())
    }

    /// The index of one of `total` things called `what`.
    fn index(&mut self, total: usize, what: &str) -> Result<usize, Fault> {
        let index = self.count()?;
        if index >= total {
            refuse!("there is no {what} {index}: the header counts {total}");
        }
        Ok(index)
    }
}

pub(super) struct Text<'a> {
    lines: std::str::Lines<'a>,
    /// What is left of the current line, with no comment.
    rest: &'a str,
    line: usize,
}

impl<'a> Text<'a> {
    /// `text` comes after `line` lines of the file.
    pub fn new(text: &'a str, line: usize) -> Self {
        Self { lines: text.lines(), rest: "", line }
    }

    /// Moves to the next line with anything on it, if there is one.
    fn next_line(&mut self) -> Result<bool, Fault> {
        if !self.rest.is_empty() {
            refuse!("expected the end of the line, found {}", Quoted(self.rest));
        }
        for line in self.lines.by_ref() {
            self.line += 1;
            self.rest = line[..line.bytes().position(|byte| byte == b'#').unwrap_or(line.len())].trim_ascii();
            if !self.rest.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn field(&mut self) -> Result<&'a str, Fault> {
        let rest = self.rest.trim_ascii_start();
        let (field, rest) = rest.split_at(rest.bytes().position(|b| b.is_ascii_whitespace()).unwrap_or(rest.len()));
        self.rest = rest;
        if field.is_empty() { Err("the line ends too soon: the file may be truncated".into()) } else { Ok(field) }
    }
}

impl Stream for Text<'_> {
    fn key(&mut self) -> Result<Option<u8>, Fault> {
        if !self.next_line()? {
            return Ok(None);
        }
        let Some((key, rest)) = self.rest.split_at_checked(1) else { refuse!("cannot read {}", Quoted(self.rest)) };
        self.rest = rest;
        Ok(Some(key.as_bytes()[0]))
    }

    fn record(&mut self) -> Result<(), Fault> {
        if self.next_line()? { Ok(()) } else { Err(TRUNCATED.into()) }
    }

    fn integer(&mut self) -> Result<i64, Fault> {
        let field = self.field()?;
        field.parse().map_err(|_| format!("expected an integer, found {}", Quoted(field)).into())
    }

    fn short(&mut self) -> Result<i64, Fault> {
        self.integer()
    }

    fn real(&mut self) -> Result<(End, Option<&str>), Fault> {
        let literal = self.field()?;
        Ok((End::parse(literal)?, Some(literal)))
    }

    fn word(&mut self) -> Result<String, Fault> {
        self.field().map(str::to_owned)
    }

    fn locate(&self, fault: Fault) -> Fault {
        fault.at(self.line)
    }
}

pub(super) struct Binary<'a> {
    pub file: &'a [u8],
    pub offset: usize,
    pub big_endian: bool,
}

impl Binary<'_> {
    /// The next `N` bytes, least significant first.
    fn take<const N: usize>(&mut self) -> Result<[u8; N], Fault> {
        let mut bytes = *self.file[self.offset..].first_chunk::<N>().ok_or(TRUNCATED)?;
        self.offset += N;
        if self.big_endian {
            bytes.reverse();
        }
        Ok(bytes)
    }
}

impl Stream for Binary<'_> {
    fn key(&mut self) -> Result<Option<u8>, Fault> {
        Ok(self.take().ok().map(|[key]| key))
    }

    fn record(&mut self) -> Result<(), Fault> {
        Ok(())
    }

    fn integer(&mut self) -> Result<i64, Fault> {
        Ok(i32::from_le_bytes(self.take()?).into())
    }

    fn short(&mut self) -> Result<i64, Fault> {
        Ok(i16::from_le_bytes(self.take()?).into())
    }

    fn real(&mut self) -> Result<(End, Option<&str>), Fault> {
        let value = f64::from_le_bytes(self.take()?);
        if value.is_nan() {
            refuse!("a number is NaN");
        }
        Ok((exact(value).map_or(End::infinite(value < 0.0), End::Finite), None))
    }

    fn word(&mut self) -> Result<String, Fault> {
        let length = self.count()?;
        let word = self.file[self.offset..].get(..length).ok_or(TRUNCATED)?;
        self.offset += length;
        Ok(String::from_utf8_lossy(word).into_owned())
    }

    fn locate(&self, fault: Fault) -> Fault {
        fault.about("at byte", &self.offset.to_string())
    }
}
