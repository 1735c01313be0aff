//! The problem that is searched, and the way from its points back to the model as stated.

use std::sync::Arc;

use crate::trusted::model::calculus::Stationarity;
use crate::trusted::model::change::Change;
use crate::trusted::model::{Model, Problem, Range};
use crate::trusted::number::{Interval, Rational};
use crate::trusted::proof::{End, Journal, Writer};
use crate::trusted::rules::identity::{Reformulation, Restated};
use crate::trusted::rules::reduction::{Infeasible, Keeps, NewVariables, Reduced, Symmetry};
use crate::trusted::rules::{CertifiedBound, Contraction, Domain, ProvedPoint};
use crate::trusted::run::Stop;

/// Chooses which reductions and identities to ask the rules for, on the model that it is given.
pub trait Simplifier {
    fn reduce(&self, model: &Model) -> Result<Reduced, Infeasible>;
    /// The same, with the script that a certificate needs.
    fn reduce_with_proof(&self, model: &Model) -> Option<Reduced>;
    fn restate(&self, model: &Model) -> Restated;

    /// A [relaxation](Restated::relaxed) of a restated model that is easier to bound, if there is one.
    fn relax(&self, _restated: &Restated) -> Option<(Reformulation, &Stop)> {
        None
    }
}

/// The searched model, presolved within a root domain or in other variables, and the cutoff that the domain assumed.
pub struct Restart {
    reductions: Vec<Reduced>,
    cutoff: f64,
    bounds: Vec<Interval>,
}

#[derive(Clone)]
pub struct Instance<'a> {
    model: &'a Model,
    stated: Arc<Problem>,
    problem: Arc<Problem>,
    plain: Arc<Problem>,
    /// The plain problem, without an order of like variables that was just added.
    unordered: Arc<Problem>,
    cutoff: f64,
    writer: Option<Arc<Writer>>,
    /// From the stated model to that of the plain problem.
    reductions: Vec<Arc<Reduced>>,
    /// The box of each restart so far.
    restarts: Vec<Vec<Interval>>,
    /// Whether the tree holds nodes of a checkpoint, whose closed siblings were searched in this very instance.
    is_resumed: bool,
    /// Whether it was cut down to a guessed box, so that its bounds say nothing of the model.
    is_guess: bool,
    keeps_every_optimum: bool,
    /// Whether the searched problem is only a relaxation of the plain one.
    is_relaxed: bool,
}

impl<'a> Instance<'a> {
    pub fn new(
        model: &'a Model,
        writer: Option<Arc<Writer>>,
        simplifier: Option<&dyn Simplifier>,
    ) -> Result<Self, Infeasible> {
        let mut instance = Self::as_stated(model, Arc::new(Problem::new(model)), writer);
        let has_integers = model.variables.iter().any(|variable| variable.integer);
        let reduced = simplifier.filter(|_| has_integers).map(|with| instance.reduce(model, with)).transpose()?;
        // Points of a nonlinear model are found and proved as such, so its problem must stay nonlinear.
        if let Some(reduced) = reduced.flatten().filter(|reduced| reduced.model().is_linear() == model.is_linear()) {
            instance = instance.after(reduced, f64::INFINITY);
        }
        Ok(instance.restated(simplifier))
    }

    /// The model with no reduction, under `cutoff`, for a search that must keep every optimum. It is only restated,
    /// which keeps its variables, its feasible points and its objective.
    pub(super) fn keeping_every_optimum(model: &'a Model, cutoff: f64, simplifier: Option<&dyn Simplifier>) -> Self {
        let stated = Self::as_stated(model, Arc::new(Problem::new(model)), None);
        Self { cutoff, keeps_every_optimum: true, ..stated }.restated(simplifier)
    }

    /// Whether nothing may drop an optimal point for another that is as good.
    pub fn keeps_every_optimum(&self) -> bool {
        self.keeps_every_optimum
    }

    /// Presolves `model`, unless a certificate could not follow. There the search is left to prove it infeasible.
    fn reduce(&self, model: &Model, simplifier: &dyn Simplifier) -> Result<Option<Reduced>, Infeasible> {
        match self.writer() {
            None => simplifier.reduce(model).map(Some),
            Some(writer) if writer.is_plain() => Ok(None),
            Some(_) => Ok(simplifier.reduce_with_proof(model).filter(Reduced::has_proof)),
        }
    }

