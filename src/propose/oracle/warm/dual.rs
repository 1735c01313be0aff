//! The dual simplex method, with steepest-edge pricing and a ratio test that flips bounds.

use super::budget::{Budget, End};
use super::dense::{dot, for_each_where};
use super::simplex::{Basics, Simplex, zeroed};

const LEAST_PIVOT: f64 = 1e-9;
/// After this many pivots that gain nothing, the costs are perturbed.
const STALL: u32 = 20;

/// A variable that can enter, with the size of its entry and the room that its reduced cost has.
#[derive(Clone, Copy)]
struct Candidate {
    variable: usize,
    size: f64,
    room: f64,
    /// The dual step that uses up its room and the tolerance.
    reach: f64,
}

impl Simplex {
    /// From a dual feasible basis, pivots until it is primal feasible.
    pub fn run_dual(&mut self, budget: &Budget) -> End {
        let (mut candidates, mut scratch) = (Vec::new(), Vec::new());
        let (mut objective, mut stalled) = (self.objective(), 0);
        loop {
            let Some((row, excess)) = self.leaving_row() else { return End::Done };
            if objective > budget.objective && self.objective() > budget.objective {
                return End::Limit;
            }
            if let Some(end) = budget.ends(self.iterations) {
                return end;
            }
            self.compute_pivot_row(row);
            let choice = self.ratio_test(excess, &mut candidates);
            choice.iter().for_each(|choice| self.compute_pivot_column(choice.0));
            let Some((entering, flips)) = choice.filter(|choice| self.is_stable(row, choice.0)) else {
                match (choice, self.at.factor.updates()) {
                    (None, _) if self.confirms_ray(excess) => return End::Ray(excess.signum()),
                    (_, 0) => return End::Trouble,
                    _ => self.refresh(),
                }
                continue;
            };
            let flipped = self.flip(&candidates[..flips], &mut scratch);
            if self.at.reduced[entering] * self.ways[entering] < 0.0 {
                self.shift_cost(entering, -self.at.reduced[entering]);
            }
            let bound = if excess > 0.0 { self.basics.upper[row] } else { self.basics.lower[row] };
            let step = (self.basics.values[row] - bound) / self.pivot_column[row];
            let gain = flipped + self.at.reduced[entering] * step;
            self.update_weights(row, entering, &mut scratch);
            self.exchange(row, entering, step, excess > 0.0);
            objective += gain;
            stalled += u32::from(gain <= 1e-10);
            if stalled == STALL {
                stalled += 1;
                self.perturb();
            }
            if self.at.factor.staleness() > 1.0 {
                self.refresh();
            }
        }
    }

    fn refresh(&mut self) {
        self.refactor();
        self.compute_primals(true);
    }

    /// The row of the variable that is furthest out of bounds for its weight, and by how much it is above them.
    pub fn leaving_row(&self) -> Option<(usize, f64)> {
        let Basics { values, lower, upper } = &self.basics;
        let (mut best, mut merit) = (None, 0.0);
        let tolerance = self.primal_tolerance;
        let is_out = |[value, lower, upper]: [f64; 3]| (value - upper > tolerance) | (lower - value > tolerance);
        for_each_where([values, lower, upper], is_out, |row| {
            let excess = values[row] - if values[row] > upper[row] { upper[row] } else { lower[row] };
            let weight = self.at.weights[self.at.head[row]];
            if excess * excess > merit * weight {
                (best, merit) = (Some((row, excess)), excess * excess / weight);
            }
        });
        best
    }

    /// Whether the pivot row keeps its variable out of bounds when it is summed afresh.
    fn confirms_ray(&self, excess: f64) -> bool {
        let terms = self.pivot_row.iter().zip(self.lp.lower.iter().zip(&self.lp.upper));
        let most = terms.filter(|term| term.0.abs() > LEAST_PIVOT).map(|(entry, (lower, upper))| {
            let entry = entry * excess.signum();
            entry * if entry > 0.0 { upper } else { lower }
        });
        most.sum::<f64>() < 0.0
    }

