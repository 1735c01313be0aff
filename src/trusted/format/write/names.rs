//! Names that a format allows, each used once.

use rustc_hash::FxHashSet;

use crate::trusted::format::error::Warnings;
use crate::trusted::format::{Format, ampl, lp};

const LONGEST: usize = 255;

/// Words that AMPL or our reader would not take for a name.
const AMPL_WORDS: &str = "abs acos acosh all and asin asinh atan atanh binary by ceil check complements contains cos cosh \
    cross current data default diff dimen div else end environ exists exp floor forall if in infinity initial inout integer \
    inter less let local log log10 logical max maximize min minimize mod model not option or out param prod set setof \
    shell_exitcode sin sinh solve solve_exitcode solve_message solve_result solve_result_num sqrt subj subject suffix \
    sum symbolic table tan tanh then to union until var while within";

/// Words that some reader of MPS takes for a section, a marker or a vector, wherever they stand.
const MPS_WORDS: [&str; 1] = ["'MARKER'"];

/// `name` if `format` allows it, or else one like it that it does allow.
fn legal(name: &str, format: Format) -> String {
    let allowed = |c: char| match format {
        Format::Mps => !c.is_whitespace() && !c.is_control() && !matches!(c, '\u{200b}' | '\u{2060}' | '\u{feff}'),
        Format::Lp => ampl::is_name_part(c) || "!\"#$%&(),.?@`'{}|~".contains(c),
        Format::Mod | Format::Nl => ampl::is_name_part(c),
    };
    let replace = |c: char| match (c, format) {
        _ if allowed(c) => c,
        ('[', Format::Lp) => '(',
        (']', Format::Lp) => ')',
        _ => '_',
    };
    let name: String = name.chars().take(LONGEST).map(replace).collect();
    let is_arithmetic = format == Format::Lp && lp::looks_like_arithmetic(&name);
    let name = if is_arithmetic { name.replace(|c: char| !(c == '_' || c.is_ascii_alphanumeric()), "_") } else { name };
    let starts_as_number = name.starts_with(|c: char| c.is_ascii_digit() || "./,".contains(c));
    let misleads = match format {
        Format::Mps => name.starts_with('$') || MPS_WORDS.iter().any(|word| word.eq_ignore_ascii_case(&name)),
        Format::Lp => starts_as_number || lp::is_reserved(&name),
        Format::Mod | Format::Nl => {
            starts_as_number || AMPL_WORDS.split(' ').any(|word| word.eq_ignore_ascii_case(&name))
        }
    };
    if misleads || name.is_empty() { format!("_{name}") } else { name }
}

/// One namespace of a file.
pub(super) struct Names {
    format: Format,
    taken: FxHashSet<String>,
}

impl Names {
    pub fn new(format: Format) -> Self {
        Self { format, taken: FxHashSet::default() }
    }

    /// A name for each of `wanted`. Those that can stay are served first, so that no changed one displaces them.
    pub fn assign<'a>(&mut self, wanted: impl Iterator<Item = &'a str>, warnings: &mut Warnings) -> Vec<String> {
        let keeps = |name: &'a str| (name, legal(name, self.format) == name && self.taken.insert(name.to_owned()));
        let first_pass: Vec<_> = wanted.map(keeps).collect();
        let settle = |(name, kept): (&str, bool)| {
            if kept {
                return name.to_owned();
            }
            warnings.about(name, "a name that is repeated, or that the format does not allow, is changed");
            self.fresh(name)
        };
        first_pass.into_iter().map(settle).collect()
    }

    /// An unused name like `wanted`.
    pub fn fresh(&mut self, wanted: &str) -> String {
        let stem = legal(wanted, self.format);
        let (mut name, mut number) = (stem.clone(), self.taken.len());
        while !self.taken.insert(name.clone()) {
            name = format!("{stem}_{number}");
            number += 1;
        }
        name
    }
}
