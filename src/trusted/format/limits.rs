//! What a file may ask of a reader. Past a limit, the file is refused.

use super::error::{Fault, refuse};
use crate::trusted::model::{Affine, Graph};
pub use crate::trusted::number::{MAX_DIGITS, MAX_EXPONENT};
use crate::trusted::number::{Rational, bit_length};

/// The most bytes in a file, also after gunzip. It keeps every index within 32 bits.
pub const MAX_BYTES: u64 = u32::MAX as u64;
/// The most times that gunzip may multiply a file's size, once past [`ALWAYS_UNPACKED`]. Models reach about 30.
pub const MAX_EXPANSION: u64 = 200;
/// A file may unpack to this many bytes, however small it is.
pub const ALWAYS_UNPACKED: u64 = 64 << 20;
/// The most operations and brackets that may be open at once in an expression.
pub const MAX_DEPTH: usize = 10_000;
/// The most conditions and piecewise-linear terms of a `.mod` file that may be open at once. An `else if` opens none.
pub const MAX_CHOICE_DEPTH: usize = 64;
/// The most terms that substituting a file's defined variables may copy, beyond one for each byte of the file.
pub const MAX_SUBSTITUTED_TERMS: u64 = 4_000_000;
/// The most operands that may be written anew so that the branch of an `if` that is not taken need not be defined.
pub const MAX_GUARDED_OPERANDS: u64 = 400_000;
/// The most bytes that a file's long numbers may fill, beyond [`LONG_NUMBER_BYTES_PER_BYTE`] times its size.
pub const MAX_LONG_NUMBER_BYTES: u64 = 32 << 20;
/// It is enough for a file that holds nothing but `1e308`.
pub const LONG_NUMBER_BYTES_PER_BYTE: u64 = 24;
/// The most steps of arithmetic on a file's constants, beyond [`STEPS_PER_BYTE`] for each of its bytes.
/// A step is one product of machine words.
pub const MAX_STEPS: u64 = 200_000_000;
/// It is enough for a file that holds nothing but operations on short numbers.
pub const STEPS_PER_BYTE: u64 = 50;
/// The most bits in the end of an interval that is computed from others.
pub const MAX_INTERVAL_BITS: usize = 1 << 16;

/// The most bytes that this many bytes of gzip may unpack to.
pub fn most_unpacked(packed_bytes: usize) -> u64 {
    (packed_bytes as u64).saturating_mul(MAX_EXPANSION).max(ALWAYS_UNPACKED)
}

/// What it costs to handle a number at all, in steps.
const STEPS_PER_NUMBER: u64 = 16;
/// A number of more words than this is long.
const SHORT_WORDS: u64 = 4;

/// An operation of the graph on two arguments.
pub(super) type Operation = fn(&mut Graph, Affine, Affine) -> Affine;

/// What reading may still spend. It keeps time and memory linear in the size of the file.
pub(super) struct Allowance {
    copied_terms: u64,
    long_number_bytes: u64,
    steps: u64,
}

impl Allowance {
    pub fn for_file(bytes: usize) -> Self {
        let bytes = bytes as u64;
        Self {
            copied_terms: MAX_SUBSTITUTED_TERMS + bytes,
            long_number_bytes: MAX_LONG_NUMBER_BYTES + LONG_NUMBER_BYTES_PER_BYTE * bytes,
            steps: MAX_STEPS + STEPS_PER_BYTE * bytes,
        }
    }

    /// `value`, if there is room for it.
    pub fn keep(&mut self, value: Rational) -> Result<Rational, Fault> {
        self.spend_bytes(long_bytes(&value)).map(|()| value)
    }

    /// A copy of the value of a parameter or defined variable.
    pub fn copy(&mut self, definition: &Affine) -> Result<Affine, Fault> {
        let Some(left) = self.copied_terms.checked_sub(definition.terms().len() as u64) else {
            refuse!("substituting the defined variables takes more than {MAX_SUBSTITUTED_TERMS} terms");
        };
        self.copied_terms = left;
        self.spend_bytes(Size::of(definition).long_bytes)?;
        Ok(definition.clone())
    }

    /// Pays for bringing `text` to lowest terms, if it is a fraction.
    pub fn reduce_fraction(&mut self, text: &str) -> Result<(), Fault> {
        const DIGITS_PER_WORD: u64 = 19;
        let Some((top, bottom)) = text.split_once('/') else { return Ok(()) };
        self.spend_steps((top.len() as u64 / DIGITS_PER_WORD) * (bottom.len() as u64 / DIGITS_PER_WORD))
    }

