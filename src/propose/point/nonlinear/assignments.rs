//! Which values of the integers have been tried.

use rustc_hash::FxHashMap;

/// The most assignments that are remembered.
const MEMORY: usize = 100_000;

/// How often each assignment, by its hash, has come up.
#[derive(Default)]
pub struct Assignments(FxHashMap<u64, u32>);

impl Assignments {
    /// Whether the `integers` of `point` deserve a solve: the 1st, 4th, 16th, … time that they come up.
    pub fn is_fresh(&mut self, integers: &[usize], point: &[f64]) -> bool {
        if self.0.len() > MEMORY {
            self.0.clear();
        }
        let mix = |hash: u64, column: &usize| {
            (hash.rotate_left(5) ^ point[*column].round() as i64 as u64).wrapping_mul(0x517c_c1b7_2722_0a95)
        };
        let count = self.0.entry(integers.iter().fold(0, mix)).or_default();
        *count = count.saturating_add(1);
        count.is_power_of_two() && count.trailing_zeros().is_multiple_of(2)
    }
}