    fn as_stated(model: &'a Model, stated: Arc<Problem>, writer: Option<Arc<Writer>>) -> Self {
        Self {
            model,
            problem: stated.clone(),
            plain: stated.clone(),
            unordered: stated.clone(),
            stated,
            cutoff: f64::INFINITY,
            writer,
            reductions: Vec::new(),
            restarts: Vec::new(),
            is_resumed: false,
            is_guess: false,
            keeps_every_optimum: false,
            is_relaxed: false,
        }
    }

    /// Reformulates a nonlinear problem, and describes the result to the certificate.
    pub(super) fn restated(mut self, simplifier: Option<&dyn Simplifier>) -> Self {
        let restated = simplifier.filter(|_| !self.plain.is_linear()).map(|with| with.restate(self.searched()));
        if let Some(restated) = &restated {
            let proposal = simplifier.filter(|_| self.writer.is_none()).and_then(|with| with.relax(restated));
            let relaxed = proposal.map(|(proposal, stop)| restated.relaxed(proposal, stop));
            self.is_relaxed = relaxed.is_some();
            self.problem = Arc::new(Problem::new(relaxed.as_ref().unwrap_or(restated.model())));
        }
        match (&self.writer, &restated) {
            (Some(writer), Some(restated)) => {
                writer.describe(self.searched(), restated.model(), &self.problem, restated.implied())
            }
            (Some(writer), None) => writer.describe(self.searched(), self.searched(), &self.problem, &[]),
            (None, _) => {}
        }
        self
    }

    /// The instance of a reduction of the searched model. It has the model's optimum only if `reduced`
    /// has, wherever that is at most `cutoff`.
    fn after(&self, reduced: Reduced, cutoff: f64) -> Self {
        let plain = Arc::new(Problem::new(reduced.model()));
        let unordered = if let Some(Change::Order(_)) = reduced.change() { &self.plain } else { &plain }.clone();
        let mut next = Self { problem: plain.clone(), plain, unordered, ..self.clone() };
        self.writer().into_iter().for_each(|writer| reduced.write_to(writer));
        next.reductions.push(Arc::new(reduced));
        next.cutoff = cutoff.min(self.cutoff);
        next
    }

    /// Those of `bounds` that fix a variable or bound an integer.
    fn taken_from(&self, bounds: &[Interval]) -> impl Iterator<Item = (usize, Interval)> {
        let ranges = self.searched().variables.iter().zip(bounds).enumerate();
        ranges.filter(|(_, (variable, range))| variable.integer || range.is_point()).map(|(index, own)| (index, *own.1))
    }

    /// The searched model within those.
    fn model_within(&self, bounds: &[Interval]) -> Model {
        let mut model = self.searched().clone();
        for (index, range) in self.taken_from(bounds) {
            model.variables[index].bounds = model.variables[index].bounds.intersect(&Range::of(range));
        }
        model
    }

    /// Presolves again within `root`, which holds an optimum if there is one under its cutoff. `None` within a
    /// branch, and in a resumed search, whose nodes would be lost.
    pub fn restart(&self, root: &Domain, simplifier: &dyn Simplifier) -> Option<Restart> {
        // The root of a nonlinear search may be a face, whose box a certificate cannot give to the whole model.
        let may_be_face = self.writer.is_some() && !self.problem.is_linear();
        if root.is_in_branch() || may_be_face || !self.may_change() || !Arc::ptr_eq(root.problem(), &self.problem) {
            return None;
        }
        let reduced = self.reduce(&self.model_within(root.bounds()), simplifier).ok()??;
        // As in `new`, a nonlinear problem must stay so.
        (reduced.model().is_linear() == self.model.is_linear()).then_some(())?;
        root.journal().into_iter().for_each(Journal::commit);
        Some(Restart { reductions: vec![reduced], cutoff: root.cutoff(), bounds: root.bounds().to_vec() })
    }

    /// The nodes of a checkpoint, and a plain certificate, are about the model as it is.
    fn may_change(&self) -> bool {
        !self.is_resumed && !self.keeps_every_optimum && !self.writer().is_some_and(Writer::is_plain)
    }

