//! Each native step as VIPR derivations, with every bound that it uses cited.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::ledger::{Form, Inequality, Ledger, Reason, Sense};
use super::nodes::{Cited, Nodes, end, objective_at};
use super::statement::Statement;
use crate::trusted::check::tree::{Least, TOP};
use crate::trusted::check::verdict::step_of;
use crate::trusted::check::words::{Tested, Words, expected, parse_exact, read_findings};
use crate::trusted::number::{Rational, RationalExt, exact};
use crate::trusted::proof::End;

type Terms = Rc<[(usize, Rational)]>;
type Premises = Vec<(Rc<Row>, Rational)>;

struct Row {
    terms: Terms,
    /// Its lower and upper sides, where they are derived once and for all.
    sides: OnceCell<[Option<Cited<Rational>>; 2]>,
    cut: Option<Cut>,
}

/// How `terms ≥ side` follows: from one sum, or from one on each side of the split of a form.
struct Cut {
    side: Rational,
    split: Option<(Terms, Rational)>,
    sums: Vec<(Rational, Premises)>,
}

/// `target ≥ least + Σ rⱼxⱼ` over the columns that are `open`, by these multipliers on constraints.
#[derive(Default)]
struct Combination {
    multipliers: BTreeMap<usize, Rational>,
    reduced: BTreeMap<usize, Rational>,
    least: Rational,
    open: Vec<usize>,
}

pub struct Translator<'a> {
    statement: &'a Statement<'a>,
    nodes: Nodes<'a>,
    names: FxHashMap<usize, usize>,
    rows: FxHashMap<usize, Rc<Row>>,
    /// The spacing of the objective's values, if it has only integer columns, and the objective in that unit.
    lattice: Option<(Rational, Terms)>,
    /// The bound of the points past the cutoff. With a lattice, the two assumptions that part them from the rest.
    beyond: Option<(Rational, Option<[usize; 2]>)>,
}

fn known(terms: Terms, sides: [Option<Cited<Rational>>; 2]) -> Rc<Row> {
    Rc::new(Row { terms, sides: sides.into(), cut: None })
}

impl<'a> Translator<'a> {
    /// Every step is given the last `cutoff`. `best` is the objective of the point, less its constant.
    pub fn new(statement: &'a Statement, ledger: &'a mut Ledger, cutoff: f64, best: Option<Rational>) -> Tested<Self> {
        let (variables, costs) = (&statement.model.variables, &statement.objective.entries);
        let lattice = costs.iter().all(|cost| variables[cost.0].integer).then(|| {
            let step = step_of(costs);
            (step.clone(), costs.iter().map(|(column, cost)| (*column, cost / &step)).collect())
        });
        let (nodes, names) = (Nodes::new(ledger, variables.len()), [(TOP, TOP)].into_iter().collect());
        let mut translator = Self { statement, nodes, names, rows: FxHashMap::default(), lattice, beyond: None };
        translator.adopt_model();
        let limit = exact(cutoff).map(|cutoff| translator.assume(cutoff - &statement.lp.offset, best)).transpose()?;
        translator.rows.insert(0, known(costs.as_slice().into(), [None, limit]));
        Ok(translator)
    }

    fn adopt_model(&mut self) {
        let statement = self.statement;
        let cited = |index: usize| (statement.constraints[index].side.clone(), index);
        for (column, sides) in statement.bounds.iter().enumerate() {
            for (upper, index) in [false, true].into_iter().zip(sides).filter_map(|(end, index)| Some((end, (*index)?)))
            {
                self.learn(column, upper, cited(index));
            }
        }
        for (row, (stated, sides)) in statement.lp.rows.iter().zip(&statement.rows).enumerate() {
            self.rows.insert(row + 1, known(stated.entries.as_slice().into(), sides.map(|side| side.map(cited))));
            if let (true, [Some(below), Some(above)]) = (stated.sides.is_empty(), *sides) {
                self.nodes.refute(below, above);
            }
        }
    }

