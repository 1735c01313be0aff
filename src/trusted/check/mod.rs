//! The certificate checker. It uses `number`, `model` and the words of `proof`: no LP solver, no
//! search, and none of the rules that the search proves with. Start reading at `replay`.
//!
//! The rule for reformulations borrows `identity`, so that the search takes only what a certificate can express.

mod books;
mod change;
mod conditions;
mod cut;
mod effort;
mod envelope;
mod exactly;
mod expansion;
mod formulation;
pub(crate) mod header;
pub(super) mod identity;
mod knapsack;
mod lines;
pub mod monomial;
mod nodes;
pub mod normal;
mod point;
mod presolve;
mod probed;
mod replay;
mod row;
mod scene;
mod smooth;
mod sum;
mod tails;
mod trail;
pub(crate) mod tree;
pub(crate) mod verdict;
mod vipr;
mod within;
pub(crate) mod words;

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::time::Instant;

use flate2::bufread::MultiGzDecoder;

use self::books::Books;
use self::lines::Lines;
use self::replay::Replay;
pub use self::verdict::Checked;
use self::words::{Tested, Words};
use crate::trusted::format;
use crate::trusted::model::{Model, Tolerances};
use crate::trusted::number::DefaultFloatMode;

const BUFFER: usize = 1 << 16;

/// Why a certificate was not accepted.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum CheckError {
    /// The file cannot be opened.
    #[error("cannot read {}: {cause}", path.display())]
    Unreadable {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// The file does not prove its claim about this model.
    #[error("the certificate fails at line {line}: {reason}")]
    Rejected {
        /// The first line that fails, counted from 1.
        line: u64,
        /// What is wrong there.
        reason: String,
    },
}

/// Verifies that the file at `certificate` proves its claim about `model`, and returns what it proves.
/// The file is in the native format or in VIPR, gzipped or not. If it states a tolerance, what it proves is about the
/// loosened model: see [`Checked::tolerance`].
pub fn check(model: &Model, certificate: impl AsRef<Path>) -> Result<Checked, CheckError> {
    check_through(model, certificate.as_ref(), |file| file)
}

/// [`check`], which reads the file through what `reader` makes of it.
pub fn check_through<R: Read>(model: &Model, path: &Path, reader: impl Fn(File) -> R) -> Result<Checked, CheckError> {
    match check_file(model, path, &reader) {
        // A certificate of version 0.1.0 is about the same model, but with formulas for `asinh` and its kin.
        Err(rejection @ CheckError::Rejected { .. }) if path.is_file() => match format::with_formulas(model) {
            Some(same) => check_file(&same, path, &reader).map_err(|other| rejection.or_later(other)),
            None => Err(rejection),
        },
        result => result,
    }
}

impl CheckError {
    /// Of two rejections, the one that came further into the file.
    fn or_later(self, other: Self) -> Self {
        match (&self, &other) {
            (Self::Rejected { line, .. }, Self::Rejected { line: later, .. }) if later > line => other,
            _ => self,
        }
    }
}

fn check_file<R: Read>(model: &Model, path: &Path, reader: impl Fn(File) -> R) -> Result<Checked, CheckError> {
    let mut file = File::open(path).map(|file| BufReader::with_capacity(BUFFER, reader(file)));
    if let Ok(Err(cause)) = file.as_mut().map(|file| file.fill_buf().map(drop)) {
        file = Err(cause);
    }
    check_stream(model, file.map_err(|cause| CheckError::Unreadable { path: path.to_owned(), cause })?)
}

/// [`check`], on the contents of a file.
pub fn check_stream(model: &Model, mut input: impl BufRead) -> Result<Checked, CheckError> {
    let (_mode, started) = (DefaultFloatMode::enter(), Instant::now());
    let mut lines = match input.fill_buf().is_ok_and(|start| start.starts_with(&[0x1f, 0x8b])) {
        true => lines_of(BufReader::with_capacity(BUFFER, MultiGzDecoder::new(input))),
        false => lines_of(input),
    }
    .map_err(|reason| CheckError::Rejected { line: 1, reason })?;
    let result = replay(model, &mut lines).map_err(|reason| CheckError::Rejected { line: lines.count, reason })?;
    Ok(Checked { seconds: started.elapsed().as_secs_f64(), ..result })
}

/// The lines of a certificate, which an editor may have saved in another encoding or with other line ends.
fn lines_of<'a>(mut input: impl BufRead + 'a) -> Tested<Lines<'a>> {
    if !input.fill_buf().is_ok_and(format::needs_decoding) {
        return Ok(Lines::new(input));
    }
    let text = format::read_text(input, "the certificate").map_err(|error| error.cause)?;
    Ok(Lines::new(io::Cursor::new(text)))
}

fn replay(model: &Model, lines: &mut Lines) -> Tested<Checked> {
    words::require(lines.advance()?, "the file is empty")?;
    let tolerance = header::tolerance(&lines.line)?;
    let loosened = model.loosened(&Tolerances::uniform(tolerance.clone()));
    if vipr::begins(&lines.line) {
        return Ok(Checked { tolerance, ..vipr::check(&loosened, lines)? });
    }
    let plain = loosened.without_conditions();
    conditions::confirm(&loosened, &plain)?;
    let lowered = plain.lowered();
    let (mut books, mut model, mut steps) = (Books::new(&lowered, tolerance), Cow::Borrowed(&*lowered), 0);
    let effort = books.effort.clone();
    loop {
        let (mut replay, mut next) = (Replay::new(&model, &mut books), None);
        while next.is_none() {
            if steps > 0 && !lines.advance()? {
                return Ok(Checked { steps, ..replay.finish()? });
            }
            effort.earn(lines.line.len());
            next = replay.statement(&mut Words::new(&lines.line))?;
            steps += 1;
        }
        drop(replay);
        model = next.unwrap_or(model);
    }
}
