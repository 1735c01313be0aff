//! A file that is gzipped if its name says so.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;

/// It has no buffer of its own.
#[derive(Debug)]
pub enum Output {
    Plain(File),
    Gzip(Box<GzEncoder<File>>),
    Memory(Vec<u8>),
}

impl Output {
    pub fn create(path: &Path) -> io::Result<Self> {
        let file = File::create(path)?;
        Ok(match path.extension().is_some_and(|extension| extension == "gz") {
            true => Self::Gzip(Box::new(GzEncoder::new(file, Compression::fast()))),
            false => Self::Plain(file),
        })
    }

    pub fn stream(&mut self) -> &mut dyn Write {
        match self {
            Self::Plain(file) => file,
            Self::Gzip(encoder) => encoder,
            Self::Memory(bytes) => bytes,
        }
    }

    pub fn finish(&mut self) -> io::Result<()> {
        match self {
            Self::Plain(_) | Self::Memory(_) => Ok(()),
            Self::Gzip(encoder) => encoder.try_finish(),
        }
    }
}
