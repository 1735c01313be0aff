//! AMPL's `.sol`, text or binary: a message, options, four counts, the duals, and the values in the order of the `.nl`.

use super::listing::{Listing, cut_short, numbered_lines};
use crate::trusted::format::error::{Fault, Quoted, refuse};
use crate::trusted::number::{Rational, exact};

/// The first record of a binary file. Each record has its length before and after it.
pub const BINARY_MARK: &[u8] = b"\x06\0\0\0binary\x06\0\0\0";
const OPTIONS: &str = "Options";

/// What follows the options.
struct Layout {
    has_tolerance: bool,
    duals: usize,
    values: usize,
}

impl Layout {
    fn read(mut integer: impl FnMut() -> Result<i64, Fault>) -> Result<Self, Fault> {
        let (mut left, mut has_tolerance) = (integer()?, false);
        for position in 0.. {
            if left <= 0 {
                break;
            }
            // If the second option is 3, a tolerance follows the counts, and stands for two of the options.
            let announces_tolerance = integer()? == 3 && position == 1;
            has_tolerance |= announces_tolerance;
            left -= if announces_tolerance { 3 } else { 1 };
        }
        let mut count = || usize::try_from(integer()?).map_err(|_| Fault::from("a count is negative"));
        let [_constraints, duals, _variables, values] = [count()?, count()?, count()?, count()?];
        Ok(Self { has_tolerance, duals, values })
    }
}

pub fn read_text(text: &str, listing: &mut Listing) -> Result<(), Fault> {
    let mut lines = numbered_lines(text);
    let message: Vec<_> = lines.by_ref().map(|(line, _)| line).take_while(|line| *line != OPTIONS).collect();
    listing.state_status(message.first().unwrap_or(&""));
    let layout = Layout::read(|| {
        let (line, at) = lines.next().ok_or_else(cut_short)?;
        line.parse().map_err(|_| Fault::from(format!("expected an integer, found {}", Quoted(line))).at(at))
    })?;
    let mut lines = lines.skip(layout.duals.saturating_add(layout.has_tolerance.into()));
    let mut value = || {
        let (line, at) = lines.next().ok_or_else(cut_short)?;
        listing.number(line).map_err(|fault| fault.at(at))
    };
    let values = (0..layout.values).map(|_| value()).collect::<Result<_, _>>()?;
    if lines.next().is_none() && !text.ends_with('\n') {
        return Err(cut_short());
    }
    give(values, listing)
}

pub fn read_binary(bytes: &[u8], listing: &mut Listing) -> Result<(), Fault> {
    let mut records = Records(&bytes[BINARY_MARK.len()..]);
    let mut message = records.record()?;
    listing.state_status(String::from_utf8_lossy(message).trim().lines().next().unwrap_or_default());
    while !message.is_empty() {
        message = records.record()?;
    }
    // The stated length of the options leaves out the tolerance, so they are read field by field.
    if records.0.get(4..).is_some_and(|rest| rest.starts_with(OPTIONS.as_bytes())) {
        records.take(4 + OPTIONS.len())?;
        let layout = Layout::read(|| records.integer().map(i64::from))?;
        records.take(if layout.has_tolerance { 8 + 4 } else { 4 })?;
    }
    let _duals = records.record()?;
    let (doubles, []) = records.record()?.as_chunks() else { refuse!("the record of values is damaged") };
    let values = doubles.iter().map(|bytes| exact(f64::from_le_bytes(*bytes))).collect::<Option<_>>();
    give(values.ok_or("a value is not a finite number")?, listing)
}

fn give(values: Vec<Rational>, listing: &mut Listing) -> Result<(), Fault> {
    listing.solver = Some("AMPL");
    if values.is_empty() {
        return Err(listing.no_point());
    }
    if listing.model.authoring.has_own_order {
        refuse!("AMPL's .sol has no names, and follows the order of an .nl file: give that file as the model");
    }
    listing.give_all(values)
}

struct Records<'a>(&'a [u8]);

impl<'a> Records<'a> {
    fn take(&mut self, count: usize) -> Result<&'a [u8], Fault> {
        self.0.split_off(..count).ok_or_else(cut_short)
    }

    fn integer(&mut self) -> Result<i32, Fault> {
        Ok(i32::from_le_bytes(*self.take(4)?.first_chunk().ok_or_else(cut_short)?))
    }

    fn record(&mut self) -> Result<&'a [u8], Fault> {
        let length = self.integer()?;
        let contents = self.take(length.unsigned_abs() as usize)?;
        if length < 0 || self.integer()? != length {
            refuse!("a record of the binary file is damaged");
        }
        Ok(contents)
    }
}
