//! The point to cut off, and what each separator wants to know of the rows around it.

use std::sync::Arc;

use super::product_graph::ProductGraph;
use crate::trusted::proof::{Fact, Reason};
use crate::trusted::rules::Domain;
use crate::trusted::rules::cut::Implications;

/// Distances below this count as zero.
pub const NEGLIGIBLE: f64 = 1e-6;

pub struct SceneRow<'a> {
    pub fact: &'a Arc<Fact>,
    pub activity: f64,
    /// How far the activity is from the nearer side.
    pub slack: f64,
    pub norm: f64,
    /// Whether its value is an integer at each feasible point.
    pub integer: bool,
    /// Whether it holds on the domain, and so may be a premise.
    pub usable: bool,
}

impl SceneRow<'_> {
    pub fn is_stated(&self) -> bool {
        matches!(self.fact.reason(), Reason::Stated(_))
    }

    /// Whether it describes the model itself: as a constraint, or as a bound on one of its nonlinear terms.
    pub fn is_original(&self) -> bool {
        let is_tangent = matches!(self.fact.reason(), Reason::Sum(premises) if matches!(&premises[..], [(one, _)] if one.is_envelope()));
        !self.fact.is_cut() || is_tangent
    }

    pub fn is_tight(&self) -> bool {
        self.usable && self.slack <= NEGLIGIBLE * self.norm
    }
}

/// A row that bounds a continuous column by one integer column.
#[derive(Clone, Copy)]
pub struct VariableBound {
    pub row: usize,
    /// The continuous column's coefficient in the row.
    pub coefficient: f64,
    /// How far the column is from this bound.
    pub distance: f64,
    /// The integer column.
    pub switch: usize,
}

pub struct Scene<'a> {
    pub domain: &'a Domain,
    pub point: &'a [f64],
    /// The rows of the LP, and then variable bounds that it does not hold.
    pub rows: Vec<SceneRow<'a>>,
    pub lp_rows: usize,
    /// For each column, its nearest variable lower bound and upper bound.
    pub variable_bounds: Vec<[Option<VariableBound>; 2]>,
    /// What probing found, if cuts may rest on it.
    pub implications: Option<&'a Implications>,
    /// The products of a problem that has many.
    pub products: Option<&'a ProductGraph>,
    /// Whether the point is the root's, which is worth more work than a node's.
    pub is_root: bool,
    /// Whether each cut needs a step in a certificate. The domain is a copy that does not know.
    pub is_certifying: bool,
}

impl<'a> Scene<'a> {
    pub fn new(domain: &'a Domain, point: &'a [f64], lp: &'a [Arc<Fact>], more: &'a [Arc<Fact>]) -> Self {
        let variable_bounds = vec![[None; 2]; point.len()];
        let mut scene = Self {
            domain,
            point,
            rows: Vec::new(),
            lp_rows: lp.len(),
            variable_bounds,
            implications: None,
            products: None,
            is_root: false,
            is_certifying: false,
        };
        for fact in lp.iter().chain(more) {
            let row = fact.row();
            let activity = row.activity(point);
            let is_whole = |&(column, value): &(usize, f64)| scene.is_integer(column) && value.fract() == 0.0;
            scene.rows.push(SceneRow {
                fact,
                activity,
                slack: (activity - row.sides.lo()).min(row.sides.hi() - activity).max(0.0),
                norm: row.entries.iter().map(|entry| entry.1 * entry.1).sum::<f64>().sqrt(),
                integer: !row.rounded && row.entries.iter().all(is_whole),
                usable: domain.admits(fact) && !row.entries.is_empty(),
            });
            scene.note_variable_bound(scene.rows.len() - 1);
        }
        scene
    }

    fn note_variable_bound(&mut self, index: usize) {
        let SceneRow { fact, activity, usable, .. } = self.rows[index];
        let mut open = fact.row().entries.iter().filter(|entry| !self.domain.bounds()[entry.0].is_point());
        let (true, Some(&a), Some(&b), None) = (usable, open.next(), open.next(), open.next()) else { return };
        let ((column, coefficient), (switch, _)) = match (self.is_integer(a.0), self.is_integer(b.0)) {
            (false, true) => (a, b),
            (true, false) => (b, a),
            _ => return,
        };
        for (upper_side, slack) in [(false, activity - fact.row().sides.lo()), (true, fact.row().sides.hi() - activity)]
        {
            let distance = slack.max(0.0) / coefficient.abs();
            let best = &mut self.variable_bounds[column][usize::from(upper_side == (coefficient > 0.0))];
            if distance.is_finite() && best.is_none_or(|best| distance < best.distance - NEGLIGIBLE) {
                *best = Some(VariableBound { row: index, coefficient, distance, switch });
            }
        }
    }

    #[inline]
    pub fn is_integer(&self, column: usize) -> bool {
        self.domain.problem().columns[column].integer
    }

    /// How far an integer column is from an integer; 0 for any other.
    pub fn fractionality(&self, column: usize) -> f64 {
        if self.is_integer(column) { (self.point[column] - self.point[column].round()).abs() } else { 0.0 }
    }

    /// Whether the column is fractional, or has a variable bound whose integer is.
    pub fn is_unsettled(&self, column: usize) -> bool {
        let switches = self.variable_bounds[column].iter().flatten().map(|bound| bound.switch);
        switches.chain([column]).any(|column| self.fractionality(column) > NEGLIGIBLE)
    }

    /// How far the column is from its plain lower and upper bounds.
    pub fn plain_distances(&self, column: usize) -> [f64; 2] {
        let (range, value) = (self.domain.bounds()[column], self.point[column]);
        [(value - range.lo()).max(0.0), (range.hi() - value).max(0.0)]
    }

    /// How far it is from its nearest lower and upper bounds, plain or variable.
    pub fn distances(&self, column: usize) -> [f64; 2] {
        let plain = self.plain_distances(column);
        [0, 1].map(|end| self.variable_bounds[column][end].map_or(plain[end], |bound| bound.distance.min(plain[end])))
    }
}
