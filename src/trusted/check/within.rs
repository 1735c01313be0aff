//! `change within`: the model with what the tree has proved of all its points.

use super::tree::Tree;
use super::words::{Tested, Words, parse_end, require, unproved};
use crate::trusted::model::{Affine, Constraint, Model, Range};
use crate::trusted::number::{Interval, exact};

/// A model that has each point of `tree`, which is at its top. Ends become bounds. A follower, which has one value
/// where an integer switch is 0 and one where that is 1, gives the equality `follower − (on − off)·switch = off`.
pub fn confine(model: &Model, tree: &mut Tree, words: &mut Words) -> Tested<Model> {
    let (mut confined, count) = (model.clone(), model.variables.len());
    for word in words.group() {
        let end = parse_end(word, count)?;
        (tree.is_void() || tree.implies(end)).then_some(()).ok_or_else(|| unproved(end))?;
        let bounds = &mut confined.variables[end.column].bounds;
        *bounds = bounds.intersect(&Range::of(end.range()));
    }
    while !words.is_over() {
        let (follower, switch, values) = (words.index(count)?, words.index(count)?, [words.double()?, words.double()?]);
        let is_switch = tree.integer[switch] && tree.bounds[switch].is_subset(Interval::new(0.0, 1.0));
        let follows = |(up, value): (bool, f64)| {
            tree.on_side(switch, 0.0, up, |side| side.is_void() || side.bounds[follower] == Interval::point(value))
        };
        require(
            is_switch && [false, true].into_iter().zip(values).all(follows),
            "the column does not follow the switch",
        )?;
        let [off, on] = values.map(|value| exact(value).unwrap_or_default());
        let body = Affine::variable(follower) - Affine::variable(switch).scaled(&(on - &off));
        confined.constraints.push(Constraint { name: "(a follower)".to_owned(), body, sides: Range::point(off) });
    }
    Ok(confined)
}
