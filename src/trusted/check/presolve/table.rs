//! The linear part of a model, as it is edited.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};

use crate::trusted::check::effort::{Effort, words_in};
use crate::trusted::check::words::{Tested, require};
use crate::trusted::model::{Affine, Constraint, Graph, Images, Model, Operand, Range, Sense, Variable};
use crate::trusted::number::{Rational, RationalExt};

/// `Σ entries + the constraint's nonlinear terms ∈ sides`. No entry is zero or has a fixed variable.
#[derive(Default)]
pub struct Line {
    pub entries: BTreeMap<usize, Rational>,
    pub sides: Range,
    pub is_linear: bool,
    is_dropped: bool,
    /// For the least and the greatest value of the entries: the total of the finite terms, and how many are not.
    activity: OnceCell<[(Rational, usize); 2]>,
}

pub struct Column {
    pub bounds: Range,
    pub integer: bool,
    /// In the sense of minimizing.
    pub cost: Rational,
    /// The lines that have it as an entry.
    pub rows: BTreeSet<usize>,
    is_under_nonlinear: bool,
    is_gone: bool,
}

pub struct Table<'a> {
    pub lines: Vec<Line>,
    pub columns: Vec<Column>,
    /// What substitution has added to the minimized objective.
    offset: Rational,
    effort: &'a Effort,
}

fn linear_terms(sum: &Affine) -> impl Iterator<Item = (usize, Rational)> {
    sum.terms().iter().filter_map(|(operand, weight)| match *operand {
        Operand::Variable(index) => Some((index as usize, weight.clone())),
        Operand::Node(_) => None,
    })
}

fn minimized(model: &Model, value: Rational) -> Rational {
    if model.sense == Sense::Maximize { -value } else { value }
}

impl<'a> Table<'a> {
    pub fn new(model: &Model, effort: &'a Effort) -> Self {
        let column = |variable: &Variable| Column {
            bounds: if variable.integer { variable.bounds.integers() } else { variable.bounds.clone() },
            integer: variable.integer,
            cost: Rational::ZERO,
            rows: BTreeSet::new(),
            is_under_nonlinear: false,
            is_gone: false,
        };
        let mut columns: Vec<Column> = model.variables.iter().map(column).collect();
        linear_terms(&model.objective).for_each(|(index, cost)| columns[index].cost = minimized(model, cost));
        let in_use = model.graph.nodes().iter().zip(model.nodes_in_use()).filter(|(_, in_use)| *in_use);
        for operand in in_use.flat_map(|(node, _)| node.operands()) {
            if let Operand::Variable(index) = operand {
                columns[index as usize].is_under_nonlinear = true;
            }
        }
        let mut lines = Vec::new();
        for Constraint { body, sides, .. } in &model.constraints {
            let (entries, sides) = (BTreeMap::from_iter(linear_terms(body)), sides.shifted(&-body.constant()));
            entries.keys().for_each(|index| _ = columns[*index].rows.insert(lines.len()));
            lines.push(Line { entries, sides, is_linear: body.is_linear(), ..Line::default() });
        }
        let mut table = Self { lines, columns, offset: Rational::ZERO, effort };
        (0..model.variables.len()).for_each(|index| table.remove_if_fixed(index));
        table
    }

    /// The line, if it is all of its constraint. Reading it is paid for.
    pub fn linear(&self, row: usize) -> Tested<&Line> {
        let line = &self.lines[row];
        require(line.is_linear, "the constraint is not linear")?;
        self.effort.spend(line.entries.len()).map(|()| line)
    }

    /// The column, if its cost and its entries are all that it takes part in. Reading those is paid for.
    pub fn movable(&self, index: usize) -> Tested<&Column> {
        let column = &self.columns[index];
        require(!(column.is_gone || column.is_under_nonlinear), "the variable is gone, or under a nonlinear term")?;
        self.effort.spend(column.rows.len()).map(|()| column)
    }

    /// Pays for the numbers that a linear `row` has once it is multiplied by `factor`.
    pub fn pay_for_scaling(&self, row: usize, factor: &Rational) -> Tested {
        self.effort.spend(self.linear(row)?.entries.values().map(|weight| words_in(weight) + words_in(factor)).sum())
    }

    /// The range of the entries of `row` over their bounds, but for that of the variable `without`.
    pub fn activity(&self, row: usize, without: Option<usize>) -> Range {
        let line = &self.lines[row];
        let term = |(index, weight): (&usize, &Rational)| {
            let Range { lower, upper } = self.columns[*index].bounds.scaled(weight);
            [lower, upper].map(|end| (end.clone().unwrap_or_default(), usize::from(end.is_none())))
        };
        let add = |[a, b]: [(Rational, usize); 2], [c, d]: [(Rational, usize); 2]| {
            [(a.0 + c.0, a.1 + c.1), (b.0 + d.0, b.1 + d.1)]
        };
        let whole = line.activity.get_or_init(|| line.entries.iter().map(term).fold(Default::default(), add));
        let own = without.and_then(|index| line.entries.get_key_value(&index)).map(term).unwrap_or_default();
        let [lower, upper] = [0, 1].map(|end| (whole[end].1 == own[end].1).then(|| &whole[end].0 - &own[end].0));
        Range { lower, upper }
    }

