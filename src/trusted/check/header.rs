//! The first line of a certificate, which says whether it is about the model as written or a loosened one.

use super::words::{LONGEST_NUMBER, Tested, Words, expected, require};
use crate::trusted::number::text::parse_rational;
use crate::trusted::number::{Rational, RationalExt};
use crate::trusted::proof::{HEADER, TOLERANCE, VERSION, VIPR_TOLERANCE};

/// The tolerance that the first `line` of a file states, in either format.
pub fn tolerance(line: &str) -> Tested<Option<Rational>> {
    if let Some(word) = line.strip_prefix(VIPR_TOLERANCE).map(str::trim) {
        let size = (word.len() <= LONGEST_NUMBER).then(|| parse_rational(word).ok()).flatten();
        return in_range(size.ok_or_else(|| expected("a number", word))?).map(Some);
    }
    let mut words = Words::new(line);
    if words.word()? == HEADER { of_part(&mut words) } else { Ok(None) }
}

/// Tests the words after [`HEADER`], and returns the tolerance that they state.
pub fn of_part(words: &mut Words) -> Tested<Option<Rational>> {
    require(matches!(words.name(), Ok(1..=VERSION)), "this release does not know that version of the format")?;
    if words.is_over() {
        return Ok(None);
    }
    require(words.word()? == TOLERANCE, "the line has words left over")?;
    in_range(words.exact()?).map(Some)
}

fn in_range(size: Rational) -> Tested<Rational> {
    require(size.is_positive() && size.enclose().is_bounded(), "the tolerance is not positive and finite")?;
    Ok(size)
}
