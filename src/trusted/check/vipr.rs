//! Checks a complete certificate in the VIPR format (Cheung, Gleixner and Steffy 2017), in exact numbers.
//! Each of its constraints must be one of the model's, and its points are tested on the model itself.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::exactly::plus;
use super::lines::Lines;
use super::point;
use super::tree::Least;
use super::verdict::{Checked, Proved};
use super::words::{LONGEST_NUMBER, Tested, expected, parse_index, require};
use crate::trusted::model::{Model, Problem, Range, Sense};
use crate::trusted::number::Rational;
use crate::trusted::number::text::parse_rational;
use crate::trusted::run::Status;

/// Columns in order, with no zero coefficient.
type Terms = Vec<(usize, Rational)>;

/// `terms ∈ sides` at each feasible point that meets the assumptions, and any cutoff from a solution.
#[derive(Default)]
struct Constraint {
    terms: Terms,
    sides: Range,
    assumptions: BTreeSet<usize>,
}

impl Constraint {
    fn is_absurd(&self) -> bool {
        self.terms.is_empty() && !self.sides.contains(&Rational::ZERO)
    }

    fn implies(&self, other: &Self) -> bool {
        self.is_absurd() || (self.terms == other.terms && self.sides.intersect(&other.sides) == self.sides)
    }

    /// The same set, with a first coefficient of 1.
    fn normalized(&self) -> (Terms, Range) {
        let factor = self.terms.first().map_or(Rational::ONE, |first| Rational::ONE / &first.1);
        (self.terms.iter().map(|(column, value)| (*column, value * &factor)).collect(), self.sides.scaled(&factor))
    }
}

struct Reader<'a, 'b> {
    model: &'a Model,
    lines: &'a mut Lines<'b>,
    /// How much of the present line has been read.
    at: usize,
    /// The model's variable for each of the file's.
    columns: Vec<usize>,
    objective: Terms,
    live: FxHashMap<usize, Constraint>,
}

/// Whether `line`, the first of a file, begins a VIPR file.
pub(super) fn begins(line: &str) -> bool {
    line.trim_ascii_start().starts_with(['%', 'V'])
}

/// The first line has been read into `lines`.
pub(super) fn check(model: &Model, lines: &mut Lines) -> Tested<Checked> {
    require(
        model.is_linear() && model.conditions.is_empty(),
        "VIPR needs a linear model with no either-or conditions",
    )?;
    let mut file =
        Reader { model, lines, at: 0, columns: Vec::new(), objective: Vec::new(), live: FxHashMap::default() };
    let (sign, offset, stated) = file.model_section()?;

    // Each bound from here on is one on `sign·OBJ`, which is minimized.
    file.keyword("RTP")?;
    let (least, most) = match file.word()? {
        "infeas" => (Least::Void, None),
        "range" => {
            let Range { lower, upper } = Range { lower: file.end("-inf")?, upper: file.end("inf")? }.scaled(&sign);
            (lower.map_or(Least::Unknown, Least::Finite), upper)
        }
        word => return Err(expected("`infeas` or `range`", word)),
    };
    file.keyword("SOL")?;
    let mut best = None::<Rational>;
    for _ in 0..file.count()? {
        file.word()?;
        let mut values = vec![Rational::ZERO; model.variables.len()];
        file.terms()?.into_iter().for_each(|(column, value)| values[column] = value);
        best = best.into_iter().chain([point::linear(model, &values, &Rational::ONE)? - &offset]).min();
    }
    require(most.is_none_or(|most| best.as_ref().is_some_and(|best| *best <= most)), "no solution reaches the range")?;

    let goal = match &least {
        Least::Finite(least) => {
            let sides = Range { lower: Some(least.clone()), upper: None }.scaled(&sign);
            Constraint { terms: file.objective.clone(), sides, ..Constraint::default() }
        }
        _ => Constraint { sides: Range::point(Rational::ONE), ..Constraint::default() },
    };
    let (is_proved, steps, most_live) = file.derivations(stated, &goal, &sign, best.as_ref())?;
    require(is_proved || least == Least::Unknown, "no derivation gives the relation to prove with no assumption")?;
    // A derivation may have assumed an objective that is no worse than the best solution's.
    let exceeds = |best: &Rational| least > Least::Finite(best.clone());
    require(!best.as_ref().is_some_and(exceeds), "a solution contradicts the relation to prove")?;
    let least = match least {
        Least::Finite(least) => Least::Finite(least + &offset),
        Least::Unknown if file.objective.is_empty() => Least::Finite(offset.clone()),
        other => other,
    };
    let point = best.map(|best| point::exact_objective(best + offset));
    let proved = Proved { least, point: point.as_ref(), is_unbounded: false };
    Ok(Checked { steps, most_live, ..proved.result(model.sense, Status::Limit, (1e-6, 1e-6)) })
}

