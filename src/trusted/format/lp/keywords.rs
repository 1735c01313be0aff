//! The words that open the sections of an LP file.

use crate::trusted::format::literal::sense_of;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Section {
    Constraints,
    /// Its heading may end in Gurobi's level of laziness.
    LazyConstraints,
    /// Rows that their author says the others imply.
    Cuts,
    Bounds,
    List(List),
    Sets,
    End,
    Unsupported(&'static str),
}

/// A section that lists variables.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum List {
    Generals,
    /// Generals, to which CPLEX and Xpress give the default bounds 0 and 1.
    Integers,
    Binaries,
    Semicontinuous,
    Semiinteger,
}

pub(super) struct Keyword {
    /// Its tokens, which stand on one line.
    pub words: &'static [&'static str],
    pub section: Section,
    /// Whether few programs know it, so that files from the others may call a variable so.
    pub is_rare: bool,
}

const fn common(words: &'static [&'static str], section: Section) -> Keyword {
    Keyword { words, section, is_rare: false }
}

const fn rare(words: &'static [&'static str], section: Section) -> Keyword {
    Keyword { words, section, is_rare: true }
}

const GENERALS: Section = Section::List(List::Generals);
const INTEGERS: Section = Section::List(List::Integers);
const BINARIES: Section = Section::List(List::Binaries);
const SEMICONTINUOUS: Section = Section::List(List::Semicontinuous);
const SEMIINTEGER: Section = Section::List(List::Semiinteger);
const GENERAL_CONSTRAINTS: Section = Section::Unsupported("General Constraints");
const PARTIAL_INTEGERS: Section = Section::Unsupported("Partial Integers");

/// The first match counts, so a keyword comes before those that it starts with.
pub(super) const KEYWORDS: &[Keyword] = &[
    common(&["subject", "to"], Section::Constraints),
    common(&["such", "that"], Section::Constraints),
    common(&["st"], Section::Constraints),
    common(&["st."], Section::Constraints),
    common(&["s.t."], Section::Constraints),
    rare(&["s.t"], Section::Constraints),
    rare(&["subjectto"], Section::Constraints),
    rare(&["suchthat"], Section::Constraints),
    rare(&["subject"], Section::Constraints),
    rare(&["such"], Section::Constraints),
    common(&["lazy", "constraints"], Section::LazyConstraints),
    common(&["delayed", "rows"], Section::Constraints),
    common(&["user", "cuts"], Section::Cuts),
    common(&["model", "cuts"], Section::Cuts),
    common(&["bounds"], Section::Bounds),
    common(&["bound"], Section::Bounds),
    common(&["general", "constraints"], GENERAL_CONSTRAINTS),
    common(&["general", "constraint"], GENERAL_CONSTRAINTS),
    common(&["gencons"], GENERAL_CONSTRAINTS),
    rare(&["g.c."], GENERAL_CONSTRAINTS),
    common(&["generals"], GENERALS),
    common(&["general"], GENERALS),
    common(&["gen"], GENERALS),
    rare(&["gens"], GENERALS),
    common(&["integers"], INTEGERS),
    common(&["integer"], INTEGERS),
    rare(&["ints"], INTEGERS),
    rare(&["int"], INTEGERS),
    common(&["binaries"], BINARIES),
    common(&["binary"], BINARIES),
    common(&["bin"], BINARIES),
    rare(&["bins"], BINARIES),
    common(&["semi", "-", "continuous"], SEMICONTINUOUS),
    common(&["semi", "continuous"], SEMICONTINUOUS),
    common(&["semi", "-", "integers"], SEMIINTEGER),
    common(&["semi", "-", "integer"], SEMIINTEGER),
    common(&["semi", "integers"], SEMIINTEGER),
    common(&["semi", "integer"], SEMIINTEGER),
    common(&["semis"], SEMICONTINUOUS),
    common(&["semi"], SEMICONTINUOUS),
    rare(&["semicontinuous"], SEMICONTINUOUS),
    rare(&["s.c."], SEMICONTINUOUS),
    rare(&["semiintegers"], SEMIINTEGER),
    rare(&["semiinteger"], SEMIINTEGER),
    rare(&["s.i."], SEMIINTEGER),
    common(&["partial", "integers"], PARTIAL_INTEGERS),
    common(&["partial", "integer"], PARTIAL_INTEGERS),
    rare(&["p.i."], PARTIAL_INTEGERS),
    common(&["sos"], Section::Sets),
    rare(&["free"], Section::Unsupported("Free of lp_solve")),
    common(&["pwlobj"], Section::Unsupported("PWLObj")),
    common(&["pwl"], Section::Unsupported("PWL")),
    common(&["scenario"], Section::Unsupported("Scenario")),
    common(&["end"], Section::End),
];

/// Whether some program's reader might take `name` for a keyword.
pub(in crate::trusted::format) fn is_reserved(name: &str) -> bool {
    let mut words = KEYWORDS.iter().map(|keyword| keyword.words[0]).chain(["inf", "infinity", "nan"]);
    sense_of(name).is_some() || words.any(|word| word.eq_ignore_ascii_case(name))
}
