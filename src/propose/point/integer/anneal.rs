//! Simulated annealing for a nonlinear problem in 0-1 variables, whose LP says little about where good points are.
//!
//! A move flips one variable, and then a few more to mend the rows that this has broken.

use fastrand::Rng;

use super::Locks;
use crate::propose::context::{Allowance, Budget, Demand, NodeView, Proposer, Workspace};
use crate::propose::point::{Heuristic, Suggestion};
use crate::trusted::model::Problem;
use crate::trusted::rules::Domain;
use crate::trusted::run::profile;

/// It may flip each variable about this often, and read this many entries in all.
const SWEEPS: usize = 1000;
const MOST_WORK: usize = 50_000_000;
/// The first and the last temperature, as shares of what a move changes on average.
const HOT: f64 = 0.5;
const COLD: f64 = 0.02;
/// What a row costs at first if it is missed by its largest entry, over the most that a flip changes.
const PENALTY: f64 = 0.5;
const LONGEST_MOVE: usize = 6;
/// How many entries of a broken row are tried for one that mends it.
const DRAWS: usize = 100;
const NEARLY_MET: f64 = 1e-9;

pub struct Anneal;

impl Proposer for Anneal {
    fn applies(&self, node: &NodeView, domain: &Domain, workspace: &Workspace) -> bool {
        let has_only_switches = node.integers.iter().all(|column| Demand::is_two_valued(domain, *column));
        !node.is_errand() && workspace.demand.products() > 0 && has_only_switches
    }

    fn budget(&self, _: &NodeView, _: &Workspace) -> Budget {
        Budget::unlimited("annealing")
    }
}

impl Heuristic for Anneal {
    fn search(
        &mut self,
        node: &NodeView,
        domain: &Domain,
        workspace: &mut Workspace,
        allowance: &mut Allowance,
    ) -> Option<Suggestion> {
        let _step = profile::step("annealing");
        let open: Vec<usize> =
            node.integers.iter().copied().filter(|column| !domain.bounds()[*column].is_point()).collect();
        let mut state =
            State::new(node.instance.plain(), domain, &workspace.lp.answer().point).filter(|_| !open.is_empty())?;
        let changes = open.iter().map(|column| state.change_by_flip(*column).abs());
        let mut largest = changes.fold(1e-9, f64::max);
        let mut usual = largest;
        let (most_work, mut random) = (MOST_WORK.min(SWEEPS * state.work), Rng::with_seed(0));
        let (mut best, mut flipped) = (None::<(f64, Vec<f64>)>, Vec::new());
        for step in 0.. {
            if state.broken == 0 && best.as_ref().is_none_or(|(cost, _)| state.cost < *cost - 1e-9 * usual) {
                best = Some((state.cost, state.values[..node.problem().variables].to_vec()));
            }
            if state.work >= most_work || allowance.stop.is_due_at(step, 256) {
                break;
            }
            let temperature = usual * HOT * (COLD / HOT).powf(state.work as f64 / most_work as f64);
            let (cost, violation) = (state.cost, state.violation);
            state.make_move(open[random.usize(..open.len())], &mut flipped, &mut random);
            let (rise, harm) = (state.cost - cost, state.violation - violation);
            largest = largest.max(rise.abs() / flipped.len() as f64);
            if harm.abs() < NEARLY_MET {
                usual += 0.01 * (rise.abs() - usual);
            }
            let is_taken = rise + PENALTY * largest * harm <= -temperature * random.f64().ln();
            if !is_taken {
                flipped.iter().for_each(|column| state.flip(*column));
            }
            if step % (1 + open.len() / 4) == 0 {
                state.reweigh();
            }
        }
        best.map(|(_, point)| Suggestion::Point(point))
    }
}

struct State<'a> {
    problem: &'a Problem,
    domain: &'a Domain,
    locks: Locks,
    /// For each variable, the columns that depend on it, in order.
    dependents: Vec<Vec<usize>>,
    costs: Vec<f64>,
    /// For each row, one over its largest entry, or 0 if it does not count; and how much it is stressed.
    weights: Vec<f64>,
    stress: Vec<f64>,
    values: Vec<f64>,
    activities: Vec<f64>,
    cost: f64,
    /// The weighted sum of what the rows miss, and how many do.
    violation: f64,
    broken: usize,
    /// The rows that the present move has left broken, and some that it has mended since.
    harmed: Vec<usize>,
    work: usize,
}

