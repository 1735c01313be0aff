//! Local solves from the relaxation's point, from random points of the box, and from near the best point.

use fastrand::Rng;

use super::assignments::Assignments;
use super::integers::{dive, try_neighbours};
use super::turn::Turn;
use crate::propose::context::{Allowance, Budget, NodeView, Pace, Propagator, Proposer, SAVINGS, Workspace};
use crate::propose::oracle::Claim;
use crate::propose::point::{Heuristic, LocalSolver, Suggestion};
use crate::trusted::number::Interval;
use crate::trusted::rules::Domain;

/// The income from each relaxation that is solved in the tree, which costs about as much as 30 Newton steps.
const WITHOUT_POINT: Pace = Pace::Income { ticks: 8.0, patience: 100.0 };
const WITH_POINT: Pace = Pace::Income { ticks: 4.0, patience: 4.0 };
/// A relaxation with more rows and columns than this takes far more than that.
const LARGE: usize = 1000;
const LARGE_WITHOUT_POINT: Pace = Pace::Share { start: 400.0, base: 0.3, earned: 0.0 };
/// The ticks that each start is charged, besides its solves.
const START: f64 = 2.0;
const MANY_VARIABLES: usize = 100;

pub struct Multistart {
    local: LocalSolver,
    starts: Starts,
}

/// Where to start next.
struct Starts {
    random: Rng,
    tried: Assignments,
    count: u64,
    /// The point of the relaxation at the last start. Starting from it again would find nothing new.
    last_relaxed: Vec<f64>,
}

impl Multistart {
    pub fn new(root: &NodeView, worker: usize) -> Self {
        let random = Rng::with_seed(worker as u64);
        let starts = Starts { random, tried: Assignments::default(), count: 0, last_relaxed: Vec::new() };
        Self { local: LocalSolver::new(root.instance.plain().clone()), starts }
    }
}

/// An errand has its start already, and an outer approximation leads to points by itself.
fn wants_starts(node: &NodeView, workspace: &Workspace) -> bool {
    node.wants_heuristics && !node.is_errand() && !workspace.demand.is_outer()
}

impl Proposer for Multistart {
    fn applies(&self, node: &NodeView, _: &Domain, workspace: &Workspace) -> bool {
        !workspace.is_fractional(node) || wants_starts(node, workspace)
    }

    fn budget(&self, node: &NodeView, workspace: &Workspace) -> Budget {
        let needs_point = !node.incumbent.upper().is_finite() && node.integers.is_empty();
        let pace = if needs_point && workspace.size() > LARGE {
            LARGE_WITHOUT_POINT
        } else if node.depth == 0 {
            // A round at the root solves LPs for each variable, and all of them profit from a cutoff.
            let first_round = (30.0 + 3.0 * node.problem().variables as f64).min(200.0);
            Pace::Grant(first_round / f64::from(1 + node.round).powi(2))
        } else if node.incumbent.upper().is_finite() {
            WITH_POINT
        } else {
            WITHOUT_POINT
        };
        Budget { account: "local solves", pace }
    }
}

