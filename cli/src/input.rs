//! A file or standard input, with its first bytes kept to explain a failure.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, Error, Result, anyhow, ensure};

use crate::failure;

/// The default limit on a message's size, as in the runtime.
pub const MAX_SIZE: usize = i32::MAX as usize;

/// How much of an input is kept to explain a failure.
const SAMPLE: usize = 1 << 20;

pub struct Input {
    name: String,
    len: Option<u64>,
    source: Box<dyn Read>,
    sample: Vec<u8>,
    has_ended: bool,
}

/// The start of an input.
#[derive(Clone, Copy)]
pub struct Sample<'b> {
    pub bytes: &'b [u8],
    pub is_whole: bool,
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read(buffer).map_err(|error| {
            io::Error::new(error.kind(), format!("cannot read {}: {error}", self.name))
        })?;
        self.sample.extend_from_slice(&buffer[..count.min(SAMPLE - self.sample.len())]);
        self.has_ended |= count == 0 && !buffer.is_empty();
        Ok(count)
    }
}

impl Input {
    /// No path, or `-`, is standard input.
    pub fn open(path: Option<&Path>) -> Result<Self> {
        let path = path.filter(|path| *path != Path::new("-"));
        let name = path.map_or("standard input".into(), |path| path.display().to_string());
        Self::start(path, name.clone()).with_context(|| format!("cannot read {name}"))
    }

    fn start(path: Option<&Path>, name: String) -> io::Result<Self> {
        let (source, len): (Box<dyn Read>, _) = match path {
            Some(path) => {
                let file = File::open(path)?;
                let metadata = file.metadata()?;
                (Box::new(file), metadata.is_file().then_some(metadata.len()))
            }
            None => (Box::new(io::stdin().lock()), None),
        };
        Ok(Self { name, len, source, sample: Vec::new(), has_ended: false })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// The bytes read so far, up to `SAMPLE`. A file is read further to fill the sample, but a pipe is not
    /// waited for.
    pub fn sample(&mut self) -> Sample<'_> {
        if self.len.is_some() {
            let remaining = SAMPLE - self.sample.len();
            // If this fails, a shorter sample serves.
            let _ = io::copy(&mut self.take(remaining as u64), &mut io::sink());
        }
        Sample { bytes: &self.sample, is_whole: self.has_ended && self.sample.len() < SAMPLE }
    }

    /// The length, if this is a regular file.
    pub fn file_len(&self) -> Option<u64> {
        self.len
    }

    pub fn read_all(&mut self, max_size: usize) -> Result<Vec<u8>> {
        let check = |len: u64| {
            ensure!(len <= max_size as u64, "it is over the size limit of {max_size} bytes");
            Ok(())
        };
        let len = self.len.unwrap_or(0);
        check(len)?;
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(len as usize)?;
        self.take((max_size as u64).saturating_add(1)).read_to_end(&mut bytes)?;
        check(bytes.len() as u64)?;
        Ok(bytes)
    }

    /// Names this input in an error about its content. A file signature (magic bytes) is only trusted once
    /// reading has failed, because valid binary can start with one.
    pub fn blame(&self, error: impl Into<Error>) -> Error {
        let (error, name) = (error.into(), &self.name);
        if failure::io_cause(&error).is_some() {
            return error;
        }
        let (format, tool) = match self.sample[..] {
            [0x1f, 0x8b, ..] => ("gzip", "gzip -dc"),
            [0x28, 0xb5, 0x2f, 0xfd, ..] => ("Zstandard", "zstd -dc"),
            [0xfd, b'7', b'z', b'X', ..] => ("xz", "xz -dc"),
            [b'P', b'K', 3, 4, ..] => ("zip", "unzip -p"),
            _ => return error.context(name.clone()),
        };
        anyhow!("{name} is compressed with {format}: unpack it first, as `{tool}` does")
    }
}

/// The extension of a file's name, in lower case.
pub fn extension(path: Option<&Path>) -> Option<String> {
    Some(path?.extension()?.to_str()?.to_ascii_lowercase())
}

pub fn is_json_lines(path: Option<&Path>) -> bool {
    matches!(extension(path).as_deref(), Some("jsonl" | "ndjson"))
}