    /// The instance with the variables in order that `symmetries` exchange.
    pub fn ordered(self, symmetries: &[Symmetry], simplifier: &dyn Simplifier, stop: &Stop) -> Self {
        let may_order = self.may_change() && !symmetries.is_empty();
        match may_order.then(|| Reduced::ordered(self.searched(), symmetries, stop)).flatten() {
            Some(reduced) => self.after(reduced, f64::INFINITY).restated(Some(simplifier)),
            None => self,
        }
    }

    /// Writes the searched model in other variables, and presolves that.
    pub fn in_new_variables(&self, change: &NewVariables, simplifier: &dyn Simplifier, stop: &Stop) -> Option<Restart> {
        if !self.may_change() {
            return None;
        }
        // As in `new`, a nonlinear problem must stay so.
        let keeps_class = |reduced: &Reduced| reduced.model().is_linear() == self.model.is_linear();
        let rebased = Reduced::in_new_variables(self.searched(), change, stop).filter(keeps_class)?;
        let presolved = matches!(change, NewVariables::Basis(_))
            .then(|| self.reduce(rebased.model(), simplifier).ok().flatten())
            .flatten()
            .filter(keeps_class);
        Some(Restart {
            reductions: [rebased].into_iter().chain(presolved).collect(),
            cutoff: f64::INFINITY,
            bounds: Vec::new(),
        })
    }

    pub(super) fn restarted(&self, Restart { reductions, cutoff, bounds }: Restart) -> Self {
        if let Some(writer) = self.writer().filter(|_| !bounds.is_empty()) {
            let taken = self.taken_from(&bounds).flat_map(|(column, range)| End::of_range(column, range));
            writer.confine(&Vec::from_iter(taken));
        }
        let mut next = reductions.into_iter().fold(self.clone(), |instance, reduced| instance.after(reduced, cutoff));
        next.restarts.push(bounds);
        next
    }

    /// The instance of a guessed box, if presolve leaves it a point. Only its points are of use.
    pub fn within_guess(
        &self,
        bounds: &[Interval],
        reduce: impl FnOnce(&Model) -> Result<Reduced, Infeasible>,
    ) -> Option<Self> {
        let reduced = reduce(&self.model_within(bounds)).ok()?;
        Some(Self { is_guess: true, writer: None, ..self.clone() }.after(reduced, f64::INFINITY))
    }

    /// The instance after the `restarts` of a checkpoint. The caller must compare it with the checkpoint's.
    pub(super) fn replayed(&self, restarts: Vec<Vec<Interval>>, simplifier: Option<&dyn Simplifier>) -> Option<Self> {
        restarts.into_iter().try_fold(self.clone(), |instance, bounds| {
            let reduced = simplifier?.reduce(&instance.model_within(&bounds)).ok()?;
            Some(instance.restarted(Restart { reductions: vec![reduced], cutoff: f64::INFINITY, bounds }))
        })
    }

    /// The instance that has every feasible point of the model.
    pub(super) fn unreduced(&self, simplifier: Option<&dyn Simplifier>) -> Self {
        if self.reductions.is_empty() {
            return self.clone();
        }
        Self::as_stated(self.model, self.stated.clone(), self.writer.clone()).restated(simplifier)
    }

    /// For the nodes of a checkpoint whose restarts dropped the points past `cutoff`: no bound may exceed that.
    pub(super) fn resumed(self, cutoff: f64) -> Self {
        Self { cutoff, is_resumed: true, ..self }
    }

    /// The searched problem's own bounds, under its cutoff. What is proved on them goes into the certificate.
    pub(super) fn domain(&self) -> Contraction<Domain> {
        let domain = Domain::new(self.problem.clone()).map_err(|proof| proof.under(self.cutoff))?;
        let mut domain = domain.recorded_to(self.writer.clone());
        domain.assume_cutoff(self.cutoff);
        if self.keeps_every_optimum {
            domain.keep_every_optimum();
        }
        if self.is_resumed {
            domain.keep_root_points();
        }
        Ok(domain)
    }

    /// The monotonicity test, on a domain of the searched problem.
    pub fn narrow_by_monotonicity(&self, domain: &mut Domain) -> Contraction {
        if Arc::ptr_eq(domain.problem(), &self.problem) { domain.narrow_by_monotonicity(&self.plain) } else { Ok(()) }
    }

