//! Copies of a model: in a box, rescaled, or in another form. None may have either-or conditions.

use crate::tools::catalogue::Form;
use crate::trusted::model::{Affine, Constraint, Model, Node, Operand, Range, Variable};
use crate::trusted::number::{Integer, Interval, Rational};

/// The model with the bounds `ranges` stated as well.
pub fn within(model: &Model, ranges: &[Interval]) -> Model {
    let mut copy = model.clone();
    for (variable, range) in copy.variables.iter_mut().zip(ranges) {
        variable.bounds = variable.bounds.intersect(&Range::of(*range));
    }
    copy
}

/// The model with `±guess` wherever a variable has no bound, if there is such a place.
pub fn with_guessed_box(model: &Model, guess: f64) -> Option<Model> {
    let end = |stated: &Option<Rational>| if stated.is_some() { f64::INFINITY } else { guess };
    let ranges: Vec<_> =
        model.variables.iter().map(|x| Interval::new(-end(&x.bounds.lower), end(&x.bounds.upper))).collect();
    ranges.iter().any(|range| *range != Interval::ENTIRE).then(|| within(model, &ranges))
}

/// The model with each row, and each continuous variable outside nonlinear terms, multiplied by a power of ten
/// up to `10^±decades`. The optimum is exactly the same.
pub fn rescaled(model: &Model, decades: u32, seed: u64) -> Model {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut factor = || {
        let power = Rational::from(Integer::from(10).pow(rng.u32(0..=decades) as usize));
        if rng.bool() { power } else { Rational::ONE / power }
    };
    let mut units: Vec<_> = model.variables.iter().map(|x| if x.integer { Rational::ONE } else { factor() }).collect();
    for operand in model.graph.nodes().iter().flat_map(Node::operands) {
        if let Operand::Variable(index) = operand {
            units[index as usize] = Rational::ONE;
        }
    }
    let in_new_units = |body: &Affine| {
        let terms = body.terms().iter().map(|(operand, weight)| match operand {
            Operand::Variable(index) => (*operand, weight / &units[*index as usize]),
            Operand::Node(_) => (*operand, weight.clone()),
        });
        Affine::new(terms.collect(), body.constant().clone())
    };
    let mut copy = model.clone();
    copy.objective = in_new_units(&model.objective);
    copy.variables.iter_mut().zip(&units).for_each(|(x, unit)| x.bounds = x.bounds.scaled(unit));
    for row in &mut copy.constraints {
        let factor = factor();
        (row.body, row.sides) = (in_new_units(&row.body).scaled(&factor), row.sides.scaled(&factor));
    }
    copy
}

/// The model in one of the three forms that state a box. The optimum is exactly the same.
pub fn in_form(model: &Model, form: Form) -> Model {
    let mut copy = model.clone();
    for row in std::mem::take(&mut copy.constraints) {
        let is_equality = row.sides.as_point().is_some();
        let Range { lower, upper } = row.sides.clone();
        if form == Form::BoundedStandard && !is_equality {
            let body = row.body - Affine::variable(copy.variables.len());
            copy.variables.push(Variable { name: format!("slack of {}", row.name), bounds: row.sides, integer: false });
            copy.constraints.push(Constraint { name: row.name, body, sides: Range::point(Rational::ZERO) });
        } else if lower.is_some() && upper.is_some() && (form == Form::BoundedSimple || !is_equality) {
            copy.constraints.push(Constraint { sides: Range { lower, upper: None }, ..row.clone() });
            copy.constraints.push(Constraint { sides: Range { lower: None, upper }, ..row });
        } else {
            copy.constraints.push(row);
        }
    }
    copy
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tools::catalogue::{BoundOptions, bound};

    const TEXT: &str = "var x >= 0, <= 9; var y >= -1, <= 9; var z >= 0, <= 9; maximize gain: 2*x + y - z;
        subject to two_sided: 1 <= x + 3*y <= 4; subject to tie: x - z = 2; subject to cap: x + y <= 3;";

    #[test]
    fn each_copy_has_its_form_and_the_same_optimum() {
        let model = Model::read_bytes(TEXT.as_bytes(), "test.mod", None).unwrap().model;
        let optimum = |model: &Model| model.solve(&crate::Options { exact: true, ..Default::default() }).unwrap().exact;
        assert_eq!(optimum(&model), Some(5.into()));
        for form in [Form::General, Form::BoundedStandard, Form::BoundedSimple] {
            let (copy, options) = (in_form(&model, form), BoundOptions { form: Some(form), ..Default::default() });
            assert!(bound(&model, &options).is_err() && bound(&copy, &options).is_ok(), "{form}");
            assert_eq!(optimum(&copy), Some(5.into()), "{form}");
        }
        for seed in 0..5 {
            let copy = rescaled(&model, 9, seed);
            assert!(copy.constraints != model.constraints && copy.variables != model.variables);
            assert_eq!(optimum(&copy), Some(5.into()));
        }
    }
}
