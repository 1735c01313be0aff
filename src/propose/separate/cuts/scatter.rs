//! A sparse vector that is built by adding to its entries.

pub struct Scatter {
    values: Vec<f64>,
    listed: Vec<bool>,
    indices: Vec<usize>,
}

impl Scatter {
    pub fn new(length: usize) -> Self {
        Self { values: vec![0.0; length], listed: vec![false; length], indices: Vec::new() }
    }

    #[inline]
    pub fn add(&mut self, index: usize, value: f64) {
        if !std::mem::replace(&mut self.listed[index], true) {
            self.indices.push(index);
        }
        // What is left of a cancellation is noise.
        let sum = self.values[index] + value;
        self.values[index] = if sum.abs() <= 1e-11 * value.abs() { 0.0 } else { sum };
    }

    pub fn add_scaled(&mut self, entries: &[(usize, f64)], factor: f64) {
        entries.iter().for_each(|&(index, value)| self.add(index, factor * value));
    }

    /// The entries that are not zero.
    pub fn entries(&self) -> impl Iterator<Item = (usize, f64)> {
        self.indices.iter().map(|&index| (index, self.values[index])).filter(|entry| entry.1 != 0.0)
    }

    pub fn clear(&mut self) {
        for index in self.indices.drain(..) {
            (self.values[index], self.listed[index]) = (0.0, false);
        }
    }

    /// The entries that are not zero. It leaves the vector empty.
    pub fn take(&mut self) -> Vec<(usize, f64)> {
        let entries = self.entries().collect();
        self.clear();
        entries
    }
}
