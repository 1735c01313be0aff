//! `change presolve`: edits of the linear part of a model. After each, every feasible point of the model before it still
//! has one that is no worse. The converse is not needed, since points are tested on the model as stated.

mod implied;
mod moves;
mod table;

use self::table::Table;
use super::effort::Effort;
use super::words::{Tested, Words, expected, require};
use crate::trusted::model::Model;

/// The model after the edits in `words`, without the variables that are fixed or eliminated.
pub fn reduce(model: &Model, words: &mut Words, effort: &Effort) -> Tested<Model> {
    let (mut table, variables, constraints) =
        (Table::new(model, effort), model.variables.len(), model.constraints.len());
    let mut count = 0;
    while !words.is_over() {
        count += 1;
        edit(&mut table, words, variables, constraints).map_err(|reason| format!("edit {count}: {reason}"))?;
        words.colon()?;
    }
    Ok(table.finish(model))
}

fn edit(table: &mut Table, words: &mut Words, variables: usize, constraints: usize) -> Tested {
    let is_up = |words: &mut Words| words.one_of(&[("down", false), ("up", true)], "`up` or `down`");
    let holds = match words.word()? {
        "drop" => table.drop_row(words.index(constraints)?).map(|()| true)?,
        "multiply" => table.multiply(words.index(constraints)?, &words.exact()?)?,
        "tighten" => table.tighten(words.index(constraints)?)?,
        "bounds" => {
            let (row, mut ranges) = (words.index(constraints)?, Vec::new());
            while !words.is_group_over() {
                ranges.push((words.index(variables)?, words.range()?));
            }
            table.bound(row, ranges)?
        }
        "sides" => {
            let (row, sides) = (words.index(constraints)?, words.range()?);
            let parallel = if words.is_group_over() { None } else { Some(words.index(constraints)?) };
            table.set_sides(row, sides, parallel)?
        }
        "eliminate" => table.eliminate(words.index(variables)?, words.index(constraints)?)?,
        "integer" => table.mark_forced(words.index(variables)?, words.index(constraints)?)?,
        "round" => table.mark_roundable(words.index(variables)?)?,
        "push" => table.push(words.index(variables)?, is_up(words)?, words.exact()?)?,
        "press" => table.press(words.index(variables)?, is_up(words)?, words.index(constraints)?)?,
        "trade" => table.trade(words.index(variables)?, words.index(variables)?, words.index(constraints)?)?,
        other => return Err(expected("an edit", other)),
    };
    require(holds, "it does not follow")
}
