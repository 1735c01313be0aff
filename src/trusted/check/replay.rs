//! Tests the statements of a certificate, one line at a time. `docs/certificates.md` specifies them.

use rustc_hash::FxHashMap;

use super::cut::Cut;
use super::formulation::Formulation;
use super::point::Feasible;
use super::row::{OBJECTIVE, Row, Rows};
use super::sum::{Goal, Scratch, Sum};
use super::tree::{Least, TOP, Tree};
use super::verdict::{Checked, Proved, step_of};
use super::words::{Number, Tested, Words, expected, parse_double, parse_end, parse_index, read_findings, require};
use super::{envelope, exactly, header, knapsack, point};
use crate::trusted::model::{LinearRow, Model, Problem, Range};
use crate::trusted::number::{Interval, Rational, exact};
use crate::trusted::proof::{End, Findings, HEADER};
use crate::trusted::run::Status;

pub struct Replay<'a> {
    formulation: Formulation<'a>,
    /// By how much the model was loosened. Each part must state it.
    tolerance: Option<Rational>,
    /// The model compiled, once a statement needs that.
    problem: Option<Problem>,
    tree: Tree,
    /// What the names of this part stand for.
    nodes: FxHashMap<usize, usize>,
    rows: Rows,
    offset: Rational,
    cutoff: f64,
    point: Option<Feasible>,
    has_ray: bool,
    /// The status of an open result, and the gap, from the last claim.
    claimed: (Status, (f64, f64)),
    /// Whether a part has begun and not ended.
    in_part: bool,
    scratch: Scratch,
    most_live: usize,
}

fn unproved(End { column, upper, value }: End) -> String {
    format!("{column}{}{value:?} does not follow", if upper { "<=" } else { ">=" })
}

impl<'a> Replay<'a> {
    /// `model` has no either-or conditions, and is already loosened by `tolerance`.
    pub fn new(model: &'a Model, tolerance: Option<Rational>) -> Self {
        let mut tree = Tree::new();
        if model.constraints.iter().any(|constraint| constraint.sides.is_empty()) {
            tree.raise(Least::Void);
        }
        Self {
            formulation: Formulation::new(model, &mut tree),
            tolerance,
            problem: None,
            tree,
            nodes: FxHashMap::default(),
            rows: Rows::default(),
            offset: Rational::ZERO,
            cutoff: f64::INFINITY,
            point: None,
            has_ray: false,
            claimed: (Status::Limit, (0.0, 0.0)),
            in_part: false,
            scratch: Scratch::default(),
            most_live: 0,
        }
    }

    pub fn statement(&mut self, words: &mut Words) -> Tested {
        let (keyword, model, columns) = (words.word()?, self.formulation.model, self.tree.bounds.len());
        require(self.in_part != (keyword == HEADER), "a part must run from its header to `end`")?;
        match keyword {
            "sum" => self.sum(words)?,
            "forward" | "backward" => self.propagate(keyword == "forward", words)?,
            "cases" => self.cases(words)?,
            "indivisible" => self.divide(words)?,
            "evaluate" => {
                let problem = self.problem.get_or_insert_with(|| Problem::new(model));
                self.tree.raise(exactly::evaluate(model, problem, &self.tree)?);
            }
            "row" => self.derive(words)?,
            "at" => self.tree.go_to(self.node(words.name()?)?),
            "node" => {
                let (name, parent, column) = (words.name()?, self.node(words.name()?)?, words.index(columns)?);
                let (at, side) = (words.double()?, words.word()?);
                require(side == "up" || side == "down", "a side is `up` or `down`")?;
                let node = self.tree.child(parent, column, at, side == "up");
                require(name != TOP && self.nodes.insert(name, node).is_none(), "the name of the node is taken")?;
            }
            "forget" => self.forget(words)?,
            "cutoff" => self.assume(words.double()?),
            HEADER => {
                require(header::of_part(words)? == self.tolerance, "this part has another tolerance than the first")?;
                // Nodes that an earlier part did not forget stay, for this one to complete.
                self.nodes.clear();
                self.rows.0.retain(|name, _| *name == OBJECTIVE);
                self.tree.go_to(TOP);
                self.in_part = true;
            }
            "model" => {
                let size = (model.variables.len(), model.constraints.len());
                require((words.name()?, words.name()?) == size, "the certificate is for a model of another size")?;
            }
            "column" => self.formulation.define(words, &mut self.tree)?,
            "objective" => {
                let row;
                (row, self.offset) = self.formulation.objective(words)?;
                self.rows.0.insert(OBJECTIVE, row);
                self.assume(self.cutoff);
            }
            "constraint" | "identity" | "definition" | "product" => {
                let (name, row) = (words.name()?, self.stated_row(keyword, words)?);
                self.rows.add(name, Row::of_exact(row))?;
            }
            "point" => self.offer(point::point(model, words)?),
            "root" => self.offer(point::root(model, words)?),
            "ray" => self.has_ray = point::ray(model, words).map(|()| true)?,
            "claim" => self.claim(words)?,
            "end" => self.in_part = false,
            _ => return Err(expected("a statement", keyword)),
        }
        self.most_live = self.most_live.max(self.tree.live_nodes() + self.rows.0.len());
        require(words.is_over(), "the line has words left over")
    }

