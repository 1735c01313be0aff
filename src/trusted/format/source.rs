//! From a path to text: the one place that loads, unpacks and decodes.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::bufread::MultiGzDecoder;

use super::error::{Fault, ReadError, Warnings, refuse};
use super::limits::{MAX_BYTES, most_unpacked};

/// The text of any file that people or other programs write: gzipped or not, in any encoding, with any line ends.
pub fn load_text(path: &Path) -> Result<String, ReadError> {
    load(path).and_then(text_of).map_err(|fault| fault.in_file(&name_of(path)))
}

/// [`load_text`] for the contents of a file called `name`.
pub fn read_text(input: impl Read, name: &str) -> Result<String, ReadError> {
    loaded(read_up_to(input, MAX_BYTES, 0)).and_then(text_of).map_err(|fault| fault.in_file(name))
}

fn text_of(bytes: Vec<u8>) -> Result<String, Fault> {
    Ok(decode(&unpack(&bytes)?, &mut Warnings::default())?.into_owned())
}

/// Whether a file that begins with `start` must go through [`read_text`], and cannot be read line by line as it is.
pub fn needs_decoding(start: &[u8]) -> bool {
    let has_lone_return = start.windows(2).any(|pair| pair[0] == b'\r' && pair[1] != b'\n');
    marked_encoding(start).is_some() || has_lone_return
}

pub(super) fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

/// What messages call the file.
pub(super) fn name_of(path: &Path) -> String {
    if is_standard_input(path) { "standard input".into() } else { path.display().to_string() }
}

pub(super) fn load(path: &Path) -> Result<Vec<u8>, Fault> {
    loaded(if is_standard_input(path) {
        read_up_to(io::stdin().lock(), MAX_BYTES, 0)
    } else {
        File::open(path).and_then(|file| read_up_to(&file, MAX_BYTES, file.metadata()?.len()))
    })
}

fn loaded(outcome: io::Result<Option<Vec<u8>>>) -> Result<Vec<u8>, Fault> {
    match outcome {
        Ok(Some(bytes)) => Ok(bytes),
        Ok(None) => refuse!("the file is larger than the limit of {MAX_BYTES} bytes"),
        Err(error) => refuse!("cannot read the file: {error}"),
    }
}

/// All of `input`, unless it has more than `limit` bytes.
fn read_up_to(input: impl Read, limit: u64, expected: u64) -> io::Result<Option<Vec<u8>>> {
    if expected > limit {
        return Ok(None);
    }
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(expected as usize)?;
    input.take(limit + 1).read_to_end(&mut bytes)?;
    Ok((bytes.len() as u64 <= limit).then_some(bytes))
}

/// `bytes`, gunzipped if they are gzipped.
pub(super) fn unpack(bytes: &[u8]) -> Result<Cow<'_, [u8]>, Fault> {
    const OTHER_PACKERS: [(&[u8], &str); 4] =
        [(b"BZh", "bzip2"), (b"\xfd7zXZ", "xz"), (b"\x28\xb5\x2f\xfd", "zstd"), (b"PK\x03\x04", "zip")];
    if let Some((_, packer)) = OTHER_PACKERS.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        refuse!("the file is packed with {packer}, and only gzip is supported: unpack it first");
    }
    if bytes.len() as u64 > MAX_BYTES {
        refuse!("the file is larger than the limit of {MAX_BYTES} bytes");
    }
    if !bytes.starts_with(b"\x1f\x8b") {
        return Ok(Cow::Borrowed(bytes));
    }
    let limit = most_unpacked(bytes.len()).min(MAX_BYTES);
    match read_up_to(MultiGzDecoder::new(bytes), limit, 0) {
        Ok(Some(unpacked)) => Ok(Cow::Owned(unpacked)),
        Ok(None) => refuse!("gunzip gives more than {limit} bytes, the limit for a file of this size"),
        Err(error) if error.kind() == io::ErrorKind::OutOfMemory => refuse!("there is no memory to gunzip the file"),
        Err(error) => refuse!("the gzip data is truncated or damaged: {error}"),
    }
}

/// The text of a file, with lines that end in `\n` or `\r\n`, and ASCII blanks only.
pub(super) fn decode<'a>(bytes: &'a [u8], warnings: &mut Warnings) -> Result<Cow<'a, str>, Fault> {
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        refuse!("the file is in UTF-32, which is not supported: save it as UTF-8");
    }
    let marked = marked_encoding(bytes);
    let (encoding, mark) = marked.unwrap_or((UTF_8, 0));
    // A DOS editor ends a file with Ctrl-Z.
    let bytes = if encoding == UTF_8 { bytes.strip_suffix(b"\x1a").unwrap_or(bytes) } else { bytes };
    let text = match encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]) {
        Some(text) => text,
        None if marked.is_some() => refuse!("the file starts as {}, but is truncated or damaged", encoding.name()),
        None => {
            // Each byte has its own character there, so names that differ stay different.
            warnings.note("the file is not UTF-8, so its names are read as Windows-1252");
            WINDOWS_1252.decode_without_bom_handling(bytes).0
        }
    };
    for (stray, cause) in [('\0', "a zero byte: it is damaged, or is not text"), ('\x1b', "a terminal's escape codes")]
    {
        if let Some(at) = text.find(stray) {
            return Err(Fault::from(format!("the file has {cause}")).at(text[..at].matches('\n').count() + 1));
        }
    }
    Ok(with_plain_blanks(text))
}

/// The encoding that the first bytes show, and the length of its byte-order mark.
fn marked_encoding(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    Encoding::for_bom(bytes).or(match bytes {
        [1..=255, 0, 1..=255, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=255, 0, 1..=255, ..] => Some((UTF_16BE, 0)),
        _ => None,
    })
}

fn with_plain_blanks(mut text: Cow<str>) -> Cow<str> {
    // A lone carriage return ends a line on screen, so it must end a comment too.
    if text.match_indices('\r').any(|(at, _)| text.as_bytes().get(at + 1) != Some(&b'\n')) {
        text = text.replace("\r\n", "\n").replace('\r', "\n").into();
    }
    let is_odd_blank = |c: char| !c.is_ascii() && c.is_whitespace();
    let is_invisible = |c: char| matches!(c, '\u{200b}' | '\u{2060}' | '\u{feff}');
    if !text.is_ascii() && text.contains(|c| is_odd_blank(c) || is_invisible(c)) {
        text = text.chars().filter(|c| !is_invisible(*c)).map(|c| if is_odd_blank(c) { ' ' } else { c }).collect();
    }
    text
}
