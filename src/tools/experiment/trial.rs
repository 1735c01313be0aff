//! From one run to its record.

use super::costs::Costs;
use super::record::{Moment, Pictures};
use super::reference::{Reference, Span, is_settled};
use super::run::Run;
use super::{Policy, Record, Stress, Trial, Verdict};
use crate::search::{Options, SolveError, Status};
use crate::trusted::model::{Model, Sense};

/// A model with its name and what is proved of it.
pub struct Subject<'a> {
    pub name: &'a str,
    pub model: &'a Model,
    pub truth: &'a Reference,
}

impl Subject<'_> {
    pub fn try_under(&self, policy: Policy, stress: Stress, limits: &Options, seed: u64) -> Result<Trial, SolveError> {
        let (sense, truth) = (self.model.sense, self.truth);
        let options = Options { oracle: stress.oracle(seed), ..limits.clone() };
        let run = policy.run(&stress.model(self.model, seed), &options, truth, limits, seed)?;
        let verdict = verdict(&run, truth, sense);
        let mut trial = describe(run, Record::blank(self.name, policy, stress), sense);
        let record = &mut trial.record;
        (record.verdict, record.wrong) = (verdict, verdict == Verdict::Wrong);
        record.reference_status = truth.status.to_string();
        [record.reference_lower, record.reference_upper] = truth.span.ends(sense);
        if stress != Stress::None || matches!(policy, Policy::GuessedBox(_)) {
            trial.pictures = Pictures::default();
        }
        Ok(trial)
    }
}

/// A safe policy is held to the enclosure with no tolerance at all, and an unsafe one within the gap.
fn verdict(run: &Run, truth: &Reference, sense: Sense) -> Verdict {
    let Some(belief) = &run.belief else {
        return match is_settled(run.outcome.status) {
            _ if Span::of(&run.outcome, sense).misses(truth.span) => Verdict::Wrong,
            true => Verdict::Right,
            false => Verdict::Open,
        };
    };
    let known = Span { most: truth.span.most.min(belief.found), ..truth.span };
    match (belief.status, truth.status) {
        // The oracle's "unbounded" also stands for "unbounded or infeasible".
        (Status::Unbounded, _) if known.most == f64::INFINITY => Verdict::Open,
        _ if belief.span.clearly_misses(known) => Verdict::Wrong,
        (believed, proved) if is_settled(believed) && is_settled(proved) => Verdict::Right,
        _ => Verdict::Open,
    }
}

fn describe(Run { outcome, belief, notes }: Run, blank: Record, sense: Sense) -> Trial {
    let proved = (outcome.status, Span::of(&outcome, sense));
    let (status, span) = belief.as_ref().map_or(proved, |belief| (belief.status, belief.span));
    let ([lower, upper], mut pictures) = (span.ends(sense), notes.pictures);
    pictures.bounds.retain(|moment| moment.seconds < outcome.seconds);
    pictures.bounds.push(Moment::new(outcome.seconds, (outcome.lower, outcome.upper)));
    let record = Record {
        proved: belief.is_none(),
        status: status.to_string(),
        lower,
        upper,
        nodes: outcome.nodes,
        seconds: outcome.seconds,
        note: if status == outcome.status { outcome.notes.join("; ") } else { String::new() },
        audit: belief.map(|belief| belief.audit),
        costs: Costs::new(outcome.stats, notes.losses),
        ..blank
    };
    Trial { record, pictures }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_safe_policy_is_called_wrong_if_it_misses_the_reference_at_all() {
        let model = Model::read_bytes(b"var x >= 1; minimize cost: x;", "test.mod", None).unwrap().model;
        for (optimum, verdict) in [(1.0, Verdict::Right), (1f64.next_up(), Verdict::Wrong)] {
            let truth = Reference { status: Status::Optimal, span: Span::point(optimum), point: None };
            let subject = Subject { name: "test", model: &model, truth: &truth };
            let trial = subject.try_under(Policy::Certified, Stress::None, &Options::default(), 0).unwrap();
            assert_eq!(trial.record.verdict, verdict);
        }
    }
}