    pub fn finish(mut self) -> Tested<Checked> {
        require(!self.in_part, "the certificate is cut short")?;
        let (sense, (status, gap)) = (self.formulation.model.sense, self.claimed);
        let result = self.proved().result(sense, status, gap);
        Ok(Checked { tolerance: self.tolerance, most_live: self.most_live, ..result })
    }

    /// A feasible point is past the cutoff, or else it is a point of the tree. If the objective has
    /// only integer columns, its values are evenly spaced.
    fn proved(&mut self) -> Proved<'_> {
        let mut least = self.tree.least().clone().min(exact(self.cutoff).map_or(Least::Void, Least::Finite));
        if let (Least::Finite(least), Ok(objective)) = (&mut least, self.rows.get(OBJECTIVE))
            && objective.terms.iter().all(|term| self.tree.integer[term.0])
        {
            let step = step_of(&objective.exact().entries);
            *least = &self.offset + &step * Rational::from(((&*least - &self.offset) / &step).ceil());
        }
        Proved { least, point: self.point.as_ref().map(|point| &point.objective), has_ray: self.has_ray }
    }

    fn claim(&mut self, words: &mut Words) -> Tested {
        let (model, mut again) = (self.formulation.model, words.clone());
        self.claimed = self.proved().test_claim(model.sense, words).or_else(|_| {
            self.point.iter_mut().for_each(|point| point.sharpen(model));
            self.proved().test_claim(model.sense, &mut again)
        })?;
        Ok(())
    }

    fn offer(&mut self, point: Feasible) {
        let value = |Feasible { objective, .. }: &Feasible| {
            objective.exact.clone().or_else(|| exact(objective.enclosure.hi())).map_or(Least::Void, Least::Finite)
        };
        if self.point.as_ref().is_none_or(|best| value(&point) < value(best)) {
            self.point = Some(point);
        }
    }

    fn assume(&mut self, cutoff: f64) {
        self.cutoff = self.cutoff.min(cutoff);
        if let Some(objective) = self.rows.0.get_mut(&OBJECTIVE) {
            objective.set_sides(Range { lower: None, upper: exact(self.cutoff).map(|cutoff| cutoff - &self.offset) });
        }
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
                ("rows", name @ 1..) => self.rows.0.remove(&name).map(drop),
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
        let (tree, cutoff, stated) = (&self.tree, self.cutoff, &self.formulation.stated);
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
        let (here, column, at) = (self.tree.present(), words.index(self.tree.bounds.len())?, words.double()?);
        words.colon()?;
        let findings = read_findings(words, self.tree.bounds.len())?;
        require(findings.least.is_none() && !findings.empty, "cases give only bounds on columns")?;
        for up in [false, true] {
            let side = self.tree.child(here, column, at, up);
            self.tree.go_to(side);
            let missed = findings.ends.iter().find(|end| !self.tree.is_void() && !self.tree.implies(**end));
            missed.map_or(Ok(()), |end| Err(unproved(*end)))?;
            self.tree.go_to(here);
            self.tree.release(side);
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
        let follows = if reason == "envelope" {
            let (column, touch) = (words.name()?, words.double()?);
            let least =
                envelope::least(self.formulation.op(column)?, column, &terms, &scope, &self.tree.integer, touch);
            least.is_some_and(|least| least >= side)
        } else {
            row.place = self.tree.place();
            let (rows, stated, scratch) = (&self.rows, &self.formulation.stated, &mut self.scratch);
            let follows = self.tree.supposing(&scope, |tree| match reason {
                "knapsack" => Ok(knapsack::follows(&terms, side, rows.holding(words.name()?, tree)?, tree)),
                _ => Cut { row: &row, rows, tree, stated, scratch }.follows(reason, words),
            });
            follows.unwrap_or_else(|| {
                *words = Words::new("");
                Ok(true)
            })?
        };
        require(follows, "the row does not follow")?;
        row.scope = scope;
        self.rows.add(name, row)
    }
}
