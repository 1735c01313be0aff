//! `surebound convert`: a model in another format, with no digit lost.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::write::GzEncoder;

use super::{Failure, console, input};
use crate::trusted::format::Format;

#[derive(clap::Args)]
pub struct Arguments {
    /// The model to read; - is standard input
    model: PathBuf,
    /// The file to write, gzipped if it ends in .gz; - is standard output
    #[arg(default_value = "-")]
    output: PathBuf,
    /// The format to write [default: the one that OUTPUT's extension names]
    #[arg(long, value_name = "FORMAT")]
    to: Option<Target>,
    /// Replace semi-continuous variables, SOS and indicator rows by binary variables
    #[arg(long)]
    plain: bool,
    #[command(flatten)]
    reading: input::Reading,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Target {
    Mps,
    Lp,
    Mod,
}

pub fn run(Arguments { model, output, to, plain, reading }: Arguments) -> Result<(), Failure> {
    let format = match to {
        Some(Target::Mps) => Format::Mps,
        Some(Target::Lp) => Format::Lp,
        Some(Target::Mod) => Format::Mod,
        None => Format::of_path(&output)
            .ok_or_else(|| Failure::input("name an output that ends in .mps, .lp or .mod, or give --to"))?,
    };
    let to_console = output == Path::new("-");
    if !to_console {
        input::check_output(&output, &model)?;
    }
    let model = reading.model(&model)?.model;
    let written = if plain { model.lowered().export(format)? } else { model.export(format)? };
    console::warn(&written.warnings);
    if to_console {
        return console::print(written.text);
    }
    save(&output, written.text.as_bytes())
        .map_err(|cause| Failure::other(format_args!("{}: {cause}", output.display())))
}

/// A file is replaced only by a complete one: a `.mod` file that is cut short may still read as a model.
fn save(path: &Path, contents: &[u8]) -> io::Result<()> {
    let write = |file: &mut fs::File| {
        if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz")) {
            return file.write_all(contents);
        }
        let mut packer = GzEncoder::new(file, Compression::default());
        packer.write_all(contents).and_then(|()| packer.try_finish())
    };
    if path.exists() && !path.is_file() {
        return write(&mut fs::File::create(path)?);
    }
    // A link stays a link to the new contents.
    let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = target.parent().unwrap_or(&target);
    let mut draft = tempfile::Builder::new().make_in(folder, |name| fs::File::create_new(name))?;
    write(draft.as_file_mut())?;
    if let Ok(old) = fs::metadata(&target) {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.persist(&target).map(drop).map_err(|failure| failure.error)
}
