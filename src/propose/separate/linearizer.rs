//! The envelope rows of a node: which to start with, which to add, and which to hand to its children.

use std::sync::Arc;

use super::{Recipe, norms};
use crate::propose::context::{Demand, Workspace};
use crate::propose::oracle::{Basis, Position, Relaxation, TightCuts};
use crate::trusted::model::{Curvature, Op};
use crate::trusted::number::Interval;
use crate::trusted::proof::Fact;
use crate::trusted::rules::Domain;
use crate::trusted::rules::envelope::Side;
use crate::trusted::run::profile;

/// A node's final basis, in terms that still mean something on a smaller box.
#[derive(Clone, Debug, Default)]
pub struct WarmStart {
    columns: Vec<Position>,
    stated_rows: Vec<Position>,
    cuts: TightCuts,
    /// The envelope rows that were tight, in the order of their columns.
    tight: Vec<Recipe>,
    /// The rows for norms, cones and functions of one variable that were tight. They hold on any smaller box.
    planes: Vec<Arc<Fact>>,
}

#[derive(Default)]
pub struct Linearizer {
    /// One for each envelope row of the relaxation, in order. A plane has none.
    recipes: Vec<Option<Recipe>>,
    /// What the last relaxation derived, in the order of the columns. Most of it is the same at the next node.
    derived: Vec<Derived>,
}

struct Derived {
    recipe: Recipe,
    /// The bounds that the row was derived from: those of the arguments, and of a quotient itself.
    bounds: [Interval; 3],
    fact: Option<Arc<Fact>>,
}

fn bounds_read(domain: &Domain, column: usize, op: &Op) -> [Interval; 3] {
    let own = matches!(op, Op::Quotient(..)).then_some(column);
    let mut read = op.arguments().chain(own).map(|column| domain.bounds()[column]);
    std::array::from_fn(|_| read.next().unwrap_or(Interval::ZERO))
}

impl Linearizer {
    /// Replaces the envelope rows of the LP by ones for `domain`, and starts from `warm`. Where they
    /// can, tangents touch at the `best` point.
    pub fn relax(&mut self, workspace: &mut Workspace, domain: &Domain, warm: &WarmStart, best: Option<&[f64]>) {
        let _step = profile::step("relax");
        let Workspace { lp, nudges, demand, .. } = workspace;
        let mut facts: Vec<_> = lp.facts().iter().filter(|fact| !fact.is_envelope()).cloned().collect();
        let (positions, missing) = warm.cuts.compare(&facts);
        let (mut stated, mut cuts) = (warm.stated_rows.iter().copied(), positions.into_iter());
        let mut position = |fact: &Fact| if fact.is_cut() { cuts.next() } else { stated.next() };
        let mut rows: Vec<_> = facts.iter().map(|fact| position(fact).unwrap_or(Position::Basic)).collect();
        facts.extend(missing);
        rows.resize(facts.len(), Position::Lower);
        let earlier = std::mem::take(&mut self.derived);
        let mut earlier = &earlier[..];
        self.recipes.clear();
        let (mut inherited, mut places) = (&warm.tight[..], Vec::new());
        for (column, op) in domain.problem().nonlinear_terms() {
            let tight;
            (tight, inherited) = inherited.split_at(inherited.partition_point(|recipe| recipe.column <= column));
            let (known, bounds) =
                (earlier.iter().take_while(|row| row.recipe.column <= column).count(), bounds_read(domain, column, op));
            let known = earlier.split_off(..known).unwrap_or_default();
            for side in Side::BOTH.into_iter().filter(|side| demand.needs(column, *side)) {
                places.clear();
                let tight = tight.iter().filter(|recipe| recipe.side == side).map(|recipe| recipe.at);
                starting_places(op, side, domain, tight, best, &mut places);
                for &(at, position) in &places {
                    let recipe = Recipe { column, side, at };
                    let fact = match known.iter().find(|row| row.recipe == recipe && row.bounds == bounds) {
                        Some(row) => row.fact.clone(),
                        None => {
                            recipe.derive(domain).filter(|fact| !says_no_more_than_bounds(fact, domain)).map(Arc::new)
                        }
                    };
                    self.derived.push(Derived { recipe, bounds, fact: fact.clone() });
                    if let Some(fact) = fact {
                        self.recipes.push(Some(recipe));
                        facts.push(fact);
                        rows.push(position);
                    }
                }
            }
        }
        let at_best = domain.problem().nonlinear_terms().filter(|(column, _)| demand.needs(*column, Side::Under));
        let at_best = at_best.filter_map(|(column, _)| norms::tangent(domain, column, best?)).map(Arc::new);
        let inherited = warm.planes.iter().map(|plane| (plane.clone(), Position::Lower));
        for (plane, position) in
            inherited.chain(at_best.filter(|plane| !warm.planes.contains(plane)).map(|plane| (plane, Position::Basic)))
        {
            self.recipes.push(None);
            facts.push(plane);
            rows.push(position);
        }
        lp.load(nudges.costs(), domain.bounds(), facts);
        if !warm.columns.is_empty() {
            lp.oracle().set_basis(&Basis { columns: warm.columns.clone(), rows });
        }
    }

