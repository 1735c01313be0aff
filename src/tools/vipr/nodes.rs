//! The nodes of a certificate, in which each bound has the index of the constraint that states it.

use rustc_hash::FxHashMap;

use super::ledger::{Form, Inequality, Ledger, Reason, Sense};
use crate::trusted::check::tree::{Least, TOP};
use crate::trusted::number::Rational;

/// A value, and the constraint that gives it.
pub type Cited<T> = (T, usize);

#[derive(Default)]
struct Node {
    parent: usize,
    depth: usize,
    /// The two sides of the split that made it, each with its assumption.
    sides: [[usize; 2]; 2],
    ends: Vec<(usize, bool, Cited<Rational>)>,
    /// A bound on the objective less its constant.
    least: Cited<Least>,
}

pub struct Nodes<'a> {
    pub ledger: &'a mut Ledger,
    nodes: Vec<Node>,
    /// The first of the two children, by parent, column and value.
    splits: FxHashMap<(usize, usize, u64), usize>,
    /// The nodes from the top to the present one, each with the length of the trail before it.
    path: Vec<(usize, usize)>,
    trail: Vec<(usize, bool, Option<Cited<Rational>>)>,
    /// The lower and the upper end of each column.
    pub ends: Vec<[Option<Cited<Rational>>; 2]>,
}

pub fn end(column: usize, upper: bool, side: Rational) -> Inequality {
    Inequality { form: Form::Column(column), sense: if upper { Sense::Most } else { Sense::Least }, side }
}

pub fn objective_at(least: &Least) -> Inequality {
    match least {
        Least::Finite(side) => Inequality { form: Form::Objective, sense: Sense::Least, side: side.clone() },
        _ => Inequality::absurd(),
    }
}

impl<'a> Nodes<'a> {
    pub fn new(ledger: &'a mut Ledger, columns: usize) -> Self {
        let (nodes, ends) = (vec![Node::default()], vec![[None, None]; columns]);
        Self { ledger, nodes, splits: FxHashMap::default(), path: vec![(TOP, 0)], trail: Vec::new(), ends }
    }

    pub fn here(&self) -> usize {
        self.path[self.path.len() - 1].0
    }

    pub fn least(&self, node: usize) -> &Cited<Least> {
        &self.nodes[node].least
    }

    /// The absurdity that holds at the present node, if one does.
    pub fn absurdity(&self) -> Option<usize> {
        Some(self.least(self.here())).filter(|least| least.0 == Least::Void).map(|least| least.1)
    }

    /// The two sides of a split of an integer column, each with its assumption.
    pub fn split(&mut self, parent: usize, column: usize, at: f64) -> [[usize; 2]; 2] {
        let next = self.nodes.len();
        let first = *self.splits.entry((parent, column, at.to_bits())).or_insert(next);
        if first == next {
            let below = crate::trusted::number::exact(at.floor()).unwrap_or_default();
            let ends = [(true, below.clone()), (false, below + Rational::ONE)].map(|(upper, value)| {
                (column, upper, (value.clone(), self.ledger.derive(end(column, upper, value), Reason::Assumption)))
            });
            let (sides, depth) = ([0, 1].map(|side| [first + side, ends[side].2.1]), self.nodes[parent].depth + 1);
            self.nodes.extend(ends.map(|end| Node { parent, depth, sides, ends: vec![end], ..Node::default() }));
        }
        self.nodes[first].sides
    }

    pub fn go_to(&mut self, mut ancestor: usize) {
        let mut descent = Vec::new();
        while self.path.get(self.nodes[ancestor].depth).is_none_or(|entry| entry.0 != ancestor) {
            descent.push(ancestor);
            ancestor = self.nodes[ancestor].parent;
        }
        if let Some((_, length)) = self.path.drain(self.nodes[ancestor].depth + 1..).next() {
            self.trail
                .drain(length..)
                .rev()
                .for_each(|(column, upper, old)| self.ends[column][usize::from(upper)] = old);
        }
        for node in descent.into_iter().rev() {
            let inherited = self.absurdity();
            self.path.push((node, self.trail.len()));
            inherited.into_iter().for_each(|absurdity| self.raise(Least::Void, absurdity));
            self.nodes[node].ends.clone().into_iter().for_each(|(column, upper, end)| self.confine(column, upper, end));
        }
    }

    pub fn implies(&self, column: usize, upper: bool, value: &Rational) -> bool {
        self.ends[column][usize::from(upper)]
            .as_ref()
            .is_some_and(|(end, _)| if upper { end <= value } else { end >= value })
    }

    fn confine(&mut self, column: usize, upper: bool, end: Cited<Rational>) {
        if self.absurdity().is_some() || self.implies(column, upper, &end.0) {
            return;
        }
        self.trail.push((column, upper, self.ends[column][usize::from(upper)].replace(end)));
        if let [Some((lower, below)), Some((upper, above))] = &self.ends[column]
            && lower > upper
        {
            self.refute(*below, *above);
        }
    }

    /// Records that a lower and an upper side of the same form cross.
    pub fn refute(&mut self, below: usize, above: usize) {
        let terms = self.ledger.store([(&below, &Rational::ONE), (&above, &Rational::NEG_ONE)].into_iter());
        let absurdity =
            self.ledger.derive(Inequality::absurd(), Reason::Sum { terms, factor: Rational::ONE, without: None });
        self.raise(Least::Void, absurdity);
    }

    pub fn learn(&mut self, column: usize, upper: bool, end: Cited<Rational>) {
        let here = self.here();
        self.nodes[here].ends.push((column, upper, end.clone()));
        self.confine(column, upper, end);
    }

    /// Records a bound for the present node, and what follows from it for those above.
    pub fn raise(&mut self, mut least: Least, mut index: usize) {
        let mut node = self.here();
        while least > self.nodes[node].least.0 {
            self.nodes[node].least = (least, index);
            if node == TOP {
                return;
            }
            let sides = self.nodes[node].sides;
            node = self.nodes[node].parent;
            least = (&self.least(sides[0][0]).0).min(&self.least(sides[1][0]).0).clone();
            if least > self.least(node).0 {
                let reason = Reason::Unsplit(sides.map(|[side, assumption]| [self.least(side).1, assumption]));
                index = self.ledger.derive(objective_at(&least), reason);
            }
        }
    }
}
