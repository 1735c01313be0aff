//! AMPL's conditions, rounding functions and piecewise-linear terms, which `.mod` and `.nl` files share.

use super::context::Context;
use super::error::{Fault, refuse};
use super::limits::{Operation, require_few_guards};
use crate::trusted::model::{Affine, Comparison, Graph};
use crate::trusted::number::Rational;

/// The most places that `round` and `trunc` may be asked for, on either side of the point.
const MOST_PLACES: u32 = 300;

/// The slopes of a piecewise-linear term, and where it bends.
pub(super) struct Bends {
    first: Rational,
    rest: Vec<(Rational, Rational)>,
}

impl Bends {
    pub fn new(places: Vec<Rational>, slopes: Vec<Rational>) -> Result<Self, Fault> {
        let mut slopes = slopes.into_iter();
        let Some(first) = slopes.next().filter(|_| slopes.len() == places.len()) else {
            refuse!("a piecewise-linear term needs one more slope than breakpoints");
        };
        if !places.is_sorted() {
            refuse!("the breakpoints of a piecewise-linear term must rise");
        }
        Ok(Self { first, rest: places.into_iter().zip(slopes).collect() })
    }
}

impl Context {
    pub(super) fn piecewise(&mut self, graph: &mut Graph, bends: &Bends, x: Affine) -> Result<Affine, Fault> {
        self.allowance.repeat(&x)?;
        // Its constant is a sum of products of the file's numbers, each of which is paid for here.
        let mut constant = Rational::ZERO;
        for (place, slope) in &bends.rest {
            self.allowance.add(&mut constant, place * slope)?;
        }
        Ok(graph.piecewise(x, &bends.first, &bends.rest))
    }

    /// The truth of `a` compared with `b`.
    pub(super) fn compare(
        &mut self,
        graph: &mut Graph,
        a: Affine,
        how: Comparison,
        b: Affine,
    ) -> Result<Affine, Fault> {
        let difference = super::addends::sum(a, -b, &mut self.allowance)?;
        self.allowance.repeat(&difference)?;
        Ok(graph.compare(difference, how, Affine::default()))
    }

    /// `operation(a, b)`, for one that writes its arguments several times.
    pub(super) fn compose(
        &mut self,
        graph: &mut Graph,
        operation: Operation,
        a: Affine,
        b: Affine,
    ) -> Result<Affine, Fault> {
        self.allowance.repeat(&a)?;
        self.allowance.repeat(&b)?;
        self.allowance.apply(graph, operation, a, b)
    }

    /// `round(x, places)`, or `trunc(x, places)` unless it is `to_nearest`.
    pub(super) fn round(
        &mut self,
        graph: &mut Graph,
        to_nearest: bool,
        x: Affine,
        places: &Affine,
    ) -> Result<Affine, Fault> {
        let places = places.as_constant().filter(|places| places.is_int());
        let places = places.and_then(|places| i32::try_from(places.numerator()).ok());
        let Some(places) = places.filter(|places| places.unsigned_abs() <= MOST_PLACES) else {
            refuse!("the places of `round` or `trunc` must be a whole number of at most {MOST_PLACES}");
        };
        let scale = Rational::from(10).pow(places as isize);
        let scaled = self.allowance.apply(graph, Graph::product, x, scale.clone().into())?;
        self.allowance.repeat(&scaled)?;
        let whole = if to_nearest {
            self.warnings.note("`round` is read as taking halves away from zero; some programs take them to even");
            graph.round(scaled)
        } else {
            graph.trunc(scaled)
        };
        require_few_guards(graph)?;
        Ok(whole.scaled(&(Rational::ONE / scale)))
    }
}
