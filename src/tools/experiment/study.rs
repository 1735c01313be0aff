//! Every model under every policy and stress, into a folder of results.

use std::cell::LazyCell;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;
use std::{fs, iter};

use super::journal::Journal;
use super::reference::Reference;
use super::trial::Subject;
use super::{Family, Plan, Policy, Record, Source, Stress, Trial, report, results};
use crate::search::{Options, SolveError};
use crate::trusted::format::ReadOptions;
use crate::trusted::model::Model;
use crate::trusted::number::DefaultFloatMode;
use crate::trusted::number::Replacement;

/// What a study says while it runs. Each planned run is `Started`, or `Recalled`, or `Skipped`.
pub enum Event<'a> {
    /// A model was read, with these numbers as fractions.
    Read(&'a Path, &'a [Replacement]),
    Started(&'a Record),
    /// The journal has it.
    Recalled,
    /// It does not apply to the model, or the model cannot be read.
    Skipped,
    /// A model cannot be read, or a run gave no result.
    Failed(&'a str),
}

#[derive(Debug, thiserror::Error)]
#[error("{}: {cause}", path.display())]
pub struct StudyError {
    path: PathBuf,
    cause: io::Error,
}

impl Plan {
    /// Writes `count` members of `family` to the folder, and adds them to the study.
    pub fn generate(&mut self, family: Family, count: u32) -> Result<(), StudyError> {
        for generated in (1..=count).map(|index| family.generate(self.seed, index)) {
            let name = format!("generated/{}", generated.file_name);
            self.write(&name, || Ok(generated.text.into()))?;
            self.sources.push(Source { path: self.folder.join(&name), name, optimum: Some(generated.optimum) });
        }
        Ok(())
    }

    /// The runs planned for each model.
    pub fn setups(&self) -> Vec<(Policy, Stress)> {
        let mut setups = Vec::new();
        for stress in iter::once(Stress::None).chain(self.stresses.iter().copied()) {
            for &policy in self.policies.iter().filter(|policy| stress.applies_to(**policy)) {
                setups.extend((!setups.contains(&(policy, stress))).then_some((policy, stress)));
            }
        }
        setups
    }

    /// Makes the runs that the folder does not hold yet, and writes the results. After an interrupt
    /// those are the results so far.
    pub fn run(&self, mut tell: impl FnMut(Event)) -> Result<Vec<Trial>, StudyError> {
        let _mode = DefaultFloatMode::enter();
        let path = self.folder.join("journal.jsonl");
        let mut trials = Vec::new();
        let mut fill = || {
            fs::create_dir_all(&self.folder)?;
            let mut journal = Journal::open(&path)?;
            let mut sources = self.sources.iter().take_while(|_| !self.is_interrupted());
            sources.try_for_each(|source| self.study(source, &mut journal, &mut trials, &mut tell))
        };
        fill().map_err(|cause| StudyError { path, cause })?;

        let records: Vec<_> = trials.iter().map(|trial| &trial.record).collect();
        self.write("results.json", || Ok(serde_json::to_vec_pretty(&records)?))?;
        self.write("results.csv", || results::csv(&records))?;
        let page = report::of_study(self, &trials);
        self.write("report.html", || Ok(page.html.into()))?;
        for (name, figure) in page.figures {
            self.write(&format!("figures/{name}.svg"), || Ok(figure.into()))?;
        }
        Ok(trials)
    }

    pub fn is_interrupted(&self) -> bool {
        self.limits.interrupt.load(Ordering::Relaxed)
    }

    fn study(
        &self,
        source: &Source,
        journal: &mut Journal,
        trials: &mut Vec<Trial>,
        tell: &mut impl FnMut(Event),
    ) -> io::Result<()> {
        let failure = |blank: Record, note: String| Trial { record: Record { note, ..blank }, ..Trial::default() };
        let reading = if source.optimum.is_some() { &ReadOptions::default() } else { &self.reading };
        let parsed = match Model::read_with(&source.path, reading) {
            Ok(parsed) => parsed,
            Err(error) => {
                tell(Event::Failed(&error.to_string()));
                self.setups().iter().for_each(|_| tell(Event::Skipped));
                trials.push(failure(Record::blank(&source.name, Policy::Certified, Stress::None), error.to_string()));
                return Ok(());
            }
        };
        tell(Event::Read(&source.path, &parsed.model.fractions()));
        let (model, fingerprint) = (parsed.model.lowered(), self.fingerprint(source));
        let truth = LazyCell::new(|| surviving(|| Reference::new(&model, source.optimum.as_ref(), &self.limits)));
        for (policy, stress) in self.setups().into_iter().take_while(|_| !self.is_interrupted()) {
            let key = format!("{fingerprint:016x} {policy:?} {stress}");
            if !model.is_linear() && (policy == Policy::Exact || matches!(stress, Stress::Form(_))) {
                tell(Event::Skipped);
            } else if let Some(trial) = journal.get(&key) {
                tell(Event::Recalled);
                trials.push(trial.clone());
            } else {
                let blank = Record::blank(&source.name, policy, stress);
                tell(Event::Started(&blank));
                let result = truth.as_ref().map_err(String::clone).and_then(|truth| {
                    let subject = Subject { name: &source.name, model: &model, truth };
                    surviving(|| subject.try_under(policy, stress, &self.limits, self.seed_for(source)))
                });
                match result {
                    // The run was cut short, and would pass for one that met its limit.
                    _ if self.is_interrupted() => {}
                    Ok(trial) => journal.add(&key, &trial).map(|()| trials.push(trial))?,
                    Err(note) => {
                        tell(Event::Failed(&format!("{} under {policy}, stress {stress}: {note}", source.name)));
                        trials.push(failure(blank, note));
                    }
                }
            }
        }
        Ok(())
    }

    /// Each model gets faults of its own, whichever others are studied beside it.
    fn seed_for(&self, source: &Source) -> u64 {
        self.seed.rotate_left(32) ^ u64::from(crc32fast::hash(source.name.as_bytes()))
    }

    /// Changes with the file, the settings and the version.
    fn fingerprint(&self, source: &Source) -> u64 {
        let (mut hasher, Options { threads, time_limit, node_limit, .. }) = (DefaultHasher::new(), &self.limits);
        (&source.name, fs::read(&source.path).ok(), env!("CARGO_PKG_VERSION")).hash(&mut hasher);
        (self.seed, threads, time_limit, node_limit).hash(&mut hasher);
        if self.reading != ReadOptions::default() {
            format!("{:?}", self.reading).hash(&mut hasher);
        }
        hasher.finish()
    }

    /// Replaces a file of the folder whole, or not at all.
    fn write(&self, name: &str, contents: impl FnOnce() -> io::Result<Vec<u8>>) -> Result<(), StudyError> {
        let (path, draft) = (self.folder.join(name), self.folder.join(format!("{name}.part")));
        let written = fs::create_dir_all(path.parent().unwrap_or(Path::new(".")))
            .and_then(|()| fs::write(&draft, contents()?))
            .and_then(|()| fs::rename(&draft, &path));
        written.map_err(|cause| StudyError { path, cause })
    }
}

/// One run that fails, even by a panic, must not end a study of hours.
fn surviving<T>(run: impl FnOnce() -> Result<T, SolveError>) -> Result<T, String> {
    let result = catch_unwind(AssertUnwindSafe(run)).map_err(|_| "the run panicked")?;
    result.map_err(|error| error.to_string())
}
