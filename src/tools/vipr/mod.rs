//! Translates the native certificate of a linear model into VIPR (Cheung, Gleixner and Steffy 2017).
//! Nothing here is trusted: a fault gives a file that a checker rejects. It uses the checker's readers and the model.

mod ledger;
mod nodes;
mod statement;
mod steps;

use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::path::Path;

use self::ledger::Ledger;
use self::statement::Statement;
use self::steps::Translator;
use crate::trusted::check::header;
use crate::trusted::check::words::{Tested, Words, parse_exact};
use crate::trusted::model::Model;
use crate::trusted::number::Rational;
use crate::trusted::proof::{HEADER, Output, VIPR_TOLERANCE};
use crate::trusted::run::profile;

/// Reads the certificate at `native`, and writes to `output` those of its steps that the result needs.
pub fn translate(model: &Model, native: &Path, mut output: Output) -> io::Result<()> {
    let _step = profile::step("write VIPR");
    let (mut cutoff, mut point) = (f64::INFINITY, None::<Vec<Rational>>);
    let mut tolerance = None;
    each_line(native, |words| {
        match words.word()? {
            HEADER => tolerance = header::of_part(words)?,
            "cutoff" => cutoff = cutoff.min(words.double()?),
            "point" => {
                let scale = words.exact()?;
                point = Some(words.group().map(|word| Ok(parse_exact(word)? / &scale)).collect::<Tested<_>>()?);
            }
            _ => {}
        }
        Ok(())
    })?;

    let statement = Statement::new(model);
    let mut ledger = Ledger::new(statement.constraints.len())?;
    let best = point.as_deref().map(|point| statement.objective.activity(point));
    let mut translator = Translator::new(&statement, &mut ledger, cutoff, best.clone()).map_err(io::Error::other)?;
    each_line(native, |words| translator.statement(words))?;
    let conclusion = translator.conclude();

    let mut file = BufWriter::with_capacity(1 << 16, output.stream());
    if let Some(size) = tolerance {
        writeln!(file, "{VIPR_TOLERANCE}{size}")?;
    }
    statement.write(&mut file, conclusion.as_ref().map(|(least, _)| least), best.as_ref(), point.as_deref())?;
    ledger.write(&mut file, conclusion.map(|(_, last)| last))?;
    file.flush()?;
    drop(file);
    output.finish()
}

fn each_line(path: &Path, mut visit: impl FnMut(&mut Words) -> Tested) -> io::Result<()> {
    BufReader::new(File::open(path)?)
        .lines()
        .try_for_each(|line| visit(&mut Words::new(&line?)).map_err(io::Error::other))
}