    /// An upper side for the objective that is at most `cutoff`.
    fn assume(&mut self, cutoff: Rational, best: Option<Rational>) -> Tested<Cited<Rational>> {
        let most = |side: &Rational| Inequality { form: Form::Objective, sense: Sense::Most, side: side.clone() };
        let Some((step, whole)) = self.lattice.clone() else {
            let best = best.filter(|best| *best <= cutoff).ok_or("VIPR cannot assume a cutoff below the best point")?;
            self.beyond = Some((best.clone(), None));
            return Ok((best.clone(), self.nodes.ledger.derive(most(&best), Reason::Solution)));
        };
        let at = Rational::from((cutoff / &step).floor());
        let (side, cases) = (&at * &step, self.assume_each_side(&whole, &at));
        self.beyond = Some((&side + &step, Some(cases)));
        Ok((
            side.clone(),
            self.nodes.ledger.derive(most(&side), Reason::Multiple { of: cases[0], factor: step, round: false }),
        ))
    }

    fn assume_each_side(&mut self, form: &Terms, at: &Rational) -> [usize; 2] {
        [(Sense::Most, at.clone()), (Sense::Least, at + Rational::ONE)].map(|(sense, side)| {
            self.nodes.ledger.derive(Inequality { form: Form::Terms(form.clone()), sense, side }, Reason::Assumption)
        })
    }

    /// Records an end, rounded if the column is an integer.
    fn learn(&mut self, column: usize, upper: bool, (mut value, mut index): Cited<Rational>) {
        if self.statement.model.variables[column].integer && !value.is_int() {
            value = if upper { value.floor() } else { value.ceil() }.into();
            let reason = Reason::Multiple { of: index, factor: Rational::ONE, round: true };
            index = self.nodes.ledger.derive(end(column, upper, value.clone()), reason);
        }
        self.nodes.learn(column, upper, (value, index));
    }

    pub fn statement(&mut self, words: &mut Words) -> Tested {
        let node = |name: usize| self.names.get(&name).copied().ok_or("a node has no name");
        match words.word()? {
            "node" => {
                let (name, parent) = (words.name()?, node(words.name()?)?);
                let sides = self.split(parent, words)?;
                self.names.insert(name, sides[usize::from(words.word()? == "up")][0]);
            }
            "at" => self.nodes.go_to(node(words.name()?)?),
            "row" => self.cut(words)?,
            "sum" if self.nodes.absurdity().is_none() => self.sum(words)?,
            "cases" => self.cases(words)?,
            keyword @ ("forward" | "backward" | "indivisible" | "evaluate") => {
                return Err(expected("a step that VIPR has", keyword));
            }
            _ => {}
        }
        Ok(())
    }

    fn split(&mut self, parent: usize, words: &mut Words) -> Tested<[[usize; 2]; 2]> {
        let (column, at) = (words.index(self.nodes.ends.len())?, words.double()?);
        match self.statement.model.variables[column].integer {
            true => Ok(self.nodes.split(parent, column, at)),
            false => Err("VIPR cannot split a continuous variable".into()),
        }
    }

    fn premises(&self, words: &mut Words) -> Tested<Premises> {
        let named = words.terms(usize::MAX, parse_exact)?.into_iter();
        named
            .map(|(name, multiplier)| Ok((self.rows.get(&name).ok_or("a row has no name")?.clone(), multiplier)))
            .collect()
    }

    fn combine(&mut self, premises: &Premises, target: &[(usize, Rational)]) -> Tested<Combination> {
        let mut sum = Combination { reduced: target.iter().cloned().collect(), ..Combination::default() };
        let mut cite = |(side, index): &Cited<Rational>, multiplier: &Rational| {
            sum.least += side * multiplier;
            *sum.multipliers.entry(*index).or_default() += multiplier;
        };
        for (row, multiplier) in premises.iter().filter(|premise| !premise.1.is_zero()) {
            let sides = row.sides.get().cloned().map_or_else(|| self.derive(row), Ok)?;
            cite(sides[usize::from(multiplier.is_negative())].as_ref().ok_or("a side is infinite")?, multiplier);
            row.terms.iter().for_each(|(column, value)| *sum.reduced.entry(*column).or_default() -= value * multiplier);
        }
        sum.reduced.retain(|_, cost| !cost.is_zero());
        for (column, cost) in &sum.reduced {
            match &self.nodes.ends[*column][usize::from(cost.is_negative())] {
                Some(end) => cite(end, cost),
                None => sum.open.push(*column),
            }
        }
        Ok(sum)
    }

