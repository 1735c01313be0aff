//! What a certificate has proved of the model as stated, through each change of the model and each part.

use std::borrow::Cow;

use super::effort::Effort;
use super::nodes::Least;
use super::point::{self, Feasible};
use super::verdict::{Checked, Proved};
use super::words::{Tested, Words, require};
use crate::trusted::model::{Model, Problem};
use crate::trusted::number::{Rational, exact};
use crate::trusted::run::Status;

/// Each change reads the whole model, so a file may make only so many.
const MOST_CHANGES: usize = 1000;

/// What is proved of one model.
pub struct Stage {
    /// It holds for each feasible point.
    pub least: Least,
    /// An offset and a step, if the objective takes only such values.
    pub lattice: Option<(Rational, Rational)>,
    /// The next model has a point as good as each of this one's that is under this cutoff.
    pub cutoff: f64,
}

impl Stage {
    /// Its bound, given that of the `next` model.
    fn bound(&self, next: Least) -> Least {
        match (self.least.clone().max(next.min(Least::of_cutoff(self.cutoff))), &self.lattice) {
            (Least::Finite(least), Some((offset, step))) => {
                Least::Finite(offset + step * Rational::from(((least - offset) / step).ceil()))
            }
            (least, _) => least,
        }
    }
}

pub struct Books<'a> {
    /// The model as stated, loosened and lowered.
    pub stated: &'a Model,
    /// The same with its constraints multiplied, if the part begins so. Points and curves are tested on it.
    pub scaled: Cow<'a, Model>,
    /// The problem of the model before the present one, if that was only put in order.
    pub unordered: Option<Problem>,
    /// By how much the model was loosened. Each part must state it.
    pub tolerance: Option<Rational>,
    pub cutoff: f64,
    /// Whether a part has begun and not ended.
    pub in_part: bool,
    pub most_live: usize,
    pub effort: Effort,
    /// The models before the present one, from the stated one on.
    stages: Vec<Stage>,
    changes: usize,
    /// The bound of earlier parts that changed the model.
    settled: Least,
    point: Option<Feasible>,
    has_ray: bool,
    has_curve: bool,
    /// The status of an open result, and the gap, from the last claim.
    claimed: (Status, (f64, f64)),
}

impl<'a> Books<'a> {
    pub fn new(stated: &'a Model, tolerance: Option<Rational>) -> Self {
        Self {
            stated,
            scaled: Cow::Borrowed(stated),
            unordered: None,
            tolerance,
            cutoff: f64::INFINITY,
            in_part: false,
            most_live: 0,
            effort: Effort::new(stated),
            stages: Vec::new(),
            changes: 0,
            settled: Least::Unknown,
            point: None,
            has_ray: false,
            has_curve: false,
            claimed: (Status::Limit, (0.0, 0.0)),
        }
    }

    pub fn has_changed_model(&self) -> bool {
        !self.stages.is_empty()
    }

    /// Notes what was proved of a model that gives way to another.
    pub fn leave(&mut self, present: Stage) -> Tested {
        self.stages.push(present);
        self.changes += 1;
        require(self.changes <= MOST_CHANGES, "the model is changed too often")
    }

    /// Goes back to the model as stated.
    pub fn start_over(&mut self, present: &Stage) {
        (self.settled, self.scaled) = (self.least(present), Cow::Borrowed(self.stated));
        self.stages.clear();
        self.unordered = None;
    }

    fn least(&self, present: &Stage) -> Least {
        let stages = self.stages.iter().chain([present]).rev();
        stages.fold(Least::Unknown, |next, stage| stage.bound(next)).max(self.settled.clone())
    }

    fn proved(&self, present: &Stage) -> Proved<'_> {
        let point = self.point.as_ref().map(|point| &point.objective);
        Proved { least: self.least(present), point, is_unbounded: self.has_curve || (self.has_ray && point.is_some()) }
    }

    /// `point`, `root`, `ray` or `curve`.
    pub fn offer(&mut self, keyword: &str, words: &mut Words) -> Tested {
        let point = match keyword {
            "point" => point::point(&self.scaled, words)?,
            "root" => point::root(&self.scaled, words)?,
            "ray" => return point::ray(&self.scaled, words).map(|()| self.has_ray = true),
            _ => return point::curve(&self.scaled, words).map(|()| self.has_curve = true),
        };
        let value = |Feasible { objective, .. }: &Feasible| {
            objective.exact.clone().or_else(|| exact(objective.enclosure.hi())).map_or(Least::Void, Least::Finite)
        };
        if self.point.as_ref().is_none_or(|best| value(&point) < value(best)) {
            self.point = Some(point);
        }
        Ok(())
    }

    pub fn claim(&mut self, present: &Stage, words: &mut Words) -> Tested {
        let (sense, mut again) = (self.stated.sense, words.clone());
        self.claimed = self.proved(present).test_claim(sense, words).or_else(|_| {
            self.point.iter_mut().for_each(|point| point.sharpen(&self.scaled));
            self.proved(present).test_claim(sense, &mut again)
        })?;
        Ok(())
    }

    pub fn finish(&self, present: &Stage) -> Tested<Checked> {
        require(!self.in_part, "the certificate is cut short")?;
        let result = self.proved(present).result(self.stated.sense, self.claimed.0, self.claimed.1);
        Ok(Checked { tolerance: self.tolerance.clone(), most_live: self.most_live, ..result })
    }
}
