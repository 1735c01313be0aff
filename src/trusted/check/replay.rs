//! Tests the statements about one model, one line at a time. `docs/certificates.md` specifies them.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::books::{Books, Stage};
use super::cut::Cut;
use super::effort::size_of_model;
use super::formulation::Formulation;
use super::row::{OBJECTIVE, Row, Rows};
use super::scene::Scene;
use super::sum::{Goal, Scratch, Sum};
use super::tree::{Least, TOP, Tree};
use super::verdict::{Checked, step_of};
use super::words::{
    Number, Tested, Words, expected, parse_double, parse_end, parse_index, read_findings, require, unproved,
};
use super::{change, envelope, exactly, header, knapsack, presolve, probed, smooth, within};
use crate::trusted::model::change::Change;
use crate::trusted::model::{LinearRow, Model, Problem, Range};
use crate::trusted::number::{Interval, Rational, exact};
use crate::trusted::proof::{End, Findings, HEADER};

pub struct Replay<'a, 'stated> {
    books: &'a mut Books<'stated>,
    formulation: Formulation<'a>,
    /// The model compiled, once a statement needs that.
    problem: Option<Problem>,
    tree: Tree,
    /// What the names of this part stand for.
    nodes: FxHashMap<usize, usize>,
    rows: Rows,
    offset: Rational,
    scratch: Scratch,
}

/// The model that the next statements are about, if it is another.
pub type Next<'stated> = Option<Cow<'stated, Model>>;

impl<'a, 'stated> Replay<'a, 'stated> {
    /// `model` has no either-or conditions.
    pub fn new(model: &'a Model, books: &'a mut Books<'stated>) -> Self {
        let mut tree = Tree::new();
        if model.constraints.iter().any(|constraint| constraint.sides.is_empty()) {
            tree.raise(Least::Void);
        }
        Self {
            formulation: Formulation::new(model, &mut tree, books.effort.clone()),
            rows: Rows::new(books.effort.clone()),
            books,
            problem: None,
            tree,
            nodes: FxHashMap::default(),
            offset: Rational::ZERO,
            scratch: Scratch::default(),
        }
    }

