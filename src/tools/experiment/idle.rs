//! An oracle that solves nothing, for the search by intervals alone.

use crate::propose::oracle::{Answer, Basis, Effort, Oracle};
use crate::trusted::model::Row;
use crate::trusted::number::Interval;
use crate::trusted::run::Stop;

/// Its point is the middle of the box, and its multipliers are zero.
#[derive(Default)]
pub struct Idle {
    middle: Vec<f64>,
    rows: usize,
}

impl Oracle for Idle {
    fn load(&mut self, _: &[f64], bounds: &[Interval], rows: &mut dyn Iterator<Item = &Row>) {
        self.rows = rows.count();
        self.set_bounds(bounds);
    }

    fn add_rows(&mut self, rows: &mut dyn Iterator<Item = &Row>) {
        self.rows += rows.count();
    }

    fn retain_rows(&mut self, keep: &[bool]) {
        self.rows = keep.iter().filter(|kept| **kept).count();
    }

    fn set_bounds(&mut self, bounds: &[Interval]) {
        self.middle = bounds.iter().map(|x| if x.is_bounded() { x.mid() } else { x.clamp(0.0) }).collect();
    }

    fn solve(&mut self, _: Effort, _: &Stop, answer: &mut Answer) {
        *answer = Answer { point: self.middle.clone(), multipliers: vec![0.0; self.rows], ..Answer::default() };
    }

    fn basis(&self) -> Option<Basis> {
        None
    }

    fn set_basis(&mut self, _: &Basis) {}
    fn set_costs(&mut self, _: &[f64]) {}
    fn set_sides(&mut self, _: &[Interval]) {}
}