impl Heuristic for Multistart {
    fn search(
        &mut self,
        node: &NodeView,
        domain: &Domain,
        workspace: &mut Workspace,
        allowance: &mut Allowance,
    ) -> Option<Suggestion> {
        let (starts, turn) = (&mut self.starts, &mut Turn { node, domain, local: &mut self.local, allowance });
        let (answer, bounds) = (workspace.lp.answer(), &domain.bounds()[..node.problem().variables]);
        let is_solved = answer.claim == Claim::Optimal && answer.point.len() >= bounds.len();
        let least = if is_solved { answer.objective + node.problem().offset.lo() } else { f64::NEG_INFINITY };
        let value = |column: usize| match answer.point.get(column).filter(|value| is_solved && value.is_finite()) {
            Some(value) => bounds[column].clamp(*value),
            None => starts.sample(bounds[column]),
        };
        let relaxed: Vec<f64> = (0..bounds.len()).map(value).collect();

        // Near the leaves the relaxation's own point is the best candidate, so no debt shuts it out for good.
        let is_integral = is_solved && node.is_integral(&answer.point);
        let (is_outer, wants_starts) = (workspace.demand.is_outer(), wants_starts(node, workspace));
        if is_integral && (is_outer || turn.allowance.left() > -SAVINGS || starts.random.u8(..) < 8) {
            starts.try_relaxed_point(turn, &relaxed);
        }
        let has_chance = is_integral && wants_starts && turn.allowance.left() > 0.0;
        if has_chance && workspace.size() > LARGE && !node.incumbent.upper().is_finite() {
            turn.find_first_point(&relaxed);
        }
        let lacks_point = !node.incumbent.upper().is_finite();
        while wants_starts
            && turn.allowance.left() > 0.0
            && least < node.incumbent.sufficient()
            && !turn.allowance.stop.is_due()
        {
            if let Some(candidate) = starts.next_candidate(turn, &mut workspace.propagator, &relaxed) {
                turn.polish_and_offer(&candidate, false);
            }
            if lacks_point && workspace.size() > LARGE && node.incumbent.upper().is_finite() {
                break;
            }
        }
        Some(Suggestion::Offered)
    }
}

impl Starts {
    /// A random point of `range`, whose distance from zero takes every order of size if the range does.
    fn sample(&mut self, range: Interval) -> f64 {
        let nearest = range.clamp(0.0);
        // A rate under an exponential is often far below 1.
        let least_order = if range.is_bounded() { 0 } else { -2 };
        let reach = nearest.abs().max(1.0) * 10f64.powi(self.random.i32(least_order..=4));
        let near = range.intersect(Interval::UNIT * reach + nearest);
        range.clamp(near.lo() + self.random.f64() * near.width())
    }

    /// Tries an integral point of the relaxation as it is, or else completes its integers if they are new.
    fn try_relaxed_point(&mut self, turn: &mut Turn, relaxed: &[f64]) {
        let node = turn.node;
        if turn.polish_and_offer(relaxed, true) || !node.wants_heuristics || node.integers.is_empty() {
            return;
        }
        if self.tried.is_fresh(node.integers, relaxed)
            && let Some(candidate) = turn.solve_fixed(relaxed, None)
        {
            turn.polish_and_offer(&candidate, false);
        }
    }

    /// Of four starts, two are from the relaxation's point, one is at random, and one is near the best point.
    fn next_candidate(&mut self, turn: &mut Turn, propagator: &mut Propagator, relaxed: &[f64]) -> Option<Vec<f64>> {
        let (node, domain) = (turn.node, turn.domain);
        turn.allowance.begin_try();
        turn.allowance.spend(START);
        self.count += 1;
        let best = if self.count % 4 == 3 { node.best_point() } else { None };
        let is_near_best = best.is_some();
        let (mut start, share_drawn) = match best {
            Some(best) if !node.integers.is_empty() => {
                return try_neighbours(turn, &mut self.tried, &mut self.random, &best);
            }
            Some(best) => (best, 0.25),
            // Many large models are written so that zero is a good start.
            None if self.count == 2 && relaxed.len() > MANY_VARIABLES => {
                (domain.bounds()[..relaxed.len()].iter().map(|range| range.clamp(0.0)).collect(), 0.0)
            }
            None if self.count % 4 == 2 => (relaxed.to_vec(), 1.0),
            None if self.last_relaxed == relaxed => (relaxed.to_vec(), 0.25),
            None => (relaxed.to_vec(), 0.0),
        };
        relaxed.clone_into(&mut self.last_relaxed);
        for (value, range) in start.iter_mut().zip(domain.bounds()) {
            if self.random.f64() < share_drawn {
                *value = self.sample(*range);
            }
        }
        let may_leave_box = self.count == 1 || is_near_best || self.random.u8(..3) == 0;
        if node.integers.is_empty() {
            turn.solve_fixed(&start, if may_leave_box { None } else { Some(domain) })
        } else {
            dive(turn, propagator, &mut self.random, start, self.count > 2)
        }
    }
}