    /// The interval Newton step, on a domain of the searched problem.
    pub fn narrow_by_stationarity(
        &self,
        domain: &mut Domain,
        variables: &[usize],
        point: &[f64],
        choose: impl FnOnce(&Stationarity) -> Vec<Vec<(usize, f64)>>,
    ) -> Contraction {
        match Arc::ptr_eq(domain.problem(), &self.problem) {
            true => domain.narrow_by_stationarity(&self.unordered, variables, point, choose),
            false => Ok(()),
        }
    }

    /// The exact bound of a domain of the searched problem that fixes every variable.
    pub fn bound_of_single_point(&self, domain: &Domain) -> CertifiedBound {
        match Arc::ptr_eq(domain.problem(), &self.problem) {
            true => CertifiedBound::of_single_point(domain, self.searched(), &self.plain),
            false => CertifiedBound::NONE,
        }
    }

    /// The model on which points are proved.
    pub fn model(&self) -> &'a Model {
        self.model
    }

    /// The problem of that model.
    pub fn stated(&self) -> &Arc<Problem> {
        &self.stated
    }

    /// The problem that is searched. It has the model's optimum, negated if that is a maximum, unless
    /// that exceeds the cutoff. Where a quadratic is relaxed by rounding errors, its optimum may be lower.
    pub fn problem(&self) -> &Arc<Problem> {
        &self.problem
    }

    /// A problem whose objective is the model's at each feasible point, as that of a relaxation need not be.
    pub(super) fn with_true_objective(&self) -> &Arc<Problem> {
        if self.is_relaxed { &self.plain } else { &self.problem }
    }

    /// The same variables and feasible points, without the reformulation's redundant rows: for finding points.
    pub fn plain(&self) -> &Arc<Problem> {
        &self.plain
    }

    /// The problem whose optimality conditions are used. An order of like variables would only be in their way.
    pub fn unordered(&self) -> &Problem {
        &self.unordered
    }

    /// The model of the plain problem.
    pub fn searched(&self) -> &Model {
        self.reductions.last().map_or(self.model, |reduced| reduced.model())
    }

    pub fn cutoff(&self) -> f64 {
        self.cutoff
    }

    /// The certificate, if what is proved of the searched problem goes into one.
    pub fn writer(&self) -> Option<&Writer> {
        self.writer.as_deref()
    }

    pub(super) fn restarts(&self) -> &[Vec<Interval>] {
        &self.restarts
    }

    pub fn is_guess(&self) -> bool {
        self.is_guess
    }

    /// For each variable, its index before the last presolve.
    pub fn origins(&self) -> &[usize] {
        self.reductions.last().map_or(&[], |reduced| reduced.kept())
    }

    /// Whether presolve may have dropped feasible points.
    pub fn drops_points(&self) -> bool {
        self.reductions.iter().any(|reduced| reduced.keeps() == Keeps::SomeOptimum)
    }

    /// For each variable of the searched problem, the model's variable whose place it has.
    pub fn places(&self) -> Vec<usize> {
        self.reductions
            .iter()
            .fold((0..self.model.variables.len()).collect(), |places, reduced| reduced.project(&places))
    }

    /// Encloses the variables of the searched problem at a `point` of the model.
    pub fn project(&self, point: &[Interval]) -> Vec<Interval> {
        self.reductions.iter().fold(point.to_vec(), |point, reduced| reduced.enclose_projection(&point))
    }

    /// About the model's point for the variables of the searched problem.
    pub fn restore_estimate(&self, point: &[f64]) -> Vec<f64> {
        self.reductions.iter().rev().fold(point.to_vec(), |point, reduced| reduced.restore_estimate(&point))
    }

    /// Proves the model's point for an exact point of a linear problem.
    pub fn prove_exact(&self, point: Vec<Rational>) -> Option<ProvedPoint> {
        let restored = self.reductions.iter().rev().fold(point, |point, reduced| reduced.restore(&point));
        ProvedPoint::of_linear(&self.stated, restored)
    }

    /// The name of a variable of the searched problem.
    pub fn variable_name(&self, column: usize) -> &str {
        &self.searched().variables[column].name
    }

    /// The name of a constraint of the plain problem.
    pub fn constraint_name(&self, row: usize) -> &str {
        &self.searched().constraints[row].name
    }
}
