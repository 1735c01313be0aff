//! Decides whether a box holds a feasible point. The solver and the certificate checker both ask here.

use super::algebra::{Sum, Tie, Ties};
use super::evaluate::{Form, Identities, Restriction};
use super::krawczyk::krawczyk;
use super::{Model, Problem, Range};
use crate::trusted::number::{Allowance, Interval, Rational, RationalExt};
use crate::trusted::run::Stop;

/// The largest square system that is tested. The time of the test grows at least with its square.
pub const MAX_UNKNOWNS: usize = 10_000;

/// How often one proof looks for operations that have equal arguments, and by equations of how many terms.
const CONGRUENCE_PASSES: usize = 8;
const SHORT_EQUATION: usize = 4;

/// What a claim says of one variable.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Exact(Rational),
    /// It is an unknown of the square system, and lies in this interval.
    Within(Interval),
}

impl Value {
    pub fn exact(&self) -> Option<&Rational> {
        match self {
            Self::Exact(value) => Some(value),
            Self::Within(_) => None,
        }
    }

    pub fn enclose(&self) -> Interval {
        match self {
            Self::Exact(value) => value.enclose(),
            Self::Within(interval) => *interval,
        }
    }
}

/// The terms of a constraint's row add up to `value`: the side of an equality, or any value that an inequality allows.
#[derive(Clone, Debug, PartialEq)]
pub struct Equation {
    pub row: usize,
    pub value: Rational,
}

/// Some feasible point has these values and solves these equations, of which there is one for each unknown.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct PointClaim {
    pub values: Vec<Value>,
    pub equations: Vec<Equation>,
}

impl PointClaim {
    /// The variables that have no exact value, in order.
    pub fn unknowns(&self) -> Vec<usize> {
        (0..self.values.len()).filter(|index| self.values[*index].exact().is_none()).collect()
    }
}

/// The objective at a point that is proved to exist, in the problem's minimized sense.
#[derive(Clone, Debug, PartialEq)]
pub struct PointObjective {
    pub enclosure: Interval,
    pub exact: Option<Rational>,
}

/// Why a claim was not proved. It may still be true.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error("it needs a bounded value for each variable, and one constraint as an equation for each unknown")]
    Malformed,
    #[error("it has more than {MAX_UNKNOWNS} unknowns")]
    TooLarge,
    #[error("variable {0} is not given as an integer")]
    Integrality(usize),
    #[error("an expression may be undefined there")]
    Undefined,
    #[error("its equations are not proved to have a solution in its box")]
    NoRoot,
    #[error("variable {0} is not proved to be within its bounds")]
    Bound(usize),
    #[error("constraint {0} is not proved to hold")]
    Constraint(usize),
    #[error("constraint {0} is not proved to follow from the equations, within the limit on work")]
    Dependence(usize),
    #[error("the proof was interrupted")]
    Stopped,
}

/// On success some feasible point of `model` has the claimed values, and its objective is as returned.
/// `problem` is `Problem::new(model)`.
///
/// Every operation is defined on the whole box, and Krawczyk's test puts a root of the equations in it.
/// Each bound and constraint holds on the whole box, as it stands or once exact multiples of the
/// equations are subtracted and like terms identified, so it holds at that root. Or else algebra shows that a constraint is at its side there.
pub fn verify_point(
    model: &Model,
    problem: &Problem,
    claim: &PointClaim,
    stop: &Stop,
) -> Result<PointObjective, Refusal> {
    require_well_formed(model, problem, claim)?;
    // Intervals nearly always settle what is too long for a brief allowance.
    let attempt = |allowance: Allowance| {
        let restriction = Restriction::within(allowance, model, problem, claim.values.iter().map(Value::exact));
        (verify_on(&restriction, problem, claim), restriction.allowance().has_refused())
    };
    let (result, was_cut_short) = match attempt(Allowance::brief(stop)) {
        (Err(_), true) if !stop.is_due() => attempt(Allowance::patient(stop)),
        first => first,
    };
    // The checker has no clock, so it could not repeat a proof that the clock had shaped.
    if (was_cut_short || result.is_err()) && stop.is_due() { Err(Refusal::Stopped) } else { result }
}

/// [`verify_point`] with no limit on exact arithmetic. It may prove more, and may take very long.
pub fn verify_point_at_any_cost(
    model: &Model,
    problem: &Problem,
    claim: &PointClaim,
) -> Result<PointObjective, Refusal> {
    require_well_formed(model, problem, claim)?;
    let fixed = claim.values.iter().map(Value::exact);
    verify_on(&Restriction::within(Allowance::unlimited(), model, problem, fixed), problem, claim)
}

/// Tests the shape of a claim, and that it gives each integer variable an integer.
fn require_well_formed(model: &Model, problem: &Problem, claim: &PointClaim) -> Result<(), Refusal> {
    let PointClaim { values, equations } = claim;
    let unknowns = claim.unknowns();
    if (model.variables.len(), model.constraints.len()) != (problem.variables, problem.constraints)
        || values.len() != problem.variables
        || unknowns.len() != equations.len()
        || unknowns.iter().any(|index| !values[*index].enclose().is_bounded())
        || equations.iter().any(|equation| equation.row >= problem.constraints)
    {
        return Err(Refusal::Malformed);
    }
    if unknowns.len() > MAX_UNKNOWNS {
        return Err(Refusal::TooLarge);
    }
    let is_whole = |index: usize| values[index].exact().is_some_and(Rational::is_int);
    if let Some(index) = (0..values.len()).find(|index| problem.columns[*index].integer && !is_whole(*index)) {
        return Err(Refusal::Integrality(index));
    }
    Ok(())
}