    /// Derives `form ≥ least` from a combination with `form` as its target.
    fn apply(&mut self, sum: &Combination, claim: Inequality) -> Tested<usize> {
        crate::trusted::check::words::require(sum.open.is_empty(), "a bound is infinite")?;
        let terms = self.nodes.ledger.store(sum.multipliers.iter());
        Ok(self.nodes.ledger.derive(claim, Reason::Sum { terms, factor: Rational::ONE, without: None }))
    }

    fn sum(&mut self, words: &mut Words) -> Tested {
        let (weight, mut premises) = (words.exact()?, self.premises(words)?);
        let findings = read_findings(words, self.nodes.ends.len())?;
        let objective = self.rows[&0].clone();
        if weight.is_positive() {
            premises.iter_mut().for_each(|premise| premise.1 /= &weight);
            if let Some(least) = findings.least {
                let least = Least::Finite(least - &self.statement.lp.offset);
                let sum = self.combine(&premises, &objective.terms)?;
                let index = self.apply(&sum, objective_at(&least))?;
                self.nodes.raise(least, index);
            }
            premises.push((objective, Rational::NEG_ONE));
        }
        if findings.ends.is_empty() && !findings.empty {
            return Ok(());
        }
        // Now `0 ≥ least`, and without the bound of column j, `−rⱼxⱼ ≥ least − rⱼ·bound`.
        let sum = self.combine(&premises, &[])?;
        if sum.open.is_empty() && sum.least.is_positive() {
            let absurdity = self.apply(&sum, Inequality::absurd())?;
            self.nodes.raise(Least::Void, absurdity);
            return Ok(());
        }
        let terms = self.nodes.ledger.store(sum.multipliers.iter());
        for End { column, upper, value } in findings.ends {
            let mut value = exact(value).unwrap_or_default();
            if self.nodes.absurdity().is_none() && !self.nodes.implies(column, upper, &value) {
                let cost = sum.reduced.get(&column).ok_or("a column is not in its sum")?;
                let own = self.nodes.ends[column][usize::from(!upper)].clone();
                if self.statement.model.variables[column].integer {
                    value = own.as_ref().map(|own| own.0.clone()).unwrap_or_default() - &sum.least / cost;
                }
                let reason = Reason::Sum { terms, factor: Rational::NEG_ONE / cost, without: own.map(|own| own.1) };
                let index = self.nodes.ledger.derive(end(column, upper, value.clone()), reason);
                self.learn(column, upper, (value, index));
            }
        }
        Ok(())
    }

    fn cases(&mut self, words: &mut Words) -> Tested {
        let here = self.nodes.here();
        let sides = self.split(here, words)?;
        words.colon()?;
        let ends = read_findings(words, self.nodes.ends.len())?.ends;
        let cited = sides.map(|[side, _]| {
            self.nodes.go_to(side);
            let own = |end: &End| Some(self.nodes.ends[end.column][usize::from(end.upper)].as_ref()?.1);
            ends.iter().map(|end| self.nodes.absurdity().or_else(|| own(end))).collect::<Option<Vec<_>>>()
        });
        self.nodes.go_to(here);
        let [Some(down), Some(up)] = cited else { return Err("a bound does not hold on both sides".into()) };
        for (End { column, upper, value }, (down, up)) in ends.into_iter().zip(down.into_iter().zip(up)) {
            let (value, reason) =
                (exact(value).unwrap_or_default(), Reason::Unsplit([[down, sides[0][1]], [up, sides[1][1]]]));
            let index = self.nodes.ledger.derive(end(column, upper, value.clone()), reason);
            self.learn(column, upper, (value, index));
        }
        Ok(())
    }

