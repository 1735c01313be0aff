//! The primal simplex method, for the few pivots that follow a change of costs.

use super::budget::{Budget, End};
use super::simplex::Simplex;

const LEAST_PIVOT: f64 = 1e-8;

impl Simplex {
    /// From a primal feasible basis, pivots until it is dual feasible.
    pub fn run_primal(&mut self, budget: &Budget) -> End {
        // Devex weights (Harris 1973).
        let mut lengths = Vec::new();
        loop {
            self.free.iter().for_each(|&variable| self.ways[variable] = -self.at.reduced[variable].signum());
            let gains = self.at.reduced.iter().zip(&self.ways).map(|(reduced, way)| -reduced * way).enumerate();
            let merit =
                |(variable, gain): (usize, f64)| (variable, gain * gain / lengths.get(variable).unwrap_or(&1.0));
            let best =
                gains.filter(|gain| gain.1 > 2.0 * self.dual_tolerance).map(merit).max_by(|a, b| a.1.total_cmp(&b.1));
            let Some((entering, _)) = best else { return End::Done };
            if let Some(end) = budget.ends(self.iterations) {
                return end;
            }
            self.compute_pivot_column(entering);
            let (way, width) = (self.ways[entering], self.lp.upper[entering] - self.lp.lower[entering]);
            match self.blocking_row(way).filter(|blocking| blocking.1 < width) {
                Some((row, distance)) => {
                    self.compute_pivot_row(row);
                    if self.is_stable(row, entering) {
                        lengths.resize(self.ways.len(), 1.0);
                        let length = lengths[entering] / self.pivot_column[row].powi(2);
                        lengths
                            .iter_mut()
                            .zip(&self.pivot_row)
                            .for_each(|(held, entry)| *held = held.max(length * entry * entry));
                        self.at.weights[entering] = 1.0;
                        self.exchange(row, entering, way * distance, way * self.pivot_column[row] < 0.0);
                        if self.at.factor.staleness() <= 1.0 {
                            continue;
                        }
                    } else if self.at.factor.updates() == 0 {
                        return End::Trouble;
                    }
                    self.refactor();
                    self.compute_primals(false);
                }
                None if width.is_finite() => {
                    self.basics
                        .values
                        .iter_mut()
                        .zip(&self.pivot_column)
                        .for_each(|(value, entry)| *value -= way * width * entry);
                    self.rest(entering, way > 0.0);
                    self.iterations += 1;
                }
                None => return End::Unbounded,
            }
        }
    }

    /// The row that stops the entering variable as it moves this `way`, by Harris's test, and how far it gets.
    fn blocking_row(&self, way: f64) -> Option<(usize, f64)> {
        let rows = || {
            self.pivot_column.iter().enumerate().filter(|entry| entry.1.abs() > LEAST_PIVOT).map(|(row, entry)| {
                let value = self.basics.values[row];
                let room =
                    if way * entry > 0.0 { value - self.basics.lower[row] } else { self.basics.upper[row] - value };
                (row, entry.abs(), room.max(0.0))
            })
        };
        let reach =
            rows().map(|(_, size, room)| (room + 0.5 * self.primal_tolerance) / size).fold(f64::INFINITY, f64::min);
        let near = rows().filter(|(_, size, room)| room.is_finite() && *room <= reach * size);
        near.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(row, size, room)| (row, room / size))
    }
}
