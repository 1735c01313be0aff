//! The limit on a check's work, which grows in proportion to the file.

use std::cell::Cell;
use std::rc::Rc;

use super::words::Tested;
use crate::trusted::model::{Affine, Model};
use crate::trusted::number::{Rational, bit_length};

/// The work that any file may ask for, and that each byte adds besides the size of the model.
const FREE: u64 = 1 << 24;
const PER_BYTE: u64 = 1000;

/// The work that is left, counted in the 64-bit words of the numbers that are read. Its copies share it.
#[derive(Clone)]
pub struct Effort {
    left: Rc<Cell<u64>>,
    per_byte: u64,
}

pub fn words_in(number: &Rational) -> usize {
    1 + bit_length(number) / 64
}

pub fn size_of_sum(sum: &Affine) -> usize {
    1 + sum.terms().iter().map(|term| words_in(&term.1)).sum::<usize>()
}

pub fn size_of_model(model: &Model) -> usize {
    let nodes = model.graph.nodes().iter().map(|node| 1 + node.operands().len());
    model.variables.len() + model.bodies().map(size_of_sum).chain(nodes).sum::<usize>()
}

impl Effort {
    pub fn new(model: &Model) -> Self {
        Self { left: Rc::new(Cell::new(FREE)), per_byte: PER_BYTE + size_of_model(model) as u64 }
    }

    pub fn earn(&self, bytes: usize) {
        self.left.set(self.left.get().saturating_add(self.per_byte.saturating_mul(bytes as u64)));
    }

    pub fn spend(&self, work: usize) -> Tested {
        let left = self.left.get().checked_sub(work as u64);
        self.left.set(left.ok_or("the certificate asks for more work than a file of its size may")?);
        Ok(())
    }
}