impl<'a> State<'a> {
    /// `None` unless each continuous variable only stands for a part of the objective, which one row gives.
    fn new(problem: &'a Problem, domain: &'a Domain, start: &[f64]) -> Option<Self> {
        let (locks, mut costs) = (Locks::new(problem), vec![0.0; problem.columns.len()]);
        problem.objective.entries.iter().for_each(|&(column, cost)| costs[column] = cost);
        let largest = |row: usize| problem.rows[row].entries.iter().fold(0.0, |most, entry| entry.1.abs().max(most));
        let weight = |row: usize| if row < problem.constraints { largest(row).max(1e-9).recip() } else { 0.0 };
        let mut weights: Vec<f64> = (0..problem.rows.len()).map(weight).collect();
        for column in (0..problem.variables).filter(|column| !problem.columns[*column].integer) {
            let &[(row, value)] = locks.entries(column) else { return None };
            let factor = Some(-costs[column] / value).filter(|factor| *factor != 0.0 && weights[row] > 0.0)?;
            problem.rows[row].entries.iter().for_each(|&(other, own)| costs[other] += factor * own);
            weights[row] = 0.0;
        }

        let mut under: Vec<Vec<usize>> = (0..problem.variables).map(|variable| vec![variable]).collect();
        let mut dependents = vec![Vec::new(); problem.variables];
        for (column, op) in problem.definitions() {
            let mut variables: Vec<usize> =
                op.arguments().flat_map(|argument| under[argument].iter().copied()).collect();
            variables.sort_unstable();
            variables.dedup();
            variables.iter().all(|variable| problem.columns[*variable].integer).then_some(())?;
            variables.iter().for_each(|variable| dependents[*variable].push(column));
            under.push(variables);
        }

        let mut values: Vec<f64> =
            (0..problem.variables).map(|column| domain.bounds()[column].clamp(start[column].round())).collect();
        values.resize(problem.columns.len(), 0.0);
        problem.complete(&mut values);
        let activities = problem.rows.iter().map(|row| row.activity(&values)).collect();
        let mut state = Self {
            problem,
            domain,
            locks,
            dependents,
            costs,
            stress: vec![1.0; weights.len()],
            weights,
            values,
            activities,
            cost: 0.0,
            violation: 0.0,
            broken: 0,
            harmed: Vec::new(),
            work: 0,
        };
        state.reweigh();
        Some(state)
    }

    /// Stresses the broken rows more, and the others a little less.
    fn reweigh(&mut self) {
        (self.violation, self.broken) = (0.0, 0);
        for row in 0..self.stress.len() {
            let is_broken = self.miss(row) > 0.0;
            self.stress[row] = (self.stress[row] * if is_broken { 1.5 } else { 0.98 }).clamp(1.0, 1e4);
            self.violation += self.miss(row);
            self.broken += usize::from(is_broken);
        }
    }

    fn miss(&self, row: usize) -> f64 {
        let (activity, sides) = (self.activities[row], self.problem.rows[row].sides);
        let miss = (sides.lo() - activity).max(activity - sides.hi()) * self.weights[row];
        if miss > NEARLY_MET { miss * self.stress[row] } else { 0.0 }
    }

    /// The value that a variable does not have now.
    fn other_value(&self, variable: usize) -> f64 {
        let range = self.domain.bounds()[variable];
        range.lo() + range.hi() - self.values[variable]
    }

    fn flip(&mut self, variable: usize) {
        self.set(variable, self.other_value(variable));
        for at in 0..self.dependents[variable].len() {
            let column = self.dependents[variable][at];
            let op = &self.problem.ops[column - self.problem.variables];
            self.work += op.arguments().count();
            self.set(column, op.estimate(&self.values));
        }
    }

    fn set(&mut self, column: usize, value: f64) {
        let change = value - std::mem::replace(&mut self.values[column], value);
        self.work += 1;
        if change == 0.0 {
            return;
        }
        self.cost += self.costs[column] * change;
        for &(row, weight) in self.locks.entries(column).iter().filter(|entry| self.weights[entry.0] > 0.0) {
            let before = self.miss(row);
            self.activities[row] += weight * change;
            let after = self.miss(row);
            self.violation += after - before;
            self.broken = self.broken + usize::from(after > 0.0) - usize::from(before > 0.0);
            self.work += 1;
            self.harmed.extend((after > before).then_some(row));
        }
    }

    fn change_by_flip(&mut self, variable: usize) -> f64 {
        let before = self.cost;
        self.flip(variable);
        let change = self.cost - before;
        self.flip(variable);
        change
    }

    /// Flips `first` and what mends its rows, and lists them in `flipped`.
    fn make_move(&mut self, first: usize, flipped: &mut Vec<usize>, random: &mut Rng) {
        flipped.clear();
        self.harmed.clear();
        let mut next = Some(first);
        while let Some(variable) = next.filter(|_| flipped.len() < LONGEST_MOVE) {
            flipped.push(variable);
            self.flip(variable);
            // An assignment is completed before a capacity is seen to.
            let broken = self.harmed.iter().filter(|row| self.miss(**row) > 0.0);
            next = broken.max_by_key(|row| self.problem.rows[**row].sides.is_point()).and_then(|&row| {
                let (entries, is_over) =
                    (&self.problem.rows[row].entries, self.activities[row] > self.problem.rows[row].sides.hi());
                let mends = |&(column, weight): &(usize, f64)| {
                    let is_open = column < self.problem.variables
                        && self.problem.columns[column].integer
                        && !flipped.contains(&column);
                    is_open
                        && weight * (self.other_value(column) - self.values[column]) * if is_over { 1.0 } else { -1.0 }
                            < 0.0
                };
                let start = random.usize(..entries.len());
                entries
                    .iter()
                    .copied()
                    .cycle()
                    .skip(start)
                    .take(entries.len().min(DRAWS))
                    .find(mends)
                    .map(|entry| entry.0)
            });
        }
    }
}
