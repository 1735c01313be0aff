//! Compressed sparse rows.

#[derive(Clone, Debug)]
pub struct Sparse<T> {
    starts: Vec<usize>,
    indices: Vec<u32>,
    values: Vec<T>,
}

impl<T: Clone + Default> Sparse<T> {
    pub fn from_rows<R: IntoIterator<Item = (usize, T)>>(rows: impl IntoIterator<Item = R>) -> Self {
        let mut matrix = Self { starts: vec![0], indices: Vec::new(), values: Vec::new() };
        for row in rows {
            for (index, value) in row {
                matrix.indices.push(index as u32);
                matrix.values.push(value);
            }
            matrix.starts.push(matrix.indices.len());
        }
        matrix
    }

    pub fn height(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn slices(&self, row: usize) -> (&[u32], &[T]) {
        let span = self.starts[row]..self.starts[row + 1];
        (&self.indices[span.clone()], &self.values[span])
    }

    #[inline]
    pub fn row(&self, row: usize) -> impl Iterator<Item = (usize, &T)> + Clone {
        let (indices, values) = self.slices(row);
        indices.iter().map(|index| *index as usize).zip(values)
    }

    pub fn transposed(&self, width: usize) -> Self {
        let mut starts = vec![0; width + 1];
        self.indices.iter().for_each(|index| starts[*index as usize + 1] += 1);
        (0..width).for_each(|column| starts[column + 1] += starts[column]);
        let mut next = starts.clone();
        let (mut indices, mut values) = (vec![0; self.indices.len()], vec![T::default(); self.values.len()]);
        for row in 0..self.height() {
            for (column, value) in self.row(row) {
                (indices[next[column]], values[next[column]]) = (row as u32, value.clone());
                next[column] += 1;
            }
        }
        Self { starts, indices, values }
    }
}
