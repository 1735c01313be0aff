//! The container of a checkpoint: a line with its version, and then JSON in gzip, whose CRC is the checksum.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::bufread::MultiGzDecoder;
use flate2::write::GzEncoder;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::trusted::format::limits::most_unpacked;

const MAGIC: &str = "surebound checkpoint ";
const VERSION: u32 = 1;

pub fn seal(contents: &impl Serialize, mut output: impl Write) -> io::Result<()> {
    writeln!(output, "{MAGIC}{VERSION}")?;
    let mut text = BufWriter::new(GzEncoder::new(output, Compression::fast()));
    serde_json::to_writer(&mut text, contents)?;
    text.into_inner()?.finish()?.flush()
}

/// The contents, if the checksum holds; or what is wrong.
pub fn unseal<T: DeserializeOwned>(mut input: impl BufRead) -> Result<T, String> {
    let mut line = Vec::new();
    input.by_ref().take(64).read_until(b'\n', &mut line).map_err(|cause| cause.to_string())?;
    let line = String::from_utf8_lossy(&line);
    match line.strip_prefix(MAGIC).and_then(|rest| rest.strip_suffix('\n')?.parse::<u32>().ok()) {
        Some(VERSION) => unpack(input),
        Some(version) => Err(format!("it has version {version}, and this release reads version {VERSION}")),
        None => Err("it is not a checkpoint".to_owned()),
    }
}

/// The JSON in the gzip data of `input`.
fn unpack<T: DeserializeOwned>(mut input: impl Read) -> Result<T, String> {
    let mut packed = Vec::new();
    input.read_to_end(&mut packed).map_err(|cause| cause.to_string())?;
    let limit = most_unpacked(packed.len());
    let mut text = MultiGzDecoder::new(packed.as_slice()).take(limit);
    // The parser reads to the end, where the decoder tests the checksum.
    let contents = serde_json::from_reader(BufReader::new(&mut text));
    if text.limit() == 0 {
        return Err(format!("it is damaged (gunzip gives {limit} bytes or more, the limit for a file of this size)"));
    }
    contents.map_err(|cause| format!("it is damaged ({cause})"))
}

pub fn read<T: DeserializeOwned>(path: &Path) -> Result<T, String> {
    unseal(BufReader::new(File::open(path).map_err(|cause| cause.to_string())?))
}

/// `path` with `suffix` appended.
pub fn beside(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

/// Whatever happens, and whenever, `path` holds either what it held or all of `contents`.
pub fn replace(path: &Path, contents: &impl Serialize) -> io::Result<()> {
    let partial = beside(path, ".partial");
    let write = || {
        let file = File::create(&partial)?;
        seal(contents, &file)?;
        file.sync_all()?;
        fs::rename(&partial, path)
    };
    write().inspect_err(|_| drop(fs::remove_file(&partial)))?;
    // This makes the new name outlast a power cut. Not every system can do it.
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    _ = File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}
