//! Tangents of convex terms that hold on the whole root domain, and so can serve as cuts.
//!
//! Where one value of a 0-1 column fixes a term's argument, its tangents are lifted to perspective cuts (Frangioni and
//! Gentile 2006).

use std::sync::Arc;

use super::Recipe;
use super::cuts::lift;
use crate::propose::context::Demand;
use crate::trusted::model::{Function, Op};
use crate::trusted::proof::Fact;
use crate::trusted::rules::Domain;
use crate::trusted::rules::cut::{Implications, Literal, by_sum, is_binary};
use crate::trusted::rules::envelope::Side;

/// The most switches that are kept for one argument.
const MOST_SWITCHES: usize = 4;
/// An argument that is left this share of its width counts as fixed.
const FIXED: f64 = 1e-9;

/// One side of `function(argument)`, on which it is convex.
pub struct ConvexTerm {
    pub column: usize,
    side: Side,
    function: Function,
    argument: usize,
    /// Each literal that fixes the argument, with the value.
    switches: Vec<(Literal, f64)>,
}

/// Where a term's next tangent should touch, and about how far that would cut off the point.
#[derive(Clone, Copy)]
pub struct Touch {
    at: f64,
    switch: Option<Literal>,
    pub violation: f64,
}

/// The convex sides of the terms that matter on `root`.
pub fn convex_terms(root: &Domain, demand: &Demand, implications: Option<&Implications>) -> Vec<ConvexTerm> {
    let mut switches = vec![Vec::new(); root.bounds().len()];
    let binaries = (0..root.problem().variables).filter(|column| is_binary(root, *column));
    for literal in binaries.flat_map(|column| [false, true].map(|value| Literal { column, value })) {
        for &(column, range) in implications.map_or(&[][..], |known| known.of(literal)) {
            if range.width() <= FIXED * root.bounds()[column].width().min(1.0) && switches[column].len() < MOST_SWITCHES
            {
                switches[column].push((literal, range.mid()));
            }
        }
    }
    let mut terms = Vec::new();
    for (column, op) in root.problem().nonlinear_terms() {
        let Op::Apply(function, argument) = *op else { continue };
        let is_curved = |side: &Side| demand.needs(column, *side) && Demand::is_convex(root, column, *side);
        for side in Side::BOTH.into_iter().filter(is_curved).filter(|_| !Demand::is_two_valued(root, argument)) {
            terms.push(ConvexTerm { column, side, function, argument, switches: switches[argument].clone() });
        }
    }
    terms
}

/// `fact`, which holds on `root`, as a cut: a row that stays in the LP from node to node until it has aged.
pub fn as_cut(root: &Domain, fact: Fact) -> Option<Fact> {
    let wanted = fact.row().entries.clone();
    by_sum(root, vec![(Arc::new(fact), 1.0)], &wanted)
}

impl ConvexTerm {
    pub fn has_switch(&self) -> bool {
        !self.switches.is_empty()
    }

    /// The tangent that is strongest at `point`.
    pub fn touch(&self, root: &Domain, point: &[f64]) -> Touch {
        let range = root.bounds()[self.argument];
        let (x, sign) = (range.clamp(point[self.argument]), self.side.sign());
        let plain = Touch { at: x, switch: None, violation: sign * (self.function.estimate(x) - point[self.column]) };
        let perspective = |&(literal, fixed): &(Literal, f64)| {
            // The point is a blend of one at which the argument is fixed, and one at which it is `at`.
            let share = literal.at(point).clamp(0.0, 1.0);
            let at = if share < 1.0 - 1e-6 { range.clamp(fixed + (x - fixed) / (1.0 - share)) } else { x };
            let blend = share * self.function.estimate(fixed) + (1.0 - share) * self.function.estimate(at);
            Touch { at, switch: Some(literal), violation: sign * (blend - point[self.column]) }
        };
        let lifted = self.switches.iter().map(perspective).filter(|touch| touch.violation.is_finite());
        lifted.max_by(|a, b| a.violation.total_cmp(&b.violation)).unwrap_or(plain)
    }

    /// Where the first tangents touch: at the ends and the middle of a bounded argument. One that a switch fixes is
    /// mostly near that value, since the LP shares out the switch.
    pub fn first_touches(&self, root: &Domain) -> Vec<Touch> {
        let (range, switch) = (root.bounds()[self.argument], self.switches.first());
        let places = match switch {
            _ if !range.is_bounded() => return Vec::new(),
            Some(&(_, fixed)) if fixed == range.lo() => [1.0, 0.4, 0.15].map(|share| fixed + share * range.width()),
            _ => [range.lo(), range.hi(), range.mid()],
        };
        places.map(|at| Touch { at, switch: switch.map(|(literal, _)| *literal), violation: 0.0 }).to_vec()
    }

    pub fn cut(&self, root: &Domain, implications: Option<&Implications>, touch: Touch) -> Option<Fact> {
        let tangent = Recipe { column: self.column, side: self.side, at: touch.at }.derive(root)?;
        let lifted = touch
            .switch
            .zip(implications)
            .and_then(|(literal, implications)| lift(root, implications, (&Arc::new(tangent.clone()), 1.0), literal));
        lifted.or_else(|| as_cut(root, tangent))
    }
}
