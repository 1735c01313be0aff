//! The ways to state an LP with interval data.

use std::collections::BTreeMap;
use std::path::Path;

use crate::trusted::format::{self, ParsedIntervals, ReadError, ReadOptions};
use crate::trusted::model::{Affine, Constraint, Model, Operand, Span, UncertainModel, UncertainRow};
use crate::trusted::number::{Rational, RationalExt, Replacement};
use crate::trusted::rules::linear::LinearError;

/// A linear program whose costs, coefficients and sides lie in intervals.
///
/// A *scenario* picks a number from each interval, independently of the others. The bounds of the variables are exact.
#[derive(Clone, Debug)]
pub struct IntervalProgram {
    model: UncertainModel,
    warnings: Vec<String>,
    fractions: Vec<Replacement>,
}

impl IntervalProgram {
    /// Reads a linear model in any format. In a `.mod` file, a number may be an interval such as `[15, 16]`.
    ///
    /// # Errors
    /// If the file is malformed, holds a reversed interval, or is not a continuous linear model.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        Self::read_with(path, &ReadOptions::default())
    }

    /// [`Self::read`], with options.
    ///
    /// # Errors
    /// As for [`Self::read`].
    pub fn read_with(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self, ReadError> {
        format::read_intervals(path, options).map(Self::parsed)
    }

    /// [`Self::read`] for the contents of a file called `name`.
    ///
    /// # Errors
    /// As for [`Self::read`].
    pub fn read_bytes(bytes: &[u8], name: &str) -> Result<Self, ReadError> {
        format::read_interval_bytes(bytes, name).map(Self::parsed)
    }

    fn parsed(ParsedIntervals { model, warnings, fractions }: ParsedIntervals) -> Self {
        Self { model, warnings, fractions }
    }

    pub(crate) fn model(&self) -> &UncertainModel {
        &self.model
    }

    /// What the reader had to assume about the file.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The numbers that [`ReadOptions::fractions`] changed.
    pub fn fractions(&self) -> &[Replacement] {
        &self.fractions
    }

    /// The name of each variable.
    pub fn variables(&self) -> impl ExactSizeIterator<Item = &str> {
        self.model.variables.iter().map(|variable| variable.name.as_str())
    }

    /// The program in which each number lies between its values in the two models, in either order. Give the same
    /// model twice for exact data.
    ///
    /// # Errors
    /// If either is not a continuous linear model, or if they differ in more than costs, coefficients and sides.
    pub fn between(one: &Model, other: &Model) -> Result<Self, LinearError> {
        [one, other].into_iter().try_for_each(LinearError::check_model)?;
        LinearError::check_count("constraints in the second model", one.constraints.len(), other.constraints.len())?;
        if one.variables != other.variables || one.sense != other.sense {
            return Err(LinearError::Invalid("the two models differ in their variables, bounds or sense".into()));
        }
        let mut costs = vec![Span::default(); one.variables.len()];
        entries(&one.objective, &other.objective).into_iter().for_each(|(column, cost)| costs[column] = cost);
        let rows = one.constraints.iter().zip(&other.constraints).map(|(a, b)| row(a, b)).collect::<Result<_, _>>()?;
        let offset = span(one.objective.constant(), other.objective.constant());
        let model = UncertainModel { sense: one.sense, variables: one.variables.clone(), costs, offset, rows };
        Ok(Self { model, warnings: Vec::new(), fractions: Vec::new() })
    }

    /// Lets each cost, coefficient and side stray by the share `relative` of its size, so that 1/1000 is 0.1%.
    /// Zeros stay zero.
    ///
    /// # Errors
    /// If `relative` is negative.
    pub fn widen(&mut self, relative: &Rational) -> Result<(), LinearError> {
        if relative.is_negative() {
            return Err(LinearError::Invalid("a negative uncertainty would reverse every interval".into()));
        }
        let factor = span(&(Rational::ONE - relative), &(Rational::ONE + relative));
        let in_rows = self.model.rows.iter_mut().flat_map(|UncertainRow { entries, lower, upper, .. }| {
            entries.iter_mut().map(|entry| &mut entry.1).chain(lower).chain(upper)
        });
        in_rows.chain(&mut self.model.costs).for_each(|datum| *datum = datum.times(&factor));
        Ok(())
    }
}

fn span(a: &Rational, b: &Rational) -> Span {
    Span { lower: a.min(b).clone(), upper: a.max(b).clone() }
}

fn entries(one: &Affine, other: &Affine) -> Vec<(usize, Span)> {
    let mut pairs: BTreeMap<usize, [Rational; 2]> = BTreeMap::new();
    for (which, body) in [one, other].into_iter().enumerate() {
        for (operand, weight) in body.terms() {
            if let Operand::Variable(column) = operand {
                pairs.entry(*column as usize).or_default()[which] = weight.clone();
            }
        }
    }
    pairs.into_iter().map(|(column, [a, b])| (column, span(&a, &b))).collect()
}

fn row(one: &Constraint, other: &Constraint) -> Result<UncertainRow, LinearError> {
    let [a, b] = [one, other].map(|constraint| constraint.sides.shifted(&-constraint.body.constant()));
    let side = |a: &Option<Rational>, b: &Option<Rational>| match (a, b) {
        (Some(a), Some(b)) => Ok(Some(span(a, b))),
        (None, None) => Ok(None),
        _ => Err(LinearError::Invalid(format!("constraint {} has a side in only one of the two models", one.name))),
    };
    Ok(UncertainRow {
        name: one.name.clone(),
        entries: entries(&one.body, &other.body),
        lower: side(&a.lower, &b.lower)?,
        upper: side(&a.upper, &b.upper)?,
        equality: a.as_point().is_some() && b.as_point().is_some(),
    })
}