    fn cut(&mut self, words: &mut Words) -> Tested {
        let (name, side) = (words.name()?, words.exact()?);
        let (terms, is_global) = (words.terms(usize::MAX, parse_exact)?.into(), words.group().count() == 0);
        let cut = match words.word()? {
            "sum" => Cut { side, split: None, sums: vec![(Rational::ZERO, self.premises(words)?)] },
            "split" => {
                let (at, form) = (words.exact()?, words.terms(usize::MAX, parse_exact)?.into());
                let sums = vec![(-words.exact()?, self.premises(words)?), (words.exact()?, self.premises(words)?)];
                Cut { side, split: Some((form, at)), sums }
            }
            reason => return Err(format!("VIPR has no rule for a row by {reason}")),
        };
        // A row with a scope is derived at each use, from the bounds there.
        let row = Row { terms, sides: OnceCell::new(), cut: Some(cut) };
        if is_global && self.nodes.absurdity().is_none() {
            let sides = self.derive(&row)?;
            row.sides.get_or_init(|| sides);
        }
        self.rows.insert(name, Rc::new(row));
        Ok(())
    }

    fn derive(&mut self, row: &Row) -> Tested<[Option<Cited<Rational>>; 2]> {
        let Cut { side, split, sums } = row.cut.as_ref().ok_or("a row has no derivation")?;
        let claim = |side: &Rational| Inequality {
            form: Form::Terms(row.terms.clone()),
            sense: Sense::Least,
            side: side.clone(),
        };
        let assumed = split.as_ref().map(|(form, at)| (form, at, self.assume_each_side(form, at)));
        let mut cases = Vec::new();
        for (case, (weight, premises)) in sums.iter().enumerate() {
            let mut premises = premises.clone();
            if let Some((form, at, [down, up])) = assumed {
                let sides =
                    if case == 0 { [None, Some((at.clone(), down))] } else { [Some((at + Rational::ONE, up)), None] };
                premises.push((known(form.clone(), sides), weight.clone()));
            }
            let sum = self.combine(&premises, &row.terms)?;
            let mut index = self.apply(&sum, claim(side.min(&sum.least)))?;
            if sum.least < *side {
                index = self
                    .nodes
                    .ledger
                    .derive(claim(side), Reason::Multiple { of: index, factor: Rational::ONE, round: true });
            }
            cases.push(index);
        }
        let index = assumed.map_or(cases[0], |(_, _, [down, up])| {
            self.nodes.ledger.derive(claim(side), Reason::Unsplit([[cases[0], down], [cases[1], up]]))
        });
        Ok([Some((side.clone(), index)), None])
    }

    /// The bound for the whole model, and the constraint that states it with no assumption.
    pub fn conclude(self) -> Option<Cited<Least>> {
        let ((mut least, mut index), ledger) = (self.nodes.least(TOP).clone(), self.nodes.ledger);
        let is_constant = self.statement.objective.entries.is_empty();
        if least == Least::Unknown || (is_constant && (least != Least::Void || self.beyond.is_some())) {
            return None;
        }
        let times = |of: usize, factor: &Rational| Reason::Multiple { of, factor: factor.clone(), round: false };
        if let (Least::Finite(value), Some((step, whole))) = (&least, &self.lattice) {
            let side = Rational::from((value / step).ceil());
            least = Least::Finite(&side * step);
            let claim = Inequality { form: Form::Terms(whole.clone()), sense: Sense::Least, side };
            index = ledger.derive(claim, Reason::Multiple { of: index, factor: Rational::ONE / step, round: true });
            index = ledger.derive(objective_at(&least), times(index, step));
        }
        if let Some((beyond, cases)) = self.beyond {
            least = least.min(Least::Finite(beyond));
            if let (Some([below, above]), Some((step, _))) = (cases, &self.lattice) {
                let past = ledger.derive(objective_at(&least), times(above, step));
                index = ledger.derive(objective_at(&least), Reason::Unsplit([[index, below], [past, above]]));
            }
        }
        index = ledger.derive(objective_at(&least), times(index, &Rational::ONE));
        Some((least, index))
    }
}
