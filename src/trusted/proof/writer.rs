//! The file that all threads write their steps to. It names each case and fact when a step first
//! needs it, and tells the checker to forget it once the search has.

use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use rustc_hash::FxHashMap;

use super::text::{HEADER, TAILS, TOLERANCE, Text, VERSION, name_in, over_one_denominator};
use super::{Case, End, Fact, Findings, Ground, Output, Premise, Premises, Reason, Rule, Step, Trace};
use crate::trusted::model::Cover;
use crate::trusted::number::Rational;
use crate::trusted::run::profile;

/// The name of the node that is the whole model, and of the row that is the objective under the cutoff.
const TOP: usize = 0;
/// Text goes to the file in pieces of this many bytes.
const PIECE: usize = 1 << 16;
/// Names are swept when there are this many more than twice what the last sweep left.
const SWEEP_SLACK: usize = 256;

#[derive(Debug)]
pub struct Writer(Mutex<State>);

#[derive(Debug)]
pub(super) struct State {
    pub text: Text,
    output: Output,
    /// The first thing that went wrong. Nothing is written after it.
    pub failure: Option<io::Error>,
    /// The least cutoff written.
    pub cutoff: f64,
    /// Whether the search has some other objective than the model.
    ignores_objective: bool,
    is_plain: bool,
    /// The node that the checker is at.
    at: usize,
    cases: Names<Case>,
    pub facts: Names<Fact>,
    /// Root cases, which are never forgotten, so that another certificate can complete them.
    kept: Vec<Arc<Case>>,
    /// Sides of 0-1 columns, each with the steps there that are still to be written.
    probes: Vec<(Arc<Case>, Vec<Step>)>,
}

/// Names by address. The weak reference keeps an address from being used again.
#[derive(Debug)]
pub(super) struct Names<T> {
    known: FxHashMap<usize, (usize, Weak<T>)>,
    pub last: usize,
    after_sweep: usize,
}

impl<T> Names<T> {
    fn new() -> Self {
        Self { known: FxHashMap::default(), last: TOP, after_sweep: 0 }
    }

    fn get(&self, thing: &Arc<T>) -> Option<usize> {
        self.known.get(&Arc::as_ptr(thing).addr()).map(|entry| entry.0)
    }

    fn give(&mut self, thing: &Arc<T>) -> usize {
        self.last += 1;
        self.known.insert(Arc::as_ptr(thing).addr(), (self.last, Arc::downgrade(thing)));
        self.last
    }

    fn sweep(&mut self, text: &mut Text, kind: &str) {
        if self.known.len() > 2 * self.after_sweep + SWEEP_SLACK {
            let mut dead: Vec<_> =
                self.known.extract_if(|_, entry| entry.1.strong_count() == 0).map(|(_, entry)| entry.0).collect();
            dead.sort_unstable();
            text.line("forget").word(kind).words(dead);
            self.after_sweep = self.known.len();
        }
    }
}

impl Writer {
    /// For a model as it is written.
    pub fn new(output: Output) -> Self {
        Self::with_tolerance(output, None)
    }

    /// For a model whose constraints may be missed by `tolerance`.
    pub fn with_tolerance(output: Output, tolerance: Option<&Rational>) -> Self {
        let (mut text, cases, facts) = (Text(format!("{HEADER} {VERSION}")), Names::new(), Names::new());
        if let Some(size) = tolerance {
            text.word(TOLERANCE).word(size);
        }
        let (cutoff, ignores_objective) = (f64::INFINITY, false);
        Self(Mutex::new(State {
            text,
            output,
            failure: None,
            cutoff,
            ignores_objective,
            is_plain: false,
            at: TOP,
            cases,
            facts,
            kept: Vec::new(),
            probes: Vec::new(),
        }))
    }

    /// For statements that a [`Script`](super::Script) takes over.
    pub fn in_memory() -> Self {
        let writer = Self::new(Output::Memory(Vec::new()));
        writer.state().text.0.clear();
        writer
    }

