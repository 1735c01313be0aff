//! Names that are legal in an LP file, but that their author may have meant as arithmetic.

use crate::trusted::format::functions::is_function;

/// Signs that an LP file lets a name hold.
const OPERATORS: [char; 17] = ['/', '÷', '∕', '∗', '⋅', '√', '³', '½', '¼', '¾', '‑', '‒', '＋', '－', '≠', '⩽', '⩾'];

/// Whether `name` reads like `x/2`, `(x`, `|x|` or `sqrt(x)`. What is within a subscript, as in `x(a/b)`, does not count.
pub(in crate::trusted::format) fn looks_like_arithmetic(name: &str) -> bool {
    let (stem, rest) = name.split_at(name.find(['(', '[']).unwrap_or(name.len()));
    let after_subscripts = rest.rsplit([')', ']']).next().unwrap_or_default();
    stem.contains(OPERATORS)
        || after_subscripts.contains(OPERATORS)
        || name.starts_with(['(', '|'])
        || (rest.starts_with('(') && is_function(stem))
        || open_brackets(name) != 0
}

/// How many more round brackets `name` opens than it closes.
pub(super) fn open_brackets(name: &str) -> isize {
    name.bytes().map(|byte| isize::from(byte == b'(') - isize::from(byte == b')')).sum()
}