/// The tests of [`verify_point`] for a well-formed claim, whose exact values `restriction` fixes.
fn verify_on(restriction: &Restriction, problem: &Problem, claim: &PointClaim) -> Result<PointObjective, Refusal> {
    let (PointClaim { values, equations }, unknowns) = (claim, claim.unknowns());
    let (lp, allowance) = (&problem.exact, restriction.allowance());
    let variables: Vec<Interval> = values.iter().map(Value::enclose).collect();
    let columns = restriction.enclose(&variables).ok_or(Refusal::Undefined)?;
    let system: Vec<Form> = equations.iter().map(|equation| restriction.row(equation.row, &equation.value)).collect();
    if !unknowns.is_empty() {
        let image = krawczyk(restriction, &system, &unknowns, &variables).ok_or(Refusal::NoRoot)?;
        if !image.iter().zip(&unknowns).all(|(image, index)| image.is_interior(variables[*index])) {
            return Err(Refusal::NoRoot);
        }
    }

    // Exact elimination is slow, so equations join the identities only while something is left to prove.
    let (mut identities, mut unused) = (Identities::new(restriction), system.iter());
    let mut congruences = None;
    let mut require = |stated: Form, range: &Range, refusal: Refusal| {
        let mut form = stated.clone();
        while !lies_within(&form, &columns, range, allowance) {
            if allowance.stop().is_due() {
                return Err(Refusal::Stopped);
            }
            let reduced = identities.reduce(&form);
            if reduced == form {
                let Some(equation) = unused.next() else {
                    let twins = congruences.get_or_insert_with(|| like_terms(restriction, &system));
                    return lies_within(&twins.reduce(&stated), &columns, range, allowance)
                        .then_some(())
                        .ok_or(refusal);
                };
                identities.add(equation);
            }
            form = reduced;
        }
        Ok(())
    };
    for (index, value) in values.iter().enumerate() {
        let form = value.exact().map_or_else(|| Form::atom(index), |value| value.clone().into());
        require(form, &lp.bounds[index], Refusal::Bound(index))?;
    }
    let mut solved = vec![None; problem.constraints];
    equations.iter().for_each(|equation| solved[equation.row] = Some(&equation.value));
    for (row, value) in solved.into_iter().enumerate() {
        let form = value.map_or_else(|| restriction.row(row, &Rational::ZERO), |value| value.clone().into());
        match require(form, &lp.rows[row].sides, Refusal::Constraint(row)) {
            Err(Refusal::Constraint(_)) => require_at_side(restriction, problem, claim, row, &columns)?,
            result => result?,
        }
    }

    let costs = lp.costs.iter().enumerate().filter(|(_, cost)| !cost.is_zero());
    let objective = restriction.combine(costs, lp.offset.clone());
    Ok(PointObjective { enclosure: objective.enclose(&columns), exact: objective.as_constant().cloned() })
}

/// Identities that hold at the root of `system`: its short equations, and that an operation gives equal values on the
/// arguments that those make equal. The long ones would use up the work that elimination is allowed.
fn like_terms<'a>(restriction: &'a Restriction<'a>, system: &[Form]) -> Identities<'a> {
    let mut identities = Identities::new(restriction);
    system.iter().filter(|form| form.terms().count() <= SHORT_EQUATION).for_each(|form| identities.add(form));
    for _ in 0..CONGRUENCE_PASSES {
        if !identities.add_congruences() {
            break;
        }
    }
    identities
}

/// Succeeds only if `row` is exactly at one of its sides at the claimed point, which lies in the box `columns`.
fn require_at_side(
    restriction: &Restriction,
    problem: &Problem,
    claim: &PointClaim,
    row: usize,
    columns: &[Interval],
) -> Result<(), Refusal> {
    let rows = &problem.exact.rows;
    let (sides, is_equality) = (&rows[row].sides, rows[row].sides.as_point().is_some());
    let ties = Ties {
        model: restriction.model,
        problem,
        fixed: claim.values.iter().map(Value::exact).collect(),
        equations: claim.equations.iter().map(|Equation { row, value }| Sum(&rows[*row].entries, value)).collect(),
    };
    let ends = sides.lower.iter().chain(sides.upper.iter().filter(|_| !is_equality));
    for side in ends.filter(|side| sides.contains(side)) {
        let difference = restriction.row(row, side);
        if difference.as_constant().is_none() {
            match ties.decide(Sum(&rows[row].entries, side), difference.enclose(columns), is_equality) {
                Tie::Proved => return Ok(()),
                Tie::OutOfWork if is_equality => return Err(Refusal::Dependence(row)),
                Tie::OutOfWork | Tie::Unproved => {}
            }
        }
    }
    Err(Refusal::Constraint(row))
}

/// Whether `form` lies in `range` on the whole box. Intervals settle the clear cases, and rationals the rest.
fn lies_within(form: &Form, columns: &[Interval], range: &Range, allowance: &Allowance) -> bool {
    let rough = form.enclose(columns);
    let above = |lower: &Rational| {
        rough.lo() >= lower.enclose().hi()
            || form.extreme(columns, false, allowance).is_some_and(|least| least >= *lower)
    };
    let below = |upper: &Rational| {
        rough.hi() <= upper.enclose().lo() || form.extreme(columns, true, allowance).is_some_and(|most| most <= *upper)
    };
    !rough.is_empty() && range.lower.as_ref().is_none_or(above) && range.upper.as_ref().is_none_or(below)
}