    /// All that one in memory has written so far.
    pub(super) fn take_text(&self) -> String {
        let state = &mut *self.state();
        state.drain(0);
        let Output::Memory(bytes) = &mut state.output else { return String::new() };
        String::from_utf8_lossy(&std::mem::take(bytes)).into_owned()
    }

    pub(super) fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// For a search that only asks whether a linear model is feasible: leaves out all that rests on its objective.
    pub fn ignore_objective(&self) {
        self.keep_plain();
        self.state().ignores_objective = true;
    }

    /// Makes it [plain](Self::is_plain).
    pub fn keep_plain(&self) {
        self.state().is_plain = true;
    }

    /// Whether it must be one tree of splits on the model as stated: to be joined with others, or translated to VIPR.
    pub fn is_plain(&self) -> bool {
        self.state().is_plain
    }

    /// Notes a cutoff that an earlier part of the certificate may have assumed.
    pub fn assume(&self, cutoff: f64) {
        let state = &mut *self.state();
        if !state.ignores_objective {
            state.assume(cutoff);
        }
    }

    pub(super) fn keep(&self, case: Arc<Case>) {
        let kept = &mut self.state().kept;
        if kept.last().is_none_or(|last| !Arc::ptr_eq(last, &case)) {
            kept.push(case);
        }
    }

    pub(super) fn keep_probe(&self, case: Arc<Case>, steps: Vec<Step>) -> usize {
        let probes = &mut self.state().probes;
        probes.push((case, steps));
        probes.len() - 1
    }

    /// Writes `steps`, whose facts have their scopes on `root`.
    pub(super) fn write_steps<'a>(&self, root: &Arc<Case>, steps: impl Iterator<Item = &'a Step>) {
        let _step = profile::step("write certificate");
        let state = &mut *self.state();
        for step in steps {
            state.step(root, step);
            state.drain(PIECE);
        }
        state.facts.sweep(&mut state.text, "rows");
        state.cases.sweep(&mut state.text, "nodes");
    }
}

impl State {
    /// Sends the text to the file if it has at least this many bytes.
    fn drain(&mut self, least: usize) {
        if self.text.0.len() >= least {
            if self.failure.is_none() {
                self.failure = self.output.stream().write_all(self.text.0.as_bytes()).err();
            }
            self.text.0.clear();
        }
    }

    /// Drops the names and the nodes of the present model, as the checker does at a change.
    pub fn begin_model(&mut self) {
        (self.at, self.cases, self.facts) = (TOP, Names::new(), Names::new());
        (self.kept, self.probes) = (Vec::new(), Vec::new());
    }

    pub fn close(&mut self) -> io::Result<()> {
        self.text.line("end").line("");
        self.drain(0);
        self.failure.take().map_or_else(|| self.output.finish(), Err)
    }

