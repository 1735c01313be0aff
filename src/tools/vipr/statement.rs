//! The model as VIPR states it: minimized, with no constant, and with one side to a constraint.

use std::io::{self, Write};

use super::ledger::{Form, Inequality, Sense, write_terms};
use crate::trusted::check::tree::Least;
use crate::trusted::model::{LinearProgram, LinearRow, Model, Problem, Range};
use crate::trusted::number::Rational;

/// The indices of the constraints that give a lower and an upper side.
pub type Sides = [Option<usize>; 2];

pub struct Statement<'a> {
    pub model: &'a Model,
    pub lp: LinearProgram,
    pub objective: LinearRow,
    /// The bounds, and then the rows.
    pub constraints: Vec<Inequality>,
    pub bounds: Vec<Sides>,
    pub rows: Vec<Sides>,
}

impl<'a> Statement<'a> {
    pub fn new(model: &'a Model) -> Self {
        let (lp, mut constraints) = (Problem::new(model).exact, Vec::new());
        let mut state = |form: Form, Range { lower, upper }: &Range| {
            let mut add = |sense: Sense, side: &Rational| {
                constraints.push(Inequality { form: form.clone(), sense, side: side.clone() });
                constraints.len() - 1
            };
            match (lower, &form) {
                (Some(side), Form::Terms(_)) if lower == upper => [Some(add(Sense::Equal, side)); 2],
                _ => {
                    [lower.as_ref().map(|end| add(Sense::Least, end)), upper.as_ref().map(|end| add(Sense::Most, end))]
                }
            }
        };
        let bounds = model.variables.iter().enumerate().map(|(j, v)| state(Form::Column(j), &v.bounds)).collect();
        let rows = lp.rows.iter().map(|row| state(Form::Terms(row.entries.as_slice().into()), &row.sides)).collect();
        let entries = lp.costs.iter().cloned().enumerate().filter(|(_, cost)| !cost.is_zero()).collect();
        Self { model, objective: LinearRow { entries, sides: Range::default() }, lp, constraints, bounds, rows }
    }

    /// Writes the sections before the derivations. `least` and `best` leave out the objective's constant.
    pub fn write(
        &self,
        file: &mut impl Write,
        least: Option<&Least>,
        best: Option<&Rational>,
        point: Option<&[Rational]>,
    ) -> io::Result<()> {
        let (variables, offset) = (&self.model.variables, &self.lp.offset);
        match self.model.sense {
            crate::trusted::model::Sense::Maximize => writeln!(file, "% The model maximizes -(OBJ + {offset}).")?,
            crate::trusted::model::Sense::Minimize => writeln!(file, "% The model minimizes OBJ + {offset}.")?,
        }
        writeln!(file, "VER 1.0\nVAR {}", variables.len())?;
        for (index, variable) in variables.iter().enumerate() {
            let is_word = variable.name.bytes().all(|byte| byte.is_ascii_graphic() && byte != b'%');
            match is_word && !variable.name.is_empty() {
                true => writeln!(file, "{}", variable.name)?,
                false => writeln!(file, "x{index}")?,
            }
        }
        let integers: Vec<_> = (0..variables.len()).filter(|j| variables[*j].integer).map(|j| j.to_string()).collect();
        write!(file, "INT {}\n{}\nOBJ min\n", integers.len(), integers.join(" "))?;
        write_terms(file, &self.objective.entries)?;
        writeln!(file, "\nCON {} {}", self.constraints.len(), self.bounds.iter().flatten().flatten().count())?;
        for (index, constraint) in self.constraints.iter().enumerate() {
            writeln!(file, "C{index} {constraint}")?;
        }
        let upper = best.map_or("inf".to_owned(), Rational::to_string);
        match least {
            Some(Least::Void) => writeln!(file, "RTP infeas")?,
            Some(Least::Finite(least)) => writeln!(file, "RTP range {least} {upper}")?,
            _ => writeln!(file, "RTP range -inf {upper}")?,
        }
        writeln!(file, "SOL {}", usize::from(point.is_some()))?;
        if let Some(point) = point {
            write!(file, "best ")?;
            write_terms(file, &point.iter().cloned().enumerate().filter(|(_, x)| !x.is_zero()).collect::<Vec<_>>())?;
            writeln!(file)?;
        }
        Ok(())
    }
}
