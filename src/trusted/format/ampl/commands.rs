//! The commands of a `.mod` file. Only one that cannot change the model is skipped.

use super::lexer::{Kind, Token};
use super::reader::Reader;
use crate::trusted::format::error::{Fault, Quoted, refuse};

/// After these the model is complete.
const ENDING: [&str; 4] = ["solve", "end", "quit", "exit"];
/// These only show or save something.
const SHOWING: [&str; 10] =
    ["display", "_display", "csvdisplay", "print", "printf", "expand", "solexpand", "show", "xref", "close"];
/// The other words with which a statement of AMPL starts.
const CHANGING: &str = "arc break call cd check commands continue data delete drop environ fix for function if include \
    let load maximize minimize model node objective param problem purge read redeclare reload repeat reset restore s.t. \
    set shell solution subj subject suffix table unfix unload update var write";

/// The options that choose a solver, or that steer presolve, output and scripts. A `*` stands for any text.
const PASSIVE_OPTIONS: &str = "solver solver_msg *_options *_oopt *auxfiles presolve* substout linelim var_bounds \
    constraint_drop_tol pl_linearize *_initial_guesses send_* nl_* display_* csvdisplay_* print_* expand_* omit_* show_* \
    solution_* *_precision *_round gutter_width log_* *times eexit randseed version prompt* cmdprompt* cmdtrace outopt \
    halt_on_ampl_error bad_subscripts ampl_include tmpdir abs_boundtol rel_boundtol solve_exitcode_max";
/// With one of these among its own options, a solver solves another model.
const CHANGING_SOLVER_WORDS: [&str; 9] = [
    "relax",
    "relax_integrality",
    "relaxintegrality",
    "maximize",
    "minimize",
    "objno",
    "obj:no",
    "feasopt",
    "feasrelax",
];

/// Whether the lower-case `word` starts a command that leaves the model as it is.
pub(super) fn is_passive_command(word: &str) -> bool {
    word == "option" || word == "options" || ENDING.contains(&word) || SHOWING.contains(&word)
}

/// Whether the lower-case `word` starts some statement of AMPL.
pub(super) fn starts_statement(word: &str) -> bool {
    is_passive_command(word) || CHANGING.split(' ').any(|known| known == word)
}

fn is_passive_option(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    PASSIVE_OPTIONS.split(' ').any(|pattern| match pattern.split_once('*') {
        Some((start, end)) => name.starts_with(start) && name.ends_with(end),
        None => name == pattern,
    })
}

/// The keyword in `value`, the text of a solver's options, that changes the model. A value of 0 switches one off.
fn changing_solver_keyword(value: &str) -> Option<String> {
    let value = value.to_ascii_lowercase();
    let mut words =
        value.split([' ', '\t', '\r', '\n', '\\', '=', '"', '\'']).filter(|word| !word.is_empty()).peekable();
    while let Some(word) = words.next() {
        let keyword = word.strip_prefix("alg:").unwrap_or(word);
        let changes = CHANGING_SOLVER_WORDS.contains(&keyword);
        let harmless_value = if keyword.starts_with("obj") { "1" } else { "0" };
        if changes && words.peek() != Some(&harmless_value) {
            return Some(word.to_owned());
        }
    }
    None
}

impl Reader<'_> {
    /// Passes a command for which [`is_passive_command`] holds, and its `;`.
    pub(super) fn command(&mut self) -> Result<(), Fault> {
        let command = self.advance()?;
        if ENDING.iter().any(|word| command.is(word)) {
            self.has_solve = true;
            return self.expect(";", "`;`");
        }
        self.context.warnings.about(command.text, "a command is no part of the model, and is not run");
        let sets_options = command.is("option") || command.is("options");
        while !self.accept(";")? {
            if sets_options {
                self.option_name()?;
            }
            self.skip_argument(sets_options)?;
            self.accept(",")?;
        }
        Ok(())
    }

    /// Passes the name of an option, unless setting it may change the model.
    fn option_name(&mut self) -> Result<(), Fault> {
        let name = self.advance()?;
        if name.kind != Kind::Name {
            return Err(name.instead_of("the name of an option"));
        }
        let is_switched_off =
            name.is("relax_integrality") && self.token.is("0") && matches!(self.ahead.text, ";" | ",");
        let is_only_shown = matches!(self.token.text, ";" | ",");
        if !(is_passive_option(name.text) || is_switched_off || is_only_shown) {
            let cause = format!("the option {} is not supported, as it may change the model: remove it", name.text);
            return Err(Fault::from(cause).at(name.line));
        }
        Ok(())
    }

    /// Skips to the next `,` or `;` outside brackets. A missing `;` must not hide the statement after it.
    fn skip_argument(&mut self, is_option_value: bool) -> Result<(), Fault> {
        let (mut depth, mut is_in_condition, mut previous) = (0usize, false, None::<Token>);
        let mut is_in_indexing = self.token.is("{");
        while !(self.token.is(";") || (self.token.is(",") && depth == 0)) {
            let is_outside = depth == 0;
            let shows_a_statement = match self.token.text {
                "" | ":=" => true,
                "<=" | ">=" => is_outside && !is_in_condition,
                // Indexing at the start may end in a colon, as in `print {i in 1..3}: i`.
                ":" => is_outside && !is_in_indexing && !self.ahead.is("\\"),
                _ => self.at_statement_word(previous),
            };
            if shows_a_statement {
                return Err(self.token.instead_of("`;`"));
            }
            if let Some(keyword) = Some(self.token.text).filter(|_| is_option_value).and_then(changing_solver_keyword) {
                refuse!("the option {} is not supported, as it may change the model: remove it", Quoted(&keyword));
            }
            is_in_indexing &= !is_outside || previous.is_none();
            match self.token.text {
                "(" | "[" | "{" => depth += 1,
                ")" | "]" | "}" => depth = depth.saturating_sub(1),
                "if" => is_in_condition = true,
                "then" => is_in_condition = false,
                _ => {}
            }
            previous = Some(self.advance()?);
        }
        if depth > 0 { Err(self.token.instead_of("a closing bracket")) } else { Ok(()) }
    }

    /// Whether the next word starts a statement, and is neither declared nor a part of a file's name or a suffix.
    fn at_statement_word(&self, previous: Option<Token>) -> bool {
        let word = self.token.text.to_ascii_lowercase();
        let leads_into_name =
            |token: Token| token.is(">") || (matches!(token.text, "." | "/" | "\\") && token.touches(&self.token));
        let is_joined =
            previous.is_some_and(leads_into_name) || (self.ahead.is(".") && self.token.touches(&self.ahead));
        // An `if` may start an expression too. What it guards as a statement is found in its turn.
        starts_statement(&word) && word != "if" && !is_joined && !self.names.contains_key(self.token.text)
    }
}