    fn step(&mut self, root: &Arc<Case>, Step { case, rule, cutoff, findings }: &Step) {
        let Findings { least, ends, empty } = findings;
        let has_objective = matches!(
            rule,
            Rule::Sum { objective: true, .. }
                | Rule::ExactSum { objective: true, .. }
                | Rule::Convex(_)
                | Rule::Linearize { .. }
                | Rule::Stationary { .. }
        );
        if self.ignores_objective && (has_objective || cutoff.is_finite()) {
            return;
        }
        if has_objective && (*empty || !ends.is_empty()) {
            self.assume(*cutoff);
        }
        // What comes after the findings.
        let mut details = Text::default();
        let text = match rule {
            Rule::Sum { objective, premises } => {
                let premises = self.premises(root, premises);
                self.at(case).line("sum").word(usize::from(*objective)).words(premises)
            }
            Rule::ExactSum { objective, premises } => {
                let names = self.names(root, premises);
                let (scale, multipliers) = over_one_denominator(premises.iter().map(|premise| &premise.1));
                let weight = if *objective { scale } else { 0.into() };
                self.at(case).line("sum").word(weight).words(names.into_iter().zip(multipliers))
            }
            Rule::Indivisible(premises) => {
                let names = self.names(root, premises);
                self.at(case)
                    .line("indivisible")
                    .words(names.into_iter().zip(premises.iter().map(|premise| &premise.1)));
                return;
            }
            Rule::Evaluate => {
                self.at(case).line("evaluate");
                return;
            }
            Rule::Forward(column) => self.at(case).line("forward").word(*column),
            Rule::Backward(column) => self.at(case).line("backward").word(*column),
            Rule::Cases([side, _]) => self.at(case).line("cases").word(side.column).word(side.at),
            Rule::Crossed => {
                self.at(case);
                return;
            }
            Rule::Convex(centres) => self.at(case).line("convex").words(centres.iter().copied()),
            Rule::Linearize { centres, steps, .. } => {
                let text = self.at(case).line("linearize").words(centres.iter().copied());
                text.word(":").words(steps.iter().copied())
            }
            Rule::Stationary { centres, .. } => self.at(case).line("stationary").words(centres.iter().copied()),
            Rule::Tails { cover, scope, traces } => {
                traces.iter().for_each(|trace| self.trace(root, trace, &mut details));
                match cover {
                    Cover::Tail(column, tail) => self.at(case).line("tail").word(*column).word(name_in(&TAILS, *tail)),
                    Cover::Largest(columns, radius) => {
                        self.at(case).line("largest").word(*radius).words(columns.clone())
                    }
                }
                .word(":")
                .words(scope.iter().copied())
            }
        };
        text.word(":");
        if let Some(least) = least {
            text.word("least").word(least);
        }
        text.words(ends.iter().copied()).words(empty.then_some("empty"));
        match rule {
            Rule::Linearize { tangents: lists, .. } | Rule::Stationary { weights: lists, .. } => {
                text.word(":");
                lists.iter().for_each(|list| _ = text.words(list.iter().copied()).word(":"))
            }
            Rule::Tails { .. } => text.word(":").0.push_str(&details.0),
            _ => {}
        }
    }

    /// Spells `trace` into `text`, and derives the rows that it names.
    fn trace(&mut self, root: &Arc<Case>, trace: &Trace, text: &mut Text) {
        for (ground, bands) in &trace.steps {
            match *ground {
                Ground::Forward(column) => text.word("forward").word(column),
                Ground::Backward(column) => text.word("backward").word(column),
                Ground::Row(ref fact) => text.word("row").word(self.fact(root, fact)),
                Ground::Difference(row, other) => text.word("rows").word(row + 1).word(other + 1),
            };
            bands.iter().for_each(|&(column, band)| _ = text.word(column).word(band));
            text.word(":");
        }
        let Some((column, at, sides)) = trace.cases.as_deref() else {
            text.word("done");
            return;
        };
        text.word("cases").word(*column).word(at.size).word(at.rate);
        sides.iter().for_each(|side| self.trace(root, side, text));
    }

    pub fn probes(&mut self, root: &Arc<Case>, numbers: &[usize]) {
        for &number in numbers {
            let steps = self.probes.get_mut(number).map(|probe| std::mem::take(&mut probe.1));
            steps.iter().flatten().for_each(|step| self.step(root, step));
        }
    }

    fn assume(&mut self, cutoff: f64) {
        if cutoff < self.cutoff {
            self.cutoff = cutoff;
            self.text.line("cutoff").word(cutoff);
        }
    }

