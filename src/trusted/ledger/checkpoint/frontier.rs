//! All that a search has proved so far. Its serialized form is version 1 of the checkpoint format.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::fingerprint::fingerprint;
use crate::trusted::format::with_formulas;
use crate::trusted::ledger::Incumbent;
use crate::trusted::ledger::tree::{Route, Turn};
use crate::trusted::model::{Equation, Model, PointClaim, Tolerances, Value};
use crate::trusted::number::text::{Fraction, parse_rational};
use crate::trusted::number::{Interval, Rational, exact};
use crate::trusted::rules::{CertifiedBound, ProvedPoint, RecordedBound};

/// The optimum is at least the least of `closed`, `parked` and, for each open node, the greater of its
/// bound and the model's optimum within its splits. Objectives are in the minimized sense.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Frontier {
    /// The fingerprint of the user's model, and the tolerances on its nonlinear equalities and on all constraints.
    pub(super) model: String,
    #[serde(rename = "tolerance")]
    pub(super) equality_tolerance: Option<Fraction>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) constraint_tolerance: Option<Fraction>,
    /// The fingerprint of the model that the tree is about, once there is a tree. It is the user's
    /// unless constraints were loosened, or any feasible point would do.
    pub(super) subject: Option<String>,
    pub(super) formulation: Formulation,
    pub(super) point: Option<Point>,
    pub(super) closed: Option<RecordedBound>,
    pub(super) parked: Option<(RecordedBound, String)>,
    #[serde(serialize_with = "flatten", deserialize_with = "unflatten")]
    pub(super) open: Vec<Open>,
    pub(super) nodes: u64,
    /// What branching has learnt. It is only advice.
    pub(super) history: Vec<(f64, u64)>,
}

/// The presolved model whose variables were split.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Formulation {
    pub fingerprint: String,
    /// For each of its variables, the index in the subject.
    pub origins: Vec<usize>,
    /// The box within which each restart presolved again, and the least cutoff that those assumed.
    pub restarts: Vec<Vec<Ends>>,
    pub cutoff: Option<f64>,
}

/// An interval, with `null` for an infinite end.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Ends(Option<f64>, Option<f64>);

impl Ends {
    pub fn of(range: Interval) -> Self {
        let finite = |end: f64| end.is_finite().then_some(end);
        Self(finite(range.lo()), finite(range.hi()))
    }

    pub fn interval(self) -> Interval {
        Interval::new(self.0.unwrap_or(f64::NEG_INFINITY), self.1.unwrap_or(f64::INFINITY))
    }
}

#[derive(Clone, Debug)]
pub(super) struct Open {
    pub route: Route,
    pub bound: RecordedBound,
}

/// The best point. It counts for nothing until it is proved again.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Point {
    values: Vec<Place>,
    equations: Vec<(usize, SpelledOut)>,
    /// At least its objective.
    pub objective: Fraction,
    /// The cutoff that came of it, and the bound from which a node needs no more search.
    pub cutoff: Option<f64>,
    pub sufficient: Option<f64>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(untagged)]
enum Place {
    Exact(SpelledOut),
    Within(Ends),
}

/// A rational with all its digits, such as `-10/21`. A list of numbers like `1e5000` would dwarf its text in memory.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
struct SpelledOut(Rational);

impl TryFrom<String> for SpelledOut {
    type Error = &'static str;
    fn try_from(text: String) -> Result<Self, Self::Error> {
        let has_digits_only = text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'-' | b'/'));
        has_digits_only.then(|| parse_rational(&text).ok()).flatten().map(Self).ok_or("a number is no fraction")
    }
}

impl From<SpelledOut> for String {
    fn from(number: SpelledOut) -> Self {
        number.0.to_string()
    }
}

impl Point {
    pub fn of(incumbent: &Incumbent) -> Option<Self> {
        let best = incumbent.best()?;
        let PointClaim { values, equations } = ProvedPoint::claim(&best);
        let place = |value| match value {
            Value::Exact(value) => Place::Exact(SpelledOut(value)),
            Value::Within(range) => Place::Within(Ends::of(range)),
        };
        let finite = |value: f64| value.is_finite().then_some(value);
        Some(Self {
            values: values.into_iter().map(place).collect(),
            equations: equations.into_iter().map(|Equation { row, value }| (row, SpelledOut(value))).collect(),
            objective: Fraction(best.exact_objective().cloned().or_else(|| exact(best.objective().hi()))?),
            cutoff: finite(incumbent.cutoff()),
            sufficient: finite(incumbent.sufficient()),
        })
    }

    pub fn claim(&self) -> PointClaim {
        let value = |place: &Place| match place {
            Place::Exact(value) => Value::Exact(value.0.clone()),
            Place::Within(ends) => Value::Within(ends.interval()),
        };
        let equation = |(row, value): &(usize, SpelledOut)| Equation { row: *row, value: value.0.clone() };
        PointClaim {
            values: self.values.iter().map(value).collect(),
            equations: self.equations.iter().map(equation).collect(),
        }
    }
}

