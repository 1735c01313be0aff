//! The lines of a certificate, one at a time.

use std::io::{BufRead, Read};

use super::words::Tested;

/// A line may have this many bytes.
const LONGEST_LINE: u64 = 1 << 30;

pub struct Lines<'a> {
    input: Box<dyn BufRead + 'a>,
    pub line: String,
    /// The number of the present line, from 1.
    pub count: u64,
}

impl<'a> Lines<'a> {
    pub fn new(input: impl BufRead + 'a) -> Self {
        Self { input: Box::new(input), line: String::new(), count: 0 }
    }

    /// Reads the next line that is not blank, and returns whether there was one.
    pub fn advance(&mut self) -> Tested<bool> {
        loop {
            self.line.clear();
            self.count += 1;
            match self.input.by_ref().take(LONGEST_LINE).read_line(&mut self.line).map_err(|cause| cause.to_string())? {
                0 => return Ok(false),
                length if length as u64 == LONGEST_LINE => return Err("the line is too long".into()),
                _ if self.line.trim_ascii_start().is_empty() => {}
                _ => return Ok(true),
            }
        }
    }
}
