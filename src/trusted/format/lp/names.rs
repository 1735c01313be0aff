//! Names that are legal in an LP file, but that their author may have meant as arithmetic.

use crate::trusted::format::functions::is_function;

/// Signs that an LP file lets a name hold.
const OPERATORS: [char; 17] = ['/', '÷', '∕', '∗', '⋅', '√', '³', '½', '¼', '¾', '‑', '‒', '＋', '－', '≠', '⩽', '⩾'];

/// Functions that other languages have and a `.mod` file has not.
const FOREIGN_FUNCTIONS: [&str; 9] = ["ln", "log2", "pow", "sqr", "square", "floor", "ceil", "round", "norm"];

/// Whether `name` reads like `x/2`, `(x`, `|x|` or `sqrt(x)`. What is within a subscript, as in `x(a/b)`, does not count.
pub(in crate::trusted::format) fn looks_like_arithmetic(name: &str) -> bool {
    has_operator_outside_subscripts(name)
        || name.starts_with(['(', '{', '|'])
        || name.split_once('(').is_some_and(|(stem, argument)| is_call(stem, argument))
        || open_brackets(name) != 0
}

fn has_operator_outside_subscripts(name: &str) -> bool {
    let mut depth = 0usize;
    name.chars().any(|c| {
        match c {
            '(' | '[' => depth += 1,
            ')' | ']' => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0 && OPERATORS.contains(&c)
    })
}

/// `floor(3)` is more likely a variable with a subscript, so a foreign function counts only before a letter.
fn is_call(stem: &str, argument: &str) -> bool {
    let is_foreign = FOREIGN_FUNCTIONS.iter().any(|function| function.eq_ignore_ascii_case(stem));
    if is_foreign { argument.starts_with(char::is_alphabetic) } else { is_function(stem) }
}

/// How many more round and curly brackets `name` opens than it closes.
pub(super) fn open_brackets(name: &str) -> isize {
    name.bytes().map(|byte| isize::from(matches!(byte, b'(' | b'{')) - isize::from(matches!(byte, b')' | b'}'))).sum()
}