    /// Adds `addend` to `total`.
    pub fn add(&mut self, total: &mut Rational, addend: Rational) -> Result<(), Fault> {
        if !addend.is_zero() {
            self.spend_steps(words(total) * words(&addend))?;
            *total += addend;
        }
        Ok(())
    }

    /// `operation(left, right)`.
    pub fn apply(
        &mut self,
        graph: &mut Graph,
        operation: Operation,
        left: Affine,
        right: Affine,
    ) -> Result<Affine, Fault> {
        let sizes = [&left, &right].map(Size::of);
        let [first, second] = &sizes;
        self.spend_steps(STEPS_PER_NUMBER * (first.numbers + second.numbers))?;
        // A constant may be multiplied into each number of the other argument.
        if let Some(constant) = sizes.iter().find(|size| size.numbers == 1) {
            self.spend_steps(first.words.saturating_mul(second.words))?;
            self.require_bytes(constant.long_bytes.saturating_mul(first.numbers.max(second.numbers) - 1))?;
        }
        let result = operation(graph, left, right);
        require_few_guards(graph)?;
        self.spend_bytes(Size::of(&result).long_bytes.saturating_sub(first.long_bytes + second.long_bytes))?;
        Ok(result)
    }

    /// [`Graph::select`].
    pub fn select(
        &mut self,
        graph: &mut Graph,
        truth: Affine,
        then: Affine,
        otherwise: Affine,
    ) -> Result<Affine, Fault> {
        let [truth_size, branch_sizes @ ..] = [&truth, &then, &otherwise].map(Size::of);
        for size in branch_sizes {
            self.spend_steps(STEPS_PER_NUMBER * (truth_size.numbers + size.numbers) + truth_size.words * size.words)?;
        }
        let result = graph.select(truth, then, otherwise);
        require_few_guards(graph).map(|()| result)
    }

    /// Pays for a function that writes `argument` several times.
    pub fn repeat(&mut self, argument: &Affine) -> Result<(), Fault> {
        const MOST_COPIES: u64 = 16;
        let size = Size::of(argument);
        self.spend_steps(MOST_COPIES * STEPS_PER_NUMBER * size.numbers)?;
        self.spend_bytes(MOST_COPIES * size.long_bytes)
    }

    fn require_bytes(&self, bytes: u64) -> Result<(), Fault> {
        if bytes > self.long_number_bytes {
            refuse!(
                "very long numbers, such as 1e5000, take more than {} MiB plus {LONG_NUMBER_BYTES_PER_BYTE} times the \
                 file's size: rescale the model",
                MAX_LONG_NUMBER_BYTES >> 20
            );
        }
        Ok(())
    }

    fn spend_bytes(&mut self, bytes: u64) -> Result<(), Fault> {
        self.require_bytes(bytes)?;
        self.long_number_bytes -= bytes;
        Ok(())
    }

    fn spend_steps(&mut self, steps: u64) -> Result<(), Fault> {
        let Some(left) = self.steps.checked_sub(steps) else {
            refuse!(
                "exact arithmetic on the constants takes more than {MAX_STEPS} steps plus {STEPS_PER_BYTE} for each \
                 byte of the file: write long sums of fractions as decimals, and multiply out nested brackets"
            );
        };
        self.steps = left;
        Ok(())
    }
}

pub(super) fn require_few_guards(graph: &Graph) -> Result<(), Fault> {
    if graph.guarded_operands > MAX_GUARDED_OPERANDS {
        refuse!("its conditions enclose more than {MAX_GUARDED_OPERANDS} operands of functions that may be undefined");
    }
    Ok(())
}

/// How much a sum holds.
struct Size {
    /// Its weights and its constant.
    numbers: u64,
    words: u64,
    long_bytes: u64,
}

impl Size {
    fn of(sum: &Affine) -> Self {
        let numbers = || sum.terms().iter().map(|(_, weight)| weight).chain([sum.constant()]);
        Self {
            numbers: sum.terms().len() as u64 + 1,
            words: numbers().map(words).sum(),
            long_bytes: numbers().map(long_bytes).sum(),
        }
    }
}

fn words(value: &Rational) -> u64 {
    bit_length(value) as u64 / 64 + 1
}

fn long_bytes(value: &Rational) -> u64 {
    8 * words(value).saturating_sub(SHORT_WORDS)
}
