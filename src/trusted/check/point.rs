//! Feasible points, rays and curves. They are tested on the model itself, with none of the certificate's columns.

use super::words::{Tested, Words, expected, parse_double, parse_exact, require};
use crate::trusted::model::{
    Affine, Equation, Model, Operand, Path, PointClaim, PointObjective, Problem, Range, Sense, Value, is_endless,
    verify_point, verify_point_at_any_cost,
};
use crate::trusted::number::{Interval, Rational, RationalExt};
use crate::trusted::run::Stop;

/// A point that is proved feasible.
pub struct Feasible {
    /// The objective to minimize.
    pub objective: PointObjective,
    /// The point, while more exact arithmetic might still give a sharper objective.
    claim: Option<PointClaim>,
}

impl Feasible {
    /// Works out the objective with no limit on exact arithmetic, as version 0.1.0 did before it made its claim.
    pub fn sharpen(&mut self, model: &Model) {
        let Some(claim) = self.claim.take() else { return };
        if let Ok(sharper) = verify_point_at_any_cost(model, &Problem::new(model), &claim) {
            self.objective = sharper;
        }
    }
}

/// `point`: the point, if it is feasible.
pub fn point(model: &Model, words: &mut Words) -> Tested<Feasible> {
    let (scale, values) = (words.exact()?, words.group().map(parse_exact).collect::<Tested<Vec<_>>>()?);
    require(scale.is_positive(), "the denominator is not positive")?;
    if !model.is_linear() {
        let values = values.into_iter().map(|value| Value::Exact(value / &scale)).collect();
        return exists(model, PointClaim { values, equations: Vec::new() });
    }
    Ok(Feasible { objective: exact_objective(linear(model, &values, &scale)? / scale), claim: None })
}

pub fn exact_objective(value: Rational) -> PointObjective {
    PointObjective { enclosure: value.enclose(), exact: Some(value) }
}

/// `root`: the same for a point that is proved to exist in a box.
pub fn root(model: &Model, words: &mut Words) -> Tested<Feasible> {
    let value = |word: &str| match word.split_once(',') {
        Some((lo, hi)) => Ok(Value::Within(Interval::new(parse_double(lo)?, parse_double(hi)?))),
        None => parse_exact(word).map(Value::Exact),
    };
    let values = words.group().map(value).collect::<Tested<_>>()?;
    let equations = words.terms(model.constraints.len(), parse_exact)?.into_iter();
    let equations =
        equations.map(|(row, value)| Equation { row, value: value - model.constraints[row].body.constant() });
    exists(model, PointClaim { values, equations: equations.collect() })
}

fn exists(model: &Model, claim: PointClaim) -> Tested<Feasible> {
    let problem = Problem::new(model);
    let objective = verify_point(model, &problem, &claim, &Stop::default())
        .or_else(|_| verify_point_at_any_cost(model, &problem, &claim))
        .map_err(|why| format!("the point fails: {why}"))?;
    Ok(Feasible { claim: objective.exact.is_none().then_some(claim), objective })
}

/// `ray`: whole steps along it keep any feasible point feasible, and lower the objective.
pub fn ray(model: &Model, words: &mut Words) -> Tested {
    require(model.is_linear(), "a ray needs a linear model")?;
    let direction = words.group().map(parse_exact).collect::<Tested<Vec<_>>>()?;
    require(linear(model, &direction, &Rational::ZERO)?.is_negative(), "the ray does not improve the objective")
}

/// `curve`: it is feasible for all large integers, and the objective falls without end along it.
pub fn curve(model: &Model, words: &mut Words) -> Tested {
    let mut path = || {
        let (base, step, power) = (words.exact()?, words.exact()?, words.word()?);
        Ok(Path { base, step, power: power.parse().map_err(|_| expected("a small integer", power))? })
    };
    let paths = model.variables.iter().map(|_| path()).collect::<Tested<Vec<_>>>()?;
    require(is_endless(model, &Problem::new(model), &paths, &Stop::default()), "the curve is not proved endless")
}

/// For a linear model: `scale` times the objective to minimize at `values / scale`, if that is feasible.
/// With `scale = 0` each finite bound and side becomes 0, which is the test of a ray.
pub fn linear(model: &Model, values: &[Rational], scale: &Rational) -> Tested<Rational> {
    require(values.len() == model.variables.len(), "it needs one value for each variable")?;
    let evaluate = |body: &Affine| {
        let terms = body.terms().iter().map(|(Operand::Variable(j) | Operand::Node(j), a)| (&values[*j as usize], a));
        terms.filter(|term| !term.0.is_zero()).fold(body.constant() * scale, |sum, (x, a)| sum + x * a)
    };
    let meets = |value: &Rational, range: &Range| {
        range.lower.iter().all(|end| end * scale <= *value) && range.upper.iter().all(|end| *value <= end * scale)
    };
    for (variable, value) in model.variables.iter().zip(values) {
        let is_whole = || if scale.is_zero() { value.is_int() } else { (value / scale).is_int() };
        if !meets(value, &variable.bounds) || (variable.integer && !is_whole()) {
            return Err(format!("it breaks the bounds or the integrality of {}", variable.name));
        }
    }
    match model.constraints.iter().find(|row| !meets(&evaluate(&row.body), &row.sides)) {
        Some(row) => Err(format!("it breaks the constraint {}", row.name)),
        None if model.sense == Sense::Maximize => Ok(-evaluate(&model.objective)),
        None => Ok(evaluate(&model.objective)),
    }
}
