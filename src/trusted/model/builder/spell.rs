//! Expressions and constraints as a person reads them, with Python's operators. Nothing reads this text back.

use super::expr::{Kind, Operation};
use super::number::Number;
use super::{Expr, Relation, Var};
use crate::trusted::model::Elementary;

/// A longer expression ends in dots. That also bounds the recursion.
const MOST_PARTS: usize = 80;

/// How tightly the outermost operator of a text binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Product,
    Power,
    Atom,
}

struct Speller<'a> {
    name: &'a dyn Fn(Var) -> String,
    parts_left: usize,
}

impl Expr {
    /// The expression, with each variable under its `name`.
    #[doc(hidden)]
    pub fn spell(&self, name: &dyn Fn(Var) -> String) -> String {
        Speller { name, parts_left: MOST_PARTS }.text(self).0
    }
}

impl Relation {
    /// The constraint, with each variable under its `name`.
    #[doc(hidden)]
    pub fn spell(&self, name: &dyn Fn(Var) -> String) -> String {
        let [lower, body, upper] = [&self.sides.lower, &self.body, &self.sides.upper].map(|part| part.spell(name));
        match (lower.as_str(), upper.as_str()) {
            ("-inf", _) => format!("{body} <= {upper}"),
            (_, "inf") => format!("{body} >= {lower}"),
            _ if lower == upper => format!("{body} == {upper}"),
            _ => format!("{lower} <= {body} <= {upper}"),
        }
    }
}

fn number(value: &Number) -> (String, Binding) {
    let text = match value {
        Number::Float(value) => format!("{value:?}").trim_end_matches(".0").to_owned(),
        _ => value.to_string(),
    };
    let binding = if text.contains('/') || text.starts_with('-') { Binding::Product } else { Binding::Atom };
    (text, binding)
}

fn scaled(factor: &Number, text: String) -> (String, Binding) {
    match number(factor).0.as_str() {
        "1" => (text, Binding::Product),
        "-1" => (format!("-{text}"), Binding::Product),
        factor => (format!("{factor}*{text}"), Binding::Product),
    }
}

impl Speller<'_> {
    fn at_least(&mut self, binding: Binding, expression: &Expr) -> String {
        let (text, own) = self.text(expression);
        if own >= binding { text } else { format!("({text})") }
    }

    fn text(&mut self, expression: &Expr) -> (String, Binding) {
        let Some(left) = self.parts_left.checked_sub(1) else { return ("...".into(), Binding::Atom) };
        self.parts_left = left;
        let tree = match &expression.0 {
            Kind::Constant(value) => return number(value),
            Kind::Term(Number::Small(1), variable) => return ((self.name)(*variable), Binding::Atom),
            Kind::Term(weight, variable) => return scaled(weight, (self.name)(*variable)),
            Kind::Invalid(error) => return (format!("<{error}>"), Binding::Atom),
            Kind::Tree(tree) => tree,
        };
        let mut infix = |left: Binding, sign: &str, right: Binding, own: Binding| {
            (
                format!(
                    "{}{sign}{}",
                    self.at_least(left, &tree.arguments[0]),
                    self.at_least(right, &tree.arguments[1])
                ),
                own,
            )
        };
        let function = match &tree.operation {
            Operation::Product => return infix(Binding::Product, "*", Binding::Product, Binding::Product),
            Operation::Quotient => return infix(Binding::Product, "/", Binding::Power, Binding::Product),
            Operation::Power if matches!(&tree.arguments[1].0, Kind::Constant(power) if number(power).0 == "1/2") => {
                return (format!("sqrt({})", self.text(&tree.arguments[0]).0), Binding::Atom);
            }
            Operation::Power => return infix(Binding::Atom, "**", Binding::Atom, Binding::Power),
            Operation::Sum => return (self.sum(expression), Binding::Sum),
            Operation::Scale(factor) => return scaled(factor, self.at_least(Binding::Product, &tree.arguments[0])),
            Operation::Apply(Elementary::Step) => {
                return (format!("({} >= 0)", self.text(&tree.arguments[0]).0), Binding::Atom);
            }
            Operation::Apply(function) => &format!("{function:?}").to_lowercase(),
            Operation::Min => "minimum",
            Operation::Max => "maximum",
            Operation::Round => "round",
            Operation::Trunc => "trunc",
            Operation::Remainder => "fmod",
            Operation::Atan2 => "atan2",
            Operation::Select => "where",
        };
        let arguments: Vec<String> = tree.arguments.iter().map(|argument| self.text(argument).0).collect();
        (format!("{function}({})", arguments.join(", ")), Binding::Atom)
    }

    /// A long sum is a deep chain of short ones, so it is walked with a stack.
    fn sum(&mut self, expression: &Expr) -> String {
        let (mut text, mut pending, mut steps) = (String::new(), vec![expression], 0);
        while let Some(term) = pending.pop() {
            steps += 1;
            match &term.0 {
                _ if self.parts_left == 0 || steps > 10_000_000 => return text + " + ...",
                Kind::Tree(tree) if matches!(tree.operation, Operation::Sum) => {
                    pending.extend(tree.arguments.iter().rev())
                }
                Kind::Constant(value) if value.is_zero() => {}
                _ => match self.text(term).0 {
                    first if text.is_empty() => text = first,
                    next => text += &next.strip_prefix('-').map_or(format!(" + {next}"), |rest| format!(" - {rest}")),
                },
            }
        }
        if text.is_empty() { "0".into() } else { text }
    }
}
