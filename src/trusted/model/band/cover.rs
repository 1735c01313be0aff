//! The ways to write the points of a box as functions of `t`.

use super::arithmetic::Band;
use super::curve::Exponential;
use crate::trusted::model::Op;
use crate::trusted::number::Interval;

/// More columns than this are not compared with each other.
const MOST_COMPARED: usize = 64;

/// How a column is written as a function of `t ≥ 0`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tail {
    /// `start·eᵗ`, from its end that is nearest to zero.
    Geometric,
    /// `start ± t`, likewise. It suits the argument of an exponential.
    Arithmetic,
    /// `end·e⁻ᵗ` from each of its ends, and zero itself unless some operation is undefined there.
    Vanishing,
}

#[derive(Clone, Debug)]
pub enum Cover {
    /// Of all points, by a tail of this column.
    Tail(usize, Tail),
    /// Of the points at which one of these columns is past this radius. Whichever is largest in size is `±radius·eᵗ`,
    /// and the others lie within that.
    Largest(Vec<usize>, f64),
}

impl Cover {
    pub fn columns(&self) -> &[usize] {
        match self {
            Self::Tail(column, _) => std::slice::from_ref(column),
            Self::Largest(columns, _) => columns,
        }
    }

    /// Regions, each a list of bands that ends with that of the column which gives `t`. Each covered point of `bounds` at
    /// which all `ops` are defined lies in one of them for some `t`.
    pub fn regions(&self, bounds: &[Interval], ops: &[Op]) -> Option<Vec<Vec<(usize, Band)>>> {
        match *self {
            Self::Tail(column, tail) => {
                let bands = tail.bands(bounds[column], || ops.iter().all(|op| op.pole() != Some(column)))?;
                Some(bands.into_iter().map(|band| vec![(column, band)]).collect())
            }
            Self::Largest(ref columns, radius) => {
                let growing = |size: f64| Exponential { size, rate: 1.0 };
                let within = Band::between(growing(-radius), growing(radius));
                let region = |largest: usize, start: f64| {
                    let others = columns.iter().map(|&column| (column, within));
                    others.chain([(largest, exponential(start, 1.0))]).collect()
                };
                (radius > 0.0 && radius.is_finite() && columns.len() <= MOST_COMPARED).then(|| {
                    columns.iter().flat_map(|&largest| [radius, -radius].map(|start| region(largest, start))).collect()
                })
            }
        }
    }
}

fn exponential(size: f64, rate: f64) -> Band {
    Band::between(Exponential { size, rate }, Exponential { size, rate })
}

impl Tail {
    /// Bands of which one holds, for some `t`, each value in `range`.
    fn bands(self, range: Interval, may_be_zero: impl FnOnce() -> bool) -> Option<Vec<Band>> {
        let start = Some(range.clamp(0.0)).filter(|start| start.is_finite() && *start != 0.0);
        match self {
            Self::Geometric => Some(vec![exponential(start?, 1.0)]),
            Self::Arithmetic => Some(vec![Band::line(start?, start?.signum())]),
            Self::Vanishing => range.is_bounded().then(|| {
                let ends = [range.lo().min(0.0), range.hi().max(0.0)].into_iter().filter(|end| *end != 0.0);
                ends.map(|end| exponential(end, -1.0)).chain(may_be_zero().then(|| Band::of(Interval::ZERO))).collect()
            }),
        }
    }
}