    /// The variable to enter, and how many of the first `candidates` flip to their other bound on the way.
    fn ratio_test(&mut self, excess: f64, candidates: &mut Vec<Candidate>) -> Option<(usize, usize)> {
        let sign = excess.signum();
        self.free.iter().for_each(|&variable| self.ways[variable] = (sign * self.pivot_row[variable]).signum());
        candidates.clear();
        for_each_where(
            [&self.pivot_row, &self.ways],
            |[entry, way]| sign * entry * way > LEAST_PIVOT,
            |variable| {
                let (size, room) = (self.pivot_row[variable].abs(), self.at.reduced[variable] * self.ways[variable]);
                let reach = (if room > 0.0 { room } else { 0.0 } + self.dual_tolerance) / size;
                candidates.push(Candidate { variable, size, room, reach });
            },
        );
        // Each pass takes the group that Harris's test cannot tell apart.
        let (mut slope, mut passed, mut choice) = (excess.abs(), 0, None::<(Candidate, usize)>);
        let (mut passes, mut window) = (0, candidates.len());
        while passed < candidates.len() && slope > self.primal_tolerance {
            // A long walk looks at the nearest candidates only.
            passes += 1;
            if passes == 3 || passed == window {
                window = candidates.len().min(4 * passed + 32);
                candidates[passed..].select_nth_unstable_by(window - passed - 1, |a, b| a.reach.total_cmp(&b.reach));
            }
            let reaches = candidates[passed..window].iter().map(|next| next.reach);
            let (reach, first) =
                (reaches.fold(f64::INFINITY, |least, next| if next < least { next } else { least }), passed);
            for at in first..window {
                let Candidate { variable, size, room, reach: own } = candidates[at];
                if room <= reach * size || own <= reach {
                    slope -= size * (self.lp.upper[variable] - self.lp.lower[variable]);
                    candidates.swap(at, passed);
                    passed += 1;
                }
            }
            let largest = *candidates[first..passed].iter().max_by(|a, b| a.size.total_cmp(&b.size))?;
            if choice.is_none_or(|(before, _)| largest.size > 0.01 * before.size.min(1.0)) {
                choice = Some((largest, first));
            }
        }
        let is_met = slope <= self.primal_tolerance || slope.is_nan();
        choice.filter(|_| is_met).map(|(candidate, flips)| (candidate.variable, flips))
    }

    /// Moves each candidate to its other bound, and returns what the objective gains.
    fn flip(&mut self, candidates: &[Candidate], change: &mut Vec<f64>) -> f64 {
        if candidates.is_empty() {
            return 0.0;
        }
        let (change, mut gain) = (zeroed(change, self.lp.rows()), 0.0);
        for &Candidate { variable, .. } in candidates {
            let before = self.values[variable];
            self.rest(variable, self.ways[variable] > 0.0);
            self.lp.by_column.add_to(variable, self.values[variable] - before, change);
            gain += self.at.reduced[variable] * (self.values[variable] - before);
        }
        self.at.factor.solve(change);
        self.basics.values.iter_mut().zip(change).for_each(|(value, change)| *value -= *change);
        gain
    }

    /// The update of Forrest and Goldfarb (1992).
    fn update_weights(&mut self, row: usize, entering: usize, products: &mut Vec<f64>) {
        let weight = dot(&self.inverse_row, &self.inverse_row);
        products.clone_from(&self.inverse_row);
        self.at.factor.solve(products);
        let inverse = self.pivot_column[row].recip();
        for_each_where(
            [&self.pivot_column],
            |[entry]| entry != 0.0,
            |row| {
                let (ratio, held) = (self.pivot_column[row] * inverse, &mut self.at.weights[self.at.head[row]]);
                let updated = *held + ratio * (ratio * weight - 2.0 * products[row]);
                *held = if updated > 1e-4 { updated } else { 1e-4 };
            },
        );
        self.at.weights[entering] = (weight * inverse * inverse).max(1e-4);
    }

    fn perturb(&mut self) {
        let mut random = fastrand::Rng::with_seed(self.iterations);
        for variable in 0..self.ways.len() {
            if self.ways[variable] != 0.0 && !self.free.contains(&variable) {
                let size = 5e-7 * (1.0 + self.lp.costs[variable].abs()) * (1.0 + random.f64());
                self.shift_cost(variable, self.ways[variable] * size);
            }
        }
    }
}
