//! The statements that put another model in the place of the present one.

use super::text::{SCALES, name_in};
use super::writer::Writer;
use crate::trusted::model::change::scale::Scale;
use crate::trusted::model::change::symmetry::Symmetry;
use crate::trusted::model::change::{Basis, Change, Turn};
use crate::trusted::number::Rational;

impl Writer {
    /// States `change`. No domain of the model before it may be used again.
    pub fn change(&self, change: &Change) {
        let state = &mut *self.state();
        state.begin_model();
        let text = state.text.line("change");
        match change {
            Change::Multiply(factors) => _ = text.word("multiply").words(factors.iter().cloned()),
            Change::Turn(Turn { variables, range }) => _ = text.word("turn").word(*range).words(variables.clone()),
            Change::Order(symmetries) => {
                text.word("order");
                for symmetry in symmetries {
                    match symmetry {
                        Symmetry::Swap(pairs) => text.word("swap").words(pairs.iter().flat_map(|&(a, b)| [a, b])),
                        Symmetry::Flip(variables) => text.word("flip").words(variables.clone()),
                    }
                    .word(":");
                }
            }
            Change::Basis(Basis { columns, old_from_new, new_from_old }) => {
                text.word("basis").words(columns.clone());
                for row in old_from_new.iter().chain(new_from_old) {
                    text.word(":").words(row.iter().cloned().map(Rational::from));
                }
            }
            Change::Scales(scales) => {
                text.word("scale");
                for (variable, (scale, range)) in scales.iter().enumerate().filter(|(_, own)| own.0 != Scale::Same) {
                    text.word(variable).word(name_in(&SCALES, *scale)).word(*range);
                }
            }
            Change::Eliminate(eliminations, bounded) => {
                text.word("eliminate").words(eliminations.iter().flat_map(|own| [own.variable, own.constraint]));
                text.word(":").words(bounded.clone());
            }
        }
    }
}
