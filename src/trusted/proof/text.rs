//! The words of a certificate.

use std::fmt::{Display, Write};

use dashu_base::Gcd;

use super::End;
use crate::trusted::model::calculus::{Choice, Derivation};
use crate::trusted::model::change::scale::Scale;
use crate::trusted::model::{Band, Elementary, Range, Tail};
use crate::trusted::number::{Integer, Interval, Natural, Rational, RationalExt};

/// The first word of a certificate.
pub const HEADER: &str = "surebound-certificate";
/// The version of the format that is written.
pub const VERSION: usize = 2;
/// The word after the version, if the certificate is about a loosened model.
pub const TOLERANCE: &str = "tolerance";
/// The same for VIPR, where it begins the first line.
pub const VIPR_TOLERANCE: &str = "% surebound tolerance ";

/// The name of each function.
pub const FUNCTIONS: [(&str, Elementary); 16] = [
    ("exp", Elementary::Exp),
    ("log", Elementary::Log),
    ("log10", Elementary::Log10),
    ("xlogx", Elementary::XLogX),
    ("abs", Elementary::Abs),
    ("sin", Elementary::Sin),
    ("cos", Elementary::Cos),
    ("tan", Elementary::Tan),
    ("atan", Elementary::Atan),
    ("tanh", Elementary::Tanh),
    ("asin", Elementary::Asin),
    ("acos", Elementary::Acos),
    ("sinh", Elementary::Sinh),
    ("asinh", Elementary::Asinh),
    ("acosh", Elementary::Acosh),
    ("atanh", Elementary::Atanh),
];

pub const TAILS: [(&str, Tail); 3] =
    [("geometric", Tail::Geometric), ("arithmetic", Tail::Arithmetic), ("vanishing", Tail::Vanishing)];
pub const SCALES: [(&str, Scale); 2] = [("log", Scale::Logarithm), ("exp", Scale::Exponential)];

/// The name of `thing` in one of those lists.
pub(super) fn name_in<T: PartialEq>(names: &[(&'static str, T)], thing: T) -> &'static str {
    names.iter().find(|named| named.1 == thing).expect("it has a name").0
}

/// Something that is spelled as one word, or as a part of one.
pub(super) trait Word {
    fn spell(&self, text: &mut String);
}

impl Word for &str {
    fn spell(&self, text: &mut String) {
        text.push_str(self);
    }
}

impl Word for usize {
    fn spell(&self, text: &mut String) {
        text.push_str(itoa::Buffer::new().format(*self));
    }
}

impl Word for f64 {
    fn spell(&self, text: &mut String) {
        if self.fract() == 0.0 && self.abs() < 1e15 {
            text.push_str(itoa::Buffer::new().format(*self as i64));
        } else {
            text.push_str(zmij::Buffer::new().format(*self));
        }
    }
}

impl Word for &Rational {
    /// A number with no slash is read as a double, so only a double goes without.
    fn spell(&self, text: &mut String) {
        match self.enclose() {
            double if double.is_point() => double.lo().spell(text),
            _ => display(text, format_args!("{}/{}", self.numerator(), self.denominator())),
        }
    }
}

impl Word for Rational {
    fn spell(&self, text: &mut String) {
        (&self).spell(text);
    }
}

/// A weighted column or row.
impl<W: Word> Word for (usize, W) {
    fn spell(&self, text: &mut String) {
        self.0.spell(text);
        text.push('*');
        self.1.spell(text);
    }
}

impl Word for End {
    fn spell(&self, text: &mut String) {
        self.column.spell(text);
        text.push_str(if self.upper { "<=" } else { ">=" });
        self.value.spell(text);
    }
}

impl Word for Range {
    /// Two words.
    fn spell(&self, text: &mut String) {
        for (end, none, space) in [(&self.lower, "-inf", " "), (&self.upper, "inf", "")] {
            match end {
                Some(end) => end.spell(text),
                None => text.push_str(none),
            }
            text.push_str(space);
        }
    }
}

impl Word for Band {
    /// Three words: each curve with no zeros at its end, and the hull.
    fn spell(&self, text: &mut String) {
        for numbers in self.numbers() {
            let count = 1 + numbers.iter().rposition(|number| *number != 0.0).unwrap_or(0);
            for (place, number) in numbers[..count].iter().enumerate() {
                number.spell(text);
                text.push(if place + 1 < count { ',' } else { ' ' });
            }
        }
        self.hull().spell(text);
    }
}

impl Word for (Derivation, Choice) {
    fn spell(&self, text: &mut String) {
        let (Derivation::Operation(column) | Derivation::Row { column, .. }) = self.0;
        column.spell(text);
        if let Derivation::Row { row, .. } = self.0 {
            text.push('=');
            (row + 1).spell(text);
        }
        for (mark, number) in ['@', ','].into_iter().zip(self.1.about.into_iter().flatten()) {
            text.push(mark);
            number.spell(text);
        }
        text.extend(self.1.is_flat.then_some('!'));
    }
}

impl Word for Interval {
    fn spell(&self, text: &mut String) {
        self.lo().spell(text);
        text.push(',');
        self.hi().spell(text);
    }
}

fn display(text: &mut String, value: impl Display) {
    write!(text, "{value}").expect("a string takes any text");
}

/// Lines that wait to go to the file.
#[derive(Clone, Debug, Default)]
pub(super) struct Text(pub String);

impl Text {
    /// Starts a line.
    pub fn line(&mut self, keyword: &str) -> &mut Self {
        self.0.push('\n');
        self.0.push_str(keyword);
        self
    }

    pub fn word(&mut self, word: impl Word) -> &mut Self {
        self.0.push(' ');
        word.spell(&mut self.0);
        self
    }

    pub fn words(&mut self, words: impl IntoIterator<Item = impl Word>) -> &mut Self {
        words.into_iter().fold(self, Self::word)
    }
}

/// The least common denominator of `values`, and each value times it. Sums of these need no gcd.
pub(super) fn over_one_denominator<'a>(
    values: impl Iterator<Item = &'a Rational> + Clone,
) -> (Rational, impl Iterator<Item = Rational>) {
    let mut common = Natural::ONE;
    for own in values.clone().map(Rational::denominator) {
        let remainder = &common % own;
        if !remainder.is_zero() {
            common *= own / remainder.gcd(own);
        }
    }
    let scale = Integer::from(common.clone()).into();
    (scale, values.map(move |value| (value.numerator() * (&common / value.denominator())).into()))
}
