//! The state of the `.nl` reader.

use rustc_hash::{FxHashMap, FxHashSet};

use super::header::Header;
use super::sets::SetSuffixes;
use super::stream::Stream;
use crate::trusted::format::context::Context;
use crate::trusted::format::error::{Fault, refuse};
use crate::trusted::format::literal::End;
use crate::trusted::model::{Affine, Model};
use crate::trusted::number::Rational;

/// Memory is taken as segments arrive, never on the header's word.
pub(super) struct Reader<'a, S> {
    pub stream: S,
    pub header: Header,
    pub context: &'a mut Context,
    pub model: Model,
    /// The key and index of each segment read.
    pub seen: FxHashSet<(u8, usize)>,
    /// The nonlinear and linear parts of constraints, by index.
    pub parts: Vec<(usize, Affine)>,
    pub defined: FxHashMap<usize, Affine>,
    /// The variables that the last expression named, with repeats.
    pub mentioned: Vec<usize>,
    /// Each constraint whose `C` segment names variables, with how many.
    pub nonlinear_entries: Vec<(usize, usize)>,
    /// Whether the bounds came before any `C` segment, as SCIP has them.
    pub has_bounds_first: bool,
    pub jacobian_entries: usize,
    pub gradient_entries: usize,
    pub start: Vec<(usize, f64)>,
    pub sets: SetSuffixes,
    /// Each constraint that complements a variable, with that variable.
    pub complements: Vec<(usize, usize)>,
}

impl<'a, S: Stream> Reader<'a, S> {
    pub fn new(stream: S, header: Header, context: &'a mut Context) -> Self {
        Self {
            stream,
            header,
            context,
            model: Model::default(),
            seen: FxHashSet::default(),
            parts: Vec::new(),
            defined: FxHashMap::default(),
            mentioned: Vec::new(),
            nonlinear_entries: Vec::new(),
            has_bounds_first: false,
            jacobian_entries: 0,
            gradient_entries: 0,
            start: Vec::new(),
            sets: SetSuffixes::default(),
            complements: Vec::new(),
        }
    }

    /// The bound or side that comes next.
    pub fn end(&mut self) -> Result<End, Fault> {
        let (end, literal) = self.stream.real()?;
        end.try_map(|value| self.context.accept(value, literal))
    }

    /// The finite number that comes next.
    pub fn number(&mut self) -> Result<Rational, Fault> {
        let End::Finite(value) = self.end()? else { refuse!("a coefficient or constant is infinite") };
        Ok(value)
    }
}
