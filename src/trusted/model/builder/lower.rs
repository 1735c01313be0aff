//! From an [`Expr`] to the model's own form, without recursion and visiting each shared part once.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::expr::{Kind, Operation, Tree};
use super::{BuildError, Expr, Var};
use crate::trusted::model::authoring::NumberReader;
use crate::trusted::model::{Affine, Graph, Operand};
use crate::trusted::number::Rational;

/// An expression with no fault, so that lowering it cannot fail halfway.
pub(super) struct Checked<'a> {
    root: &'a Expr,
    /// How often the expression mentions each part that has more than one owner.
    mentions: FxHashMap<*const Tree, usize>,
}

enum Task<'a> {
    /// Start a new sum.
    Open,
    /// Add this multiple of the expression to the newest sum.
    Add(&'a Expr, Rational),
    /// Replace the newest sums by the operation on them, and add this multiple of it to the sum before.
    Close(&'a Tree, Rational),
}

#[derive(Default)]
struct OpenSum {
    terms: Vec<(Operand, Rational)>,
    constant: Rational,
}

impl<'a> Checked<'a> {
    pub fn new(root: &'a Expr, check_variable: impl Fn(Var) -> Result<(), BuildError>) -> Result<Self, BuildError> {
        let mut mentions = FxHashMap::default();
        let mut pending = vec![std::slice::from_ref(root)];
        while let Some(parts) = pending.pop() {
            for part in parts {
                match &part.0 {
                    Kind::Invalid(error) => return Err((**error).clone()),
                    Kind::Constant(value) => value.check()?,
                    Kind::Term(weight, variable) => weight.check().and_then(|()| check_variable(*variable))?,
                    Kind::Tree(tree) => {
                        if Arc::strong_count(tree) > 1 {
                            let count = mentions.entry(Arc::as_ptr(tree)).or_insert(0);
                            *count += 1;
                            if *count > 1 {
                                continue;
                            }
                        }
                        if let Operation::Scale(factor) = &tree.operation {
                            factor.check()?;
                        }
                        pending.push(&tree.arguments);
                    }
                }
            }
        }
        Ok(Self { root, mentions })
    }

    /// An expression with the same value and the same domain.
    pub fn lower(&self, graph: &mut Graph, numbers: &mut NumberReader) -> Affine {
        let is_shared = |tree: &Tree| self.mentions.get(&std::ptr::from_ref(tree)).is_some_and(|count| *count > 1);
        let mut known: FxHashMap<*const Tree, Affine> = FxHashMap::default();
        let mut sums = vec![OpenSum::default()];
        let mut tasks = vec![Task::Add(self.root, Rational::ONE)];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Open => sums.push(OpenSum::default()),
                Task::Add(Expr(Kind::Tree(tree)), weight) => match known.get(&Arc::as_ptr(tree)) {
                    Some(value) => newest(&mut sums).add(value.clone(), &weight),
                    None => expand(tree, weight, is_shared(tree), numbers, &mut tasks),
                },
                Task::Add(Expr(Kind::Constant(value)), weight) => {
                    newest(&mut sums).constant += scaled(value.read(numbers), &weight);
                }
                Task::Add(Expr(Kind::Term(factor, variable)), weight) => {
                    let term = (Operand::Variable(variable.index), scaled(factor.read(numbers), &weight));
                    newest(&mut sums).terms.push(term);
                }
                Task::Add(Expr(Kind::Invalid(_)), _) => unreachable!("the expression was checked"),
                Task::Close(tree, weight) => {
                    let value = apply(&tree.operation, &mut sums, graph);
                    if is_shared(tree) {
                        known.insert(tree, value.clone());
                    }
                    newest(&mut sums).add(value, &weight);
                }
            }
        }
        finish(&mut sums)
    }
}

/// A linear operation that is mentioned once adds straight into the open sum, which keeps a long
/// chain of sums linear in time.
fn expand<'a>(tree: &'a Tree, weight: Rational, shared: bool, numbers: &mut NumberReader, tasks: &mut Vec<Task<'a>>) {
    let factor = match &tree.operation {
        Operation::Sum => Rational::ONE,
        Operation::Scale(factor) => factor.read(numbers),
        _ => {
            tasks.push(Task::Close(tree, weight));
            tasks.extend(tree.arguments.iter().rev().flat_map(|part| [Task::Add(part, Rational::ONE), Task::Open]));
            return;
        }
    };
    let factor = if shared {
        tasks.push(Task::Close(tree, weight));
        factor
    } else {
        scaled(factor, &weight)
    };
    tasks.extend(tree.arguments.iter().rev().map(|part| Task::Add(part, factor.clone())));
    tasks.extend(shared.then_some(Task::Open));
}

fn apply(operation: &Operation, sums: &mut Vec<OpenSum>, graph: &mut Graph) -> Affine {
    let last = finish(sums);
    match operation {
        Operation::Sum | Operation::Scale(_) => last,
        Operation::Apply(function) => graph.apply(*function, last),
        Operation::Product => graph.product(finish(sums), last),
        Operation::Quotient => graph.quotient(finish(sums), last),
        Operation::Power => graph.power(finish(sums), last),
        Operation::Min => graph.min(finish(sums), last),
        Operation::Max => graph.max(finish(sums), last),
        Operation::Round => graph.round(last),
        Operation::Trunc => graph.trunc(last),
        Operation::Remainder => graph.remainder(finish(sums), last),
        Operation::Atan2 => graph.atan2(finish(sums), last),
        Operation::Select => {
            let then = finish(sums);
            graph.select(finish(sums), then, last)
        }
    }
}

fn newest(sums: &mut [OpenSum]) -> &mut OpenSum {
    sums.last_mut().expect("the root's sum is open")
}

fn finish(sums: &mut Vec<OpenSum>) -> Affine {
    let sum = sums.pop().expect("each operand opened a sum");
    Affine::new(sum.terms, sum.constant)
}

fn scaled(value: Rational, weight: &Rational) -> Rational {
    if weight.is_one() { value } else { value * weight }
}

impl OpenSum {
    fn add(&mut self, value: Affine, weight: &Rational) {
        let (terms, constant) = value.scaled(weight).into_parts();
        self.terms.extend(terms);
        self.constant += constant;
    }
}
