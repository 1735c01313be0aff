//! Derivations that wait until it is known which of them the result needs. Their multipliers, which
//! are most of a proof, wait on disk.

use std::fmt;
use std::fs::File;
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::rc::Rc;

use crate::trusted::number::Rational;
use crate::trusted::number::text::parse_rational;

#[derive(Clone, Copy, PartialEq)]
pub enum Sense {
    Least,
    Equal,
    Most,
}

#[derive(Clone)]
pub enum Form {
    Column(usize),
    Objective,
    Terms(Rc<[(usize, Rational)]>),
}

#[derive(Clone)]
pub struct Inequality {
    pub form: Form,
    pub sense: Sense,
    pub side: Rational,
}

impl Inequality {
    /// `0 ≥ 1`.
    pub fn absurd() -> Self {
        Self { form: Form::Terms(Rc::new([])), sense: Sense::Least, side: Rational::ONE }
    }
}

impl fmt::Display for Inequality {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} ", ["G", "E", "L"][self.sense as usize], self.side)?;
        match &self.form {
            Form::Column(column) => write!(f, "1 {column} 1"),
            Form::Objective => write!(f, "OBJ"),
            Form::Terms(terms) => {
                write!(f, "{}", terms.len())?;
                terms.iter().try_for_each(|(column, value)| write!(f, " {column} {value}"))
            }
        }
    }
}

pub fn write_terms(file: &mut impl Write, terms: &[(usize, Rational)]) -> io::Result<()> {
    write!(file, "{}", terms.len())?;
    terms.iter().try_for_each(|(index, value)| write!(file, " {index} {value}"))
}

/// Where a list of constraints with their multipliers lies on disk.
#[derive(Clone, Copy)]
pub struct Stored(u64, usize);

pub enum Reason {
    Assumption,
    Solution,
    /// `factor` times the stored sum, but for one constraint.
    Sum {
        terms: Stored,
        factor: Rational,
        without: Option<usize>,
    },
    /// A multiple of one constraint, perhaps rounded.
    Multiple {
        of: usize,
        factor: Rational,
        round: bool,
    },
    /// For each side of a split, what holds there and its assumption.
    Unsplit([[usize; 2]; 2]),
}

pub struct Ledger {
    /// The index of the first derivation: the count of the model's constraints.
    first: usize,
    derivations: Vec<(Inequality, Reason)>,
    spool: BufWriter<File>,
    length: u64,
    failure: Option<io::Error>,
}

impl Ledger {
    pub fn new(first: usize) -> io::Result<Self> {
        Ok(Self {
            first,
            derivations: Vec::new(),
            spool: BufWriter::new(tempfile::tempfile()?),
            length: 0,
            failure: None,
        })
    }

    pub fn store<'a>(&mut self, terms: impl Iterator<Item = (&'a usize, &'a Rational)>) -> Stored {
        let text: String = terms.map(|(index, value)| format!("{index} {value} ")).collect();
        self.failure = self.failure.take().or_else(|| self.spool.write_all(text.as_bytes()).err());
        self.length += text.len() as u64;
        Stored(self.length - text.len() as u64, text.len())
    }

    /// Returns the index of the new constraint.
    pub fn derive(&mut self, claim: Inequality, reason: Reason) -> usize {
        self.derivations.push((claim, reason));
        self.first + self.derivations.len() - 1
    }

    /// The constraints that `reason` cites, each with its multiplier as it was stored.
    fn cited<'t>(&self, reason: &Reason, text: &'t mut String) -> io::Result<Vec<(usize, &'t str)>> {
        Ok(match *reason {
            Reason::Assumption | Reason::Solution => Vec::new(),
            Reason::Multiple { of, .. } => vec![(of, "1")],
            Reason::Unsplit(sides) => sides.as_flattened().iter().map(|index| (*index, "")).collect(),
            Reason::Sum { terms: Stored(start, length), without, .. } => {
                let (mut file, mut bytes) = (self.spool.get_ref(), vec![0; length]);
                file.seek(SeekFrom::Start(start))?;
                file.read_exact(&mut bytes)?;
                *text = String::from_utf8(bytes).map_err(io::Error::other)?;
                let mut words = text.split_ascii_whitespace();
                let terms = std::iter::from_fn(|| Some((words.next()?.parse().ok()?, words.next()?)));
                terms.filter(|term| Some(term.0) != without).collect()
            }
        })
    }

    /// Writes the `DER` section that leads to the constraint `last`.
    pub fn write(mut self, file: &mut impl Write, last: Option<usize>) -> io::Result<()> {
        self.failure.take().map_or_else(|| self.spool.flush(), Err)?;
        let (count, mut text) = (self.first + self.derivations.len(), String::new());
        let mut last_use = vec![None; count];
        last.into_iter().for_each(|last| last_use[last] = Some(last));
        for index in (self.first..count).rev() {
            if last_use[index].is_some() {
                let cited = self.cited(&self.derivations[index - self.first].1, &mut text)?;
                cited.into_iter().for_each(|(premise, _)| _ = last_use[premise].get_or_insert(index));
            }
        }
        let needed: Vec<usize> = (self.first..count).filter(|index| last_use[*index].is_some()).collect();
        let mut renumbered: Vec<usize> = (0..count).collect();
        needed.iter().enumerate().for_each(|(place, index)| renumbered[*index] = self.first + place);

        writeln!(file, "DER {}", needed.len())?;
        for index in needed {
            let (claim, reason) = &self.derivations[index - self.first];
            let cited = self.cited(reason, &mut text)?;
            let (keyword, factor) = match reason {
                Reason::Assumption => ("asm", None),
                Reason::Solution => ("sol", None),
                Reason::Unsplit(_) => ("uns", None),
                Reason::Sum { factor, .. } => ("lin", Some(factor)),
                Reason::Multiple { factor, round, .. } => (if *round { "rnd" } else { "lin" }, Some(factor)),
            };
            write!(file, "D{} {claim} {{ {keyword}", renumbered[index])?;
            factor.map_or(Ok(()), |_| write!(file, " {}", cited.len()))?;
            for (premise, multiplier) in cited {
                write!(file, " {}", renumbered[premise])?;
                match factor {
                    Some(factor) if factor.is_one() => write!(file, " {multiplier}")?,
                    Some(factor) => {
                        write!(file, " {}", parse_rational(multiplier).map_err(io::Error::other)? * factor)?
                    }
                    None => {}
                }
            }
            match last_use[index].filter(|user| *user != index) {
                Some(user) => writeln!(file, " }} {}", renumbered[user])?,
                None => writeln!(file, " }} -1")?,
            }
        }
        Ok(())
    }
}
