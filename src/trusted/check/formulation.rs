//! The columns that a certificate defines, and the rows that it takes from the model.

use super::effort::Effort;
use super::identity::{Identities, NOT_THE_SAME, RowProduct, is_well_formed};
use super::row::Row;
use super::tree::Tree;
use super::words::{Tested, Words, expected, parse_exact, require};
use crate::trusted::model::{Affine, Function, LinearRow, Model, Node, Op, Operand, Operations, Range, Sense};
use crate::trusted::number::{Interval, Rational};
use crate::trusted::proof::FUNCTIONS;

/// Each column is a function of the variables that is defined at every feasible point.
pub struct Formulation<'a> {
    pub model: &'a Model,
    /// The bounds of each variable.
    pub stated: Vec<Range>,
    identities: Identities<'a>,
    /// For each column, its expression.
    operands: Vec<Operand>,
    /// For each column past the variables, its definition, with `Operand::Variable` standing for a column.
    nodes: Vec<Node>,
    ops: Vec<Op>,
    /// The work of reading each column once.
    size: usize,
    effort: Effort,
}

/// `constant + Σ weight·column`, from words.
fn read_sum(words: &mut Words, operands: impl Fn(usize) -> Operand, columns: usize) -> Tested<Affine> {
    let constant = words.exact()?;
    let terms = words.terms(columns, parse_exact)?.into_iter().map(|(column, weight)| (operands(column), weight));
    Ok(Affine::new(terms.collect(), constant))
}

fn read_node(words: &mut Words, operands: impl Fn(usize) -> Operand, columns: usize) -> Tested<Node> {
    let operation = words.word()?;
    if operation == "sum" {
        return Ok(Node::Sum(read_sum(words, operands, columns)?));
    }
    let first = operands(words.index(columns)?);
    let mut second = || words.index(columns).map(&operands);
    Ok(match operation {
        "product" => Node::Product(first, second()?),
        "quotient" => Node::Quotient(first, second()?),
        "raise" => Node::GeneralPower(first, second()?),
        "min" => Node::Min(first, second()?),
        "max" => Node::Max(first, second()?),
        "power" => {
            let power = Node::Power(first, words.exact()?);
            require(is_well_formed(&power), "the exponent is 0, 1 or too large")?;
            power
        }
        _ => {
            let named = FUNCTIONS.iter().find(|named| named.0 == operation);
            Node::Apply(named.ok_or_else(|| expected("an operation", operation))?.1, first)
        }
    })
}

fn placeholder(column: usize) -> Operand {
    Operand::Variable(column as u32)
}

fn column_of((Operand::Variable(column) | Operand::Node(column)): Operand) -> usize {
    column as usize
}

/// The row that says `sum ∈ sides`, for a sum of placeholders.
pub fn row_of(sum: Affine, sides: &Range) -> LinearRow {
    let (terms, constant) = sum.into_parts();
    let entries = terms.into_iter().map(|(operand, weight)| (column_of(operand), weight)).collect();
    LinearRow { entries, sides: sides.shifted(&-constant) }
}

impl<'a> Formulation<'a> {
    /// The model's variables, which it also adds to `tree`.
    pub fn new(model: &'a Model, tree: &mut Tree, effort: Effort) -> Self {
        let stated = model.variables.iter().map(|v| if v.integer { v.bounds.integers() } else { v.bounds.clone() });
        let stated: Vec<Range> = stated.collect();
        stated.iter().zip(&model.variables).for_each(|(range, v)| tree.add_column(range.enclose(), v.integer));
        let (identities, operands) =
            (Identities::new(model, model.graph.clone()), (0..stated.len()).map(placeholder).collect());
        Self { model, size: stated.len(), effort, stated, identities, operands, nodes: Vec::new(), ops: Vec::new() }
    }

    fn definition(&self, column: usize) -> Tested<&Node> {
        let defined = column.checked_sub(self.stated.len()).and_then(|index| self.nodes.get(index));
        defined.ok_or_else(|| format!("column {column} is not defined by an operation"))
    }

    pub fn op(&self, column: usize) -> Tested<&Op> {
        let op = self.definition(column).map(|_| &self.ops[column - self.stated.len()])?;
        self.effort.spend(op.arguments().size_hint().0).map(|()| op)
    }

    /// Pays for reading each column so many `times`.
    pub fn read_all(&self, times: usize) -> Tested {
        self.effort.spend(self.size.saturating_mul(times))
    }

