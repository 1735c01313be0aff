//! Reads the statements that put another model in the place of the present one.

use super::words::{Tested, Words, expected, parse_exact, parse_index, parse_interval, require};
use crate::trusted::model::Model;
use crate::trusted::model::change::elimination::Elimination;
use crate::trusted::model::change::scale::Scale;
use crate::trusted::model::change::symmetry::Symmetry;
use crate::trusted::model::change::{Basis, Change, Turn};
use crate::trusted::number::{Integer, Interval};
use crate::trusted::proof::SCALES;

/// The test of a basis takes time that is cubic in this.
const LARGEST_BASIS: usize = 500;

/// The words after `change` and its `kind`.
pub fn read(kind: &str, model: &Model, words: &mut Words) -> Tested<Change> {
    let count = model.variables.len();
    Ok(match kind {
        "multiply" => Change::Multiply(words.terms(model.constraints.len(), parse_exact)?),
        "turn" => Change::Turn(Turn { range: parse_interval(words.word()?)?, variables: indices(words, count)? }),
        "order" => {
            let mut symmetries = Vec::new();
            while !words.is_over() {
                symmetries.push(match words.word()? {
                    "swap" => Symmetry::Swap(pairs(words, count)?),
                    "flip" => Symmetry::Flip(indices(words, count)?),
                    other => return Err(expected("`swap` or `flip`", other)),
                });
            }
            Change::Order(symmetries)
        }
        "basis" => {
            let columns = indices(words, count)?;
            require(columns.len() <= LARGEST_BASIS, "the basis is too large")?;
            let mut matrix = || columns.iter().map(|_| words.group().map(integer).collect()).collect::<Tested<_>>();
            let (old_from_new, new_from_old) = (matrix()?, matrix()?);
            Change::Basis(Basis { columns, old_from_new, new_from_old })
        }
        "scale" => {
            let mut scales = vec![(Scale::Same, Interval::ENTIRE); count];
            while !words.is_over() {
                let variable = words.index(count)?;
                scales[variable] = (words.one_of(&SCALES, "`log` or `exp`")?, parse_interval(words.word()?)?);
            }
            Change::Scales(scales)
        }
        "eliminate" => {
            let named = pairs(words, usize::MAX)?;
            require(named.len() <= count && named.iter().all(|pair| pair.0 < count), "there is no such variable")?;
            let eliminations = named.into_iter().map(|(variable, constraint)| Elimination { variable, constraint });
            Change::Eliminate(eliminations.collect(), indices(words, count)?)
        }
        other => return Err(expected("a change", other)),
    })
}

fn indices(words: &mut Words, count: usize) -> Tested<Vec<usize>> {
    words.group().map(|word| parse_index(word, count)).collect()
}

fn pairs(words: &mut Words, count: usize) -> Tested<Vec<(usize, usize)>> {
    let listed = indices(words, count)?;
    require(listed.len().is_multiple_of(2), "a pair is not complete")?;
    Ok(listed.chunks(2).map(|pair| (pair[0], pair[1])).collect())
}

fn integer(word: &str) -> Tested<Integer> {
    let number = parse_exact(word)?;
    if number.is_int() { Ok(number.numerator().clone()) } else { Err(expected("an integer", word)) }
}
