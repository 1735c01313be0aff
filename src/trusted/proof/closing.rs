//! The end of a certificate: the point, the ray and the claim.

use std::io;

use super::Writer;
use super::text::over_one_denominator;
use crate::trusted::model::{Model, Path, PointClaim, Sense, Value};
use crate::trusted::number::Rational;
use crate::trusted::run::Status;

/// What a solve says that it has proved, in the model's own sense.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Claim {
    pub status: Status,
    pub lower: f64,
    pub upper: f64,
    /// The absolute and the relative gap within which it counts as optimal.
    pub gap: (f64, f64),
}

impl Writer {
    /// States a feasible point of `model`.
    pub fn point(&self, model: &Model, point: &PointClaim) {
        let text = &mut self.state().text;
        if point.equations.is_empty() {
            let (scale, values) = over_one_denominator(point.values.iter().filter_map(Value::exact));
            text.line("point").word(scale).words(values);
            return;
        }
        text.line("root");
        for value in &point.values {
            match value {
                Value::Exact(value) => text.word(value),
                Value::Within(range) => text.word(*range),
            };
        }
        let of_body = |row: usize, terms: &Rational| (row, terms + model.constraints[row].body.constant());
        text.word(":").words(point.equations.iter().map(|equation| of_body(equation.row, &equation.value)));
    }

    /// States a direction in which the point improves without end.
    pub fn ray<'a>(&self, direction: impl Iterator<Item = &'a Rational> + Clone) {
        self.state().text.line("ray").words(over_one_denominator(direction).1);
    }

    /// States a curve along which the objective improves without end.
    pub fn curve(&self, paths: &[Path]) {
        let text = &mut self.state().text;
        text.line("curve");
        for Path { base, step, power } in paths {
            text.word(base).word(step).word(f64::from(*power));
        }
    }

    /// States the claim. Nothing is claimed past a cutoff that a step assumed, even a step of no use.
    pub fn claim(&self, sense: Sense, Claim { status, lower, upper, gap }: Claim) {
        let state = &mut *self.state();
        let (lower, upper) = match sense {
            Sense::Minimize => (lower.min(state.cutoff), upper),
            Sense::Maximize => (lower, upper.max(-state.cutoff)),
        };
        state.text.line("claim").word(status.word()).words([lower, upper, gap.0, gap.1]);
    }

    /// Completes the file, or says what went wrong while it was written.
    pub fn finish(&self) -> io::Result<()> {
        self.state().close()
    }
}