impl Reader<'_, '_> {
    fn word(&mut self) -> Tested<&str> {
        while matches!(self.lines.line[self.at..].trim_ascii_start().bytes().next(), None | Some(b'%')) {
            self.at = 0;
            require(self.lines.advance()?, "the certificate is cut short")?;
        }
        let rest = self.lines.line[self.at..].trim_ascii_start();
        let word = rest.split_ascii_whitespace().next().unwrap_or_default();
        self.at = self.lines.line.len() - rest.len() + word.len();
        Ok(word)
    }

    fn keyword(&mut self, keyword: &str) -> Tested {
        self.word().and_then(|word| if word == keyword { Ok(()) } else { Err(expected(keyword, word)) })
    }

    fn count(&mut self) -> Tested<usize> {
        parse_index(self.word()?, u32::MAX as usize)
    }

    /// A number, or `None` for the word `infinite`.
    fn end(&mut self, infinite: &str) -> Tested<Option<Rational>> {
        let word = self.word()?;
        let number = || (word.len() <= LONGEST_NUMBER).then(|| parse_rational(word).ok()).flatten();
        if word == infinite { Ok(None) } else { number().map(Some).ok_or_else(|| expected("a number", word)) }
    }

    fn number(&mut self) -> Tested<Rational> {
        Ok(self.end("")?.unwrap_or_default())
    }

    fn column(&mut self) -> Tested<usize> {
        let index = self.count()?;
        self.columns.get(index).copied().ok_or_else(|| format!("there is no variable {index}"))
    }

    fn terms(&mut self) -> Tested<Terms> {
        let count = match self.word()? {
            "OBJ" => return Ok(self.objective.clone()),
            word => parse_index(word, usize::MAX)?,
        };
        let mut terms = (0..count).map(|_| Ok((self.column()?, self.number()?))).collect::<Tested<Terms>>()?;
        terms.retain(|term| !term.1.is_zero());
        terms.sort_by_key(|term| term.0);
        require(terms.is_sorted_by(|a, b| a.0 < b.0), "a variable is repeated").map(|()| terms)
    }

    fn constraint(&mut self) -> Tested<Constraint> {
        self.word()?;
        let (sense, side) = (self.word()?.to_owned(), self.number()?);
        let sides = match sense.as_str() {
            "G" => Range { lower: Some(side), upper: None },
            "L" => Range { lower: None, upper: Some(side) },
            "E" => Range::point(side),
            word => return Err(expected("G, L or E", word)),
        };
        Ok(Constraint { terms: self.terms()?, sides, ..Constraint::default() })
    }

    /// Matches the file's model with the real one. Returns the sign that makes `OBJ` the function to
    /// minimize, that function's constant, and the count of constraints.
    fn model_section(&mut self) -> Tested<(Rational, Rational, usize)> {
        let (variables, lp) = (&self.model.variables, Problem::new(self.model).exact);
        self.keyword("VER")?;
        require(matches!(self.word()?, "1.0" | "1.1"), "this release knows versions 1.0 and 1.1 of VIPR")?;
        self.keyword("VAR")?;
        require(self.count()? == variables.len(), "the certificate is for a model of another size")?;
        // Variables are matched by name if all can be, and else by place. SCIP puts `t_` before each name.
        let places: FxHashMap<&str, usize> = variables.iter().enumerate().map(|(j, v)| (v.name.as_str(), j)).collect();
        let place = |name: &str| places.get(name).or_else(|| places.get(name.strip_prefix("t_")?)).copied();
        let named = variables.iter().map(|_| self.word().map(place)).collect::<Tested<Vec<_>>>()?;
        let is_named = named.iter().flatten().collect::<BTreeSet<_>>().len() == variables.len();
        self.columns = if is_named { named.into_iter().flatten().collect() } else { (0..variables.len()).collect() };
        self.keyword("INT")?;
        for _ in 0..self.count()? {
            require(variables[self.column()?].integer, "the variable is no integer in the model")?;
        }

        self.keyword("OBJ")?;
        let maximizes = self.model.sense == Sense::Maximize;
        let sign = match self.word()? {
            "min" => Rational::ONE,
            "max" if maximizes => Rational::NEG_ONE,
            word => return Err(expected("the model's sense", word)),
        };
        self.objective = self.terms()?;
        let costs = lp.costs.iter().enumerate().filter(|cost| !cost.1.is_zero()).map(|(j, cost)| (j, cost * &sign));
        require(costs.eq(self.objective.iter().cloned()), "the objective is not the model's")?;

        let mut stated = FxHashMap::<Terms, Range>::default();
        let bounds = lp.bounds.into_iter().enumerate().map(|(column, range)| (vec![(column, Rational::ONE)], range));
        for (terms, sides) in bounds.chain(lp.rows.into_iter().map(|row| (row.entries, row.sides))) {
            let (terms, sides) = Constraint { terms, sides, ..Constraint::default() }.normalized();
            stated.entry(terms).and_modify(|known| *known = known.intersect(&sides)).or_insert(sides);
        }
        self.keyword("CON")?;
        let (count, _bounds) = (self.count()?, self.count()?);
        for index in 0..count {
            let constraint = self.constraint()?;
            let (terms, sides) = constraint.normalized();
            let is_stated = stated.get(&terms).is_some_and(|known| known.intersect(&sides) == *known);
            require(is_stated, "the constraint is not one of the model's")?;
            self.live.insert(index, constraint);
        }
        Ok((sign, lp.offset, count))
    }