    /// Has the checker go to `case`.
    fn at(&mut self, case: &Arc<Case>) -> &mut Text {
        let (mut unnamed, mut ancestor) = (Vec::new(), case);
        let mut name = loop {
            match (self.cases.get(ancestor), &ancestor.parent) {
                (Some(name), _) => break name,
                (None, None) => break TOP,
                (None, Some(parent)) => unnamed.push(std::mem::replace(&mut ancestor, parent)),
            }
        };
        for case in unnamed.into_iter().rev() {
            let (parent, side) = (name, if case.up { "up" } else { "down" });
            name = self.cases.give(case);
            if case.face.is_empty() {
                self.text.line("node").word(name).word(parent).word(case.column).word(case.at).word(side);
            } else {
                self.text.line("face").word(name).word(parent).words(case.face.iter().copied());
                self.at = name;
            }
        }
        if std::mem::replace(&mut self.at, name) != name {
            self.text.line("at").word(name);
        }
        &mut self.text
    }

    fn premises(&mut self, root: &Arc<Case>, premises: &Premises) -> Vec<(usize, f64)> {
        let used = premises.iter().filter(|premise| premise.1 != 0.0);
        used.map(|(fact, multiplier)| (self.fact(root, fact), *multiplier)).collect()
    }

    fn names(&mut self, root: &Arc<Case>, premises: &[(Premise, Rational)]) -> Vec<usize> {
        let name = |(premise, _): &(Premise, _)| match premise {
            Premise::Stated(index) => index + 1,
            Premise::Fact(fact) => self.fact(root, fact),
        };
        premises.iter().map(name).collect()
    }

    /// The name of `fact`, which is derived first if it has none.
    fn fact(&mut self, root: &Arc<Case>, fact: &Arc<Fact>) -> usize {
        match (fact.reason(), self.facts.get(fact)) {
            (_, Some(name)) => name,
            (Reason::Stated(index), _) => index + 1,
            (Reason::Cutoff, _) => {
                self.assume(fact.cutoff());
                TOP
            }
            (Reason::Envelope { column, touch }, _) => {
                let name = self.row(fact);
                self.text.word("envelope").word(*column).word(if touch.is_finite() { *touch } else { 0.0 });
                name
            }
            (Reason::Function { argument, pieces }, _) => {
                let name = self.row(fact);
                self.text.word("function").word(*argument).words(pieces.iter().copied());
                name
            }
            (Reason::Sum(premises), _) => {
                let premises = self.premises(root, premises);
                self.cut(root, fact, |text| text.word("sum").words(premises))
            }
            (Reason::Split(split), _) => {
                let [down, up] = [0, 1].map(|side| self.premises(root, &split.premises[side]));
                self.cut(root, fact, |text| {
                    text.word("split").word(split.at).words(split.form.iter().copied());
                    text.word(":").word(split.weights[0]).words(down).word(":").word(split.weights[1]).words(up)
                })
            }
            (Reason::Knapsack(premise), _) => {
                let premise = self.fact(root, premise);
                self.cut(root, fact, |text| text.word("knapsack").word(premise))
            }
            (Reason::Cases { switch, probes }, _) => {
                self.probes(root, probes);
                self.cut(root, fact, |text| text.word("cases").word(*switch).word(0.0))
            }
            (Reason::Clique(probes), _) => {
                self.probes(root, probes);
                self.cut(root, fact, |text| text.word("clique"))
            }
            (Reason::Probing | Reason::Products, _) => {
                self.failure.get_or_insert_with(|| io::Error::other("no rule of a certificate derives this row"));
                TOP
            }
        }
    }

    /// Derives a fact from the bounds of `root`.
    fn cut(&mut self, root: &Arc<Case>, fact: &Arc<Fact>, reason: impl FnOnce(&mut Text) -> &mut Text) -> usize {
        self.at(root);
        let name = self.row(fact);
        reason(&mut self.text);
        name
    }

    /// Starts the line that derives `fact`, up to its reason.
    fn row(&mut self, fact: &Arc<Fact>) -> usize {
        let name = self.facts.give(fact);
        let scope = fact.scope().iter().flat_map(|&(column, range)| End::of_range(column, range));
        self.text.line("row").word(name).word(fact.row().sides.lo()).words(fact.row().entries.iter().copied());
        self.text.word(":").words(scope).word(":");
        name
    }
}
