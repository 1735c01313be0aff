//! Either-or conditions: semi-continuous variables, special ordered sets and indicator rows.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::{Affine, Condition, Constraint, Model, Operand, Range, SosKind, Variable};
use crate::trusted::number::{DefaultFloatMode, Rational, RationalExt};

impl Range {
    /// `[0, 1]`.
    pub fn unit() -> Self {
        Self { lower: Some(Rational::ZERO), upper: Some(Rational::ONE) }
    }

    /// A range that contains it and 0: the smallest, unless it is empty.
    pub fn with_zero(&self) -> Self {
        Self {
            lower: self.lower.clone().map(|end| end.min(Rational::ZERO)),
            upper: self.upper.clone().map(|end| end.max(Rational::ZERO)),
        }
    }
}

impl Model {
    /// Lets `variable` be 0 as well as within its present bounds.
    pub(crate) fn make_semicontinuous(&mut self, variable: usize) {
        let bounds = &mut self.variables[variable].bounds;
        if !bounds.contains(&Rational::ZERO) {
            let range = std::mem::replace(bounds, bounds.with_zero());
            self.conditions.push(Condition::Semicontinuous { variable, range });
        }
    }

    /// Says how a condition breaks what [`Condition`] asks of it, if one does.
    pub(crate) fn check_conditions(&self) -> Result<(), String> {
        let variable = |index: usize| self.variables.get(index).ok_or_else(|| format!("there is no variable {index}"));
        self.conditions.iter().try_for_each(|condition| match condition {
            Condition::Semicontinuous { variable: index, .. } => variable(*index).map(drop),
            Condition::Indicator { switch, .. } => match variable(*switch)? {
                Variable { bounds, integer: true, .. } if bounds.intersect(&Range::unit()) == *bounds => Ok(()),
                Variable { name, .. } => Err(format!("the indicator variable `{name}` is not binary")),
            },
            Condition::Sos { name, kind, members } => {
                let mut listed = FxHashSet::default();
                members.iter().try_for_each(|(index, _)| variable(*index).map(drop))?;
                if !members.iter().all(|(index, _)| listed.insert(index)) {
                    return Err(format!("the set `{name}` lists a variable twice"));
                }
                if *kind == SosKind::Two && !members.is_sorted_by(|a, b| a.1 < b.1) {
                    return Err(format!("the SOS2 set `{name}` has two equal weights, so its order is not defined"));
                }
                Ok(())
            }
        })
    }

    /// Whether [`Self::lowered`] is another model.
    pub fn needs_lowering(&self) -> bool {
        !self.conditions.is_empty() || self.has_jumps()
    }

    /// The same model with no [`Condition`] and no function that jumps, and integer variables appended after its own.
    ///
    /// A point is feasible here exactly if some values of the new variables make it feasible there,
    /// and the objective is the same. Every constant in a new row is a stated or proved bound.
    pub fn lowered(&self) -> Cow<'_, Self> {
        let _mode = DefaultFloatMode::enter();
        let plain = self.without_conditions();
        if plain.has_jumps() { Cow::Owned(plain.without_jumps()) } else { plain }
    }

    pub(in crate::trusted) fn without_conditions(&self) -> Cow<'_, Self> {
        if self.conditions.is_empty() {
            return Cow::Borrowed(self);
        }
        let mut lowering = Lowering::new(self.clone(), self);
        for condition in std::mem::take(&mut lowering.model.conditions) {
            match condition {
                Condition::Semicontinuous { variable, range } => lowering.semicontinuous(variable, range),
                Condition::Sos { name, kind, members } => lowering.ordered_set(&name, kind, &members),
                Condition::Indicator { switch, when, constraint } => {
                    let switch = Affine::variable(switch);
                    lowering.unless(&if when { switch.negation() } else { switch }, constraint);
                }
            }
        }
        Cow::Owned(lowering.model)
    }

    /// Extends a point with a value for each variable by the switches of its conditions. [`Self::jump_values`] come next.
    pub fn append_switches<T: Copy + PartialEq>(&self, point: &mut Vec<T>, [zero, one]: [T; 2]) {
        if point.len() != self.variables.len() {
            return;
        }
        for condition in &self.conditions {
            let is_nonzero = |variable: usize| point[variable] != zero;
            match condition {
                Condition::Semicontinuous { variable, .. } => {
                    point.push(if is_nonzero(*variable) { one } else { zero })
                }
                Condition::Sos { kind, members, .. } => {
                    let windows = kind.windows(members.len());
                    let first = members.iter().position(|(variable, _)| is_nonzero(*variable)).unwrap_or(0);
                    point.extend((0..windows).map(|k| if k == first.min(windows - 1) { one } else { zero }));
                }
                Condition::Indicator { .. } => {}
            }
        }
    }
}

pub(super) struct Lowering {
    pub model: Model,
    /// They hold wherever the plain constraints do, and those all stay.
    bounds: Vec<Range>,
}

impl Lowering {
    /// Adds to `model`, which has the variables of `stated` and will have its constraints.
    pub fn new(model: Model, stated: &Model) -> Self {
        Self { model, bounds: implied_bounds(stated) }
    }

    /// A range that holds `sum` at each feasible point.
    pub fn range_of(&self, sum: &Affine) -> Range {
        Range { lower: supremum(&-sum.clone(), &self.bounds).map(|most| -most), upper: supremum(sum, &self.bounds) }
    }