    /// Adds tangents that cut off the oracle's point, and returns how many.
    pub fn separate(&mut self, lp: &mut Relaxation, domain: &Domain, demand: &Demand) -> usize {
        let _step = profile::step("relax");
        let point = &lp.answer().point;
        let mut cuts = Vec::new();
        for (column, op) in domain.problem().nonlinear_terms() {
            let plane = demand.needs(column, Side::Under).then(|| norms::tangent(domain, column, point)).flatten();
            if let Some(plane) = plane.filter(|plane| plane.row().violation(point) > 1e-9 * (1.0 + point[column].abs()))
            {
                self.recipes.push(None);
                cuts.push(Arc::new(plane));
            }
            let (&Op::Apply(function, x), Some((side, violation))) = (op, demand.violation(column, op, point)) else {
                continue;
            };
            if violation < 1e-9 || function.curvature(side.sign(), domain.bounds()[x]) == Curvature::Concave {
                continue;
            }
            let recipe = Recipe { column, side, at: point[x] };
            let enough = (0.1 * violation).clamp(1e-9, 1e-3);
            if let Some(fact) = recipe.derive(domain).filter(|fact| fact.row().violation(point) > enough) {
                self.recipes.push(Some(recipe));
                cuts.push(Arc::new(fact));
            }
        }
        let count = cuts.len();
        lp.add(cuts);
        count
    }

    /// Adds rows that hold on each smaller box too, and returns whether there were any.
    pub fn add_planes(&mut self, lp: &mut Relaxation, planes: Vec<Arc<Fact>>) -> bool {
        let is_any = !planes.is_empty();
        self.recipes.extend(planes.iter().map(|_| None));
        lp.add(planes);
        is_any
    }

    pub fn warm_start(&self, lp: &Relaxation) -> WarmStart {
        let _step = profile::step("relax");
        let Some(basis) = lp.basis() else { return WarmStart::default() };
        let rows = || lp.facts().iter().zip(&basis.rows);
        let envelopes = rows().filter(|(fact, _)| fact.is_envelope());
        let (mut tight, mut planes) = (Vec::new(), Vec::new());
        for (recipe, (fact, _)) in self.recipes.iter().zip(envelopes).filter(|(_, (_, at))| **at != Position::Basic) {
            match recipe {
                Some(recipe) => tight.push(*recipe),
                None => planes.push(fact.clone()),
            }
        }
        tight.sort_by_key(|recipe| recipe.column);
        let stated_rows = rows().filter(|(fact, _)| !fact.is_envelope() && !fact.is_cut()).map(|(_, at)| *at).collect();
        WarmStart { stated_rows, cuts: TightCuts::new(&basis, lp), tight, planes, columns: basis.columns }
    }
}

/// Whether `fact` has one entry, whose column's bounds already meet it.
pub(super) fn says_no_more_than_bounds(fact: &Fact, domain: &Domain) -> bool {
    let row = fact.row();
    row.entries.len() == 1 && row.enclose(domain.bounds()).is_subset(row.sides)
}

/// Where the first rows on one side of `op` should be tight, and where a basis should put each.
fn starting_places(
    op: &Op,
    side: Side,
    domain: &Domain,
    tight: impl Iterator<Item = f64>,
    best: Option<&[f64]>,
    places: &mut Vec<(f64, Position)>,
) {
    places.extend([(f64::NEG_INFINITY, Position::Basic), (f64::INFINITY, Position::Basic)]);
    let Op::Apply(function, x) = *op else {
        return tight.for_each(|at| places[usize::from(at > 0.0)].1 = Position::Lower);
    };
    let range = domain.bounds()[x];
    let is_secant = function.curvature(side.sign(), range) == Curvature::Concave
        || (domain.problem().columns[x].integer && range.width() <= 1.0);
    if is_secant {
        places.pop();
    }
    for at in tight {
        match at {
            _ if is_secant || at <= range.lo() => places[0].1 = Position::Lower,
            _ if at >= range.hi() => places[1].1 = Position::Lower,
            _ => places.push((at, Position::Lower)),
        }
    }
    if let Some(at) = best.map(|point| point[x]).filter(|at| !is_secant && range.lo() < *at && *at < range.hi())
        && places.iter().all(|place| place.0 != at)
    {
        places.push((at, Position::Basic));
    }
    if places.len() == 2 {
        places.push((if range.is_bounded() { range.mid() } else { range.clamp(0.0) }, Position::Basic));
    }
}