    fn cited(&mut self) -> Tested<usize> {
        Some(self.count()?).filter(|index| self.live.contains_key(index)).ok_or("it cites no live constraint".into())
    }

    fn is_whole(&self, terms: &Terms) -> bool {
        terms.iter().all(|(column, value)| self.model.variables[*column].integer && value.is_int())
    }

    /// Returns whether `goal` was derived, the count of derivations, and the most constraints kept at once.
    fn derivations(
        &mut self,
        first: usize,
        goal: &Constraint,
        sign: &Rational,
        best: Option<&Rational>,
    ) -> Tested<(bool, u64, usize)> {
        self.keyword("DER")?;
        let (count, mut expiring) = (self.count()?, BTreeSet::<(usize, usize)>::new());
        let (mut is_proved, mut most_live) = (self.live.values().any(|stated| stated.implies(goal)), first);
        for index in first..first + count {
            let mut claim = self.constraint()?;
            self.keyword("{")?;
            claim.assumptions = match self.word()? {
                "asm" => [index].into(),
                "lin" => self.combination(&claim, false)?,
                "rnd" => self.combination(&claim, true)?,
                "uns" => self.unsplit(&claim)?,
                "sol" => {
                    // A point that is better than the best one is better by 1, if the objective is an integer.
                    let spacing = Rational::from(u8::from(self.is_whole(&self.objective)));
                    let sides = Range { lower: None, upper: Some(best.ok_or("there is no solution")? - spacing) };
                    let cutoff = Constraint {
                        terms: self.objective.clone(),
                        sides: sides.scaled(sign),
                        ..Constraint::default()
                    };
                    require(cutoff.implies(&claim), "no solution gives that cutoff").map(|()| BTreeSet::new())?
                }
                word => return Err(expected("a complete reason", word)),
            };
            self.keyword("}")?;
            expiring.extend(self.word()?.parse().ok().map(|last_use: usize| (last_use, index)));
            self.at = self.lines.line.len();
            is_proved |= claim.assumptions.is_empty() && claim.implies(goal);
            self.live.insert(index, claim);
            most_live = most_live.max(self.live.len());
            while let Some(&(last_use, expired)) = expiring.first().filter(|entry| entry.0 <= index) {
                expiring.remove(&(last_use, expired));
                self.live.remove(&expired);
            }
        }
        Ok((is_proved, count as u64, most_live))
    }

    /// `lin` and `rnd`: returns the assumptions.
    fn combination(&mut self, claim: &Constraint, round: bool) -> Tested<BTreeSet<usize>> {
        let mut sum = Constraint { sides: Range::point(Rational::ZERO), ..Constraint::default() };
        let mut terms = BTreeMap::<usize, Rational>::new();
        for _ in 0..self.count()? {
            let (index, multiplier) = (self.cited()?, self.number()?);
            let premise = &self.live[&index];
            premise.terms.iter().for_each(|(column, value)| *terms.entry(*column).or_default() += value * &multiplier);
            sum.sides = plus(sum.sides, premise.sides.scaled(&multiplier));
            sum.assumptions.extend(premise.assumptions.iter().filter(|_| !multiplier.is_zero()));
        }
        sum.terms = terms.into_iter().filter(|term| !term.1.is_zero()).collect();
        if round {
            require(self.is_whole(&sum.terms), "the sum is not an integer")?;
            sum.sides = sum.sides.integers();
        }
        require(sum.implies(claim), "the sum does not give the constraint").map(|()| sum.assumptions)
    }

    /// `uns`: returns the assumptions.
    fn unsplit(&mut self, claim: &Constraint) -> Tested<BTreeSet<usize>> {
        let cases = [(self.cited()?, self.cited()?), (self.cited()?, self.cited()?)];
        let [one, other] = cases.map(|case| &self.live[&case.1]);
        let adjoin = |down: &Range, up: &Range| match (down, up) {
            (Range { lower: None, upper: Some(at) }, Range { lower: Some(next), upper: None }) => {
                at.is_int() && at + Rational::ONE == *next
            }
            _ => false,
        };
        let covers = adjoin(&one.sides, &other.sides) || adjoin(&other.sides, &one.sides);
        require(covers && one.terms == other.terms && self.is_whole(&one.terms), "the split leaves a gap")?;
        require(cases.iter().all(|case| self.live[&case.0].implies(claim)), "a side does not give the constraint")?;
        let rest =
            |(holds, assumed): (usize, usize)| self.live[&holds].assumptions.iter().filter(move |own| **own != assumed);
        Ok(cases.into_iter().flat_map(rest).copied().collect())
    }
}
