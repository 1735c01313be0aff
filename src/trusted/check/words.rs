//! The words of one line.

use std::str::SplitAsciiWhitespace;

use crate::trusted::model::Range;
use crate::trusted::number::text::parse_rational;
use crate::trusted::number::{Interval, Rational, RationalExt, bit_length, exact};
use crate::trusted::proof::{End, Findings};

/// A longer number is refused, which bounds the time that one word can take.
pub const LONGEST_NUMBER: usize = 1 << 20;

/// The result of a test, or why it failed.
pub type Tested<T = ()> = Result<T, String>;

pub fn require(holds: bool, complaint: &str) -> Tested {
    if holds { Ok(()) } else { Err(complaint.to_owned()) }
}

pub fn expected(what: &str, word: &str) -> String {
    format!("expected {what}, found {:?}", word.chars().take(40).collect::<String>())
}

pub fn unproved(End { column, upper, value }: End) -> String {
    format!("{column}{}{value:?} does not follow", if upper { "<=" } else { ">=" })
}

/// A finite number. Arithmetic on doubles is faster, so they are kept apart.
#[derive(Clone, Debug)]
pub enum Number {
    Double(f64),
    Fraction(Rational),
}

impl Number {
    pub fn parse(word: &str) -> Tested<Self> {
        match word.parse::<f64>() {
            Ok(value) if value.is_finite() => Some(Self::Double(value + 0.0)),
            _ if word.contains('/') && word.len() <= LONGEST_NUMBER => parse_rational(word).ok().map(Self::Fraction),
            _ => None,
        }
        .ok_or_else(|| expected("a number", word))
    }

    pub fn exact(&self) -> Rational {
        match self {
            Self::Double(value) => exact(*value).unwrap_or_default(),
            Self::Fraction(value) => value.clone(),
        }
    }

    /// The 64-bit words that it takes.
    pub fn size(&self) -> usize {
        if let Self::Fraction(value) = self { 1 + bit_length(value) / 64 } else { 1 }
    }

    pub fn is_positive(&self) -> bool {
        match self {
            Self::Double(value) => *value > 0.0,
            Self::Fraction(value) => value.is_positive(),
        }
    }
}

pub fn parse_index(word: &str, count: usize) -> Tested<usize> {
    word.parse().ok().filter(|index| *index < count).ok_or_else(|| expected("an index in range", word))
}

pub fn parse_double(word: &str) -> Tested<f64> {
    word.parse().ok().filter(|value: &f64| value.is_finite()).map(|x| x + 0.0).ok_or_else(|| expected("a double", word))
}

pub fn parse_exact(word: &str) -> Tested<Rational> {
    Ok(Number::parse(word)?.exact())
}

/// `lo,hi`, with doubles or infinities.
pub fn parse_interval(word: &str) -> Tested<Interval> {
    let end = |word: &str| word.parse().ok().filter(|value: &f64| !value.is_nan());
    let interval = word.split_once(',').and_then(|(lo, hi)| Some(Interval::new(end(lo)?, end(hi)?)));
    interval.ok_or_else(|| expected("an interval", word))
}

/// `3<=1.5` or `3>=1.5`, for one of `columns` columns.
pub fn parse_end(word: &str, columns: usize) -> Tested<End> {
    let (left, value) = word.split_once('=').ok_or_else(|| expected("a bound", word))?;
    let column = left.strip_suffix(['<', '>']).ok_or_else(|| expected("a bound", word))?;
    Ok(End { column: parse_index(column, columns)?, upper: left.ends_with('<'), value: parse_double(value)? })
}

/// What a step says that it proves.
pub fn read_findings(words: &mut Words, columns: usize) -> Tested<Findings> {
    let (mut findings, mut group) = (Findings::default(), words.group());
    while let Some(word) = group.next() {
        match word {
            "least" => findings.least = Some(parse_exact(group.next().unwrap_or_default())?),
            "empty" => findings.empty = true,
            _ => findings.ends.push(parse_end(word, columns)?),
        }
    }
    Ok(findings)
}

#[derive(Clone)]
pub struct Words<'a>(SplitAsciiWhitespace<'a>);

impl<'a> Words<'a> {
    pub fn new(line: &'a str) -> Self {
        Self(line.split_ascii_whitespace())
    }

    pub fn word(&mut self) -> Tested<&'a str> {
        self.0.next().ok_or_else(|| "the line ends too soon".to_owned())
    }

    /// The words up to the next colon or the end of the line.
    pub fn group(&mut self) -> impl Iterator<Item = &'a str> {
        self.0.by_ref().take_while(|word| *word != ":")
    }

    pub fn is_over(&self) -> bool {
        self.0.clone().next().is_none()
    }

    pub fn colon(&mut self) -> Tested {
        require(self.word()? == ":", "a colon is missing")
    }

    /// An integer below `count`.
    pub fn index(&mut self, count: usize) -> Tested<usize> {
        parse_index(self.word()?, count)
    }

    /// The thing that the next word names.
    pub fn one_of<T: Copy>(&mut self, names: &[(&str, T)], what: &str) -> Tested<T> {
        let word = self.word()?;
        names.iter().find(|named| named.0 == word).map(|named| named.1).ok_or_else(|| expected(what, word))
    }

    pub fn name(&mut self) -> Tested<usize> {
        self.index(usize::MAX)
    }

    pub fn double(&mut self) -> Tested<f64> {
        parse_double(self.word()?)
    }

    pub fn exact(&mut self) -> Tested<Rational> {
        parse_exact(self.word()?)
    }

    /// Two numbers, of which the first may be `-inf` and the second `inf`.
    pub fn range(&mut self) -> Tested<Range> {
        let mut end = |none: &str| self.word().and_then(|word| (word != none).then(|| parse_exact(word)).transpose());
        Ok(Range { lower: end("-inf")?, upper: end("inf")? })
    }

    /// Whether the next word is a colon, or there is none.
    pub fn is_group_over(&self) -> bool {
        self.0.clone().next().is_none_or(|word| word == ":")
    }

    /// A group of `index*weight`, with each index below `count`.
    pub fn terms<T>(&mut self, count: usize, weight: impl Fn(&str) -> Tested<T>) -> Tested<Vec<(usize, T)>> {
        let term = |word: &str| {
            let star = word.bytes().position(|byte| byte == b'*').ok_or_else(|| expected("a term", word))?;
            Ok((parse_index(&word[..star], count)?, weight(&word[star + 1..])?))
        };
        self.group().map(term).collect()
    }
}