    /// To be called after a change to its entries.
    pub fn touch(&mut self, row: usize) -> &mut Line {
        self.lines[row].activity.take();
        &mut self.lines[row]
    }

    /// Cuts the bounds of a variable to `range`.
    pub fn restrict(&mut self, index: usize, range: &Range) -> Tested {
        let Column { bounds, integer, rows, is_gone, .. } = &mut self.columns[index];
        if *is_gone {
            return Ok(());
        }
        *bounds = if *integer { bounds.intersect(range).integers() } else { bounds.intersect(range) };
        self.effort.spend(rows.len())?;
        rows.iter().for_each(|row| _ = self.lines[*row].activity.take());
        self.remove_if_fixed(index);
        Ok(())
    }

    fn remove_if_fixed(&mut self, index: usize) {
        if let Some(value) = self.columns[index].bounds.as_point().cloned() {
            self.replace(index, &BTreeMap::new(), &value);
        }
    }

    /// Puts `constant + Σ entries` in the place of a variable, after paying for the numbers that this makes.
    pub fn substitute(&mut self, index: usize, entries: &BTreeMap<usize, Rational>, constant: &Rational) -> Tested {
        let size = entries.values().chain([constant]).map(words_in).sum::<usize>();
        let factors = self.columns[index].rows.iter().map(|row| words_in(&self.lines[*row].entries[&index]));
        self.effort.spend(size.saturating_mul(1 + factors.sum::<usize>()))?;
        self.replace(index, entries, constant);
        Ok(())
    }

    fn replace(&mut self, index: usize, entries: &BTreeMap<usize, Rational>, constant: &Rational) {
        for row in std::mem::take(&mut self.columns[index].rows) {
            let factor = self.touch(row).entries.remove(&index).unwrap_or_default();
            let line = &mut self.lines[row];
            line.sides = line.sides.shifted(&-(&factor * constant));
            for (&other, weight) in entries {
                let sum = line.entries.remove(&other).unwrap_or_default() + weight * &factor;
                if sum.is_zero() {
                    self.columns[other].rows.remove(&row);
                } else {
                    line.entries.insert(other, sum);
                    self.columns[other].rows.insert(row);
                }
            }
        }
        let cost = std::mem::take(&mut self.columns[index].cost);
        entries.iter().for_each(|(other, weight)| self.columns[*other].cost += weight * &cost);
        self.offset += cost * constant;
        self.columns[index].is_gone = true;
    }

    /// Takes a variable out of one line.
    pub fn remove_entry(&mut self, row: usize, index: usize) {
        self.touch(row).entries.remove(&index);
        self.columns[index].rows.remove(&row);
    }

    /// A model with fewer constraints has each point of one with more.
    pub fn drop_row(&mut self, row: usize) -> Tested {
        self.linear(row)?;
        let line = std::mem::replace(&mut self.lines[row], Line { is_dropped: true, ..Line::default() });
        line.entries.keys().for_each(|index| _ = self.columns[*index].rows.remove(&row));
        Ok(())
    }

    /// The variables and the constraints that are left of `model`, in their order.
    pub fn finish(self, model: &Model) -> Model {
        let (mut variables, mut images, mut graph) = (Vec::new(), Vec::new(), Graph::default());
        for (Column { bounds, integer, is_gone, .. }, stated) in self.columns.iter().zip(&model.variables) {
            // No nonlinear term reads a variable that was eliminated.
            let value = || bounds.as_point().cloned().unwrap_or_default().into();
            images.push(if *is_gone { value() } else { Affine::variable(variables.len()) });
            if !is_gone {
                variables.push(Variable { bounds: bounds.clone(), integer: *integer, ..stated.clone() });
            }
        }
        let images = Images::new(model, images, &mut graph);
        let body = |entries: Vec<(usize, Rational)>, stated: &Affine, constant: Rational| {
            let linear = entries.into_iter().map(|(index, weight)| (Operand::Variable(index as u32), weight));
            let nodes = stated.terms().iter().filter(|term| matches!(term.0, Operand::Node(_))).cloned();
            images.of_sum(&Affine::new(linear.chain(nodes).collect(), constant))
        };
        let lines = self.lines.into_iter().zip(&model.constraints).filter(|(line, _)| !line.is_dropped);
        let constraint = |(line, stated): (Line, &Constraint)| Constraint {
            name: stated.name.clone(),
            body: body(line.entries.into_iter().collect(), &stated.body, Rational::ZERO),
            sides: line.sides,
        };
        let costs = self.columns.into_iter().map(|column| minimized(model, column.cost)).enumerate().collect();
        let objective = body(costs, &model.objective, model.objective.constant() + minimized(model, self.offset));
        let constraints = lines.map(constraint).collect();
        Model { variables, constraints, objective, graph, sense: model.sense, ..Model::default() }
    }
}

/// Whether `inner` has no number outside `outer`.
pub fn is_within(inner: &Range, outer: &Range) -> bool {
    inner.is_empty() || inner.intersect(outer) == *inner
}

/// The side that a move runs into, if it changes a line by a multiple of `weight`: positive if `up`.
pub fn side_ahead<'r>(sides: &'r Range, weight: &Rational, up: bool) -> Option<&'r Rational> {
    if weight.is_positive() == up { sides.upper.as_ref() } else { sides.lower.as_ref() }
}
