//! The statements that prove a presolve. They wait here until the search takes over its model.

use super::End;
use super::text::Text;
use super::writer::Writer;
use crate::trusted::model::Range;
use crate::trusted::number::Rational;

/// One edit of `change presolve`. Sides are those of a row without its fixed columns.
#[derive(Clone, Debug)]
pub enum Edit {
    Drop { row: usize },
    Multiply { row: usize, factor: Rational },
    Tighten { row: usize },
    Bounds { row: usize, ranges: Vec<(usize, Range)> },
    Sides { row: usize, sides: Range, parallel: Option<usize> },
    Eliminate { column: usize, row: usize },
    Integer { column: usize, row: usize },
    Round { column: usize },
    Push { column: usize, up: bool, limit: Rational },
    Press { column: usize, up: bool, row: usize },
    Trade { better: usize, worse: usize, row: usize },
}

/// A column that has one value where a switch is 0, and one where that is 1.
#[derive(Clone, Copy, Debug)]
pub struct Follower {
    pub column: usize,
    pub switch: usize,
    pub values: [f64; 2],
}

/// Its last line is a `change presolve` that may still grow.
#[derive(Clone, Debug)]
pub struct Script {
    text: Text,
    /// What the checker calls each column and each row, which it numbers anew after each such line.
    columns: Vec<usize>,
    rows: Vec<usize>,
}

impl Script {
    pub fn new(columns: usize, rows: usize) -> Self {
        let mut text = Text::default();
        text.line("change presolve");
        Self { text, columns: (0..columns).collect(), rows: (0..rows).collect() }
    }

    pub fn edit(&mut self, edit: Edit) {
        let Self { text, columns, rows } = self;
        let way = |up: bool| if up { "up" } else { "down" };
        match edit {
            Edit::Drop { row } => text.word("drop").word(rows[row]),
            Edit::Multiply { row, factor } => text.word("multiply").word(rows[row]).word(factor),
            Edit::Tighten { row } => text.word("tighten").word(rows[row]),
            Edit::Bounds { row, ranges } => {
                ranges.into_iter().fold(text.word("bounds").word(rows[row]), |text, (column, range)| {
                    text.word(columns[column]).word(range)
                })
            }
            Edit::Sides { row, sides, parallel } => {
                text.word("sides").word(rows[row]).word(sides).words(parallel.map(|other| rows[other]))
            }
            Edit::Eliminate { column, row } => text.word("eliminate").word(columns[column]).word(rows[row]),
            Edit::Integer { column, row } => text.word("integer").word(columns[column]).word(rows[row]),
            Edit::Round { column } => text.word("round").word(columns[column]),
            Edit::Push { column, up, limit } => text.word("push").word(columns[column]).word(way(up)).word(limit),
            Edit::Press { column, up, row } => text.word("press").word(columns[column]).word(way(up)).word(rows[row]),
            Edit::Trade { better, worse, row } => {
                text.word("trade").word(columns[better]).word(columns[worse]).word(rows[row])
            }
        }
        .word(":");
    }

    /// Takes over the `steps` on the model of the `columns` and `rows` that were left. They prove `ends` and `followers`,
    /// which name its columns. Each follower is then eliminated.
    pub fn probed(
        &mut self,
        (columns, rows): (&[usize], &[usize]),
        steps: &Writer,
        ends: &[End],
        followers: &[Follower],
    ) {
        columns.iter().enumerate().for_each(|(name, column)| self.columns[*column] = name);
        rows.iter().enumerate().for_each(|(name, row)| self.rows[*row] = name);
        let text = &mut self.text;
        text.0.push_str(&steps.take_text());
        text.line("change within").words(ends.iter().copied()).word(":");
        followers.iter().for_each(|own| _ = text.word(own.column).word(own.switch).words(own.values));
        text.line("change presolve");
        for (equality, follower) in (rows.len()..).zip(followers) {
            text.word("eliminate").word(follower.column).word(equality).word(":").word("drop").word(equality).word(":");
        }
    }
}

impl Writer {
    /// States that the model keeps only the points within `ends`, which its top node has proved.
    pub fn confine(&self, ends: &[End]) {
        let state = &mut *self.state();
        state.begin_model();
        state.text.line("change within").words(ends.iter().copied());
    }

    /// States a presolve. No domain of the model before it may be used again.
    pub fn presolve(&self, script: &Script) {
        let state = &mut *self.state();
        state.begin_model();
        state.text.0.push_str(&script.text.0);
    }
}
