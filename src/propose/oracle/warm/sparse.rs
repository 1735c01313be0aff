//! A list of sparse vectors, stored end to end.

use std::ops::Range;

#[derive(Clone, Debug, Default)]
pub struct Lines {
    ends: Vec<u32>,
    indices: Vec<u32>,
    values: Vec<f64>,
}

impl Lines {
    pub fn with_room(lines: usize, entries: usize) -> Self {
        Self {
            ends: Vec::with_capacity(lines),
            indices: Vec::with_capacity(entries),
            values: Vec::with_capacity(entries),
        }
    }

    pub fn count(&self) -> usize {
        self.ends.len()
    }

    pub fn entries(&self) -> usize {
        self.values.len()
    }

    /// Adds to the line that is being written.
    #[inline]
    pub fn push(&mut self, index: usize, value: f64) {
        self.indices.push(index as u32);
        self.values.push(value);
    }

    /// Whether the line that is being written has an entry.
    pub fn is_started(&self) -> bool {
        self.values.len() > self.ends.last().map_or(0, |end| *end as usize)
    }

    pub fn finish_line(&mut self) {
        self.ends.push(self.values.len() as u32);
    }

    pub fn truncate(&mut self, count: usize) {
        self.ends.truncate(count);
        let end = self.ends.last().map_or(0, |end| *end as usize);
        self.indices.truncate(end);
        self.values.truncate(end);
    }

    /// The indices and the values of all entries.
    pub fn all(&self) -> (&[u32], &[f64]) {
        (&self.indices, &self.values)
    }

    /// Where the entries of these lines are.
    #[inline]
    pub fn span(&self, lines: Range<usize>) -> Range<usize> {
        let start = |line: usize| if line == 0 { 0 } else { self.ends[line - 1] as usize };
        start(lines.start)..start(lines.end)
    }

    #[inline]
    pub fn line(&self, line: usize) -> impl ExactSizeIterator<Item = (usize, f64)> + Clone {
        let span = if line == 0 { 0 } else { self.ends[line - 1] as usize }..self.ends[line] as usize;
        self.indices[span.clone()].iter().zip(&self.values[span]).map(|(index, value)| (*index as usize, *value))
    }

    /// `dense += factor · line`.
    #[inline]
    pub fn add_to(&self, line: usize, factor: f64, dense: &mut [f64]) {
        self.line(line).for_each(|(index, value)| dense[index] = factor.mul_add(value, dense[index]));
    }

    #[inline]
    pub fn dot(&self, line: usize, dense: &[f64]) -> f64 {
        self.line(line).fold(0.0, |sum, (index, value)| sum + value * dense[index])
    }

    /// A line for each index below `width`. Its entries are at `label` of the lines that held that index.
    pub fn transposed(&self, width: usize, label: impl Fn(usize) -> usize) -> Self {
        let mut ends = vec![0; width];
        self.indices.iter().for_each(|index| ends[*index as usize] += 1);
        let mut total = 0;
        ends.iter_mut().for_each(|end| (*end, total) = (total, total + *end));
        let (mut indices, mut values) = (vec![0; self.entries()], vec![0.0; self.entries()]);
        for line in 0..self.count() {
            let label = label(line) as u32;
            for (index, value) in self.line(line) {
                let at = ends[index] as usize;
                (indices[at], values[at], ends[index]) = (label, value, at as u32 + 1);
            }
        }
        Self { ends, indices, values }
    }
}
