//! Changes of a whole model. The search makes them, and the checker makes them again from the certificate.

mod angles;
mod basis;
pub mod elimination;
mod rescale;
pub mod scale;
pub mod symmetry;

pub use self::angles::Turn;
pub use self::basis::Basis;
use self::elimination::Elimination;
use self::scale::Scale;
use self::symmetry::Symmetry;
use super::{Model, Range};
use crate::trusted::number::{Interval, Rational};
use crate::trusted::run::Stop;

/// Plain data: any of it may be wrong.
#[derive(Clone, Debug)]
pub enum Change {
    /// Constraints, each with a factor.
    Multiply(Vec<(usize, Rational)>),
    Turn(Turn),
    Order(Vec<Symmetry>),
    Basis(Basis),
    /// For each variable, what takes its place, and the bounds of that if it is not the same.
    Scales(Vec<(Scale, Interval)>),
    /// The eliminations in order, and those of their variables whose bounds become constraints.
    Eliminate(Vec<Elimination>, Vec<usize>),
}

impl Change {
    /// A model that has, for each feasible point of `model`, one with the same objective. `None` unless that is proved.
    pub fn apply(&self, model: &Model) -> Option<Model> {
        let stop = &Stop::default();
        match self {
            Self::Multiply(factors) => Some(model.with_rows_multiplied(factors)?.into_owned()),
            Self::Turn(turn) => turn.holds_for(model).then(|| {
                let mut confined = model.clone();
                turn.confine(&mut confined);
                confined
            }),
            Self::Order(symmetries) => {
                let (ordered, proved) = symmetry::ordered(model, symmetries, stop)?;
                (proved == *symmetries).then_some(ordered)
            }
            Self::Basis(basis) => basis.rewrite(model),
            Self::Scales(scales) => {
                let mut rewritten = scale::rewrite(model, &Vec::from_iter(scales.iter().map(|own| own.0)), stop)?;
                for (variable, &(_, range)) in
                    rewritten.variables.iter_mut().zip(scales).filter(|(_, own)| own.0 != Scale::Same)
                {
                    variable.bounds.enclose().is_subset(range).then(|| variable.bounds = Range::of(range))?;
                }
                Some(rewritten)
            }
            Self::Eliminate(eliminations, bounded) => {
                Some(elimination::rewrite(model, eliminations, Some(bounded), stop)?.model)
            }
        }
    }
}