impl Frontier {
    /// The frontier of a search of `model` that has not begun, with these tolerances.
    pub fn unbegun(model: &Model, tolerances: Tolerances) -> Self {
        Self::new(fingerprint(&model.lowered()), tolerances)
    }

    pub(super) fn new(model: String, tolerances: Tolerances) -> Self {
        Self {
            model,
            equality_tolerance: tolerances.nonlinear_equalities.map(Fraction),
            constraint_tolerance: tolerances.constraints.map(Fraction),
            subject: None,
            formulation: Formulation::default(),
            point: None,
            closed: None,
            parked: None,
            open: vec![Open { route: Route::default(), bound: CertifiedBound::NONE.record() }],
            nodes: 0,
            history: Vec::new(),
        }
    }

    /// This frontier, if it is about `model`.
    pub fn of_model(mut self, model: &Model) -> Option<Self> {
        let current = fingerprint(&model.lowered());
        if self.model == current {
            return Some(self);
        }
        // Version 0.1.0 read `asinh` and its kin as formulas, which gave the same model another fingerprint.
        if self.model != fingerprint(&with_formulas(model)?.lowered()) {
            return None;
        }
        if self.subject.as_ref() == Some(&self.model) {
            self.subject = Some(current.clone());
        }
        self.model = current;
        Some(self)
    }

    pub fn has_model_of(&self, other: &Self) -> bool {
        self.model == other.model
    }

    pub fn tolerances(&self) -> Tolerances {
        let size = |stored: &Option<Fraction>| stored.as_ref().map(|size| size.0.clone());
        Tolerances {
            constraints: size(&self.constraint_tolerance),
            nonlinear_equalities: size(&self.equality_tolerance),
        }
    }

    pub fn nodes(&self) -> u64 {
        self.nodes
    }

    pub fn history(&self) -> &[(f64, u64)] {
        &self.history
    }

    pub fn has_open_nodes(&self) -> bool {
        !self.open.is_empty()
    }

    /// Why the weakest parked node was parked.
    pub fn obstacle(&self) -> Option<&str> {
        self.parked.as_ref().map(|(_, why)| why.as_str())
    }

    /// The same, with the point of `incumbent`, which was offered its own.
    pub fn with_point_of(&self, incumbent: &Incumbent) -> Self {
        Self { point: Point::of(incumbent), ..self.clone() }
    }

    /// A bound on the optimum.
    pub(super) fn bound(&self) -> RecordedBound {
        let parked = self.parked.iter().map(|(bound, _)| bound);
        let all = self.open.iter().map(|open| &open.bound).chain(&self.closed).chain(parked);
        all.min_by(|a, b| a.compare(b)).cloned().unwrap_or(CertifiedBound::NONE.record())
    }

    pub fn is_at_root(&self) -> bool {
        self.open.iter().any(|open| open.route.depth() == 0)
    }

    /// Forgets the tree, and keeps its bound and its point.
    pub fn collapse(&mut self) {
        self.open = vec![Open { route: Route::default(), bound: self.bound() }];
        (self.closed, self.parked, self.formulation) = (None, None, Formulation::default());
    }
}

/// Each split is its parent's number, a column, a value and whether it is the upper side. They are
/// numbered from 1, and 0 is the root. Each node is the number of its last split, and its bound.
#[derive(Serialize, Deserialize)]
struct Flat<B> {
    splits: Vec<(usize, usize, f64, bool)>,
    nodes: Vec<(usize, B)>,
}

fn flatten<S: Serializer>(open: &[Open], serializer: S) -> Result<S::Ok, S::Error> {
    let mut numbers = FxHashMap::from_iter([(Route::default().identity(), 0)]);
    let (mut flat, mut unnumbered) = (Flat { splits: Vec::new(), nodes: Vec::new() }, Vec::new());
    for Open { route, bound } in open {
        let mut known = route;
        while let Some((before, turn)) = known.last().filter(|_| !numbers.contains_key(&known.identity())) {
            unnumbered.push((known.identity(), turn));
            known = before;
        }
        let mut number = numbers[&known.identity()];
        for (identity, Turn { column, at, up }) in unnumbered.drain(..).rev() {
            flat.splits.push((number, column, at, up));
            number = flat.splits.len();
            numbers.insert(identity, number);
        }
        flat.nodes.push((number, bound));
    }
    flat.serialize(serializer)
}

fn unflatten<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Open>, D::Error> {
    let Flat { splits, nodes } = Flat::deserialize(deserializer)?;
    let unknown = || de::Error::custom("a split is not listed");
    let mut routes = vec![Route::default()];
    for (parent, column, at, up) in splits {
        routes.push(routes.get(parent).ok_or_else(unknown)?.then(Turn { column, at, up }));
    }
    let open = |(last, bound): (usize, _)| Ok(Open { route: routes.get(last).ok_or_else(unknown)?.clone(), bound });
    nodes.into_iter().map(open).collect()
}
