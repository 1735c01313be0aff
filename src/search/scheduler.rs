//! The one budget: which proposer gets a turn, with how many ticks, by what it has cost and gained so far.

use crate::propose::context::{Allowance, Budget, NodeView, Pace, Proposer, SAVINGS, Workspace};
use crate::trusted::rules::Domain;
use crate::trusted::run::Stop;

/// However often a proposer with an income has failed, it earns this much at each chance.
const LEAST_INCOME: f64 = 0.25;

/// Each worker has its own, so its choices do not depend on the speed of other threads.
pub struct Scheduler<'a> {
    stop: &'a Stop,
    accounts: Vec<(&'static str, Account)>,
}

/// How far the search of one worker has come.
#[derive(Clone, Copy)]
struct Clock {
    lp_ticks: u64,
    nodes: u64,
}

#[derive(Default)]
struct Account {
    /// The ticks that it spent in the node's LP, and elsewhere.
    lp_ticks: u64,
    other_ticks: f64,
    tries: u64,
    gains: u64,
    /// The tries since the last gain.
    failures: u32,
    /// The ticks saved up, or if negative, owed.
    credit: f64,
    /// How many chances it is to let pass, and how many it has had since its last try.
    pause: f64,
    chances: f64,
    /// The count of nodes from which it is due again.
    next_node: u64,
}

impl<'a> Scheduler<'a> {
    pub fn new(stop: &'a Stop) -> Self {
        Self { stop, accounts: Vec::new() }
    }

    /// The budget of `proposer`, if it has anything to try here.
    pub fn request(
        proposer: &(impl Proposer + ?Sized),
        node: &NodeView,
        domain: &Domain,
        workspace: &Workspace,
    ) -> Option<Budget> {
        proposer.applies(node, domain, workspace).then(|| proposer.budget(node, workspace))
    }

    /// Runs `work` if `budget` gives it a turn now, and books what it cost and gained.
    pub fn run<T>(
        &mut self,
        budget: Budget,
        node: &NodeView,
        workspace: &mut Workspace,
        work: impl FnOnce(&mut Workspace, &mut Allowance) -> T,
    ) -> Option<T> {
        let (stop, clock) = (self.stop, Clock { lp_ticks: workspace.lp.effort(), nodes: node.number });
        let account = self.account(budget.account);
        let mut allowance = account.begin_turn(budget.pace, clock, stop)?;
        let result = work(workspace, &mut allowance);
        account.end_turn(budget.pace, &allowance, workspace.lp.effort() - clock.lp_ticks);
        Some(result)
    }

    fn account(&mut self, name: &'static str) -> &mut Account {
        let index = self.accounts.iter().position(|(known, _)| *known == name).unwrap_or_else(|| {
            self.accounts.push((name, Account::default()));
            self.accounts.len() - 1
        });
        &mut self.accounts[index].1
    }
}

impl Account {
    /// Takes one chance. `None` if the account must let it pass.
    fn begin_turn<'a>(&mut self, pace: Pace, clock: Clock, stop: &'a Stop) -> Option<Allowance<'a>> {
        let ticks = match pace {
            Pace::Unlimited => f64::INFINITY,
            Pace::Backoff(_) => {
                self.chances += 1.0;
                (self.chances > self.pause).then_some(f64::INFINITY)?
            }
            Pace::Periodic { .. } if clock.nodes < self.next_node => return None,
            Pace::Periodic { share, longest } => {
                self.next_node = clock.nodes + longest.min(2 + (share * clock.nodes as f64) as u64);
                f64::INFINITY
            }
            Pace::Share { start, base, earned } => {
                let share = base + earned * (self.gains + 1) as f64 / (self.tries + 2) as f64;
                let allowed = start + share * (clock.lp_ticks - self.lp_ticks) as f64;
                Some(allowed - (self.lp_ticks as f64 + self.other_ticks)).filter(|left| *left > 0.0)?
            }
            Pace::Grant(ticks) => self.credit.max(0.0) + ticks,
            Pace::Income { ticks, patience } => {
                let income = ticks / (1.0 + f64::from(self.failures) / patience);
                (self.credit + income.max(LEAST_INCOME)).min(SAVINGS)
            }
        };
        Some(Allowance::new(stop, ticks, clock.lp_ticks, self.failures))
    }

    fn end_turn(&mut self, pace: Pace, allowance: &Allowance, lp_ticks: u64) {
        self.lp_ticks += lp_ticks;
        self.other_ticks += allowance.spent();
        self.tries += u64::from(allowance.tries());
        self.gains += u64::from(allowance.gains());
        self.failures = allowance.failures();
        match pace {
            Pace::Grant(_) | Pace::Income { .. } => self.credit = allowance.left() - lp_ticks as f64,
            Pace::Backoff(backoff) if allowance.tries() > 0 => {
                self.chances = 0.0;
                self.pause = match allowance.gains() {
                    0 => (self.pause * backoff.growth + backoff.step).min(backoff.longest),
                    _ => self.pause * backoff.relief,
                };
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::propose::context::Backoff;

    /// The chances, of `count`, at which the account gets a turn. Each chance is a node whose LP takes ten ticks.
    fn turns(account: &mut Account, pace: Pace, count: u64, mut work: impl FnMut(&mut Allowance)) -> Vec<u64> {
        let stop = Stop::default();
        let mut has_turn = |nodes: u64| {
            let mut allowance = account.begin_turn(pace, Clock { lp_ticks: 10 * nodes, nodes }, &stop)?;
            work(&mut allowance);
            account.end_turn(pace, &allowance, 0);
            Some(nodes)
        };
        (0..count).filter_map(&mut has_turn).collect()
    }

    #[test]
    fn a_failing_proposer_is_tried_ever_more_rarely_until_it_gains() {
        let (account, pace) = (&mut Account::default(), Pace::Backoff(Backoff::STEEP));
        assert_eq!(turns(account, pace, 20, |allowance| allowance.note(false)), [0, 1, 2, 4, 8, 16]);
        assert_eq!(turns(account, pace, 15, |allowance| allowance.note(true)), [12, 13, 14]);
    }

    #[test]
    fn the_wait_of_a_periodic_proposer_grows_with_the_tree_up_to_its_limit() {
        let pace = Pace::Periodic { share: 0.5, longest: 10 };
        assert_eq!(turns(&mut Account::default(), pace, 40, |_| {}), [0, 2, 5, 9, 15, 24, 34]);
    }

    #[test]
    fn a_proposer_keeps_to_its_share_and_gains_earn_it_more() {
        let pace = Pace::Share { start: 0.0, base: 0.1, earned: 0.4 };
        let spent = [false, true].map(|gains| {
            let mut account = Account::default();
            turns(&mut account, pace, 1000, |allowance| {
                allowance.spend(20.0);
                allowance.note(gains);
            });
            account.other_ticks
        });
        assert!((1000.0..1100.0).contains(&spent[0]) && (4900.0..=5000.0).contains(&spent[1]), "{spent:?}");
    }

    #[test]
    fn an_income_pays_off_a_debt_and_saves_up_to_a_limit() {
        let (account, pace) = (&mut Account::default(), Pace::Income { ticks: 4.0, patience: 1.0 });
        turns(account, pace, 1, |allowance| allowance.spend(44.0));
        turns(account, pace, 10, |allowance| assert!(allowance.left() <= 0.0));
        turns(account, pace, 100, |allowance| assert!(allowance.left() > 0.0));
        assert_eq!(account.credit, SAVINGS);
    }
}
