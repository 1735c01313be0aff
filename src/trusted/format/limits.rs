//! What a file may ask of a reader. Past a limit, the file is refused.

use super::error::{Fault, refuse};
use crate::trusted::model::Affine;
pub use crate::trusted::number::{MAX_DIGITS, MAX_EXPONENT};

/// The most bytes in a file, also after gunzip. It keeps every index within 32 bits.
pub const MAX_BYTES: u64 = u32::MAX as u64;
/// The most times that gunzip may multiply a file's size, once past [`ALWAYS_UNPACKED`]. Models reach about 30.
pub const MAX_EXPANSION: u64 = 200;
/// A file may unpack to this many bytes, however small it is.
pub const ALWAYS_UNPACKED: u64 = 64 << 20;
/// The most operations and brackets that may be open at once in an expression.
pub const MAX_DEPTH: usize = 10_000;
/// The most terms that substituting a file's defined variables may copy, beyond one for each byte of the file.
pub const MAX_SUBSTITUTED_TERMS: usize = 4_000_000;

/// How many more terms may be copied out of definitions. A short file could otherwise fill the memory.
pub(super) struct Substitutions(usize);

impl Substitutions {
    pub fn for_file(bytes: usize) -> Self {
        Self(MAX_SUBSTITUTED_TERMS + bytes)
    }

    pub fn copy(&mut self, definition: &Affine) -> Result<Affine, Fault> {
        let Some(left) = self.0.checked_sub(definition.terms().len()) else {
            refuse!("substituting the defined variables takes more than {MAX_SUBSTITUTED_TERMS} terms");
        };
        self.0 = left;
        Ok(definition.clone())
    }
}