    pub fn new_switch(&mut self, name: String) -> Affine {
        self.new_integer(name, Range::unit())
    }

    pub fn new_integer(&mut self, name: String, bounds: Range) -> Affine {
        self.bounds.push(bounds.clone());
        self.model.authoring.added_variables += 1;
        self.model.variables.push(Variable { name, bounds, integer: true });
        Affine::variable(self.model.variables.len() - 1)
    }

    fn semicontinuous(&mut self, variable: usize, range: Range) {
        let name = format!("{}.on", self.model.variables[variable].name);
        let on = self.new_switch(name.clone());
        self.zero_unless(&on, variable, &name);
        self.unless(&on.negation(), Constraint { name, body: Affine::variable(variable), sides: range });
    }

    /// One switch for each window of members that may be nonzero together, and one is on.
    fn ordered_set(&mut self, name: &str, kind: SosKind, members: &[(usize, Rational)]) {
        let windows: Vec<_> =
            (0..kind.windows(members.len())).map(|k| self.new_switch(format!("{name}.{k}"))).collect();
        if windows.is_empty() {
            return;
        }
        for (k, (variable, _)) in members.iter().enumerate() {
            let covering = &windows[k.saturating_sub(kind.width() - 1)..windows.len().min(k + 1)];
            self.zero_unless(&covering.iter().cloned().sum(), *variable, &format!("{name}.{k}"));
        }
        let (body, sides) = (windows.into_iter().sum(), Range::point(Rational::ONE));
        self.model.constraints.push(Constraint { name: name.to_owned(), body, sides });
    }

    fn zero_unless(&mut self, on: &Affine, variable: usize, name: &str) {
        let (body, sides) = (Affine::variable(variable), Range::point(Rational::ZERO));
        self.unless(on, Constraint { name: format!("{name}.zero"), body, sides });
    }

    /// Adds rows that say `constraint` where `waived` is 0, and nothing where it is 1. It takes no other value.
    pub fn unless(&mut self, waived: &Affine, Constraint { name, body, sides }: Constraint) {
        let excesses = [
            ("lb", sides.lower.map(|side| Affine::from(side) - body.clone())),
            ("ub", sides.upper.map(|side| body - side.into())),
        ];
        for (end, excess) in excesses.into_iter().filter_map(|(end, excess)| Some((end, excess?))) {
            // To say: excess ≤ 0 unless waived.
            let body = match supremum(&excess, &self.bounds) {
                Some(most) if !most.is_positive() => continue,
                Some(most) => excess - waived.clone().scaled(&most),
                None => self.model.graph.product(waived.clone().negation(), excess),
            };
            let sides = Range { lower: None, upper: Some(Rational::ZERO) };
            self.model.constraints.push(Constraint { name: format!("{name}.{end}"), body, sides });
        }
    }
}

/// The most that a term can be within `bounds`, if it is linear and that is finite.
fn largest((operand, weight): &(Operand, Rational), bounds: &[Range]) -> Option<Rational> {
    let Operand::Variable(index) = operand else { return None };
    let Range { lower, upper } = &bounds[*index as usize];
    Some(if weight.is_negative() { lower } else { upper }.as_ref()? * weight)
}

fn supremum(sum: &Affine, bounds: &[Range]) -> Option<Rational> {
    sum.terms().iter().try_fold(sum.constant().clone(), |total, term| Some(total + largest(term, bounds)?))
}

/// Bounds that hold at every point that meets the model's bounds and linear constraints.
pub(in crate::trusted) fn implied_bounds(model: &Model) -> Vec<Range> {
    const ROUNDS: usize = 4;
    let mut bounds: Vec<Range> = model.variables.iter().map(|variable| variable.bounds.clone()).collect();
    for _ in 0..ROUNDS {
        let before = bounds.clone();
        for Constraint { body, sides, .. } in model.constraints.iter().filter(|row| row.body.is_linear()) {
            if let Some(side) = &sides.lower {
                tighten(&(body.clone() - side.clone().into()), &mut bounds);
            }
            if let Some(side) = &sides.upper {
                tighten(&(Affine::from(side.clone()) - body.clone()), &mut bounds);
            }
        }
        if bounds == before {
            break;
        }
    }
    bounds
}

/// Narrows `bounds` by `slack ≥ 0`: each term is at least minus the most that the rest can be.
fn tighten(slack: &Affine, bounds: &mut [Range]) {
    let most: Vec<_> = slack.terms().iter().map(|term| largest(term, bounds)).collect();
    let unbounded = most.iter().filter(|most| most.is_none()).count();
    let total = most.iter().flatten().fold(slack.constant().clone(), |total, most| total + most);
    for ((operand, weight), own) in slack.terms().iter().zip(most) {
        if let Operand::Variable(index) = operand
            && unbounded == usize::from(own.is_none())
        {
            let least = Range { lower: Some(own.unwrap_or_default() - &total), upper: None };
            // Rounding outward keeps the numbers short along a chain of rows.
            let implied = Range::of(least.scaled(&(Rational::ONE / weight)).enclose());
            bounds[*index as usize] = bounds[*index as usize].intersect(&implied);
        }
    }
}