    pub fn operations(&self) -> Operations<'_> {
        Operations { variables: self.stated.len(), ops: &self.ops }
    }

    /// For a column that is `√(constant + Σ weight·x²)`: each `x` with its weight, and the constant.
    pub fn radicand(&self, column: usize) -> Option<(Vec<(usize, &Rational)>, &Rational)> {
        let &Op::Apply(Function::Sqrt, radicand) = self.op(column).ok()? else { return None };
        let Node::Sum(sum) = self.definition(radicand).ok()? else { return None };
        let base = |square: Operand| match *self.op(column_of(square)).ok()? {
            Op::Apply(Function::WholePower(2), x) => Some(x),
            _ => None,
        };
        let parts = sum.terms().iter().map(|(square, weight)| Some((base(*square)?, weight)));
        Some((parts.collect::<Option<_>>()?, sum.constant()))
    }

    /// `column`: defines the next column, or repeats a definition of an earlier part.
    pub fn define(&mut self, words: &mut Words, tree: &mut Tree) -> Tested {
        let column = words.index(self.operands.len() + 1)?;
        let written = read_node(&mut words.clone(), |column| self.operands[column], column)?;
        let node = read_node(words, placeholder, column)?;
        if column < self.operands.len() {
            return require(*self.definition(column)? == node, "the column has another definition");
        }
        let (op, operand) = (Op::of(&node, column_of), self.identities.intern(written));
        require(self.identities.is_defined(operand), "the operation may be undefined at a feasible point")?;
        tree.add_column(Interval::ENTIRE, node.keeps_integers() && op.arguments().all(|a| tree.integer[a]));
        self.operands.push(operand);
        self.size += 1 + op.arguments().count();
        self.nodes.push(node);
        self.ops.push(op);
        Ok(())
    }

    /// The sum of columns in `words`, if it is the same function as `body`. No words stand for a linear `body`.
    fn restated(&mut self, words: &mut Words, body: &Affine) -> Tested<Affine> {
        if words.is_over() && body.is_linear() {
            return Ok(body.clone());
        }
        let (written, columns) = self.sum(words)?;
        require(self.identities.is_zero(&(written - body.clone())), NOT_THE_SAME)?;
        Ok(columns)
    }

    /// The sum in `words`: as an expression in the variables, and as a sum of placeholders.
    fn sum(&self, words: &mut Words) -> Tested<(Affine, Affine)> {
        let written = read_sum(&mut words.clone(), |column| self.operands[column], self.operands.len())?;
        Ok((written, read_sum(words, placeholder, self.operands.len())?))
    }

    /// `objective`: the function to minimize, as a free row and a constant.
    pub fn objective(&mut self, words: &mut Words) -> Tested<(Row, Rational)> {
        let sum = self.restated(words, &self.model.objective)?;
        let sum = if self.model.sense == Sense::Maximize { -sum } else { sum };
        let offset = sum.constant().clone();
        Ok((Row::of_exact(row_of(sum, &Range::default())), offset))
    }

    /// `constraint`.
    pub fn constraint(&mut self, words: &mut Words) -> Tested<LinearRow> {
        let constraint = &self.model.constraints[words.index(self.model.constraints.len())?];
        // A presolve may have moved a constant between the body and the sides.
        let (given, mut again) = (words.clone().exact().unwrap_or_default(), words.clone());
        match self.restated(words, &constraint.body) {
            Ok(sum) => Ok(row_of(sum, &constraint.sides)),
            Err(_) if given != *constraint.body.constant() => {
                let sum = self.restated(&mut again, &Affine::new(constraint.body.terms().to_vec(), given.clone()))?;
                Ok(row_of(sum, &constraint.sides.shifted(&(given - constraint.body.constant()))))
            }
            Err(reason) => Err(reason),
        }
    }

    /// `identity`.
    pub fn identity(&mut self, words: &mut Words) -> Tested<LinearRow> {
        Ok(row_of(self.restated(words, &Affine::default())?, &Range::point(Rational::ZERO)))
    }

    /// `definition`: a sum, less the column that it defines, is zero.
    pub fn defining_row(&self, column: usize) -> Tested<LinearRow> {
        let Node::Sum(sum) = self.definition(column)? else { return Err("the column is no sum".into()) };
        Ok(row_of(sum.clone() - placeholder(column).into(), &Range::point(Rational::ZERO)))
    }

    /// `product`: `(row − side)·(variable − end)` is zero if a factor is, and else has the sign that theirs give it.
    /// `row` holds at every point.
    pub fn product(&mut self, row: &LinearRow, words: &mut Words) -> Tested<LinearRow> {
        let (side, variable, end) = (words.exact()?, words.index(self.stated.len())?, words.exact()?);
        let terms = row.entries.iter().map(|(column, weight)| (self.operands[*column], weight.clone()));
        let body = Affine::new(terms.collect(), Rational::ZERO);
        let product = RowProduct { body: &body, sides: &row.sides, side: &side, variable, end: &end };
        let (written, columns) = self.sum(words)?;
        Ok(row_of(columns, &self.identities.range_of_product(&written, product)?))
    }
}