    pub fn statement(&mut self, words: &mut Words) -> Tested<Next<'stated>> {
        let (keyword, model, columns) = (words.word()?, self.formulation.model, self.tree.bounds.len());
        let mut next = None;
        require(self.books.in_part != (keyword == HEADER), "a part must run from its header to `end`")?;
        match keyword {
            "sum" => self.sum(words)?,
            "forward" | "backward" => self.propagate(keyword == "forward", words)?,
            "cases" => self.cases(words)?,
            "indivisible" => self.divide(words)?,
            "evaluate" => {
                let problem = self.problem.get_or_insert_with(|| Problem::new(model));
                self.tree.raise(exactly::evaluate(model, problem, &self.tree)?);
            }
            "convex" | "linearize" | "stationary" | "tail" | "largest" => self.contract(keyword, words)?,
            "row" => self.derive(words)?,
            "at" => self.tree.go_to(self.node(words.name()?)?),
            "node" => {
                let (name, parent, column) = (words.name()?, self.node(words.name()?)?, words.index(columns)?);
                let (at, side) = (words.double()?, words.word()?);
                require(side == "up" || side == "down", "a side is `up` or `down`")?;
                let node = self.tree.child(parent, column, at, side == "up");
                self.name(name, node)?;
            }
            "face" => self.face(words)?,
            "change" => next = Some(Cow::Owned(self.change(words)?)),
            "forget" => self.forget(words)?,
            "cutoff" => self.assume(words.double()?),
            HEADER => {
                require(
                    header::of_part(words)? == self.books.tolerance,
                    "this part has another tolerance than the first",
                )?;
                if self.books.has_changed_model() {
                    let present = self.stage();
                    self.books.start_over(&present);
                    next = Some(Cow::Borrowed(self.books.stated));
                }
                // Nodes that an earlier part did not forget stay, for this one to complete.
                self.nodes.clear();
                self.rows.named.retain(|name, _| *name == OBJECTIVE);
                self.tree.go_to(TOP);
                self.books.in_part = true;
            }
            "model" => {
                let size = (model.variables.len(), model.constraints.len());
                require((words.name()?, words.name()?) == size, "the certificate is for a model of another size")?;
            }
            "column" => self.formulation.define(words, &mut self.tree)?,
            "objective" => {
                let row;
                (row, self.offset) = self.formulation.objective(words)?;
                self.rows.named.insert(OBJECTIVE, row);
                self.assume(self.books.cutoff);
            }
            "constraint" | "identity" | "definition" | "product" => {
                let (name, row) = (words.name()?, self.stated_row(keyword, words)?);
                self.rows.add(name, Row::of_exact(row))?;
            }
            "point" | "root" | "ray" | "curve" => self.books.offer(keyword, words)?,
            "claim" => {
                let present = self.stage();
                self.books.claim(&present, words)?;
            }
            "end" => self.books.in_part = false,
            _ => return Err(expected("a statement", keyword)),
        }
        self.books.most_live = self.books.most_live.max(self.tree.live_nodes() + self.rows.named.len());
        require(words.is_over(), "the line has words left over").map(|()| next)
    }

    pub fn finish(mut self) -> Tested<Checked> {
        let present = self.stage();
        self.books.finish(&present)
    }

    /// A feasible point is past the cutoff, or else it is a point of the tree. If the objective has
    /// only integer columns, its values are evenly spaced.
    fn stage(&mut self) -> Stage {
        let least = self.tree.least().clone().min(Least::of_cutoff(self.books.cutoff));
        let objective = self.rows.named.get(&OBJECTIVE);
        let spaced = objective.filter(|row| row.terms.iter().all(|term| self.tree.integer[term.0]));
        let lattice = spaced.map(|row| (self.offset.clone(), step_of(&row.exact().entries)));
        Stage { least, lattice, cutoff: f64::INFINITY }
    }

    /// `change`: the next model.
    fn change(&mut self, words: &mut Words) -> Tested<Model> {
        let (model, mut present) = (self.formulation.model, self.stage());
        self.books.effort.spend(size_of_model(model))?;
        self.books.unordered = None;
        let next = match words.word()? {
            "presolve" => presolve::reduce(model, words, &self.books.effort)?,
            "within" => {
                self.tree.go_to(TOP);
                present.cutoff = self.books.cutoff;
                within::confine(model, &mut self.tree, words)?
            }
            kind => {
                let change = change::read(kind, model, words)?;
                let next = change.apply(model).ok_or("the change is not proved to keep the optimum")?;
                match change {
                    Change::Multiply(_) if !self.books.has_changed_model() => {
                        self.books.scaled = Cow::Owned(next.clone())
                    }
                    Change::Order(_) => self.books.unordered = Some(Problem::new(model)),
                    _ => {}
                }
                next
            }
        };
        self.books.leave(present).map(|()| next)
    }

    fn assume(&mut self, cutoff: f64) {
        self.books.cutoff = self.books.cutoff.min(cutoff);
        if let Some(objective) = self.rows.named.get_mut(&OBJECTIVE) {
            let upper = exact(self.books.cutoff).map(|cutoff| cutoff - &self.offset);
            objective.set_sides(Range { lower: None, upper });
        }
    }

    fn name(&mut self, name: usize, node: usize) -> Tested {
        require(name != TOP && self.nodes.insert(name, node).is_none(), "the name of the node is taken")
    }

    /// `face`: names a node whose bound holds for its parent too, and goes there.
    fn face(&mut self, words: &mut Words) -> Tested {
        let (name, parent, columns) = (words.name()?, self.node(words.name()?)?, self.tree.bounds.len());
        let ends = words.group().map(|word| parse_end(word, columns)).collect::<Tested<Vec<_>>>()?;
        let (first, others) = ends.split_first().ok_or("a face needs an end")?;
        self.tree.go_to(parent);
        let problem = self.problem.get_or_insert_with(|| Problem::new(self.formulation.model));
        require(self.tree.is_void() || smooth::is_face(problem, &self.tree, &ends), "a move to the face may do harm")?;
        let node = self.tree.face(*first, others);
        self.tree.go_to(node);
        self.name(name, node)
    }

    /// The steps that read many operations at once.
    fn contract(&mut self, keyword: &str, words: &mut Words) -> Tested {
        if self.tree.is_void() {
            *words = Words::new("");
            return Ok(());
        }
        let Self { formulation, rows, tree, offset, books, problem, .. } = self;
        formulation.read_all(1)?;
        let scene = Scene { formulation, rows, tree, offset, cutoff: books.cutoff };
        let findings = match keyword {
            "convex" => scene.convex(words),
            "linearize" => scene.linearize(words),
            "stationary" => match &books.unordered {
                Some(unordered) => scene.stationary(unordered, words),
                None => scene.stationary(problem.get_or_insert_with(|| Problem::new(formulation.model)), words),
            },
            _ => scene.tails(keyword, words),
        }?;
        self.learn(findings);
        Ok(())
    }

    fn node(&self, name: usize) -> Tested<usize> {
        self.nodes
            .get(&name)
            .copied()
            .or((name == TOP).then_some(TOP))
            .ok_or_else(|| format!("no node has the name {name}"))
    }

    fn forget(&mut self, words: &mut Words) -> Tested {
        let kind = words.word()?;
        for name in words.group() {
            let known = match (kind, parse_index(name, usize::MAX)?) {
                ("nodes", name) => self.nodes.remove(&name).map(|node| self.tree.release(node)),
                ("rows", name @ 1..) => self.rows.named.remove(&name).map(drop),
                _ => None,
            };
            require(known.is_some(), "nothing of that name can be forgotten")?;
        }
        Ok(())
    }

    fn stated_row(&mut self, keyword: &str, words: &mut Words) -> Tested<LinearRow> {
        match keyword {
            "constraint" => self.formulation.constraint(words),
            "identity" => self.formulation.identity(words),
            "definition" => self.formulation.defining_row(words.name()?),
            _ => {
                let factor = self.rows.get(words.name()?)?;
                require(factor.scope.is_empty() && factor.place.1 == TOP, "the factor does not hold everywhere")?;
                self.formulation.product(&factor.exact(), words)
            }
        }
    }

    fn learn(&mut self, Findings { least, ends, empty }: Findings) {
        ends.into_iter().for_each(|end| self.tree.learn(end));
        self.tree.raise(if empty { Least::Void } else { least.map_or(Least::Unknown, Least::Finite) });
    }

    fn sum(&mut self, words: &mut Words) -> Tested {
        let (weight, premises) = (Number::parse(words.word()?)?, words.terms(usize::MAX, Number::parse)?);
        let findings = read_findings(words, self.tree.bounds.len())?;
        if self.tree.is_void() {
            return Ok(());
        }
        let has_objective = weight.is_positive();
        require(has_objective || (weight.exact().is_zero() && findings.least.is_none()), "the weight is not positive")?;
        let (tree, cutoff, stated) = (&self.tree, self.books.cutoff, &self.formulation.stated);
        let (premises, target) = (&self.rows.premises(premises, tree)?, self.rows.get(OBJECTIVE)?);
        let sum = Sum { premises, target, offset: &self.offset, weight: &weight, tree, stated };
        let ends = findings.ends.iter().map(|&end| Goal::End { end, cutoff });
        let goals = ends
            .chain(findings.least.iter().map(Goal::AtLeast))
            .chain(findings.empty.then_some(Goal::Empty { cutoff }));
        if let Some(place) = sum.first_unproved(&mut self.scratch, goals) {
            // With a tighter box than the writer's, the sum or the model's exact bounds may leave no point at all.
            let is_crossed = |(own, node): (&Range, &Interval)| own.intersect(&Range::of(*node)).is_empty();
            if sum.first_unproved(&mut self.scratch, [Goal::Empty { cutoff }].into_iter()).is_some()
                && !stated.iter().zip(&tree.bounds).any(is_crossed)
            {
                return Err(findings.ends.get(place).map_or("the sum is too weak".into(), |end| unproved(*end)));
            }
        }
        self.learn(findings);
        Ok(())
    }

    fn divide(&mut self, words: &mut Words) -> Tested {
        let premises = words.terms(usize::MAX, Number::parse)?;
        if !self.tree.is_void() {
            let premises = self.rows.premises(premises, &self.tree)?;
            require(
                exactly::is_indivisible(&premises, &self.tree, &self.formulation.stated),
                "the sum can be an integer",
            )?;
            self.tree.raise(Least::Void);
        }
        Ok(())
    }

    /// At a feasible point the operation is defined, and the column is its value.
    fn propagate(&mut self, forward: bool, words: &mut Words) -> Tested {
        let (column, bounds) = (words.name()?, &self.tree.bounds);
        words.colon()?;
        let (op, findings) = (self.formulation.op(column)?, read_findings(words, bounds.len())?);
        let ranges =
            if forward { [Some((column, op.enclose(bounds))), None] } else { op.reverse(bounds, bounds[column]) };
        let ranges = ranges.map(|range| range.map(|(column, range)| (column, self.tree.within(column, range))));
        let is_empty = self.tree.is_void() || ranges.iter().flatten().any(|(_, range)| range.is_empty());
        require(findings.least.is_none() && (is_empty || !findings.empty), "the operation does not show that")?;
        let follows = |end: &End| {
            let mut known = ranges.iter().flatten().filter(|(column, _)| *column == end.column);
            is_empty || self.tree.implies(*end) || known.any(|(_, range)| range.is_subset(end.range()))
        };
        findings.ends.iter().find(|end| !follows(end)).map_or(Ok(()), |end| Err(unproved(*end)))?;
        self.learn(findings);
        Ok(())
    }

    /// What holds on both sides of a split holds before it.
    fn cases(&mut self, words: &mut Words) -> Tested {
        let (column, at) = (words.index(self.tree.bounds.len())?, words.double()?);
        words.colon()?;
        let findings = read_findings(words, self.tree.bounds.len())?;
        require(findings.least.is_none() && !findings.empty, "cases give only bounds on columns")?;
        for up in [false, true] {
            let missed = |side: &mut Tree| findings.ends.iter().find(|end| !side.is_void() && !side.implies(**end));
            self.tree.on_side(column, at, up, missed).map_or(Ok(()), |end| Err(unproved(*end)))?;
        }
        self.learn(findings);
        Ok(())
    }

    /// `row`: `Σ terms ≥ side` within a scope.
    fn derive(&mut self, words: &mut Words) -> Tested {
        let (name, side, columns) = (words.name()?, words.double()?, self.tree.bounds.len());
        let terms = words.terms(columns, parse_double)?;
        let scope = words.group().map(|word| parse_end(word, columns)).collect::<Tested<Vec<_>>>()?;
        let (mut row, reason) = (Row::of_doubles(&terms, Interval::at_least(side)), words.word()?);
        let (formulation, rows, scratch) = (&self.formulation, &self.rows, &mut self.scratch);
        if !matches!(reason, "envelope" | "function") {
            row.place = self.tree.place();
        }
        let follows = match reason {
            "envelope" => {
                let (column, touch) = (words.name()?, words.double()?);
                match envelope::least(formulation.op(column)?, column, &terms, &scope, &self.tree.integer, touch) {
                    Some(least) => least >= side,
                    None => envelope::is_under_norm(formulation, column, &terms, side),
                }
            }
            "function" => {
                let argument = words.index(columns)?;
                let pieces = words.group().map(parse_double).collect::<Tested<Vec<_>>>()?;
                formulation.read_all(pieces.len())?;
                envelope::least_of_function(formulation, (argument, &pieces), &terms, &scope) >= Some(side)
            }
            "clique" => probed::is_clique(&mut self.tree, &terms, side, &scope)?,
            "cases" => {
                let (column, at, stated) = (words.index(columns)?, words.double()?, &formulation.stated);
                let mut by_box =
                    |tree: &Tree| Cut { row: &row, rows, tree, stated, scratch }.by_sum(&mut Words::new(""), None);
                let mut holds = |up| self.tree.on_side(column, at, up, |side| side.supposing(&scope, &mut by_box));
                holds(false).unwrap_or(Ok(true))? && holds(true).unwrap_or(Ok(true))?
            }
            _ => {
                let stated = &formulation.stated;
                let follows = self.tree.supposing(&scope, |tree| match reason {
                    "knapsack" => Ok(knapsack::follows(&terms, side, rows.holding(words.name()?, tree)?, tree)),
                    _ => Cut { row: &row, rows, tree, stated, scratch }.follows(reason, words),
                });
                follows.unwrap_or_else(|| {
                    *words = Words::new("");
                    Ok(true)
                })?
            }
        };
        require(follows, "the row does not follow")?;
        row.scope = scope;
        self.rows.add(name, row)
    }
}
